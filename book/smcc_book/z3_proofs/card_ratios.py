"""LinearCard has the paper's ratio, and two sharper ones."""

import z3

from smcc_book.z3_proofs.bidding import Bidding, Cover, Ending, Lemmas
from smcc_book.z3_proofs.facts import POSITIVE_B, POSITIVE_K
from smcc_book.z3_proofs.ledgers import Side
from smcc_book.z3_proofs.proof import Proof
from smcc_book.z3_proofs.reals import OPT, V, b, k, largest, r, rate, share
from smcc_book.z3_proofs.sets import Term, f

CARD = (2 * b + 4) * (1 + 1 / b)
CARD_SMALL_K = (2 + 2 * b) / share
CARD_ANY_K = 4 + 2 * b + (largest(2 * b + 3 - r, 0) + largest(3 - r, 0)) / (r - 1)


def card_proof() -> Proof:
    p = Proof()
    X, Y = sides = Side(p, "X", deletes=False), Side(p, "Y", deletes=False)
    c = Bidding(p, X, Y, lambda S: rate * f(S.held))

    powers, known = c.powers, {S: Lemmas(c, S) for S in sides}
    values = [p.invariant(f"G({S}) is f({S})", f(S.held) == S.G) for S in sides]
    whole = [p.invariant(f"{S} deletes nothing", S.G == S.H) for S in sides]
    M, sign = largest(X.G, Y.G), known[X].sign
    below = p.invariant(
        "no threshold is above M b/k",
        c.top <= rate * M,
        *(*values, known[X].rises, known[Y].rises, powers.positive, sign),
    )
    covered, slots, total = Cover(c, known).at(M, below, powers.positive, sign)
    x, y = Ending(known[X], covered), Ending(known[Y], covered)
    excesses = known[X].slot, known[Y].slot

    tails = p.lemma("the tails hold the value", (r - 1) * M <= r * V, x.share, y.share, *whole)
    both = p.lemma("the sets are good", (2 * b + 4) * M >= OPT, total, covered, *excesses, sign)
    claim = b * M <= (1 + b) * V
    tail = p.lemma("the tails are good", claim, tails, powers.bernoulli, POSITIVE_B, sign)
    p.theorem("LinearCard", CARD, both, tail, POSITIVE_B)

    few = p.lemma(
        "no gain is in excess if k is small",
        z3.Implies(k <= 2 * b, (2 + 2 * b) * M >= OPT),
        *(total, covered, slots, *excesses, POSITIVE_K),
    )
    because = few, tails, powers.over_1, POSITIVE_B
    p.theorem("LinearCard, small k", CARD_SMALL_K, *because, condition=k <= 2 * b)

    def bounds(better: Side, other: Side) -> Term:
        return (4 + 2 * b) * V + (2 * b + 3 - r) * better.h + (3 - r) * other.h >= OPT

    heads = p.lemma(
        "only the heads are left",
        z3.Or(bounds(X, Y), bounds(Y, X)),
        *(total, *whole, x.split, y.split, x.excess, y.excess, POSITIVE_B),
    )
    p.theorem("LinearCard, any k", CARD_ANY_K, heads, x.head, y.head, powers.over_1)
    return p

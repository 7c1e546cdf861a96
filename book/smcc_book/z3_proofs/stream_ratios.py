"""LinearStream's repaired ratio, and the sharper bounds I and II."""

import z3

from smcc_book.z3_proofs.bidding import Ending
from smcc_book.z3_proofs.facts import POSITIVE_B, Fact
from smcc_book.z3_proofs.ledgers import Side
from smcc_book.z3_proofs.proof import Proof
from smcc_book.z3_proofs.reals import OPT, V, b, gamma, k, largest, r, rate, share
from smcc_book.z3_proofs.sets import Term
from smcc_book.z3_proofs.stream_lemmas import StreamLemmas
from smcc_book.z3_proofs.stream_single import single_proof
from smcc_book.z3_proofs.stream_small_b import small_b_proof

REPAIRED = (1 + gamma) * largest(2 + 6 * b, 4 + 6 * b * (1 - 1 / k)) / share
SLOT_BOUND = (1 + gamma) * largest(2 + 6 * b, 4 + 6 * b * (1 - 2 / k)) / share
TAIL_BOUND = (
    4
    + 6 * b
    + (largest(4 * b + 3 - r, 0) + largest(2 * b + 3 - r, 0)) / (r - 1)
    + gamma * (4 + 6 * b) / share
)


def stream_proof() -> Proof:
    s = StreamLemmas()
    p, c, (A, B), T = s.p, s.c, s.sides, s.T
    positive, over_1 = c.powers.positive, c.powers.over_1
    claim = c.top <= rate * T
    below = p.invariant("no threshold is above T b/k", claim, s.reach, *s.rises, positive)
    covered, slots, total = s.cover.at(T, below, positive, *s.signs)
    ends, shares, lost = {S: Ending(s.known[S], covered) for S in (A, B)}, {}, {}
    for S in A, B:
        because: tuple[Fact, ...] = ends[S].share, s.loss[S], s.gamma_sign, over_1
        claim = (1 + gamma) * V / share >= S.G
        shares[S] = p.lemma(f"the tail of {S} holds a share of G", claim, *because)
        lost[S] = p.lemma(f"{S} has lost little", gamma * V / share >= S.G - S.H, *because)

    factor = largest(2 + 6 * b, 4 + 6 * b * (1 - 2 / k))
    good = p.lemma(
        "the sets are good",
        z3.Implies(k >= 2, factor * largest(A.G, B.G) >= OPT),
        *(total, covered, slots, s.known[A].slot, s.known[B].slot, POSITIVE_B),
    )
    because = good, *shares.values(), over_1, POSITIVE_B
    slot = p.theorem("LinearStream, by slots", SLOT_BOUND, *because, condition=k >= 2)
    sign = p.lemma("V is at least 0", V >= 0, ends[A].head, over_1)
    because = slot, sign, s.gamma_sign, over_1, POSITIVE_B
    p.theorem("LinearStream, repaired", REPAIRED, *because, condition=k >= 2)

    def bounds(better: Side, other: Side) -> Term:
        rest = (4 + 6 * b) * (V + gamma * V / share)
        return rest + (4 * b + 3 - r) * better.h + (2 * b + 3 - r) * other.h >= OPT

    x, y = ends.values()
    heads = p.lemma(
        "only the heads are left",
        z3.Or(bounds(A, B), bounds(B, A)),
        *(total, *lost.values(), x.split, y.split, x.excess, y.excess, POSITIVE_B),
    )
    p.theorem("LinearStream, by tails", TAIL_BOUND, heads, x.head, y.head, over_1)
    single_proof(s, sign)
    small_b_proof(s, ends, lost, sign)
    return p

"""What the book says about its formulas: which is below which, and the figures that they give."""

import z3

from smcc_book.z3_proofs.card_ratios import CARD, CARD_ANY_K, CARD_SMALL_K
from smcc_book.z3_proofs.facts import ALWAYS, POSITIVE_B, POSITIVE_EPS, RATE, Fact
from smcc_book.z3_proofs.powers import Powers
from smcc_book.z3_proofs.proof import Proof
from smcc_book.z3_proofs.reals import b, eps, gamma, k, largest, r
from smcc_book.z3_proofs.sets import Term
from smcc_book.z3_proofs.stream_lemmas import R
from smcc_book.z3_proofs.stream_ratios import REPAIRED, SLOT_BOUND, TAIL_BOUND
from smcc_book.z3_proofs.stream_single import SINGLE
from smcc_book.z3_proofs.stream_small_b import SMALL_B_BOUND

STATED = (2 * b + 4) * (1 + 4 / b)


def formulas_proof() -> Proof:
    p = Proof()
    powers = Powers(p)
    (from_2,), (from_3, from_10) = powers.floors(3, 2), powers.floors(4, 3, 10)
    from_6, from_7, from_9 = powers.floors(6, 6, 7, 9)
    beyond = powers.floors(8, 17, 22, 23)

    def at_most(name: str, left: Term, ratio: Term, when: Term, *because: Fact | None) -> None:
        p.theorem(name, ratio, *because, condition=when, left=left, unit=1)

    def undeleted(ratio: Term) -> Term:
        return z3.substitute(ratio, (gamma, z3.RealVal(0)))

    loss = p.given("gamma is 1/(R - 2)", z3.And(gamma * (R - 2) == 1, R > 2), ALWAYS)
    large = p.given(
        "R is at least e^l, and e^3 is over 20", 20 * (6 * (1 + 4 / b) / eps + 1) <= R, ALWAYS
    )
    moderate = b * b <= 8
    claim = z3.Implies(moderate, gamma * STATED <= eps)
    cheap = p.lemma("deletions cost at most eps", claim, loss, large, POSITIVE_B, POSITIVE_EPS)
    for name, ratio, budget, floors, over_1 in (
        ("k = 1", SINGLE, k == 1, (), None),
        ("k > 1", REPAIRED, k >= 2, (from_2, from_10), powers.over_1),
    ):
        when = z3.And(moderate, budget)
        claim = z3.Implies(when, undeleted(ratio) <= STATED)
        plain = p.lemma(f"without deletions, at {name}", claim, *floors, POSITIVE_B)
        at_most(f"below the paper, {name}", ratio, STATED + eps, when, plain, cheap, loss, over_1)

    least = -largest(-undeleted(SLOT_BOUND), -undeleted(TAIL_BOUND))
    when = z3.And(b * b == 8, k >= 7)
    at_most("LinearStream, b = sqrt 8", least, 4 + 6 * b, when, from_7, *beyond, POSITIVE_B)
    when = z3.And(b == 1, k >= 2)
    at_most("LinearStream, b = 1", least, z3.RealVal("14.4"), when, from_2, from_6, from_9)
    claim = z3.Implies(z3.And(b == 1, k >= 7), r >= z3.RealVal("2.71825") - z3.Q(3, 2) / k)
    near_e = p.lemma("r is near e at b = 1", claim, powers.binomial(8), RATE)
    usual = z3.And(b == 1, eps <= 1, z3.Or(k == 1, k == 2, k >= 3))
    steep = p.given("R is at least e^(7 log2 k) at b = 1", z3.Implies(usual, 500 * k <= R), ALWAYS)
    tiny = p.lemma("gamma is tiny at b = 1", z3.Implies(usual, gamma <= 1 / (498 * k)), loss, steep)
    third, because = z3.If(k == 1, SINGLE, SMALL_B_BOUND), (tiny, near_e, from_2, from_3)
    at_most("LinearStream, b = 1, by bound III", third, z3.RealVal("13.82"), usual, *because)

    ceiling = z3.If(k <= 2 * b, CARD_SMALL_K, CARD_ANY_K)
    when, needed = z3.And(b * b == 2, z3.Or(k <= 2, k >= 3)), (powers.bernoulli, from_3, POSITIVE_B)
    at_most("LinearCard, b = sqrt 2", ceiling, 4 + 3 * b, when, *needed)
    at_most("LinearCard, below the paper", ceiling, CARD, True, powers.bernoulli, POSITIVE_B)
    return p

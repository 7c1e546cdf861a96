"""LinearStream's repaired ratio, and the sharper bounds I and II."""

import z3

from smcc_book.z3_proofs.bidding import ending
from smcc_book.z3_proofs.facts import (
    OPT,
    POSITIVE_B,
    V,
    b,
    gamma,
    k,
    largest,
    rate,
)
from smcc_book.z3_proofs.powers import r, share
from smcc_book.z3_proofs.proof import Proof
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
    p, c, (A, B), T, powers = s.p, s.c, s.sides, s.T, s.powers
    below = p.invariant(
        "no threshold is above T b/k", c.top <= rate * T, s.reach, *s.rises, powers.positive
    )
    covered, slots, total = s.cover.at(T, below, powers.positive, *s.signs)
    ends = [ending(c, *pair, powers, covered) for pair in zip(s.gains, s.grows, strict=True)]
    shares = [
        p.lemma(
            f"the tail of {S.name} holds a share of G",
            (1 + gamma) * V / share >= S.G,
            *(end.share, loss, s.gamma_sign, powers.over_1),
        )
        for S, end, loss in zip((A, B), ends, s.losses, strict=True)
    ]

    G = largest(A.G, B.G)
    factor = largest(2 + 6 * b, 4 + 6 * b * (1 - 2 / k))
    good = p.lemma(
        "the sets are good",
        z3.Implies(k >= 2, factor * G >= OPT),
        *(total, covered, slots, *(g.slot for g in s.grows), POSITIVE_B),
    )
    slot = p.theorem(
        "LinearStream, by slots",
        SLOT_BOUND,
        good,
        *shares,
        powers.over_1,
        POSITIVE_B,
        condition=k >= 2,
    )
    sign = p.lemma("V is at least 0", V >= 0, ends[0].head, powers.over_1)
    p.theorem(
        "LinearStream, repaired",
        REPAIRED,
        slot,
        sign,
        s.gamma_sign,
        powers.over_1,
        POSITIVE_B,
        condition=k >= 2,
    )

    lost = [
        p.lemma(
            f"{S.name} has lost little at the end",
            gamma * V / share >= S.G - S.H,
            *(end.share, loss, s.gamma_sign, powers.over_1),
        )
        for S, end, loss in zip((A, B), ends, s.losses, strict=True)
    ]
    rest = (4 + 6 * b) * (V + gamma * V / share)
    heads = p.lemma(
        "only the heads are left",
        z3.Or(
            [
                rest + (4 * b + 3 - r) * S.h + (2 * b + 3 - r) * N.h >= OPT
                for S, N in ((A, B), (B, A))
            ]
        ),
        *(total, *lost, *(end.split for end in ends), *(end.excess for end in ends), POSITIVE_B),
    )
    p.theorem(
        "LinearStream, by tails", TAIL_BOUND, heads, *(end.head for end in ends), powers.over_1
    )
    single_proof(s, sign)
    small_b_proof(s, ends, lost, sign)
    return p

"""LinearStream's bound III, for b <= 1."""

import z3

from smcc_book.z3_proofs.bidding import Ending
from smcc_book.z3_proofs.facts import (
    EMPTY,
    FIRST_POWER,
    OPT,
    POSITIVE_B,
    POSITIVE_K,
    RATE,
    Fact,
    Term,
    V,
    b,
    common,
    f,
    gamma,
    growth,
    inside,
    k,
    largest,
    next_power,
    non_negative,
    plus_e,
    rate,
    submodular,
    union,
    without,
)
from smcc_book.z3_proofs.ledgers import theta
from smcc_book.z3_proofs.powers import r, share
from smcc_book.z3_proofs.stream_lemmas import StreamLemmas

sigma = (1 + gamma) / share
U = 3 * sigma - b / k / (r - 1)
SMALL_B_BOUND = largest(2 * sigma + 2 * b * U, 4 * sigma - 2 + 2 * b * U * (1 - 2 / k))

# At the end: bounds on a set's h and on its deleted gains.
most_h, most_lost = z3.Reals("wV gammaV/s")
most_G = V + most_h + most_lost
most_tau = 3 * most_G - rate * most_h
SMALL = z3.And(b <= 1, k >= 2)


def small_b_proof(s: StreamLemmas, ends: list[Ending], lost: list[Fact], sign: Fact) -> None:
    p, c, (A, B), powers = s.p, s.c, s.sides, s.powers
    named = p.given(
        "wV and gammaV/s are what they say",
        z3.And(most_h * (r - 1) == V, most_lost == gamma * V / share),
    )
    slow = p.lemma("b/k is at most 1/2", z3.Implies(SMALL, 2 * rate <= 1), RATE)
    gentle = p.lemma("r is at most 3", z3.Implies(SMALL, r <= 3), powers.ceiling())
    heads = [
        p.lemma(
            f"the parts of G({S.name})",
            z3.And(S.h <= most_h, most_lost >= S.G - S.H),
            *(named, end.head, loss, powers.over_1),
        )
        for S, end, loss in zip((A, B), ends, lost, strict=True)
    ]
    saving = p.lemma(
        "the saving is at most V",
        z3.Implies(SMALL, rate * most_h <= V),
        *(named, powers.bernoulli, RATE, POSITIVE_B, sign),
    )
    subsets = [_subsets(s, i, ends, heads, slow, saving) for i in (0, 1)]
    top = p.invariant(
        "the peak set the highest threshold",
        c.top <= rate * f(s.peak),
        powers.positive,
        non_negative(EMPTY),
    )
    source = p.invariant(
        "the peak is a subset of A* or B*",
        z3.Or(inside(s.peak, A.ever), inside(s.peak, B.ever)),
        s.source,
    )
    below = p.lemma(
        "no threshold is above UV b/k",
        z3.Implies(SMALL, z3.And(c.top <= rate * most_tau, rate * most_tau >= 0)),
        *(
            top,
            source,
            *(p.instance(fact, s.W, s.peak) for fact in subsets),
            powers.positive,
            non_negative(s.peak),
        ),
    )
    covered, slots, total = s.cover.at(most_tau, below, condition=SMALL)
    sides = [
        p.lemma(
            f"{S.name} makes both savings",
            z3.Implies(SMALL, largest(most_G, 2 * most_G - V - 2 * theta) >= S.G + S.E),
            *(
                _both_savings(s, i, ends[i]),
                covered,
                slow,
                gentle,
                ends[i].split,
                heads[i],
                named,
                powers.positive,
            ),
        )
        for i, S in enumerate((A, B))
    ]
    crowd = 2 * b * most_tau
    good = p.lemma(
        "both sets make them, or neither",
        z3.Implies(
            SMALL, largest(2 * most_G + crowd, 4 * most_G - 2 * V + crowd * (1 - 2 / k)) >= OPT
        ),
        *(total, slots, *sides),
    )
    scaled = [
        p.lemma("sigma V bounds G", most_G == sigma * V, named, powers.over_1),
        p.lemma(
            "the saving, in the book's terms",
            rate * most_h == b / k / (r - 1) * V,
            named,
            RATE,
            powers.over_1,
            POSITIVE_K,
        ),
    ]
    p.theorem("LinearStream, small b", SMALL_B_BOUND, good, *scaled, sign, condition=SMALL)


def _subsets(
    s: StreamLemmas, i: int, ends: list[Ending], heads: list[Fact], slow: Fact, saving: Fact
) -> Fact:
    """A subset of S* either misses one of the last k, or contains them and they are worth V."""
    p, c, S, N = s.p, s.c, s.sides[i], s.sides[1 - i]
    tail, gains, grows, positive = S.tail, s.gains[i], s.grows[i], s.powers.positive
    part, older = common(s.W, S.ever), without(S.ever, tail.members)
    older_part, older_gains = common(s.W, older), S.G - S.H + tail.before
    contains = inside(tail.members, s.W)
    early = p.invariant(f"the mark of {tail.name} is below H", tail.before <= S.H, grows.rises)
    misses = p.invariant(
        f"a subset that misses some of {tail.name} saves a gain",
        z3.Or(contains, f(union(part, N.ever)) <= N.G + S.G - rate * tail.before),
        *(
            c.new,
            c.higher,
            s.gains[1 - i].held,
            s.outbid[i],
            grows.steep,
            early,
            grows.order,
            positive,
        ),
        submodular(union(part, N.ever), plus_e(N.held)),
    )
    value = p.invariant(
        f"the older part of {S.name}* is worth at most its gains",
        f(older) <= older_gains,
        c.new,
        s.values[i],
    )
    outbid = p.invariant(
        f"the older part of {S.name}* outbid {N.name}",
        f(union(older_part, N.ever)) <= N.G + older_gains,
        *(c.new, s.gains[1 - i].held, s.outbid[i]),
        submodular(union(older_part, N.ever), plus_e(N.held)),
    )
    without_one = p.lemma(
        f"a subset of {S.name}* without all of the tail",
        z3.Or(contains, f(part) <= 2 * S.G + N.G - rate * tail.before),
        *(misses, s.values[i], c.disjoint),
        submodular(S.ever, union(part, N.ever)),
        non_negative(union(S.ever, N.ever)),
    )
    with_all = p.lemma(
        f"a subset of {S.name}* with all of the tail",
        z3.Implies(contains, f(part) <= f(tail.members) + 2 * older_gains + N.G),
        *(value, outbid, c.disjoint, gains.held, gains.within[tail]),
        *(submodular(older, union(older_part, N.ever)), non_negative(union(older, N.ever))),
        *(submodular(older_part, tail.members), non_negative(EMPTY)),
    )
    return p.lemma(
        f"no subset of {S.name}* is worth more than UV",
        z3.Implies(SMALL, f(part) <= most_tau),
        *(
            s.subsets[i],
            without_one,
            with_all,
            ends[i].answer,
            *(end.split for end in ends),
            *heads,
            slow,
            saving,
        ),
    )


def _both_savings(s: StreamLemmas, i: int, end: Ending) -> Fact:
    """An excess pays for its slot and also leaves out the tail's thresholds, if those are small."""
    p, S, grows = s.p, s.sides[i], s.grows[i]
    tail, power = S.tail, growth(S.tail.count)

    def saves(power: Term, h: Term) -> Term:
        small = z3.And(s.c.covered, h >= 0, rate * power <= 1 + rate)
        return z3.Implies(small, largest(S.G - 2 * theta - (power - 1) * h, 0) >= S.E)

    always = p.invariant(
        f"the excess of {S.name} saves twice",
        saves(power, tail.before),
        *(FIRST_POWER, next_power(tail.count), grows.steep, s.low[i], s.powers.positive),
        *(grows.interest[tail], grows.slot, grows.G, grows.order),
    )
    return p.lemma(
        f"the excess of {S.name} has saved twice", saves(r, S.h), always, end.answer, grows.slot
    )

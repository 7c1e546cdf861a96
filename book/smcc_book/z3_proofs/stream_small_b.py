"""LinearStream's bound III, for b <= 1."""

import z3

from smcc_book.z3_proofs import facts
from smcc_book.z3_proofs.bidding import Ending
from smcc_book.z3_proofs.facts import Fact, non_negative, submodular, two_sets
from smcc_book.z3_proofs.ledgers import Side, theta
from smcc_book.z3_proofs.reals import OPT, V, b, gamma, growth, k, largest, r, rate, share
from smcc_book.z3_proofs.sets import EMPTY, Term, Z, common, f, inside, plus_e, union, without
from smcc_book.z3_proofs.stream_lemmas import StreamLemmas

sigma = (1 + gamma) / share
U = 3 * sigma - b / k / (r - 1)
SMALL_B_BOUND = largest(2 * sigma + 2 * b * U, 4 * sigma - 2 + 2 * b * U * (1 - 2 / k))

# At the end: bounds on a set's h and on its deleted gains.
most_h, most_lost = z3.Reals("wV gammaV/s")
most_G = V + most_h + most_lost
most_tau = 3 * most_G - rate * most_h
SMALL = z3.And(b <= 1, k >= 2)


def small_b_proof(
    s: StreamLemmas, ends: dict[Side, Ending], lost: dict[Side, Fact], sign: Fact
) -> None:
    p, c, (A, B), powers = s.p, s.c, s.sides, s.c.powers
    named = p.given(
        "wV and gammaV/s are what they say",
        z3.And(most_h * (r - 1) == V, most_lost == gamma * V / share),
    )
    slow = p.lemma("b/k is at most 1/2", z3.Implies(SMALL, 2 * rate <= 1), facts.RATE)
    gentle = p.lemma("r is at most 3", z3.Implies(SMALL, r <= 3), powers.ceiling())
    heads = {}
    for S in A, B:
        claim = z3.And(S.h <= most_h, most_lost >= S.G - S.H)
        heads[S] = p.lemma(f"parts of G({S})", claim, named, ends[S].head, lost[S], powers.over_1)
    saving = p.lemma(
        "the saving is at most V",
        z3.Implies(SMALL, rate * most_h <= V),
        *(named, powers.bernoulli, facts.RATE, facts.POSITIVE_B, sign),
    )
    of_peak = []
    for S, N in (A, B), (B, A):
        subset = p.lemma(
            f"no subset of {S}* is worth more than UV",
            z3.Implies(SMALL, f(common(Z, S.ever)) <= most_tau),
            *(s.subsets[S], *_two_kinds_of_subset(s, S, N), ends[S].answer),
            *(ends[A].split, ends[B].split, heads[A], heads[B], slow, saving),
        )
        of_peak.append(p.instance(subset, s.peak))
    claim = c.top <= rate * f(s.peak)
    top = p.invariant("the peak set the top threshold", claim, powers.positive, non_negative(EMPTY))
    claim = z3.Or(inside(s.peak, A.ever), inside(s.peak, B.ever))
    source = p.invariant("the peak is a subset of A* or B*", claim, s.source)
    below = p.lemma(
        "no threshold is above UV b/k",
        z3.Implies(SMALL, z3.And(c.top <= rate * most_tau, rate * most_tau >= 0)),
        *(top, source, *of_peak, powers.positive, non_negative(s.peak)),
    )
    covered, slots, total = s.cover.at(most_tau, below, condition=SMALL)
    sides = [
        p.lemma(
            f"{S} makes both savings",
            z3.Implies(SMALL, largest(most_G, 2 * most_G - V - 2 * theta) >= S.G + S.E),
            _both_savings(s, S, ends[S]),
            *(covered, slow, gentle, ends[S].split, heads[S], named, powers.positive),
        )
        for S in (A, B)
    ]
    crowd = 2 * b * most_tau
    most = largest(2 * most_G + crowd, 4 * most_G - 2 * V + crowd * (1 - 2 / k))
    claim = z3.Implies(SMALL, most >= OPT)
    good = p.lemma("both sets make them, or neither", claim, total, slots, *sides)
    scaled = p.lemma("sigma V bounds G", most_G == sigma * V, named, powers.over_1)
    saved = p.lemma(
        "the saving, in the book's terms",
        rate * most_h == b / k / (r - 1) * V,
        *(named, facts.RATE, powers.over_1, facts.POSITIVE_K),
    )
    p.theorem("LinearStream, small b", SMALL_B_BOUND, good, scaled, saved, sign, condition=SMALL)


def _two_kinds_of_subset(s: StreamLemmas, S: Side, N: Side) -> tuple[Fact, Fact]:
    """A subset of S* either misses one of the last k, or contains them and they are worth V."""
    p, c, tail, known = s.p, s.c, S.tail, s.known[S]
    part, older = common(Z, S.ever), without(S.ever, tail.members)
    older_part, older_gains = common(Z, older), S.G - S.H + tail.before
    contains = inside(tail.members, Z)
    early = p.invariant(f"the mark of {tail.name} is below H", tail.before <= S.H, known.rises)
    misses = p.invariant(
        f"a subset that misses some of {tail.name} saves a gain",
        z3.Or(contains, f(union(part, N.ever)) <= N.G + S.G - rate * tail.before),
        *(c.new, c.higher, s.known[N].held, s.outbid[S], known.steep, early, known.order),
        *(c.powers.positive, submodular(union(part, N.ever), plus_e(N.held))),
    )
    value = p.invariant(
        f"the older part of {S}* is at most its gains", f(older) <= older_gains, c.new, s.value[S]
    )
    outbid = p.invariant(
        f"the older part of {S}* outbid {N}",
        f(union(older_part, N.ever)) <= N.G + older_gains,
        *(c.new, s.known[N].held, s.outbid[S]),
        submodular(union(older_part, N.ever), plus_e(N.held)),
    )
    without_one = p.lemma(
        f"a subset of {S}* without all of the tail",
        z3.Or(contains, f(part) <= 2 * S.G + N.G - rate * tail.before),
        *(misses, s.value[S], c.disjoint, *two_sets(S.ever, union(part, N.ever))),
    )
    with_all = p.lemma(
        f"a subset of {S}* with all of the tail",
        z3.Implies(contains, f(part) <= f(tail.members) + 2 * older_gains + N.G),
        *(value, outbid, c.disjoint, known.held, known.within[tail]),
        *two_sets(older, union(older_part, N.ever)),
        *(submodular(older_part, tail.members), non_negative(EMPTY)),
    )
    return without_one, with_all


def _both_savings(s: StreamLemmas, S: Side, end: Ending) -> Fact:
    """An excess pays for its slot and also leaves out the tail's thresholds, if those are small."""
    p, tail, known = s.p, S.tail, s.known[S]

    def saves(power: Term, h: Term) -> Term:
        small = z3.And(s.c.covered, h >= 0, rate * power <= 1 + rate)
        return z3.Implies(small, largest(S.G - 2 * theta - (power - 1) * h, 0) >= S.E)

    always = p.invariant(
        f"the excess of {S} saves twice",
        saves(growth(tail.count), tail.before),
        *(*facts.power(tail.count), known.steep, known.low, s.c.powers.positive),
        *(known.interest[tail], known.slot, known.G, known.order),
    )
    return p.lemma(f"{S} has saved twice", saves(r, S.h), always, end.answer, known.slot)

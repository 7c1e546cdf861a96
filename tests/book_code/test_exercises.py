"""Each exercise in code, as its notebook has it, gives wrong and right answers their due."""

import ast
import functools
import re

import nbformat
import pytest

from smcc_book.exercises.catalog import EXERCISES
from smcc_book.exercises.inputs import END, Case
from smcc_book.site.kernel import evaluate
from smcc_experiments.project import ROOT

BOOK = ROOT / "book"
CHAPTERS = [*EXERCISES, "upper_bounds"]

# An answer is the book's solution with some edits, each written as "old => new".
GAIN = "f([*S, e]) - f(S)"
AUCTION = rf"max(%s, key=lambda S: {GAIN})"
XY, AB = AUCTION % "X, Y", AUCTION % "A, B"
SCOUTS = "tau = max(f(A), f(B), um(f, A), um(f, B))"
LEDGERS = "tau = max(sum(bid[x] for x in A), sum(bid[x] for x in B))"
DELETIONS = {
    "no deletion": "len(S) > 2 * keep => False",
    "deletes too soon": "len(S) > 2 * keep => len(S) >= 2 * keep",
    "deletes too late": "2 * keep: => 2 * keep + 1:",
    "deletes one by one": "2 * keep: => keep:",
    "keeps the oldest": "del S[:-keep] => del S[keep:]",
    "keeps k": "del S[:-keep] => del S[:-k]",
    "heads for tails": "A[-k:], B[-k:] => A[:k], B[:k]",
    "rounds down": "tau / k => tau // k",
    "one tail": "A[-k:], B[-k:] => A[-k:], []",
    "no auction": f"{AB} => A if f([*A, e]) - f(A) >= b * tau / k else B",
}
WRONG = {
    "problem": {
        "the same elements again": "if e not in first => if True",
        "bars only the first pick": "not in first] => not in first[:1]]",
        "returns the second": "max(first, second, key=f) => second",
        "returns the larger": "second, key=f => second, key=len",
        "returns both": "max(first, second, key=f) => first + second",
        "goes on from the first": "second = greedy_once(f, => "
        "second = greedy_once(lambda S: f([*first, *S]),",
        "shares the budget": "first], k) => first], k - len(first))",
        "takes losses": (
            "f([*S, e]) <= f(S) => False",
            "max(elements, => max(sorted({*elements} - {*S}),",
        ),
    },
    "linear_unc_max": {
        "no auction": f"{XY} => X if f([*X, e]) > f(X) else Y",
        "never rejects": f"{GAIN} > 0 => True",
        "values for bids": f"S: {GAIN} => S: f([*S, e])",
        "the lower bid wins": "S = max => S = min",
        "one answer": "max(X, Y, key=f) => X",
        "the larger set": "Y, key=f) => Y, key=len)",
        "sorts the stream": "e in elements => e in sorted(elements, key=lambda e: -f([e]))",
    },
    "linear_card": {
        "no b": "b * f(S) => f(S)",
        "no k": "f(S) / k => f(S)",
        "rounds down": "f(S) / k => f(S) // k",
        "a shared threshold": "b * f(S) => b * max(f(X), f(Y))",
        "the tail's threshold": "b * f(S) => b * f(S[-k:])",
        "the new value's threshold": "b * f(S) => b * f([*S, e])",
        "stops at k": "/ k: => / k and len(S) < k:",
        "heads for tails": "X[-k:], Y[-k:] => X[:k], Y[:k]",
        "no tails": "X[-k:], Y[-k:] => X, Y",
        "the better set's tail": "max(X[-k:], Y[-k:], key=f) => max(X, Y, key=f)[-k:]",
        "the larger surplus wins": f"S: {GAIN} => S: {GAIN} - b * f(S) / k",
    },
    "linear_stream": DELETIONS
    | {
        "no scouts": ", um(f, A), um(f, B) => ",
        "no scout for A": ", um(f, A) => ",
        "no scout for B": ", um(f, B) => ",
        "only the winner's scout": "um(f, A), um(f, B) => um(f, S)",
        "only the scouts": "f(A), f(B), um => um",
        "one scout for both": "um(f, A), um(f, B) => um(f, sorted(A + B))",
        "tau never falls": "tau = max( => tau = max(tau, ",
        "tau before the deletion": (f"{SCOUTS} => pass", f"S.append(e) => S.append(e); {SCOUTS}"),
        "a threshold for each set": "b * tau / k => b * max(f(S), um(f, S)) / k",
    },
    "stream_proof": DELETIONS
    | {
        "values for ledgers": f"{LEDGERS} => tau = max(f(A), f(B))",
        "tau never falls": (f"{LEDGERS} => pass", f"S.append(e) => S.append(e); {LEDGERS}"),
        "both ledgers": f"{LEDGERS} => tau = sum(bid[x] for x in A + B)",
        "the winner's ledger": f"{LEDGERS} => tau = sum(bid[x] for x in S)",
        "tau does not fall after a deletion": "tau = max(sum => tau = max(tau, sum",
        "no b": "b * tau => tau",
    },
    "linear_window": {
        "a cut resets the ledger": "del W[:-k] => del W[:-k]; G[side] = f(W)",
        "one ledger": "b * G[side] => b * sum(G)",
        "the higher ledger": "b * G[side] => b * max(G)",
        "the last bid only": "G[side] += => G[side] =",
        "values for bids": "+= bids[side] => += f([e])",
        "rejected bids count": "W = windows[side] => W = windows[side]; G[side] += "
        "bids[side] * (0 < bids[side] <= b * G[side] / k)",
        "rounds down": "] / k => ] // k",
        "no cut": "len(W) > 2 * k => False",
        "cuts too soon": "> 2 * k => >= 2 * k",
        "no b": "b * G[side] => G[side]",
    },
    "multi_pass_linear": {
        "tau never falls": "tau *= 1 - eps => pass",
        "no end for Gamma = 0": "Gamma > 0 and tau => tau",
        "only B yields": "u not in A + B => u not in A",
        "only A yields": "u not in A + B => u not in B",
        "one set": "in (A, B) => in (A,)",
        "one answer": "max(A, B, key=f) => A",
        "no auction": "S: f([*S, u]) - f(S), => S: f([*S, u]) - f(S) >= tau,",
        "a full set bids": (
            "len(S) < k and u => u",
            "is not None and => is not None and len(S) < k and",
        ),
        "halves tau": "*= 1 - eps => /= 2",
        "a high floor": "(16 * k) => k",
        "no floor": "eps * Gamma / (16 * k) => 1e-3",
    },
    "interlace_greedy": {
        "no pool 0": "(a1, a2), (a1, a1) => (a1, a1)",
        "no pool 1": "(a1, a1), => ",
        "no pool 2": ", (a2, a2): => :",
        "the sets overlap": "pool[0] + pool[1] => A",
        "the pools are disjoint": "pool[0] + pool[1] => sum(sets + pool, [])",
        "takes losses": " and f([*A, x]) > f(A) => ",
        "the whole budget": "(k + 1) // 2 - 1 => k - 1",
        "rounds k down": "(k + 1) // 2 => k // 2",
        "no turns": (
            "for _ in range((k + 1) // 2 - 1) => for A in pool ",
            "for A in pool: => for _ in range((k + 1) // 2 - 1):",
        ),
        "A2 goes first": "for A in pool => for A in pool[::-1]",
        "only the best set": "return sets => return max(sets, key=f)",
    },
    "interpolated_greedy": {
        "no blanks": ("i in range(k) => i in range(m := min(k, len(useful)) or 1)", "/ k => / m"),
        "loses the blanks": "i in range(k) => i in range(min(k, len(useful)))",
        "takes losses": "if f(G | {x}) > f(G) => if x not in G",
        "no ranking": "-f(G | {x}) => 0",
        "ranks once": "-f(G | {x}) => -f({x})",
        "a round too few": "_ in range(k) => _ in range(max(k - 1, 1))",
        "one of the best two": ("i in range(k) => i in range(2)", "/ k => / 2"),
    },
    "derandomization": {
        "only pool 0": "step=0.05) => step=0.05)[:1]",
        "no last pool": "step=0.05) => step=0.05)[:-1]",
        "only first sets": "for A in pool} => for A in pool[:1]}",
        "only the best set goes on": "for G in family => for G in [max(family, key=f)]",
        "one set for each value": "for G in family => for G in {f(G): G for G in family}.values()",
        "order counts": "tuple(sorted(A)) => A",
        "repeats": "{tuple(sorted(A)) for pool in made for A in pool} => sum(made, [])",
        "one round": "range(rounds) => range(1)",
        "no thresholds": "step=0.05 => step=0",
    },
    "baselines": {
        "the sets overlap": "break => pass",
        "forgets the second sets": "found += sets => found += sets[:1]",
        "forgets the first sets": "found += sets => found += sets[1:]",
        "only the last guess": "found += sets => found = sets",
        "one guess": "k.bit_length() + 1 => 1",
        "the higher bidder": f"for S in sets: => for S in sorted(sets, key=lambda S: -({GAIN})):",
        "no room check": "len(S) < k and => ",
        "rounds down": "/ (5 * k) => // (5 * k)",
        "three sets": "[[], []] => [[], [], []]",
        "the second set waits": "for S in sets: => for S in sets[len(sets[0]) == k :][:1]:",
    },
    "upper_bounds": {
        "the old constant": "f(A) - sum(of_members) => f(A)",
        "no slopes for members": "of_members + [ => [",
        "losses on A": "f(U) - f(U - {a}) => f(A) - f(A - {a})",
        "gains on nothing": "f(A | {e}) - f(A) => f({e})",
        "negative slopes": " if g > 0 => ",
        "all slopes": "[:k] => ",
        "infinity": "return constant => return float('inf')",
    },
}
TIES = {  # right answers, which the checker tells from the book's
    "problem": [("max(elements, => max(elements[::-1],", "first, second, => second, first,")],
    "linear_unc_max": ["S = max(X, Y => S = max(Y, X", "> 0 => >= 0"],
    "linear_card": [("S = max(X, Y => S = max(Y, X", "> b => >= b")],
    "linear_stream": [("S = max(A, B => S = max(B, A", ">= b => > b")],
    "stream_proof": [("S = max(A, B => S = max(B, A", ">= b => > b")],
    "linear_window": [("bids.index(max(bids)) => int(bids[1] >= bids[0])", "> b => >= b")],
    "multi_pass_linear": [("in (A, B) => in (B, A)", "f(S) >= tau => f(S) > tau")],
    "interlace_greedy": [("sorted(elements => sorted(elements[::-1]", "> f(A) => >= f(A)")],
    "interpolated_greedy": ["x in elements => x in elements[::-1]"],
    "baselines": [("max(found => max(found[::-1]", ">= threshold => > threshold")],
}
OTHER_WAYS = {  # to the very same answers
    "linear_card": (
        "b * f(S) / k => Fraction(b * f(set(S)), k)",
        "return max => return frozenset(max",
        "key=f) => key=f))",
    ),
    "interpolated_greedy": (
        "chance / k => chance * Fraction(1, k)",
        "return chances => return {tuple(G): p for G, p in chances.items()}",
    ),
    "derandomization": (
        "tuple(sorted(A)) => frozenset(A)",
        "return family => return [list(G) for G in family] * 2",
    ),
}


@functools.cache
def notebook(chapter):
    """Return the names that a chapter imports, its starter and its solution."""
    cells = nbformat.read(BOOK / f"{chapter}.ipynb", as_version=4).cells
    imports, *others = (cell.source for cell in cells if cell.cell_type == "code")
    starter, solution = (source for source in others if "\ncheck_exercise(" in source)
    names = {}
    exec(f"{imports}\nfrom fractions import Fraction", names)
    return names, starter, solution


def verdict(chapter, edits=(), **instead):
    """Run the solution's cell after the imports alone, so that it can owe the reader nothing."""
    names, _, source = notebook(chapter)
    for edit in [edits] if isinstance(edits, str) else edits:
        old, new = edit.split(" => ")
        assert source.count(old) == 1, old
        source = source.replace(old, new)
    return evaluate(source, names | instead)


def test_every_starter_in_the_book_has_a_check():
    with_starter = [
        path.stem
        for path in BOOK.glob("*.ipynb")
        if any(re.search(r"(?m)^def my_", cell.source) for cell in nbformat.read(path, 4).cells)
    ]
    assert set(with_starter) == set(CHAPTERS) == set(WRONG)


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_the_starter_fails_and_the_solution_passes_without_it(chapter):
    names, starter, solution = notebook(chapter)
    readers = dict(names)
    assert re.match("Failed: (?!.* (raises|ties))", repr(evaluate(starter, readers)))
    used = {node.id for node in ast.walk(ast.parse(solution)) if isinstance(node, ast.Name)}
    assert not used & {name for name in readers if readers[name] is not names.get(name)}
    assert re.fullmatch("Passed.*not a proof.", repr(verdict(chapter)))


@pytest.mark.parametrize(("chapter", "slip"), [(c, slip) for c in WRONG for slip in WRONG[c]])
def test_a_wrong_answer_gets_a_small_counterexample(chapter, slip):
    found = verdict(chapter, WRONG[chapter][slip])
    assert not found.passed
    assert " raises " not in repr(found)
    assert found.case.n <= 9
    assert len(found.case.arcs) <= 16
    if "book's algorithm" in repr(found):  # then no tie may be to blame
        exercise = EXERCISES[chapter]
        for edits in TIES.get(chapter, []):
            right = verdict(chapter, edits, check_exercise=lambda _, function: function)
            assert not exercise._run(right, found.case).difference(exercise._book(found.case))


@pytest.mark.parametrize(("chapter", "edits"), [(c, edits) for c in TIES for edits in TIES[c]])
def test_another_way_to_settle_ties_passes_and_is_told_so(chapter, edits):
    assert re.match("Passed.*settles some ties.*arcs", repr(verdict(chapter, edits)))


def test_a_better_set_fails_too_and_is_told_why():
    names, starter, _ = notebook("linear_window")
    assert re.match("Failed.*Yours is worth more here", repr(evaluate(starter, dict(names))))


def test_a_way_to_settle_ties_that_loses_the_ratio_is_told_so():
    zero_gains = "<= f(S) => < f(S)", "max(elements, => max(sorted({*elements} - {*S}),"
    assert "only in ties, but that costs it the ratio" in repr(verdict("problem", zero_gains))


@pytest.mark.parametrize("chapter", OTHER_WAYS)
def test_other_collections_and_numbers_pass(chapter):
    assert verdict(chapter, OTHER_WAYS[chapter]).passed


def test_greedy_twice_is_fooled_by_the_hub_of_the_first_chapters_solution():
    leaves = [arc for leaf in range(1, 6) for arc in ((leaf, 0, 100), (leaf, END, 1))]
    case = Case(6, 5, ((0, END, 102), *leaves))
    twice = verdict("problem", check_exercise=lambda _, function: function)
    assert case.value(twice(case.value, case.elements, 5)) == 106
    assert case.value(case.optimum()) == 505

"""Every figure of the book: the paper's experiments, and some that it lacks."""

from dataclasses import replace

import smcc
from smcc_experiments.datasets import SCALING
from smcc_experiments.figure import GREEDY, Figure, Sweep
from smcc_experiments.jobs import ORDERS, Instance, Method

LS = Method.of("LS", smcc.linear_stream, b=1, eps=0.1)
LS_PLUS = Method.of("LS+", smcc.linear_stream_plus, b=0.1, eps=0.1, post="printed")
# The paper gives AEFNS the second stage of LS+, so its two sets may overlap here as well.
AEFNS = replace(
    Method.of("AEFNS, pruned", smcc.aefns, eps=0.1, pruned=True, disjoint=False), switch="pruned"
)
FKK = Method("FKK, cached", smcc.fkk, (("cached", True),), "cached", budget=5 * 10**9)
LRVZ = Method("LRVZ, lazy", smcc.lrvz, (("eps", 0.1), ("lazy", True)), "lazy", budget=5 * 10**8)
STREAMING = (
    LS,
    Method.of("LS, pruned", LS.function, **dict(LS.settings), pruned=True),
    LS_PLUS,
    Method.of("LS+, pruned", LS_PLUS.function, **dict(LS_PLUS.settings), pruned=True),
    replace(FKK.coded(optimized=False), label="FKK"),
    FKK,
    replace(AEFNS.coded(optimized=False), label="AEFNS"),
    AEFNS,
    replace(LRVZ.coded(optimized=False), label="LRVZ"),
    LRVZ,
)
CARD = Method.of("LinearCard", smcc.linear_card)
MULTI_PASS = Method.of("MultiPassLinear", smcc.multi_pass_linear, eps=0.1)
OFFLINE = (
    GREEDY,
    CARD,
    MULTI_PASS,
    Method.of("InterpolatedGreedy", smcc.interpolated_greedy, ell=3),
    Method.of("Derandomized", smcc.derandomized_interpolated_greedy, ell=3),
    Method.of("FastInterlaceGreedy", smcc.fast_interlace_greedy, eps=0.1, steal=True),
    Method.of("RandomGreedy", smcc.random_greedy),
    Method.of("guided RandomGreedy", smcc.guided_random_greedy, eps=0.01),
)
POST_PROCESSING = (
    LS_PLUS,
    *(replace(LS_PLUS.at("post", x), label=f"LS+, {x}") for x in ("disjoint", "greedy")),
)
_DISJOINT_AEFNS = replace(AEFNS, settings=(("eps", 0.1), ("pruned", True)))
OVERLAP = (
    *POST_PROCESSING[:2],
    replace(AEFNS.coded(optimized=False), label="AEFNS"),
    replace(_DISJOINT_AEFNS.coded(optimized=False), label="AEFNS, disjoint"),
)
WINDOW = Method.of("LinearWindow", smcc.linear_window)
WINDOW_PLUS = Method.of("LinearWindow+", smcc.linear_window_plus)
QUICK_SWAP = Method.of("QuickSwapNM", smcc.quick_swap, beta=1)
ONE_PASS = (WINDOW, WINDOW_PLUS, QUICK_SWAP, LS, LS_PLUS, POST_PROCESSING[2], FKK, AEFNS, LRVZ)
_SCALABLE = (GREEDY, CARD, LS, LS_PLUS, MULTI_PASS, AEFNS)
_CARD_WITH_B = Method.of(CARD.label, CARD.function, b=1)
WITH_ROOM = (
    Method.of(WINDOW_PLUS.label, WINDOW_PLUS.function, memory=None),
    Method.of("batch greedy", smcc.batch_greedy, memory=None),
)

# Where the paper's 40 runs of a randomized algorithm would take too long.
FEWER_RUNS = {
    ("er", "maxcut"): {"lrvz": 10},
    ("er", "revmax"): {"lrvz": 5},
    ("ba", "revmax"): {"lrvz": 5},
    ("fb", "maxcut"): {"lrvz": 10},
    ("fb", "revmax"): {"lrvz": 10},
    ("slashdot", "maxcut"): {"lrvz": 3},
    ("slashdot", "revmax"): {"lrvz": 3},
    **{(name, "maxcut"): {"lrvz": 3, "fkk": 10} for name in ("stand-in", "pokec")},
    **{(name, "revmax"): {"lrvz": 3, "fkk": 5} for name in ("stand-in", "pokec")},
}
FEWER_AT_LARGE_K = {("slashdot", "maxcut"): {"fkk": 10}, ("slashdot", "revmax"): {"fkk": 3}}


def ks(first: int, least: int, most: int) -> list[int]:
    """Return those of first, 1.5 first, 2.25 first, ... that lie in the range."""
    return [k for k in (round(first * 1.5**i) for i in range(40)) if least <= k <= most]


def sweep(dataset: str, objective: str, order: str = "data") -> Sweep:
    usual = ks(5, 5, 85) if dataset == "cifar10" else ks(50, 50, 570)
    fewer = FEWER_RUNS.get((dataset, objective), {})
    return Sweep(Instance.named(dataset, objective, order), usual, repetitions=fewer)


def _all_graphs(objective: str) -> tuple[Sweep, ...]:
    # Once pokec has rows, its panels replace those of the stand-in.
    names = ["er", "ba", "fb", "slashdot", "stand-in", "pokec"]
    return tuple(sweep(name, objective) for name in names)


def _large_k(dataset: str, most: int) -> Figure:
    sweeps = []
    for objective in "maxcut", "revmax":
        usual = sweep(dataset, objective)
        fewer = {**usual.repetitions, **FEWER_AT_LARGE_K.get((dataset, objective), {})}
        sweeps.append(replace(usual, xs=ks(50, 570, most), repetitions=fewer))
    return Figure(f"large-k-{dataset}", tuple(sweeps), STREAMING, _WITH_MEMORY)


def _eps(dataset: str) -> Figure:
    xs = [0.05, 0.1, 0.2, 0.3, 0.4, 0.5]
    sweeps = (replace(sweep(dataset, "maxcut"), xs=xs, k=50),)
    return Figure(f"eps-{dataset}", sweeps, STREAMING, _WITH_MEMORY, x="eps", xs=xs)


_WITH_MEMORY = ("value", "queries", "memory")
_ROOMS, _BS = [2, 3, 4, 6, 10], [0.01, 0.03, 0.1, 0.3, 1, 2.83, 10]
_BA_CUT, _FB_CUT, _FB_REVENUE = sweep("ba", "maxcut"), sweep("fb", "maxcut"), sweep("fb", "revmax")
_HEADLINE = (sweep("cifar10", "imgsum"), _BA_CUT, _FB_REVENUE)
_EVERY_INPUT = (_HEADLINE[0], *_all_graphs("maxcut"), *_all_graphs("revmax"))
_EVERY_ORDER = tuple(sweep("fb", "maxcut", order) for order in ORDERS)
_OVER_N = tuple(Sweep(Instance.named(data.name, "maxcut"), [data.n], k=50) for data in SCALING)
_OVER_B = tuple(Sweep(usual.instance, _BS, k=112) for usual in (_BA_CUT, _FB_REVENUE))
_OVER_ROOM = tuple(replace(s, xs=_ROOMS, k=int(s.xs[2])) for s in _EVERY_INPUT + _EVERY_ORDER[1:])

_PAPER = [
    Figure("single-pass", _HEADLINE, STREAMING),
    Figure("maxcut", _all_graphs("maxcut"), STREAMING),
    Figure("revmax", _all_graphs("revmax"), STREAMING),
    _large_k("er", 2883),
    _large_k("slashdot", 9731),
    _eps("fb"),
    _eps("slashdot"),
]
_FURTHER = [
    Figure("offline", (_BA_CUT, _FB_CUT), OFFLINE, ("value", "queries", "seconds")),
    Figure("scaling", _OVER_N, _SCALABLE, ("queries", "seconds"), x="n"),
    Figure("b", _OVER_B, (_CARD_WITH_B, LS, LS_PLUS), _WITH_MEMORY, x="b", xs=_BS),
    Figure("order", _EVERY_ORDER, (CARD, LS, LS_PLUS, FKK)),
    Figure("post-processing", (_BA_CUT, _FB_REVENUE, _FB_CUT), (LS, *POST_PROCESSING)),
    Figure("overlap", _EVERY_INPUT, OVERLAP),
    Figure("room", _OVER_ROOM, WITH_ROOM, x="memory / k", xs=_ROOMS),
    Figure("window", _EVERY_INPUT, ONE_PASS, _WITH_MEMORY),
]
# Each figure's notebook, and its numbers: the paper's, or else an X for "extra".
PLACES = {
    "single-pass": ("single_pass", "2"),
    "maxcut": ("maxcut", "3", "4"),
    "revmax": ("revmax", "5", "6"),
    "large-k-er": ("large_k", "7"),
    "large-k-slashdot": ("large_k", "8"),
    "eps-fb": ("eps", "9"),
    "eps-slashdot": ("eps", "10"),
    "offline": ("offline", "X1"),
    "scaling": ("offline", "X2"),
    "b": ("parameters", "X3"),
    "order": ("parameters", "X4"),
    "post-processing": ("second_stage", "X5"),
    "overlap": ("second_stage", "X6"),
    "room": ("little_memory", "X7"),
    "window": ("little_memory", "X8"),
}


class _ByName(dict[str, Figure]):
    def __missing__(self, name: str) -> Figure:
        raise KeyError(f"there is no figure {name!r}, only {', '.join(self)}")


FIGURES = _ByName({x.name: replace(x, numbers=PLACES[x.name][1:]) for x in _PAPER + _FURTHER})
PAPER = [FIGURES[figure.name] for figure in _PAPER]

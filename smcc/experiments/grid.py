"""Every figure of the book: the paper's experiments, and some that it lacks."""

from dataclasses import replace

import smcc
from smcc.experiments.datasets import DATASETS, SCALING
from smcc.experiments.figure import GREEDY, Figure, Sweep
from smcc.experiments.jobs import ORDERS, Instance, Method

LS = Method.of("LS", smcc.linear_stream, b=1, eps=0.1)
LS_PLUS = Method.of("LS+", smcc.linear_stream_plus, b=0.1, eps=0.1, post="printed")
FKK = Method.of("FKK, cached", smcc.fkk, cached=True)
AEFNS = Method.of("AEFNS, pruned", smcc.aefns, eps=0.1, pruned=True)
STREAMING = (
    LS,
    LS_PLUS,
    replace(FKK.at("cached", False), label="FKK", repeats_a_value=True),
    FKK,
    replace(AEFNS.at("pruned", False), label="AEFNS", repeats_a_value=True),
    AEFNS,
    Method.of("LRVZ", smcc.lrvz, eps=0.1),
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
POST_PROCESSING = tuple(
    replace(LS_PLUS.at("post", post), label=label)
    for post, label in [
        ("printed", "LS+"),
        ("disjoint", "LS+, disjoint"),
        ("greedy", "LS+, greedy"),
    ]
)


# A unit of work takes longest for revmax. On fb, LRVZ needs more to finish at any k.
BUDGETS: dict[str | tuple[str, str], float] = {
    "revmax": 1,
    "maxcut": 10,
    "imgsum": 20,
    ("fb", "revmax"): 10,
    ("stand-in", "maxcut"): 4,
    ("pokec", "maxcut"): 4,
}


def ks(first: int, least: int, most: int) -> list[int]:
    """Return those of first, 1.5 first, 2.25 first, ... that lie in the range."""
    return [k for k in (round(first * 1.5**i) for i in range(40)) if least <= k <= most]


def instance(dataset: str, objective: str, order: str = "data") -> Instance:
    budget = BUDGETS.get((dataset, objective), BUDGETS[objective])
    return Instance(DATASETS[dataset], objective, order, budget)


def sweep(dataset: str, objective: str, order: str = "data") -> Sweep:
    usual = ks(5, 5, 85) if dataset == "cifar10" else ks(50, 50, 570)
    return Sweep(instance(dataset, objective, order), usual)


def _all_graphs(objective: str) -> Figure:
    # Once pokec has rows, its panels replace those of the stand-in.
    largest = ["stand-in", "pokec"]
    sweeps = tuple(sweep(name, objective) for name in ["er", "ba", "fb", "slashdot", *largest])
    return Figure(objective, sweeps, STREAMING)


def _large_k(dataset: str, most: int) -> Figure:
    sweeps = (Sweep(instance(dataset, name), ks(50, 570, most)) for name in ("maxcut", "revmax"))
    return Figure(f"large-k-{dataset}", tuple(sweeps), STREAMING, _WITH_MEMORY)


def _eps(dataset: str) -> Figure:
    sweeps = (Sweep(instance(dataset, "maxcut"), [0.05, 0.1, 0.2, 0.3, 0.4, 0.5], k=50),)
    return Figure(f"eps-{dataset}", sweeps, STREAMING, _WITH_MEMORY, x="eps")


_WITH_MEMORY = ("value", "queries", "memory")
_HEADLINE = (sweep("cifar10", "imgsum"), sweep("ba", "maxcut"), sweep("fb", "revmax"))
_BS = [0.01, 0.03, 0.1, 0.3, 1, 2.83, 10]

PAPER = [
    Figure("single-pass", _HEADLINE, STREAMING),
    _all_graphs("maxcut"),
    _all_graphs("revmax"),
    _large_k("er", 2883),
    _large_k("slashdot", 9731),
    _eps("fb"),
    _eps("slashdot"),
]
FURTHER = [
    Figure(
        "offline",
        (sweep("ba", "maxcut"), sweep("fb", "maxcut")),
        OFFLINE,
        ("value", "queries", "seconds"),
    ),
    Figure(
        "scaling",
        tuple(Sweep(instance(dataset.name, "maxcut"), [dataset.n], k=50) for dataset in SCALING),
        (GREEDY, CARD, LS, LS_PLUS, MULTI_PASS, AEFNS),
        ("queries", "seconds"),
        x="n",
    ),
    Figure(
        "b",
        tuple(
            Sweep(instance(*where), _BS, k=112) for where in [("ba", "maxcut"), ("fb", "revmax")]
        ),
        (Method.of("LinearCard", smcc.linear_card, b=1), LS, LS_PLUS),
        _WITH_MEMORY,
        x="b",
    ),
    Figure(
        "order", tuple(sweep("fb", "maxcut", order) for order in ORDERS), (CARD, LS, LS_PLUS, FKK)
    ),
    Figure("post-processing", (*_HEADLINE[1:], sweep("fb", "maxcut")), (LS, *POST_PROCESSING)),
]
FIGURES = {figure.name: figure for figure in PAPER + FURTHER}

"""The share of the optimum that `maximize` certifies, for each dataset and k of the paper."""

import csv
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from smcc_experiments.project import ROOT

if TYPE_CHECKING:
    from smcc_experiments.jobs import Instance

FILE = ROOT / "data" / "certificates.csv"
# Biq Mac (Wiegele, 2007) has optima, and Gset (Helmberg and Rendl, 1997) best known values.
PUBLISHED_CUTS = {
    "g05_60.0": 536,
    "g05_60.1": 532,
    "g05_100.0": 1430,
    "g05_100.1": 1425,
    "pw01_100.0": 2019,
    "pw05_100.0": 8190,
    "G1.txt": 11624,
    "G14.txt": 3064,
    "G22.txt": 13359,
}


class Share(NamedTuple):
    dataset: str
    objective: str
    k: int
    value: float
    upper_bound: float


def problems() -> Iterator[tuple["Instance", int]]:
    """Yield each instance with its values of k. The stand-in takes the place of pokec."""
    from smcc_experiments.grid import PAPER

    ks: dict[Instance, set[int]] = {}
    for sweep in (sweep for figure in PAPER if figure.x == "k" for sweep in figure.sweeps):
        if sweep.instance.dataset.name != "pokec":
            ks.setdefault(sweep.instance, set()).update(map(int, sweep.xs))
    for instance in sorted(ks, key=lambda one: (one.objective, one.dataset.n, one.dataset.name)):
        yield from ((instance, k) for k in sorted(ks[instance]))


def read() -> list[Share]:
    _, *lines = csv.reader(FILE.read_text().splitlines())
    return [Share(name, kind, int(k), float(V), float(bound)) for name, kind, k, V, bound in lines]


def write(shares: Iterable[Share]) -> None:
    lines = [f"{d},{kind},{k},{V:.9g},{bound:.9g}\n" for d, kind, k, V, bound in shares]
    FILE.write_text(",".join(Share._fields) + "\n" + "".join(lines))

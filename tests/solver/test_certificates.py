"""`maximize` and its bound against published cuts, and on the paper's datasets."""

import runpy
from pathlib import Path

import pytest

import smcc
from smcc.experiments.datasets import data_folder
from smcc.experiments.synthetic import with_random_weights

BENCHMARK = runpy.run_path(str(Path(__file__).parents[2] / "benchmarks" / "certificates.py"))


@pytest.mark.parametrize(("name", "published"), BENCHMARK["PUBLISHED"].items())
def test_published_cuts(name, published):
    path = data_folder() / "maxcut" / name
    if not path.is_file():
        pytest.skip(f"needs maxcut/{name} in the folder that SMCC_DATA names")
    f = smcc.MaxCut(smcc.read_graph(path))
    result = smcc.maximize(f, f.n // 2)
    assert len(result.selected) <= f.n // 2
    assert result.value >= (0.98 if name.startswith("G") else 0.995) * published
    assert published <= result.upper_bound <= 1.06 * published


@pytest.mark.parametrize(
    ("kind", "name", "least"),
    [
        ("cut", "ba", 0.995),
        ("cut", "er", 0.995),
        ("cut", "fb", 0.97),
        ("revenue", "ba", 0.99),
        ("revenue", "er", 0.91),
        ("revenue", "fb", 0.985),
        ("summary", "cifar10", 0.998),
    ],
)
def test_the_bound_certifies_greedy(real_data, kind, name, least):
    data = real_data(name)
    if kind == "summary":
        f, k = smcc.ImageSummary(data), 25
    elif kind == "revenue":
        f, k = smcc.RevenueMax(with_random_weights(data)), 50
    else:
        f, k = smcc.MaxCut(data), 50
    assert least <= smcc.greedy(f, k).value / smcc.upper_bound(f, k) <= 1

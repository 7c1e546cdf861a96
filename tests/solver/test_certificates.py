"""`maximize` and its bound against published cuts, and on the paper's datasets."""

import pytest

import smcc
from smcc_experiments import shares
from smcc_experiments.datasets import data_folder
from smcc_experiments.jobs import Instance


@pytest.mark.parametrize(("name", "published"), shares.PUBLISHED_CUTS.items())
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
    ("dataset", "objective", "k"),
    [
        ("fb", "maxcut", 75),
        ("fb", "revmax", 50),
        ("er", "maxcut", 570),
        ("ba", "revmax", 570),
        ("cifar10", "imgsum", 25),
    ],
)
def test_the_figure_has_the_certificates_of_today(real_data, dataset, objective, k):
    real_data(dataset)
    result = smcc.maximize(Instance.named(dataset, objective).build(), k)
    stored = next(row for row in shares.read() if row[:3] == (dataset, objective, k))
    assert (result.value, result.upper_bound) == pytest.approx(stored[3:], rel=2e-3)
    assert result.value >= 0.95 * result.upper_bound


def test_the_figure_has_every_dataset_and_k():
    assert [row[:3] for row in shares.read()] == [
        (instance.dataset.name, instance.objective, k) for instance, k in shares.problems()
    ]

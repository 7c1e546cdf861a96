"""Values on the real datasets that an independent prototype also found."""

import numpy as np
import pytest

import smcc


@pytest.mark.parametrize(
    ("algorithm", "value"),
    [
        (lambda f: smcc.greedy(f, 50), 12247),
        (smcc.linear_unc_max, 48497),
        (lambda f: smcc.linear_card(f, 50), 9052),
        (lambda f: smcc.linear_stream(f, 50, b=1), 8779),
        (lambda f: smcc.linear_stream_plus(f, 50, post="printed"), 12172),
        (lambda f: smcc.linear_stream_plus(f, 50, post="disjoint"), 10747),
        (lambda f: smcc.multi_pass_linear(f, 50), 10730),
    ],
)
def test_max_cut_on_fb(real_data, algorithm, value):
    assert algorithm(smcc.MaxCut(real_data("fb"), engine="compiled")).value == value


def test_image_summary_on_cifar(real_data):
    result = smcc.greedy(smcc.ImageSummary(real_data("cifar10"), engine="compiled"), 5)
    assert result.selected == (420, 254, 284, 197, 139)
    assert round(result.value, 4) == 455.7603


@pytest.mark.parametrize(
    ("algorithm", "options", "values", "queries"),
    [
        (smcc.greedy, {}, [12247, 31646], [4463, 7201]),
        (smcc.interlace_greedy, {}, [10935, 28152], None),
        (
            smcc.fast_interlace_greedy,
            {"steal": False, "lazy": False},
            [10862, 28081],
            [318752, 458614],
        ),
    ],
)
def test_deterministic_baselines_on_fb(real_data, algorithm, options, values, queries):
    f = smcc.MaxCut(real_data("fb"))
    results = [algorithm(f, k, **options) for k in (50, 253)]
    assert [result.value for result in results] == values
    assert queries in (None, [result.queries for result in results])


def test_stealing_on_fb(real_data):
    # The author's program orders equal gains by an unstable sort, so its swaps differ a little.
    values = [smcc.fast_interlace_greedy(smcc.MaxCut(real_data("fb")), k).value for k in (50, 253)]
    assert values == pytest.approx([12173, 31247], rel=1e-3)


@pytest.mark.parametrize(("pruned", "sweeps"), [(False, 257 + 14), (True, 11 + 14)])
def test_aefns_on_fb(real_data, pruned, sweeps):
    result = smcc.aefns(smcc.MaxCut(real_data("fb")), 50, pruned=pruned)
    assert (result.value, round(result.queries / 4039)) == (11549, sweeps)


@pytest.mark.parametrize(
    ("algorithm", "k", "mean", "samples"),
    [
        (smcc.fkk, 50, 8091, 40),
        (smcc.fkk, 253, 22862, 40),
        (smcc.random_greedy, 50, 10800, 10),
        (smcc.random_greedy, 253, 28100, 10),
    ],
)
def test_randomized_baselines_on_fb(real_data, algorithm, k, mean, samples):
    f = smcc.MaxCut(real_data("fb"))
    values = np.array([algorithm(f, k, seed).value for seed in range(40)])
    assert abs(values.mean() - mean) < 3 * values.std() * (1 / 40 + 1 / samples) ** 0.5


@pytest.mark.parametrize(
    ("k", "cached", "sweeps"), [(50, False, 14), (253, False, 58), (50, True, 1.2), (253, True, 12)]
)
def test_the_queries_of_fkk_on_fb(real_data, k, cached, sweeps):
    f = smcc.MaxCut(real_data("fb"))
    queries = np.mean([smcc.fkk(f, k, seed, cached=cached).queries for seed in range(40)])
    assert queries / f.n == pytest.approx(sweeps, rel=0.05)  # they are given to two digits

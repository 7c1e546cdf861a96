"""On a large image set, single precision only rules out. The picks are those of plain greedy."""

import numpy as np
import pytest
from sklearn.datasets import load_digits

import smcc
from smcc.baselines.greedy import greedy as plain_greedy
from smcc.engine import threads
from smcc.objectives import similarities
from smcc.solver.screening import screen
from smcc.solver.screening.coverage import Coverage
from smcc.solver.screening.crowds import Crowd
from smcc.solver.screening.moments import Moments

pytestmark = pytest.mark.filterwarnings("ignore:features has")
RNG = np.random.default_rng(0)
FEATURES = {
    "digits": load_digits().data[:600],
    "signed": RNG.normal(size=(400, 24)),
    "wide": RNG.random((304, 300)),
    "alike": 1 + 1e-3 * RNG.random((304, 16)),  # single precision can hardly tell them apart
    "repeated": RNG.random((40, 8))[RNG.integers(40, size=400)],
    "clusters": RNG.random((3, 12))[RNG.integers(3, size=400)] + 1e-5 * RNG.random((400, 12)),
}


@pytest.fixture(params=[0, 300, 10_000], ids=["computed", "partly stored", "stored"])
def screened(request, monkeypatch):
    def build(*args, **options):
        monkeypatch.setattr(similarities, "FEW_IMAGES", 0)
        monkeypatch.setattr(similarities, "LARGEST_STORED", request.param)
        return smcc.ImageSummary(*args, **options)

    monkeypatch.setattr(screen, "TILE_WIDTH", 100)
    monkeypatch.setattr(screen, "_STORED_AT_ONCE", 250)
    return build


@pytest.mark.parametrize("penalty", [0, None])
@pytest.mark.parametrize("name", FEATURES)
def test_the_picks_are_those_of_the_baseline(screened, name, penalty):
    expected = plain_greedy(smcc.ImageSummary(FEATURES[name], penalty, engine="compiled"), 45)
    result = smcc.greedy(screened(FEATURES[name], penalty), 45)
    assert (result.selected, result.value) == (expected.selected, pytest.approx(expected.value))


@pytest.mark.parametrize("keep", [False, True])
@pytest.mark.parametrize("name", FEATURES)
def test_a_ceiling_is_above_the_sum_and_close_to_it(screened, name, keep):
    f = screened(FEATURES[name])
    s = f.unit_rows @ f.unit_rows.T
    for levels in np.zeros(f.n), s[:9].max(axis=0).clip(0), np.ones(f.n):
        with screen.screen_of(f.similarity, keep) as tiles:
            slack = tiles.excess(np.arange(f.n), levels) - (s - levels).clip(0).sum(axis=1)
        assert 0 <= slack.min() <= slack.max() < 2e-4 * f.n


@pytest.mark.parametrize("name", FEATURES)
def test_two_moments_give_a_ceiling(name):
    unit = smcc.ImageSummary(FEATURES[name]).unit_rows
    s = unit @ unit.T
    for levels in np.zeros(len(s)), s[0].clip(0), s[:9].max(axis=0).clip(0):
        slack = Moments(unit).excess(levels) - (s - levels).clip(0).sum(axis=1)
        assert (slack >= 0).all()
        assert (slack <= len(s) * (s - levels).std(axis=1) / 2 + 1e-4 * len(s)).all()


@pytest.mark.parametrize("spread", [0, 1e-8, 1e-4, 1e-2, 0.1])
def test_a_crowd_has_close_ceilings_and_the_gains_of_its_single_images(screened, spread):
    rng = np.random.default_rng(0)
    features = rng.normal(size=(4, 6)).repeat(80, axis=0) + spread * rng.normal(size=(320, 6))
    features[-1] = 0
    f = screened(features, relevance=rng.random(320))
    for members in [], [100], [0, 100, 200]:
        with screen.screen_of(f.similarity, keep=True) as tiles:
            S = Coverage(f, tiles, members)
            crowd = Crowd(tiles, 5, S.best)
            js = np.setdiff1d(crowd.js, members)
            gains, offer = S.offers(js, crowd.near)
            assert gains == pytest.approx([f({*members, j}) - f(members) for j in js], abs=1e-11)
            assert offer.gain == S.offer(offer.e).gain == gains.max()
            excess = (f.unit_rows[js] @ f.unit_rows.T - S.best).clip(0).sum(axis=1)
            slack = crowd.excess(js, S.best) - excess
        assert len(js) >= 79 or spread > 0.01
        assert 0 <= slack.min() <= slack.max() < 1e-9 + spread / 10


@pytest.mark.parametrize(
    ("offset", "centres", "noise"),
    [(100, 3200, 0), (0, 2, 1e-3), (0, 10, 1e-3), (0, 40, 1e-6), (0, 200, 1e-5), (0, 200, 0)],
)
def test_rows_that_are_hard_to_tell_apart_take_little_more_work(
    monkeypatch, offset, centres, noise
):
    work = []

    def count(owner, name, cost):
        method = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *args: work.append(cost(*args)) or method(*args))

    # In single cosines. An exact one costs two, and fetching its image as much as 16 more.
    count(screen.Screen, "_compute", lambda _, js, span: len(js) * (span.stop - span.start))
    count(screen.WholeScreen, "_store", lambda _, rows: (rows.stop - rows.start) * 3200)
    count(screen.WholeScreen, "_read", lambda _, js, steps: len(js) * 3200 / 4)
    count(Coverage, "_cosines", lambda _, js, images: (2 * len(js) + 16) * len(images) + 3200)

    def work_on(features):
        work.clear()
        smcc.greedy(smcc.ImageSummary(features, 0), 50)
        return sum(work)

    rng = np.random.default_rng(0)
    uniform = rng.random((3200, 32))
    hard = offset + uniform[np.arange(3200) % centres] + noise * rng.random((3200, 32))
    assert work_on(hard) <= 2 * work_on(uniform)


def test_rows_near_their_mean_are_not_searched_for_a_negative_cosine(monkeypatch):
    searched, parts = [], similarities.Similarity.parts
    monkeypatch.setattr(
        similarities.Similarity, "parts", lambda s, js: searched.append(len(js)) or parts(s, js)
    )
    places = np.random.default_rng(0).normal([40.7, -74.0], size=(99, 2))
    smcc.ImageSummary(places)
    with pytest.warns(UserWarning, match="negative cosine"):
        smcc.ImageSummary([*places, [1, 1]])
    assert searched == [0, 99]


def test_the_search_improves_on_greedy_and_the_cores_change_nothing(screened, monkeypatch):
    f = screened(FEATURES["digits"][:350])
    result = smcc.maximize(f, 12, certify=False)
    monkeypatch.setattr(threads, "HAS_THREADS", False)
    assert result == smcc.maximize(f, 12, certify=False)
    assert result.value > smcc.greedy(f, 12).value
    assert (result.ratio, sum(result.gains)) == (4.6, pytest.approx(result.value))


def test_the_threads_of_numpy_come_back(screened):
    from threadpoolctl import threadpool_info, threadpool_limits

    with threadpool_limits(2, "blas"):  # from 1, a limit that stayed would not show
        before = threadpool_info()
        smcc.greedy(screened(FEATURES["signed"]), 3)
        assert threadpool_info() == before


def test_the_stored_rows_have_no_cliff():
    counts = [similarities.rows_to_store(n) for n in (9_999, 10_000, 10_001, 20_000, 10**6)]
    assert counts == [9_999, 10_000, 9_996, 625, 0]

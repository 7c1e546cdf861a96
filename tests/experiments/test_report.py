"""The verdicts follow from the rows, under each choice of ours."""

import math
import re

import nbformat
import pandas as pd
import pytest

from smcc_experiments.claims import claims
from smcc_experiments.datasets import DATASETS
from smcc_experiments.evidence import BASELINES, NEEDED, OURS, Choices, Evidence
from smcc_experiments.grid import FIGURES
from smcc_experiments.page import Page
from smcc_experiments.project import COMMITTED_ROWS, ROOT
from smcc_experiments.report import headline, shortfalls, verdicts
from smcc_experiments.store import Store, committed
from smcc_experiments.style import OPTIMIZED
from smcc_experiments.verdicts import UNTESTED, Claim


@pytest.fixture(scope="module")
def found():
    return claims()


@pytest.fixture(scope="module")
def thrifty():
    return claims(None, thrifty=True)


@pytest.fixture(scope="module")
def evidence():
    return Evidence(FIGURES, None)


def about(found, words):
    [claim] = [claim for claim in found if words in claim.text]
    return claim


def test_the_readme_gives_the_reports_headline(found):
    assert headline(found) in prose("README.md")


def prose(name):
    if name == "README.md":
        return " ".join((ROOT / name).read_text().split())
    return " ".join(" ".join(c.source for c in nbformat.read(ROOT / name, 4).cells).split())


def percent(share, rounded=round):
    return f"{rounded(100 * share)}%"


def test_the_readme_and_the_findings_quote_the_rows(found, evidence, thrifty):
    value, queries, memory, _ = vars(evidence.every).values()
    points = memory.index.to_frame()
    n = points.dataset.map(lambda name: DATASETS[name].n)
    share, small = (memory["LS+"] / n).xs(570, level="k"), n.xs(570, level="k") <= 5000
    fewest = about(found, "on every instance")
    optimized = about(thrifty, "on every instance")
    ahead = (value["LS+"] > value[BASELINES].max(axis=1)).sum()
    beats = {name: (value["LS+"] > value[name]).sum() for name in BASELINES}
    most_of_slashdot = (memory["LS+"] / n)["slashdot", "maxcut", 9731]
    in_any_order = FIGURES["order"].table().query("method == 'LS+'").value
    saving = {name: queries[OPTIMIZED[name]] / queries[name] for name in OURS}
    lead = queries["AEFNS, pruned"] / queries["LS+, pruned"]
    greedy_stage = FIGURES["post-processing"].table().query("method == 'LS+, greedy'").value

    for phrase in [
        f"at {len(points)} *points*",
        f"at least {percent(value['LS+'].min(), math.floor)} of greedy's score",
        f"as low as {percent(evidence.overlap.value['LS+, disjoint'].min())}",
        f"It beats FKK at {beats['FKK']} points, and LRVZ at {beats['LRVZ']} of the "
        f"{value['LRVZ'].count()}",
        f"behind at {(value['LS+'] < value['AEFNS']).sum()}",
        f"we tried, LS+ falls to {percent(in_any_order.min())}",
        f"{percent(most_of_slashdot)} of one with 77,360 nodes at k = 9,731",
        f"at {fewest.passed} points if all are programmed plainly, and at {optimized.passed} if",
        f"{percent(share[small].min())} to {percent(share[small].max())} of the graphs",
        f"at {(points.dataset == 'stand-in').sum()} of the",
    ]:
        assert phrase in prose("README.md")
    for phrase in [
        f"over {percent(greedy_stage.min(), math.floor)} of greedy's value at all "
        f"{len(greedy_stage)} points",
        f"at {ahead} of all",
        f"FKK at {beats['FKK']} of the 100 points, and LRVZ at {beats['LRVZ']} of the",
        f"{percent(most_of_slashdot)} of slashdot",
        f"from {(memory['AEFNS'] / memory['LS+']).min():.2f} to "
        f"{(memory['AEFNS'] / memory['LS+']).max():.0f} times",
        f"at {fewest.passed} of the {len(points)} points",
        f"at only {optimized.passed} points",
        f"at {(saving['LS'] < 1).sum()} points, and LS+ at {(saving['LS+'] < 1).sum()}.",
        f"under {percent(max(map(max, saving.values())) - 1, math.ceil)} more",
        f"as little as {percent(lead.min() - 1)} more",
        f"LS holds {(memory['LS'] / points.k).median():.1f} times",
        f"LS+ holds {(memory['LS+'] / points.k).median():.1f} times",
        f"{percent(share['ba', 'maxcut'])} of ba and {percent(share['fb', 'revmax'])} of fb",
        f"{percent(share['er', 'maxcut'])} of er",
        f"at most {percent(share['slashdot'].max(), math.ceil)} of slashdot, and "
        f"{percent(share['stand-in'].max(), math.ceil)} of",
    ]:
        assert phrase in prose("notebooks/report.ipynb")
    assert (queries["AEFNS"] > queries["LS+"]).all()


def test_an_optimized_implementation_has_the_value_of_the_plain_one_at_every_point(evidence):
    value = evidence.every.value
    assert all(value[plain].equals(value[optimized]) for plain, optimized in OPTIMIZED.items())


def test_an_lrvz_of_five_times_the_cost_would_change_no_verdict(tmp_path, found):
    for path in COMMITTED_ROWS.glob("*.csv"):
        rows = pd.read_csv(path, dtype=str).query("algorithm == 'lrvz' and parameters == 'eps=0.1'")
        rows["queries"] = 5 * rows.queries.astype("Int64")
        if len(rows):
            rows.to_csv(tmp_path / path.name, index=False)
    costlier = claims(tmp_path)
    assert about(costlier, "1,000n").passed > about(found, "1,000n").passed
    assert [claim.verdict for claim in costlier] == [claim.verdict for claim in found]


@pytest.mark.parametrize(
    ("words", "passed", "cases", "verdict"),
    [
        ("more regularly", 0, 2, "does not hold"),  # a tie is not "more"
        ("Neither LS nor FKK", 14, 22, "holds in part"),
        ("adds only few", 15, 22, "holds in part"),  # each dataset has its own allowance
        ("a better value", 6, 22, "does not hold"),
    ],
)
def test_a_claim_gets_no_benefit_of_the_doubt(found, words, passed, cases, verdict):
    claim = about(found, words)
    assert (claim.passed, len(claim.cases), claim.verdict) == (passed, cases, verdict)


def test_a_point_without_disjoint_rows_has_no_disjoint_value(evidence):
    value = evidence.under(evidence.every, Choices(disjoint=True)).value["LS+"].dropna()
    assert value.equals(evidence.overlap.value["LS+, disjoint"])


def test_a_headline_counts_each_claim_once():
    holds, fails = (Claim("", "", [x], high=1) for x in (1, 2))
    depends = Claim("", "", [1], high=1, otherwise=(("so", fails),))
    assert headline([holds, holds, depends, fails]) == (
        "Of 4 empirical claims, 3 hold and 1 does not hold in our main setting. For 1 of them, "
        "another choice of ours would change the verdict."
    )


def test_a_choice_that_changes_a_verdict_is_shown_with_it(found):
    shown = repr(verdicts([about(found, "typically reaches 95%")]))
    assert "Holds in the main setting" in shown
    assert "Does not hold with disjoint sets" in shown
    assert "Holds for k up to" in repr(verdicts([about(found, "grow linearly")]))
    assert "Holds in part on the two app" in repr(verdicts([about(found, "a better value")]))
    assert "Holds in part if a rise is" in repr(verdicts([about(found, "scale best")]))
    assert "LinearUncMax, and for k up to" in repr(verdicts([about(found, "under 3n")]))


def test_no_point_is_dropped_from_the_claim_about_every_instance(found, evidence):
    points = evidence.every.queries
    assert len(about(found, "on every instance").cases) == len(points) == points["LS"].count()


def test_without_linear_unc_max_two_queries_are_left(evidence):
    counts = evidence.under(evidence.every, Choices(counts_unc_max=False)).queries["LS"]
    assert counts.between(2 - 1e-9, 2 + 2.1 / 500).all()  # the two tails may cost a query each


def test_other_rows_give_another_verdict(tmp_path, found):
    store = Store(tmp_path)
    for key, row in committed().rows.items():
        if key[2:6] == ("maxcut", "data", "linear_stream_plus", "b=0.1 eps=0.1 post=printed"):
            store.save(row._replace(value=row.value / 2))
    before, after = (about(some, "typically reaches") for some in (found, claims(tmp_path)))
    assert (before.passed, after.passed, after.verdict) == (22, 15, "holds in part")


def test_a_claim_without_rows_is_untested():
    figures = Page(NEEDED, datasets="ba", ks=112).figures
    some = claims(figures=figures)
    for words in "LRVZ finds", "grow linearly", "robust", "scale best":
        assert about(some, words).verdict == UNTESTED
    assert len(about(some, "typically reaches").cases) == 1


def test_each_claim_has_its_place_and_links_to_panels_that_exist(found):
    assert all(claim.place for claim in found)
    assert all(claim.panels for claim in found if claim.verdict != UNTESTED)
    links = re.findall(r'href="(\w+\.ipynb)#([^"]+)"', verdicts(found)._repr_html_())
    pages = {name: str(nbformat.read(ROOT / "notebooks" / name, 4)) for name in dict(links)}
    assert len(links) > len(found)
    assert [link for link in links if f'id="{link[1]}"' not in pages[link[0]]] == []


def test_the_calls_of_the_first_report_still_work(found, thrifty):
    assert "image summary on cifar10 at k = " in repr(shortfalls(found))
    changed = repr(verdicts(thrifty, unless_as_in=found))
    assert "fewest queries" in changed
    assert "typically reaches" not in changed


@pytest.mark.filterwarnings("error")
def test_the_images_alone_leave_the_claims_on_graphs_untested():
    some = claims(figures=Page(NEEDED, datasets="cifar10").figures)
    assert about(some, "five graphs").verdict == UNTESTED

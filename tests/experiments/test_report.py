"""The verdicts follow from the rows, under each choice of ours."""

import re

import nbformat
import pytest

from smcc_experiments.claims import claims
from smcc_experiments.evidence import NEEDED, Choices, Evidence
from smcc_experiments.grid import FIGURES
from smcc_experiments.page import Page
from smcc_experiments.project import ROOT
from smcc_experiments.report import headline, shortfalls, verdicts
from smcc_experiments.store import Store, committed
from smcc_experiments.verdicts import UNTESTED, Claim


@pytest.fixture(scope="module")
def found():
    return claims()


def about(found, words):
    [claim] = [claim for claim in found if words in claim.text]
    return claim


def test_the_readme_gives_the_reports_headline(found):
    assert headline(found) in " ".join((ROOT / "README.md").read_text().split())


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
    assert "LinearUncMax, and for k up to" in repr(verdicts([about(found, "under 3n")]))


def test_no_point_is_dropped_from_the_claim_about_every_instance(found):
    points = Evidence(FIGURES, None).every.queries
    assert len(about(found, "on every instance").cases) == len(points) == points["LS"].count()


def test_without_linear_unc_max_two_queries_are_left():
    evidence = Evidence(FIGURES, None)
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


def test_the_calls_of_the_first_report_still_work(found):
    assert "image summary on cifar10 at k = " in repr(shortfalls(found))
    changed = repr(verdicts(claims(None, thrifty=True), unless_as_in=found))
    assert "fewest queries" in changed
    assert "typically reaches" not in changed

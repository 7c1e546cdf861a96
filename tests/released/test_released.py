"""Programs that were written against a release run unchanged, and what they stored opens whole.

Each file here was made by the release in its name. Never edit one to make a test pass.
"""

import importlib
import inspect
import json
import pickle
import pkgutil
import re
import shutil
from collections import Counter
from dataclasses import astuple
from pathlib import Path

import networkx as nx
import pytest
from processes import python

import smcc
from smcc import moved
from smcc.cli import main
from smcc_experiments.grid import FIGURES
from smcc_experiments.store import Store, committed

HERE = Path(__file__).parent
NOTE = r'(true|false) "[^"]*"'  # after `finished`; its wording is no promise
RELEASES = ["f31e87d", "d847454"]


def lines(pattern):
    return [line for path in sorted(HERE.glob(pattern)) for line in path.read_text().splitlines()]


@pytest.mark.parametrize("release", RELEASES)
def test_a_program_prints_what_it_printed_then(release, tmp_path):
    printed = python((HERE / f"{release}_program.py").read_text(), tmp_path, MPLBACKEND="agg")
    for now, then in zip(printed.splitlines(), lines(f"{release}_printed.txt"), strict=True):
        now, then = (re.sub(NOTE, r"\1 (a note)", line).split() for line in (now, then))
        # A bound comes from a descent, which magnifies the last digits of NumPy's exp and log.
        place = {"maximize": -1, "upper_bound": 2}.get(" ".join(then[1:2]))
        if place is not None and then[place] != "null":
            assert float(now.pop(place)) == pytest.approx(float(then.pop(place)), rel=1e-4)
        assert now == then


@pytest.mark.parametrize("line", lines("*_imports.txt"))
def test_what_its_notebooks_import_is_still_there(line):
    module, *names = line.split()
    found = {}
    exec(f"from {module} import {', '.join(names)}", found)
    assert found.keys() >= set(names)


@pytest.mark.parametrize("release", RELEASES)
def test_a_call_keeps_its_arguments_and_their_defaults(release):
    for name, then in json.loads((HERE / f"{release}_signatures.json").read_text()).items():
        assert ":" in name or name.partition(".")[0] in smcc.__all__
        call = pkgutil.resolve_name(f"smcc.{name}" if ":" in name else f"smcc:{name}")
        parameters = inspect.signature(call).parameters
        now = {
            key: f"{p.kind.name} {dict if isinstance(p.default, dict) else p.default!r}"
            for key, p in parameters.items()
        }
        positional = [key for key in then if then[key].startswith("POSITIONAL")]
        assert now.items() >= then.items(), name
        assert list(now)[: len(positional)] == positional, name
        new = [p for key, p in parameters.items() if key not in then]
        assert all(p.default is not p.empty or p.kind is p.VAR_KEYWORD for p in new)


@pytest.mark.parametrize("line", lines("*_flags.txt"))
def test_a_command_keeps_its_flags(line, capsys):
    command, *flags = line.split()
    with pytest.raises(SystemExit):
        main([command, "--help"])
    assert set(re.findall(r"-[\w-]+", capsys.readouterr().out)) >= set(flags)


@pytest.mark.parametrize("path", sorted(HERE.glob("*_streams/*.pickle")), ids=lambda p: p.stem)
def test_a_pickled_stream_resumes_to_the_answer_that_it_reached_then(path):
    stream, at_the_pause, later_elements, at_the_end = pickle.loads(path.read_bytes())

    def assert_result(then):
        assert stream.result().selected == then.selected
        assert astuple(stream.result())[1:] == pytest.approx(astuple(then)[1:])

    assert_result(at_the_pause)
    for element in later_elements:
        stream.receive(element)
    assert_result(at_the_end)


@pytest.mark.parametrize("release", RELEASES)
def test_its_rows_open_whole(release):
    store = Store(HERE / f"{release}_rows")
    for records, files in (store.rows, "*.csv"), (store.times, "times/*.csv"):
        stored = lines(f"{release}_rows/{files}")
        assert len(records) == sum(not line.startswith("format,") for line in stored)


def test_rows_of_format_1_are_drawn_until_they_are_measured_again():
    with pytest.warns(UserWarning, match="format 1"):
        table = FIGURES["offline"].only("ba").table(HERE / "f31e87d_rows")
    assert set(table[table.method == "greedy"].source) == {"yours, of unknown code"}


def test_rows_of_format_2_are_not_measured_again(tmp_path):
    shutil.copytree(HERE / "d847454_rows", tmp_path, dirs_exist_ok=True)
    before = {path: path.read_bytes() for path in tmp_path.rglob("*.csv")}
    club = FIGURES["scaling"].only().with_graph("club", nx.karate_club_graph(), ks=[4])
    table = club.with_algorithm("twin", smcc.interlace_greedy).run(tmp_path)
    assert list(table.source) == ["yours"] * 7
    assert table.seconds.notna().all()
    options = "--figure post-processing --dataset ba --rows-only --results"
    assert main(["reproduce", *options.split(), str(tmp_path)]) == 0
    assert {path: path.read_bytes() for path in tmp_path.rglob("*.csv")} == before


def test_rows_of_a_readers_function_are_drawn_with_a_warning_until_it_is_measured_again(tmp_path):
    shutil.copytree(HERE / "d847454_rows", tmp_path, dirs_exist_ok=True)
    club = FIGURES["scaling"].only().with_graph("club", nx.karate_club_graph(), ks=[4])
    club, stored = club.with_algorithm("first", lambda f, k: []), len(Store(tmp_path).rows)
    with pytest.warns(UserWarning, match="your own function"):
        then = club.table(tmp_path).iloc[-1]
    assert (then.method, then.source, then.value > 0) == ("first", "yours, of unknown code", True)
    now = club.run(tmp_path).iloc[-1]
    assert (now.method, now.source, now.value) == ("first", "yours", 0)
    assert len(Store(tmp_path).rows) == stored + 1


def test_counts_that_are_derived_now_equal_those_that_it_measured():
    now = {key._replace(code=""): row for key, row in committed().rows.items()}
    then = [row for row in Store(HERE / "f31e87d_rows").rows.values() if row.key in now]
    pairs = [(row, now[row.key]._replace(key=row.key)) for row in then]
    pairs = [pair for pair in pairs if {row.status for row in pair} == {"finished"}]
    assert all(old.agrees_with(new) for old, new in pairs)
    compared = Counter(old.key.algorithm for old, _ in pairs)
    assert min(compared[name] for name in ("fkk", "aefns", "lrvz")) >= 20


def test_an_old_name_is_the_same_object():
    assert importlib.import_module("smcc.analysis.exact").exact is smcc.exact


def test_the_first_releases_chapter_finds_both_bounds_of_a_cut():
    cut, W = (
        importlib.import_module("smcc.analysis.bounds").cut,
        smcc.MaxCut(nx.cycle_graph(5)).weights,
    )
    edge = cut.edge_bound(W.sum(axis=1), W, 3)
    assert 4 <= cut.spectral_bound(W.sum(axis=1), W, 3, to_beat=edge) < edge


@pytest.mark.parametrize("row", moved.table(), ids=lambda row: row[1])
def test_every_line_of_the_table_leads_somewhere(row):
    old, new = map(importlib.import_module, row[:2])
    for then, now in ((name.split("=")[0], name.split("=")[-1]) for name in row[2:]):
        assert getattr(old, then) is getattr(new, now)
    assert row[2:] or hasattr(new, "__path__") or set(dir(old)) & set(dir(new))


def test_the_folder_that_git_leaves_of_an_old_package_does_not_hide_it(tmp_path):
    shutil.copytree(smcc.__path__[0], tmp_path / "smcc")
    (tmp_path / "smcc" / "teaching" / "__pycache__").mkdir(parents=True, exist_ok=True)
    code = "import smcc; from smcc.teaching import *; print(smcc.__file__, listed(animals()))"
    assert python(code, tmp_path).startswith(f"{tmp_path}/smcc/__init__.py ant, bee")


def test_a_module_that_never_was_is_still_missing():
    with pytest.raises(ModuleNotFoundError, match=r"smcc\.analysis\.nothing"):
        importlib.import_module("smcc.analysis.nothing")

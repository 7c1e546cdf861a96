"""Programs that were written against a release run unchanged."""

import importlib
import inspect
import json
from pathlib import Path

import pytest
from processes import python

import smcc

HERE = Path(__file__).parent


def test_a_program_prints_what_it_printed_then(tmp_path):
    printed = python((HERE / "f31e87d_program.py").read_text(), tmp_path, MPLBACKEND="agg")
    expected = (HERE / "f31e87d_printed.txt").read_text()
    for now, then in zip(printed.splitlines(), expected.splitlines(), strict=True):
        now, then = now.split(), then.split()
        # A bound comes from a descent, which magnifies the last digits of NumPy's exp and log.
        if (place := {"maximize": -1, "upper_bound": 2}.get(" ".join(then[1:2]))) is not None:
            assert float(now.pop(place)) == pytest.approx(float(then.pop(place)), rel=1e-4)
        assert now == then


@pytest.mark.parametrize("line", (HERE / "f31e87d_imports.txt").read_text().splitlines())
def test_what_its_notebooks_import_is_still_there(line):
    module, *names = line.split()
    found = {}
    exec(f"from {module} import {', '.join(names)}", found)
    assert found.keys() >= set(names)


@pytest.mark.parametrize(
    ("name", "then"), json.loads((HERE / "f31e87d_signatures.json").read_text()).items()
)
def test_a_public_call_keeps_its_arguments_and_their_defaults(name, then):
    parameters = inspect.signature(getattr(smcc, name)).parameters
    now = {key: f"{p.kind.name} {p.default!r}" for key, p in parameters.items()}
    positional = [key for key in then if then[key].startswith("POSITIONAL")]
    assert name in smcc.__all__
    assert now.items() >= then.items()
    assert list(now)[: len(positional)] == positional
    assert all(p.default is not p.empty for key, p in parameters.items() if key not in then)


def test_an_old_name_is_the_same_object():
    assert importlib.import_module("smcc.analysis.exact").exact is smcc.exact


def test_a_module_that_never_was_is_still_missing():
    with pytest.raises(ModuleNotFoundError, match=r"smcc\.analysis\.nothing"):
        importlib.import_module("smcc.analysis.nothing")

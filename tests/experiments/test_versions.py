"""An edit that changes an answer or a count needs a new version, or stored rows would be stale.

`answers.json` holds a hash of what each version gives on a few small inputs, for each setting. Run
this file as a script to record a new version or setting. It never overwrites an old one.
"""

import functools
import hashlib
import json
import math
import shutil
import sys
from collections import Counter
from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import smcc
from smcc.commands.solve import algorithms
from smcc_experiments import synthetic
from smcc_experiments.datasets import Dataset
from smcc_experiments.figure import GREEDY
from smcc_experiments.grid import FIGURES
from smcc_experiments.jobs import OBJECTIVES, ORDERS, Instance, Job, Method, measure
from smcc_experiments.store import committed, file_name
from smcc_experiments.versions import VERSIONS, code_of

RECORD = Path(__file__).with_name("answers.json")
ALGORITHMS = [name for name in VERSIONS if name not in OBJECTIVES]
ONLY_ON_TINY_INPUTS = {"exact", "derandomized_random_greedy", "maximize"}


class SmallData(Dataset):
    def load(self):
        return self.make()


class Watched(Method):
    is_own = False  # it only wraps one of smcc's algorithms


def growing_weights():
    """Each node outweighs those before it, so that a stream has to delete."""
    star = nx.empty_graph(60)
    star.add_weighted_edges_from((e, 60, 2.0**e) for e in range(60))
    return sparse.csr_array(nx.to_numpy_array(star))


def cases(objective):
    """Yield small instances with their values of k, the tiny one first."""

    def instance(name, make, order="data"):
        return Instance(
            SmallData(name, name, 0, name, make), objective, order, engine="interpreted"
        )

    if objective == "imgsum":
        for n, ks in (12, [3]), (40, [2, 9]):
            images = np.random.default_rng(n).random((n, 8)) ** 4
            yield instance(f"{n} images", images.copy), ks
        return
    yield instance("tiny", lambda: synthetic.heavy_tailed(12, 24)), [3]
    yield instance("growing", growing_weights), [2]
    for order, k in zip(ORDERS, [12, 3, 7, 20], strict=True):
        yield instance("graph", lambda: synthetic.heavy_tailed(70, 200), order), [k]


def methods(name):
    """Return the algorithm with its defaults, and with each setting that a figure gives it."""
    drawn = [GREEDY, *(method for figure in FIGURES.values() for method in figure.methods)]
    every = [Method.of(name, getattr(smcc, name)), *(m for m in drawn if m.name == name)]
    return list(dict.fromkeys(replace(method, label=name) for method in every))


def answers(method, objective):
    """Return a hash of the sets that the method picks, and of the rows that they give."""
    found, name = [], method.name
    if name == "linear_unc_max":  # it takes no k, and so gives no rows
        results = [smcc.linear_unc_max(instance.build()) for instance, _ in cases(objective)]
        return digest([[sorted(result.selected), result.queries] for result in results])

    @functools.wraps(method.function)
    def noting_the_set(*args, **settings):
        result = method.function(*args, **settings)
        found.append(sorted(result.selected))
        return result

    watched = Watched(name, noting_the_set, method.settings, method.switch, method.budget)
    for instance, ks in list(cases(objective))[: 1 if name in ONLY_ON_TINY_INPUTS else None]:
        for k in ks:
            job = Job(instance, watched, k, code="", seed=0 if method.randomized else None)
            for row in measure(job, math.inf):
                found.append([f"{row.value:.7g}", row.queries, row.passes, row.peak_stored])
    return digest(found)


def digest(found):
    return hashlib.sha256(json.dumps(found).encode()).hexdigest()[:12]


def entry(method, objective):
    return f"{method.name}({method.parameters}) {objective} {code_of(method.function, objective)}"


def stored_rows(name, objective):
    keys = [key for key in committed().rows if (key.algorithm, key.objective) == (name, objective)]
    files = Counter(file_name(key.dataset, objective) for key in keys)
    return ", ".join(f"{rows} in data/results/{file}" for file, rows in files.items()) or "none"


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("name", ALGORITHMS)
def test_a_version_gives_the_answers_and_counts_that_it_always_gave(name, objective):
    for method in methods(name):
        recorded = json.loads(RECORD.read_text()).get(entry(method, objective))
        assert recorded, f"record what is new: python tests/experiments/{Path(__file__).name}"
        assert answers(method, objective) == recorded, (
            f"{name} has other answers or counts on {objective} now, so its rows are stale: "
            f"{stored_rows(name, objective)}. If you meant that, raise its version in versions.py"
        )


def test_every_algorithm_has_a_version():
    assert set(algorithms()) == set(ALGORITHMS)


def test_every_committed_row_has_the_present_versions():
    stale = Counter(
        (key.algorithm, key.objective, key.code)
        for key in [*committed().rows, *committed().times]
        if key.code != code_of(getattr(smcc, key.algorithm), key.objective)
    )
    assert not stale, "measure these rows again, and delete the old ones"


def test_a_function_of_smcc_without_a_version_is_refused(monkeypatch):
    monkeypatch.delitem(VERSIONS, "fkk")
    with pytest.raises(ValueError, match="fkk has no version"):
        code_of(smcc.fkk, "maxcut")


@pytest.mark.parametrize(
    ("file", "old", "new", "is_stale"),
    [
        ("objectives/oracle.py", "second[1] > first[1]", "second[1] < first[1]", True),
        (
            "objectives/oracle.py",
            "queries += 1\n        self.clear",
            "queries += 0; self.clear",
            True,
        ),
        ("algorithms/stream.py", "gain_X", "gain_of_X", False),
    ],
    ids=["a reversed comparison", "a lost query", "a renamed variable"],
)
def test_an_edit_is_noticed_only_if_it_changes_rows(tmp_path, file, old, new, is_stale):
    from processes import python

    copy = shutil.copytree(Path(smcc.__file__).parent, tmp_path / "smcc")
    assert old in (copy / file).read_text()
    (copy / file).write_text((copy / file).read_text().replace(old, new))
    program = "from test_versions import *; print(answers(methods('linear_stream')[0], 'maxcut'))"
    found = python(program, tmp_path, PYTHONPATH=str(RECORD.parent)).strip()
    recorded = json.loads(RECORD.read_text())[entry(methods("linear_stream")[0], "maxcut")]
    assert (found != recorded) == is_stale


if __name__ == "__main__":
    record = json.loads(RECORD.read_text())
    for pair in ((m, f) for name in ALGORITHMS for m in methods(name) for f in OBJECTIVES):
        if entry(*pair) not in record:
            record[entry(*pair)] = answers(*pair)
            print("Recorded", entry(*pair), file=sys.stderr)
    RECORD.write_text(json.dumps(record, indent=0, sort_keys=True) + "\n")

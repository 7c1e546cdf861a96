"""Run the definitions of `Statements.v`, and make seeded inputs that both languages can read."""

import ast
import re
import shutil
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pytest

import smcc
from smcc_book.coq.check import ask, build
from smcc_book.coq.claims import PROOFS

INPUTS = 300  # for each algorithm
needs_coq = pytest.mark.skipif(not shutil.which("coqc"), reason="needs Coq: see `make proofs`")


def evaluate(expressions):
    """Return the value of each expression: whole numbers and booleans, in lists and tuples."""
    script = "Require Import Statements. Open Scope nat_scope. Set Printing Depth 100000.\n"
    script += "".join(f"Eval vm_compute in {expression}.\n" for expression in expressions)
    with TemporaryDirectory() as folder:
        build(PROOFS, Path(folder), "Statements.vo")
        printed = re.sub(r"%\w+", "", ask(Path(folder), script)).replace(";", ",").title()
    values = [ast.literal_eval(text) for text in re.findall(r"(?s)= (.*?)\n +: ", printed)]
    assert len(values) == len(expressions)
    return values


def exactly(number):
    """Write the very fraction that a float is."""
    top, bottom = Fraction(number).as_integer_ratio()
    return f"(Qmake ({top}) {bottom})"


def fraction(expression):
    """Make a fraction printable, as a numerator and a denominator."""
    return f"(let x := Qred ({expression}) in (Qnum x, Qden x))"


def numbers(expressions):
    """Return the value of each fraction, as the nearest float."""
    return [top / bottom for top, bottom in evaluate([fraction(text) for text in expressions])]


def listed(items):
    return f"[{'; '.join(map(str, items))}]"


@dataclass
class Cut:
    """A directed cut plus a constant. The weights are whole, so that floats add them exactly."""

    weights: np.ndarray
    constant: int = 0

    @property
    def f(self):
        arcs = [f"({u}, {v}, {exactly(w)})" for (u, v), w in np.ndenumerate(self.weights) if w]
        return f"(fun A => Qplus {exactly(self.constant)} (cut {listed(arcs)} A))"

    @property
    def U(self):
        return f"(seq 0 {len(self.weights)})"

    def objective(self, engine):
        """Only a `SetFunction` can have a constant, and it is never compiled."""
        cut = smcc.MaxCut(self.weights, engine=engine)
        if not self.constant:
            return cut
        return smcc.SetFunction(lambda S: self.constant + cut(S), range(cut.n))


def random_cuts(seed, most_nodes=12):
    """Yield `INPUTS` plain cuts and some with a constant, each with a generator for parameters.

    Half have the weights 1 to 3, which tie often. In the others the weights rise with the node,
    so that the one-pass algorithms go on accepting.
    """
    rng = np.random.default_rng(seed)
    for i in range(INPUTS + 30):
        n = int(rng.integers(3, most_nodes + 1))
        weights = rng.integers(1, 4, (n, n)) * (rng.random((n, n)) < rng.uniform(1, 4) / n)
        if i % 2:
            weights = weights * rng.choice([2, 3]) ** np.arange(n)[:, None]
        if i % 3 == 0:
            weights = weights + weights.T
        np.fill_diagonal(weights, 0)
        yield Cut(weights.astype(float), int(rng.integers(1, 9)) * (i >= INPUTS)), rng


def in_order(result):
    """Return an answer as Coq lists it, with the newest member first."""
    return list(result.selected)[::-1]

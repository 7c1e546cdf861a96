"""Run the definitions of `Statements.v`, and make seeded inputs that both languages can read."""

import ast
import atexit
import contextlib
import functools
import itertools
import re
import shutil
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
import pytest
from coq_session import modules, running

import smcc

INPUTS = 300  # for each algorithm
needs_coq = pytest.mark.skipif(not shutil.which("coqc"), reason="needs Coq: see `make proofs`")

# `quick_cut` has the values of `cut`, from sets that are bits and weights that are whole.
SETTING = """Import Statements. Open Scope nat_scope. Set Printing Depth 100000.
Inductive arcs := Arc (tail head : PrimInt63.int) (weight : Z) (others : arcs) | No_arc.
Module Quick. Import Uint63. Open Scope uint63_scope.
  Fixpoint bit e := match e with O => 1 | S d => bit d << 1 end.
  Fixpoint leaving bits arcs := match arcs with
    | No_arc => Z0
    | Arc u v weight others => let rest := leaving bits others in
        if (bits land (u lor v)) =? u then Z.add weight rest else rest
    end.
  Definition quick_cut constant arcs (S : set) :=
    inject_Z (Z.add constant (leaving (fold_right (fun e bits => bit e lor bits) 0 S) arcs)).
End Quick.
"""


@functools.cache
def statements():
    """Return a Coq that has read them, and that serves all tests."""
    stack = contextlib.ExitStack()
    atexit.register(stack.close)
    coq = stack.enter_context(running())
    coq.load(modules(["Statements"]) + SETTING)
    return coq


def evaluate(expressions):
    """Return the value of each expression: whole numbers and booleans, in lists and tuples."""
    script = "".join(f"Eval vm_compute in {expression}.\n" for expression in expressions)
    printed = statements().ask(script)
    printed = re.sub(r"%\w+", "", printed).replace(";", ",").title()
    values = [ast.literal_eval(text) for text in re.findall(r"(?s)= (.*?)\n +: ", printed)]
    assert len(values) == len(expressions)
    return values


NAMES = itertools.count()


@functools.cache
def named(number):
    """Coq takes longer to read an input's numerals than to run on it, so it reads each once."""
    name = f"number_{next(NAMES)}"
    statements().load(f"Definition {name} := Eval vm_compute in {number}.")
    return name


def exactly(number):
    """Write the very fraction that a float is."""
    top, bottom = Fraction(number).as_integer_ratio()
    return named(f"Qmake ({top}) {bottom}")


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
        assert len(self.weights) <= 63
        arcs = "No_arc"
        for u, v in np.argwhere(self.weights).tolist():
            ends = " ".join(named(f"Quick.bit {node}") for node in (u, v))
            arcs = f"(Arc {ends} {named(f'{int(self.weights[u, v])}%Z')} {arcs})"
        return f"(Quick.quick_cut {named(f'{self.constant}%Z')} {arcs})"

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

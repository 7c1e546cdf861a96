"""Reals do not run. So Coq proves that h and psi are close to smcc's, where the roots are whole."""

import itertools

import numpy as np
from coq_runs import needs_coq
from coq_session import modules, running

import smcc
from smcc.solver.bounds.revenue import TangentMajorants

ROOTS = """Import TangentBound. From Coq Require Import Reals Lra. Open Scope R_scope.
Lemma root x j z a : 0 < x /\\ z = x ^ 4 /\\ a = IZR j / 4 -> raised z a = powerRZ x j.
Proof.
  intros (X & -> & ->). rewrite raised_positive by now apply pow_lt.
  rewrite <- Rpower_pow, Rpower_mult, powerRZ_Rpower by easy. f_equal. simpl. field.
Qed.
"""


@needs_coq
def test_h_and_psi_are_the_same():
    script, star = ROOTS, np.zeros((3, 3))
    star[1:, 0] = 1, 81
    for j, x in itertools.product((1, 3, 4), (0, 2, 3)):
        a, t = f"({j} / 4)", x**4
        family = TangentMajorants(smcc.RevenueMax(star, j / 4), np.arange(3))
        y = np.full(3, (t / star.sum()) ** (j / 4))
        terms = f"tangent_h {a} {t}", f"tangent_psi {a} {t} 1", f"tangent_psi {a} {t} 81"
        values = family.intercepts(y)[0], *family.arc_terms(y).data
        near = [f"-1e-9 < {term} - {v:.12f} < 1e-9" for term, v in zip(terms, values, strict=True)]
        powers = [(1, j, a), (3, j, a)] + [(x, j, a), (x, j - 4, f"({a} - 1)")] * bool(x)
        roots = "".join(f"(root {b} ({i}) {b**4} {e}), ?" for b, i, e in powers)
        script += "Goal " + " /\\ ".join(near) + ". unfold tangent_psi, tangent_h. "
        script += f"rewrite ?{roots}raised_0 by lra. simpl. repeat destruct Rle_dec; lra. Qed.\n"
    with running() as coq:
        coq.load(modules(["TangentBound"]) + script)

"""All the proofs, and what z3 says about them."""

import functools

from smcc_book.z3_proofs.card_ratios import card_proof
from smcc_book.z3_proofs.formulas import formulas_proof
from smcc_book.z3_proofs.multi_pass_ratios import multi_pass_proof
from smcc_book.z3_proofs.proof import Proof, Theorem
from smcc_book.z3_proofs.proof_step import ProofStep
from smcc_book.z3_proofs.stream_ratios import stream_proof
from smcc_book.z3_proofs.unc_max_ratio import unc_max_proof


@functools.cache
def all_proofs() -> dict[str, Proof]:
    """Return the proofs by name. They are only written down here, and not yet checked."""
    return {
        "LinearUncMax": unc_max_proof(),
        "LinearCard": card_proof(),
        "LinearStream": stream_proof(),
        "MultiPassLinear": multi_pass_proof(),
        "formulas": formulas_proof(),
    }


def all_theorems() -> dict[str, Theorem]:
    return {name: t for proof in all_proofs().values() for name, t in proof.theorems.items()}


def z3_verdict(*names: str) -> str:
    """Check these theorems, and every step that they rest on."""
    steps = {step for name in names for step in all_theorems()[name].step.with_sources()}
    failed = sorted(step.name for step in steps if not _is_proved(step))
    return f"NOT proved: {'; '.join(failed)}" if failed else f"proved, in {len(steps)} steps"


_is_proved = functools.cache(ProofStep.is_proved)

"""A numba pipeline that leaves the reference counts out of the hottest functions.

numba counts a reference, atomically, at every read of an array or object from an attribute,
and can remove only some of the pairs. Its own switch for this, `_nrt`, rules out structs.
"""

from typing import Any

from llvmlite import ir
from numba.core import compiler, compiler_machinery, lowering, targetconfig, typed_passes

# A function that is listed here must not create or store an array, list or object, nor get one
# from a function that is not listed. A listed method must not return one. Any of that would leak
# memory or corrupt it.
BORROWERS = {
    "smcc.algorithms.add": "Add.pick",
    "smcc.algorithms.lazy": "LazySet.gain LazySet.add LazySet.has_room "
    "Candidates.has_next Candidates.next",
    "smcc.algorithms.linear_card": "CardState.receive",
    "smcc.algorithms.linear_stream": "StreamState.receive",
    "smcc.algorithms.linear_unc_max": "UncMaxState.receive",
    "smcc.algorithms.linear_window": "WindowState.receive",
    "smcc.algorithms.multi_pass_linear": "scan",
    "smcc.algorithms.stream": "higher_bidder receive_all",
    "smcc.baselines.aefns": "first_fit",
    "smcc.baselines.lrvz": "History.q History.score History.loses History.record",
    "smcc.baselines.lrvz_bounds": "ScoreBounds.known ScoreBounds.against ScoreBounds.decide "
    "ScoreBounds.bisect",
    "smcc.objectives.max_cut": "CutMarginals.gain CutMarginals.add CutMarginals.arcs",
    "smcc.objectives.oracle": "Oracle.work Oracle.must_stop Oracle.may_work_until Oracle.hold "
    "Oracle.release GrowingSet.gain",
    "smcc.objectives.revenue_max": "RevenueMarginals.gain RevenueMarginals.add "
    "RevenueMarginals.arcs",
    "smcc.objectives.sparse_vector": "SparseVector.__getitem__ SparseVector.__setitem__ slot_of",
    "smcc.objectives.summary_marginals": "excess",
}
_COUNTING = {"NRT_incref", "NRT_decref"}
# Named here, so that a numba without them fails at import and not by ignoring the overrides.
_LOWER_CALL, _POST_LOWER = lowering.Lower.lower_call, lowering.Lower.post_lower


def _borrows(function: Any) -> bool:
    function = getattr(function, "original", function)  # which the cache has renamed
    listed = BORROWERS.get(getattr(function, "__module__", ""), "")
    return getattr(function, "__qualname__", None) in listed.split()


class _Lower(lowering.Lower):  # type: ignore[misc]
    def lower_call(self, result_type: Any, call: Any) -> Any:
        """A borrower's result comes without a count, so a counting caller adds it."""
        result = _LOWER_CALL(self, result_type, call)
        if _borrows(getattr(self.typeof(call.func.name), "typing_key", None)):
            self.incref(result_type, result)
        return result

    def post_lower(self) -> None:
        _POST_LOWER(self)
        for block in self.function.blocks if _borrows(self.func_ir.func_id.func) else ():
            block.instructions[:] = [
                instruction
                for instruction in block.instructions
                if not isinstance(instruction, ir.CallInstr)
                or getattr(instruction.callee, "name", None) not in _COUNTING
            ]


@compiler_machinery.register_pass(mutates_CFG=True, analysis_only=False)
class _Lowering(typed_passes.NativeLowering):  # type: ignore[misc]
    _name = "smcc_borrowing_lowering"
    lowering_class = _Lower


class BorrowingCompiler(compiler.CompilerBase):  # type: ignore[misc]
    def define_pipelines(self) -> list[Any]:
        # numba compiles a callee anew for each set of flags that its callers show it.
        shown = targetconfig.ConfigStack().top()
        for name in shown.options.keys() - {"nrt"}:
            shown.discard(name)
        pipeline = compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
        pipeline.passes = [
            (_Lowering if step is typed_passes.NativeLowering else step, description)
            for step, description in pipeline.passes
        ]
        pipeline.finalize()
        return [pipeline]

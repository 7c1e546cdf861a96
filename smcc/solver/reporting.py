"""Tell the user how a call goes, and put its outcome into a `Result`, however it ends."""

import contextlib
import math
from collections.abc import Callable

from smcc.arguments import warn
from smcc.engine.signals import Stopped
from smcc.objectives.oracle import better
from smcc.result import ALL_ALIKE, Result, certificate
from smcc.solver.problems.problem import FinalBound, Problem
from smcc.solver.progress import progress
from smcc.solver.stages import Best


def report(problem: Problem, stages: Callable[[Best], None], certify: bool = False) -> Result:
    """Go through the stages for as long as time and the user allow."""
    best = Best(problem)
    try:
        with progress(lambda: _status(problem, best)), contextlib.suppress(Stopped):
            problem.until_stopped(lambda: stages(best))
            best.stage = "adding up the gains"
            return _result(problem, best, certify)
        return _result(problem, best, certify, cut_short="the time ran out")
    except KeyboardInterrupt as interrupt:
        problem.deadline.end = -math.inf
        vars(interrupt)["result"] = _result(problem, best, certify, cut_short="it was interrupted")
        interrupt.add_note("smcc: the best answer so far is this exception's attribute `result`")
        raise
    finally:
        problem.deadline.end = -math.inf  # which ends any other thread's work


def _status(problem: Problem, best: Best) -> str:
    value = max(best.answer[1], best.draft[1], problem.highest_seen())
    if best.is_first and value == best.answer[1]:
        return best.stage
    proved = best.bound < math.inf and not problem.is_refuted()
    share = f", {certificate(value, best.bound)}" if proved else ""
    return f"{best.stage}: value {value:.7g}{share.removesuffix(' possible')}"


def _result(problem: Problem, best: Best, certify: bool, cut_short: str = "") -> Result:
    f, k, notes = problem.f, problem.k, list(best.notes)
    answer, bound = better(best.answer, best.draft) if cut_short else best.answer, best.bound
    if tried_all := best.ratio == 1:  # which takes nothing on trust
        final = FinalBound(bound)
    else:
        answer, bound = problem.salvaged(answer, bound, bool(cut_short))
        final = problem.final_bound(answer[1], bound if certify else math.inf)
    if final.warning:
        warn(final.warning)
    has_ratio = tried_all or (f.non_negative and best.ratio < math.inf and not final.warning)
    if len(answer[0]) < k == len(best.filled[0]):
        answer, has_ratio = best.filled, has_ratio and best.filled[1] >= answer[1]
    members, value = answer
    selected, gains = problem.start + members, None
    labels = tuple([f.elements[e] for e in selected])
    value = value if cut_short else f.confirmed(labels, value)
    bound = max(final.bound, value) if certify else math.inf

    if f.all_alike:
        notes.append(ALL_ALIKE)
    if cut_short:
        notes.append(f"{cut_short} while {best.stage}, and this is the best so far")
        if problem.deadline.missed_compiling:
            notes.append("compiling took too long, but goes on, so a later call gets further")
    elif len(members) < k:
        why = "more picks would lower the value or add nothing"
        why += ", wherever they were tried" if problem.proves else ""
        notes.append(f"fewer than k, as {why}. To get {k:,} anyway, pass fill=True (--fill)")
    elif k < problem.budget:
        notes.append(f"fewer than k, as there are only {k:,} elements to choose from")
    if final.note:
        notes.append(final.note)
    if problem.rests_on and not tried_all and (has_ratio or bound < math.inf):
        notes.append(f"the {'bound' if bound < math.inf else 'ratio'} rests on {problem.rests_on}")

    with problem.dispensable(), contextlib.suppress(Stopped):
        gains = tuple(map(float, problem.gains(selected) if selected else ()))
    if f.tally:
        f.tally(problem.queries, 0)
    return Result(
        selected=labels,
        value=value,
        queries=problem.queries,
        passes=None,
        peak_stored=f.n,
        ratio=best.ratio if has_ratio else None,
        sharp_ratio=best.sharp_ratio,
        upper_bound=bound if bound < math.inf else None,
        gains=gains,
        finished=not cut_short,
        note="; ".join(notes) or None,
    )

"""The stages of an attempt that test a user's function. A built-in objective skips them."""

from smcc.solver.attempt import Attempt


def probe_at_random(attempt: Attempt, chosen: list[int]) -> None:
    if watched := attempt.watched:
        attempt.stage = "testing submodularity"
        with attempt.dispensable():
            watched.probe_small_sets()
            watched.probe_all_elements(chosen)


def probe_answer(attempt: Attempt) -> None:
    """If the promise is broken, the stages may have passed over better sets: go on from those."""
    if watched := attempt.watched:
        attempt.stage = "testing submodularity"
        with attempt.dispensable():
            watched.probe_answer(attempt.answer[0])
        if watched.witness:
            with attempt.dispensable():
                watched.climb()
            attempt.offer((watched.best_members(), watched.best_value))

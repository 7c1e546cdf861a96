"""What the one-pass algorithms share: the bids of two sets, and the stream interface."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, Literal, Protocol, TypeVar

from smcc import arguments
from smcc.algorithms.checkpoint import Layout
from smcc.algorithms.lazy import LazySet
from smcc.algorithms.pruning import Pruner
from smcc.engine import CannotCompile, interpreted
from smcc.engine.signals import guard
from smcc.moved import lost_names
from smcc.objectives.labels import Labels, plain
from smcc.objectives.objective import ArrayObjective, Objective, as_objective
from smcc.objectives.oracle import Answer, GrowingSet, Oracle
from smcc.result import Result

Set = TypeVar("Set", GrowingSet, LazySet)
Repeats = Literal["refuse", "skip"]
Saved = tuple[dict[int, Hashable], list[Answer]]  # the labels of the held elements, and the sets


def higher_bidder(X: Set, Y: Set, e: int) -> tuple[Set, float]:
    gain_X, gain_Y = X.gain(e), Y.gain(e)
    return (X, gain_X) if gain_X >= gain_Y else (Y, gain_Y)


class OnePass(Protocol):
    """A one-pass algorithm: the lines before its loop, the loop's body, and the lines after."""

    def receive(self, e: int) -> object: ...

    def answer(self) -> Answer: ...


class Stream:
    """Feeds elements to a one-pass algorithm under the user's labels.

    It can be pickled between two elements, if its objective and the elements that it holds can.
    """

    #: How many elements it has got through, skipped ones too. Reopen a source at this place.
    received = 0
    _pruned = False  # whether a `Pruner` sees each element first
    _layout = Layout()

    def __init__(
        self,
        f: Objective,
        algorithm: Callable[..., OnePass],
        *parameters: Any,
        ratio: float,
        sharp_ratio: float | None = None,
    ) -> None:
        self._algorithm, self._parameters = algorithm, parameters
        self._ratio, self._sharp_ratio = ratio, sharp_ratio
        try:
            self._begin(as_objective(f))
        except CannotCompile:
            self._begin(f.on_interpreter())

    def receive(self, element: Hashable, *, repeats: Repeats = "refuse") -> None:
        """Offer the next element. An error or Ctrl-C never leaves it half received.

        Args:
            repeats: "refuse" or "skip", for an element that the stream still holds. One that it
                has let go is a stranger to it. The proofs assume that none comes twice.
        """
        arguments.one_of("repeats", repeats, ("refuse", "skip"))
        self._all_or_nothing(lambda: self._receive(plain(element), repeats))

    def receive_from(self, source: Iterable[Hashable], *, repeats: Repeats = "refuse") -> None:
        """Receive each element of the source. If that fails, the stream keeps all that it gave.

        Ctrl-C first finishes with the element in hand. If your function raises, the element that
        was not received is the exception's attribute `element`.
        """
        for element in source:
            before = self.received
            try:
                self.receive(element, repeats=repeats)
            except KeyboardInterrupt:
                if self.received == before:
                    self.receive(element, repeats="skip")
                raise
            except Exception as error:
                error.add_note("The element not received is this exception's attribute `element`.")
                vars(error)["element"] = element
                raise

    def result(self) -> Result:
        """Answer for the elements received so far, as if the stream ended here.

        The stream is unchanged: later results do not count this answer's queries.
        """
        result: Result = self._all_or_nothing(self._result)
        return result

    def _result(self) -> Result:
        run = self._run
        counts = run.counts()
        try:
            return run.result(self._answer(), self._ratio, passes=1, sharp_ratio=self._sharp_ratio)
        finally:
            run.call(Oracle.set_counts, run.oracle, *counts)

    def __getstate__(self) -> dict[str, Any]:
        rebuilt = "_run", "_state", "_receiver", "_before"
        settings = {k: v for k, v in vars(self).items() if k not in rebuilt}
        return settings | {"saved": (self._run.f, *self._saved(), self._run.counts())}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        f, *saved = vars(self).pop("saved")
        try:
            self._resume(f, *saved)
        except CannotCompile:
            self._resume(f.on_interpreter(), *saved)

    def _saved(self) -> Saved:
        """Machine code cannot be pickled, so the sets travel as lists, with their labels."""
        sets = self._layout.read(self._run, self._state)
        held = sorted({e for members, _ in sets for e in members})
        return {e: self._run.labels[e] for e in held}, sets

    def _resume(
        self, f: Objective, held: dict[int, Hashable], sets: list[Answer], counts: tuple[int, int]
    ) -> None:
        self._begin(f)
        number = {e: self._run.labels.number(label) for e, label in held.items()}
        sets = [([number[e] for e in members], value) for members, value in sets]
        self._layout.write(self._run, self._state, sets)
        self._run.call(Oracle.set_counts, self._run.oracle, *counts)

    def _begin(self, f: Objective) -> None:
        """Try each call now: a state that holds elements could not move to the other engine."""
        run = self._run = f.start_stream()
        self._state = run.solve(self._algorithm, *self._parameters)
        self._receiver = run.solve(Pruner, self._state) if self._pruned else self._state
        self._before: Saved | None = None
        run.solve(receive_all, self._receiver, 0, 0)
        self._answer()
        if run.call is not interpreted and f.n > 0:
            run.call(Oracle.holds, run.oracle, 0)

    def _all_or_nothing(self, step: Callable[[], Any]) -> Any:
        """Ctrl-C waits for built-in gains. A user's function may hang or raise, so it is undone."""
        run = self._run
        if run.call is not interpreted:  # machine code makes it wait by itself, and is quicker so
            return step()
        if isinstance(run.f, ArrayObjective):
            return guard.call(step, stop="later")
        self._before = before = self._before or self._saved()
        counts, received = run.counts(), self.received
        try:
            return step()
        except BaseException:
            self._resume(run.f, *before, counts)
            self.received = received
            raise

    def _receive(self, element: Hashable, repeats: Repeats) -> None:
        run = self._run
        e = run.labels.number(element)
        if not run.call(Oracle.holds, run.oracle, e):
            self._feed(e, e + 1)
            if self._before and run.oracle.holds(e):  # a rejected element changes no set
                self._before = None
            run.labels.forget_unheld(e, run.oracle)
        elif repeats == "refuse":
            raise ValueError(
                f"element {element!r} was received twice while it is still held: to skip it, "
                'pass repeats="skip" to a stream\'s receive or receive_from'
            )
        self.received += 1

    def _feed(self, first: int, end: int) -> None:
        if self._parameters[:1] != (0,):  # the first is k, and 0 leaves no room
            self._run.solve(receive_all, self._receiver, first, end)

    def _answer(self) -> Answer:
        return self._run.call(_answer, self._state)


def one_pass(stream: Stream) -> Result:
    """Run a new stream over its objective's whole ground set."""
    f = stream._run.f
    if isinstance(stream._run.labels, Labels):
        stream._feed(0, f.n)
        return stream._result()
    source = f.arrivals()
    try:
        stream.receive_from(source)
        return stream.result()
    except BaseException as error:
        error.add_note("What was read so far is in this exception's attribute `stream`.")
        vars(error)["stream"] = stream
        raise


def receive_all(f: Oracle, state: OnePass | Pruner, first: int, end: int) -> None:
    e = first
    while 0 <= e < end:  # numba then drops its tests for a negative index
        state.receive(e)
        e += 1
        if e % 16 == 0 and f.must_stop(0):  # asking each time would slow a cut by a sixth
            break


def _answer(state: OnePass) -> Answer:
    return state.answer()


__getattr__ = lost_names(__name__)  # for the imports of earlier releases

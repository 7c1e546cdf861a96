"""What the playground shows for one input."""

from html import escape
from typing import Any

import networkx as nx

from smcc import arguments
from smcc.objectives.max_cut import MaxCut
from smcc.objectives.objective import Objective
from smcc.solver.exact import exact
from smcc.solver.violations import find_violation
from smcc_book.chains import Chain
from smcc_book.decimals import DecimalCut
from smcc_book.drawing.charts import bars
from smcc_book.drawing.graph import Drawing
from smcc_book.drawing.picture import Picture
from smcc_book.playground.entries import ENTRIES
from smcc_book.playground.scores import record, score, too_large
from smcc_book.step_through.player import StepThrough
from smcc_book.typeset import number, rich, set_text

CLEARLY = 1.001  # the bad inputs settle ties by a margin, and to shave it is no new record
ROUNDING = 1e-12  # of the largest value; the default allows for float32, and would hide a bonus
_SLACK = (
    "The slack of a step is its larger side over its smaller one. In a chain, that is one line's "
    "value over the value of the line above."
)


class Playground:
    """Run an algorithm on a networkx graph or a SetFunction, and show all that the book can say.

    Args:
        algorithm: A name such as "LinearCard".
        settings: `k`, and the algorithm's `b`, `eps`, `ell` or `seed`.
    """

    def __init__(self, source: Any, algorithm: str, **settings: Any) -> None:
        arguments.one_of("algorithm", algorithm, ENTRIES)
        self._entry = ENTRIES[algorithm]
        self._settings = settings = self._entry.checked(settings)
        given = isinstance(source, Objective)
        f = source if given else DecimalCut(source)
        if refusal := too_large(f, settings.get("k", f.n)) if f.n else "the input has no elements":
            raise ValueError(refusal)
        self.violation = None  # a cut is submodular, and may have too many sets to check
        if not isinstance(f, MaxCut):
            self.violation = find_violation(f, samples=2**f.n, tolerance=ROUNDING)
        if self.violation and self.violation.kind == "non-negativity":
            raise ValueError(f"{self.violation!r}, and the algorithms need values of 0 or more")
        self._graph = nx.empty_graph(f.elements) if given else source
        best = exact(f, settings.get("k", f.n))
        if best.value and not 1e-4 <= best.value <= 1e15:  # or rounding could hide a false step
            raise ValueError(f"the optimum is {best.value:g}: scale it to between 0.0001 and 1e15")
        self.score = score(algorithm, f, best.selected, **settings)
        self.record = record(algorithm, **settings)
        self._f, (self._run, self.lemmas) = f, self._entry.proof(f, self.score.O, **settings)

    @property
    def headline(self) -> str:
        if self.violation:
            return "f is not submodular, so this run does not count"
        return self._factor + ". You have beaten the book!" * self.wins

    @property
    def _factor(self) -> str:
        return f"OPT / V = {number(self.score.ratio, 4)}"

    @property
    def wins(self) -> bool:
        counts = not self.violation and not self.score.is_above_ceiling
        return counts and self.score.ratio > self.record.ratio * CLEARLY

    @property
    def verdict(self) -> str:
        mine, theirs, ceiling = self.score.ratio, self.record.ratio, self.score.outcome.ceiling
        if self.violation:
            failing = sum(not step.holds for steps in self.lemmas.values() for step in steps)
            found = (
                "Look for the steps marked “fails”." if failing else "On this run it still holds."
            )
            return f"This does not count, because the proof needs a submodular f. {found}"
        if self.score.is_above_ceiling:
            return (
                "That is above the proved ceiling. Either rounding has misled the run, as it can "
                "when values differ by many powers of ten, or you have found an error in the book."
            )
        if self.wins:
            return "You have beaten the book's bad inputs for these settings."
        if theirs < CLEARLY:
            return "There is no record yet: any input that makes it miss the optimum wins."
        status = "That ties with the book. " * (mine * CLEARLY >= theirs)
        if theirs * CLEARLY >= ceiling:
            return f"{status}The book's input meets the ceiling, so this record cannot be beaten."
        return f"{status}To beat the book, make OPT / V greater than {number(theirs * CLEARLY, 4)}."

    def __repr__(self) -> str:
        chains = (f"{title}\n{Chain(steps, 1, False)!r}" for title, steps in self.lemmas.items())
        found = filter(None, [self.violation, self._standing(), self._sets()])
        return "\n".join([*map(repr, found), *chains])

    def _repr_html_(self) -> str:
        parts = [f'<h3 style="margin: 0">{self.headline}</h3>']
        if self.violation:
            parts.append(f'<pre style="white-space: pre-wrap">{escape(repr(self.violation))}</pre>')
        parts += [self._standing()._repr_html_(), self._sets()._repr_html_()]
        two = ", for ℓ = 2" * (self._settings.get("ell", 2) != 2)
        parts += [f"<h3>The run{two}</h3>", StepThrough(self._run, self._graph)._repr_html_()]
        key = f"$O$ is the optimal set above. {self._entry.symbols} {_SLACK}"
        parts += ["<h3>The proof</h3>", f"<p>{rich(key)}</p>"]
        for title, steps in self.lemmas.items():
            parts += [f"<h4>{title}</h4>", Chain(steps, 1, False)._repr_html_()]
        return f'<div style="display: grid; grid: auto / 100%; gap: 0.6em">{"".join(parts)}</div>'

    def _sets(self) -> Picture:
        (V, _, S, title, meaning), O, OPT = self.score
        drawing, value = Drawing(self._graph), number(self._f(S), 4)
        return Picture(
            [
                drawing.with_sets(f"{title}: {value}", S),
                drawing.with_sets(f"An optimal set: {number(OPT, 4)}", (), O),
            ],
            f"{title} is {set_text(S)}. Of all the sets that are allowed, none is worth more than "
            f"O = {set_text(O)}, so OPT = {number(OPT, 4)}. V is {meaning}, {number(V, 4)}.",
        )

    def _standing(self) -> Picture:
        mine, theirs, ceiling = self.score.ratio, self.record.ratio, self.score.outcome.ceiling
        rows = {"Your input": (mine, "first"), "The book's worst input": (theirs, "bad")}
        rows["The proved ceiling"] = ceiling, "faint"
        drawn = [(name, [(x, "", look)]) for name, (x, look) in rows.items() if x < float("inf")]
        return Picture(
            [bars("OPT / V: the factor that is lost", drawn)],
            f"{self._factor} on your input, and {'at least ' * (not self.record.fits)}"
            f"{number(theirs, 4)} on the book's worst"
            f"{', which is too large to load here' * (not self.record.fits)}. {self.verdict}",
        )

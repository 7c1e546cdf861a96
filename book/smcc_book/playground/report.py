"""What the playground shows for one input."""

from html import escape
from typing import Any

import networkx as nx

from smcc import MaxCut, arguments, exact, find_violation
from smcc.objectives.objective import Objective
from smcc_book.chains import Chain
from smcc_book.decimals import DecimalCut
from smcc_book.drawing.charts import bars
from smcc_book.drawing.graph import Drawing
from smcc_book.drawing.picture import Picture
from smcc_book.playground.entries import ENTRIES
from smcc_book.playground.records import record, too_large
from smcc_book.step_through.player import StepThrough
from smcc_book.typeset import number, rich, set_text

CLEARLY = 1.001  # the bad inputs settle ties by a margin, and to shave it is no new record
ROUNDING = 1e-12  # of the largest value; the default allows for float32, and would hide a bonus
_WON = "You have beaten the book's bad inputs for these settings."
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
        k, ell = settings.get("k", f.n), settings.get("ell")
        if refusal := too_large(f, k) if f.n else "the input has no elements":
            raise ValueError(refusal)
        if ell and k > f.n:
            raise ValueError(f"k must be from ℓ = {ell} to the number of elements, {f.n}, not {k}")
        self.violation = None  # a cut is submodular, and may have too many sets to check
        if not isinstance(f, MaxCut):
            self.violation = find_violation(f, samples=2**f.n, tolerance=ROUNDING)
        if self.violation and self.violation.kind == "non-negativity":
            raise ValueError(f"{self.violation!r}, and the algorithms need values of 0 or more")
        self._graph = nx.empty_graph(f.elements) if given else source
        best = exact(f, k)
        if best.value and not 1e-4 <= best.value <= 1e15:  # or rounding could hide a false step
            raise ValueError(f"the optimum is {best.value:g}: scale it to between 0.0001 and 1e15")
        self._f, self._O = f, best.selected
        self.score = self._entry.score(f, self._O, **settings)
        self.record = record(algorithm, **settings)
        self._run, self.lemmas = self._entry.proof(f, self._O, **settings)
        self._factor = f"OPT / V = {number(self.score.ratio, 4)}"

    @property
    def headline(self) -> str:
        if self.violation:
            return "f is not submodular, so this run does not count"
        return self._factor + ". You have beaten the book!" * (self.verdict == _WON)

    @property
    def verdict(self) -> str:
        mine, theirs, ceiling = self.score.ratio, self.record.ratio, self.score.ceiling
        if self.violation:
            holds = all(step.holds for steps in self.lemmas.values() for step in steps)
            found = "On this run it still holds." if holds else "Look for the steps marked “fails”."
            return f"This does not count, because the proof needs a submodular f. {found}"
        if mine > ceiling * (1 + 1e-9):
            return (
                "That is above the proved ceiling. Either rounding has misled the run, as it can "
                "when values differ by many powers of ten, or you have found an error in the book."
            )
        if mine > theirs * CLEARLY:
            return _WON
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
        (OPT, V, _, S, title, meaning), O = self.score, self._O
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
        mine, theirs, ceiling = self.score.ratio, self.record.ratio, self.score.ceiling
        rows = {"Your input": (mine, "first"), "The book's worst input": (theirs, "bad")}
        rows["The proved ceiling"] = ceiling, "faint"
        drawn = [(name, [(x, "", look)]) for name, (x, look) in rows.items() if x < float("inf")]
        worst = f"{number(theirs, 4)} on the book's worst"
        if not self.record.fits:
            worst = f"at least {worst}, which is too large to load here"
        caption = f"{self._factor} on your input, and {worst}. {self.verdict}"
        return Picture([bars("OPT / V: the factor that is lost", drawn)], caption)

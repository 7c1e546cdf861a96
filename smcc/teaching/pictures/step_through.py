"""A picture of a run with a slider, which needs no kernel and no network."""

import json
from html import escape
from typing import Any

import networkx as nx

from smcc.teaching.pictures import narration, pool_narration
from smcc.teaching.pictures.drawing import Drawing, Positions, asset, preamble
from smcc.teaching.pictures.narration import Frame, readout
from smcc.teaching.traces.pools import PoolTrace
from smcc.teaching.traces.turns import Trace

MOST_NODES = 60
PSEUDOCODE = narration.PSEUDOCODE | pool_narration.PSEUDOCODE


class StepThrough:
    """Step through a traced run, on a drawing of its graph.

    Args:
        run: From `trace` or `trace_pools`, in `smcc.teaching`.
        graph: The networkx graph behind the objective. Without it only the elements show.
        positions: As for `Drawing`.
    """

    def __init__(
        self, run: Trace | PoolTrace, graph: Any = None, positions: Positions | None = None
    ) -> None:
        if run.f.n > MOST_NODES:
            raise ValueError(f"run has {run.f.n} elements, and at most {MOST_NODES} can be drawn")
        self._graph = nx.empty_graph(run.f.elements) if graph is None else graph
        if strangers := set(self._graph) ^ set(run.f.elements):
            raise ValueError(
                "run and graph must have the same nodes, "
                f"but {min(strangers, key=str)!r} is missing from one of them"
            )
        self._run, self._drawing = run, Drawing(self._graph, positions)
        self._frames = list(
            narration.frames(run) if isinstance(run, Trace) else pool_narration.pool_frames(run)
        )

    def __repr__(self) -> str:
        return f"<{len(self._frames)} steps. {self._frames[-1].caption}>"

    def _repr_html_(self) -> str:
        """Show the last frame; the script, where it runs, rewinds and adds the controls."""
        pseudocode = PSEUDOCODE[self._run.algorithm.__name__]
        roles = [role for role, _ in pseudocode]
        data = [
            [roles.index(frame.role), self._node_states(frame), frame.caption, *readout(frame)]
            for frame in self._frames
        ]
        lines = "".join(_line(text) for _, text in pseudocode)
        last = self._frames[-1]
        return (
            f"{preamble()}"
            '<div class="smcc-picture smcc-steps tex2jax_ignore mathjax_ignore" '
            f"data-frames='{_attribute(data)}'>"
            f'<div class="views">{self._svg(last)}<ol>{lines}</ol></div>'
            '<div class="controls" hidden><button type="button">Play</button>'
            f'<input type="range" min="0" max="{len(data) - 1}" value="0" aria-label="Step"></div>'
            f'<p data-cell aria-live="polite">{escape(last.caption)}</p>{self._table(last)}</div>'
            f"<script>{asset('step_through.js')}</script>"
        )

    def _node_states(self, frame: Frame) -> str:
        """One letter for each node: in no set, the first, the second or both; capital if active."""
        letters = ""
        for node in self._graph:
            letter = "oabc"[(node in frame.sets[0]) + 2 * (node in frame.sets[1])]
            letters += letter.upper() if frame.step and frame.step.element == node else letter
        return letters

    def _svg(self, frame: Frame) -> str:
        first, second = self._run.set_names
        label = f"Members of {first} are blue discs, of {second} orange squares, of both purple."
        return self._drawing.svg(self._node_states(frame), label)

    def _table(self, frame: Frame) -> str:
        cells = [f"<td data-cell>{escape(text)}</td>" for text in readout(frame)]
        first, second = self._run.set_names
        return (
            "<table><tr><th>set</th><th>members</th><th>value</th><th>gain</th></tr>"
            f'<tr><th><span class="first">●</span> {first}</th>{"".join(cells[:3])}</tr>'
            f'<tr><th><span class="second">■</span> {second}</th>{"".join(cells[3:6])}</tr>'
            f'<tr><th colspan="3">threshold</th>{cells[6]}</tr></table>'
        )


def _line(text: str) -> str:
    """Indent by padding, so that a line that wraps keeps its depth."""
    depth = (len(text) - len(text.lstrip())) // 2
    return f'<li style="padding-left: {depth}.3em">{escape(text.lstrip())}</li>'


def _attribute(data: object) -> str:
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":"))
    return escape(text, quote=False).replace("'", "&#39;")

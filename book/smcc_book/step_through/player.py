"""A traced run, scene by scene: its graph, its state and its line of pseudocode."""

from html import escape
from typing import Any

import networkx as nx

from smcc_book.drawing.graph import MOST_NODES, SET_LOOKS, Drawing, Positions
from smcc_book.drawing.picture import moving
from smcc_book.pseudocode import Pseudocode
from smcc_book.step_through import multi_pass_scenes, one_pass_scenes, round_scenes
from smcc_book.step_through.scene import Scene
from smcc_book.traces.rounds import PoolTrace
from smcc_book.traces.turns import Trace
from smcc_book.typeset import styled


class StepThrough:
    """Step through a traced run, on a drawing of its graph.

    Args:
        run: From `trace`, `trace_round` or `trace_pools`, in `smcc_book.traces`.
        graph: The networkx graph behind the objective. Without it only the elements show.
        positions: As for `Drawing`.
    """

    def __init__(
        self, run: Trace | PoolTrace, graph: Any = None, positions: Positions | None = None
    ) -> None:
        if run.f.n > MOST_NODES:
            raise ValueError(f"run has {run.f.n} elements, and at most {MOST_NODES} can be drawn")
        graph = nx.empty_graph(run.f.elements) if graph is None else graph
        if strangers := set(graph) ^ set(run.f.elements):
            raise ValueError(
                "run and graph must have the same nodes, "
                f"but {min(strangers, key=str)!r} is missing from one of them"
            )
        self._run, self._drawing = run, Drawing(graph, positions)
        if isinstance(run, PoolTrace):
            self.scenes = list(round_scenes.scenes(run))
        elif run.numbers == (4,):
            self.scenes = list(multi_pass_scenes.scenes(run))
        else:
            self.scenes = list(one_pass_scenes.scenes(run))

    def __repr__(self) -> str:
        return "\n".join(scene.caption for scene in self.scenes)

    def _repr_html_(self) -> str:
        frames = [
            (f"{i} of {len(self.scenes)}", scene.caption, scene.role, self._view(scene))
            for i, scene in enumerate(self.scenes, 1)
        ]
        scrolls = '<div tabindex="0" role="group" aria-label="Pseudocode" '
        html = moving(frames, 0, Pseudocode(*self._run.numbers).html().replace("<div ", scrolls, 1))
        return styled(html, "listings/listing.css", "step_through/player.css")

    def _view(self, scene: Scene) -> str:
        more = dict.fromkeys(scene.older, "faint") | dict.fromkeys(scene.deleted, "dashed")
        more |= {e: f"{more.get(e, '')} ringed" for e in scene.active}
        heads = "".join(
            f'<th><span data-look="{look}" aria-hidden="true">{shape}</span> {name}</th>'
            for look, shape, name in zip(SET_LOOKS, "●■", self._run.set_names, strict=True)
        )
        rows = "".join(_row(name, cells) for name, cells in scene.state.items())
        graph = self._drawing.with_sets("", *scene.sets, more=more)
        table = f"<table><tr><td></td>{heads}</tr>{rows}</table>"
        kind = "smcc-panel smcc-tall" if graph.height > 280 else "smcc-panel"
        return f'<div class="{kind}">{graph}{table}</div>'


def _row(name: str, cells: tuple[str, ...]) -> str:
    shown = "".join(f'<td colspan="{2 // len(cells)}">{escape(cell)}</td>' for cell in cells)
    return f'<tr><th scope="row">{escape(name)}</th>{shown}</tr>'

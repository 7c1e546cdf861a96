"""Turn the playground's form into an input, and an input into the form. Both are JSON."""

import functools
import json
import random
from typing import Any

import networkx as nx
import numpy as np

from smcc.objectives.set_function import SetFunction
from smcc_book.examples import animals
from smcc_book.playground.entries import ENTRIES
from smcc_book.playground.pasted import pasted_graph
from smcc_book.playground.records import MOST_ELEMENTS, graph_of, record
from smcc_book.playground.report import Playground
from smcc_book.site.kernel import Kernel, evaluate
from smcc_book.typeset import listed
from smcc_book.worst_case.cuts import Cut
from smcc_book.worst_case.replay import values_of

Form = dict[str, Any]

_EXAMPLE_LIST = "from,to,weight\nAda,Bo,3\nAda,Cy,1\nBo,Cy,2\nCy,Di,4\nDi,Ed,1\nEd,Ada,2\n"
_EXAMPLE_CODE = '''elements = ["time", "greedy", "stream", "linear", "quick", "submodular"]


def f(S):
    """Count the letters that occur both in a chosen word and in one that is left."""
    chosen = set("".join(S))
    left = set("".join(word for word in elements if word not in S))
    return len(chosen & left)
'''
_VALID = {
    "graph": "Each node needs a name of its own, and a weight is a number such as 3 or 0.5.",
    "list": "Give two nodes in a line, and a weight in all or none. This is valid:\n    Ada Bo 3",
    "code": "This is valid:\n    elements = [1, 2, 3]\n    def f(S): return min(len(S), 2)",
}


def blank() -> Form:
    """Return what the page needs to draw its form, before Python starts."""
    algorithms = {
        name: {"chapter": entry.chapter}
        | {"settings": {key: setting._asdict() for key, setting in entry.settings.items()}}
        for name, entry in ENTRIES.items()
    }
    start = {"algorithm": "LinearCard", "settings": {}, **_graph_form(animals())}
    start |= {"list": _EXAMPLE_LIST, "code": _EXAMPLE_CODE}
    return {"algorithms": algorithms, "start": start}


def play(kernel: Kernel, text: str) -> str:
    """Show the report. Return its headline, and an input that the form can load next."""
    form, reply = json.loads(text), dict[str, Any]()
    with kernel.reporting():
        source = _read(form)
        if form["source"] == "list" and len(source) <= MOST_ELEMENTS["graph"]:
            print(f"The order of arrival is {listed(map(repr, source))}.")
            reply["graph"] = _graph_form(source)
        report = Playground(source, form["algorithm"], **_settings(form))
        kernel.display(report)
        reply["headline"] = report.headline
    return json.dumps({"headline": kernel.fault} | reply)


def worst(text: str) -> str:
    """Return the book's worst input for the form's algorithm and settings, or why it cannot be."""
    form = json.loads(text)
    try:
        found = record(form["algorithm"], **ENTRIES[form["algorithm"]].checked(_settings(form)))
        if not found.fits:
            raise ValueError(f"with {found.f.n:,} elements, it is too large. Try a smaller k")
    except ValueError as cause:
        return json.dumps({"refusal": f"The book's worst input cannot be loaded: {cause}."})
    return json.dumps({"worst": _form_of(found.f)})


def _read(form: Form) -> Any:
    try:
        if form["source"] == "list":
            return pasted_graph(form["list"], form["directed"])
        return _edited_graph(form) if form["source"] == "graph" else _written_function(form)
    except (ValueError, TypeError, SyntaxError) as error:
        error.add_note(_VALID[form["source"]])
        raise


def _settings(form: Form) -> dict[str, float]:
    return {key: _number(key, value) for key, value in form["settings"].items()}


def _number(name: str, text: object) -> float:
    try:
        return float(str(text))
    except ValueError:
        raise ValueError(f"{name} must be a number{f', not {text!r}' * bool(text)}") from None


def _edited_graph(form: Form) -> Any:
    graph, nodes = nx.DiGraph() if form["directed"] else nx.Graph(), form["nodes"]
    if not nodes:
        raise ValueError("the graph has no nodes: press “Add a node”")
    for place, node in enumerate(nodes, 1):
        if not node.strip() or node in graph:
            fault = f"the name {node!r} of an earlier one" if node in graph else "no name"
            raise ValueError(f"node {place} has {fault}")
        graph.add_node(node)
    for tail, head, text in form["arcs"]:
        u, v = nodes[tail], nodes[head]
        name = f"the weight from {u!r} to {v!r}"
        if not 0 <= (weight := _number(name, text)) < np.inf:
            raise ValueError(f"{name} must be finite and not negative, but it is {text}")
        if u == v:
            print(f"The edge from {u!r} to itself never counts.")
        elif graph.has_edge(u, v):
            print(f"The weights of the edges from {u!r} to {v!r} add up.")
            graph.edges[u, v]["weight"] += weight
        else:
            graph.add_edge(u, v, weight=weight)
    return graph


def _written_function(form: Form) -> SetFunction:
    names: dict[str, Any] = {"__name__": "__main__"}
    random.seed(0)  # so that a link gives every reader the same function
    np.random.seed(0)  # noqa: NPY002
    evaluate(form["code"], names)
    if not callable(names.get("f")) or "elements" not in names:
        raise ValueError("the code must set `elements`, and define a function `f` of a set")
    return SetFunction(names["f"], names["elements"])


def _graph_form(graph: Any) -> Form:
    place = {node: i for i, node in enumerate(graph)}
    edges = [edge for edge in graph.edges(data="weight") if edge[2] > 0]
    # No exponent, because a narrow box would cut it off.
    digits = functools.partial(np.format_float_positional, precision=12, fractional=False, trim="-")
    return {
        "source": "graph",
        "directed": graph.is_directed(),
        "nodes": [str(node) for node in graph],
        "arcs": [[place[u], place[v], digits(w)] for u, v, w in edges],
    }


def _form_of(f: SetFunction) -> Form:
    if (graph := graph_of(f)) is not None:
        return _graph_form(graph)
    if isinstance(f, Cut):
        rows: Any = [(sorted(t) if isinstance(t, frozenset) else [t], h, w) for t, h, w in f.arcs]
        start = "# The tails, the head and the weight of each arc.\narcs"
        value = "sum(w for tails, head, w in arcs if S & set(tails) and head not in S)"
    else:
        rows = values_of(f).tolist()
        start = "# The value of every set. Element e adds 2 ** e to a set's place.\nvalues"
        value = "values[sum(2**e for e in S)]"
    table = "".join(f"    {row!r},\n" for row in rows)
    code = f"elements = {list(f.elements)}\n{start} = [\n{table}]\n"
    return {"source": "code", "code": f"{code}\n\ndef f(S):\n    return {value}\n"}

"""A user's program for the release d847454. The file beside it holds what it printed there.

Never edit either to make a test pass. It writes into the folder that it runs in.
"""

import contextlib
import dataclasses
import io
import json
import pickle
import warnings
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
from scipy import sparse
from smcc.experiments.grid import FIGURES
from smcc.experiments.page import Page
from smcc.experiments.plots import draw, summary
from smcc.teaching import (
    StepThrough,
    Table,
    animals,
    card_steps,
    check,
    check_algorithm,
    compare,
    draw_bids,
    kept_size,
    solver_verdict,
    trace,
)

import smcc
from smcc.cli import main

RESULT = "selected value queries passes peak_stored ratio sharp_ratio gains finished note"


def say(label, *values):
    def rounded(number):
        return float(f"{float(number):.8g}")

    plain = json.loads(json.dumps(values, default=lambda x: x.tolist()), parse_float=rounded)
    print(label, *map(json.dumps, plain))


def say_result(label, result):
    say(label, *(getattr(result, field) for field in RESULT.split()), result.upper_bound)


graph = nx.karate_club_graph()
features = (np.arange(170).reshape(34, 5) ** 2 % 37) + 1
alike = sparse.csr_array(nx.to_numpy_array(graph) / 7 + np.eye(34))
objectives = {
    "cut": smcc.MaxCut(graph=graph, weight=None),
    "revenue": smcc.RevenueMax(graph=graph, exponents=dict.fromkeys(graph, 0.5)),
    "summary": smcc.ImageSummary(features=features, relevance=np.arange(34) % 3 / 50),
    "neighbours": smcc.ImageSummary.from_similarity(matrix=alike, penalty=0),
    "function": smcc.SetFunction(func=lambda S: nx.cut_size(graph, S), elements=graph),
}
for kind, f in objectives.items():
    say_result(f"{kind} maximize", smcc.maximize(f=f, k=4, start=[5], effort=0.02))
    say_result(f"{kind} maximize", smcc.maximize(f, 2, [5, 1], None, True))
    say_result(f"{kind} maximize", smcc.maximize(f, 30, certify=False, effort=0, fill=True))
    say_result(f"{kind} greedy", smcc.greedy(f=f, k=30, start={7, 2}, seconds=1e6))
    say_result(f"{kind} greedy", smcc.greedy(f=f, k=30, fill=True))
    say_result(f"{kind} greedy", smcc.greedy(f=f, k=3, seconds=0))
    say_result(f"{kind} lrvz", smcc.lrvz(f=f, k=3, eps=0.5, seed=1, lazy=True))
    say(f"{kind} upper_bound", smcc.upper_bound(f=f, k=4, start=[5]))

for kind in "cut", "revenue", "summary", "neighbours":
    stream = smcc.LinearStream(objectives[kind], k=3, b=1)
    for element in range(34):
        stream = pickle.loads(pickle.dumps(stream))
        stream.receive(element)
    say_result(f"{kind} LinearStream", stream.result())

with warnings.catch_warnings(record=True) as warned:
    warnings.simplefilter("always")
    say_result("squares maximize", smcc.maximize(smcc.SetFunction(lambda S: len(S) ** 2, graph), 4))
say("warned", [(warning.category.__name__, warning.filename) for warning in warned])

frame = pd.DataFrame({"embedding": list(features[:3])}, index=["a", "b", "c"])
scored = smcc.ImageSummary(frame, relevance={"a": 0, "b": 0, "c": 1})
say_result("frame greedy", smcc.greedy(scored, 2))

Path("ties.csv").write_text("from;to;w\nAda;Bo;2\nAda;Cy;1\nBo;Cy;4\nCy;Di;1,5\n")
Path("rows.csv").write_text("name,x,y,worth,age\na,1,0,0,3\nb,1,1,0,4\nc,0,2,1,5\nd,3,1,0,6\n")
np.save("alike.npy", alike.toarray())
for command in [
    "solve ties.csv -k 1 --weight w --start Di --effort 0.5 --json",
    "solve ties.csv -k 4 --weight w --delimiter ; --decimal , --fill --no-certify --json",
    "solve ties.csv --unweighted --algorithm linear_unc_max --header --json",
    "solve rows.csv -k 2 --objective imgsum --relevance worth --ignore age --penalty 0 --json",
    "solve alike.npy -k 2 --similarity --algorithm greedy --seconds 1000 --json",
    "solve ties.csv -k 1 --weight w --plot answer.png --json",
    "solve missing.csv -k 1 --json",
]:
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        status = main(command.split())
    answer = json.loads(printed.getvalue() or "{}")
    keys = [*RESULT.split(), "upper_bound", "n"]
    say(command, status, {key: answer[key] for key in keys if answer})
say("plotted", Path("answer.png").exists())

page = Page(["post-processing"], "results", None, "ba", "5,8", 0.25, None)
figure = page.figures["post-processing"].with_algorithm("first", lambda f, k: f.elements[:k])
figure = figure.with_graph("karate", graph, ks=[2, 4], objective="revmax")
table = figure.run("results", budget=2)
say("columns", list(table), sorted(set(table.source)), figure.datasets)
for measure in "value", "queries":
    say(measure, figure.table("results").pivot_table(measure, "k", "method").to_dict())
draw(dataclasses.replace(figure, name="mine", numbers=()), "results", "drawn", caption="Mine.")
say("drawn", sorted(path.name for path in Path("drawn").iterdir()))
print(summary(figure.only("karate"), "results"))
say("figures", [name in FIGURES for name in ("single-pass", "maxcut", "eps-fb", "overlap")])

f = smcc.MaxCut(animals())
run, O = trace(smcc.linear_card, f, k=2, b=1), smcc.exact(f, 2).selected
say("trace", [step.gains for step in run.steps], kept_size(2, 0.1, 1))
say("shown", [bool(x._repr_html_()) for x in (StepThrough(run, animals()), draw_bids(run, O))])
print(check(card_steps(run, O)["chain"]), compare({"card": run.result}), Table([{"a": 1}]))
say("checked", check_algorithm(lambda f, elements, k: [], 4, nodes=3).passed)
say("z3", solver_verdict("LinearUncMax").split()[0])

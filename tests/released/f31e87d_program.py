"""A user's program for the release f31e87d. The file beside it holds what it printed there.

Never edit either to make a test pass. It writes into the folder that it runs in.
"""

import contextlib
import dataclasses
import inspect
import io
import json
import math
from pathlib import Path

import networkx as nx
import numpy as np
from smcc.analysis.bounds import cut
from smcc.analysis.proof_steps import card_steps
from smcc.analysis.trace import trace
from smcc.display.plots import draw, summary
from smcc.experiments.grid import FIGURES
from smcc.io.examples import trap

import smcc
from smcc.algorithms.add import Add
from smcc.algorithms.derandomized_interpolated_greedy import all_pools, best_path
from smcc.algorithms.interlace_greedy import interlace_greedy_pool
from smcc.algorithms.interpolated_greedy import interpolate
from smcc.algorithms.multi_pass_linear import lazy_gain, multi_pass, one_threshold
from smcc.algorithms.stream import higher_bidder, last_k
from smcc.cli import main

RESULT = "selected value queries passes peak_stored ratio upper_bound"


def say(label, *values):
    def rounded(number):
        return float(f"{float(number):.8g}")

    plain = json.loads(json.dumps(values, default=lambda x: x.tolist()), parse_float=rounded)
    print(label, *map(json.dumps, plain))


def say_result(label, result):
    say(label, *(getattr(result, field) for field in RESULT.split()))


graph = nx.karate_club_graph()
features = (np.arange(120).reshape(24, 5) ** 2 % 17) + 1
objectives = {
    "cut": smcc.MaxCut(graph=graph, weight="weight", engine="auto"),
    "revenue": smcc.RevenueMax(graph=graph, exponents=0.5),
    "summary": smcc.ImageSummary(features=features, penalty=0.04),
    "function": smcc.SetFunction(func=lambda S: nx.cut_size(graph, S), elements=graph),
}
calls = {
    "linear_card": {"b": 1},
    "linear_stream": {"eps": 0.2, "b": 1},
    "linear_stream_plus": {"eps": 0.2, "b": 0.5, "post": "disjoint"},
    "multi_pass_linear": {"eps": 0.2, "disjoint": False},
    "interpolated_greedy": {"ell": 2, "seed": 3},
    "derandomized_interpolated_greedy": {"ell": 2, "max_scanned": 10**6},
    "greedy": {},
    "fkk": {"cached": False, "seed": 1},
    "aefns": {"pruned": False},
    "lrvz": {"eps": 0.5, "seed": 1},
    "random_greedy": {"seed": 1},
    "random_sampling": {"eps": 0.3, "seed": 1},
    "interlace_greedy": {},
    "fast_interlace_greedy": {},
    "guided_random_greedy": {},
    "derandomized_random_greedy": {},
    "maximize": {"effort": 0.02, "eps": 0.2},
}
for kind, f in objectives.items():
    for name, options in calls.items():
        say_result(f"{kind} {name}", getattr(smcc, name)(f=f, k=4, **options))
    say_result(f"{kind} exact", smcc.exact(f=f, k=2))
    say_result(f"{kind} linear_unc_max", smcc.linear_unc_max(f=f))
    say(f"{kind} upper_bound", smcc.upper_bound(f=f, k=4), f.n, f([0, 1]))
    for stream in smcc.LinearUncMax(f=f), smcc.LinearCard(f=f, k=3), smcc.LinearStream(f=f, k=3):
        for element in reversed(f.elements):
            stream.receive(element=element)
        say_result(f"{kind} {type(stream).__name__}", stream.result())
say("violation", smcc.find_violation(smcc.SetFunction(lambda S: len(S) ** 2, "abc")) is not None)
say("weights", objectives["cut"].weights.sum(), objectives["revenue"].weights.nnz)

Path("ties.csv").write_text("from,to,w\nAda,Bo,2\nAda,Cy,1\nBo,Cy,4\nCy,Di,1.5\n")
Path("rows.csv").write_text("name,x,y\na,1,0\nb,1,1\nc,0,2\nd,3,1\n")
ties, rows = smcc.read_graph("ties.csv", weight="w"), smcc.read_features("rows.csv", labels="name")
say("files", list(ties.labels), ties.edges, ties.matrix.toarray(), list(rows.index), rows.shape)
for command in [
    "solve ties.csv -k 2 --weight w --json",
    "solve ties.csv -k 2 --unweighted --directed --algorithm linear-stream --b 1 --eps 0.2 --json",
    "solve ties.csv -k 1 --objective revmax --seed 4 --weight w --json",
    "solve rows.csv -k 2 --objective imgsum --labels name --algorithm greedy --json",
]:
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        status = main(command.split())
    answer = json.loads(printed.getvalue())
    say(command, status, *(answer[key] for key in [*RESULT.split(), "n"]))

figure = FIGURES["post-processing"].only().with_algorithm("first", lambda f, k: f.elements[:k])
figure = figure.with_graph("karate", graph, ks=[2, 4])
table = figure.run("results")
say("figure", table.pivot_table("value", "k", "method").to_dict(), summary(figure, "results") != 0)
draw(dataclasses.replace(figure, name="mine"), "results", "drawn")
say("drawn", sorted(path.name for path in Path("drawn").iterdir()))

f = smcc.MaxCut(graph, engine="interpreted")
oracle, U = f.start().oracle, np.arange(f.n)
A, B, bound_A, bound_B = oracle.empty_set(), oracle.empty_set(), *np.full((2, f.n), math.inf)
say("lazy_gain", lazy_gain(A, 3, 5, bound_A, 5, 1.0), lazy_gain(A, 3, 5, bound_A, 5, 99.0))
one_threshold(U, 3, 15.0, A, B, bound_A, bound_B, True)
say("one_threshold", A.answer(), B.answer(), oracle.queries)
say("last_k", last_k(A, 2, oracle.empty_set()), higher_bidder(A, B, 20)[1])
say("multi_pass", multi_pass(oracle, U, 3, 0.1, 100.0, 0.5, True))
say("pool", interlace_greedy_pool(oracle, f.n, ([], 0.0), 2, 3, 1))
say("interpolate", interpolate(oracle, f.n, [2, 2], np.random.default_rng(0)))
say("all_pools", all_pools(oracle, f.n, 4, np.array([0]), f([0]), 2, 2, 0.1))
say("best_path", best_path(f.start(), 4, 2, 0.1))
add = Add(oracle.empty_set(), np.full(f.n, math.inf), 0.1, tau=50, tau_min=1, lazy=False)
say("Add", add.pick(set()), add.cursor, oracle.queries)
say(
    "bounds",
    cut.edge_bound(f.weights.sum(axis=1), f.weights, 4),
    inspect.isclass(cut.EdgeMajorants),
)
traced = trace(smcc.linear_card, smcc.MaxCut(trap(4)), k=2)
say("trace", [step.gains for step in traced.steps], callable(card_steps))

"""A small grid. As a script, it fills the folder that it is given, slowly enough to interrupt."""

import os
import signal
import sys
import time
from pathlib import Path

import networkx as nx

import smcc
from smcc_experiments.figure import Figure
from smcc_experiments.runner import compute
from smcc_experiments.store import Store


def dawdle(f, k, seed):
    time.sleep(float(os.environ.get("DAWDLES_FOR", 0)))
    fuse = Path(os.environ.get("DIES_ONCE_IF_THIS_EXISTS", "/"))
    if seed == 20 and fuse.is_file():
        fuse.unlink()
        os._exit(1)
    return smcc.random_greedy(f.on_interpreter(), k, seed)


def die(f, k):
    os._exit(1)


def curves(algorithm=dawdle):
    figure = Figure("small", (), ()).with_algorithm("dawdle", algorithm)
    figure = figure.with_graph("club", nx.karate_club_graph(), ks=[3])
    return figure.with_graph("novel", nx.les_miserables_graph(), ks=[4]).curves()


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts without it
    os.environ["DAWDLES_FOR"] = "0.02"
    compute(curves(), Store(sys.argv[1]), workers=2)

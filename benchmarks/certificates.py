"""Print how close `maximize` comes to published cuts, and how tight its certificates are.

Run `python benchmarks/certificates.py` with SMCC_DATA set. It leaves out what is missing there.
"""

import math
import time

import smcc
from smcc.experiments.datasets import DATASETS, data_folder
from smcc.experiments.synthetic import with_random_weights

# Biq Mac (Wiegele, 2007) has optima, and Gset (Helmberg and Rendl, 1997) best known values.
PUBLISHED = {
    "g05_60.0": 536,
    "g05_60.1": 532,
    "g05_100.0": 1430,
    "g05_100.1": 1425,
    "pw01_100.0": 2019,
    "pw05_100.0": 8190,
    "G1.txt": 11624,
    "G14.txt": 3064,
    "G22.txt": 13359,
}


def paper_problems():
    graphs = {
        name: DATASETS[name].load() for name in ("ba", "er", "fb") if DATASETS[name].present()
    }
    for name, graph in graphs.items():
        yield f"cut, {name}", smcc.MaxCut(graph), 50
    for name, graph in graphs.items():
        yield f"revenue, {name}", smcc.RevenueMax(with_random_weights(graph)), 50
    if DATASETS["cifar10"].present():
        yield "summary, CIFAR-10", smcc.ImageSummary(DATASETS["cifar10"].load()), 25


def timed_maximize(f, k):
    times = []
    for _ in range(3):  # the first may be interpreted, and the second then compiles
        start = time.process_time()
        result = smcc.maximize(f, k)
        times.append(time.process_time() - start)
    return result, f"{min(times):.1f}"


def share(value, bound):
    return f"{math.floor(10_000 * value / bound) / 10_000:.4f}"


def print_row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_header(*names):
    print_row(*names)
    print_row("---", *["--:"] * (len(names) - 1))


def main():
    print_header("instance", "published", "greedy", "maximize", "bound", "CPU s")
    for name, published in PUBLISHED.items():
        if (path := data_folder() / "maxcut" / name).is_file():
            f = smcc.MaxCut(smcc.read_graph(path))
            result, seconds = timed_maximize(f, f.n // 2)
            values = smcc.greedy(f, f.n // 2).value, result.value, result.upper_bound
            print_row(name.removesuffix(".txt"), published, *map(int, values), seconds)
    print()
    print_header("problem", "k", "greedy / bound", "maximize / bound", "CPU s")
    for name, f, k in paper_problems():
        result, seconds = timed_maximize(f, k)
        values = smcc.greedy(f, k).value, result.value
        print_row(name, k, *(share(value, result.upper_bound) for value in values), seconds)


if __name__ == "__main__":
    main()

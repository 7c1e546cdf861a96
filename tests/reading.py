"""What the tests of the readers share."""

import ast
import contextlib
import io
import re
import tracemalloc
from pathlib import Path

FILES = Path(__file__).parent / "files"
SQUARE = {(0, 1): 1.5, (1, 2): 2, (2, 3): 1250.25, (0, 3): 4, (0, 2): 0.5}
NAMES = ["Zoë", "Ann Lee", "NA", "007"]


def edges(graph):
    """Map each edge, as a pair of labels, to its weight."""
    arcs = graph.matrix.tocoo()
    return {
        (graph.labels[u], graph.labels[v]): weight
        for u, v, weight in zip(arcs.row, arcs.col, arcs.data, strict=True)
        if graph.directed or u < v
    }


def square(labels):
    """Return the edges that each graph in FILES has."""
    return {(labels[u], labels[v]): weight for (u, v), weight in SQUARE.items()}


def saved(folder, content, name="input.txt"):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def written(write, *arguments, **options):
    write(stream := io.BytesIO(), *arguments, **options)
    return stream.getvalue()


def peak_bytes(read, path):
    """The least of three, as imports and the growth of Python's own tables are not the reader's."""
    peaks = []
    for _ in range(3):
        tracemalloc.start()
        with contextlib.suppress(ValueError):
            read(path)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    return min(peaks)


def advised_options(message):
    """Return each option that a message advises, as keywords for the reader."""
    found = re.findall(r"(\w+)=('[^']*'|\([^()]*\)|\w+) \(--", message)
    return [{name: ast.literal_eval(value)} for name, value in found]


def readings(read, path, steps=3, **options):
    """Yield what the file reads as, or else what each way of following the advice gives."""
    try:
        yield read(path, **options)
    except ValueError as error:
        for more in advised_options(str(error)) if steps else ():
            yield from readings(read, path, steps - 1, **options | more)

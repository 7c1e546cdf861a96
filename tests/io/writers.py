"""Every way in which networkx, pandas, NumPy and SciPy save a graph or a table of features.

Each writer takes the data, a path and a source of chance for its options. It returns what the file
cannot hold, from "names", "weights" and "loners" (the nodes without an edge).
"""

import csv
import json
import pickle
import sqlite3
from contextlib import closing

import networkx as nx
import numpy as np
import pandas as pd
import scipy.io
from scipy import sparse

MARKS = [" ", ",", "\t", ";", "|"]


def losing(lost, write):
    return lambda *arguments: (write(*arguments), set(lost.split()))[1]


def as_json(layout):
    def write(graph, path, chance):
        path.write_text(json.dumps(layout(graph, chance), indent=chance.choice([None, 1])))

    return losing("", write)


def delimited(frame, path, chance, **options):
    mark = chance.choice(MARKS)
    frame.to_csv(
        path,
        sep=mark,
        decimal="," if mark == ";" and chance.random() < 0.5 else ".",
        quoting=chance.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC]),
        encoding=chance.choice(["utf-8", "utf-8-sig", "utf-16"]),
        compression=chance.choice([None, None, "gzip", "zip", "bz2", "xz", "tar"]),
        lineterminator=chance.choice(["\n", "\r\n"]),
        **options,
    )


def excel(frame, path, chance, **options):
    with path.open("wb") as file:
        corner = {"startrow": chance.choice([0, 2]), "startcol": chance.choice([0, 1])}
        frame.to_excel(file, engine="openpyxl", **corner, **options)


def database(frame, path):
    with closing(sqlite3.connect(path)) as connection:
        frame.to_sql("data", connection)


def kept(frame, index):
    """Return the frame with its index as a column, for a format that has no index."""
    frame = frame.rename(columns=str)
    return frame.reset_index(names="name") if index else frame.reset_index(drop=True)


RENAMING = "stata", "xml"  # a matrix would no longer have the same names on both sides


def tagged(frame, index):
    """Stata and XML allow only some names for columns."""
    return kept(frame, index).rename(columns=lambda name: name if name.isalpha() else f"c{name}")


# These take a frame, a path, the chance, and whether to keep the index.
PANDAS = {
    "csv": lambda f, p, c, index: delimited(f, p, c, index=index),
    "csv without header": lambda f, p, c, index: delimited(f, p, c, index=index, header=False),
    "csv with a named index": lambda f, p, c, index: delimited(kept(f, index), p, c, index=False),
    "csv for R": lambda f, p, c, index: f.to_csv(p, sep="\t", index=index, index_label=False),
    "excel": lambda f, p, c, index: excel(f, p, c, index=index),
    "parquet": lambda f, p, c, index: f.rename(columns=str).to_parquet(
        p, index=index and c.choice([True, None]), compression=c.choice([None, "snappy", "zstd"])
    ),
    "records": lambda f, p, c, index: kept(f, index).to_json(
        p, orient="records", lines=c.random() < 0.5, double_precision=15
    ),
    "split": lambda f, p, c, index: f.to_json(p, orient="split", index=index),
    "table": lambda f, p, c, index: f.rename(columns=str).to_json(p, orient="table", index=index),
    "columns": lambda f, p, c, index: kept(f, index).to_json(p),
    "index": lambda f, p, c, index: kept(f, index).to_json(p, orient="index"),
    "string": lambda f, p, c, index: f.to_string(p, index=index),
    "markdown": lambda f, p, c, index: f.to_markdown(p, index=index),
    "feather": lambda f, p, c, index: kept(f, index).to_feather(p),
    "orc": lambda f, p, c, index: kept(f, index).to_orc(p),
    "stata": lambda f, p, c, index: tagged(f, index).to_stata(p, write_index=False, version=118),
    "xml": lambda f, p, c, index: tagged(f, index).to_xml(p, index=False, parser="etree"),
    "html": lambda f, p, c, index: f.to_html(p, index=index),
    "latex": lambda f, p, c, index: f.to_latex(p, index=index),
    "pickle": lambda f, p, c, index: f.to_pickle(p),
    "sql": lambda f, p, c, index: database(f, p),
}


def into_file(save):
    def write(array, path, chance):
        with path.open("wb") as file:
            save(file, array, chance)

    return write


def any_sparse(array, chance):
    return sparse.csr_array(array).asformat(chance.choice(["csr", "csc", "coo", "bsr", "dia"]))


# These take an array, a path and the chance.
ARRAYS = {
    "save": into_file(lambda f, a, c: np.save(f, a.astype(c.choice(["<f8", ">f8", "f4"]), "F"))),
    "save of records": into_file(lambda f, a, c: np.save(f, np.rec.fromarrays(a.T))),
    "savez": into_file(lambda f, a, c: np.savez(f, X=a, y=np.arange(len(a)))),
    "savez_compressed": into_file(lambda f, a, c: np.savez_compressed(f, a)),
    "savetxt": lambda a, p, c: np.savetxt(
        p, a, c.choice(["%.18e", "%g", "%9.3f"]), c.choice(MARKS), header=c.choice(["", "my data"])
    ),
    "tolist": lambda a, p, c: p.write_text(json.dumps(a.tolist())),
    "values": lambda a, p, c: pd.DataFrame(a).to_json(p, orient="values"),
    "dump": lambda a, p, c: a.dump(p),
    "save_npz": into_file(lambda f, a, c: sparse.save_npz(f, any_sparse(a, c), c.random() < 0.5)),
    "mmwrite": into_file(lambda f, a, c: scipy.io.mmwrite(f, c.choice([a, any_sparse(a, c)]))),
    "hb_write": lambda a, p, c: scipy.io.hb_write(p, sparse.csc_array(a.astype(float))),
    "savemat": into_file(lambda f, a, c: scipy.io.savemat(f, {"X": a})),
}


def in_six_bits(write):
    def write_numbered(graph, path, chance):
        numbered = nx.convert_node_labels_to_integers(nx.Graph(graph))
        write(numbered, path, header=chance.random() < 0.5)

    return losing("names weights arcs", write_numbered)


def of_edges(write):
    def write_edges(graph, path, chance):
        frame = nx.to_pandas_edgelist(graph)
        index = chance.random() < 0.5
        # Above whole numbers and with no index, the header 0,1 is an edge in every byte.
        if chance.random() < 0.3 and (index or isinstance(frame.iloc[0, 0], str)):
            frame.columns = range(frame.shape[1])
        write(frame, path, chance, index)

    return losing("loners", write_edges)


def of_matrix(write):
    def write_matrix(graph, path, chance):
        frame = nx.to_pandas_adjacency(graph)
        whole = (frame % 1 == 0).all(axis=None) and chance.random() < 0.5
        write(frame.astype(int) if whole else frame, path, chance, chance.random() < 0.7)

    return losing("", write_matrix)


def of_array(write):
    return losing(
        "names", lambda graph, path, chance: write(nx.to_numpy_array(graph), path, chance)
    )


GRAPHS = {
    "edgelist": losing(
        "loners", lambda g, p, c: nx.write_edgelist(g, p, delimiter=c.choice(MARKS))
    ),
    "bare edgelist": losing(
        "loners weights", lambda g, p, c: nx.write_edgelist(g, p, "#", c.choice(MARKS), False)
    ),
    "weighted_edgelist": losing(
        "loners", lambda g, p, c: nx.write_weighted_edgelist(g, p, delimiter=c.choice(MARKS))
    ),
    "adjlist": losing("weights", lambda g, p, c: nx.write_adjlist(g, p, delimiter=c.choice(MARKS))),
    "multiline_adjlist": losing("", lambda g, p, c: nx.write_multiline_adjlist(g, p)),
    "gml": losing("", lambda g, p, c: nx.write_gml(g, p, stringizer=str)),
    "graphml": losing("", lambda g, p, c: nx.write_graphml(g, p, named_key_ids=c.random() < 0.5)),
    "gexf": losing(
        "", lambda g, p, c: nx.write_gexf(g, p, version=c.choice(["1.1draft", "1.2draft", "1.3"]))
    ),
    "pajek": losing("", lambda g, p, c: nx.write_pajek(g, p)),
    "graph6": in_six_bits(nx.write_graph6),
    "sparse6": in_six_bits(nx.write_sparse6),
    "network_text": losing("", lambda g, p, c: nx.write_network_text(g, str(p))),
    "tikz": losing("", lambda g, p, c: nx.write_latex(g, p)),
    "gpickle": losing("", lambda g, p, c: p.write_bytes(pickle.dumps(g))),
    "node_link": as_json(lambda g, c: nx.node_link_data(g, edges=c.choice(["edges", "links"]))),
    "adjacency": as_json(lambda g, c: nx.adjacency_data(g)),
    "dict_of_lists": losing("weights", as_json(lambda g, c: nx.to_dict_of_lists(g))),
    "dict_of_dicts": as_json(lambda g, c: nx.to_dict_of_dicts(g)),
    "cytoscape": as_json(lambda g, c: nx.cytoscape_data(g)),
    **{f"edges to {name}": of_edges(write) for name, write in PANDAS.items()},
    **{f"matrix to {name}": of_matrix(PANDAS[name]) for name in PANDAS if name not in RENAMING},
    **{f"matrix by {name}": of_array(write) for name, write in ARRAYS.items()},
}


def of_frame(write, nested=False):
    def write_frame(frame, path, chance):
        if nested:
            cells = list(map(chance.choice([np.array, list]), frame.to_numpy().tolist()))
            frame = pd.DataFrame({"tokens": 7, "embedding": cells}, frame.index)
        write(frame, path, chance, index := chance.random() < 0.7)
        return set() if index else {"names"}

    return write_frame


NESTING = "csv", "csv with a named index", "excel", "parquet", "records", "split"
FEATURES = {
    **{name: of_frame(write) for name, write in PANDAS.items()},
    **{f"vectors to {name}": of_frame(PANDAS[name], nested=True) for name in NESTING},
    **{
        name: losing("names", lambda f, p, c, write=write: write(f.to_numpy(), p, c))
        for name, write in ARRAYS.items()
    },
}

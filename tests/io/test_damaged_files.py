"""Archives open within limits, and a damaged file names its line and cause."""

import bz2
import gzip
import io
import lzma
import tarfile
import tempfile
import zipfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reading import FILES, edges, saved, square

import smcc
from smcc.io import archives

METIS = (FILES / "square.graph").read_bytes()
MTX = "%%MatrixMarket matrix coordinate real general\n"
GRAPHML = '<graphml><graph><node id="a"/>\n{}</graph></graphml>'


def zipped(content, names=("README.txt", "__MACOSX/._g.graph", "data/g.graph")):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as folder:
        for name in names:
            folder.writestr(name, content)
    return packed.getvalue()


def tarred(content):
    packed, entry = io.BytesIO(), tarfile.TarInfo("data/g.graph")
    entry.size = len(content)
    with tarfile.open(fileobj=packed, mode="w:bz2") as tape:
        tape.addfile(entry, io.BytesIO(content))
    return packed.getvalue()


PACKINGS = {"gz": gzip.compress, "bz2": bz2.compress, "xz": lzma.compress}
PACKINGS |= {"zip": zipped, "tar.bz2": tarred}


@pytest.mark.parametrize("suffix", PACKINGS)
def test_an_archive_is_read_whole_or_refused(tmp_path, suffix, monkeypatch):
    pack, name = PACKINGS[suffix], f"g.graph.{suffix}"
    assert edges(smcc.read_graph(saved(tmp_path, pack(METIS), name))) == square([1, 2, 3, 4])
    with pytest.raises(ValueError, match="archive is damaged"):
        smcc.read_graph(saved(tmp_path, pack(METIS)[:-30], name))
    monkeypatch.setattr(archives, "ALWAYS_ALLOWED", 2**20)
    with pytest.raises(ValueError, match="expands past the limit"):
        smcc.read_graph(saved(tmp_path, pack(bytes(2**23)), name))


def test_a_large_endless_archive_is_refused_at_its_beginning(tmp_path, monkeypatch):
    monkeypatch.setattr(archives, "ALWAYS_ALLOWED", 2**20)
    # Its whole size would allow 200 MB, so only an early stop misses the damaged end.
    content = gzip.compress(bytes(2**25)) + b"damage" * 200_000
    with pytest.raises(ValueError, match="expands past the limit"):
        smcc.read_graph(saved(tmp_path, content))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (" \n", "the file is empty"),
        ("# nothing\n", "only comments"),
        ("from,to\n", "line 1: nothing follows the header"),
        ("5 6\n6 7\n7\n", "line 3: 1 cell where the table has 2"),
        ("from,to,weight\na,b,1,5\n", "line 2: 4 cells where the table has 3"),
        ("from,weight\na,1\n", "line 2: an edge needs two nodes"),
        ("from,to\na,b\n,c\n", "line 3: a node is missing"),
        ('from,to\na,"b\nc,d\n', "line 2: a quotation mark is not closed"),
        ("5,6,1\n6,7,nan\n", "line 2: 'nan' is not a finite number"),
        ("5,6,1\n6,7,\n", "line 2: a number is missing"),
        ("5;6;1,5\n6;7;2.5\n", "line 2: '2.5' has the wrong decimal mark"),
        ("5 6 1e308\n6 7 1e308\n", "overflows"),
        (b"5 6\n6 7\n7 \x008\n", "line 3: a zero byte"),
        ("3 2\n1 2 1\n", "line 1: it announces 2 edges, but 1 follow"),
        ("3 1\n0 2 1\n", "line 2: the node '0' is not a number from 1 to 3"),
        (f"{10**12} 1\n1 2 1\n", "line 1: it claims 1,000,000,000,000 nodes"),
        (f"p edge {10**12} 0\n", "line 1: it claims"),
        (f"*Vertices {10**12}\n", "line 1: it claims"),
        (f"{MTX}{10**12} {10**12} 0\n", "line 2: it claims"),
        (f"{MTX}2 2 {10**12}\n1 2 1\n", "line 2: it announces"),
        (f"{MTX}2 2 x\n", "line 2: expected the matrix's size"),
        ("*Vertices many\n", "line 1: expected one line such as"),
        (f"{MTX}2 3 0\n", "line 2: the matrix is 2 by 3"),
        (MTX.replace("real", "complex"), "line 1: expected .* found .*complex"),
        ("p edge 2 1\ne 1\n", "line 2: 'e 1' is not"),
        ("*Vertices 2\n*Edges\n1 3\n", "line 3: the node '3'"),
        ("*Vertices 2\n*Edges\n1 2\n*Vertices 3\n", "line 4: expected one line such as"),
        ("*Vector v\n*Vertices 2\n1\n1\n", "expected one line such as"),
        ('graph [\nnode [ id 1 label "a ] ]', "line 2: expected a key and its value at 'label'"),
        ("*Vertices 2\n*Matrix\n0 1\n", "line 2: the matrix needs 2 rows"),
        ("graph [\nnode [ id 1 ]\n", "line 3: it ends within brackets"),
        ("graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", "line 3: a second node"),
        ("graph [ node [ id 1 ]\nedge [ source 1 target 1 km 2 ] ]", "--weight km"),
        (GRAPHML.format('<edge source="a" target="b"/>'), "line 2: .*'b', which is no node"),
        (GRAPHML.format("<hyperedge/>"), "line 2: a hyperedge"),
        (GRAPHML.format("<node/>"), "line 2: a node has no id"),
        (GRAPHML.format("</node>"), "line 2: the XML is damaged"),
        ('<!DOCTYPE g [<!ENTITY a "aa">]><graphml>&a;</graphml>', "line 1: .* never expanded"),
        ('<?xml version="1.0"?><gexf/>', "it holds 0 graphs"),
        ('{"nodes": []}', "JSON needs 'nodes', and 'edges'"),
        (zipped("1 2", ["a.txt", "b.txt"]), "holds 2 data files"),
        (gzip.compress(gzip.compress(gzip.compress(gzip.compress(b"1 2")))), "packed more than"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "bytes",
)
def test_a_refusal_names_the_file_and_the_cause_in_one_line(tmp_path, content, message):
    with pytest.raises(ValueError, match=rf"^\S*input\.txt: .*{message}.*$"):
        smcc.read_graph(saved(tmp_path, content))


def test_a_stray_blank_line_does_not_shift_the_nodes_of_a_metis_file(tmp_path):
    with pytest.raises(ValueError, match="line 2: the node 1 lists 2, whose line does not"):
        smcc.read_graph(saved(tmp_path, "4 2\n2\n\n1 3\n2\n", "g.graph"))


def test_both_ends_of_an_edge_in_metis_give_it_one_weight(tmp_path):
    with pytest.raises(ValueError, match="line 3: the node 2 lists 1, whose line does not"):
        smcc.read_graph(saved(tmp_path, "2 1 1\n2 5\n1 6\n", "g.graph"))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"format": "dot"}, "format must be one of"),
        ({"weight": True}, "weight must be"),
        ({"weight": "km"}, "no single column 'km': the columns are 'source'"),
        ({"weight": 1}, "holds nodes"),
        ({"columns": "ab"}, "columns must be a pair"),
        ({"columns": (1, "source")}, "two different columns"),
        ({"delimiter": "ab"}, "delimiter must be"),
        ({"encoding": "rot13"}, "not text in the encoding 'rot13'"),
        ({"encoding": "ascii"}, "not text in the encoding 'ascii'"),
        ({"format": "gset", "header": True}, "header does not apply to the format gset"),
    ],
)
def test_a_bad_option(options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        smcc.read_graph(FILES / "named.csv", **options)


@settings(max_examples=500)
@given(
    sample=st.sampled_from(sorted(FILES.iterdir())),
    start=st.floats(0, 1),
    length=st.sampled_from([0, 1, 3, 12, 999]),
    insert=st.text(' \n\t,;"#*[]<>-.019e²', max_size=3),
)
def test_any_damage_gives_a_valid_graph_or_one_line(sample, start, length, insert):
    text = sample.read_text(encoding="utf-8")
    at = int(start * len(text))
    with tempfile.TemporaryDirectory() as folder:
        path = saved(Path(folder), text[:at] + insert + text[at + length :], sample.name)
        try:
            outcome = smcc.read_graph(path).matrix
        except ValueError as error:
            outcome = str(error)
    if isinstance(outcome, str):
        assert outcome.isprintable()
    else:
        assert (outcome != outcome.T).nnz == 0
        assert (outcome.data > 0).all()


@pytest.mark.parametrize(
    ("read", "content", "options", "cause"),
    [
        (smcc.read_graph, "0,1,2,0\n1,0,2,0\n", {"format": "matrix"}, "is square, and this is not"),
        (smcc.read_graph, ",a,a\na,0,1\na,1,0\n", {"format": "matrix"}, "a name of its own"),
        (smcc.read_graph, ",a,c\na,0,1\nb,1,0\n", {"format": "matrix"}, "'c' has no row"),
        (smcc.read_graph, "a b 0.5\nb a\n", {"format": "adjlist"}, "line 1: '0.5' may hold a"),
        (smcc.read_graph, "a pp b\nb pp\n", {"format": "sif"}, "line 2: a line of SIF"),
        (smcc.read_graph, "p edge 2 1\ne 1\n", {}, "line 2: 'e 1' is not 'e u v'"),
        (smcc.read_features, "id\tv\na\t[1, 2]\nb\t[3]\n", {}, "line 3: .* not a vector of 2 "),
        (smcc.read_features, "id\tv\na\t[1, 2]\nb\t[3, nan]\n", {}, "line 3: .* not a vector"),
        (smcc.read_features, "2 2\nox 1 2\nelk 3 x\nemu 1 4\n", {}, "line 3: .* not a word and 2"),
    ],
)
def test_a_table_that_does_not_fit_its_kind_is_refused(tmp_path, read, content, options, cause):
    with pytest.raises(ValueError, match=cause):
        read(saved(tmp_path, content), **options)

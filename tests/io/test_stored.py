"""Workbooks, Parquet, JSON, GEXF and .npz files: their parts, their faults and their limits."""

import io
import json
import sys
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from reading import edges, saved, written
from scipy import sparse

import smcc
from smcc.io import archives

TIES = pd.DataFrame({"source": ["#a", "b"], "target": ["b", "007"], "weight": [1.5, 1250]})
EDGES = {("#a", "b"): 1.5, ("b", "007"): 1250}
GEXF = '<gexf><graph><nodes><node id="a"/>{}</nodes><edges>{}</edges></graph></gexf>'


def workbook(*sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets:
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return written(book.save)


def with_member(archive, name, change):
    with (
        zipfile.ZipFile(io.BytesIO(archive)) as old,
        zipfile.ZipFile(out := io.BytesIO(), "w") as new,
    ):
        for member in old.namelist():
            new.writestr(member, change(old.read(member)) if member == name else old.read(member))
    return out.getvalue()


SHEET = workbook(("ties", [["My ties"], [], [*TIES], *TIES.to_numpy().tolist()]))
SPARSE = written(sparse.save_npz, sparse.eye_array(3, format="csr"))


@pytest.mark.parametrize("content", [SHEET, written(TIES.to_parquet)], ids=["xlsx", "parquet"])
def test_cells_are_taken_as_they_are(tmp_path, content):
    assert edges(smcc.read_graph(saved(tmp_path, content))) == EDGES


def test_notes_speak_of_the_sheet_and_its_rows(tmp_path):
    notes = smcc.read_graph(saved(tmp_path, SHEET)).notes
    assert notes == ("read the sheet 'ties', of 2", "skipped row 1 as a title: 'My ties'")


def test_an_archive_of_vectors_and_their_names(tmp_path):
    content = written(np.savez, words=["x", "y"], vectors=np.eye(2, 3), y=[0, 1])
    frame = smcc.read_features(saved(tmp_path, content))
    assert frame.loc["y"].tolist() == [0, 1, 0]
    assert "read the array 'vectors'; ignored 'y'" in frame.attrs["notes"]


def test_parquet_is_read_past_the_rows_that_decide_its_columns(tmp_path):
    vectors = np.random.default_rng(0).random((500, 1200), np.float32)
    names = [f"doc, {i}\n." for i in range(500)]
    pd.DataFrame({"n": 3, "text": names, "v": list(vectors)}).to_parquet(path := tmp_path / "p")
    frame = smcc.read_features(path)
    assert np.array_equal(frame, vectors)
    assert frame.index.tolist() == names


ENTITY = b'<!DOCTYPE w [<!ENTITY a "aa">]>'
FAULTS = {
    "the formula in C2 has no value": workbook(("s", [[*TIES], ["a", "b", "=1+1"]])),
    "row 3: a node is missing": workbook(("s", [[*TIES], ["a", "b", 1], [None, "b", 1]])),
    "the file is empty": workbook(),
    "workbook is damaged": with_member(SHEET, "xl/workbook.xml", lambda xml: xml[:-9]),
    "workbook is damaged.": with_member(SHEET, "xl/worksheets/sheet2.xml", ENTITY.__add__),
    "zip archive is damaged": SHEET[:-30],
    "Parquet file is damaged": written(TIES.to_parquet)[:-30],
    "record 2: a number is missing": written(TIES.assign(weight=[1, None]).to_parquet),
    "pickled objects": written(np.savez, np.array([[{}]])),
    "sparse matrix is damaged": with_member(
        SPARSE, "indices.npy", lambda _: written(np.save, [9] * 3)
    ),
    "cut short": with_member(SPARSE, "data.npy", lambda npy: npy[:-1]),
    "expands past the limit": written(sparse.save_npz, sparse.coo_array((10**12, 2))),
    "row 2: 'nan' is not a finite": written(np.save, [[0, 1], [np.nan, 0]]),
    r"shape is \(4, 5\), but a graph's is square": written(np.save, np.ones((4, 5))),
    "line 2: the JSON is damaged": '{"nodes": [],\n"links": [}',
    "JSON is nested too deeply": "[" * 10**5,
    "entry 1: the edge ends at 'b'": json.dumps({"nodes": ["a"], "edges": [["a", "b"]]}),
    "entry 2: a second node": json.dumps({"nodes": ["a", "a"], "edges": []}),
    "it expands past": json.dumps([{str(i): 1} for i in range(3000)]),
    "never expanded": ENTITY.decode() + GEXF.format("", ""),
    "line 1: the edge ends at 'b'": GEXF.format("", '<edge source="a" target="b"/>'),
    "line 1: a second node has the id": GEXF.format('<node id="a"/>', ""),
    "nested past the limit of 1,000": GEXF.format(
        '<node id="b"><nodes>' * 3000 + "</nodes></node>" * 3000, ""
    ),
    "announces 1 edges, but 2 follow": "p edge 3 1\ne 1 2\ne 2 3\n",
}


@pytest.mark.parametrize("message", FAULTS)
def test_a_fault_is_named_in_one_line(tmp_path, message):
    with pytest.raises(ValueError, match=f"{message}.*$") as error:
        smcc.read_graph(saved(tmp_path, FAULTS[message]))
    assert str(error.value).isprintable()


@pytest.mark.parametrize(
    "write",
    [
        lambda: written(np.savez_compressed, np.zeros((2**10, 2**10))),
        lambda: written(pd.DataFrame({"a": np.zeros(2**21)}).to_parquet),
        lambda: written(pd.DataFrame({"a": ["x" * 2**12] * 2**10}).to_parquet, compression="zstd"),
        lambda: workbook(("s", [{"XFD": 1}] + [[1]] * 300)),
    ],
    ids=["npz", "parquet of numbers", "parquet of texts", "xlsx"],
)
def test_nothing_expands_past_the_limit(tmp_path, monkeypatch, write):
    monkeypatch.setattr(archives, "ALWAYS_ALLOWED", 2**20)
    with pytest.raises(ValueError, match="expands past the limit"):
        smcc.read_features(saved(tmp_path, write()))


@pytest.mark.parametrize("package", ["openpyxl", "defusedxml"])
def test_a_missing_package_is_named_with_its_extra(tmp_path, monkeypatch, package):
    monkeypatch.setitem(sys.modules, package, None)
    with pytest.raises(ValueError, match=rf'needs {package}: run pip install "\.\[formats\]"'):
        smcc.read_graph(saved(tmp_path, SHEET))

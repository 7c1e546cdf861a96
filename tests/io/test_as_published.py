"""Headers behind a #, spreadsheets with faults, typed columns, and all that a format allows."""

import json
from datetime import datetime

import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from reading import edges, saved, written
from test_stored import with_member, workbook

import smcc

BIOGRID = "#Gene A\tGene B\tTaxon\tYear\tConfidence\np53\tmdm2\t9606\t1992\t0.75\n"
BIOGRID += "atm\tchk2\t9606\t1998\t0.5\n"


@pytest.mark.parametrize("header", [None, True])
def test_a_header_behind_a_hash_names_the_columns(tmp_path, header):
    path, ends = saved(tmp_path, BIOGRID), ("Gene A", "Gene B")
    graph = smcc.read_graph(path, columns=ends, weight="confidence", header=header)
    assert edges(graph) == {("p53", "mdm2"): 0.75, ("atm", "chk2"): 0.5}
    with pytest.raises(ValueError, match=r"may be weights; pass .*--weight Confidence"):
        smcc.read_graph(path, columns=(1, 2), header=header)


@pytest.mark.parametrize("header", [None, True])
def test_so_it_does_for_features(tmp_path, header):
    path = saved(tmp_path, "#taxon,gut,skin,soil\ncoli,9,1,0\nsubtilis,0,2,7\n")
    frame = smcc.read_features(path, ignore=["skin"], header=header)
    assert frame.to_dict("list") == {"gut": [9, 0], "soil": [0, 7]}


@pytest.mark.parametrize("above", ["# weight,from,to\n# in May\n", "#weight from to\n#----\n"])
def test_more_comments_may_follow_that_header(tmp_path, above):
    assert edges(smcc.read_graph(saved(tmp_path, above + "9,4,5\n"))) == {(4, 5): 9}


@pytest.mark.parametrize("header", [None, True])
def test_units_may_follow_it_in_features(tmp_path, header):
    path = saved(tmp_path, "# id;len;mass\n# -;mm;g\n71;3;8\n40;5;2\n")
    frame = smcc.read_features(path, header=header)
    assert frame.attrs["notes"] == ("labels from the column 'id'",)
    assert frame.to_dict("index") == {71: {"len": 3, "mass": 8}, 40: {"len": 5, "mass": 2}}


def test_a_comment_that_may_be_the_header_gets_a_note(tmp_path):
    path = saved(tmp_path, "# trips,home,work\n# n,zip,zip\n9,4,5\n")
    (note,) = (note for note in smcc.read_graph(path).notes if "comment" in note)
    assert "'trips home work' as a comment; if it names" in note
    with pytest.raises(ValueError, match="--columns home work"):
        smcc.read_graph(path, header=True)


def test_a_remark_of_the_same_width_is_no_header(tmp_path):
    assert edges(smcc.read_graph(saved(tmp_path, "# weight of ties\n4 5 6\n"))) == {(4, 5): 6}


@pytest.mark.parametrize("error", ["#N/A", "#REF!", "#DIV/0!", "#NAME?", "#SPILL!", "#WERT!"])
def test_a_failed_formula_is_no_node(tmp_path, error):
    rows = [["from", "to"], ["di", "ed"], [error, "di"]]
    for content, name in [
        ("\n".join(map(";".join, rows)), "g.csv"),
        (workbook(("s", rows)), "g.xlsx"),
        (f"di ed\ned di\nflo di {error}\n", "g.adjlist"),
    ]:
        with pytest.raises(ValueError, match=r"(line|row) 3: a node is missing"):
            smcc.read_graph(saved(tmp_path, content, name))


def with_results(first, second, is_due):
    """Return a workbook with two formulas, as a library saves it that cannot compute them."""
    book = openpyxl.Workbook()
    for row in ["from", "to", "weight"], [7, 8, "=A2-7"], [8, 9, "=A3+1"]:
        book.active.append(row)
    book.calculation.fullCalcOnLoad = is_due

    def filled(xml):
        parts = xml.replace(b"<v></v>", b"<v />").replace(b"<v/>", b"<v />").split(b"<v />")
        return b"%s<v>%d</v>%s<v>%d</v>%s" % (parts[0], first, parts[1], second, parts[2])

    return with_member(written(book.save), "xl/worksheets/sheet1.xml", filled)


def test_formulas_that_were_never_computed_are_refused(tmp_path):
    def read(*results, is_due):
        path = saved(tmp_path, with_results(*results, is_due))
        return edges(smcc.read_graph(path, format="edgelist"))

    with pytest.raises(ValueError, match="the formula in C2 has no value yet"):
        read(0, 0, is_due=True)
    assert read(0, 9, is_due=True) == {(8, 9): 9}
    assert read(0, 0, is_due=False) == {}


LARGE = 3 * 10**17 + 1
ROWS = [[LARGE, LARGE + 1], [None, None], [LARGE + 1, LARGE + 2]]
RECORDS = [{"from": tail, "to": head} for tail, head in ROWS]


@pytest.mark.parametrize(
    "content",
    [
        written(lambda file: pq.write_table(pa.Table.from_pylist(RECORDS), file)),
        json.dumps(RECORDS),
        json.dumps({"columns": ["from", "to"], "data": ROWS}),
        json.dumps(ROWS),
    ],
    ids=["parquet", "records", "split", "rows"],
)
def test_large_ids_stay_apart_beside_an_empty_row(tmp_path, content):
    assert list(smcc.read_graph(saved(tmp_path, content)).labels) == [LARGE + i for i in range(3)]


@pytest.mark.parametrize("name", ["7.77777E+14", "7.777777777777778e+17", "9107199254740994.0"])
def test_ids_that_were_saved_rounded_get_a_note(tmp_path, name):
    graph = smcc.read_graph(saved(tmp_path, f"from,to\n4,5\n5,{name}\n"))
    assert f"ids such as {name} were saved rounded" in graph.notes[0]


def test_days_and_short_floats_in_a_graph_are_what_pandas_prints(tmp_path):
    columns = {"from": ["di"], "to": [datetime(2021, 3, 4)], "weight": pa.array([0.7], "float32")}
    path = saved(tmp_path, written(lambda file: pq.write_table(pa.table(columns), file)))
    assert edges(smcc.read_graph(path)) == {("di", "2021-03-04"): 0.7}


@pytest.mark.parametrize(("typed", "value"), [("7,25", 7.25), ("7,250", 7250)])
def test_a_number_typed_as_text_beside_stored_fractions(tmp_path, typed, value):
    path = saved(tmp_path, json.dumps([{"price": typed, "share": 0.5}] * 2))
    assert smcc.read_features(path)["price"].tolist() == [value, value]


def test_a_decimal_mark_is_for_text_and_leaves_stored_numbers_alone(tmp_path):
    sheet = workbook(("s", [["from", "to", "weight"], [1, 2, 1.125], [2, 3, "2,5"]]))
    graph = smcc.read_graph(saved(tmp_path, sheet), decimal=",")
    assert edges(graph) == {(1, 2): 1.125, (2, 3): 2.5}


def test_a_refusal_quotes_a_cell_as_it_is(tmp_path):
    content = json.dumps([{"from": 1, "to": 2, "weight": "see line 12"}])
    with pytest.raises(ValueError, match="record 1: 'see line 12' is not a number"):
        smcc.read_graph(saved(tmp_path, content))


GEXF = """<gexf xmlns="http://gexf.net/1.3" xmlns:viz="http://gexf.net/1.3/viz">
<graph defaultedgetype="directed" mode="dynamic" timeformat="dateTime">
<attributes class="edge"><attribute id="0" title="tags" type="liststring"/>
<attribute id="1" title="weight" type="bigdecimal"><default>7</default></attribute></attributes>
<nodes><node id="1" label="di" start="2031-05-01T08:00:00"><viz:size value="2"/></node>
<node id="2" label="ed"/><node id="3" label="flo"/></nodes><edges>
<edge source="1" target="2" type="mutual" weight="2"><spells><spell start="2031"/></spells></edge>
<edge source="2" target="3"><attvalues><attvalue for="0" value="[a, b]"/>{}</attvalues></edge>
<edge source="3" target="1" type="undirected" weight="0.5"/></edges></graph></gexf>"""


def test_gexf_with_times_lists_and_three_kinds_of_edge(tmp_path):
    path = saved(tmp_path, GEXF.format(""))
    both_ways = {("di", "ed"): 2, ("di", "flo"): 0.5, ("ed", "flo"): 7}
    assert edges(smcc.read_graph(path, repeats="sum")) == both_ways
    back = {("ed", "di"): 2, ("flo", "di"): 0.5}
    assert edges(smcc.read_graph(path, directed=True)) == both_ways | back


def test_a_weight_that_changes_over_time_is_no_number(tmp_path):
    path = saved(
        tmp_path, GEXF.format('<attvalue for="1" value="3"/><attvalue for="1" value="4"/>')
    )
    with pytest.raises(ValueError, match="line 8: '3 then 4' is not a number"):
        smcc.read_graph(path)


def test_dimacs_may_count_each_edge_twice(tmp_path):
    graph = smcc.read_graph(saved(tmp_path, "p col 5 6\ne 1 5\ne 2 5\ne 4 5\n"))
    assert edges(graph) == dict.fromkeys([(1, 5), (2, 5), (4, 5)], 1)
    assert "announces 6 edges, and lists half as many" in graph.notes[0]


@pytest.mark.parametrize("encoding", ["windows-1251", "koi8-r"])
def test_xml_is_read_in_the_encoding_that_it_declares(tmp_path, encoding):
    content = f'<?xml version="1.0" encoding="{encoding}"?><graphml><graph><node id="Нива"/>'
    graph = smcc.read_graph(saved(tmp_path, f"{content}</graph></graphml>".encode(encoding)))
    assert (graph.labels, graph.notes) == (("Нива",), ())

"""The rows' file format. FORMAT_1 is what users have stored, and it must always open."""

import pytest

from smcc_experiments.rows import Key, Row
from smcc_experiments.store import Store

FORMAT_1 = """\
format,dataset,data_hash,objective,order,algorithm,parameters,k,seed,n,status,budget,value,queries,passes,peak_stored
1,g,00c4,maxcut,data,fkk,cached=True,5,0,34,finished,,12.5,40,1,5
1,g,00c4,maxcut,data,greedy,,5,,34,finished,,1e-07,44,,34
1,g,00c4,maxcut,data,lrvz,eps=0.1,5,7,34,did not finish,1000,,,,
"""
TIMES_1 = """\
format,dataset,data_hash,objective,order,algorithm,parameters,k,seed,seconds
1,g,00c4,maxcut,data,greedy,,5,,0.25
"""
WHERE = ("g", "00c4", "maxcut", "data")
ROWS = [
    Row(Key(*WHERE, "fkk", "cached=True", 5, 0), 34, "finished", None, 12.5, 40, 1, 5),
    Row(Key(*WHERE, "greedy", "", 5, None), 34, "finished", None, 1e-7, 44, None, 34),
    Row(Key(*WHERE, "lrvz", "eps=0.1", 5, 7), 34, "did not finish", 1000),
]


@pytest.mark.parametrize(
    "saved",
    [
        FORMAT_1.encode(),
        FORMAT_1.encode("utf-8-sig"),
        FORMAT_1.encode("utf-16"),
        FORMAT_1.encode("utf-16-le"),
        FORMAT_1.replace("did not", "did\xa0not").encode("cp1252"),
        FORMAT_1.replace("\n", "\r\n").encode(),
        FORMAT_1.replace("\n", "\r").encode(),
        FORMAT_1.replace("\n", "\n\n,,,\n").encode(),
        FORMAT_1.replace("format,dataset", "FORMAT, Dataset").encode(),
        FORMAT_1.replace(",", ";").replace("12.5", "12,5").encode(),
        FORMAT_1.replace(",", "\t").encode(),
        FORMAT_1.replace("\n", ",\n").encode(),
        FORMAT_1.replace("did not", "did\xa0not").encode(),
        FORMAT_1.rstrip().encode(),
    ],
    ids=lambda saved: "",
)
def test_format_1_opens_however_it_was_saved(tmp_path, saved):
    (tmp_path / "g_maxcut.csv").write_bytes(saved)
    (tmp_path / "times").mkdir()
    (tmp_path / "times" / "g_maxcut.csv").write_text(TIMES_1)
    store = Store(tmp_path)
    assert list(store.rows.values()) == ROWS
    assert store.times == {ROWS[1].key: 0.25}


FORMAT_2 = """\
format,dataset,data_hash,objective,order,algorithm,parameters,k,seed,code,n,status,budget,value,queries,passes,peak_stored
2,g,00c4,maxcut,data,fkk,cached=True,5,0,,34,finished,,12.5,40,1,5
2,g,00c4,maxcut,data,greedy,,5,,,34,finished,,1e-07,44,,34
2,g,00c4,maxcut,data,greedy,,5,,c1e5,34,finished,,2.0,44,,34
2,g,00c4,maxcut,data,lrvz,eps=0.1,5,7,,34,did not finish,1000,,,,
"""
STAMPED = ROWS[1]._replace(key=ROWS[1].key._replace(code="c1e5"), value=2.0)


def test_rows_are_written_in_one_order(tmp_path):
    store = Store(tmp_path)
    for row in STAMPED, *reversed(ROWS):
        store.save(row)
    assert (tmp_path / "g_maxcut.csv").read_text() == FORMAT_2


def test_a_new_row_takes_a_file_to_format_2_and_loses_no_old_one(tmp_path):
    (tmp_path / "g_maxcut.csv").write_text(FORMAT_1)
    Store(tmp_path).save(STAMPED)
    assert (tmp_path / "g_maxcut.csv").read_text() == FORMAT_2
    assert set(Store(tmp_path).rows.values()) == {*ROWS, STAMPED}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (FORMAT_1.replace("\n1,", "\n3,"), "has format 3.*upgrade smcc"),
        (FORMAT_1.replace("\n1,", "\n2,"), "line 1: the header is not"),
        (FORMAT_1.replace("\n1,", "\n3,new,").replace("format,", "format,new,"), "has format 3"),
        (FORMAT_1[:-20], "line 4: it has 11 cells"),
        (FORMAT_1[: FORMAT_1.index(",34\n") + 2], "line 3.*may be cut off"),
        (FORMAT_1.replace("12.5", "nan"), "line 2: value is 'nan'"),
        (FORMAT_1.replace("12.5", ""), "line 2: value is empty"),
        (FORMAT_1.replace("did not finish", "lost"), "line 4: status is 'lost'"),
        (FORMAT_1.replace("queries", "calls"), "line 1: the header is not"),
        (FORMAT_1.replace("\n", ",\n").replace(",5,\n", ",5,my note\n"), "the header is not"),
        (FORMAT_1 + FORMAT_1.splitlines(True)[1], "line 5: it repeats"),
        (FORMAT_1.partition("\n")[0], "it has no rows"),
        ("", "the file is empty"),
    ],
    ids=lambda case: case[:0],
)
def test_a_damaged_or_newer_file_is_named_and_left_alone(tmp_path, text, message):
    path = tmp_path / "g_maxcut.csv"
    path.write_text(text)
    with pytest.raises(ValueError, match=f"g_maxcut.csv.*{message}"):
        Store(tmp_path)
    assert path.read_text() == text

"""Past a limit on size, width or nesting, a file is refused. Within them, work grows in step."""

import gzip
import sys

import pytest
from reading import edges, peak_bytes, saved
from test_stored import with_member, workbook

import smcc

SHEET = workbook(("s", [["from", "to"], [4, 5]]))


def with_rows(rows):
    return with_member(
        SHEET,
        "xl/worksheets/sheet2.xml",
        lambda x: x.replace(b"</sheetData>", rows + b"</sheetData>"),
    )


PAST = {
    "1,048,576 columns": lambda: "x;" * 1_100_000 + "\n1;2\n",
    "50 lines a byte": lambda: gzip.compress(b"4 5\n" + b"#\n" * 6_000_000),
    "1,048,576 rows": lambda: with_rows(b'<row r="900000000"/>'),
    "200 times": lambda: with_rows(
        b"".join(b'<row r="%d"><c r="WWW%d"/></row>' % (i, i) for i in range(3, 6000))
    ),
    "1,000 levels": lambda: "<graphml><graph>" + "<node><graph>" * 600,
}


@pytest.mark.parametrize("limit", PAST)
def test_a_refusal_states_the_limit(tmp_path, limit):
    with pytest.raises(ValueError, match=limit):
        smcc.read_graph(saved(tmp_path, PAST[limit]()))


def test_the_defaults_of_graphml_are_not_copied_to_each_edge(tmp_path):
    keys = "".join(f'<key id="{i}"><default>x</default></key>' for i in range(1500))
    keys += '<key id="w" attr.name="weight"><default>6</default></key>'
    body = '<node id="4"/><node id="5"/>' + '<edge source="4" target="5"/>' * 1500
    path = saved(tmp_path, f"<graphml>{keys}<graph>{body}</graph></graphml>")
    assert edges(smcc.read_graph(path)) == {(4, 5): 6}
    assert peak_bytes(smcc.read_graph, path) < 100 * path.stat().st_size


def test_short_rows_below_a_wide_one_are_not_filled_up(tmp_path):
    content = " ".join(map(str, range(6000))) + "".join(f"\n{i} 7" for i in range(6000))
    with pytest.raises(ValueError, match="may be a header or an edge"):
        smcc.read_graph(path := saved(tmp_path, content))
    assert peak_bytes(smcc.read_graph, path) < 6000**2


def test_choosing_columns_by_name_takes_steps_in_proportion(tmp_path):
    def calls(width):
        names = [f"gene{i}" for i in range(width)]
        path, count = saved(tmp_path, ",".join(names) + f"\n{'.5,' * width}" * 2), 0

        def counter(*_):
            nonlocal count
            count += 1

        sys.setprofile(counter)
        frame = smcc.read_features(path, ignore=names[::2])
        sys.setprofile(None)
        assert frame.columns.tolist() == names[1::2]
        return count

    calls(10)  # imports are not what is counted
    assert calls(1000) < 12 * calls(100)


def test_a_long_run_of_blanks_is_one_delimiter(tmp_path):
    content = "di ed\nflo" + " " * 1_000_000 + "gus\ngus di\n"
    assert smcc.read_graph(saved(tmp_path, content)).edges == 3

import pytest

from smcc_book.site.kernel import MOST_PRINTED, MOST_SHOWN, Kernel


@pytest.fixture
def run():
    """Run a cell, and return all that it sent to the page."""
    sent = []
    kernel = Kernel(lambda *output: sent.append(output))

    def run(position, source):
        sent.clear()
        kernel.run(position, source)
        kinds = dict.fromkeys(kind for kind, _ in sent)
        return {kind: "".join(text for k, text in sent if k == kind) for kind in kinds}

    return run


@pytest.mark.parametrize(
    ("source", "shown"),
    [
        ("", {}),
        ("# a comment", {}),
        ("x = 3", {}),
        ("None", {}),
        ("3;", {}),
        ("print('a', end='')\n'<b>'", {"text": "a'<b>'\n"}),
        ("import sys; print('a', file=sys.stderr)", {"text": "a\n"}),
        ("display(1); display(2)", {"text": "1\n2\n"}),
        ("import smcc; smcc.Result", {"text": "<class 'smcc.result.Result'>\n"}),
    ],
)
def test_a_cell_shows_what_a_notebook_would(source, shown, run):
    assert run(0, source) == shown


def test_tables_and_sources_are_sent_as_such(run):
    run(0, "from smcc_book.source import algorithm_source\nfrom smcc_book.tables import Table")
    assert "<td>&lt;b&gt;</td>" in run(1, "Table([{'a': '<b>'}])")["html"]
    assert run(1, "algorithm_source(2)")["python"].startswith("class CardState")


def test_a_cell_does_not_see_what_itself_or_later_cells_have_set(run):
    run(0, "k = 1\ndef twice():\n    return 2 * k")
    for _ in range(2):
        assert run(1, "k += 1\ntwice()") == {"text": "4\n"}
        run(2, "k, later = 50, 0")
    assert "NameError" in run(1, "later")["error"]


@pytest.mark.parametrize(
    ("source", "pieces"),
    [
        ("x = 1\ny = (", ['cell 4>", line 2', "SyntaxError"]),
        ("import smcc\nsmcc.exact(3, 1)", ["line 2", "smcc.exact(3, 1)", "f must be an objective"]),
        ("nx.path_graph(3)", ["NameError", "import networkx as nx"]),
        ("raise SystemExit(2)", ["SystemExit: 2"]),
        ("def f(): f()\nf()", ["RecursionError"]),
        ("class A:\n    def __repr__(self): return 1 / 0\nA()", ["line 2", "ZeroDivisionError"]),
        ("import smcc.absent", ["No module named 'smcc.absent'"]),
    ],
)
def test_an_error_shows_the_readers_lines_only(source, pieces, run):
    [(kind, text)] = run(3, source).items()
    assert kind == "error"
    assert all(piece in text for piece in pieces)
    assert ".py" not in text


def test_a_missing_package_is_blamed_also_for_the_names_that_it_would_have_set(run):
    assert run(0, "import absent.part\nanswer = 3")["lacks"] == "absent"
    assert "This needs absent" in run(1, "answer")["error"]
    assert "lacks" not in run(1, "misspelt")


def test_output_is_bounded_for_each_cell(run):
    for _ in range(2):
        text = run(0, "for i in range(10**5): print(i)")["text"]
        assert MOST_PRINTED < len(text) < MOST_PRINTED + 100
    *_, last, note = run(0, "for i in range(10**3): display(i + 1)")["text"].splitlines()
    assert (last, note) == (f"{MOST_SHOWN}", "[The page shows only the first 100 outputs.]")


def test_running_out_of_memory_ends_the_kernel(run):
    with pytest.raises(MemoryError):
        run(0, "bytearray(2**62)")

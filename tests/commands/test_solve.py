"""`smcc solve`, as a user runs it."""

import dataclasses
import gzip
import io
import json
import os
import re
import subprocess
import sys
import threading

import numpy as np
import pytest
from PIL import Image
from reading import FILES, saved
from scipy import sparse
from scipy.io import mmwrite

import smcc
from smcc.cli import main
from smcc.commands import solve
from smcc.solver import progress

GRAPH, FEATURES = FILES / "named.csv", FILES / "features.csv"


@pytest.fixture
def run(capsys):
    def solved(*arguments):
        try:
            status = main(["solve", *map(str, arguments)])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return solved


@pytest.mark.parametrize("algorithm", solve.algorithms())
@pytest.mark.parametrize("objective", solve.OBJECTIVES)
def test_json_holds_the_result_and_n(run, objective, algorithm):
    if objective == "imgsum":
        path, f = FEATURES, smcc.ImageSummary(smcc.read_features(FEATURES))
    else:
        kind = smcc.MaxCut if objective == "maxcut" else smcc.RevenueMax
        path, f = GRAPH, kind(smcc.read_graph(GRAPH))
    flags = ["--objective", objective, "--algorithm", algorithm.replace("_", "-"), "--json"]
    status, out, err = run(path, "-k", 2, *flags)
    result = getattr(smcc, algorithm)(f, *[] if algorithm == "linear_unc_max" else [2])
    expected = json.loads(json.dumps(dataclasses.asdict(result) | {"n": 4}))
    assert (status, json.loads(out)) == (0, expected)
    assert f"read {path}: 4 " in err


def test_a_new_algorithm_is_offered_and_its_certificate_printed(run, monkeypatch):
    def certified(f, k, eps=0.1) -> smcc.Result:
        return dataclasses.replace(smcc.greedy(f, k), upper_bound=2000 + eps)

    def bound(f, k) -> float:
        return 0.0

    for function in certified, bound:
        monkeypatch.setattr(smcc, function.__name__, function, raising=False)
    monkeypatch.setattr(smcc, "__all__", [*smcc.__all__, "certified", "bound"])
    assert "bound" not in solve.algorithms()
    assert "2000.25" in run(GRAPH, "-k", 1, "--algorithm", "certified", "--eps", 0.25)[1]


def test_the_whole_selection_is_printed_as_text(run, tmp_path):
    pairs = "".join(f"\x1b[31m{i},partner {i}\n" for i in range(40))
    _, out, _ = run(saved(tmp_path, "from,to\n" + pairs), "-k", 40, "--algorithm", "greedy")
    assert all(rf"'\x1b[31m{i}'" in out for i in range(40))
    assert "\x1b" not in out
    assert "80 nodes, 40 undirected edges, unweighted" in out


def test_each_file_option_is_a_flag(run, tmp_path):
    path = saved(tmp_path, "w:б:a\n1,5:ю:x\n2:ю:x\n".encode("cp1251"))
    flags = "--format edgelist --directed --weight w --repeats sum --columns 2 a --header"
    flags += " --delimiter : --decimal , --encoding cp1251 --json -k 1"
    answer = json.loads(run(path, *flags.split())[1])
    assert (answer["selected"], answer["value"]) == (["ю"], 3.5)
    assert json.loads(run(GRAPH, "-k", 1, "--unweighted", "--json")[1])["value"] == 3


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["absent.csv", "-k", 1], "there is no file"),
        ([GRAPH], "-k is missing"),
        ([GRAPH, "-k", -1], "k must not be negative"),
        ([GRAPH, "-k", "two"], "invalid int"),
        ([GRAPH, "-k", 1, "--algorithm", "best"], "invalid choice"),
        ([GRAPH, "-k", 1, "--algorithm", "greedy", "--eps", 0.1], "greedy takes no --eps"),
        ([GRAPH, "-k", 1, "--labels", "a"], "--labels does not apply"),
        ([GRAPH, "-k", 1, "--columns", "a"], "two columns"),
        ([GRAPH, "-k", 1, "--plot", "a.txt"], "ends in .png"),
        ([GRAPH, "-k", 1, "--plot", "absent/a.png"], "no folder"),
        ([FEATURES, "-k", 1], "--objective imgsum"),
        ([GRAPH, "-k", 1, "--penalty", 0], "add --objective imgsum"),
        ([GRAPH, "-k", 1, "--objective", "maxcut", "--penalty", 0], "--penalty does not apply"),
        ([GRAPH, "-k", 1, "--algorithm", "fkk", "--no-certify"], "fkk takes no --no-certify"),
    ],
)
def test_a_mistake_costs_one_line(run, arguments, message):
    status, out, err = run(*arguments)
    assert (status > 0, out, err.count("\n")) == (True, "", 1)
    assert message in err


@pytest.mark.parametrize("k", [0, 2])
@pytest.mark.parametrize("kind", ["graph", "table", "array", "images"])
def test_a_plot_takes_no_label_for_a_formula(run, tmp_path, kind, k):
    label, path = "$_^{$", tmp_path / "input"
    if kind == "images":
        path.mkdir()
        Image.new("RGB", (4, 4), "red").save(path / f"{label}.png")
        Image.new("RGB", (4, 4), "blue").save(path / "b.png")
    elif kind == "array":
        np.save(path := tmp_path / "input.npy", np.eye(4).reshape(4, 2, 2))
    else:
        path.write_text(f"from,to\n{label},b\n" if kind == "graph" else f"{label},1,0\nb,0,3\n")
    flags = ["--objective", "imgsum"] if kind == "table" else []
    assert run(path, "-k", k, "--plot", tmp_path / "answer.png", *flags)[0] == 0
    with Image.open(tmp_path / "answer.png") as picture:
        coloured = np.ptp(np.asarray(picture.convert("RGB")), axis=2).max() > 100
    assert coloured == (k > 0 and kind != "array")


def test_progress_shows_on_a_terminal_and_is_erased(monkeypatch):
    shown = threading.Event()

    class Terminal(io.StringIO):
        def isatty(self):
            return True

        def flush(self):
            shown.set()

    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0.001)
    monkeypatch.delenv("SMCC_PROGRESS")
    with progress.progress(lambda: "reading"):
        shown.wait(60)
    assert "reading ... " in terminal.getvalue()
    assert terminal.getvalue().endswith("    \r")


def test_a_plain_run_loads_no_heavy_library_and_suits_an_ascii_terminal():
    script = (
        "import sys; from smcc.cli import main;"
        "main(['solve', sys.argv[1], '-k', '2', '--unweighted', '--algorithm', 'greedy']);"
        "print({'pandas', 'networkx', 'PIL', 'numba', 'matplotlib'} & set(sys.modules))"
    )
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    out = subprocess.check_output([sys.executable, "-c", script, GRAPH], env=environment, text=True)
    assert r"'Zo\xeb'" in out
    assert out.endswith("set()\n")


ROWS = "id,x,y,score\n10,1,0,0\n20,1,0.1,0\n30,0,1,0\n40,0.1,1,5\n"
SUMMARY = ["--objective", "imgsum", "--json"]


def test_the_options_of_a_selection(run, tmp_path):
    flags = "-k 1 --penalty 0 --relevance score --start 20 --no-certify --seconds 1000"
    status, out, err = run(saved(tmp_path, ROWS), *SUMMARY, *flags.split())
    rows = [[1, 0], [1, 0.1], [0, 1], [0.1, 1]]
    f, answer = smcc.ImageSummary(rows, 0, relevance=[0, 0, 0, 5]), json.loads(out)
    assert (status, answer["selected"], answer["upper_bound"]) == (0, [20, 40], None)
    assert answer["gains"] == pytest.approx([f([1]), f([1, 3]) - f([1])])
    assert "2 features each" in err


def test_a_label_that_the_file_lacks_is_named(run, tmp_path):
    status, _, err = run(saved(tmp_path, ROWS), *SUMMARY, "-k", 1, "--start", "10,20")
    assert (status, "'10,20', which is no label of the file; put spaces" in err) == (1, True)


def test_the_advice_on_getting_k_works(run):
    assert "(--fill)" in run(GRAPH, "-k", 4)[1]
    assert len(json.loads(run(GRAPH, "-k", 4, "--fill", "--json")[1])["selected"]) == 4


def test_a_table_of_similarities(run, tmp_path):
    path = saved(tmp_path, "name,b,a\na,0.5,1\nb,1,0\n")
    answer = json.loads(run(path, "--json", "-k", 1, "--similarity", "--penalty", 0)[1])
    assert (answer["selected"], answer["value"]) == (["b"], 1.5)


@pytest.mark.parametrize(("name", "save"), [("s.npz", sparse.save_npz), ("s.mtx", mmwrite)])
def test_a_sparse_matrix_is_read_as_what_the_options_say(run, tmp_path, name, save):
    matrix = sparse.csr_array(np.array([[1, 0.5, 0], [0.5, 1, 0.25], [0, 0.25, 1]]))
    save(path := tmp_path / name, matrix)
    for options, f in [
        (["--similarity"], smcc.ImageSummary.from_similarity(matrix)),
        (["--objective", "maxcut"], smcc.MaxCut(matrix)),
    ]:
        answer = json.loads(run(path, "-k", 1, "--json", *options)[1])
        assert answer["value"] == smcc.exact(f, 1).value


@pytest.mark.filterwarnings("ignore:similarity has only zeros", "ignore:features ")
@pytest.mark.parametrize("matrix", [np.eye(4, k=1), np.eye(4) * 0.5 + 0.5, sparse.eye_array(4)])
def test_a_square_array_is_not_taken_for_features_by_its_name(run, tmp_path, matrix):
    path = tmp_path / ("m.npz" if sparse.issparse(matrix) else "m.npy")
    (sparse.save_npz if sparse.issparse(matrix) else np.save)(path, matrix)
    status, _, message = run(path, "-k", 1)
    advised = re.findall(r"add (--[\w ]+)", message)
    assert status == 1
    answers = [run(path, "-k", 1, *flags.split())[1] for flags in advised]
    for kind, answer in zip(["4 nodes", "similarities of 4", "4 features"], answers, strict=True):
        assert kind in answer


def test_standard_input_reads_like_the_file(run, monkeypatch, tmp_path):
    np.save(array := tmp_path / "rows.npy", np.eye(3) + 1)
    for path, pack in (GRAPH, bytes), (GRAPH, gzip.compress), (array, bytes):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(pack(path.read_bytes()))))
        assert run("-", "-k", 2, "--json")[:2] == run(path, "-k", 2, "--json")[:2]
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"a b -1\n")))
    assert run("-", "-k", 1)[2].startswith("smcc: standard input: line 1")


def test_ctrl_c_prints_the_answer_so_far(run, monkeypatch):
    def pressed(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("smcc.solver.maximize.fill_up", pressed)
    status, out, _ = run(GRAPH, "-k", 2, "--json")
    assert (status, json.loads(out)["value"], json.loads(out)["finished"]) == (130, 1257.75, False)

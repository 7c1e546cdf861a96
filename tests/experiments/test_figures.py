"""What a figure draws is what its CSV says, and both follow from the rows."""

import networkx as nx
import pandas as pd
import pytest
from matplotlib.figure import Figure as Canvas

from smcc_experiments.axes import SIZE, draw_panel
from smcc_experiments.figure_files import FORMATS, save
from smcc_experiments.grid import FIGURES
from smcc_experiments.panels import panels_of
from smcc_experiments.project import COMMITTED_ROWS
from smcc_experiments.style import LOOKS, OPTIMIZED, looks


def lines_of(figure, results=None):
    return list(panels_of(figure, figure.table(results)))


def numbers(lines, folder):
    [path] = save(lines, "", folder, ["csv"])
    return pd.read_csv(path, converters={"mean": lambda text: float(text or "nan")})


def drawn(panel):
    draw_panel(panel, ax := Canvas(SIZE, layout="constrained").add_subplot())
    return ax


def marks(ax):
    return [line for line in ax.lines if line.get_label().startswith("_mark ")]


@pytest.mark.parametrize("name", FIGURES)
def test_every_mark_is_a_line_of_the_csv_and_no_other_line_has_a_number(name, tmp_path):
    figure = FIGURES[name]
    table = numbers(lines := lines_of(figure), tmp_path)
    listed = table.dropna(subset="mean")[["panel", "curve", figure.x, "mean"]]
    plotted = [
        (panel.letter, mark.get_label().removeprefix("_mark "), x, y)
        for line in lines
        for panel in line
        for mark in marks(drawn(panel))
        for x, y in mark.get_xydata()
    ]
    assert sorted(plotted) == sorted(listed.itertuples(index=False, name=None))
    assert not table.duplicated(["panel", "curve", figure.x]).any()
    assert list(table["mean"].isna()) == list(table.status == "stopped")


@pytest.mark.parametrize(
    ("name", "panel", "curve", "file", "column", "unit"),
    [
        ("single-pass", "2f", "FKK, cached", "fb_revmax.csv", "queries", 4039),
        ("offline", "X1c", "MultiPassLinear", "times/ba_maxcut.csv", "seconds", 1),
    ],
)
def test_a_line_of_the_csv_leads_to_its_runs(name, panel, curve, file, column, unit, tmp_path):
    mark = numbers(lines_of(FIGURES[name]), tmp_path).set_index(["panel", "curve", "k"])
    mark, rows = mark.loc[panel, curve, 112], pd.read_csv(COMMITTED_ROWS / file)
    key = ["dataset", "objective", "order", "algorithm", "parameters"]
    runs = rows[(rows[key] == mark[key]).all(axis=1) & (rows.k == 112)][column] / unit
    expected = pytest.approx([runs.mean(), runs.std(), len(runs)], nan_ok=True)
    assert list(mark[["mean", "std", "runs"]]) == expected


def test_a_saved_figure_has_its_notes_and_no_type_3_font(tmp_path):
    pdf, svg, *_ = save(lines_of(FIGURES["single-pass"].only("fb")), "$5 or $6.", tmp_path, FORMATS)
    assert b"/FontFile2" in pdf.read_bytes()
    assert b"/Type3" not in pdf.read_bytes()
    for note in "Figure 2. $5 or $6.", "(2b) LRVZ: 10 runs for each mark", "A band is one":
        assert note in svg.read_text()


def test_an_unknown_format_is_refused(tmp_path):
    with pytest.raises(ValueError, match="formats must be one of"):
        save(lines_of(FIGURES["b"]), "", tmp_path, ["docx"])


def test_a_readers_curve_is_in_the_csv_under_its_label(tmp_path):
    figure = FIGURES["b"].with_graph("Café (2)", nx.karate_club_graph(), ks=[3]).only("Café (2)")
    figure = figure.with_algorithm("my first 3", lambda f, k: f.elements[:k])
    figure.run(tmp_path / "rows")
    mine = numbers(lines_of(figure, tmp_path / "rows"), tmp_path).query("curve == 'my first 3'")
    assert set(zip(mine.dataset, mine.source, strict=True)) == {("Café (2)", "yours")}


def test_equal_curves_are_told_apart_by_size_and_in_words():
    memory = lines_of(FIGURES["b"])[0][2]
    assert memory.notes == ["LS and LS+ are equal at every mark."]
    first = [mark for mark in marks(drawn(memory)) if 0.01 in mark.get_xdata()]
    sizes = [mark.get_markersize() for mark in sorted(first, key=lambda mark: -mark.get_zorder())]
    assert sizes[0] + 2 < sizes[1] < sizes[2] - 2


@pytest.mark.parametrize("name", ["single-pass", "offline", "b"])
def test_no_name_hides_another(name):
    for panel in lines_of(FIGURES[name])[0]:
        (ax := drawn(panel)).figure.draw_without_rendering()
        boxes = [text.get_window_extent() for text in ax.texts]
        assert len(boxes) == len(panel.methods)
        assert all(box.count_overlaps(boxes) == 1 and box.x1 <= ax.figure.bbox.x1 for box in boxes)


def test_the_usual_eps_has_a_label():
    ax = drawn(lines_of(FIGURES["eps-fb"])[0][0])
    assert "0.1" in [label.get_text() for label in ax.get_xticklabels()]


def test_an_algorithm_has_its_own_colour_and_marker_and_hollow_means_optimized():
    assert [len(set(part)) for part in zip(*LOOKS.values(), strict=True)] == [len(LOOKS)] * 2
    for label, look in looks(m.label for f in FIGURES.values() for m in f.methods).items():
        assert (look["color"], look["marker"]) == LOOKS[label.partition(",")[0]]
        assert (look["markerfacecolor"] == "none") == (label in OPTIMIZED.values())

"""Features that would make every item like every other are read rightly, or the user is told."""

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from reading import saved, written
from scipy import sparse

import smcc
from smcc.cli import main

BITS = {"x": "0011000010", "y": "1100000001", "z": "0000111100"}


@pytest.mark.parametrize(
    "content",
    [
        "".join(f"{name}\t{bits}\n" for name, bits in BITS.items()),
        "molecule;maccs\n" + "".join(f"{name};{bits}\n" for name, bits in BITS.items()),
        written(pd.Series(BITS, name="fp").to_frame().to_parquet),
        pd.Series(BITS, name="fp").reset_index().to_json(orient="records"),
    ],
    ids=["bare", "header", "parquet", "json"],
)
def test_a_string_of_bits_is_a_vector(tmp_path, content):
    frame = smcc.read_features(saved(tmp_path, content))
    assert frame.index.tolist() == list(BITS)
    assert frame.to_numpy().tolist() == [list(map(int, bits)) for bits in BITS.values()]


def test_ids_of_zeros_and_ones_stay_labels(tmp_path):
    frame = smcc.read_features(saved(tmp_path, "id,a,b\n00000001,1,2\n00000010,3,1\n"))
    assert (frame.index.tolist(), frame.shape) == (["00000001", "00000010"], (2, 2))


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("doc_id,word_id,count", "{0},{1},{2}"),
        ("user,item,rating", "{0},{1},{2}"),
        ("userId,movieId,rating,note", "{0},{1},{2},fine"),
        ("sample,gene,level", "s{0},g{1},{2}.5"),
    ],
)
def test_a_long_table_is_asked_about(tmp_path, header, row):
    cells = [(40 + i, 9 * i + j, 1 + j) for i in range(5) for j in range(3)]
    content = "\n".join([header, *(row.format(*cell) for cell in cells)])
    with pytest.raises(ValueError, match="single cells that pandas' pivot"):
        smcc.read_features(saved(tmp_path, content))


def columns_lit(folder, mode, dark, light):
    """Save two pictures for each of three columns of pixels, and summarize them by three."""
    for i in range(6):
        image = Image.new(mode, (3, 8), dark)
        for y in range(i % 2, 8):
            image.putpixel((i // 2, y), light)
        image.save(folder / f"{i // 2}_{i}.png")
    frame = smcc.read_features(folder)
    picks = smcc.maximize(smcc.ImageSummary(frame), 3).selected
    return sorted(name[0] for name in picks), frame


@pytest.mark.parametrize("light", [90, 1000, 4095])
def test_dim_16_bit_images_keep_their_shapes(tmp_path, light):
    picks, frame = columns_lit(tmp_path, "I;16", 1, light)
    assert (picks, frame.to_numpy().max()) == ([*"012"], 255)
    assert frame.attrs["notes"] == ("stretched each dim 16-bit image to the full range",)


@pytest.mark.parametrize(
    ("mode", "dark", "light"), [("LA", (0, 0), (255, 255)), ("RGBA", 0, (245, 250, 240, 200))]
)
def test_white_icons_keep_their_shapes(tmp_path, mode, dark, light):
    picks, frame = columns_lit(tmp_path, mode, dark, light)
    assert (picks, frame.to_numpy().min()) == ([*"012"], 0)
    assert "black behind" in frame.attrs["notes"][0]


@pytest.mark.filterwarnings("ignore:features has all-zero rows", "ignore:.*negative")
@pytest.mark.parametrize("solve", [smcc.maximize, smcc.exact])
@pytest.mark.parametrize(
    "features",
    [
        [[3], [8], [5]],
        [[0], [8], [-5]],
        [[1.7e9 + i, i % 2, 0.5] for i in range(20)],
        np.full((4, 3, 3), 255),
        np.zeros((3, 2)),
        sparse.csr_array(np.eye(1, 9).repeat(3, axis=0)),
    ],
    ids=["one column", "with 0 and a sign", "beside times", "blank images", "zeros", "sparse"],
)
def test_items_that_are_all_alike_get_a_warning_and_no_certificate(solve, features):
    with pytest.warns(UserWarning, match="every item looks like every other"):
        result = solve(smcc.ImageSummary(features), 2)
    assert "nothing to choose" in str(result)
    assert "best possible" not in str(result) + result._repr_html_()


def test_one_other_item_or_a_relevance_is_something_to_choose():
    for f in (
        smcc.ImageSummary([[1, 0]] * 30 + [[1, 0.01]]),
        smcc.ImageSummary([[1], [2], [3]], relevance=[0, 4, 1]),
    ):
        assert "best possible" in str(smcc.maximize(f, 1))


@pytest.mark.filterwarnings("default:every item looks")
def test_the_command_says_so_too(tmp_path, capsys):
    path = saved(tmp_path, "name,genotype\na,2012001201200120\nb,1200120120012012\n")
    assert main(["solve", str(path), "-k", "1", "--objective", "imgsum"]) == 0
    said = capsys.readouterr()
    assert "warning: every item looks like every other" in said.err
    assert "best possible" not in said.out

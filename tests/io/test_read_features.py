"""Features from a table, a NumPy file or a folder of images."""

import gzip
import io

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from reading import FILES, NAMES, saved

import smcc

CLEAN = (FILES / "features.csv").read_text(encoding="utf-8")
VALUES = [[1.5, 0, 2], [0, 1250.25, 1], [3, 0.5, 0], [1, 1, 4]]
NUMBERS = [0, 1, 2, 3]


def npy(array):
    stream = io.BytesIO()
    np.save(stream, array)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("content", "labels"),
    [
        (CLEAN, NAMES),
        (CLEAN.encode("utf-16"), NAMES),
        (CLEAN.replace(",", ";").replace(".", ",").encode("cp1252"), NAMES),
        ("Colours\n\n" + CLEAN + ",,,\nTotal,5.5,1251.75,7\n", NAMES),
        (CLEAN.partition("\n")[2], NAMES),
        (pd.DataFrame(VALUES, NAMES).to_csv(), NAMES),
        (pd.DataFrame(VALUES, [9, 8, 7, 6], list("abc")).to_csv(index_label="ID"), [9, 8, 7, 6]),
        (pd.DataFrame(VALUES, None, list("abc")).assign(label=5, kind="x").to_csv(), NUMBERS),
        (pd.DataFrame(VALUES).to_csv(sep=" ", header=False, index=False), NUMBERS),
        (npy(VALUES), NUMBERS),
        (gzip.compress(npy(np.asfortranarray(VALUES, ">f4"))), NUMBERS),
    ],
    ids=range(11),
)
def test_features_however_they_are_saved(tmp_path, content, labels):
    frame = smcc.read_features(saved(tmp_path, content))
    assert frame.to_numpy().tolist() == VALUES
    assert list(smcc.ImageSummary(frame).elements) == labels


def test_a_header_above_rows_like_word_vectors(tmp_path):
    values = np.random.default_rng(0).random((60, 30))
    frame = pd.DataFrame(values).add_prefix("x").rename("item{}".format).rename_axis("name")
    assert smcc.read_features(saved(tmp_path, frame.to_csv(sep=" "))).equals(frame)


def test_columns_can_be_chosen():
    frame = smcc.read_features(FILES / "features.csv", labels="RED", columns=["blue", 3])
    assert frame.loc["3"].tolist() == [0, 0.5]
    assert "ignored the columns 'name'" in frame.attrs["notes"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("a,b\n1,2\n3,\n", "line 3: a number is missing"),
        ("1,NA\n1,2\n3,4\n", "line 1: 'NA' is not a number"),
        ("#DIV/0!,2\n1,2\n3,4\n", "line 1: .* header or an item"),
        ("0,1\n5,2\n3,4\n", "line 1: .* header or an item.*--no-header"),
        ("a,b\nc,d\n", "no column holds numbers"),
        ("label,class\n1,2\n3,4\n", "no column holds numbers"),
        (npy(np.array([[{}]])), "pickled objects"),
        (npy([["a"]]), "real numbers for each item, but holds <U1"),
        (npy([1, 2]), r"in the shape \(2,\)"),
        (npy(VALUES)[:-1], "cut short"),
        (npy(VALUES).replace(b"(4, 3), }" + b" " * 12, b"(4000000000000, 3), }"), "cut short"),
        (npy(VALUES)[:20], "npy file is damaged"),
    ],
    ids=range(12),
)
def test_bad_features_name_the_cause(tmp_path, content, message):
    with pytest.raises(ValueError, match=message):
        smcc.read_features(saved(tmp_path, content))


def test_images_of_every_kind_are_named_by_their_files(tmp_path):
    (tmp_path / "more").mkdir()
    Image.new("RGB", (200, 90), (255, 0, 0)).save(tmp_path / "a.BMP")
    Image.new("RGBA", (8, 8), (0, 0, 0, 0)).save(tmp_path / "clear.png")
    Image.new("I;16", (8, 8), 2**15).save(tmp_path / "more/deep.png")
    saved(tmp_path, "", "._a.png")
    saved(tmp_path, "", "notes.txt")
    frame = smcc.read_features(tmp_path)
    assert frame.index.tolist() == ["a.BMP", "clear.png", "more/deep.png"]
    assert frame.iloc[:, :3].to_numpy().tolist() == [[255, 0, 0], [255] * 3, [128] * 3]
    assert frame.attrs == {
        "image_shape": (32, 32, 3),
        "notes": (
            "skipped 1 other file, such as 'notes.txt'",
            "resized every image to 32 x 32 pixels",
        ),
    }


def test_small_images_keep_their_pixels_and_stand_upright(tmp_path):
    exif = Image.Exif()
    exif[0x0112] = 3  # the orientation: upside down
    Image.fromarray(np.array([[10, 20]], np.uint8)).save(tmp_path / "a.png", exif=exif)
    assert smcc.read_features(tmp_path).loc["a.png"].tolist() == [20] * 3 + [10] * 3


def test_a_folder_that_cannot_be_read(tmp_path, monkeypatch):
    with pytest.raises(ValueError, match="holds no images"):
        smcc.read_features(tmp_path)
    saved(tmp_path, "not a picture", "a.png")
    with pytest.raises(ValueError, match=r"'a\.png' is damaged"):
        smcc.read_features(tmp_path)
    Image.new("L", (12, 12)).save(tmp_path / "a.png")
    monkeypatch.setattr(Image, "MAX_IMAGE_PIXELS", 100)
    with pytest.raises(ValueError, match="limit of 100 pixels"):
        smcc.read_features(tmp_path)

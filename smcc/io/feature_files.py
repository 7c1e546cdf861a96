"""Read feature vectors from a table, an array, word vectors or a folder of images."""

import itertools
import math
import os
import re
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from smcc.engine.memory import needing
from smcc.io.feature_table import distinct_names, table_features
from smcc.io.graph_files import marked_format
from smcc.io.numbered import matrix_market
from smcc.io.numerals import is_number, mostly
from smcc.io.opening import Array, opened
from smcc.io.options import Options
from smcc.io.refusals import FORMATS_READ, Refusal, counted, damaged, naming, quoted
from smcc.io.table import SAMPLE, counts_from, value_of
from smcc.io.text import COMMENT_MARKS, Cells, Text

if TYPE_CHECKING:
    import pandas as pd

_FOR_TABLES = "labels", "columns", "ignore", "header", "delimiter", "comments"
COMMON_SIZE = (32, 32)  # that of CIFAR-10, on which the paper measures
MOST_PIXELS_KEPT = 64 * 64
LEAST_WHITE = 230  # of 255, so that it hardly shows on white
# Only these decoders run, whatever a file's name: that of EPS would start another program.
_FORMATS = ("BMP", "GIF", "JPEG", "PNG", "PPM", "TIFF", "WEBP")
_SUFFIXES = (".bmp", ".gif", ".jpeg", ".jpg", ".pgm", ".png", ".ppm", ".tif", ".tiff", ".webp")
LEAST_PUBLISHED_LENGTH = 25


def read_features(
    path: str | os.PathLike[str],
    *,
    labels: str | int | None = None,
    columns: Sequence[str | int] | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    ignore: Sequence[str | int] | None = None,
    comments: bool | None = None,
    part: str | None = None,
) -> "pd.DataFrame":
    """Read one row for each item, as a pandas frame for `ImageSummary`.

    The index holds the labels: an image's file name, a table's column of names, or the row's
    number from 0. `attrs["notes"]` tells what was assumed or dropped. If the rows are pictures,
    `attrs["image_shape"]` is the shape of one.

    Args:
        path: A table as delimited text, a workbook, Parquet or JSON records; an array as .npy,
            .npz or Matrix Market; word vectors; or a folder of images.
        labels: The table's column of names: its own name, or its number from 1. False: none.
        columns: The table's columns of features. By default, its column with a vector in each
            cell, or else all that hold numbers.
        ignore: The table's columns to leave out.
        header, delimiter, decimal, encoding, comments, part: As for `read_graph`.
    """
    layout = columns, header, delimiter, decimal, encoding, comments, part
    return as_frame(read_rows(path, Options(*layout, labels=labels, ignore=ignore)))


def read_rows(path: str | os.PathLike[str], options: Options) -> Array:
    """A sparse matrix stays sparse here."""
    with naming(path):
        if (source := Path(path).expanduser()).is_dir():
            options.check_none_of([*_FOR_TABLES, "decimal", "encoding", "part"], "a folder")
            return folder_features(source)
        text = opened(source, options, is_plain=options.delimiter is not None, is_graph=False)[0]
    with naming(path, text.place):
        if isinstance(text, Array):
            options.check_none_of([*_FOR_TABLES, "decimal", "encoding"], "an array")
            return text
        if isinstance(text, Cells) and options.labels is None and options.columns is None:
            text = text.with_labels()
        if (kind := marked_format(text)) == "mtx":
            options.check_none_of(_FOR_TABLES, "Matrix Market")
            return _matrix_market(text, options)
        if kind:
            raise Refusal(0, "this is no table; if it is a graph, use read_graph", FORMATS_READ)
        # Word vectors have their labels in front, and no header and no comments.
        is_free = options.labels in (None, 1, "1") and not (options.header or options.comments)
        is_free &= options.columns is options.ignore is options.delimiter is options.decimal is None
        return (word_features(text) if is_free else None) or table_features(text, options)


def as_frame(rows: Array) -> "pd.DataFrame":
    import pandas as pd

    array = rows.values
    if not isinstance(array, np.ndarray):
        way = "load it with SciPy, as ImageSummary keeps a sparse matrix sparse"
        with needing(8 * math.prod(array.shape), "this sparse matrix as a frame", way):
            array = array.toarray()
    frame = pd.DataFrame(array.reshape(len(array), -1), index=rows.labels, columns=rows.titles)
    frame.attrs["notes"] = tuple(rows.notes)
    if array.ndim == 3 or (array.ndim == 4 and array.shape[3] in (1, 3)):
        frame.attrs["image_shape"] = array.shape[1:]
    return frame


def _matrix_market(text: Text, options: Options) -> Array:
    from scipy import sparse

    listing, shape = matrix_market(text, options, square=False)
    values = np.ones(len(listing.ends)) if listing.weights is None else listing.weights
    matrix = sparse.csr_array((values, tuple(listing.ends.T)), shape)
    if not listing.one_way:
        matrix = matrix + matrix.T - sparse.diags_array(matrix.diagonal())
    return Array(matrix, notes=text.notes)


def folder_features(folder: Path) -> Array:
    """Return the RGB pixels and the names of the images in the folder and below, by name."""
    files = sorted(path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    visible = [file.as_posix() for file in files if not any(p[0] == "." for p in file.parts)]
    names = [name for name in visible if name.lower().endswith(_SUFFIXES)]
    if not names:
        raise Refusal(0, f"the folder holds no images ({', '.join(_SUFFIXES)})")
    notes = []
    if others := [name for name in visible if not name.lower().endswith(_SUFFIXES)]:
        notes.append(f"skipped {counted(len(others), 'other file')}, such as {quoted(others[0])}")

    images, shrunk = zip(*(_small_image(folder, name, notes) for name in names), strict=True)
    if any(shrunk) or len({image.size for image in images}) > 1:
        images = tuple(image.resize(COMMON_SIZE) for image in images)
        notes.append("resized every image to {} x {} pixels".format(*COMMON_SIZE))
    return Array(np.stack(images), names, notes=list(dict.fromkeys(notes)))


def _small_image(folder: Path, name: str, notes: list[str]) -> tuple[Any, bool]:
    """Return the image upright and in RGB, and whether it had to be shrunk."""
    from PIL import Image, ImageOps

    with damaged(f"image {quoted(name)}"), warnings.catch_warnings():
        warnings.simplefilter("error", Image.DecompressionBombWarning)
        with Image.open(folder / name, formats=_FORMATS) as stored:
            if large := stored.width * stored.height > MOST_PIXELS_KEPT:
                stored.draft("RGB", (128, 128))  # a JPEG decodes far faster at a small scale
            image = ImageOps.exif_transpose(stored)
    if image.mode == "F":
        raise Refusal(0, f"the image {quoted(name)} has pixels of no fixed range: save it as PNG")
    if image.mode.startswith("I"):  # converting would clip 16 bits, not scale them
        pixels = np.asarray(image).clip(0, 65535)
        if is_dim := pixels.max() < 2**12:  # as from a camera with fewer bits
            notes.append("stretched each dim 16-bit image to the full range")
        scaled = pixels / max(pixels.max(), 1) * 255 if is_dim else pixels >> 8
        image = Image.fromarray(scaled.astype(np.uint8))
    if image.has_transparency_data:
        pixels = np.asarray(image := image.convert("RGBA"))
        visible = pixels[pixels[..., 3] > 0, :3]
        if is_white := visible.size and visible.min() >= LEAST_WHITE and pixels[..., 3].min() < 255:
            notes.append("put black behind what is transparent in white images")
        ground = Image.new("RGBA", image.size, "black" if is_white else "white")
        image = Image.alpha_composite(ground, image)
    image = image.convert("RGB")
    return (image.resize(COMMON_SIZE) if large else image), large


def word_features(text: Text) -> Array | None:
    """Read what GloVe, word2vec and fastText write, where any mark can be a word. Else None."""
    head = list(itertools.islice(text.content(()), SAMPLE))
    if not head or "\t" in head[-1][1] or not (size := len(head[-1][1].split()) - 1):
        return None
    claim = re.fullmatch(rf"(\d{{1,12}}) +{size}", head[0][1]) if len(head) > 1 else None
    sample = [line.split() for _, line in head[bool(claim) :]]
    sample = [cells for cells in sample if cells[0] not in COMMENT_MARKS or _fits(cells, size)]
    words = [cells[0] for cells in sample if _fits(cells, size)]
    are_cells = any(re.search(r'^".+"$|\d[,;|]|[,;|]-?\d', word) for word in words[:20])
    are_words = mostly(lambda word: not is_number(word), words) and not are_cells
    if claim and 2 * len(words) >= len(sample) > 0 and (are_words or size > 1):
        return _word_vectors(text, head[1][0], size, int(claim[1]))
    if claim or not are_words or 50 * len(sample) > 51 * len(words):  # a few words hold spaces
        return None
    word, *cells = sample[0]
    has_titles = not (word.startswith(COMMENT_MARKS) or any(map(is_number, cells)))
    has_header = has_titles or (size > 1 and counts_from(cells) is not None)
    is_clear = size >= LEAST_PUBLISHED_LENGTH or {*COMMENT_MARKS, '"'} & {*words}
    return _word_vectors(text, head[0][0], size, None) if is_clear and not has_header else None


def _fits(cells: list[str], size: int) -> bool:
    plain = (isinstance(value_of(cell), float) and "," not in cell for cell in cells[1:])
    return len(cells) == size + 1 and all(plain)


def _word_vectors(text: Text, first: int, size: int, claim: int | None) -> Array:
    named, rows = [], []
    for number, line in text.lines(first):
        word, *cells = line.rsplit(maxsplit=size) or [""]
        if len(cells) == size - 1 and line[0].isspace():  # the word is a kind of space
            word, cells = " ", [word, *cells]
        try:
            row = np.array(cells, np.float64)
        except ValueError:
            row = np.zeros(0)
        # A few published words hold spaces, but a number there is one too many.
        surplus = len(parts := word.split()) > 1 and is_number(parts[-1])
        if len(row) == size and np.isfinite(row).all() and not surplus:
            named.append((number, word.strip() or word))
            rows.append(row)
        elif line.strip() and not (word.startswith(COMMENT_MARKS) and len(row) < size):
            raise Refusal(number, f"{quoted(line.strip())} is not a word and {size} finite numbers")
    if claim not in (None, len(rows)):  # only a note, as people keep just the first lines
        text.notes.append(f"its first line announces {claim:,} words, but it lists {len(rows):,}")
    return Array(np.stack(rows), distinct_names(text, named, 1), range(2, size + 2), text.notes)

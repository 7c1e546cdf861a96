"""Word vectors, as GloVe, word2vec and fastText write them. Any mark can be a word there."""

import itertools
import re

import numpy as np

from smcc.io.features.table import distinct_names
from smcc.io.stored.arrays import Array
from smcc.io.text.decoding import Text
from smcc.io.text.delimiters import SAMPLE
from smcc.io.text.numerals import counts_from, is_number, value_of
from smcc.io.text.problems import problem, quoted
from smcc.io.text.rows import COMMENT_MARKS

LEAST_PUBLISHED_LENGTH = 25
_SIZES = re.compile(r"(\d{1,12}) +([1-9]\d{0,5})")


def word_features(text: Text) -> Array | None:
    """Return None unless the text shows itself to be such a file, and no ordinary table."""
    head = list(itertools.islice(text.content(()), SAMPLE))
    if not head:
        return None
    sizes = _SIZES.fullmatch(head[0][1]) if len(head) > 1 else None
    sample = [line.split() for _, line in head[bool(sizes) :]]
    size = len(sample[-1]) - 1
    if size < 1 or not all(map(is_number, sample[-1][1:])) or "\t" in head[-1][1]:
        return None
    fitting = [cells for cells in sample if _fits(cells, size)]
    misfits = sum(not _fits(cells, size) and cells[0] not in COMMENT_MARKS for cells in sample)
    if misfits > (len(fitting) if sizes else len(fitting) // 50):  # a few words hold spaces
        return None
    words = [cells[0] for cells in fitting]
    mostly_words = 2 * sum(map(is_number, words)) < len(words) and not any(
        re.search(r'^".+"$|\d[,;|]|[,;|]-?\d', word) for word in words[:20]
    )
    if sizes:
        if int(sizes[2]) != size or not (mostly_words or size > 1):
            return None
    else:
        has_marks = not {*COMMENT_MARKS, '"'}.isdisjoint(words)
        numbered = size > 1 and counts_from(sample[0][1:]) is not None  # a header
        if numbered or not (mostly_words and (has_marks or size >= LEAST_PUBLISHED_LENGTH)):
            return None
    return _read(text, head[bool(sizes)][0], size, int(sizes[1]) if sizes else None)


def _fits(cells: list[str], size: int) -> bool:
    plain = (isinstance(value_of(cell), float) and "," not in cell for cell in cells[1:])
    return len(cells) == size + 1 and all(plain)


def _read(text: Text, first: int, size: int, claim: int | None) -> Array:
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
            raise problem(number, f"{quoted(line.strip())} is not a word and {size} finite numbers")
    if not rows:
        raise problem(first, "no line holds a word and its numbers")
    if claim not in (None, len(rows)):  # only a note, as people keep just the first lines
        text.notes.append(f"its first line announces {claim:,} words, but it lists {len(rows):,}")
    if labels := distinct_names(text, named, required=False):
        text.notes.append("labels from the column 1")
    return Array(np.stack(rows), labels, range(2, size + 2), text.notes)

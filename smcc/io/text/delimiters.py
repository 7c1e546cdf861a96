"""Tell what splits a table's cells, and what marks its comments."""

import itertools
import re
from collections.abc import Callable

from smcc.io.text.decoding import Text
from smcc.io.text.numerals import is_number
from smcc.io.text.rows import BLANKS, COMMENT_MARKS

SAMPLE = 200  # rows that the layout is judged by
MOST_TITLE_ROWS = 10
DELIMITERS = "\t;,|"  # in order of trust: a comma also turns up in names and numbers

HeaderTest = Callable[[list[str]], bool]


def comment_marks(text: Text, comments: bool | None) -> tuple[str, ...]:
    """Let names begin with #, as hashtags do, if such a name stands in a later column."""
    if comments is not None or text.has_cells:
        return COMMENT_MARKS if comments else ()
    marks = tuple("# " if mark == "#" else mark for mark in COMMENT_MARKS)
    lines = itertools.islice(text.content((*marks, "##")), SAMPLE)
    tagged = any(
        "#" in line and re.search(r'(^\S+ |[\t;,|] ?)"?#[^\W\d]', line) for _, line in lines
    )
    return (*marks, "#\t", "#\n") if tagged else COMMENT_MARKS


def likely_delimiter(text: Text, comments: tuple[str, ...], is_header: HeaderTest) -> str:
    if text.has_cells:
        return ","
    lines = _sample(text, comments)
    whole = _unquoted(lines)
    body = whole[len(whole) // 4 :]
    if body and all(line.startswith("|") and line.endswith("|") for line in body):  # Markdown
        return "|"
    uses = {mark: sum(mark in line for line in body) for mark in DELIMITERS}
    common = [mark for mark in DELIMITERS if 2 * uses[mark] >= max(len(body), 1)]
    for mark in common:
        if any(is_header(line.split(mark)) for line in lines[:MOST_TITLE_ROWS]):
            return mark
    # A mark within the cells does not split the header as it does the other lines.
    even = [mark for mark in common if _splits_evenly(mark, whole) and ", " not in whole[0]]
    best = (even or common or [BLANKS])[0]
    split = [line.split() for line in body]
    if best == "\t" and len(set(map(len, split))) == 1:
        # Numbers lined up with tabs and spaces alike. Even tabs may mark an empty column.
        uneven = len({line.count("\t") for line in body}) > 1 or all(" " in line for line in body)
        if uneven and all(map(is_number, itertools.chain(*split))):
            return BLANKS
    if best == "," and all(map(_only_decimal_commas, split)):
        return BLANKS
    return best


def even_delimiter(text: Text, comments: tuple[str, ...], tried: str) -> str | None:
    """Return another mark that would split all the first lines alike, if there is one."""
    lines = _unquoted(_sample(text, comments))
    has_evidence = len(lines) > 1 and not text.has_cells
    for mark in f"{DELIMITERS}:~^&=@".replace(tried, "") * has_evidence:
        if _splits_evenly(mark, lines):
            return mark
    return None


def _splits_evenly(mark: str, lines: list[str]) -> bool:
    return len(counts := {line.count(mark) for line in lines}) == 1 and counts != {0}


def _sample(text: Text, comments: tuple[str, ...]) -> list[str]:
    return [line for _, line in itertools.islice(text.content(comments), SAMPLE)]


def _unquoted(lines: list[str]) -> list[str]:
    """A quoted cell can run over many lines, as NumPy prints a long vector."""
    joined = re.sub(r"\[[-+\d.e, ]+\]", "x", "\n".join(lines))
    if '"' not in joined:
        return joined.split("\n")
    return re.sub(r'(?<![^\s;,|])"[^"]*(?:"(?![^\s;,|"])|\Z)|"[^"\n]*"', "x", joined).split("\n")


def _only_decimal_commas(words: list[str]) -> bool:
    names = 1 if sum("," in word for word in words) > 1 else 2  # that may come first
    least = 0 if len(words) > 1 and all(map(is_number, words)) else names
    return all(
        i >= least and is_number(word) and word[-1] != ","
        for i, word in enumerate(words)
        if "," in word
    )

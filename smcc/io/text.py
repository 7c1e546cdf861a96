"""A file's content as lines and as rows of cells. Every reader sees UTF-8 with plain line ends."""

import csv
import functools
import io
import itertools
import json
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from smcc.io.numerals import Stored
from smcc.io.refusals import UNREAD, Refusal, option

Row = tuple[int, list[str]]  # a line's number, and its trimmed cells

BLANKS = " "  # as a delimiter, any run of spaces and tabs
COMMENT_MARKS = ("#", "%", "//")
FAILED_FORMULA = re.compile(r"#(N/[AD]\b|NAME\?|¡?[A-Z/0]{3,8}!)")  # in a spreadsheet
TOTAL = re.compile(r"(grand )?totals?:?", re.I)  # opens a spreadsheet's row of sums
_RULE = re.compile(r"[-=:+| \t]+\n?|\(\d+ rows\)\s*")  # as Markdown and psql draw a table
_WORD = re.compile(r'"((?:[^"]|"")*+)"(?!\S)|(\S+)')
Column = NDArray[Any]  # of numbers, or else of objects: text, numbers and vectors


@dataclass
class Text:
    """A file's content, and the `notes` that tell the user what reading it assumed or dropped.

    Attributes:
        place: What the user's file has where we count lines.
        header: Whether its first row names the columns, if its format says so.
        document: What it says, if it is JSON.
    """

    data: bytes = b""
    notes: list[str] = field(default_factory=list)
    place: str = "line"
    header: bool | None = None
    document: Any = None

    @functools.cached_property
    def opening(self) -> str:
        """The beginnings of the first lines that are no comments, which tell the format."""
        return "\n".join(line[:1000] for _, line in itertools.islice(self.content(), 20))

    def lines(self, first: int = 1) -> Iterator[tuple[int, str]]:
        """Yield each line with its number, blank ones too."""
        decoded = map(bytes.decode, io.BytesIO(self.data))
        return itertools.islice(enumerate(decoded, 1), first - 1, None)

    def content(self, comments: tuple[str, ...] = COMMENT_MARKS) -> Iterator[tuple[int, str]]:
        """Yield the trimmed lines that are neither blank nor comments."""
        for number, line in self.lines():
            if (line := line.strip()) and not line.startswith(comments):
                yield number, line

    def rows(self, delimiter: str, comments: tuple[str, ...], first: int = 1) -> Iterator[Row]:
        return split(self.lines(first), delimiter, comments)

    def offset(self, line: int) -> int:
        """Return the position of the line's first byte."""
        return sum(map(len, itertools.islice(io.BytesIO(self.data), max(line - 1, 0))))

    def at(self, line: int) -> str:
        return f"{self.place} {line}"

    def skipped(self, line: int, what: str) -> None:
        self.notes.append(f"skipped {self.at(line)} as {what}")


def decoded(data: bytes, encoding: str | None = None) -> Text:
    if data.isascii() and b"\0" not in data and not encoding:  # spares a large file two copies
        return _with_plain_lines(data)
    from bs4.dammit import EncodingDetector, UnicodeDammit

    declared = EncodingDetector.find_declared_encoding(data)  # by XML
    usual = [json.detect_encoding(data), declared or "utf-8", "windows-1252", "latin-1"]
    found = UnicodeDammit(data, [encoding] if encoding else [], user_encodings=usual)
    if encoding and found.original_encoding != found.find_codec(encoding):
        raise Refusal(0, f"it is not text in the encoding {encoding!r}")
    if (zero := (characters := found.unicode_markup or "").find("\0")) >= 0:
        raise Refusal(characters.count("\n", 0, zero) + 1, f"a zero byte, so {UNREAD}")
    text, taken = text_of(characters), found.original_encoding
    if not (encoding or taken == declared or str(taken).startswith("utf")):
        way = f"if names look wrong, pass the code page, such as {option('encoding', 'cp1251')}"
        text.notes.append(f"not UTF-8, so read as {taken}; {way}")
    return text


def text_of(characters: str) -> Text:
    return _with_plain_lines(one_spelling(characters).encode(errors="replace"))


def _with_plain_lines(data: bytes) -> Text:
    data = data.removesuffix(b"\x1a")  # the end-of-file mark of DOS
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if data.startswith(b"```"):  # copied from Markdown, with its fence
        data = re.sub(rb"(?m)^```\w* *$", b"", data)
    if not re.search(rb"[^\s\x1c-\x1f]", data):
        raise Refusal(0, "the file is empty")
    return Text(data)


def one_spelling(characters: str) -> str:
    """An accent or a space can be stored in two ways, which must not make two nodes."""
    return unicodedata.normalize("NFC", characters.replace("\ufeff", "")).replace("\u00a0", " ")


def split(
    lines: Iterable[tuple[int, str]], delimiter: str, comments: tuple[str, ...]
) -> Iterator[Row]:
    """Yield the rows that hold anything, each as long as it is. pandas would fill up short ones."""
    lines = iter(lines)
    for number, line in lines:
        if line.lstrip().startswith(comments) and not FAILED_FORMULA.match(line):
            continue
        if ("--" in line or "rows)" in line) and _RULE.fullmatch(line):
            continue
        if delimiter == BLANKS:
            cells = words(number, line)
        elif '"' in line:
            cells = _quoted_cells(number, itertools.chain([(number, line)], lines), delimiter)
        else:
            cells = list(map(str.strip, line.split(delimiter)))
        if any(cells):
            yield number, cells


def words(number: int, line: str) -> list[str]:
    """Split at blanks, except between double quotes."""
    if '"' not in line:
        return line.split()
    found = _WORD.findall(line)
    if any(bare.startswith('"') for _, bare in found):
        raise Refusal(number, "a quotation mark is not closed")
    return [inside.strip().replace('""', '"') or bare for inside, bare in found]


def extent(cells: list[str]) -> int:
    """Count the cells up to the last one that holds anything."""
    return next((i for i in range(len(cells), 0, -1) if cells[i - 1]), 0)


def _quoted_cells(number: int, lines: Iterator[tuple[int, str]], delimiter: str) -> list[str]:
    # Only the strict reader notices a quote left open, but it forbids a space after a closed one.
    padding = re.compile(f'" +(?={re.escape(delimiter)}|$)')
    trimmed = (padding.sub('"', line) for _, line in lines)
    limit = csv.field_size_limit(2**31 - 1)  # a cell may hold a document, or a long vector
    try:
        cells = next(csv.reader(trimmed, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        raise Refusal(number, "a quotation mark is not closed at the end of its cell") from None
    finally:
        csv.field_size_limit(limit)
    return list(map(str.strip, cells))


@dataclass
class Cells(Text):
    """It has no `data`. Its rows count from 1, and the `names` of its columns are the row 0.

    The first `levels` columns are the index of a pandas frame.
    """

    columns: Sequence[Column] = field(default_factory=list)
    names: Sequence[str] = ()
    levels: int = 0

    def rows(self, delimiter: str, comments: tuple[str, ...], first: int = 0) -> Iterator[Row]:
        for line, row in enumerate(itertools.chain([self.names], zip(*self.columns, strict=True))):
            cells = [one_spelling(c) if isinstance(c, str) else spelt(c) for c in row]
            if line >= first and any(cells) and not cells[0].startswith(comments):
                yield line, cells

    def with_labels(self) -> "Cells":
        """Return it with the whole index as one column without a name, which marks the labels."""
        if not self.levels:
            return self
        index, rest = self.columns[: self.levels], self.columns[self.levels :]
        if self.levels > 1:
            index = [column_of(zip(*(level.tolist() for level in index), strict=True))]
        return replace(self, columns=[*index, *rest], names=["", *self.names[self.levels :]])


def spelt(cell: Any) -> str:
    """Return a cell as text, by which the layout of a table is judged."""
    if isinstance(cell, str):
        return cell
    cell = cell.tolist() if isinstance(cell, np.ndarray | np.generic) else cell
    return str(cell) if isinstance(cell, list) else Stored(cell)


def column_of(values: Iterable[Any]) -> Column:
    """Keep numbers and vectors as they are. All else becomes text, and what is missing empty."""

    def cell(value: Any) -> Any:
        if type(value) in (int, float):
            return value if abs(value) < 1e308 else str(value).replace("nan", "")
        return value if isinstance(value, list | np.ndarray) else str(value).strip()

    return np.fromiter(("" if value is None else cell(value) for value in values), object)


def of_frame(frame: Any, is_graph: bool = False) -> Cells:
    """An index that says more than the rows' numbers becomes the first columns."""
    names = [" ".join(map(str, c)) if isinstance(c, tuple) else str(c) for c in frame.columns]
    series, index = [column for _, column in frame.items()], frame.index
    if levels := index.nlevels * (index.names != [None] or [*index] != [*range(len(index))]):
        names[:0] = [name or "" for name in index.names]
        series[:0] = map(index.get_level_values, range(levels))
    columns, names = [_typed(c, is_graph) for c in series], [name.strip() for name in names]
    return Cells(place="record", header=True, columns=columns, names=names, levels=levels)


def _typed(series: Any, is_graph: bool) -> Column:
    """In a graph, a day is named without its midnight, and float32's 0.1 weighs 0.1."""
    if is_graph and re.match(r"(?i)datetime|float(16|32)", str(kind := series.dtype)):
        printed = series.astype(str).where(series.notna())
        series = printed.astype(float) if kind.kind == "f" else printed
    if series.dtype.kind in "iuf" and not series.hasnans:
        return np.asarray(series.to_numpy())
    return column_of(np.where(series.isna(), None, series.astype(object)))

"""Find the table in delimited text: its delimiter, its width, and the title above it."""

import functools
import itertools
import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from smcc import arguments
from smcc.io.text.decoding import Text
from smcc.io.text.delimiters import (
    MOST_TITLE_ROWS,
    SAMPLE,
    HeaderTest,
    comment_marks,
    even_delimiter,
    likely_delimiter,
)
from smcc.io.text.numerals import MISSING, is_count, is_number
from smcc.io.text.problems import counted, either, option, problem, quoted
from smcc.io.text.rows import BLANKS, COMMENT_MARKS, Row, extent, rows


@dataclass(frozen=True, kw_only=True)
class Layout:
    """The options that describe a table. None leaves the decision to the reader."""

    header: bool | None = None
    delimiter: str | None = None
    decimal: str | None = None
    comments: bool | None = None

    def __post_init__(self) -> None:
        for name, value in ("header", self.header), ("comments", self.comments):
            if not isinstance(value, bool | None):
                raise TypeError(f"{name} must be True, False or None, not {value!r}")
        if self.decimal is not None:
            arguments.one_of("decimal", self.decimal, (".", ","))
        if self.delimiter == r"\t":  # as a shell passes it on
            object.__setattr__(self, "delimiter", "\t")
        if self.delimiter is not None and not re.fullmatch(
            r"[\t !#-/:-@^_|~]", str(self.delimiter)
        ):
            raise ValueError(
                f"delimiter must be a tab, a space or a punctuation mark, not {self.delimiter!r}"
            )


@dataclass(frozen=True)
class Table:
    """Rows of `width` cells from the line `first` on. The `sample` holds the first few."""

    text: Text
    first: int
    width: int
    delimiter: str = BLANKS
    comments: tuple[str, ...] = COMMENT_MARKS
    sample: tuple[Row, ...] = ()
    names: tuple[str, ...] = ()  # from the header, if there is one
    titles: tuple[Row, ...] = ()  # above it
    other_reading: Callable[["Table"], str] = lambda table: ""  # advice for a row of another width

    @functools.cached_property
    def lead(self) -> int:
        """The first column that holds anything. A sheet or Markdown may leave some empty."""
        return min(next(i for i, cell in enumerate(cells) if cell) for _, cells in self.sample)

    def rows(self) -> Iterator[Row]:
        width = self.width
        names = [] if all(map(is_number, filter(None, self.names))) else list(self.names)
        for number, cells in rows(self.text.lines(self.first), self.delimiter, self.comments):
            if len(cells) != width:
                self.check_width(number, cells)
            if cells[:width] == names:  # files joined end to end
                self.text.notes.append(f"skipped the repeated header on line {number}")
            else:
                yield number, cells

    def check_width(self, line: int, cells: list[str]) -> None:
        if len(cells) < self.width or any(cells[self.width :]):
            found = f"{counted(len(cells), 'cell')} where the table has {self.width}"
            raise problem(line, f"{found}, in {quoted(' | '.join(cells))}{self.advice()}")

    def advice(self) -> str:
        """Say how else the lines could be split, but only if that would even them out."""
        if self.sample and (mark := even_delimiter(self.text, self.comments, self.delimiter)):
            return f"; if {mark!r} splits the cells, pass {option('delimiter', mark)}"
        line, cells = self.sample[0] if self.sample else (0, [])
        sizes = cells[: extent(cells)]
        has_sizes = 0 < len(sizes) < min(self.width, 3) and all(map(is_count, sizes))
        way = f"; if line {line} only gives the size, delete it"
        return way * (has_sizes and int(sizes[0]) > 1) + self.other_reading(self)

    def below_header(self, names_rows: Callable[[list[str]], bool] | None = None) -> "Table":
        """Return this table with its first row taken as the names of the columns.

        R and pandas may write nothing above the names of the rows. `names_rows` judges those.
        """
        (_, cells), *body = self.sample
        if not body:
            raise problem(self.first, "nothing follows the header")
        names = tuple(cells[: max(extent(cells), 1)])
        wider = all(extent(row) == len(names) + 1 for _, row in body)
        if wider and names_rows and names_rows([row[0] for _, row in body]):
            names = ("", *names)
        return replace(self, first=body[0][0], width=len(names), sample=tuple(body), names=names)

    def below_more_header(self) -> "Table":
        """Return this table without its first row, which holds units or a second level of names."""
        (line, cells), *body = self.sample
        shown = quoted(" ".join(filter(None, cells)))
        self.text.notes.append(f"skipped line {line} as a part of the header: {shown}")
        return replace(self, first=body[0][0], sample=tuple(body))

    def has_groups(self, is_value: Callable[[str], bool] = is_number) -> bool:
        """Tell whether a few words stand above a header that names every column."""
        if self.text.header is not None or len(self.sample) < 3:
            return False
        first, second = (list(filter(None, cells)) for _, cells in self.sample[:2])
        is_full = len(first) < len(second) == self.width
        return is_full and not any(is_value(c) or c.lower() in MISSING for c in first + second)

    def sets_off_its_header(self) -> bool:
        """Tell a first row of numbers from the others by its form alone."""
        (line, cells), (_, below) = self.sample[0], self.sample[min(1, len(self.sample) - 1)]
        first, second = [*(t for _, t in itertools.islice(self.text.lines(line), 2)), ""][:2]
        corner = next(i for i, cell in enumerate(cells) if cell)
        return (
            any(below[:corner])  # pandas writes nothing above its index
            or all(extent(row) == extent(cells) + 1 for _, row in self.sample[1:] or self.sample)
            or ('"' in first and '"' not in second)
            or "--" in second.replace(":", "-")  # the rule of Markdown
        )

    def comment_above(self) -> str:
        """Return the line just above the table, which may be a header behind a comment's mark."""
        above = [line for _, line in itertools.islice(self.text.lines(), self.first - 1)]
        return next(filter(str.strip, reversed(above)), "").replace('"', "")

    def check_comments(self, could_be_row: Callable[[int, list[str]], bool]) -> None:
        """Where rows begin with names, a line such as `#tag,ann` might have been meant as one."""
        has_marks = any(mark.encode() in self.text.data for mark in self.comments)
        for number, line in self.text.lines() if has_marks else ():
            if line.lstrip().startswith(self.comments) and not re.match(
                r" *[#%/]+ .*[\t;,|]", line
            ):
                cells = line.split(None if self.delimiter == BLANKS else self.delimiter)
                cells = [cell.strip().strip('"') for cell in cells]
                if extent(cells) == self.width and could_be_row(number, cells):
                    doubt = f"{quoted(line.strip())} may be a comment or a row"
                    raise either(number, doubt, "comments", True, False)

    def column(self, i: int, skip: int = 0) -> list[str]:
        """Return the sample's cells in this column, without the empty ones."""
        return [cells[i] for _, cells in self.sample[skip:] if i < len(cells) and cells[i]]

    def is_numeric(self, i: int, skip: int = 0) -> bool:
        """Tell whether most cells are numbers. The others are then errors, not names."""
        cells = self.column(i, skip)
        return 2 * sum(map(is_number, cells)) > len(cells)

    def title(self, i: int) -> str | int:
        """Return what the user calls this column."""
        return self.names[i] if self.names and self.names[i] else i + 1

    def find(self, column: str | int) -> int:
        """Return the position of the column with this name, or this number counted from 1."""
        wanted = str(column).strip().casefold()
        named = [i for i, name in enumerate(self.names) if name.casefold() == wanted]
        if isinstance(column, str) and len(named) == 1:
            return named[0]
        if wanted.isdecimal() and 1 <= int(wanted) <= self.width:
            return int(wanted) - 1
        known = ", ".join(map(quoted, self.names[:12])) or f"numbered 1 to {self.width}"
        raise ValueError(f"there is no single column {column!r}: the columns are {known}")


def find_table(text: Text, layout: Layout, is_header: HeaderTest) -> Table:
    """Return the table from its first row on, be that a header or not."""
    if text.has_cells and layout.delimiter not in (None, ","):
        raise ValueError("delimiter is for text, and this file has its cells apart already")
    comments = comment_marks(text, layout.comments)
    delimiter = layout.delimiter or likely_delimiter(text, comments, is_header)
    sample = list(itertools.islice(rows(text.lines(), delimiter, comments), SAMPLE))
    if not sample:
        way = f"; if names begin with # or %, pass {option('comments', False)}" * bool(comments)
        raise ValueError(f"the file holds only comments and empty rows{way}")
    widths = Counter(extent(cells) for _, cells in sample)
    width = max(widths, key=lambda w: (w > 1, widths[w]))
    start = _title_rows(sample, width, is_header) if text.header is None else 0
    titles, body = tuple(sample[:start]), tuple(sample[start:])
    return Table(text, body[0][0], width, delimiter, comments, body, titles=titles)


def note_titles(text: Text, titles: tuple[Row, ...]) -> None:
    for number, cells in titles:
        text.notes.append(
            f"skipped line {number} as a title: {quoted(' '.join(filter(None, cells)))}"
        )


def _title_rows(sample: list[Row], width: int, is_header: HeaderTest) -> int:
    """Count the leading rows that are words about the table, and not part of it."""
    top = [cells for _, cells in sample[: MOST_TITLE_ROWS + 1]]
    header = next((i for i, cells in enumerate(top) if is_header(cells)), None)
    numeric = all(is_number(cells[0]) for _, cells in sample[len(sample) // 2 :])
    for i, cells in enumerate(top):
        filled = sum(map(bool, cells))
        if i == header or is_number(next(filter(None, cells))):
            return i
        heads_last = extent(cells) == width and sum(map(bool, sample[-1][1])) == 2
        if heads_last and header is None:  # the one name that pandas gives a column and its index
            return i
        if header is not None and (numeric or filled != width):
            continue
        if not (filled == 1 < width or (numeric and filled < width - 1)):
            return i
    return 0

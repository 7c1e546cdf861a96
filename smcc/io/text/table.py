"""Find the table in delimited text: its delimiter, its width, and the title above it."""

import itertools
import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from smcc import arguments
from smcc.io.text.decoding import Text
from smcc.io.text.numerals import is_number
from smcc.io.text.problems import counted, option, problem, quoted
from smcc.io.text.rows import BLANKS, COMMENT_MARKS, Row, extent, rows

SAMPLE = 200  # rows that the layout is judged by
MOST_TITLE_ROWS = 10
DELIMITERS = "\t;,|"  # in order of trust: a comma also turns up in names and numbers

HeaderTest = Callable[[list[str]], bool]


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
    advice: str = ""  # for a row of another width

    def rows(self) -> Iterator[Row]:
        width, names = self.width, list(self.names)
        for number, cells in rows(self.text.lines(self.first), self.delimiter, self.comments):
            if len(cells) != width and (len(cells) < width or any(cells[width:])):
                found = f"{counted(len(cells), 'cell')} where the table has {width}"
                raise problem(number, f"{found}, in {quoted(' | '.join(cells))}{self.advice}")
            if cells[:width] == names:  # files joined end to end
                self.text.notes.append(f"skipped the repeated header on line {number}")
            else:
                yield number, cells

    def below_header(self) -> "Table":
        """Return this table with its first row taken as the names of the columns."""
        (_, cells), *body = self.sample
        if not body:
            raise problem(self.first, "nothing follows the header")
        width = max(extent(cells), 1)
        names = tuple(cells[:width])
        return replace(self, first=body[0][0], width=width, sample=tuple(body), names=names)

    def note_doubtful_comments(self) -> None:
        """Where rows begin with names, a line such as `#tag,ann` might have been meant as one."""
        lines = self.text.lines()
        marked = [n for n, line in lines if line.startswith(self.comments) and line[1:2].isalnum()]
        if marked:
            self.text.notes.append(
                f"skipped {counted(len(marked), 'comment')}, from line {marked[0]} on; "
                "a name that begins with # or % needs double quotes"
            )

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


def checked_layout(header: object, delimiter: str | None, decimal: str | None) -> str | None:
    """Check the options that describe a table, and return the delimiter."""
    if not isinstance(header, bool | None):
        raise TypeError(f"header must be True, False or None, not {header!r}")
    if decimal is not None:
        arguments.one_of("decimal", decimal, (".", ","))
    if delimiter == r"\t":  # as a shell passes it on
        return "\t"
    if delimiter is not None and not re.fullmatch(r"[\t !#-/:-@^_|~]", str(delimiter)):
        raise ValueError(
            f"delimiter must be a tab, a space or a punctuation mark, not {delimiter!r}"
        )
    return delimiter


def find_table(text: Text, delimiter: str | None, is_header: HeaderTest) -> Table:
    """Return the table from its first row on, be that a header or not."""
    lines = [line for _, line in itertools.islice(text.content(COMMENT_MARKS), SAMPLE)]
    comments = _comment_marks(text)
    if comments != COMMENT_MARKS:
        lines = [line for _, line in itertools.islice(text.content(comments), SAMPLE)]
    delimiter = delimiter or _delimiter(lines, is_header)
    sample = list(itertools.islice(rows(text.lines(), delimiter, comments), SAMPLE))
    if not sample:
        raise ValueError("the file holds only comments and empty rows")
    widths = Counter(extent(cells) for _, cells in sample)
    width = max(widths, key=lambda w: (w > 1, widths[w]))
    start = _title_rows(sample, width, is_header)
    for number, cells in sample[:start]:
        title = quoted(" ".join(filter(None, cells)))
        text.notes.append(f"skipped line {number} as a title: {title}")
    shown = "blanks" if delimiter == BLANKS else repr(delimiter)
    advice = f"; if {shown} should not split cells, pass another, as in {option('delimiter', ';')}"
    return Table(text, sample[start][0], width, delimiter, comments, (*sample[start:],), (), advice)


def _comment_marks(text: Text) -> tuple[str, ...]:
    """Let names begin with #, as hashtags do, if such a name stands in a later column."""
    marks = tuple("# " if mark == "#" else mark for mark in COMMENT_MARKS)
    lines = itertools.islice(text.content((*marks, "##")), SAMPLE)
    tagged = any(re.search(r'(^\S+ |[\t;,|] ?)"?#[^\W\d]', line) for _, line in lines)
    return (*marks, "#\t", "#\n") if tagged else COMMENT_MARKS


def _delimiter(lines: list[str], is_header: HeaderTest) -> str:
    body = [re.sub(r'"[^"]*"', "x", line) for line in lines[len(lines) // 4 :]]
    uses = {mark: sum(mark in line for line in body) for mark in DELIMITERS}
    common = [mark for mark in DELIMITERS if 2 * uses[mark] >= max(len(body), 1)]
    for mark in common:
        if any(is_header(line.split(mark)) for line in lines[:MOST_TITLE_ROWS]):
            return mark
    best = common[0] if common else BLANKS
    split = [line.split() for line in body]
    if best == "\t" and len(set(map(len, split))) == 1:
        # Numbers lined up with tabs and spaces alike. Even tabs may mark an empty column.
        uneven = len({line.count("\t") for line in body}) > 1 or all(" " in line for line in body)
        if uneven and all(map(is_number, itertools.chain(*split))):
            return BLANKS
    if best == "," and all(map(_only_decimal_commas, split)):
        return BLANKS
    return best


def _only_decimal_commas(words: list[str]) -> bool:
    return all(
        i >= 2 and is_number(word) and word[-1] != ","
        for i, word in enumerate(words)
        if "," in word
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
        if header is not None and (numeric or filled != width):
            continue
        if not (filled == 1 < width or (numeric and filled < width - 1)):
            return i
    return 0

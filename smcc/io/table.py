"""Find the table in a file, by its first rows: its delimiter, its width, and what is above it."""

import functools
import itertools
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from smcc.io.numerals import MISSING, is_count, is_number, mostly
from smcc.io.options import Options
from smcc.io.refusals import FORMATS_READ, Refusal, counted, option, quoted
from smcc.io.text import BLANKS, COMMENT_MARKS, Cells, Row, Text, extent

MOST_COLUMNS = 2**20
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
    sample: Sequence[Row] = ()
    names: Sequence[str] = ()  # from the header, if there is one
    titles: Sequence[Row] = ()  # above it

    @functools.cached_property
    def lead(self) -> int:
        """The first column that holds anything. A sheet or Markdown may leave some empty."""
        return min(next(i for i, cell in enumerate(cells) if cell) for _, cells in self.sample)

    def column(self, i: int, skip: int = 0) -> list[str]:
        """Return the sample's cells in this column, without the empty ones."""
        return [cells[i] for _, cells in self.sample[skip:] if i < len(cells) and cells[i]]

    def is_numeric(self, i: int, skip: int = 0) -> bool:
        """Tell whether most cells are numbers. The others are then errors, not names."""
        return mostly(is_number, self.column(i, skip))

    def title(self, i: int) -> str | int:
        """Return what the user calls this column."""
        return self.names[i] if self.names and self.names[i] else i + 1

    def find(self, column: str | int) -> int:
        """Return the position of the column with this name, or this number counted from 1."""
        wanted = str(column).strip().casefold()
        if isinstance(column, str) and wanted in self._positions:
            return self._positions[wanted]
        if wanted.isdecimal() and 1 <= int(wanted) <= self.width:
            return int(wanted) - 1
        known = ", ".join(map(quoted, self.names[:12])) or f"numbered 1 to {self.width}"
        raise Refusal(0, f"there is no single column {column!r}: the columns are {known}")

    @functools.cached_property
    def _positions(self) -> dict[str, int]:
        uses = Counter(names := [name.casefold() for name in self.names])
        return {name: i for i, name in enumerate(names) if uses[name] == 1}

    def misshapen(self, line: int, cause: str, **options: Sequence[object]) -> Refusal:
        """Text of no known format ends up as a table, so its format may be the real cause."""
        lines = _sample(self.text, self.comments)[1]
        others = f"{DELIMITERS}:~^&=@".replace(self.delimiter, "")
        marks = [mark for mark in others if len(lines) > 1 and _splits_evenly(mark, lines)]
        is_unknown = line in dict(self.sample) and self.text.data and not marks
        hint = f"if it is no table: {FORMATS_READ}" if is_unknown else ""
        return Refusal(line, cause, hint, delimiter=marks[:1] if self.sample else (), **options)

    def check_width(self, line: int, cells: list[str], **options: Sequence[object]) -> None:
        if len(cells) < self.width or any(cells[self.width :]):
            found = f"{counted(len(cells), 'cell')} where the table has {self.width}"
            raise self.misshapen(line, f"{found}, in {quoted(' | '.join(cells))}", **options)

    def below_header(self, names_rows: Callable[[list[str]], bool]) -> "Table":
        """Return this table with its first row taken as the names of the columns.

        R and pandas may write nothing above the names of the rows. `names_rows` judges those.
        """
        (_, cells), *body = self.sample
        if not body:
            raise Refusal(self.first, "nothing follows the header")
        names = cells[: extent(cells)]
        wider = all(extent(row) == len(names) + 1 for _, row in body)
        if wider and names_rows([row[0] for _, row in body]):
            names = ["", *names]
        return replace(self, first=body[0][0], width=len(names), sample=body, names=names)

    def below_more_header(self) -> "Table":
        """Return this table without its first row, which holds units or a second level of names."""
        (line, cells), *body = self.sample
        self.text.skipped(line, f"a part of the header: {shown(cells)}")
        return replace(self, first=body[0][0], sample=body)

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
        first, second, *_ = *(t for _, t in itertools.islice(self.text.lines(line), 2)), "", ""
        corner = next(i for i, cell in enumerate(cells) if cell)
        return (
            any(below[:corner])  # pandas writes nothing above its index
            or all(extent(row) == extent(cells) + 1 for _, row in self.sample[1:] or self.sample)
            or ('"' in first and '"' not in second)
            or "--" in second.replace(":", "-")  # the rule of Markdown
        )

    def with_commented_header(self, is_header: HeaderTest, said: bool | None) -> "Table":
        """NumPy and many databases write the header as a comment, but a remark can fit too.

        It counts if it passes the test. Where the table's own delimiter splits it, it is enough
        that the user `said` that there is a header.
        """
        above = self.text.data[: self.text.offset(self.first)].decode().replace('"', "")
        worded = [line.strip() for line in above.split("\n") if re.search(r"\w", line)]
        likely: list[str] = []
        comments = itertools.takewhile(lambda line: line.startswith(COMMENT_MARKS), worded[::-1])
        for distance, comment in enumerate(itertools.islice(comments, MOST_TITLE_ROWS)):
            is_name = comment[1:2] == self.delimiter != BLANKS  # a column may be called #
            lines = [comment] * is_name + [comment.lstrip("#%/ \t")]
            for line, mark in itertools.product(lines, (self.delimiter, BLANKS, ",")):
                names = [name.strip() for name in line.split(None if mark == BLANKS else mark)]
                is_own = mark == self.delimiter != BLANKS
                fits = len(names) == self.width and not any(map(is_number, names))
                if fits and (is_own or not distance):
                    if is_header(names):
                        return replace(self, names=names)
                    likely = names if is_own else likely  # the topmost, as units stand below
        if said is False or len(likely) < 2 or not any(map(is_number, self.sample[0][1])):
            return self
        if not said:
            way = f"if it names the columns, pass {option('header', True)}"
            self.text.notes.append(f"took {shown(likely)} as a comment; {way}")
        return replace(self, names=likely) if said else self

    def check_comments(self, could_be_row: Callable[[int, list[str]], bool]) -> None:
        """Where rows begin with names, a line such as `#tag,ann` might have been meant as one."""
        has_marks = any(mark.encode() in self.text.data for mark in self.comments)
        for number, line in self.text.lines() if has_marks else ():
            is_comment = line.lstrip().startswith(self.comments)
            if is_comment and not re.match(r" *[#%/]+ .*[\t;,|]", line):
                cells = line.split(None if self.delimiter == BLANKS else self.delimiter)
                cells = [cell.strip().strip('"') for cell in cells]
                if extent(cells) == self.width and could_be_row(number, cells):
                    raise comment_or_row(number, line.strip())

    def note_titles(self) -> None:
        for line, cells in self.titles:
            self.text.skipped(line, f"a title: {shown(cells)}")


def find_table(text: Text, options: Options, is_header: HeaderTest = lambda cells: False) -> Table:
    """Return the table from its first row on, be that a header or not."""
    comments = comment_marks(text, options.comments)
    mark = "," if isinstance(text, Cells) else options.delimiter
    if options.delimiter not in (None, mark):
        raise Refusal(0, "delimiter is for text, and this file has its cells apart already")
    mark = mark or likely_delimiter(text, comments, is_header)
    if not (sample := list(itertools.islice(text.rows(mark, comments), SAMPLE))):
        cause = "the file holds only comments and empty rows"
        raise Refusal(0, cause, comments=[False] * bool(comments))
    widths = Counter(extent(cells) for _, cells in sample)
    if max(widths) > MOST_COLUMNS:
        raise Refusal(0, f"a row goes past the limit of {MOST_COLUMNS:,} columns")
    width = max(widths, key=lambda w: (w > 1, widths[w]))
    start = _title_rows(sample, width, is_header) if text.header is None else 0
    titles, body = sample[:start], sample[start:]
    return Table(text, body[0][0], width, mark, comments, body, titles=titles)


def value_of(cell: str) -> float | str:
    """Return a rough value, to recognize a layout by. An empty cell is 0, and a word itself."""
    try:
        return float(cell.replace(",", ".").replace("．", ".") or 0)
    except ValueError:
        return cell


def counts_from(cells: Sequence[str]) -> int | None:
    """Return 0 or 1, if the cells count up from there."""
    starts = (s for s in (0, 1) if all(cell == str(i) for i, cell in enumerate(cells, s)))
    return next(starts, None) if cells else None


def ascends(cells: Sequence[str]) -> bool:
    return all(map(is_count, cells)) and all(int(a) < int(b) for a, b in itertools.pairwise(cells))


def comment_or_row(number: int, line: str) -> Refusal:
    return Refusal(number, f"{quoted(line)} may be a comment or a row", comments=[True, False])


def shown(cells: list[str]) -> str:
    return quoted(" ".join(filter(None, cells)))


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
        is_above_header = header is not None and (numeric or filled != width)
        if not (is_above_header or filled == 1 < width or (numeric and filled < width - 1)):
            return i
    return 0


def comment_marks(text: Text, comments: bool | None) -> tuple[str, ...]:
    """Let names begin with #, as hashtags do, if such a name stands in a later column."""
    if comments is not None or isinstance(text, Cells):
        return COMMENT_MARKS if comments else ()
    marks = ("# ", *COMMENT_MARKS[1:])
    lines = (line for _, line in itertools.islice(text.content((*marks, "##")), SAMPLE))
    tagged = any(re.search(r'(^\S+ |[\t;,|] ?)"?#[^\W\d]', line) for line in lines if "#" in line)
    return (*marks, "#\t", "#\n") if tagged else COMMENT_MARKS


def likely_delimiter(
    text: Text, comments: tuple[str, ...], is_header: HeaderTest = lambda cells: False
) -> str:
    lines, whole = _sample(text, comments)
    body = whole[len(whole) // 4 :]
    if lines and all(line.startswith("|") and line.endswith("|") for line in body):  # Markdown
        return "|"
    common = [mark for mark in DELIMITERS if 2 * sum(mark in line for line in body) >= len(body)]
    # A mark within the cells does not split the header as it does the other lines.
    even = [mark for mark in common if _splits_evenly(mark, whole) and ", " not in whole[0]]
    best = (even or common or [BLANKS])[0]
    for mark in common:
        if any(is_header(line[:10_000].split(mark)) for line in lines[:MOST_TITLE_ROWS]):
            return mark
    split = [line.split() for line in body]
    if best == "\t" and len(set(map(len, split))) == 1:
        # Numbers lined up with tabs and spaces alike. Even tabs may mark an empty column.
        uneven = len({line.count("\t") for line in body}) > 1 or all(" " in line for line in body)
        if uneven and all(map(is_number, itertools.chain(*split))):
            return BLANKS
    return BLANKS if best == "," and all(map(_only_decimal_commas, split)) else best


def _splits_evenly(mark: str, lines: list[str]) -> bool:
    return len(counts := {line.count(mark) for line in lines}) == 1 and counts != {0}


def _sample(text: Text, comments: tuple[str, ...]) -> tuple[list[str], list[str]]:
    """Return the first lines, and the same with an x for each vector and each quoted cell."""
    lines = [line for _, line in itertools.islice(text.content(comments), SAMPLE)]
    joined = re.sub(r"\[[-+\d.e, ]+\]", "x", "\n".join(lines))
    if '"' in joined:  # such a cell can run over many lines, as NumPy prints a long vector
        joined = re.sub(r'(?<![^\s;,|])"[^"]*(?:"(?![^\s;,|"])|\Z)|"[^"\n]*"', "x", joined)
    return lines, joined.split("\n")


def _only_decimal_commas(words: list[str]) -> bool:
    commas = [i for i, word in enumerate(words) if "," in word]
    names = 1 if len(commas) > 1 else 2  # that may come first
    least = 0 if len(words) > 1 and all(map(is_number, words)) else names
    return all(i >= least and is_number(words[i]) and words[i][-1] != "," for i in commas)

"""Split delimited text into rows of cells."""

import csv
import itertools
import re
from collections.abc import Iterable, Iterator

from smcc.io.text.problems import problem

Row = tuple[int, list[str]]  # a line's number, and its trimmed cells

BLANKS = " "  # as a delimiter, any run of spaces and tabs
COMMENT_MARKS = ("#", "%", "//")
_FAILED_FORMULA = re.compile(r"#(N/A|NAME\?|(DIV/0|NULL|NUM|REF|VALUE)!)")  # is no comment
TOTAL = re.compile(r"(grand )?totals?:?", re.I)  # opens a spreadsheet's row of sums
_RULE = re.compile(r"[-=:+| \t]+\n?|\(\d+ rows\)\s*")  # as Markdown and psql draw a table
_WORD = re.compile(r'"((?:[^"]|"")*+)"(?!\S)|(\S+)')


def rows(
    lines: Iterable[tuple[int, str]], delimiter: str, comments: tuple[str, ...]
) -> Iterator[Row]:
    """Yield the rows that hold anything."""
    lines = iter(lines)
    for number, line in lines:
        if line.lstrip().startswith(comments) and not _FAILED_FORMULA.match(line):
            continue
        if ("--" in line or "rows)" in line) and _RULE.fullmatch(line):
            continue
        if delimiter == BLANKS:
            cells = words(number, line)
        elif '"' in line:
            cells = _quoted_cells(number, line, lines, delimiter)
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
        raise problem(number, "a quotation mark is not closed")
    return [inside.strip().replace('""', '"') or bare for inside, bare in found]


def extent(cells: list[str]) -> int:
    """Count the cells up to the last one that holds anything."""
    return next((i for i in range(len(cells), 0, -1) if cells[i - 1]), 0)


def _quoted_cells(
    number: int, line: str, following: Iterator[tuple[int, str]], delimiter: str
) -> list[str]:
    # Only the strict reader notices a quote left open, but it forbids a space after a closed one.
    padding = re.compile(f'" +(?={re.escape(delimiter)}|$)')
    record = itertools.chain([line], (text for _, text in following))
    trimmed = (padding.sub('"', text) for text in record)
    limit = csv.field_size_limit(2**31 - 1)  # a cell may hold a document, or a long vector
    try:
        cells = next(csv.reader(trimmed, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        raise problem(number, "a quotation mark is not closed at the end of its cell") from None
    finally:
        csv.field_size_limit(limit)
    return list(map(str.strip, cells))

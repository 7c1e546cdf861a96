"""An Excel workbook, as the CSV file that its sheet would be saved to."""

import contextlib
import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from smcc.io.stored.parts import chosen_part
from smcc.io.text.archives import allowance, past_the_limit
from smcc.io.text.decoding import Text, of_cells
from smcc.io.text.numerals import is_number
from smcc.io.text.problems import damaged, optional_module, quoted

# A formula that no spreadsheet program has computed would read as an empty cell.
_UNCOMPUTED = re.compile(
    rb'<c r="(\w+)"(?![^>]*t="str")[^>]*><f[^>]*>[^<]*</f>(<v ?/>|<v></v>)?</c>'
)


def sheet_text(data: bytes, folder: zipfile.ZipFile, part: str | None) -> Text:
    with _opened(data) as book:
        with damaged("workbook"):
            sheets = {sheet.title: sheet for sheet in book.worksheets}
            shown = [name for name, sheet in sheets.items() if sheet.sheet_state == "visible"]
            filled = [name for name in shown if any(map(any, _rows(sheets[name])))]
            # A sheet of remarks has one sentence on each row.
            tables = [name for name in filled if any(map(_is_data, _rows(sheets[name])))]
        part = chosen_part("sheet", part, list(sheets), tables or filled)
        if formula := _UNCOMPUTED.search(folder.read(sheets[part]._worksheet_path)):
            raise ValueError(
                f"the formula in {formula[1].decode()} has no value yet: "
                "open the workbook in a spreadsheet program, and save it"
            )
        content, limit = io.StringIO(), allowance(len(data))
        writer = csv.writer(content, lineterminator="\n")
        with damaged("workbook"):
            for row in _rows(sheets[part]):
                writer.writerow(row)
                if content.tell() > limit:  # one far cell stands for thousands of empty ones
                    break
    if content.tell() > limit:
        raise past_the_limit("save the sheet as CSV")
    text = of_cells(content.getvalue(), place="row")
    if len(sheets) > 1:
        text.notes.append(f"read the sheet {quoted(part)}, of {len(sheets)}")
    return text


@contextlib.contextmanager
def _opened(data: bytes) -> Iterator[Any]:
    optional_module("defusedxml", "a workbook")  # with it, openpyxl expands no entity
    openpyxl = optional_module("openpyxl", "a workbook")
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # of styles, which we do not need
        with damaged("workbook"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        with contextlib.closing(book):
            yield book


def _is_data(cells: list[str]) -> bool:
    return sum(map(bool, cells)) > 1 or any(map(is_number, cells))


def _rows(sheet: Any) -> Iterator[list[str]]:
    """A sheet leaves out the empty cells at a row's end, so rows are filled up."""
    sheet.reset_dimensions()  # the size that it claims may be wrong
    width = 0
    for row in sheet.iter_rows(values_only=True):
        cells = ["" if value is None else str(value) for value in row]
        width = max(width, len(cells))
        yield cells + [""] * (width - len(cells)) if cells else []

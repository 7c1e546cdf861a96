"""The measured rows, and their CSV format."""

import csv
import io
import math
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from smcc.io.refusals import Refusal
from smcc.io.table import likely_delimiter
from smcc.io.text import decoded

FORMAT = 2  # format 1 lacks the column `code`
FINISHED, UNFINISHED = "finished", "did not finish"


class Key(NamedTuple):
    """What was run."""

    dataset: str
    data_hash: str
    objective: str
    order: str
    algorithm: str
    parameters: str
    k: int
    seed: int | None
    code: str = ""  # from `versions.code_of`; empty in a row from format 1

    def __str__(self) -> str:
        seed = "" if self.seed is None else f", seed {self.seed}"
        method = f"{self.algorithm}({self.parameters})"
        return f"{method} on {self.dataset} {self.objective}, k = {self.k}{seed}"


class Row(NamedTuple):
    """What came out. Only a run that did not finish records its budget."""

    key: Key
    n: int
    status: str
    budget: int | None = None
    value: float | None = None
    queries: int | None = None
    passes: int | None = None
    peak_stored: int | None = None

    def agrees_with(self, other: "Row") -> bool:
        """Counts must be equal. Values may differ by rounding."""
        close = math.isclose(self.value or 0, other.value or 0, rel_tol=1e-9)
        return close and self._replace(value=None) == other._replace(value=None)


class Time(NamedTuple):
    key: Key
    seconds: float


def columns(kind: type[Row] | type[Time]) -> list[str]:
    return ["format", *Key._fields, *kind._fields[1:]]


def as_text(name: str) -> str:
    """Keep a spreadsheet from taking a reader's name for a formula or a number."""
    return name if name[:1].isalpha() else f"'{name}"


def line_of(record: Row | Time) -> str:
    text, key = io.StringIO(), record.key
    key = key._replace(dataset=as_text(key.dataset), algorithm=as_text(key.algorithm))
    csv.writer(text, lineterminator="\n").writerow([FORMAT, *key, *record[1:]])
    return text.getvalue()


def read(path: Path, kind: type[Row] | type[Time]) -> Iterator[Any]:
    """Yield the file's records. A damaged or newer file raises ValueError."""
    line, header, seen = 1, None, set()
    try:
        text = decoded(path.read_bytes())
        for line, row in text.rows(likely_delimiter(text, ()), ()):
            cells = [" ".join(cell.split()) for cell in row]
            if header is None:
                header, header_line = [cell.lower() for cell in cells], line
                continue
            record = _record(header, cells, kind)
            if record.key in seen:
                raise ValueError("it repeats an earlier run")
            seen.add(record.key)
            yield record
        if not seen:
            raise ValueError("it has no rows")
        if text.data[-1:].isdigit():
            raise ValueError("it ends in a number with no line break, so it may be cut off")
    except _NewerFormat as error:
        raise ValueError(
            f"{path} has format {error}, and this smcc reads up to format {FORMAT}: upgrade smcc"
        ) from None
    except _OtherHeader:
        raise _damaged(path, header_line, f"the header is not {','.join(columns(kind))}") from None
    except Refusal as refusal:
        raise _damaged(path, refusal.line or line, refusal.cause) from None
    except ValueError as error:
        raise _damaged(path, line, str(error)) from None


class _NewerFormat(Exception):
    pass


class _OtherHeader(Exception):
    pass


def _record(header: list[str], cells: list[str], kind: type[Row] | type[Time]) -> Row | Time:
    named = dict(zip(header, cells, strict=False))
    if named.get("format", "").isdecimal() and int(named["format"]) > FORMAT:
        raise _NewerFormat(named["format"])
    # A spreadsheet may add empty columns. Any other would be lost at the next save.
    unnamed = any(cell for name, cell in zip(header, cells, strict=False) if not name)
    implied = ["code"] if named.get("format") == "1" and "code" not in header else []
    if unnamed or sorted(filter(None, header + implied)) != sorted(columns(kind)):
        raise _OtherHeader
    if len(cells) != len(header):
        raise ValueError(f"it has {len(cells)} cells, not {len(header)}")
    fields = [_cell(name, named.get(name, "")) for name in columns(kind)][1:]
    record = kind(Key(*fields[: len(Key._fields)]), *fields[len(Key._fields) :])
    if isinstance(record, Row):
        needed = ("value", "queries") if record.status == FINISHED else ("budget",)
        for name in (name for name in needed if getattr(record, name) is None):
            raise ValueError(f"{name} is empty")
    return record


_PARSERS: dict[str, Callable[[str], Any]] = {
    "format": {"1": 1, "2": 2}.__getitem__,
    **dict.fromkeys(["dataset", "algorithm"], lambda text: text.removeprefix("'")),
    "status": {FINISHED: FINISHED, UNFINISHED: UNFINISHED}.__getitem__,
    **dict.fromkeys(["value", "seconds"], lambda text: float(text.replace(",", "."))),
    **dict.fromkeys(["k", "seed", "n", "budget", "queries", "passes", "peak_stored"], int),
}
_OPTIONAL = {"seed", "budget", "value", "queries", "passes", "peak_stored"}


def _cell(name: str, text: str) -> Any:
    if name in _OPTIONAL and not text:
        return None
    try:
        value = _PARSERS.get(name, str)(text)
        if isinstance(value, str) or math.isfinite(value):
            return value
    except (KeyError, ValueError):
        pass
    raise ValueError(f"{name} is {text!r}")


def _damaged(path: Path, line: int, cause: str) -> ValueError:
    return ValueError(
        f"{path} is damaged at line {line}: {cause}. It was left as it is; "
        "repair it, or move it away to have its rows computed again"
    )

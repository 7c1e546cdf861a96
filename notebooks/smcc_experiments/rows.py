"""The measured rows, and their CSV format."""

import csv
import io
import math
from collections.abc import Callable
from itertools import zip_longest
from pathlib import Path
from typing import Any, NamedTuple

from smcc.io.refusals import Refusal
from smcc.io.table import likely_delimiter
from smcc.io.text import decoded
from smcc_experiments.versions import migrated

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


def read(path: Path, kind: type[Row] | type[Time]) -> list[Row | Time]:
    """Return the file's records. A damaged or newer file raises ValueError."""
    try:
        text = decoded(path.read_bytes())
        table = text.rows(likely_delimiter(text, ()), ())
        lines = [(line, [" ".join(cell.split()) for cell in row]) for line, row in table]
    except Refusal as refusal:
        raise _damaged(path, refusal.line or 1, refusal.cause) from None
    if len(lines) < 2:
        raise _damaged(path, 1, "it has no rows")
    (top, header), *body = lines
    header, names = [name.lower() for name in header], columns(kind)
    records: dict[Key, Row | Time] = {}
    for line, cells in body:
        named = dict(zip(header, cells, strict=False))
        if (version := named.get("format", "")).isdecimal() and int(version) > FORMAT:
            ours = f"this smcc reads up to format {FORMAT}"
            raise ValueError(f"{path} has format {version}, and {ours}: upgrade smcc")
        # A spreadsheet may add empty columns. Any other would be lost at the next save.
        used = [name for name, cell in zip_longest(header, cells[: len(header)]) if name or cell]
        if sorted(used + ["code"] * (version == "1" and "code" not in used)) != sorted(names):
            raise _damaged(path, top, f"the header is not {','.join(names)}")
        if len(cells) != len(header):
            raise _damaged(path, line, f"it has {len(cells)} cells, not {len(header)}")
        try:
            record = _record(kind, [_cell(name, named.get(name, "")) for name in names][1:])
        except ValueError as error:
            raise _damaged(path, line, str(error)) from None
        if records.setdefault(record.key, record) is not record:
            raise _damaged(path, line, "it repeats an earlier run")
    if text.data[-1:].isdigit():
        raise _damaged(path, line, "it ends in a number with no line break, so it may be cut off")
    return list(records.values())


def _record(kind: type[Row] | type[Time], fields: list[Any]) -> Row | Time:
    record = kind(Key(*fields[: len(Key._fields)]), *fields[len(Key._fields) :])
    if isinstance(record, Row):
        for name in ("value", "queries") if record.status == FINISHED else ("budget",):
            if getattr(record, name) is None:
                raise ValueError(f"{name} is empty")
    return record


_PARSERS: dict[str, Callable[[str], Any]] = {
    "format": {"1": 1, "2": 2}.__getitem__,
    **dict.fromkeys(["dataset", "algorithm"], lambda text: text.removeprefix("'")),
    "code": migrated,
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

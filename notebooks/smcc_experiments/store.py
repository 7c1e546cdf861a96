"""A folder of rows: one file for each dataset and objective, with the times in `times/`."""

import functools
import math
import os
import re
from collections import defaultdict
from pathlib import Path

from filelock import FileLock

from smcc_experiments import rows, versions
from smcc_experiments.project import COMMITTED_ROWS
from smcc_experiments.rows import Key, Row, Time

RESUME = "The rows so far are safe, and the next call resumes from them"


class Store:
    """Reads the whole folder at once, so that a damaged file is found before any work.

    With `behind`, it also answers for that store's rows, but never copies them into its files.
    Several processes may save to one folder.
    """

    def __init__(self, folder: str | Path, behind: "Store | None" = None) -> None:
        self.folder = Path(folder)
        self.rows: dict[Key, Row] = dict(behind.rows) if behind else {}
        self.times: dict[Key, float] = dict(behind.times) if behind else {}
        self.own: set[Key] = set()  # the rows that are a reader's
        self.of_unknown_code: dict[Key, set[Row]] = defaultdict(set)  # by the key without `code`
        self._written: dict[Path, tuple[bytes, dict[Key, str]]] = {}  # its content, and its lines
        for pattern, kind in ("*.csv", Row), ("times/*.csv", Time):
            for path in sorted(self.folder.glob(pattern)):
                if not path.name.startswith((".", "~")):  # an editor's or a system's side file
                    for record in rows.read(path, kind):
                        self._note(record)

    def save(self, record: Row | Time) -> None:
        """Add the record to its file, beside those that another process has saved meanwhile."""
        folder = self.folder if isinstance(record, Row) else self.folder / "times"
        path = folder / file_name(record.key.dataset, record.key.objective)
        try:
            folder.mkdir(parents=True, exist_ok=True)
            with FileLock(self.folder / ".lock"):
                self._add(record, path)
        except OSError as error:
            raise OSError(f"could not write {path}: {error.strerror}. {RESUME}") from error

    def _add(self, record: Row | Time, path: Path) -> None:
        content, lines = self._written.get(path, (None, {}))
        if path.exists() and path.read_bytes() != content:
            found = map(self._note, rows.read(path, type(record)))
            lines = {old.key: rows.line_of(old) for old in found}
        if isinstance(record, Row) and record.key in lines:
            # The other process may have had a larger budget, and got further.
            record = max(record, self.rows[record.key], key=lambda row: row.budget or math.inf)
        lines[record.key] = rows.line_of(self._note(record))
        header = ",".join(rows.columns(type(record))) + "\n"
        content = (header + "".join(lines[key] for key in sorted(lines, key=_order))).encode()
        _replace(path, content)
        self._written[path] = content, lines

    def _note(self, record: Row | Time) -> Row | Time:
        key = record.key
        if isinstance(record, Time):
            self.times[key] = record.seconds
        else:
            self.rows[key] = record
            self.own.add(key)
            if not versions.is_known(key.code):
                self.of_unknown_code[key._replace(code="")].add(record)
        return record


@functools.cache
def committed() -> Store:
    """Return the book's own rows, for reading."""
    store = Store(COMMITTED_ROWS)
    store.own.clear()
    return store


def open_results(results: str | Path | None) -> Store:
    """Return the rows of a reader's folder, if one is given, in front of the committed ones."""
    if results is not None and not Path(results).is_dir():
        raise ValueError(f"results must be a folder of rows, and {results} is not")
    return committed() if results is None else Store(results, behind=committed())


def file_name(dataset: str, objective: str) -> str:
    """Two names may share a file, as each row has its dataset's whole name."""
    return re.sub(r"^\W|[^\w .+()-]", "_", dataset)[:60] + f"_{objective}.csv"


def _order(key: Key) -> Key:
    return key._replace(seed=-1) if key.seed is None else key


def _replace(path: Path, content: bytes) -> None:
    """Do it in one step, so that a crash or a full disk leaves the file whole."""
    draft = path.with_name(f".{path.name}")
    try:
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)

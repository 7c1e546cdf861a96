"""A folder of rows: one file for each dataset and objective, with the times in `times/`."""

import functools
import os
import re
from collections import defaultdict
from pathlib import Path

from smcc_experiments import rows, versions
from smcc_experiments.project import COMMITTED_ROWS
from smcc_experiments.rows import Key, Row, Time


class Store:
    """Reads the whole folder at once, so that a damaged file is found before any work.

    With `behind`, it also answers for that store's rows, but never copies them into its files.
    """

    def __init__(self, folder: str | Path, behind: "Store | None" = None) -> None:
        self.folder = Path(folder)
        self.rows: dict[Key, Row] = dict(behind.rows) if behind else {}
        self.times: dict[Key, float] = dict(behind.times) if behind else {}
        self.own: set[Key] = set()  # the rows that are a reader's
        self.of_unknown_code: dict[Key, list[Row]] = defaultdict(list)  # by the key without `code`
        self._lines: dict[Path, dict[Key, str]] = defaultdict(dict)
        for pattern, kind in ("*.csv", Row), ("times/*.csv", Time):
            for path in sorted(self.folder.glob(pattern)):
                if not path.name.startswith((".", "~")):  # an editor's or a system's side file
                    for record in rows.read(path, kind):
                        key = record.key._replace(code=versions.migrated(record.key.code))
                        self._note(record._replace(key=key))

    def save(self, record: Row | Time) -> None:
        """Replace the record's file in one step, so that a crash or a full disk leaves it whole."""
        path = self._note(record)
        lines = self._lines[path]
        text = ",".join(rows.columns(type(record))) + "\n"
        text += "".join(lines[key] for key in sorted(lines, key=_in_file_order))
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_name(f".{path.name}.{os.getpid()}")
        try:
            with draft.open("w", encoding="utf-8", newline="") as file:
                file.write(text)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
        except OSError as error:
            raise OSError(
                f"could not write {path}: {error.strerror}. The rows so far are safe, "
                "and the next call resumes from them"
            ) from error
        finally:
            draft.unlink(missing_ok=True)

    def _note(self, record: Row | Time) -> Path:
        key = record.key
        if isinstance(record, Row):
            self.rows[key], folder = record, self.folder
            self.own.add(key)
            if not versions.is_known(key.code):
                self.of_unknown_code[key._replace(code="")].append(record)
        else:
            self.times[key], folder = record.seconds, self.folder / "times"
        path = folder / file_name(key.dataset, key.objective)
        self._lines[path][key] = rows.line_of(record)
        return path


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


def _in_file_order(key: Key) -> Key:
    return key._replace(seed=-1) if key.seed is None else key

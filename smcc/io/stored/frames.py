"""Tables whose columns have names and types: Parquet, and JSON records."""

import contextlib
import io
import itertools
import json
import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from smcc.io.stored.unread import TREE, refuse_text, unread
from smcc.io.text.archives import allowance, past_the_limit
from smcc.io.text.decoding import Text, of_cells
from smcc.io.text.problems import damaged, optional_module, problem

_AS_JSON = "to_json('new.json', orient='split', double_precision=15)"
_JSON = re.compile(r'\{\s*"|\[\s*[\[{]')
_JSON_LINES = re.compile(r'\[\s*[-\d"][^\]]*,')


@dataclass
class Frame:
    """A pandas frame. An index that says more than the rows' numbers is its first column."""

    table: Any
    has_names: bool = True
    levels: int = 0  # of that index

    def with_labels(self) -> "Frame":
        """Return it with the whole index as one column without a name, which marks the labels."""
        if not self.levels:
            return self
        index, rest = self.table.iloc[:, : self.levels], self.table.iloc[:, self.levels :].copy()
        labels = (
            [str(tuple(row)) for row in index.to_numpy(object).tolist()]
            if self.levels > 1
            else index.iloc[:, 0]
        )
        rest.insert(0, "", labels, allow_duplicates=True)
        return Frame(rest)

    def text(self, most_rows: int | None = None) -> Text:
        """Return the rows as CSV, so that the rules for every table decide what they mean."""
        some = self.table.iloc[:most_rows].copy()
        for i, kind in enumerate(some.dtypes):
            if kind.name == "object":  # NumPy would print only the ends of a long vector
                some.isetitem(i, some.iloc[:, i].map(_listed))
        content = some.to_csv(index=False, header=self.has_names, lineterminator="\n")
        may_have = (
            None if all(isinstance(cell, str) for cell in some[:1].to_numpy().flat) else False
        )
        return of_cells(content, place="record", header=self.has_names or may_have)

    def cells(self) -> tuple[list[tuple[int, Any]], dict[int, Any]]:
        """Return the rows with their cells of text, and apart from them the columns of numbers."""
        words, ready = {}, {}
        for i in range(self.table.shape[1]):
            column = self.table.iloc[:, i]
            if (values := _numbers(column)) is not None:
                ready[i] = values
            else:
                pairs = zip(column.tolist(), column.isna(), strict=True)
                words[i] = ["" if none else str(_listed(cell)).strip() for cell, none in pairs]
        lines = range(len(self.table))
        return [(j + 2, {i: cells[j] for i, cells in words.items()}) for j in lines], ready


def parquet(data: bytes) -> Frame:
    pyarrow = optional_module("pyarrow", "Parquet")
    reader = optional_module("pyarrow.parquet", "Parquet")
    batches, size, limit = [], 0, allowance(len(data))
    with damaged("Parquet file"):
        file = reader.ParquetFile(io.BytesIO(data))
        for group in map(file.metadata.row_group, range(file.num_row_groups)):
            chunks = map(group.column, range(group.num_columns))
            size += sum(max(chunk.total_uncompressed_size, chunk.num_values) for chunk in chunks)
        if size <= limit:  # a dictionary of long texts can still expand, so go by batches
            size = 0
            for batch in file.iter_batches(batch_size=1024):
                batches.append(batch)
                if (size := size + batch.nbytes) > limit:
                    break
        if size <= limit:
            whole = pyarrow.Table.from_batches(batches, file.schema_arrow).flatten()
            whole.validate(full=True)
            return _with_index(whole.to_pandas())
    raise past_the_limit(f"in Python, run pandas.read_parquet(path).{_AS_JSON}")


def json_document(text: Text) -> Any:
    """Return what the JSON says, as a list if it has a value on each line, or else None."""
    opening = text.opening
    if not (certain := _JSON.match(opening)) and not _JSON_LINES.match(opening):
        return None
    content = re.sub(r"(?m)^[ \t]*(//|#).*", "", text.data.decode())  # no string spans two lines
    decoder, values, end = json.JSONDecoder(), [], 0
    try:
        while start := re.compile(r"\S").search(content, end):
            value, end = decoder.raw_decode(content, start.start())
            values.append(value)
    except RecursionError:
        raise ValueError("this JSON is nested too deeply") from None
    except json.JSONDecodeError as error:
        if certain:
            refuse_text(opening)
            raise problem(error.lineno, f"the JSON is damaged: {error.msg}") from None
        return None
    return values[0] if len(values) == 1 and certain else values


def json_frame(document: Any) -> Frame:
    """Take records, or rows, or the layouts of pandas that say which is which."""
    import pandas as pd

    if isinstance(document, dict) and isinstance(rows := document.get("data"), list):
        if "columns" in document:
            with damaged("JSON table"):
                index, columns = (
                    [str(tuple(key)) if isinstance(key, list) else key for key in keys]
                    for keys in (document.get("index", range(len(rows))), document["columns"])
                )
                return _with_index(pd.DataFrame(rows, index, columns))
        if isinstance(schema := document.get("schema"), dict) and "primaryKey" in schema:
            with damaged("JSON table"):
                table = pd.DataFrame(rows).set_index(schema["primaryKey"])
                return _with_index(
                    table.rename_axis(None) if table.index.name == "index" else table
                )
        if not any(isinstance(other, list) for key, other in document.items() if key != "data"):
            document = rows
    for kind in dict, list:
        if isinstance(document, list) and document and all(type(row) is kind for row in document):
            with damaged("JSON table"):
                rows = list(map(_flat, document)) if kind is dict else document
                if len(rows) * _width(rows) > max(2**23, 200 * sum(map(len, rows))):
                    raise ValueError("its records have hardly a key in common")
                return Frame(pd.DataFrame(rows, dtype=object), has_names=kind is dict)
    if isinstance(document, dict) and {"id", "children"} <= document.keys():
        raise unread(*TREE)
    raise ValueError(
        "this JSON is neither a graph with nodes and edges nor a list of records; if its outer "
        f"keys are columns, in Python, run pandas.read_json(path).{_AS_JSON}; if they are "
        f"items, run pandas.read_json(path, orient='index').{_AS_JSON}"
    )


def _flat(record: dict[str, Any]) -> dict[str, Any]:
    """Give the values of an inner object columns of their own."""
    flat: dict[str, Any] = {}
    for key, value in record.items():
        if isinstance(value, dict):
            flat |= {f"{key}.{inner}": cell for inner, cell in _flat(value).items()}
        else:
            flat[key] = value
    return flat


def _width(records: list[Any]) -> int:
    if isinstance(records[0], list):
        return max(map(len, records))
    return len(set(itertools.chain.from_iterable(records)))


def _with_index(table: Any) -> Frame:
    index = table.index
    table.columns = [
        " ".join(map(str, c)) if isinstance(c, tuple) else str(c) for c in table.columns
    ]
    counts = index.dtype.kind in "iu" and index.tolist() == list(range(len(table)))
    if counts and index.names == [None]:
        return Frame(table)
    names = [name or "" for name in index.names]
    return Frame(table.reset_index(names=names, allow_duplicates=True), levels=len(names))


def _numbers(column: Any) -> Any:
    """Return a column of numbers or of equally long vectors as an array, and else None."""
    if column.isna().all() or column.dtype.kind not in "iufO":
        return None
    if column.dtype.kind != "O":
        return column.to_numpy(np.float64, na_value=np.nan) if column.hasnans else column.to_numpy()
    if isinstance(column.iloc[0], np.ndarray | list | float):
        with contextlib.suppress(ValueError):
            if (array := np.array(column.tolist())).dtype.kind in "iuf" and array.size:
                return array
    return None


def _listed(cell: Any) -> Any:
    return cell.tolist() if getattr(cell, "ndim", 0) else cell

"""Data frames, Series and dicts, read as the sheets that they would be saved as."""

import numbers
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, time, timedelta
from decimal import Decimal
from itertools import chain
from typing import Any

from ._contents import Contents, Value


def _value(cell: Any) -> Value:
    if isinstance(cell, str) or cell is None:
        return cell
    if isinstance(cell, list | tuple) or getattr(cell, "ndim", 0) > 0:
        # As a file holds a whole list in one cell.
        return str([str(name) for name in cell])
    if type(cell).__name__ in ("NAType", "NaTType"):
        return None
    if isinstance(cell, int | date | time | timedelta):
        return cell
    if isinstance(cell, numbers.Integral):
        return int(cell)
    if isinstance(cell, numbers.Real | Decimal):
        # A float32 stands for the shortest decimal that gives it: 0.1, and not 0.10000000149.
        narrow = getattr(cell, "itemsize", 8) < 8
        return None if cell != cell else float(str(cell) if narrow else cell)
    return str(cell)


def _values(column: Any) -> list[Value]:
    if not hasattr(column, "isna"):
        return list(map(_value, column.to_pylist() if hasattr(column, "to_pylist") else column))
    # The array's own scalars tell a float32 from a float64.
    cells = column.to_numpy() if column.dtype.kind == "f" else column.tolist()
    blanks = column.isna().tolist()
    return [None if blank else _value(cell) for cell, blank in zip(cells, blanks, strict=True)]


def _pandas_columns(frame: Any) -> list[tuple[object, Any]]:
    index = frame.index
    columns = [(label[-1] if isinstance(label, tuple) else label, c) for label, c in frame.items()]
    if type(index).__name__ == "RangeIndex" and index.name is None and index.start == 0:
        return columns
    if index.names == [None] and index.dtype.kind in "iu":
        # Probably what a filter left of the row numbers, so any other names go first.
        return [*columns, ("index", index)]
    levels = [(name, index.get_level_values(at)) for at, name in enumerate(index.names)]
    return levels + columns


def is_frame(source: object) -> bool:
    return hasattr(source, "columns")


def read(source: Any, origin: str, labels: Sequence[str]) -> Contents:
    """`labels` head the keys and the values of a dict or a Series."""
    columns: Iterable[tuple[object, Any]]
    if isinstance(source, Mapping) or not is_frame(source):
        pairs = list(source.items())
        columns = [(labels[0], [key for key, _ in pairs]), (labels[1], [v for _, v in pairs])]
    elif hasattr(source, "index"):
        columns = _pandas_columns(source)
    else:
        names = getattr(source, "column_names", source.columns)
        columns = [(label, source[label]) for label in names]
    cells = [chain([_value(label)], _values(column)) for label, column in columns]
    return Contents(origin, zip(*cells, strict=True), header=0)

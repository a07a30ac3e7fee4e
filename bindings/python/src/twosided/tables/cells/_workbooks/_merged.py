"""A merged cell counts for each row and column that it spans."""

from collections.abc import Sequence

from ... import _limits
from .._contents import Value
from ._sheet import Merged, put


def _filled_columns(row: Sequence[Value]) -> list[int]:
    return [column for column, value in enumerate(row) if value is not None and value != ""]


def _clear_covered(rows: list[list[Value]], merged: Merged) -> None:
    """A file may keep values under a merged cell, which nobody sees."""
    for at in merged.rows:
        for column in range(merged.columns.start, min(merged.columns.stop, len(rows[at]))):
            if (at, column) != (merged.rows.start, merged.columns.start):
                rows[at][column] = None


def fill_merged(rows: list[list[Value]], ranges: Sequence[Merged], origin: str) -> None:
    """Copies each merged cell's value into the cells that it covers.

    Merging is also a way to make room. So a row or a column with no value of its own stays empty,
    and a title or a label that spans columns stays one cell.
    """
    if not ranges:
        return
    width = max(map(len, rows), default=0)
    ranges = [
        Merged(range(r.start, min(r.stop, len(rows))), range(c.start, min(c.stop, width)))
        for r, c in ranges
        if r and c and r.start < len(rows) and c.start < len(rows[r.start])
    ]
    area = sum(len(merged.rows) * len(merged.columns) for merged in ranges)
    _limits.check(area, _limits.SHEET_CELLS, "merged cells", origin)
    for merged in ranges:
        _clear_covered(rows, merged)

    values_in_row, used_columns = [], set()
    for filled in map(_filled_columns, rows):
        values_in_row.append(len(filled))
        used_columns.update(filled)
    # The first row that is more than a title.
    labels = next((at for at, count in enumerate(values_in_row) if count > 1), None)

    for merged in ranges:
        top, left = merged.rows.start, merged.columns.start
        value = rows[top][left]
        heading = values_in_row[top] == 1 or (top == labels and isinstance(value, str))
        columns = [left] if heading else [at for at in merged.columns if at in used_columns]
        for row in merged.rows:
            for column in columns if values_in_row[row] else ():
                put(rows, row, column, value)

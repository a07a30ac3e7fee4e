"""Text and tables as the command writes them. In a table, names stay text."""

import csv
import io
import re
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from ..tables import TableError
from ..tables._messages import optional_module
from ._targets import STANDARD_OUTPUT, Target, descriptor, whole_file

Value = str | int | float | None

_FORMULA_STARTS = "-+=@\uff0d\uff0b\uff1d\uff20"
_FORMULA = re.compile(rf"(?!-\d+\Z)[{_FORMULA_STARTS}]")
_CONTROL = re.compile("[\0-\10\13-\37\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_BATCH_ROWS = 1 << 14
_SHEET_ROWS = 1 << 20
_CELL_CHARACTERS = 32_767
# In a workbook, _x0020_ stands for the character U+0020. That is also the only way to write the
# characters that XML forbids.
_INSIDE_ESCAPE = re.compile(r"(?<=_)(?=x[0-9A-Fa-f]{4})")
_NOT_XML = re.compile("[\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Picked:
    """The column `values[ids]`, in which the id -1 is a blank."""

    values: Sequence[Value]
    ids: NDArray[np.integer]

    def __len__(self) -> int:
        return len(self.ids)


Column = Sequence[Value] | NDArray[Any] | Picked


def printable(text: str) -> str:
    """With the characters that would command a terminal spelt out."""
    return _CONTROL.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def as_written(name: str) -> str:
    """A name as it stands in CSV. A spreadsheet would run a cell that begins like a formula."""
    return f"'{printable(name)}" if _FORMULA.match(name) else printable(name)


def write_text(parts: Iterable[str], target: Target) -> None:
    if target is None or descriptor(target) == STANDARD_OUTPUT:
        sys.stdout.writelines(parts)
        sys.stdout.flush()
        return
    with whole_file(target) as file:
        file.writelines(part.encode(errors="replace") for part in parts)


def write_table(columns: Mapping[str, Column], target: Target, title: str = "Matching") -> None:
    """Writes labelled columns as CSV, or as the sheet `title` if the target ends in .xlsx."""
    if target is not None and target.lower().endswith(".xlsx"):
        book = _workbook(columns, title)
        with whole_file(target) as file:
            file.write(book)
        return
    # Without the mark, Excel takes a file for one in the local code page.
    texts = chain(columns, map(_all_text, columns.values()))
    marked = descriptor(target) is None and not all(map(str.isascii, texts))
    write_text(chain(["\ufeff"] * marked, map(_csv_lines, _batches(columns))), target)


def _joined(values: Sequence[Value]) -> str:
    """The texts among the values."""
    try:
        return "".join(cast(Sequence[str], values))
    except TypeError:
        return "".join([value for value in values if isinstance(value, str)])


def _all_text(column: Column) -> str:
    if isinstance(column, Picked):
        # The last entry takes the blanks.
        used = np.zeros(len(column.values) + 1, np.bool_)
        used[column.ids] = True
        return _joined([column.values[at] for at in np.flatnonzero(used[:-1]).tolist()])
    if isinstance(column, np.ndarray):
        return "" if column.dtype.kind in "iuf" else _joined(column.tolist())
    return _joined(column)


def _slices(column: Column) -> Iterator[Sequence[Value]]:
    starts = range(0, len(column), _BATCH_ROWS)
    if isinstance(column, Picked):
        values = np.array([*column.values, ""], object)
        return (values[column.ids[at : at + _BATCH_ROWS]].tolist() for at in starts)
    if isinstance(column, np.ndarray):
        return (column[at : at + _BATCH_ROWS].tolist() for at in starts)
    return (column[at : at + _BATCH_ROWS] for at in starts)


def _batches(columns: Mapping[str, Column]) -> Iterator[Sequence[Sequence[Value]]]:
    """The labels and then some rows at a time, each as a list of columns."""
    yield [[label] for label in columns]
    yield from zip(*map(_slices, columns.values()), strict=True)


def _as_texts(values: Sequence[Value]) -> Sequence[str]:
    if set(map(type, values)) == {str}:
        return cast(Sequence[str], values)
    return ["" if value is None else str(value) for value in values]


def _csv_lines(batch: Sequence[Sequence[Value]]) -> str:
    """Few batches need quotes and fewer need guards, so all their cells are examined at once."""
    texts = list(map(_as_texts, batch))
    cells = "," + ",".join(map(",".join, texts))
    risks = (";", *(f",{start}" for start in _FORMULA_STARTS))
    # To seek the last character alone is much faster, and mostly enough.
    safe = cells.isprintable() and not any(r[-1] in cells and r in cells for r in risks)
    if safe and '"' not in cells and cells.count(",") == sum(map(len, texts)):
        return "\n".join(map(",".join, zip(*texts, strict=True))) + "\n"

    lines = io.StringIO()
    plain = csv.writer(lines, lineterminator="\n")
    quoting = csv.writer(lines, lineterminator="\n", quoting=csv.QUOTE_ALL)
    if safe:
        plain.writerows(zip(*texts, strict=True))
        return lines.getvalue()
    for row in zip(*batch, strict=True):
        # Some spreadsheets part cells at these too, and a formula could follow one.
        parted = ";" in (names := _joined(row)) or "\t" in names
        guarded = [as_written(cell) if isinstance(cell, str) else cell for cell in row]
        (quoting if parted else plain).writerow(guarded)
    return lines.getvalue()


def _cell(openpyxl: Any, sheet: Any, value: Value) -> Any:
    if not value or not isinstance(value, str):
        return None if value == "" else value
    # What only looks like an escape is cut into two runs of text. Escaping its underscore would
    # do for Excel, but openpyxl and pandas would show the escape.
    runs = _INSIDE_ESCAPE.split(printable(value))
    runs = [_NOT_XML.sub(lambda found: f"_x{ord(found[0]):04X}_", run) for run in runs]
    if sum(map(len, runs)) > _CELL_CHARACTERS:
        raise TableError(
            f"a workbook's cell has room for {_CELL_CHARACTERS:,} characters, too few for the "
            f"name that begins {value[:20]!r}. Write CSV instead."
        )
    text = runs[0] if len(runs) == 1 else openpyxl.cell.rich_text.CellRichText(runs)
    cell = openpyxl.cell.WriteOnlyCell(sheet, text)
    cell.data_type = "s"
    return cell


def _workbook(columns: Mapping[str, Column], title: str) -> bytes:
    if max(map(len, columns.values())) >= _SHEET_ROWS:
        raise TableError(f"a sheet has room for {_SHEET_ROWS - 1:,} rows. Write CSV instead.")
    openpyxl = optional_module("openpyxl", "writing a workbook")
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet(title)
    try:
        for batch in _batches(columns):
            for row in zip(*batch, strict=True):
                sheet.append([_cell(openpyxl, sheet, value) for value in row])
    finally:
        sheet.close()
    book.save(file := io.BytesIO())
    return file.getvalue()

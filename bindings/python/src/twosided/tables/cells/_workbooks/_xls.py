"""The .xls workbooks of older Excel. xlrd tells their errors and formats; calamine does not."""

import io
import struct
from collections.abc import Iterator
from functools import partial
from typing import Any

from ..._messages import TableError, optional_module
from .._contents import Value
from ._sheet import Merged, Position, Sheet, Tab, as_code, check_size, code_digits

# The kinds of record in a workbook's stream.
_FORMULA, _END_OF_PART, _SHEET, _COMPUTED_BY = 0x06, 0x0A, 0x85, 0x1C1
# What programs store for a formula that they did not compute: 0, or the empty text.
_STAND_INS = (bytes(8), b"\3\0\0\0\0\0\xff\xff")
_WORKSHEET = 0


class _Links(dict[int, int]):
    """The sector that follows each. xlrd would follow a damaged file's circle for ever."""

    def __getitem__(self, sector: int) -> int:
        if sector not in self:
            raise ValueError("its sectors do not form a chain")
        return self.pop(sector)


def _records(stream: bytes, start: int) -> Iterator[tuple[int, bytes]]:
    """The kind and the content of each record of the part that begins at `start`."""
    while True:
        kind, length = struct.unpack_from("<HH", stream, start)
        if kind == _END_OF_PART:
            return
        yield kind, stream[start + 4 : start + 4 + length]
        start += 4 + length


def _uncomputed(stream: bytes, sheet: int) -> list[Position]:
    """A sheet's formulas, if all hold stand-ins and no spreadsheet says that it computed them."""
    general = list(_records(stream, 0))
    if any(kind == _COMPUTED_BY for kind, _ in general):
        return []
    starts = [data[:4] for kind, data in general if kind == _SHEET and data[5] == _WORKSHEET]
    records = _records(stream, int.from_bytes(starts[sheet], "little"))
    formulas = [struct.unpack_from("<HH2x8s", data) for kind, data in records if kind == _FORMULA]
    if all(result in _STAND_INS for _, _, result in formulas):
        return [(row, column) for row, column, _ in formulas]
    return []


def _read(xlrd: Any, book: Any, stream: bytes, index: int, origin: str) -> Sheet:
    sheet = book.sheet_by_index(index)
    check_size(sheet.nrows, sheet.ncols, origin)
    formats = (book.format_map.get(style.format_key) for style in book.xf_list)
    digits = [code_digits(each.format_str or "") if each else 0 for each in formats]

    def value(cell: Any) -> Value:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        if cell.ctype == xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return moment.time() if 0 <= cell.value < 1 else moment  # type: ignore[no-any-return]
        if cell.ctype == xlrd.XL_CELL_NUMBER and digits[cell.xf_index] > 1:
            return as_code(cell.value, digits[cell.xf_index])
        return cell.value  # type: ignore[no-any-return]

    return Sheet(
        [list(map(value, sheet.row(at))) for at in range(sheet.nrows)],
        [Merged(range(*ends[:2]), range(*ends[2:])) for ends in sheet.merged_cells],
        _uncomputed(stream, index),
    )


def _has_cells(sheet: Any) -> bool:
    return any(value != "" for at in range(sheet.nrows) for value in sheet.row_values(at))


def tabs(data: bytes, origin: str) -> list[Tab]:
    xlrd = optional_module("xlrd", f"reading {origin}")
    # xlrd would print its remarks among our output.
    remarks = io.StringIO()
    container = xlrd.compdoc.CompDoc(data, logfile=remarks)
    container.SSAT = _Links(enumerate(container.SSAT))
    stream = container.get_named_stream("Workbook") or container.get_named_stream("Book")
    locked = TableError(f"{origin} has a password, or is no workbook. Save it without one.")
    if not stream:
        raise locked
    try:
        book = xlrd.open_workbook(
            file_contents=stream, logfile=remarks, formatting_info=True, ragged_rows=True
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise locked from error
        raise
    return [
        Tab(
            sheet.name,
            not sheet.visibility,
            partial(_has_cells, sheet),
            partial(_read, xlrd, book, stream, index, origin),
        )
        for index, sheet in enumerate(book.sheets())
    ]

"""OpenDocument spreadsheets, as LibreOffice saves them.

calamine would hide their merged cells, errors and codes. Finding those takes a walk over the cells,
which state their own types, so the same walk reads the values.
"""

import re
from datetime import datetime, timedelta
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from ... import _limits
from .._contents import Value
from ._sheet import Advance, Merged, Sheet, Tab, as_code, check_size

_CONTENT = "content.xml"
_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
_ERROR_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_CELLS = (f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell")
# A run of spaces counts as one in a name, so its length is not needed.
_WHITE_SPACE = {f"{_TEXT}s": " ", f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


def recognises(archive: ZipFile) -> bool:
    names = archive.namelist()
    return "mimetype" in names and b"opendocument.spreadsheet" in archive.read("mimetype")


def _inner_text(element: Element) -> str:
    parts = [_WHITE_SPACE.get(element.tag, element.text or "")]
    for child in element:
        parts += _inner_text(child), child.tail or ""
    return "".join(parts)


def _duration(text: str) -> timedelta:
    if not (found := _DURATION.fullmatch(text)):
        raise ValueError(f"{text!r} is no duration")
    days, hours, minutes, seconds = (float(part or 0) for part in found.groups()[1:])
    length = timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
    return -length if found[1] else length


def _date(text: str) -> datetime:
    # Python 3.10 takes only three or six decimals, and no Z.
    whole, _, decimals = text.removesuffix("Z").partition(".")
    return datetime.fromisoformat(whole) + timedelta(seconds=float(f"0.{decimals}"))


def _value(cell: Element) -> Value:
    # A comment's paragraphs lie deeper, and are not found.
    shown = "\n".join(map(_inner_text, cell.findall(f"{_TEXT}p")))
    kind = "error" if cell.get(_ERROR_TYPE) == "error" else cell.get(f"{_OFFICE}value-type")
    if kind in ("float", "percentage", "currency"):
        number = float(cell.attrib[f"{_OFFICE}value"])
        padded = len(shown) > 1 and shown.isdecimal() and shown.startswith("0")
        return as_code(number, len(shown)) if padded else number
    if kind == "date":
        return _date(cell.attrib[f"{_OFFICE}date-value"])
    if kind == "time":
        return _duration(cell.attrib[f"{_OFFICE}time-value"])
    if kind == "boolean":
        return cell.get(f"{_OFFICE}boolean-value") in ("true", "1")
    return cell.get(f"{_OFFICE}string-value") or shown or None


def _holds_empty_text(cell: Element) -> bool:
    return f"{_OFFICE}string-value" in cell.attrib or cell.find(f"{_TEXT}p") is not None


def _hides(style: Element) -> bool:
    return any(child.get(f"{_TABLE}display") == "false" for child in style)


def _count(element: Element, what: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{what}", 1)))


class _Builder:
    """Collects one sheet. Empty rows and cells repeat up to its edge, so they are only counted."""

    def __init__(self, origin: str) -> None:
        self.sheet = Sheet()
        self._origin = origin
        self._height = self._width = 0

    def add_row(self, row: Element) -> None:
        top, column = self._height, 0
        self._height += _count(row, "rows-repeated")
        values: list[Value] = []
        for cell in (child for child in row if child.tag in _CELLS):
            left, value = column, _value(cell)
            column += _count(cell, "columns-repeated")
            if value is None:
                if f"{_TABLE}formula" in cell.attrib and not _holds_empty_text(cell):
                    self.sheet.uncomputed.append((top, left))
                continue
            self._width = max(self._width, column)
            check_size(self._height, self._width, self._origin)
            values += [None] * (left - len(values)) + [value] * (column - left)
            height, width = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
            if height * width > 1:
                columns = range(left, left + width)
                tops = range(top, self._height)
                self.sheet.merged += [Merged(range(at, at + height), columns) for at in tops]
        if values:
            rows = self.sheet.rows
            rows += [[] for _ in range(top - len(rows))]
            rows += [values.copy() for _ in range(top, self._height)]

    def cells(self) -> int:
        return len(self.sheet.rows) * self._width


def _tab(table: Element, sheet: Sheet, hidden_styles: set[str | None]) -> Tab:
    visible = table.get(f"{_TABLE}style-name") not in hidden_styles
    filled = bool(sheet.rows or sheet.uncomputed)
    return Tab(table.get(f"{_TABLE}name", ""), visible, lambda: filled, lambda: sheet)


def tabs(archive: ZipFile, origin: str, advance: Advance) -> list[Tab]:
    """All sheets lie in one part, so all are read."""
    found, builder, cells = [], _Builder(origin), 0
    hidden_styles: set[str | None] = set()
    with archive.open(_CONTENT) as file:
        for _, element in iterparse(file):
            if element.tag == f"{_TABLE}table-row":
                builder.add_row(element)
                element.clear()
                advance(file.tell() / archive.getinfo(_CONTENT).file_size)
            elif element.tag == f"{_TABLE}table":
                cells += builder.cells()
                _limits.check(cells, _limits.SHEET_CELLS, "cells", origin)
                found.append(_tab(element, builder.sheet, hidden_styles))
                builder = _Builder(origin)
            elif element.tag == f"{_STYLE}style" and _hides(element):
                hidden_styles.add(element.get(f"{_STYLE}name"))
    return found

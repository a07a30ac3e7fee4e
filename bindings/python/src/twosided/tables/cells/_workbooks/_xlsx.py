""".xlsx workbooks.

calamine reads the values. It takes errors and uncomputed formulas for blanks, ignores formats, and
allocates the whole rectangle that a sheet's cells span, so the sheet's XML is surveyed first.
"""

import io
import posixpath
from collections.abc import Iterator
from functools import cache, partial, reduce
from xml.etree import ElementTree
from xml.parsers import expat
from zipfile import ZipFile

from ..._messages import optional_module
from ._sheet import Advance, Merged, Position, Sheet, Tab, as_code, check_size, code_digits, put

_WORKBOOK = "xl/workbook.xml"
_LINKS = "xl/_rels/workbook.xml.rels"
_STYLES = "xl/styles.xml"
_CHUNK_BYTES = 1 << 16
_DIGITS = "0123456789"


def recognises(archive: ZipFile) -> bool:
    return _WORKBOOK in archive.namelist()


def _elements(archive: ZipFile, path: str, query: str) -> list[dict[str, str]]:
    """The attributes of what a query finds, without their namespaces."""
    found = ElementTree.fromstring(archive.read(path)).findall(query)
    return [{name.rpartition("}")[2]: value for name, value in e.items()} for e in found]


def _code_styles(archive: ZipFile) -> dict[str, int]:
    """The styles that show 7 as a code such as 007, each with its number of digits."""
    if _STYLES not in archive.namelist():
        return {}
    formats = _elements(archive, _STYLES, "{*}numFmts/*")
    digits = {each["numFmtId"]: code_digits(each["formatCode"]) for each in formats}
    styles = (style.get("numFmtId", "") for style in _elements(archive, _STYLES, "{*}cellXfs/*"))
    return {str(at): digits[style] for at, style in enumerate(styles) if digits.get(style, 0) > 1}


def _asks_to_be_computed(archive: ZipFile) -> bool:
    settings = _elements(archive, _WORKBOOK, "{*}calcPr")
    return any(each.get("fullCalcOnLoad") in ("1", "true") for each in settings)


@cache
def _column(letters: str) -> int:
    return reduce(lambda number, letter: number * 26 + ord(letter) - 64, letters.upper(), 0) - 1


def _position(name: str) -> Position:
    """(2, 1) for B3."""
    letters = name.rstrip(_DIGITS)
    return int(name[len(letters) :]) - 1, _column(letters)


class _Survey:
    """One pass over a sheet's XML, for what calamine does not tell."""

    def __init__(self, code_styles: dict[str, int]) -> None:
        self.height = self.width = 0
        self.merged: list[Merged] = []
        self.errors: dict[Position, str] = {}
        self.codes: dict[Position, int] = {}
        # Each formula's stored result, or None.
        self.formulas: dict[Position, str | None] = {}
        self.text_formulas: set[Position] = set()
        self._code_styles = code_styles
        self._row = self._column = -1
        self._cell: dict[str, str] = {}
        self._in_extension = False
        self._text: list[str] = []
        self._parser = expat.ParserCreate()
        self._parser.StartElementHandler = self._start

    def run(self, archive: ZipFile, path: str) -> Iterator[float]:
        """Yields the share of the XML that is read."""
        with archive.open(path) as file:
            while chunk := file.read(_CHUNK_BYTES):
                self._parser.Parse(chunk)
                yield file.tell() / archive.getinfo(path).file_size
        self._parser.Parse(b"", True)

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        name = name.rpartition(":")[2]
        # A cell or a row that does not state its position follows the one before.
        if name == "c":
            self._cell, self._in_extension = attributes, False
            if "r" in attributes:
                self._row, self._column = _position(attributes["r"])
            else:
                self._column += 1
        elif name in ("v", "is"):
            self._start_value()
        elif name == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
        elif name == "f" and not self._in_extension:
            self.formulas[self._row, self._column] = None
            if self._cell.get("t") == "str":
                self.text_formulas.add((self._row, self._column))
        elif name == "mergeCell":
            first, _, last = attributes["ref"].replace("$", "").partition(":")
            (top, left), (bottom, right) = _position(first), _position(last or first)
            self.merged.append(Merged(range(top, bottom + 1), range(left, right + 1)))
        elif name == "extLst":
            # Extensions, such as drop-down lists, have formulas that belong to no cell.
            self._in_extension = True

    def _start_value(self) -> None:
        position = self._row, self._column
        if self._row >= self.height:
            self.height = self._row + 1
        if self._column >= self.width:
            self.width = self._column + 1
        if digits := self._code_styles.get(self._cell.get("s", "0")):
            self.codes[position] = digits
        # Most values' texts are of no interest here, and the parser is faster without handlers.
        if position in self.formulas or self._cell.get("t") == "e":
            self._text = []
            self._parser.CharacterDataHandler = self._text.append
            self._parser.EndElementHandler = self._end_value

    def _end_value(self, _: str) -> None:
        self._parser.CharacterDataHandler = self._parser.EndElementHandler = None
        position, kind = (self._row, self._column), self._cell.get("t")
        text = "".join(self._text).strip()
        if kind == "e" and text:
            self.errors[position] = text
        # Only a formula that gives text can have an empty result.
        if position in self.formulas and (text or kind == "str"):
            self.formulas[position] = text


def _has_cells(archive: ZipFile, path: str) -> bool:
    survey = _Survey({})
    return any(survey.height or survey.formulas for _ in survey.run(archive, path))


def _read(
    archive: ZipFile, path: str, title: str, data: bytes, origin: str, advance: Advance
) -> Sheet:
    calamine = optional_module("python_calamine", f"reading {origin}")
    survey = _Survey(_code_styles(archive))
    for share in survey.run(archive, path):
        check_size(survey.height, survey.width, origin)
        advance(share)
    book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
    rows = book.get_sheet_by_name(title).to_python(skip_empty_area=False)
    for (row, column), text in survey.errors.items():
        put(rows, row, column, text)
    for (row, column), digits in survey.codes.items():
        if row < len(rows) and column < len(rows[row]):
            rows[row][column] = as_code(rows[row][column], digits)

    sheet = Sheet(rows, survey.merged)
    for at in (at for at, result in survey.formulas.items() if result is None):
        (sheet.blanks if at in survey.text_formulas else sheet.uncomputed).append(at)
    # XlsxWriter stores 0 unless it is told the result, and asks for the workbook to be computed.
    if _asks_to_be_computed(archive):
        sheet.zeros = [at for at, result in survey.formulas.items() if result == "0"]
        sheet.has_other_results = not {None, "0"}.issuperset(survey.formulas.values())
    return sheet


def tabs(archive: ZipFile, data: bytes, origin: str, advance: Advance) -> list[Tab]:
    paths = {
        link["Id"]: posixpath.normpath(posixpath.join("/xl", link["Target"]))[1:]
        for link in _elements(archive, _LINKS, "*")
        if link["Type"].endswith("/worksheet")
    }
    return [
        Tab(
            sheet["name"],
            sheet.get("state", "visible") == "visible",
            partial(_has_cells, archive, path),
            partial(_read, archive, path, sheet["name"], data, origin, advance),
        )
        for sheet in _elements(archive, _WORKBOOK, "{*}sheets/*")
        if (path := paths.get(sheet["id"]))
    ]

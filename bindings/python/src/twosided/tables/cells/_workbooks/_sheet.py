"""What the workbook formats have in common."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ... import _limits
from ..._messages import Note, TableError
from .._contents import Shown, Value
from .._table import column_letters

# Takes the share of the work that is finished.
Advance = Callable[[float], object]
# A row and a column, both from 0.
Position = tuple[int, int]

# A format such as 000. It may end with room for a bracket, and with formats for other values.
_ZEROS = re.compile(r"(0+)(?:_.)?(?:;.*)?")
_SAVE_AGAIN = "Open the workbook in a spreadsheet program, recalculate it, and save it again."


class Merged(NamedTuple):
    """Cells that are shown as one. The first holds the value."""

    rows: range
    columns: range


@dataclass
class Sheet:
    # From row 1 and column A. They may differ in length.
    rows: list[list[Value]] = field(default_factory=list)
    merged: list[Merged] = field(default_factory=list)
    # The formulas that have no result.
    uncomputed: list[Position] = field(default_factory=list)
    # The formulas for text that have none, which may also mean that the text is empty.
    blanks: list[Position] = field(default_factory=list)
    # The formulas with the result 0, in a file whose writer may store 0 without computing.
    zeros: list[Position] = field(default_factory=list)
    has_other_results: bool = False


@dataclass(frozen=True)
class Tab:
    """A sheet that may not have been read yet."""

    title: str
    visible: bool
    has_cells: Callable[[], bool]
    read: Callable[[], Sheet]

    def is_called(self, title: str) -> bool:
        own, other = (unicodedata.normalize("NFC", t).strip() for t in (self.title, title))
        return own.casefold() == other.casefold()


def put(rows: list[list[Value]], row: int, column: int, value: Value) -> None:
    rows.extend([] for _ in range(row + 1 - len(rows)))
    rows[row] += [None] * (column + 1 - len(rows[row]))
    rows[row][column] = value


def check_size(height: int, width: int, origin: str) -> None:
    _limits.check(height * width, _limits.SHEET_CELLS, "cells up to its last one", origin)


def code_digits(number_format: str) -> int:
    """3 for the format 000, which shows 7 as 007; and 0 for a format of another kind."""
    zeros = _ZEROS.fullmatch(number_format)
    return len(zeros[1]) if zeros else 0


def as_code(value: Value, digits: int) -> Value:
    if isinstance(value, int | float) and 0 <= value < 10 ** (digits - 1) and value == int(value):
        return Shown(str(int(value)).zfill(digits), value)
    return value


def _cell_name(position: Position) -> str:
    row, column = position
    return f"{column_letters(column)}{row + 1}"


def _never_computed(origin: str, position: Position) -> str:
    return (
        f"{origin}, cell {_cell_name(position)}: a formula has no stored result, "
        f"as it was never computed. {_SAVE_AGAIN}"
    )


@dataclass(frozen=True)
class StandIns(Note):
    """A warning of cells whose 0 or blank stands in for a formula's result."""

    origin: str = ""
    positions: tuple[Position, ...] = field(default=(), repr=False)


def stand_in_refusal(notes: Sequence[Note], is_read: Callable[[int, int], bool]) -> str | None:
    """The refusal of the first stand-in in a row and a column that the market is read from."""
    for note in notes:
        if isinstance(note, StandIns):
            for position in note.positions:
                if is_read(*position):
                    return _never_computed(note.origin, position)
    return None


def _stand_ins(origin: str, positions: list[Position]) -> Note:
    text = _never_computed(origin, positions[0])
    return StandIns("formulas", text, len(positions), True, origin, tuple(positions))


def check_formulas(sheet: Sheet, origin: str) -> list[Note]:
    """Programs that write workbooks leave the formulas for a spreadsheet to compute."""
    if sheet.uncomputed:
        raise TableError(_never_computed(origin, sheet.uncomputed[0]))
    # With no more than a header left, the reader would only say that the sheet is empty.
    if sheet.blanks and sum(any(row) for row in sheet.rows) < 2:
        raise TableError(_never_computed(origin, sheet.blanks[0]))
    notes = [_stand_ins(origin, sheet.blanks)] if sheet.blanks else []
    if sheet.zeros and sheet.has_other_results:
        text = (
            f"{origin}, cell {_cell_name(sheet.zeros[0])}: a formula's stored result is 0, and it "
            f"may never have been computed. {_SAVE_AGAIN}"
        )
        notes.append(Note("formulas", text, len(sheet.zeros), warning=True))
    elif sheet.zeros:
        notes.append(_stand_ins(origin, sheet.zeros))
    return notes

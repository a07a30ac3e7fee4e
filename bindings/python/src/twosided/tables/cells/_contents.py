"""What a file or a frame holds, cell by cell, with each cell's type."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, time, timedelta
from typing import NamedTuple

from .._messages import Note


class Shown(NamedTuple):
    """A number that its format shows otherwise, as 7 is shown as 007. The text is its name."""

    text: str
    value: float


class Tie(NamedTuple):
    """Several names at one place of a list."""

    names: tuple[str, ...]


# None and the empty text are blank.
Value = str | int | float | date | time | timedelta | Shown | Tie | None


@dataclass(frozen=True)
class Contents:
    origin: str
    # From row 1 and column A. They are read once.
    rows: Iterable[Sequence[Value]]
    # The header's row, counted from 0, where the kind of file tells it.
    header: int | None = None
    # Whether the kind of file tells that each row is a name followed by its list.
    named_lists: bool = False
    # The whole other side in order, where the file names it apart from the lists.
    others: Sequence[str] = ()
    notes: Sequence[Note] = ()

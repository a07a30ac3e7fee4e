"""A layout: all that must be known of a sheet to take its lists out."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Final, Literal

import numpy as np

from ..cells import Table, WordSet

LISTS: Final = "lists"
GRID: Final = "grid"
APPLICATIONS: Final = "applications"
SEATS_ONLY: Final = "seats"
Kind = Literal["lists", "grid", "applications", "seats"]


@dataclass(frozen=True)
class Context:
    """What the other sheets say, where they say anything."""

    # Who can be listed in this sheet, in their order.
    listed: WordSet | None = None
    # Whose lists this sheet holds.
    agents: WordSet | None = None
    # The same in their order, if a sheet of seats gives one.
    roll: WordSet | None = None


@dataclass(frozen=True)
class View:
    """How a sheet is moved so that it has a row for each agent, below its header."""

    turned: bool = False
    # This many of the file's rows are dropped before it is turned.
    title_rows: int = 0
    # In a turned grid, the row of names that is moved to the top.
    lifted: int | None = None
    # A header whose labels stand one cell too far left.
    shifted: int | None = None

    def of(self, table: Table) -> Table:
        if self.turned:
            table = table.take(table.row >= self.title_rows) if self.title_rows else table
            table = table.transposed
        if self.lifted is not None:
            table = table.lift(self.lifted)
        if self.shifted is not None:
            table = replace(
                table, column=table.column + (table.row == self.shifted).astype(np.int32)
            )
        return table


@dataclass(frozen=True)
class Layout:
    """Rows and columns are those of the table as its `view` shows it, counted from 0."""

    kind: Kind
    view: View
    header: int | None
    # The first row of data, a row of totals that ends it, and rows amid it that are no agents.
    top: int
    totals: int | None = None
    extra_rows: tuple[int, ...] = ()
    # The column that names each row; or else each row's name, by its position.
    names: int | None = None
    row_names: Sequence[int | str] | None = None
    # The columns of choices, best first; those of a grid; or the one that names who is applied to.
    listed: tuple[int, ...] = ()
    # In a grid: whom each of those columns is about.
    others: tuple[str, ...] = ()
    # In applications: the column of ranks or scores.
    place: int | None = None
    # The columns that options name. Each priority comes with whether the greatest goes first.
    priorities: tuple[tuple[int, bool], ...] = ()
    latest: int | None = None
    seats: int | None = None
    minimum: int | None = None
    ignored: frozenset[int] = frozenset()
    # What could not be told, and what was told on slight grounds; each with its remedy.
    open_questions: tuple[str, ...] = ()
    guesses: tuple[str, ...] = ()

    @property
    def is_whole(self) -> bool:
        return self.names is not None or self.row_names is not None

    @property
    def used(self) -> set[int]:
        single = (self.names, self.place, self.latest, self.seats, self.minimum)
        others = (*self.listed, *(column for column, _ in self.priorities))
        return {column for column in (*single, *others) if column is not None}

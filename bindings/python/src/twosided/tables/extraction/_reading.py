"""What a sheet says under one layout."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .._messages import TableError
from .._options import SheetOptions
from ..cells import BLANK, Ints, Mask, Table, WordSet, _numbers
from ..cells._words import count_distinct
from ..layouts import APPLICATIONS, GRID, LISTS, SEATS_ONLY, Layout, Sheet

# In place of a row's name.
_LEFT_OUT = -1


def _none() -> Ints:
    return np.empty(0, np.int32)


class Names(NamedTuple):
    """Mentions of agents, and where each stands."""

    words: Ints
    rows: Ints
    columns: Ints

    def take(self, kept: Ints | Mask) -> "Names":
        return Names(self.words[kept], self.rows[kept], self.columns[kept])


def _names(words: Ints, rows: Ints | int, columns: Ints | int) -> Names:
    return Names(words, np.broadcast_to(rows, len(words)), np.broadcast_to(columns, len(words)))


def _nobody() -> Names:
    return Names(_none(), _none(), _none())


@dataclass(eq=False)
class Reading:
    """An *entry* is one agent's listing of one other."""

    sheet: Sheet
    layout: Layout
    # Where the sheet names its own side, and the other.
    agents: Names = field(default_factory=_nobody)
    mentions: Names = field(default_factory=_nobody)
    # For each entry: the words of the two, and the cell of its choice, rank or score.
    owner: Ints = field(default_factory=_none)
    listed: Ints = field(default_factory=_none)
    cells: Ints = field(default_factory=_none)
    # Filled cells in rows without a name, and the rows that a later answer replaces.
    nameless: Ints = field(default_factory=_none)
    superseded: Ints = field(default_factory=_none)

    @property
    def table(self) -> Table:
        return self.sheet.seen(self.layout.view)

    @property
    def options(self) -> SheetOptions:
        return self.sheet.options

    @property
    def labels(self) -> dict[int, str]:
        return self.table.labels(self.layout.header)

    def column_names(self, *columns: int) -> str:
        return self.table.column_names(columns, self.layout.header)

    @cached_property
    def agent_set(self) -> WordSet:
        return WordSet(self.agents.words)

    @cached_property
    def mentioned_set(self) -> WordSet:
        return WordSet(self.mentions.words)

    @cached_property
    def places(self) -> Ints:
        """In lists: each entry's place from 0, gaps included."""
        places = np.zeros(self.table.width, np.int32)
        places[list(self.layout.listed)] = np.arange(len(self.layout.listed))
        return places[self.table.column[self.cells]]

    def describe(self) -> str:
        table, layout, options = self.table, self.layout, self.options
        if layout.names is not None:
            naming = f"named in {self.column_names(layout.names)}"
        else:
            naming = "named by their order" if layout.is_whole else "with no names"
        if layout.kind == SEATS_ONLY and layout.seats is not None:
            return f"seats in {self.column_names(layout.seats)}, for receivers {naming}"
        if layout.kind == APPLICATIONS and layout.names is not None:
            return (
                f"a row for each application, with the {options.role} in "
                f"{self.column_names(layout.names)} and the {options.other_role} in "
                f"{self.column_names(*layout.listed)}"
            )
        if layout.kind == GRID:
            numbers = options.numbers or "numbers"
            return f"a grid of {numbers} with a {table.row_noun} for each {options.role}, {naming}"
        if table.spread and not table.turned:
            where = table.column_name(table.spread[0])
            return f"a list in {where} for each {options.role}, {naming}"
        return f"a {table.row_noun} of choices for each {options.role}, {naming}"


def _agents(table: Table, layout: Layout, end: int) -> Names:
    if layout.names is None:
        words = table.lexicon.add_typed(list(map(str, layout.row_names or ())), {})
        return _names(words, layout.top + np.arange(len(words), dtype=np.int32), 0)
    cells = table.column_cells(layout.names, layout.top)
    cells = cells[: cells.searchsorted(np.int32(end))]
    if layout.extra_rows:
        cells = cells[~np.isin(table.row[cells], layout.extra_rows)]
    return _names(table.words(cells), table.row[cells], layout.names)


def _latest(reading: Reading, agents: Names, column: int) -> tuple[Names, Ints]:
    """The rows that count, each where its name first stood; and the rows that they replace."""
    table, words = reading.table, agents.words
    cells = table.by_row(table.column_cells(column, 0))[agents.rows]
    if (lacking := (cells < 0) & (np.bincount(words)[words] > 1)).any():
        raise TableError(
            f"{table.origin}: --latest needs a value in {reading.column_names(column)} of "
            f"{table.row_names(agents.rows[lacking])}, as the name stands twice."
        )
    times = np.zeros(len(words))
    times[cells >= 0] = _numbers.parse(
        table, cells[cells >= 0], _numbers.TIME, reading.options
    ).values
    _, first, who = np.unique(words, return_index=True, return_inverse=True)
    greatest = np.full(len(first), -np.inf)
    np.maximum.at(greatest, who, times)
    kept = np.flatnonzero(times == greatest[who])
    order = kept[np.argsort(first[who[kept]], kind="stable")]
    return agents.take(order), agents.rows[times < greatest[who]]


def _body(table: Table, layout: Layout, end: int) -> Ints:
    """The cells of the columns that the lists are in."""
    columns = [layout.seats] if layout.kind == SEATS_ONLY else list(layout.listed)
    start, wanted = table.start(layout.top), np.isin(np.arange(table.width), np.array(columns))
    if wanted.sum() == 1:
        cells = table.column_cells(int(wanted.argmax()), layout.top)
        return cells[: cells.searchsorted(np.int32(end))]
    return np.flatnonzero(wanted[table.column[start:end]]).astype(np.int32) + np.int32(start)


def extract(sheet: Sheet, layout: Layout) -> Reading:
    reading = Reading(sheet, layout)
    if not layout.is_whole:
        return reading
    table = reading.table
    end = len(table.word) if layout.totals is None else table.start(layout.totals)
    reading.agents = _agents(table, layout, end)
    if layout.latest is not None and count_distinct(reading.agents.words) < len(
        reading.agents.words
    ):
        reading.agents, reading.superseded = _latest(reading, reading.agents, layout.latest)
    name_by_row = np.full(
        max(table.height, reading.agents.rows.max(initial=0) + 1), BLANK, np.int32
    )
    name_by_row[reading.agents.rows] = reading.agents.words
    name_by_row[[*layout.extra_rows, *reading.superseded.tolist()]] = _LEFT_OUT

    cells = _body(table, layout, end)
    rows = table.row[cells]
    if np.array_equal(rows, reading.agents.rows):
        # With one cell in each row, as in applications, the arrays can be shared.
        rows, owner = reading.agents.rows, reading.agents.words
    else:
        owner = name_by_row[rows]
    if not (named := owner > BLANK).all():
        reading.nameless = cells[owner == BLANK]
        cells, rows, owner = cells[named], rows[named], owner[named]
    if layout.kind == GRID:
        columns = np.array(layout.listed, np.int32)
        others = table.lexicon.add_all(list(layout.others))
        by_column = np.zeros(table.width, np.int32)
        by_column[columns] = others
        reading.mentions = _names(others, layout.header or 0, columns)
        reading.owner, reading.listed, reading.cells = owner, by_column[table.column[cells]], cells
    elif layout.kind == LISTS:
        reading.mentions = Names(table.words(cells), rows, table.column[cells])
        reading.owner, reading.listed, reading.cells = owner, reading.mentions.words, cells
    elif layout.place is not None:
        listed = table.words(cells)
        reading.mentions = _names(listed, rows, layout.listed[0])
        cells = table.by_row(table.column_cells(layout.place, layout.top))[rows]
        if not (placed := cells >= 0).all():
            owner, listed, cells = owner[placed], listed[placed], cells[placed]
        reading.owner, reading.listed, reading.cells = owner, listed, cells
    return reading

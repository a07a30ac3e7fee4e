"""From the sheets' readings to one market."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from .._options import PROPOSER, RECEIVER
from .._preferences import Priority
from ..cells import Ints
from ..cells._words import first_positions
from ..layouts import GRID, LISTS
from . import _entries, _side_columns
from ._entries import Entries
from ._reading import Names, Reading
from ._rosters import Roster
from ._unsorted import Unsorted


@dataclass(frozen=True)
class Assembly:
    """Each part is made when it is first needed. `entries` needs every name to be in a roster."""

    # The proposers' reading, and the receivers' if they have a sheet.
    lists: list[Reading]
    seats: Reading | None

    @property
    def readings(self) -> list[Reading]:
        return [*self.lists, *filter(None, [self.seats])]

    @cached_property
    def proposers(self) -> Roster:
        return Roster.of(PROPOSER, self.lists[0].table, self.lists[0].agents)

    @cached_property
    def receivers(self) -> Roster:
        """Those with seats, else those with lists, else those who are listed."""
        first, last = self.lists[0], self.readings[-1]
        if last is not first:
            roster = Roster.of(RECEIVER, last.table, last.agents)
        elif (declared := first.table.others) is not None:
            nowhere = np.zeros_like(declared)
            roster = Roster.of(RECEIVER, first.table, Names(declared, nowhere, nowhere))
        else:
            return Roster.of(RECEIVER, first.table, first.mentions)
        # Ties and lotteries follow their order, which is that of the sheets with the lists.
        orders = [first.mentions.words] if first.layout.kind == GRID else []
        orders += [reading.agents.words for reading in self.lists[1:]]
        ids = np.concatenate([*map(roster.ids, orders), np.arange(len(roster))])
        ids = ids[ids >= 0]
        return replace(roster, agents=roster.agents.take(ids[first_positions(ids)]))

    @property
    def rosters(self) -> tuple[Roster, Roster]:
        return self.proposers, self.receivers

    @cached_property
    def entries(self) -> list[Entries]:
        return [
            _entries.entries(reading, self.rosters[side], self.rosters[1 - side])
            for side, reading in enumerate(self.lists)
        ]

    @cached_property
    def seat_counts(self) -> Ints | None:
        holders = ((r, r.layout.seats) for r in self.readings if r.layout.seats is not None)
        return next((_side_columns.seats(r, c, self.receivers) for r, c in holders), None)

    @cached_property
    def minimums(self) -> Ints | None:
        holders = ((r, r.layout.minimum) for r in self.readings if r.layout.minimum is not None)
        return next((_side_columns.minimums(r, c, self.receivers) for r, c in holders), None)

    def _by_proposer(self, column: int, greatest_first: bool) -> Priority:
        """Each proposer's priority, where it is the same in all their rows."""
        first = self.lists[0]
        rows, who = first.agents.rows, self.proposers.ids(first.agents.words)
        priority = _side_columns.priority(first, column, greatest_first, rows, needed=False)
        values, filled = np.full(len(self.proposers), np.nan), ~np.isnan(priority.values)
        values[who[filled]] = priority.values[filled]
        values[who[filled & (values[who] != priority.values)]] = np.nan
        return replace(priority, values=values)

    def unsorted(self) -> Unsorted:
        """All that the lists are made from, so that the cells need not be kept any longer."""
        first, last = self.lists[0], self.lists[-1]
        kept = [e.kept(reading) for e, reading in zip(self.entries, self.lists, strict=True)]
        columns = first.layout.priorities
        priorities = [_side_columns.priority(first, *column, kept[0].rows) for column in columns]
        if last is not first and last.layout.kind != LISTS:
            scores = last.options.numbers == "scores"
            values = -kept[1].key if scores else kept[1].key
            priorities = [Priority("score" if scores else "rank", scores, values)]
        completed = [bool(reading.options.unlisted) for reading in self.lists]
        by_proposer = [self._by_proposer(*column) for column in columns if completed[0]]
        counts = len(self.proposers), len(self.receivers)
        return Unsorted(counts, [each[:3] for each in kept], completed, priorities, by_proposer)

"""From entries to both sides' lists."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from .._preferences import Preferences, Priority, ordering
from ..cells import Floats, Ints


class Lists(NamedTuple):
    sides: list[Preferences]
    # With a value for each entry of the receivers' lists.
    priorities: list[Priority]
    # For a side that was completed, each list's length before.
    stated: tuple[Ints | None, Ints | None]


@dataclass(frozen=True)
class Unsorted:
    counts: tuple[int, int]
    # For each side that has a sheet: who lists whom at what key, and whether to complete the lists.
    entries: list[tuple[Ints, Ints, Floats]]
    completed: list[bool]
    # With a value for each entry of the last sheet; and for each proposer, to complete their lists.
    priorities: list[Priority]
    by_proposer: list[Priority]

    def _side(self, side: int) -> tuple[Preferences, Ints | slice, Ints | None]:
        """The lists, the order of the entries in them, and their lengths if they were completed."""
        agent, other, key = self.entries[side]
        lists, order = ordering(self.counts[side], agent, other, [key])
        if not self.completed[side]:
            return lists, order, None
        return lists.completed(self.counts[1 - side]), order, np.diff(lists.starts)

    def _applications(self) -> tuple[Ints, Ints, list[Priority]]:
        """The proposer, the receiver and the priorities of each."""
        proposer, receiver, _ = self.entries[0]
        if not self.completed[0]:
            return proposer, receiver, self.priorities
        priorities = []
        for stated, own in zip(self.priorities, self.by_proposer, strict=True):
            values = np.repeat(own.values, self.counts[1]).reshape(self.counts)
            values[proposer, receiver] = stated.values
            priorities.append(replace(stated, values=values.ravel()))
        everyone = np.indices(self.counts, np.int32).reshape(2, -1)
        return everyone[0], everyone[1], priorities

    def sorted(self) -> Lists:
        proposers, _, first_lengths = self._side(0)
        if len(self.entries) > 1:
            receivers, order, lengths = self._side(1)
            priorities = self.priorities
        else:
            proposer, receiver, priorities = self._applications()
            keys = (priority.keys() for priority in priorities)
            (receivers, order), lengths = ordering(self.counts[1], receiver, proposer, keys), None
        priorities = [replace(priority, values=priority.values[order]) for priority in priorities]
        if lengths is not None and priorities:
            values = np.full(self.counts[::-1], np.nan)
            values[np.arange(self.counts[0]) < lengths[:, None]] = priorities[0].values
            priorities = [replace(priorities[0], values=values.ravel())]
        return Lists([proposers, receivers], priorities, (first_lengths, lengths))

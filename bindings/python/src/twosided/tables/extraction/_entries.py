"""One sheet's entries, by id and with the number that orders them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..cells import Floats, Ints, Mask, _numbers
from ..cells._decimals import without_noise
from ..layouts import GRID, LISTS
from ._reading import Reading
from ._rosters import Roster


class Kept(NamedTuple):
    """The entries that count, and the row of each."""

    agent: Ints
    other: Ints
    key: Floats
    rows: Ints


@dataclass(frozen=True)
class Entries:
    """Who lists whom at what key, least first."""

    agent: Ints
    other: Ints
    key: Floats
    # The entries that do not count: scores at or below the cut-off, and a choice made again.
    cut: Ints
    repeated: Ints

    @property
    def counting(self) -> Mask | slice:
        if not len(self.cut) + len(self.repeated):
            return slice(None)
        counting = np.ones(len(self.agent), np.bool_)
        counting[self.cut] = counting[self.repeated] = False
        return counting

    def kept(self, reading: Reading) -> Kept:
        at = self.counting
        return Kept(
            self.agent[at], self.other[at], self.key[at], reading.table.row[reading.cells[at]]
        )


def _repeats(agent: Ints, other: Ints, key: Floats) -> Ints:
    """The entries that an agent's better or earlier mention of the same other makes needless."""
    pairs = agent.astype(np.int64)
    pairs <<= 32
    pairs |= other
    pairs.sort()
    if not len(twice := pairs[1:][pairs[1:] == pairs[:-1]]):
        return np.empty(0, np.intp)
    suspects = np.flatnonzero(np.isin(agent, twice >> 32))
    pairs = agent[suspects].astype(np.int64) << 32 | other[suspects]
    order = np.lexsort((key[suspects], pairs))
    return np.sort(suspects[order[np.diff(pairs[order], prepend=-1) == 0]])


def entries(reading: Reading, own: Roster, others: Roster) -> Entries:
    table, options, kind = reading.table, reading.options, reading.layout.kind
    agent, other = own.ids(reading.owner), others.ids(reading.listed)
    cut = repeated = np.empty(0, np.intp)
    if kind == LISTS:
        key = reading.places.astype(np.float64)
    elif options.numbers == "scores":
        key = -_numbers.parse(table, reading.cells, _numbers.SCORE, options).values
        if options.cutoff is not None:
            cut = np.flatnonzero(-key <= without_noise(np.array(options.cutoff)))
    else:
        key = _numbers.parse(table, reading.cells, _numbers.RANK, options).values
    if kind != GRID:
        repeated = np.setdiff1d(_repeats(agent, other, key), cut)
    return Entries(agent, other, key, cut, repeated)

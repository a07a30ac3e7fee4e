"""Both sides' lists with their ties, and the market that results when the ties are broken."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property
from typing import Any

import numpy as np

from .. import Market, Rows, lottery_order
from .._names import SIDES
from . import _limits
from ._messages import TableError
from .cells import Floats, Ints, Mask

# Whole keys within this span are their own ranks.
_SMALL_SPAN = 1 << 20


@dataclass(frozen=True)
class Preferences:
    """Entries agent by agent, best first. Those that are `tied` equal the one before them."""

    count: int
    agent: Ints
    other: Ints
    tied: Mask

    @cached_property
    def starts(self) -> Ints:
        return np.searchsorted(self.agent, np.arange(self.count + 1, dtype=self.agent.dtype))

    def strict(self, order: Ints | None) -> Ints:
        """All the lists back to back. Ties go to the earlier in `order`, or to the lower id."""
        if order is None or not self.tied.any():
            return self.other
        ticket = np.empty(len(order), np.int64)
        ticket[order] = np.arange(len(order))
        keys = np.cumsum(~self.tied) << 32 | ticket[self.other]
        keys.sort()
        return np.take(order, keys & 0xFFFFFFFF)

    def places(self, others: Ints) -> Ints:
        """Each agent's place for one other, from 0, where a tie is one place; -1 if unlisted."""
        tiers = np.cumsum(~self.tied)
        found = np.flatnonzero(self.other == others[self.agent])
        places = np.full(self.count, -1)
        agents = self.agent[found]
        places[agents] = tiers[found] - tiers[self.starts[agents]]
        return places

    def completed(self, others: int) -> Preferences:
        """With all of the `others` whom an agent does not list at the end of the list, tied."""
        if (entries := self.count * others) > _limits.COMPLETED_ENTRIES:
            raise TableError(
                f"--unlisted last would make {self.count:,} lists of {others:,} names each, which "
                f"is {entries:,} in all; the limit is {_limits.COMPLETED_ENTRIES:,}. Match without "
                "it, and then match those who are left with the seats that are left."
            )
        unlisted = np.ones((self.count, others), np.bool_)
        unlisted[self.agent, self.other] = False
        places, lengths = np.arange(others, dtype=np.int32), np.diff(self.starts)[:, None]
        stated, tied = places < lengths, places > lengths
        other = np.empty(unlisted.shape, np.int32)
        other[stated], other[~stated] = self.other, np.broadcast_to(places, other.shape)[unlisted]
        tied[stated] = self.tied
        agent = np.repeat(np.arange(self.count, dtype=np.int32), others)
        return Preferences(self.count, agent, other.ravel(), tied.ravel())


@dataclass(frozen=True)
class Priority:
    """One of the columns that order the receivers' lists, or the scores or ranks that they gave."""

    label: str
    greatest_first: bool
    # NaN where there is none, which goes last. Dates are milliseconds since 1970 in UTC.
    values: Floats
    are_dates: bool = False

    def keys(self) -> Floats:
        """Least first."""
        keys = -self.values if self.greatest_first else self.values
        return np.where(np.isnan(keys), np.inf, keys) if np.isnan(keys).any() else keys

    def text(self, entry: int) -> str:
        value = float(self.values[entry])
        if value != value:
            return ""
        if self.are_dates:
            return str(datetime(1970, 1, 1) + timedelta(milliseconds=value))
        return str(int(value)) if value.is_integer() else f"{value:.12g}"


@dataclass(frozen=True)
class TiedMarket:
    """Both sides' lists before their ties are broken."""

    lists: Sequence[Preferences]
    seats: Ints

    def draw(
        self, lottery: int | None, names: Sequence[Sequence[Hashable] | None] = (None, None)
    ) -> Market[Any, Any]:
        """The market under a lottery, or in file order. Without names, agents are numbered."""
        sides = []
        for side, own in enumerate(self.lists):
            order = None
            if lottery is not None and own.tied.any():
                order = lottery_order(lottery, SIDES[1 - side], self.lists[1 - side].count)
            ids = own.strict(None if order is None else order.astype(np.int32))
            sides.append(Rows(ids, own.starts, names=names[side]))
        return Market(sides[0], sides[1], self.seats.tolist())


def _argsort(key: Floats | Ints) -> Ints:
    """Faster than `np.argsort`: it sorts numbers that hold a rounded key above a position."""
    bits, low = len(key).bit_length(), float(key.min())
    if not 1e-100 < (span := float(key.max()) - low) < np.inf:
        return np.argsort(key)
    order: Ints = ((key - low) * (2 ** (62 - bits) / span)).astype(np.int64)
    order <<= bits
    order |= np.arange(len(key), dtype=np.int32)
    order.sort()
    rounded = order >> bits
    order &= (1 << bits) - 1
    # Neighbours that the rounding made equal are put in order by their true keys.
    equal = rounded[1:] == rounded[:-1]
    unsure = np.flatnonzero(np.append(equal, False) | np.append(False, equal))
    order[unsure] = order[unsure][np.argsort(key[order[unsure]])]
    return order


def _ranks(key: Floats | Ints) -> Ints:
    """Small whole numbers from 0 that are in the order of the keys, and equal where those are."""
    low, high = key.min(), key.max()
    if high < low + _SMALL_SPAN:
        whole: Ints = (key - low).astype(np.int32)
        if (whole + low == key).all():
            return whole
    order = _argsort(key)
    rising, ranks = key[order], np.zeros(len(key), np.int32)
    ranks[order[1:]] = np.cumsum(rising[1:] != rising[:-1], dtype=np.int32)
    return ranks


def ordering(
    count: int, agent: Ints, other: Ints, keys: Iterable[Floats]
) -> tuple[Preferences, Ints | slice]:
    """Each agent's entries by their keys, least first; and the order that this puts them in.

    All keys are packed into one number for each entry, since NumPy sorts by one key many times
    faster than by several.
    """
    if not len(agent):
        return Preferences(count, agent, other, np.zeros(0, np.bool_)), slice(None)
    packed = agent.astype(np.int64)

    def append(ranks: Ints) -> int:
        bits = int(ranks.max()).bit_length()
        if int(packed.max()).bit_length() + bits > 63:
            packed[:] = _ranks(packed)
        np.left_shift(packed, bits, out=packed)
        np.bitwise_or(packed, ranks, out=packed)
        return bits

    for key in keys:
        append(_ranks(key))
    last_bits = append(other)
    order = slice(None) if (packed[:-1] <= packed[1:]).all() else _argsort(packed)
    tiers = packed[order] >> last_bits
    tied = np.append(False, tiers[1:] == tiers[:-1])
    return Preferences(count, agent[order], other[order], tied), order

"""Looking up entries in one side's lists. An entry is an index into the arrays of `Preferences`."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import Market, Ties
from .._names import Side
from ..tables import Preferences, TiedMarket

Ints = NDArray[np.signedinteger]

NOBODY = -1
PROPOSERS, RECEIVERS = 0, 1


def lists_of(market: Market[Any, Any], side: Side) -> Preferences:
    """A market's strict lists."""
    ids, starts = market.get_rows(side)
    count = len(starts) - 1
    agent = np.repeat(np.arange(count, dtype=np.int32), np.diff(starts))
    return Preferences(count, agent, ids.view(np.int32), np.zeros(len(ids), np.bool_))


def marked_ties(market: TiedMarket) -> Ties:
    """As the kernel takes them. They are the same however they have been broken."""
    return Ties(*(side.tied for side in market.lists))


def only(lists: Preferences, kept: NDArray[np.bool_]) -> Preferences:
    """Without the other entries. Those that were tied stay tied."""
    tiers = np.cumsum(~lists.tied)[kept]
    tied = np.diff(tiers, prepend=-1) == 0
    return Preferences(lists.count, lists.agent[kept], lists.other[kept], tied)


def entries_for(lists: Preferences, partners: Ints) -> Ints:
    """The entries at which agents list their `partners`, given one for each agent."""
    return np.flatnonzero(lists.other == partners[lists.agent])


def find_entries(lists: Preferences, agents: Ints, others: Ints) -> Ints:
    """For each pair, the entry at which the agent lists the other; -1 if there is none."""
    asked = np.zeros(lists.count, np.bool_)
    asked[agents] = True
    entries = np.flatnonzero(asked[lists.agent])
    if not len(entries):
        return np.full(len(agents), NOBODY)
    keys = lists.agent[entries].astype(np.int64) << 32 | lists.other[entries]
    order = keys.argsort()
    wanted = agents.astype(np.int64) << 32 | others
    nearest = order[np.minimum(keys[order].searchsorted(wanted), len(order) - 1)]
    return np.where(keys[nearest] == wanted, entries[nearest], NOBODY)


def choice_numbers(lists: Preferences, entries: Ints) -> Ints:
    """Which choice each entry is, from 1. A tie is one choice: 1, 2, 2, 3."""
    tiers: Ints = np.cumsum(~lists.tied)
    firsts: Ints = lists.starts[lists.agent[entries]]
    return np.asarray(tiers[entries] - tiers[firsts] + 1)


def ranks(lists: Preferences, entries: Ints) -> Ints:
    """One more than the number of those who are strictly ahead of each entry: 1, 2, 2, 4."""
    firsts = np.flatnonzero(~lists.tied)
    first = firsts[firsts.searchsorted(entries, "right") - 1]
    numbers: Ints = first - lists.starts[lists.agent[entries]] + 1
    return numbers

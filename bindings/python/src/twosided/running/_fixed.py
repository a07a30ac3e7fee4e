"""Pairs that are set in advance."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .._results import counted
from ..tables import Note, Sheets, TableError, TiedMarket
from ..tables._messages import quoted, some
from ._assignments import read_assignment
from ._lists import NOBODY, PROPOSERS, RECEIVERS, Ints, only

_OVERFILLED_SHOWN = 20


def _taken(pairs: Ints, receivers: int) -> Ints:
    return np.bincount(pairs[pairs != NOBODY], minlength=receivers)


def read(source: Any, sheets: Sheets, options: Mapping[str, Any]) -> tuple[Ints, list[Note]]:
    """By proposer, the receiver who is fixed or -1; and what was noticed."""
    given = read_assignment(source, sheets, options)
    names, seats = sheets.names[RECEIVERS], sheets.tied.seats
    taken = _taken(given.partners, len(names))
    if len(over := np.flatnonzero(taken > seats)):
        each = (
            f"{quoted(str(names[at]))} has {taken[at]:,} for {counted(int(seats[at]), 'seat')}"
            for at in over.tolist()
        )
        raise TableError(
            f"{given.origin} fixes more pairs than there are seats: "
            f"{some(each, len(over), _OVERFILLED_SHOWN)}. Remove pairs, or add seats with --seats."
        )
    notes = list(given.notes)
    if blank := int(np.count_nonzero(given.mentioned & (given.partners == NOBODY))):
        text = f"{given.origin}: {counted(blank, 'proposer')} with a blank receiver, so not fixed."
        notes.append(Note("fixed", text, blank))
    if not taken.any():
        text = f"{given.origin} fixes no pair. Give it a row for each, or leave out --fixed."
        notes.append(Note("fixed", text, warning=True))
    return given.partners, notes


def remainder(market: TiedMarket, pairs: Ints) -> TiedMarket:
    """What is left to match. Everyone keeps their id, and so their number in a lottery."""
    free = pairs == NOBODY
    his, hers = market.lists[PROPOSERS], market.lists[RECEIVERS]
    lists = [only(his, free[his.agent]), only(hers, free[hers.other])]
    return TiedMarket(lists, market.seats - _taken(pairs, hers.count))

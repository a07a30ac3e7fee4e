"""Pairs as `twosided match` writes them: an assignment to check, or pairs to fix."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._results import counted
from ..tables import Note, Pairs, Sheets, TableError, read_pairs
from ..tables._messages import quoted, some
from ._lists import NOBODY, PROPOSERS, RECEIVERS, Ints

_REPEATS_SHOWN = 20


@dataclass(frozen=True)
class Assignment:
    origin: str
    # By proposer: the receiver's id or -1, and whether the proposer has a row at all.
    partners: Ints
    mentioned: NDArray[np.bool_]
    notes: list[Note]


def _repeats(pairs: Pairs, sheets: Sheets, proposers: Ints) -> str:
    """Where each of these proposers stands, and with whom."""

    def row(at: int) -> str:
        receiver = pairs.receivers[at]
        partner = "nobody" if receiver == NOBODY else quoted(str(sheets.names[RECEIVERS][receiver]))
        return f"{partner} in row {pairs.rows[at]}"

    def rows(proposer: int) -> str:
        own = np.flatnonzero(pairs.proposers == proposer).tolist()
        name = quoted(str(sheets.names[PROPOSERS][proposer]))
        return f"{name} ({some(map(row, own), len(own))})"

    return some(map(rows, proposers.tolist()), len(proposers), _REPEATS_SHOWN)


def read_assignment(source: Any, sheets: Sheets, options: Mapping[str, Any]) -> Assignment:
    pairs = read_pairs(source, sheets.names, **options)
    count = len(sheets.names[PROPOSERS])
    partners = np.full(count, NOBODY, np.int32)
    partners[pairs.proposers] = pairs.receivers
    if len(torn := np.unique(pairs.proposers[partners[pairs.proposers] != pairs.receivers])):
        raise TableError(
            f"{pairs.origin} has {counted(len(torn), 'proposer')} more than once, with different "
            f"receivers: {_repeats(pairs, sheets, torn)}. Keep one row for each."
        )
    rows, notes = np.bincount(pairs.proposers, minlength=count), list(pairs.notes)
    if len(repeated := np.flatnonzero(rows > 1)):
        text = (
            f"{pairs.origin} has {counted(len(repeated), 'proposer')} more than once: "
            f"{_repeats(pairs, sheets, repeated)}. Each counts once; delete the other rows."
        )
        notes.append(Note("repeats", text, len(repeated), warning=True))
    return Assignment(pairs.origin, partners, rows > 0, notes)

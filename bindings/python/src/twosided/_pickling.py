"""The stored form of a market. Every later release must go on opening each format.

Format 2 is a dict:
- "format": 2
- "names": the proposers' and the receivers' names, each a tuple or a range
- "ids": for each side, bytes: its lists back to back, as little-endian 32-bit integers
- "lengths": for each side, bytes: each list's length, likewise
- "seats": an int for each receiver
- "lower_quotas": a dict from a receiver's id to its lower quota, if that is above 0
- "attributes": a dict of whatever a user or a subclass has set on the market

Format 1 has no lower quotas, and in place of "ids" and "lengths":
- "lists": for each side, bytes for each agent: the list's ids as little-endian 32-bit integers
"""

from typing import Any

import numpy as np

from . import _library as c
from ._errors import Error
from ._names import Roster
from ._rows import Ragged, starts_of
from ._seats import by_receiver
from ._store import Store

FORMAT = 2

_STORED = np.dtype("<u4")


def dump(store: Store[Any, Any]) -> dict[str, Any]:
    with store.lock.reading():
        sides = [store.get_rows(roster.side) for roster in store.rosters]
        return {
            "format": FORMAT,
            "names": [roster.names for roster in store.rosters],
            "ids": [rows.ids.astype(_STORED, copy=False).tobytes() for rows in sides],
            "lengths": [np.diff(rows.starts).astype(_STORED).tobytes() for rows in sides],
            "seats": store.get_seats(),
            "lower_quotas": dict(store.lower_quotas),
        }


def _from_format_1(state: dict[str, Any]) -> dict[str, Any]:
    # Rounded up, so that a list that was cut off leaves too few ids.
    lengths = [[(len(packed) + 3) // 4 for packed in side] for side in state["lists"]]
    return state | {
        "ids": [b"".join(side) for side in state["lists"]],
        "lengths": [np.array(side, _STORED).tobytes() for side in lengths],
        "lower_quotas": {},
    }


def _rows(roster: Roster[Any], ids: bytes, lengths: bytes) -> Ragged:
    if len(lengths) == 4 * len(roster):
        starts = starts_of(np.frombuffer(lengths, _STORED))
        if len(ids) == 4 * starts[-1]:
            return Ragged(np.frombuffer(ids, _STORED).astype(np.uint32), starts)
    raise Error(f"the stored market is damaged: the {roster.role}s' lists are cut off")


def restore(state: dict[str, Any]) -> Store[Any, Any]:
    if state["format"] == 1:
        state = _from_format_1(state)
    elif state["format"] != FORMAT:
        raise Error(f"this market was stored in format {state['format']!r}; upgrade twosided")
    proposers, receivers = (Roster(side, names) for side, names in enumerate(state["names"]))
    his, hers = map(_rows, (proposers, receivers), state["ids"], state["lengths"])
    store = Store(proposers, receivers, (len(his.ids), len(hers.ids)))
    store.set_rows(c.PROPOSERS, his)
    store.set_rows(c.RECEIVERS, hers)
    store.set_seats(by_receiver(state["seats"], receivers, "seats"))
    ids = Roster(c.RECEIVERS, range(len(receivers)))
    store.set_lower_quotas(by_receiver(state["lower_quotas"], ids, "lower quota"))
    return store

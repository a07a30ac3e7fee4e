"""The stored form of a market. Every later release must go on opening each format.

Format 1 is a dict:
- "format": 1
- "names": the proposers' and the receivers' names, each a tuple or a range
- "lists": for each side, bytes for each agent: the list's ids as little-endian 32-bit integers
- "seats": an int for each receiver
- "attributes": a dict of whatever a user or a subclass has set on the market
"""

import struct
from typing import Any

from . import _library as c
from ._errors import Error
from ._store import Store

FORMAT = 1


def dump(store: Store[Any, Any]) -> dict[str, Any]:
    def packed(side: int, agent: int) -> bytes:
        ids = store.get_list(side, agent)
        return struct.pack(f"<{len(ids)}I", *ids)

    with store.lock.reading():
        return {
            "format": FORMAT,
            "names": [roster.names for roster in store.rosters],
            "lists": [
                [packed(roster.side, agent) for agent in range(len(roster))]
                for roster in store.rosters
            ],
            "seats": store.get_seats(),
        }


def restore(state: dict[str, Any]) -> Store[Any, Any]:
    if state["format"] != FORMAT:
        raise Error(f"this market was stored in format {state['format']!r}; upgrade twosided")
    store: Store[Any, Any] = Store(*state["names"])
    for roster, lists in zip(store.rosters, state["lists"], strict=True):
        if len(lists) != len(roster) or any(len(packed) % 4 for packed in lists):
            raise Error(f"the stored market is damaged: the {roster.role}s' lists are cut off")
        rows = (c.id_array(struct.unpack(f"<{len(packed) // 4}I", packed)) for packed in lists)
        store.set_rows(roster.side, rows)
    store.set_seats(state["seats"])
    return store

"""Several agents' lists as the library packs them: each is its owner, its length, its entries."""

from collections.abc import Iterable, Mapping
from ctypes import Array, c_uint32
from typing import Any

from . import _library as c
from ._store import Store

# The numbers that stand before a list's entries.
HEAD = 2


def pack(store: Store[Any, Any], side: int, lists: Mapping[Any, Iterable[Any]]) -> Array[c_uint32]:
    roster = store.rosters[side]
    place = f"{roster.role}_lists"
    if not isinstance(lists, Mapping):
        raise TypeError(f"{place} must be a dict of lists, not {type(lists).__name__}")
    by_id = {roster.id(name, place): names for name, names in lists.items()}
    packed: list[int] = []
    for owner in sorted(by_id):
        entries = store.list_ids(side, owner, by_id[owner])
        packed += owner, len(entries), *entries
    return c.id_array(packed)


def unpack(store: Store[Any, Any], side: int, packed: list[int]) -> dict[Any, list[Any]]:
    owners, others = store.rosters[side], store.rosters[1 - side]
    lists, at = {}, 0
    while at < len(packed):
        owner, length = packed[at : at + HEAD]
        at += HEAD + length
        lists[owners.names[owner]] = others.named(packed[at - length : at])
    return lists

"""A hash table in arrays, which looks up many keys at once.

With millions of keys a dict waits for memory at each one, and takes three times the room.
"""

import numpy as np
from numpy.typing import NDArray

Hashes = NDArray[np.int64]
Values = NDArray[np.int32]

MISSING = 0


class HashTable:
    """From distinct hashes to positive numbers. A taken slot passes a key on to the next."""

    def __init__(self) -> None:
        self._hashes, self._values = np.zeros(1, np.int64), np.zeros(1, np.int32)
        self._count = 0

    def _slots(self, hashes: Hashes) -> Hashes:
        """The slot that holds each hash, or else the free one where it would go."""
        last = len(self._values) - 1
        slots, moving = hashes & last, np.arange(len(hashes))
        while len(moving):
            at = slots[moving]
            moving = moving[(self._values[at] != MISSING) & (self._hashes[at] != hashes[moving])]
            slots[moving] = (slots[moving] + 1) & last
        return slots

    def get(self, hashes: Hashes) -> Values:
        return self._values[self._slots(hashes)]

    def get_one(self, key: int) -> int:
        last = len(self._values) - 1
        slot = key & last
        while (value := self._values.item(slot)) != MISSING and self._hashes.item(slot) != key:
            slot = (slot + 1) & last
        return value

    def add(self, hashes: Hashes, values: Values) -> None:
        """The hashes are new to the table, and so are the values."""
        self._count += len(hashes)
        if self._count * 3 > len(self._values) * 2:
            taken = self._values != MISSING
            hashes = np.append(self._hashes[taken], hashes)
            values = np.append(self._values[taken], values)
            size = 1 << (self._count * 3).bit_length()
            self._hashes, self._values = np.zeros(size, np.int64), np.zeros(size, np.int32)
        while len(hashes):
            # Of the keys that want one free slot, one gets it and the others try again.
            slots = self._slots(hashes)
            self._values[slots] = values
            won = self._values[slots] == values
            self._hashes[slots[won]] = hashes[won]
            hashes, values = hashes[~won], values[~won]

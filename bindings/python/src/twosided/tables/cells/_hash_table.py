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

    def __init__(self, slots: int = 1 << 10) -> None:
        self._hashes, self._values = np.zeros(slots, np.int64), np.zeros(slots, np.int32)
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

    def add(self, hashes: Hashes, values: Values) -> Values:
        """Returns what each hash now stands for: an earlier value, if it had one."""
        if (self._count + len(hashes)) * 3 > len(self._values) * 2:
            taken = self._values != MISSING
            larger = HashTable(1 << ((self._count + len(hashes)) * 3).bit_length())
            larger.add(self._hashes[taken], self._values[taken])
            self._hashes, self._values = larger._hashes, larger._values
        found, waiting = values.copy(), np.arange(len(hashes))
        while len(waiting):
            slots = self._slots(hashes[waiting])
            free = self._values[slots] == MISSING
            # Of the keys that want one free slot, one gets it and the others try again.
            self._values[slots[free]] = values[waiting[free]]
            won = free & (self._values[slots] == values[waiting])
            self._hashes[slots[won]] = hashes[waiting[won]]
            self._count += int(won.sum())
            found[waiting[~free]] = self._values[slots[~free]]
            waiting = waiting[free & ~won]
        return found

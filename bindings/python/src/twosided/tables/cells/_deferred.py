"""Cells that have no word yet.

A large table may have a column in which hardly any text repeats, such as lottery numbers. A word
for each would cost more time and memory than all the rest, so such texts are kept in joined
blocks. They get words only if they turn out to be names.
"""

from collections.abc import Iterator

import numpy as np

from ._words import Ints

# In place of its word, a deferred cell has this plus its text's position among the deferred.
FIRST_DEFERRED = 1 << 30
# Between the texts of a block. No cell holds it.
END_OF_TEXT = "\0"


class DeferredTexts:
    def __init__(self) -> None:
        self._blocks: list[str] = []
        self._starts = [FIRST_DEFERRED]

    def __bool__(self) -> bool:
        return bool(self._blocks)

    def keep(self, block: str, count: int) -> Ints:
        """What stands for each of the `count` texts of a block."""
        start = self._starts[-1]
        self._blocks.append(block)
        self._starts.append(start + count)
        return np.arange(start, start + count, dtype=np.int32)

    def blocks(self, codes: Ints) -> Iterator[tuple[Ints, str]]:
        """The deferred ones among `codes`, some at a time: their positions, and their block."""
        if codes.max(initial=0) < FIRST_DEFERRED:
            return
        codes = np.maximum(codes, FIRST_DEFERRED - 1)
        rising = (codes[:-1] <= codes[1:]).all()
        order = np.arange(len(codes), dtype=np.int32) if rising else codes.argsort(kind="stable")
        bounds = (codes if rising else codes[order]).searchsorted(np.array(self._starts, np.int32))
        for at in np.flatnonzero(np.diff(bounds)).tolist():
            positions, block = order[bounds[at] : bounds[at + 1]], self._blocks[at]
            lines = codes[positions] - self._starts[at]
            if not np.array_equal(lines, np.arange(self._starts[at + 1] - self._starts[at])):
                block = END_OF_TEXT.join(map(block.split(END_OF_TEXT).__getitem__, lines.tolist()))
            yield positions, block

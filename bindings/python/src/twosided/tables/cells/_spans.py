"""Cuts delimited text into cells with NumPy, and makes a Python text only of each distinct one.

This is several times faster than a text and a dictionary look-up for every cell. It gives what
`csv.reader` gives, and declines text whose quotation marks are irregular.
"""

from __future__ import annotations

import csv
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ._deferred import END_OF_TEXT
from ._words import Ints, Mask

_NEWLINE, _QUOTE = b'\n"'
# Cells are compared eight bytes at a time. Longer ones than this are each taken as distinct.
_LONGEST_COMPARED = 64
_FIRST_BYTES = np.array([(1 << 8 * count) - 1 for count in range(9)], np.uint64)
_MIXER = np.uint64(0x9E3779B97F4A7C15)


@dataclass(frozen=True)
class Spans:
    """Cells as stretches of `data`, which is UTF-8 with spare bytes at its end."""

    data: NDArray[np.uint8]
    starts: Ints
    lengths: Ints

    def take(self, cells: Ints | slice) -> Spans:
        return Spans(self.data, self.starts[cells], self.lengths[cells])

    def joined(self) -> str:
        """The cells' texts, with `END_OF_TEXT` between them."""
        if (width := int(self.lengths.max()) + 1) > _LONGEST_COMPARED:
            spans = zip(self.starts.tolist(), self.lengths.tolist(), strict=True)
            text = END_OF_TEXT.join(str(self.data[at : at + n].data, "utf-8") for at, n in spans)
        else:
            # A row of bytes for each cell, of which its own and one more are kept.
            rows = np.ndarray(len(self.data) - width, f"V{width}", self.data, strides=(1,))
            grid = rows[self.starts].view(np.uint8).reshape(-1, width)
            grid[np.arange(len(grid)), self.lengths] = ord(END_OF_TEXT)
            kept = np.tri(width, dtype=np.bool_).take(self.lengths, axis=0)
            text = grid[kept][:-1].tobytes().decode()
        return text.replace('""', '"') if '"' in text else text

    def _bytes_at(self, cells: Ints | slice, offset: int) -> NDArray[np.uint64]:
        """Up to eight bytes of each cell, as one number."""
        eights = np.ndarray(len(self.data) - 7, "<u8", self.data, strides=(1,))
        masks = _FIRST_BYTES.take(self.lengths[cells] - offset, mode="clip")
        found: NDArray[np.uint64] = eights[self.starts[cells] + offset] & masks
        return found

    def first_equals(self) -> Ints:
        """For each cell, an equal one: nearly always the first."""
        count = len(self.starts)
        first_bytes = self._bytes_at(slice(None), 0)
        hashes, longer = first_bytes * _MIXER, np.flatnonzero(self.lengths > 8)
        later: list[tuple[Ints, int, NDArray[np.uint64]]] = []
        while len(longer) and (offset := 8 * len(later) + 8) < _LONGEST_COMPARED:
            later.append((longer, offset, part := self._bytes_at(longer, offset)))
            mixed = hashes[longer]
            hashes[longer] = (mixed ^ (mixed >> np.uint64(29)) ^ part) * _MIXER
            longer = longer[self.lengths[longer] > offset + 8]

        # Sorting numbers that hold a hash above a position is faster than sorting positions.
        bits = count.bit_length()
        keys = np.sort(hashes.view(np.int64) >> bits << bits | np.arange(count))
        order, heads = keys & ((1 << bits) - 1), np.flatnonzero(np.diff(keys >> bits)) + 1
        heads = np.append(0, heads)
        equals = np.empty(count, np.intp)
        equals[order] = np.repeat(order[heads], np.diff(heads, append=count))

        # Equal hashes prove nothing, so the bytes are compared too.
        unequal = (self.lengths != self.lengths[equals]) | (first_bytes != first_bytes[equals])
        unequal[longer] = True
        for cells, offset, part in later:
            unequal[cells[part != self._bytes_at(equals[cells], offset)]] = True
        equals[unequal] = np.flatnonzero(unequal)
        return equals


def _outside_quotes(data: NDArray[np.uint8], ending: Mask) -> Mask | None:
    """None unless each quotation mark opens a cell, closes one, or is doubled within one."""
    quote = data == _QUOTE
    marks, fitting = np.flatnonzero(quote), ending | quote
    if len(marks) % 2 or not (fitting[marks[::2] - 1].all() and fitting[marks[1::2] + 1].all()):
        return None
    return ~np.logical_xor.accumulate(quote)


def cut(text: str, separator: str) -> tuple[Spans, Ints] | None:
    """The cells of whole lines, and each row's length. None if `csv.reader` must read them."""
    if not separator.isascii() or separator in ' "':
        return None
    encoded = text.removesuffix("\n").encode(errors="replace") + b"\n"
    padded = np.frombuffer(encoded + bytes(_LONGEST_COMPARED + 8), np.uint8)
    data = padded[: len(encoded)]
    ending = (data == ord(separator)) | (data == _NEWLINE)
    if quoted := '"' in text:
        if (outside := _outside_quotes(data, ending)) is None:
            return None
        ending &= outside
    ends = np.flatnonzero(ending)
    starts = np.append(0, ends[:-1] + 1)
    lengths = ends - starts
    if lengths.max() > csv.field_size_limit():
        return None
    if quoted:
        opened = data[starts] == _QUOTE
        starts, lengths = starts + opened, lengths - 2 * opened
    return Spans(padded, starts, lengths), np.diff(
        np.flatnonzero(data[ends] == _NEWLINE), prepend=-1
    )

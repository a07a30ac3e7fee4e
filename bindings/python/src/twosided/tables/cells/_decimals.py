"""Many plain decimals at once, from their digits."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ._deferred import END_OF_TEXT
from ._words import Floats

# So many digits fit a 64-bit integer.
_DIGITS = 18
_POWERS = 10 ** np.arange(_DIGITS + 1, dtype=np.int64)
# Row n keeps the last n of the digits.
_KEEPING = np.tri(_DIGITS + 1, _DIGITS, -1, np.uint8)[:, ::-1] * np.uint8(0xF)
_END, _POINT = ord(END_OF_TEXT), ord(".")


def _rounded(numbers: Floats) -> tuple[Floats, Floats]:
    """To 12 digits unless they are whole; and by how much of the last digit each was moved."""
    with np.errstate(all="ignore"):
        scale = 10 ** np.clip(11 - np.floor(np.log10(abs(numbers))), 0, 300)
        digits = np.round(scaled := numbers * scale)
        return np.where(numbers == np.round(numbers), numbers, digits / scale), abs(digits - scaled)


def without_noise(numbers: Floats) -> Floats:
    """Fractions that agree to 12 digits are equal: the rest is arithmetic's rounding."""
    return _rounded(numbers)[0]


def decimals(block: bytes) -> Floats:
    """`without_noise(float(text))` for each text of a block. Raises `ValueError`."""
    data = np.frombuffer(block + END_OF_TEXT.encode(), np.uint8)
    marks = np.flatnonzero(data - np.uint8(ord("0")) > 9)
    last_marks = np.flatnonzero(data[marks] == _END)
    ends = marks[last_marks]
    lengths, inner_marks = np.diff(ends, prepend=-1) - 1, np.diff(last_marks, prepend=-1) - 1
    pointed = (inner_marks == 1) & (data[marks[last_marks - 1]] == _POINT)
    digits = lengths - inner_marks
    plain = (pointed | (inner_marks == 0)) & (digits > 0) & (digits <= _DIGITS)

    # Without the marks, each text's digits end where the lengths so far add up to.
    bare = np.frombuffer(bytes(_DIGITS) + block.translate(None, b"\0.-e"), np.uint8)
    rows = sliding_window_view(bare, _DIGITS)[np.cumsum(digits)]
    rows &= _KEEPING.take(digits * plain, axis=0)
    whole = np.einsum("ij,j->i", rows, _POWERS[-2::-1])
    rough = whole / _POWERS[(ends - marks[last_marks - 1] - 1) * (pointed & plain)]

    # Past 53 bits the quotient's last place may be off, which matters only at a rounding's edge.
    numbers, moved = _rounded(rough)
    plain &= (whole < 2**53) | ((moved < 0.499) & (rough < 1e11))
    spans = zip((ends - lengths)[~plain].tolist(), ends[~plain].tolist(), strict=True)
    numbers[~plain] = without_noise(np.array([float(block[start:end]) for start, end in spans]))
    return numbers

"""The text format."""

from ctypes import POINTER, c_size_t, c_uint8
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _library as c
from ._errors import Error, status_error, whole_number
from ._library import lib
from ._names import Roster
from ._store import Store

# The library's remedies are the audit program's options.
_KEYWORDS = {"--seats": "seats=True", "--quotas": "quotas=True", "--lottery ": "lottery="}


def content_of(text: str | bytes) -> bytes:
    if not isinstance(text, str | bytes | bytearray | memoryview):
        raise TypeError(f"expected str or bytes, not {type(text).__name__}; see from_file")
    return text.encode(errors="replace") if isinstance(text, str) else bytes(text)


def _columns(seats: bool, quotas: bool) -> int:
    if not isinstance(seats, bool):
        raise TypeError("seats must be True or False: whether the text has a seat column")
    if not isinstance(quotas, bool):
        raise TypeError("quotas must be True or False: whether the text has two quota columns")
    return c.WITH_QUOTAS if quotas else c.WITH_SEATS if seats else 0


def _call(origin: str, function: Any, *arguments: object) -> None:
    if status := function(*arguments, fault := c.TextFault()):
        place = f"{origin}, line {fault.line}, column {fault.column}" if fault.line else origin
        message = str(status_error("", status))
        for option, keyword in _KEYWORDS.items():
            message = message.replace(option, keyword)
        raise Error(place + message, status)


def read(
    text: bytes, origin: str, seats: bool, quotas: bool, lottery: int | None
) -> Store[int, int]:
    flags = _columns(seats, quotas) | (0 if lottery is None else c.WITH_LOTTERY)
    seed = 0 if lottery is None else whole_number(lottery, "lottery", bits=64)
    shape = c.TextShape()
    _call(origin, lib.twosided_text_measure, text, len(text), flags, shape)
    store = Store(
        Roster(c.PROPOSERS, range(1, shape.proposers + 1)),
        Roster(c.RECEIVERS, range(1, shape.receivers + 1)),
        (shape.proposer_entries, shape.receiver_entries),
    )
    _call(origin, lib.twosided_market_read_text, store.market, text, len(text), flags, seed)
    if quotas:
        lower = c.new_buffer(shape.receivers)
        _call(origin, lib.twosided_text_lower_quotas, text, len(text), lower)
        store.set_lower_quotas(dict(enumerate(c.contents(lower))))
    return store


def ties(
    store: Store[Any, Any], side: int, text: bytes, seats: bool, quotas: bool
) -> NDArray[np.bool_]:
    with store.lock.reading():
        ids, starts = store.get_rows(side)
    tied, flags = np.empty(len(ids), np.bool_), _columns(seats, quotas) | c.WITH_LOTTERY
    rows = starts.ctypes.data_as(POINTER(c_size_t)), len(starts)
    room = tied.ctypes.data_as(POINTER(c_uint8)), len(tied)
    _call("the text", lib.twosided_text_ties, text, len(text), flags, side, *rows, *room)
    return tied

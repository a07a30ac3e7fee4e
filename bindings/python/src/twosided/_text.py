"""The text format."""

from ctypes import c_uint32

from . import _library as c
from ._errors import Error, status_error, whole_number
from ._library import lib
from ._store import Store


def read(text: bytes, origin: str, seats: bool, lottery: int | None) -> Store[int, int]:
    if not isinstance(seats, bool):
        raise TypeError("seats must be True or False: whether the text has a seat column")
    fault = c.TextFault()

    def check(status: int) -> None:
        if status:
            place = f"{origin}, line {fault.line}, column {fault.column}" if fault.line else origin
            message = str(status_error("", status))
            # The library's remedies are the audit program's options.
            message = message.replace("--seats", "seats=True").replace("--lottery ", "lottery=")
            raise Error(place + message, status)

    flags = (c.WITH_SEATS if seats else 0) | (0 if lottery is None else c.WITH_LOTTERY)
    seed = 0 if lottery is None else whole_number(lottery, "lottery", bits=64)
    proposers, receivers = c_uint32(), c_uint32()
    check(lib.twosided_text_size(text, len(text), proposers, receivers, fault))
    store = Store(range(1, proposers.value + 1), range(1, receivers.value + 1))
    check(lib.twosided_market_read_text(store.market, text, len(text), flags, seed, fault))
    return store

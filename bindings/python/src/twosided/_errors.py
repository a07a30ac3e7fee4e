"""The package's exception, and checks on plain arguments."""

from collections.abc import Mapping
from numbers import Integral
from typing import TypeVar

from ._library import lib

T = TypeVar("T")


class Error(ValueError):
    """Bad input. `status` is the C interface's number for the cause, if it has one."""

    def __init__(self, message: str, status: int | None = None) -> None:
        super().__init__(message)
        self.status = status


def status_error(place: str, status: int) -> Error:
    return Error(f"{place}: {lib.twosided_status_message(status).decode()}", status)


def is_integer_type(kind: type) -> bool:
    return kind is int or (kind is not bool and issubclass(kind, Integral))


def whole_number(value: object, what: str, *, bits: int = 32, least: int = 0) -> int:
    """`value` as an unsigned C integer. ctypes would wrap one that does not fit."""
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise TypeError(f"{what} must be an integer, not {value!r}")
    if not least <= int(value) < 2**bits:
        raise Error(f"{what} must be from {least} to {2**bits - 1}, not {value}")
    return int(value)


def choice(value: str, what: str, options: Mapping[str, T]) -> T:
    if not isinstance(value, str) or value not in options:
        raise Error(f"{what} must be {' or '.join(map(repr, options))}, not {value!r}")
    return options[value]

"""The package's exception, and checks on plain arguments."""

from collections.abc import Mapping
from numbers import Integral
from typing import Any, TypeVar

import numpy as np

from ._library import UNDECIDED, lib

T = TypeVar("T")


class Error(ValueError):
    """Bad input. `status` is the C interface's number for the cause, if it has one."""

    def __init__(self, message: str, status: int | None = None) -> None:
        super().__init__(message)
        self.status = status


class UndecidedError(Error):
    """An exact search passed its budget, so nothing is known of the answer."""


class QuotaWarning(UserWarning):
    """A matching leaves a receiver below its lower quota."""


def error_of(message: str, status: int) -> Error:
    return (UndecidedError if status == UNDECIDED else Error)(message, status)


def status_error(place: str, status: int) -> Error:
    return error_of(f"{place}: {lib.twosided_status_message(status).decode()}", status)


def is_integer_type(kind: type) -> bool:
    return kind is int or (kind is not bool and issubclass(kind, Integral))


def is_whole(value: Any) -> bool:
    """An integer, or a float that is one and too small to have been rounded to it."""
    if isinstance(value, float | np.floating):
        return bool(value.is_integer() and abs(float(value)) <= 2 << np.finfo(type(value)).nmant)
    return is_integer_type(type(value))


def whole_number(value: Any, what: str, *, bits: int = 32, least: int = 0) -> int:
    """`value` as an unsigned C integer. ctypes would wrap one that does not fit."""
    if not is_whole(value):
        raise TypeError(f"{what} must be an integer, not {value!r}")
    if not least <= int(value) < 2**bits:
        raise Error(f"{what} must be from {least} to {2**bits - 1}, not {value}")
    return int(value)


def choice(value: str, what: str, options: Mapping[str, T]) -> T:
    if not isinstance(value, str) or value not in options:
        raise Error(f"{what} must be {' or '.join(map(repr, options))}, not {value!r}")
    return options[value]

"""The compiled library and its declarations. ctypes releases the GIL during every call."""

import sys
from array import array
from collections.abc import Iterable
from ctypes import CDLL, POINTER, Array, c_uint32
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._declarations import *  # noqa: F403
from ._declarations import SIGNATURES, Buffer, Pair, PairBuffer

Ids = POINTER(c_uint32)


class _Library(CDLL):
    def __getitem__(self, name: str) -> Any:
        """ctypes asks for each function once, at its first use."""
        function = super().__getitem__(name)
        function.restype, *function.argtypes = SIGNATURES[name]
        return function


def _load() -> CDLL:
    files = {"win32": "twosided.dll", "darwin": "libtwosided.dylib"}
    try:
        return _Library(str(Path(__file__).with_name(files.get(sys.platform, "libtwosided.so"))))
    except OSError as error:
        raise ImportError(f"twosided cannot load its library; install with pip: {error}") from None


lib = _load()


def id_array(ids: Iterable[int]) -> Array[c_uint32]:
    packed = array("I", ids)
    return (c_uint32 * len(packed)).from_buffer(packed)


def new_buffer(capacity: int) -> Buffer:
    return Buffer((c_uint32 * capacity)(), capacity, 0)


def new_pair_buffer(capacity: int) -> PairBuffer:
    return PairBuffer((Pair * capacity)(), capacity, 0)


def ids_at(ids: NDArray[np.uint32]) -> Any:
    """An argument that points to a contiguous array. For a struct's field, see `field_at`."""
    return ids.ctypes.data_as(Ids)


def field_at(items: NDArray[Any], kind: Any) -> Any:
    """A pointer to a writable array, for a struct's field. The struct then keeps the array alive,
    which it would not do with NumPy's own pointers.
    """
    return (kind * 0).from_buffer(items)


def buffer_over(ids: NDArray[np.uint32]) -> Buffer:
    return Buffer(field_at(ids, c_uint32), len(ids), 0)


def contents(buffer: Buffer) -> list[int]:
    ids: list[int] = buffer.ids[: buffer.len]
    return ids

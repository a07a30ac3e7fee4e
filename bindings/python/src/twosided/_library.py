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
    """A pointer to a contiguous array, which it keeps alive."""
    return ids.ctypes.data_as(Ids)


def buffer_over(ids: NDArray[np.uint32]) -> Buffer:
    """A buffer for an array that the caller keeps."""
    return Buffer(ids_at(ids), len(ids), 0)


def contents(buffer: Buffer) -> list[int]:
    ids: list[int] = buffer.ids[: buffer.len]
    return ids

"""Memory for the library. Linux grants more than it has and then kills the process that
touches it, so a large request is first compared with what is free."""

import re
from collections.abc import Callable, Iterator
from copy import copy
from ctypes import c_void_p
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import status_error

# Below this, asking the system costs more than making the market.
_WORTH_CHECKING = 1 << 24


def _read(path: Path) -> str:
    try:
        return path.read_text(errors="replace")
    except OSError:
        return ""


def _limits(root: Path) -> Iterator[int]:
    free = dict(re.findall(r"(MemAvailable|SwapFree): +(\d+) kB", _read(root / "proc/meminfo")))
    if "MemAvailable" in free:
        yield 1024 * sum(map(int, free.values()))
    groups = _read(root / "proc/self/cgroup")
    for controller, group in re.findall(r"^\d+:(memory|):/(.*)", groups, re.MULTILINE):
        file = "memory.limit_in_bytes" if controller else "memory.max"
        for folder in (Path(group), *Path(group).parents):
            limit = _read(root / "sys/fs/cgroup" / controller / folder / file).strip()
            if limit.isdigit():
                yield int(limit)


def available_bytes(root: Path = Path("/")) -> int | None:
    """Free memory and swap, or a container's limit if that is less. None if unknown."""
    return min(_limits(root), default=None)


def require(size: int, what: str) -> None:
    available = available_bytes() if size >= _WORTH_CHECKING else None
    if available is not None and size > available:
        raise MemoryError(f"{what} needs {size >> 20:,} MiB; {available >> 20:,} MiB are available")


def _words(size: int, what: str) -> NDArray[np.uint64]:
    try:
        return np.empty((size + 7) // 8, np.uint64)
    except MemoryError:
        raise MemoryError(f"{what} needs {size >> 20:,} MiB, which were refused") from None


def scratch(size: int, what: str) -> tuple[c_void_p, int]:
    """Memory for one call, and its size. The pointer keeps it alive."""
    require(size, what)
    return _words(size, what).ctypes.data_as(c_void_p), size


class Block:
    """A market, workspace or lattice in memory of its own. ctypes passes it as its handle."""

    def __init__(self, size: int, what: str, fill: Callable[[int, int, c_void_p], int]) -> None:
        """`fill` takes the memory, its size and room for the handle, and returns a status."""
        self._words = _words(size, what)
        self._as_parameter_ = c_void_p()
        if status := fill(self._words.ctypes.data, size, self._as_parameter_):
            raise status_error(what, status)

    @staticmethod
    def made_by(init: Any, size: int, arguments: tuple[object, ...], what: str) -> "Block":
        """For the library's functions that take `arguments` between the size and the handle."""
        return Block(size, what, lambda memory, _, handle: init(memory, size, *arguments, handle))

    def copy(self) -> "Block":
        """A handle is the address of memory that holds no pointers, so the bytes are all of it."""
        twin = copy(self)
        twin._words = self._words.copy()
        twin._as_parameter_ = c_void_p(twin._words.ctypes.data)
        return twin

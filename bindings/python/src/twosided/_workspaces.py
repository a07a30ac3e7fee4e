"""Scratch memory for the calls on one market, and the run that it may hold."""

from collections.abc import Iterator
from contextlib import contextmanager

from . import _memory
from ._library import lib
from ._memory import Block


class Workspaces:
    """Lends each call a workspace of its own. Once the run is held, each is a copy that has it."""

    def __init__(self, counts: tuple[int, int]) -> None:
        self._counts = counts
        self._idle: list[Block] = []
        # Never lent, so that any thread can copy it at any time.
        self._held: Block | None = None

    @property
    def hold_the_run(self) -> bool:
        return self._held is not None

    def hold(self, market: Block) -> None:
        """Runs the market once for all later calls. No other call may be using the market."""
        size, what = lib.twosided_held_workspace_size(*self._counts), "holding the run"
        self._idle.clear()
        _memory.require(2 * size, what)
        self._held = Block(size, what, lambda *memory: lib.twosided_hold_run(market, *memory))

    def release(self) -> None:
        """After a change. The idle copies stay: the library notices it, and runs afresh."""
        self._held = None

    @contextmanager
    def lend(self) -> Iterator[Block]:
        try:
            block = self._idle.pop()
        except IndexError:
            block = self._new() if self._held is None else self._held.copy()
        try:
            yield block
        finally:
            self._idle.append(block)

    def _new(self) -> Block:
        size = lib.twosided_workspace_size(*self._counts)
        return Block.made_by(lib.twosided_workspace_init, size, self._counts, "a workspace")

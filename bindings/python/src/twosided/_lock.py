"""Many queries or one change."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Condition, RLock, get_ident
from weakref import WeakSet

# Held during every change and every fork, so that no child inherits half a change.
_changing = RLock()
_locks: WeakSet["ReadWriteLock"] = WeakSet()


class ReadWriteLock:
    """A waiting change goes before new queries, and withdraws cleanly on Ctrl-C.

    A callback runs inside a query, so a reader may read again, but never write.
    """

    def __init__(self) -> None:
        self._turn = Condition()
        self._readers: list[int] = []
        self._writers = 0
        _locks.add(self)

    def forget_other_threads(self) -> None:
        """A forked child has only the thread that forked; the others will never let go."""
        self._turn = Condition()
        self._readers = [thread for thread in self._readers if thread == get_ident()]
        self._writers = 0

    @contextmanager
    def reading(self, *, urgent: bool = False) -> Iterator[None]:
        """An `urgent` reader passes waiting writers, because another reader is waiting for it."""
        thread = get_ident()
        with self._turn:
            while self._writers and not urgent and thread not in self._readers:
                self._turn.wait()
            self._readers.append(thread)
        try:
            yield
        finally:
            with self._turn:
                self._readers.remove(thread)
                if self._writers:
                    self._turn.notify_all()

    @contextmanager
    def writing(self) -> Iterator[None]:
        with self._turn:
            if get_ident() in self._readers:
                raise RuntimeError("a callback cannot change the market that is being queried")
            self._writers += 1
            try:
                self._turn.wait_for(lambda: not self._readers)
                with _changing:
                    yield
            finally:
                self._writers -= 1
                self._turn.notify_all()

    @contextmanager
    def alone(self, patience: float) -> Iterator[bool]:
        """As `writing`, for work that can be left undone. It tells whether all readers left within
        `patience` seconds: one of them may be a callback that is waiting for this very thread.
        """
        with self._turn:
            self._writers += 1
            try:
                inside_a_query = get_ident() in self._readers
                yield not inside_a_query and self._turn.wait_for(
                    lambda: not self._readers, patience
                )
            finally:
                self._writers -= 1
                self._turn.notify_all()


def _begin_child() -> None:
    for lock in _locks:
        lock.forget_other_threads()
    _changing.release()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_changing.acquire, after_in_parent=_changing.release, after_in_child=_begin_child
    )

"""Many queries or one change."""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import Condition, get_ident


class ReadWriteLock:
    """A waiting change goes before new queries, and withdraws cleanly on Ctrl-C.

    A callback runs inside a query, so a reader may read again, but never write.
    """

    def __init__(self) -> None:
        self._turn = Condition()
        self._readers: list[int] = []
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
                yield
            finally:
                self._writers -= 1
                self._turn.notify_all()

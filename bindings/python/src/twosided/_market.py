"""Making, reading and changing a market."""

from __future__ import annotations

import math
import os
from collections.abc import Iterable, Mapping, Sequence
from ctypes import c_uint32
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

from . import _library as c
from . import _pickling, _sources, _text
from ._library import lib
from ._manipulation import ManipulationQueries
from ._matching import MatchingQueries
from ._names import P, R, Side
from ._results import counted
from ._sources import Lists, Model, RandomLists, Ranks, Scores, Source
from ._store import Seats, Store
from ._tracking import TrackingQueries


class Market(MatchingQueries[P, R], ManipulationQueries[P, R], TrackingQueries[P, R]):
    """Two sides with strict lists, which may be short, and seats for the receivers.

    A side is a dict from each name to a list of the other side's names, best first; or one
    of `Lists`, `Ranks`, `Scores` and `RandomLists`. A name is any hashable but None, and the
    sides may share names. `seats` is as for `set_seats`; a receiver has 1 unless set.

    Any number of threads may query a market at once. A change waits for running queries.
    """

    def __init__(
        self,
        proposers: Mapping[P, Iterable[R]] | Source[P],
        receivers: Mapping[R, Iterable[P]] | Source[R],
        seats: Seats[R] | None = None,
    ) -> None:
        self._store = _sources.load(proposers, receivers)
        if seats is not None:
            self.set_seats(seats)

    @staticmethod
    def from_lists(
        proposers: ArrayLike, receivers: ArrayLike, seats: Seats[int] | None = None
    ) -> Market[int, int]:
        """From rows of 0-based ids, best first, with -1 after the end of a short list."""
        return Market(Lists(proposers), Lists(receivers), seats)

    @staticmethod
    def from_ranks(
        proposers: ArrayLike, receivers: ArrayLike, seats: Seats[int] | None = None
    ) -> Market[int, int]:
        """From rows in which entry b is b's place in the list: 0 is best, -1 is unlisted."""
        return Market(Ranks(proposers), Ranks(receivers), seats)

    @staticmethod
    def from_scores(
        proposers: ArrayLike,
        receivers: ArrayLike,
        seats: Seats[int] | None = None,
        *,
        cutoff: float = -math.inf,
        seed: int = 0,
    ) -> Market[int, int]:
        """From rows in which entry b is the score for b. Higher is better; see `Scores`."""
        his, hers = (Scores(rows, cutoff=cutoff, seed=seed) for rows in (proposers, receivers))
        return Market(his, hers, seats)

    @staticmethod
    def random(
        proposers: int,
        receivers: int,
        seats: Seats[int] | None = None,
        *,
        seed: int,
        index: int = 0,
        model: Model = "uniform",
        parameter: float | None = None,
        max_len: int | None = None,
    ) -> Market[int, int]:
        """Market number `index` of a seed, with sides of these sizes; see `RandomLists`."""
        his, hers = (
            RandomLists(
                count, seed=seed, index=index, model=model, parameter=parameter, max_len=max_len
            )
            for count in (proposers, receivers)
        )
        return Market(his, hers, seats)

    @staticmethod
    def from_text(
        text: str | bytes, *, seats: bool = False, lottery: int | None = None
    ) -> Market[int, int]:
        """From the content of a file in the text format. The names are its 1-based ids.

        `seats` says that it has a seat column. Ties are refused without a `lottery` seed.
        """
        if not isinstance(text, str | bytes | bytearray | memoryview):
            raise TypeError(f"expected str or bytes, not {type(text).__name__}; see from_file")
        content = text.encode(errors="replace") if isinstance(text, str) else bytes(text)
        return _around(_text.read(content, "the text", seats, lottery))

    @staticmethod
    def from_file(
        path: str | os.PathLike[str], *, seats: bool = False, lottery: int | None = None
    ) -> Market[int, int]:
        """As `from_text`, from the file at `path`."""
        return _around(_text.read(Path(path).read_bytes(), os.fspath(path), seats, lottery))

    @property
    def proposers(self) -> Sequence[P]:
        """The proposers' names, in order."""
        return self._store.proposers.names

    @property
    def receivers(self) -> Sequence[R]:
        """The receivers' names, in order."""
        return self._store.receivers.names

    def get_list(self, side: Side, agent: P | R) -> list[Any]:
        """The list of an agent of that side, best first."""
        store = self._store
        own_side, own_id = self._agent(side, agent)
        with store.lock.reading():
            return store.rosters[1 - own_side].named(store.get_list(own_side, own_id))

    def get_rank(self, side: Side, agent: P | R, other: P | R) -> int | None:
        """Where an agent of that side ranks `other`: 0 is best, None is unlisted."""
        store, rank = self._store, c_uint32()
        own_side, own_id = self._agent(side, agent)
        other_id = store.rosters[1 - own_side].id(other)
        with store.lock.reading():
            store.call(lib.twosided_market_get_rank, own_side, own_id, other_id, rank)
        return None if rank.value == c.NONE else rank.value

    def get_seats(self) -> dict[R, int]:
        """Every receiver's number of seats."""
        with self._store.lock.reading():
            return dict(zip(self.receivers, self._store.get_seats(), strict=True))

    def set_list(self, side: Side, agent: P | R, names: Iterable[P | R]) -> None:
        """Replaces the list of an agent of that side. A failure changes nothing."""
        who = self._agent(side, agent)
        ids = self._store.list_ids(*who, names)
        with self._store.lock.writing():
            self._store.set_list(*who, ids)

    def set_seats(self, seats: Seats[R]) -> None:
        """Sets the seats of the receivers in a dict, or of all from a sequence in their order.

        0 is allowed. A failure changes nothing.
        """
        self._store.set_seats(seats)

    def __getstate__(self) -> dict[str, Any]:
        attributes = {name: value for name, value in vars(self).items() if name != "_store"}
        return _pickling.dump(self._store) | {"attributes": attributes}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._store = _pickling.restore(state)
        vars(self).update(state["attributes"])

    def __repr__(self) -> str:
        sides = [counted(len(roster), roster.role) for roster in self._store.rosters]
        return f"<Market: {', '.join(sides)}, {counted(sum(self.get_seats().values()), 'seat')}>"


def _around(store: Store[P, R]) -> Market[P, R]:
    market: Market[P, R] = Market.__new__(Market)
    market._store = store
    return market

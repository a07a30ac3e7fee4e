"""Making, reading and changing a market."""

from __future__ import annotations

import math
import os
from collections.abc import Iterable, Mapping, Sequence
from ctypes import c_uint32, c_uint64
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _library as c
from . import _pickling, _seats, _sources, _text
from ._groups import GroupQueries
from ._lattice import LatticeQueries
from ._library import lib
from ._manipulation import ManipulationQueries
from ._matching import MatchingQueries
from ._matrices import Lists, Ranks, Scores
from ._names import P, R, Side, side_id
from ._results import counted
from ._review import ReviewQueries, Ties
from ._seats import Seats
from ._sources import Model, RandomLists, Rows, Source
from ._store import Store
from ._tracking import TrackingQueries


class Market(
    MatchingQueries[P, R],
    ManipulationQueries[P, R],
    GroupQueries[P, R],
    LatticeQueries[P, R],
    TrackingQueries[P, R],
    ReviewQueries[P, R],
):
    """Two sides with strict lists, which may be short, and seats for the receivers.

    A side is a dict from each name to a list of the other side's names, best first; or one
    of `Lists`, `Rows`, `Ranks`, `Scores` and `RandomLists`. A name is any hashable but None,
    and the sides may share names. `seats` is as for `set_seats`; a receiver has 1 unless set.

    Any number of threads may query a market at once. A change waits for running queries.
    After a few questions the market keeps its run, which makes further ones far faster.
    """

    def __init__(
        self,
        proposers: Mapping[P, Iterable[R]] | Source[P],
        receivers: Mapping[R, Iterable[P]] | Source[R],
        seats: Seats[R] | None = None,
    ) -> None:
        self._store, labels = _sources.load(proposers, receivers)
        if seats is not None:
            self._store.set_seats(_seats.by_receiver(seats, self._store.receivers, "seats", labels))

    @staticmethod
    def from_lists(
        proposers: ArrayLike, receivers: ArrayLike, seats: Seats[int] | None = None
    ) -> Market[int, int]:
        """From rows of 0-based ids, best first, with -1 after the end of a short list."""
        return Market(Lists(proposers), Lists(receivers), seats)

    @staticmethod
    def from_rows(
        proposers: tuple[ArrayLike, ArrayLike],
        receivers: tuple[ArrayLike, ArrayLike],
        seats: Seats[int] | None = None,
    ) -> Market[int, int]:
        """From each side's `(ids, starts)`: a CSR matrix's `(indices, indptr)`. See `Rows`."""
        for side in (proposers, receivers):
            if not isinstance(side, tuple | list) or len(side) != 2:
                raise TypeError(
                    "a side must be a pair (ids, starts); for a sparse matrix of scores or ranks "
                    "use Market.from_scores or from_ranks"
                )
        return Market(Rows(*proposers), Rows(*receivers), seats)

    @staticmethod
    def from_ranks(
        proposers: ArrayLike, receivers: ArrayLike, seats: Seats[int] | None = None
    ) -> Market[int, int]:
        """From rows in which entry b is b's rank in the list: 0 is best, -1 is unlisted."""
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
    def random_schools(
        proposers: int, receivers: int, *, list_len: int, seed: int, index: int = 0
    ) -> Market[int, int]:
        """School market number `index` of a seed, in which the seats add up to the proposers.

        Each proposer applies to `list_len` receivers, the popular ones more often. Each receiver
        ranks its applicants by half merit, half noise.
        """
        return _around(_sources.schools(proposers, receivers, list_len, seed, index))

    @staticmethod
    def from_text(
        text: str | bytes, *, seats: bool = False, quotas: bool = False, lottery: int | None = None
    ) -> Market[int, int]:
        """From the content of a file in the text format. The names are its 1-based ids.

        `seats` says that it has a seat column; `quotas`, that it has a lower quota and then
        the seats. Ties are refused without a `lottery` seed.
        """
        return _around(_text.read(_text.content_of(text), "the text", seats, quotas, lottery))

    @staticmethod
    def from_file(
        path: str | os.PathLike[str],
        *,
        seats: bool = False,
        quotas: bool = False,
        lottery: int | None = None,
    ) -> Market[int, int]:
        """As `from_text`, from the file at `path`."""
        content = Path(path).read_bytes()
        return _around(_text.read(content, os.fspath(path), seats, quotas, lottery))

    def text_ties(self, text: str | bytes, *, seats: bool = False, quotas: bool = False) -> Ties:
        """The ties in the text that this market was read from, which its lottery has broken."""
        content, sides = _text.content_of(text), (c.PROPOSERS, c.RECEIVERS)
        return Ties(*(_text.ties(self._store, side, content, seats, quotas) for side in sides))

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

    def get_rows(self, side: Side) -> tuple[NDArray[np.uint32], NDArray[np.intp]]:
        """All the lists of a side as `(ids, starts)`, by position; see `Rows`."""
        with self._store.lock.reading():
            ids, starts = self._store.get_rows(side_id(side))
        return ids, starts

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

    def get_lower_quotas(self) -> dict[R, int]:
        """The lower quotas above 0. They steer no matching; see `missed_quotas`."""
        return {self.receivers[agent]: quota for agent, quota in self._store.lower_quotas.items()}

    def void_applications(self) -> int:
        """How many entries of the proposers' lists name a receiver who does not list them."""
        with self._store.lock.reading():
            self._store.call(lib.twosided_void_applications, count := c_uint64())
        return count.value

    def set_list(self, side: Side, agent: P | R, names: Iterable[P | R]) -> None:
        """Replaces the list of an agent of that side. A failure changes nothing."""
        who = self._agent(side, agent)
        self._store.set_list(*who, self._store.list_ids(*who, names))

    def set_seats(self, seats: Seats[R]) -> None:
        """Sets the seats of the receivers in a dict or a Series, or of all from a sequence.

        0 is allowed. A failure changes nothing.
        """
        self._store.set_seats(_seats.by_receiver(seats, self._store.receivers, "seats"))

    def set_lower_quotas(self, quotas: Seats[R]) -> None:
        """As `set_seats`, for the lower quotas."""
        store = self._store
        store.set_lower_quotas(_seats.by_receiver(quotas, store.receivers, "lower quota"))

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

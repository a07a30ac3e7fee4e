"""All stable matchings."""

from collections.abc import Iterator
from ctypes import c_size_t, c_uint32, c_uint64
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _library as c
from . import _memory, _seats
from ._errors import status_error, whole_number
from ._library import lib
from ._names import P, R, Side, side_id
from ._results import Move, Rotation
from ._store import Queries, Store

_WHAT = "the lattice of stable matchings"


class _Lattice:
    """A snapshot, which later changes to the market leave alone. It serves one thread."""

    def __init__(self, store: Store[Any, Any]) -> None:
        size = c_size_t()
        with store.lock.reading(), store.workspaces.lend() as workspace:
            store.call(lib.twosided_lattice_size, workspace, size)
            _memory.require(size.value, _WHAT)
            arguments = store.market, workspace
            self._block = _memory.Block.made_by(
                lib.twosided_lattice_init, size.value, arguments, _WHAT
            )
        self._proposers = len(store.proposers)

    def call(self, function: Any, *arguments: object) -> None:
        if status := function(self._block, *arguments):
            raise status_error(_WHAT, status)

    def partners(self, function: Any, figure: object) -> NDArray[np.uint32]:
        """The matching from a call that also gives one figure."""
        partners = np.empty(self._proposers, np.uint32)
        self.call(function, c.buffer_over(partners), figure)
        return partners


class LatticeQueries(Queries[P, R]):
    def varying_agents(self, side: Side) -> list[Any]:
        """The agents of that side whose partners are not the same in all stable matchings."""
        roster = self._store.rosters[side_id(side)]
        return roster.named(self._store.query_ids(lib.twosided_varying_agents, roster.side))

    def stable_pairs(self) -> list[tuple[P, R]]:
        """Every pair of some stable matching, by proposer and then by choice."""
        lattice = _Lattice(self._store)
        return self._store.pairs(lambda room: lattice.call(lib.twosided_lattice_stable_pairs, room))

    def rotations(self) -> list[Rotation]:
        """The steps between stable matchings, in an order in which they can all be taken.

        They lead from the proposers' best matching to the receivers' best. Each set of them
        that holds whatever its members come `after` gives one stable matching.
        """
        store, lattice, count = self._store, _Lattice(self._store), c_uint32()
        lattice.call(lib.twosided_lattice_rotation_count, count)
        pairs, earlier = c.new_pair_buffer(len(store.receivers)), c.new_buffer(count.value)
        rotations = []
        for rotation in range(count.value):
            lattice.call(lib.twosided_lattice_rotation, rotation, pairs, earlier)
            cycle = store.named_pairs(pairs)
            moves = [
                Move(him, her, cycle[(at + 1) % len(cycle)][1])
                for at, (him, her) in enumerate(cycle)
            ]
            rotations.append(Rotation(moves, sorted(c.contents(earlier))))
        return rotations

    def stable_matchings(self) -> Iterator[dict[P, R | None]]:
        """Each stable matching once, made when it is asked for, from the proposers' best on.

        They are those of the market as it is now: it may be changed meanwhile.
        """
        store, lattice = self._store, _Lattice(self._store)

        def matchings() -> Iterator[dict[P, R | None]]:
            partners, found = np.empty(len(store.proposers), np.uint32), c_uint32()
            room = c.buffer_over(partners)
            while True:
                lattice.call(lib.twosided_lattice_next, room, found)
                if not found.value:
                    return
                yield store.matching(partners)

        return matchings()

    def count_stable_matchings(self, limit: int | None = None) -> int:
        """How many stable matchings there are, or `limit` if there are more.

        The time grows with the answer, which can be exponential in the market's size.
        """
        most = 2**64 - 1 if limit is None else whole_number(limit, "limit", bits=64)
        lattice, count, asked = _Lattice(self._store), c_uint64(), 0
        # Counting afresh to limits that grow lets Ctrl-C in, for a constant factor more work.
        while count.value == asked < most:
            asked = min(most, max(4 * asked, 1 << 20))
            lattice.call(lib.twosided_lattice_count, asked, count)
        return count.value

    def egalitarian(self) -> dict[P, R | None]:
        """The stable matching with the least sum of both partners' ranks over its pairs.

        Of several, it is the proposers' best.
        """
        partners = _Lattice(self._store).partners(lib.twosided_lattice_egalitarian, c_uint64())
        _seats.warn_of_missed_quotas(self._store, partners)
        return self._store.matching(partners)

    def minimum_regret(self) -> dict[P, R | None]:
        """The stable matching whose worst rank, over both partners of its pairs, is least.

        Of several, it is the proposers' best.
        """
        partners = _Lattice(self._store).partners(lib.twosided_lattice_minimum_regret, c_uint32())
        _seats.warn_of_missed_quotas(self._store, partners)
        return self._store.matching(partners)

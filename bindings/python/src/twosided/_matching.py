"""Matchings, stability, and what a given misreport does."""

from collections.abc import Iterable, Mapping
from ctypes import Array, c_size_t, c_uint32
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _library as c
from . import _memory, _packed, _seats
from ._errors import Error
from ._library import lib
from ._names import P, R, Side, side_id
from ._results import GroupMisreport, Misreport, Move, Shortfall
from ._store import Queries, Store


def _replay(
    store: Store[P, R], misreport: Misreport[P, R] | GroupMisreport[P, R], proposing: int
) -> NDArray[np.uint32]:
    """Each proposer's partner when these lists are reported."""
    if not isinstance(misreport, GroupMisreport):
        checked = store.misreport(misreport)
        if proposing == c.PROPOSERS:
            return store.query_partners(lib.twosided_what_if, checked)
        # Only the call for groups lets the receivers propose.
        him, her = misreport.proposer, misreport.receiver
        misreport = GroupMisreport(
            proposer_lists={} if him is None else {him: misreport.proposer_list},
            receiver_lists={} if her is None else {her: misreport.receiver_list},
        )
    his = _packed.pack(store, c.PROPOSERS, misreport.proposer_lists)
    hers = _packed.pack(store, c.RECEIVERS, misreport.receiver_lists)
    with store.lock.reading():
        store.call(lib.twosided_group_what_if_size, size := c_size_t())
        scratch = _memory.scratch(size.value, "a copy of the market")
        lists = his, len(his), hers, len(hers)
        return store.query_partners(lib.twosided_group_what_if, *scratch, proposing, *lists)


class MatchingQueries(Queries[P, R]):
    def match(self, proposing: Side = "proposers") -> dict[P, R | None]:
        """The stable matching that is best for the proposing side.

        Whichever side that is, a matching maps each proposer to a receiver or None.
        If it misses a lower quota, there is a `QuotaWarning`.
        """
        partners = self._store.query_partners(lib.twosided_match, side_id(proposing))
        _seats.warn_of_missed_quotas(self._store, partners)
        return self._store.matching(partners)

    def match_ids(self, proposing: Side = "proposers") -> NDArray[np.int32]:
        """As `match`, as an array: each proposer's partner's position in `receivers`, or -1.

        It gives no warning; ask `missed_quotas`.
        """
        return self._store.query_partners(lib.twosided_match, side_id(proposing)).view(np.int32)

    def missed_quotas(self, matching: Mapping[P, R | None] | None = None) -> dict[R, Shortfall]:
        """The receivers whom `matching`, or else every stable one, leaves below a lower quota."""
        store = self._store
        if matching is not None:
            return _seats.missed_quotas(store, np.array(store.matching_ids(matching), np.uint32))
        with store.lock.reading():
            if not store.lower_quotas:
                return {}
            partners = store.query_partners(lib.twosided_match, c.PROPOSERS)
            return _seats.missed_quotas(store, partners)

    def blocking_pairs(self, matching: Mapping[P, R | None]) -> list[tuple[P, R]]:
        """Every pair who would rather be together. A proposer left out is unmatched."""
        partners = self._store.matching_ids(matching)
        return self._store.query_pairs(lib.twosided_blocking_pairs, partners, len(partners))

    def meet(self, first: Mapping[P, R | None], second: Mapping[P, R | None]) -> dict[P, R | None]:
        """Gives each proposer the worse of their partners in two stable matchings."""
        return self._combine(lib.twosided_meet, first, second)

    def join(self, first: Mapping[P, R | None], second: Mapping[P, R | None]) -> dict[P, R | None]:
        """Gives each proposer the better of their partners in two stable matchings."""
        return self._combine(lib.twosided_join, first, second)

    def _combine(self, function: Any, *matchings: Mapping[P, R | None]) -> dict[P, R | None]:
        store = self._store
        first, second = map(store.matching_ids, matchings)
        try:
            return store.matching(store.query_partners(function, first, second, len(first)))
        except Error as error:
            which = "second" if self._is_stable(first) else "first"
            raise Error(f"the {which} matching, {error}", error.status) from None

    def _is_stable(self, partners: Array[c_uint32]) -> bool:
        blocking = c.PairBuffer()
        try:
            self._store.query(lib.twosided_blocking_pairs, partners, len(partners), blocking)
        except Error:
            return False
        return not blocking.len

    def what_if(
        self, misreport: Misreport[P, R] | GroupMisreport[P, R], *, proposing: Side = "proposers"
    ) -> dict[P, R | None]:
        """The outcome under a misreport, a finding or a strategy, also a group's.

        The market is unchanged.
        """
        return self._store.matching(_replay(self._store, misreport, side_id(proposing)))

    def moves(
        self, misreport: Misreport[P, R] | GroupMisreport[P, R], *, proposing: Side = "proposers"
    ) -> list[Move]:
        """The proposers whose partners a misreport changes, in order."""
        store, side, name = self._store, side_id(proposing), self._store.receivers.named_or_none
        with store.lock.reading():
            after = _replay(store, misreport, side)
            if side == c.PROPOSERS:
                before = store.truthful_partners()
            else:
                before = store.query_partners(lib.twosided_match, side)
        moved = np.flatnonzero(before != after)
        proposers = store.proposers.named(moved.tolist())
        return list(map(Move, proposers, name(before[moved]), name(after[moved])))

    def push_up(self, proposer: P, receivers: Iterable[R]) -> list[R]:
        """The proposer's list, with those of `receivers` below the partner moved to the top."""
        return self._push(lib.twosided_push_up, proposer, receivers)

    def push_down(self, proposer: P, receivers: Iterable[R]) -> list[R]:
        """The proposer's list, with those of `receivers` above the partner moved just below it."""
        return self._push(lib.twosided_push_down, proposer, receivers)

    def _push(self, function: Any, proposer: P, receivers: Iterable[R]) -> list[R]:
        store = self._store
        agent = store.proposers.id(proposer)
        ids = store.receivers.ids(receivers, store.proposers.label(agent), ordered=False)
        return store.receivers.named(store.query_ids(function, agent, c.id_array(ids), len(ids)))

    def is_inconspicuous(self, side: Side, agent: P | R, reported: Iterable[P | R]) -> bool:
        """Whether a reordering of the agent's list promotes at most one entry."""
        store, answer = self._store, c_uint32()
        who = self._agent(side, agent)
        ids = store.list_ids(*who, reported)
        store.query(lib.twosided_is_inconspicuous, *who, ids, len(ids), answer)
        return bool(answer.value)

"""What groups of proposers and receivers can do together."""

from collections.abc import Iterable, Mapping
from ctypes import c_size_t, pointer
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _library as c
from . import _memory, _packed
from ._errors import Error, whole_number
from ._library import lib
from ._names import P, R, Roster
from ._results import GroupStrategy, Obstacle
from ._store import Queries, Store


def _members(roster: Roster[Any], names: Iterable[Any], what: str) -> list[int]:
    ids = roster.ids(names, what, ordered=False)
    seen: set[int] = set()
    for position, agent in enumerate(ids):
        if agent in seen:
            message = f"{what}, position {position}: {roster.label(agent)} is named twice"
            raise Error(message, c.DUPLICATE_ID)
        seen.add(agent)
    return ids


class _Group:
    """A group in the library's terms, with room for the lists that its members report."""

    def __init__(
        self, store: Store[Any, Any], proposers: Iterable[Any], receivers: Iterable[Any]
    ) -> None:
        self._store = store
        self._members = [
            _members(roster, names, f"the group's {roster.role}s")
            for roster, names in zip(store.rosters, (proposers, receivers), strict=True)
        ]
        his, hers = self._members
        self._as_parameter_ = pointer(
            c.Group(c.id_array(his), len(his), c.id_array(hers), len(hers))
        )

    def room(self) -> c.GroupStrategy:
        """The caller holds the lock until the room is filled, since it follows the true lists."""
        store = self._store
        lists = (
            sum(_packed.HEAD + store.list_len(side, agent) for agent in members)
            for side, members in enumerate(self._members)
        )
        return c.GroupStrategy(*map(c.new_buffer, (len(store.proposers), *lists)))


def _strategy(
    store: Store[P, R], found: c.GroupStrategy, gain: int | None, beneficiary: R | None
) -> GroupStrategy[P, R]:
    return GroupStrategy(
        proposer_lists=_packed.unpack(store, c.PROPOSERS, c.contents(found.proposer_lists)),
        receiver_lists=_packed.unpack(store, c.RECEIVERS, c.contents(found.receiver_lists)),
        matching=store.matching(np.array(c.contents(found.matching), np.uint32)),
        gain=gain,
        beneficiary=beneficiary,
    )


class GroupQueries(Queries[P, R]):
    def bring_about(
        self,
        matching: Mapping[P, R | None],
        proposers: Iterable[P] = (),
        receivers: Iterable[R] = (),
        shorten: bool = False,
    ) -> GroupStrategy[P, R] | None:
        """Lists for a group with which deferred acceptance gives this matching, stable or not.

        Members reorder their lists, and with `shorten` may also leave names out. If there are
        no such lists the answer is None, and `obstacle` tells why.
        """
        found, obstacle = self._attempt(matching, proposers, receivers, shorten)
        return _strategy(self._store, found, None, None) if obstacle is None else None

    def obstacle(
        self,
        matching: Mapping[P, R | None],
        proposers: Iterable[P] = (),
        receivers: Iterable[R] = (),
        shorten: bool = False,
    ) -> Obstacle | None:
        """What keeps the group from bringing this matching about, or None if it can."""
        return self._attempt(matching, proposers, receivers, shorten)[1]

    def _attempt(
        self,
        matching: Mapping[P, R | None],
        proposers: Iterable[P],
        receivers: Iterable[R],
        shorten: bool,
    ) -> tuple[c.GroupStrategy, Obstacle | None]:
        store = self._store
        partners, group = store.matching_ids(matching), _Group(store, proposers, receivers)
        obstacle = c.Obstacle(receivers=c.new_buffer(len(store.receivers)))
        question = partners, len(partners), group, c.SHORTEN if shorten else 0
        with store.lock.reading():
            store.run(lib.twosided_bring_about, *question, found := group.room(), obstacle)
        if obstacle.kind == c.NO_OBSTACLE:
            return found, None
        if obstacle.kind == c.BLOCKING_PAIR:
            return found, Obstacle(store.named_pair(obstacle.pair), [])
        return found, Obstacle(None, store.receivers.named(c.contents(obstacle.receivers)))

    def group(
        self,
        proposers: Iterable[P] = (),
        receivers: Iterable[R] = (),
        beneficiary: R | None = None,
        shorten: bool = False,
        *,
        budget: int | None = None,
    ) -> GroupStrategy[P, R]:
        """The best stable matching that a group can bring about while its proposers keep their
        partners: for `beneficiary`, who need not be a member, or else for all receivers.

        The search is exact. If it has to turn back more than `budget` times (4,096 by default),
        it raises `UndecidedError`.
        """
        store, size = self._store, c_size_t()
        group = _Group(store, proposers, receivers)
        her = c.NONE if beneficiary is None else store.receivers.id(beneficiary, "the beneficiary")
        budget = c.GROUP_BUDGET if budget is None else whole_number(budget, "budget", bits=64)
        question = group, her, c.SHORTEN if shorten else 0, budget
        with store.lock.reading():
            store.run(lib.twosided_best_for_group_size, size)
            scratch = _memory.scratch(size.value, "the search for a group")
            store.run(lib.twosided_best_for_group, *scratch, *question, found := group.room())
        return _strategy(store, found, found.gain, store.receivers.name_or_none(her))

    def best_with_help(self) -> dict[P, R]:
        """Each proposer who can gain through some group of proposers in which nobody who
        misreports loses, with the best receiver to be had so.

        These are each proposer's own best. They cannot all be had at once.
        """
        store = self._store
        store.query(lib.twosided_best_with_help, gains := c.new_pair_buffer(len(store.proposers)))
        return dict(store.named_pairs(gains))

    def efficient_matching(self, consenting: Iterable[P] | None = None) -> dict[P, R | None]:
        """Kesten's efficiency-adjusted matching, in which the `consenting` proposers (by default
        all) waive the priorities that do them no good.

        No proposer does worse than in `match`. The matching need not be stable.
        """
        return self._store.matching(self.efficient_matching_ids(consenting).view(np.uint32))

    def efficient_matching_ids(self, consenting: Iterable[P] | None = None) -> NDArray[np.int32]:
        """As `efficient_matching`, as an array like that of `match_ids`."""
        store = self._store
        ids = [] if consenting is None else _members(store.proposers, consenting, "consenting")
        question = c.id_array(ids), len(ids), c.ALL_CONSENT if consenting is None else 0
        partners = np.empty(len(store.proposers), np.uint32)
        answers = c.buffer_over(partners), c.Buffer(), c.Buffer()
        store.query(lib.twosided_efficient_matching, *question, *answers)
        return partners.view(np.int32)

"""The findings of the full audit, for one thread's share of the agents."""

from collections.abc import Iterator
from ctypes import c_size_t, c_uint32, sizeof
from functools import cached_property
from typing import Generic

import numpy as np
from numpy.typing import NDArray

from . import _library as c
from ._library import lib
from ._names import P, R
from ._results import Finding, Manipulation, Undecided
from ._store import Store

_MANIPULATIONS: dict[int, Manipulation] = {
    c.ALONE: "alone",
    c.ACCOMPLICE: "accomplice",
    c.PAIR: "pair",
    c.SHORTENING: "shorten",
    c.ONE_FOR_ALL: "one_for_all",
    c.TRUNCATION: "truncate",
}
# In these the agent who was examined is a proposer.
_OF_PROPOSERS = c.ONE_FOR_ALL, c.TRUNCATION


def _named(
    store: Store[P, R], found: c.Finding, ids: NDArray[np.uint32]
) -> Finding[P, R] | Undecided:
    def listed(span: c.Span) -> list[int]:
        agents: list[int] = ids[span.start : span.start + span.len].tolist()
        return agents

    proposers, receivers = store.proposers, store.receivers
    manipulation = _MANIPULATIONS[found.manipulation]
    if not found.decided:
        return Undecided(manipulation, receivers.names[found.agent])
    of_proposer = found.manipulation in _OF_PROPOSERS
    beneficiary = None if of_proposer else receivers.names[found.agent]
    partners = store.rosters[c.RECEIVERS if of_proposer else c.PROPOSERS]
    return Finding(
        proposer=proposers.name_or_none(found.agent if of_proposer else found.accomplice),
        proposer_list=receivers.named(listed(found.proposer_list)),
        receiver=None if found.manipulation == c.ACCOMPLICE else beneficiary,
        receiver_list=proposers.named(listed(found.receiver_list)),
        manipulation=manipulation,
        beneficiary=beneficiary,
        gain=found.gain,
        partners=partners.named(listed(found.partners)),
        new_partners=partners.named(listed(found.new_partners)),
        pushed_up=receivers.named(listed(found.pushed_up)),
    )


class Search(Generic[P, R]):
    """One audit. All its shares run under one hold of the lock, so they see the same market."""

    def __init__(self, store: Store[P, R], proposing: int) -> None:
        self._store = store
        usual = proposing == c.PROPOSERS
        self._audit = lib.twosided_audit if usual else lib.twosided_audit_receivers_proposing

    @cached_property
    def _capacities(self) -> tuple[int, int]:
        self._store.call(lib.twosided_audit_room, findings := c_size_t(), ids := c_size_t())
        return findings.value, ids.value

    def results(
        self, proposers: range, receivers: range
    ) -> Iterator[tuple[int, int, Finding[P, R] | Undecided]]:
        """Each result, after the side and the id of the agent who was examined."""
        left = c.Agents(receivers.start, len(receivers), proposers.start, len(proposers))
        capacity, id_capacity = self._capacities
        # Not ctypes arrays, which would touch every page.
        records = np.empty(capacity * sizeof(c.Finding) // 8, np.uint64)
        ids = np.empty(id_capacity, np.uint32)
        room = c.Findings(
            c.field_at(records, c.Finding), capacity, 0, c.field_at(ids, c_uint32), id_capacity, 0
        )
        while left.receivers or left.proposers:
            self._store.run(self._audit, left, 0, room)
            for found in room.findings[: room.len]:
                side = c.PROPOSERS if found.manipulation in _OF_PROPOSERS else c.RECEIVERS
                yield side, found.agent, _named(self._store, found, ids)

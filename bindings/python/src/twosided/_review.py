"""Checking and explaining an assignment, on arrays of ids. `twosided.running` puts it in words."""

from collections.abc import Mapping
from ctypes import c_uint8
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays
from . import _library as c
from ._errors import Error, whole_number
from ._library import lib
from ._names import ROLES, P, R, Side, side_id
from ._store import Queries

# A row of `check_ids` and `explain_ids`. As a signed number, the library's NONE is -1.
STANDING = np.dtype([(field[0], np.int32) for field in c.Standing._fields_])


class Reason(IntEnum):
    """Why a proposer and a receiver are, or are not, together."""

    ASSIGNED = c.REASON_ASSIGNED
    NOT_CHOSEN = c.REASON_NOT_CHOSEN
    NOT_ACCEPTABLE = c.REASON_NOT_ACCEPTABLE
    HAS_BETTER = c.REASON_HAS_BETTER
    HAS_EQUAL = c.REASON_HAS_EQUAL
    NO_SEATS = c.REASON_NO_SEATS
    FULL = c.REASON_FULL
    LOST_TIE = c.REASON_LOST_TIE
    FREE_SEAT = c.REASON_FREE_SEAT
    OUTRANKS = c.REASON_OUTRANKS
    OVER_SEATS = c.REASON_OVER_SEATS

    @property
    def blocks(self) -> bool:
        """Whether the two would both rather be together."""
        return self in (Reason.FREE_SEAT, Reason.OUTRANKS)


class Ties(NamedTuple):
    """For each side, a flag for each entry of `get_rows`: whether it ties with the one before.

    None stands for a side without ties.
    """

    proposers: ArrayLike | None = None
    receivers: ArrayLike | None = None


class Cutoffs(NamedTuple):
    """Arrays by receiver. `last_admitted` is a proposer's id, or -1 while a seat is free.

    `lost_tie` counts the applicants who were turned away although they tie with that proposer.
    """

    filled: NDArray[np.int32]
    last_admitted: NDArray[np.int32]
    lost_tie: NDArray[np.int32]


def _ties(ties: Ties | None) -> c.Ties | None:
    if ties is None:
        return None
    fields: list[object] = []
    for role, flags in zip(ROLES, ties, strict=True):
        tied = np.array(() if flags is None else flags)
        if tied.ndim != 1 or (tied.size and tied.dtype != np.bool_):
            raise TypeError(f"the {role}s' ties must be a flat array of booleans")
        fields += c.field_at(tied, c_uint8), tied.size
    return c.Ties(*fields)


class ReviewQueries(Queries[P, R]):
    """An agent's id is its position in `proposers` or `receivers`.

    `partners` holds a receiver's id or -1 for each proposer, as from `match_ids`. It may overfill
    a receiver, or join two who do not list each other.
    """

    def id_of(self, side: Side, agent: P | R) -> int:
        """The position of an agent of that side in `proposers` or `receivers`."""
        return self._agent(side, agent)[1]

    def matching_ids(self, matching: Mapping[P, R | None]) -> NDArray[np.int32]:
        """A matching as `match_ids` gives it. A proposer left out is unmatched."""
        return np.array(self._store.matching_ids(matching), np.uint32).view(np.int32)

    def matching_from_ids(self, partners: ArrayLike) -> dict[P, R | None]:
        """An array like that of `match_ids`, as `match` gives it."""
        return self._store.matching(self._partners(partners))

    def check_ids(self, partners: ArrayLike, ties: Ties | None = None) -> NDArray[Any]:
        """All that is wrong with an assignment, as rows of the type `STANDING`.

        First come the receivers who are over their seats. Then, by proposer, come a partner who
        is not listed and the blocking pairs. Only a strict preference on both sides blocks.
        """
        return self._standings(lib.twosided_check, *self._assignment(partners, ties))

    def explain_ids(
        self, partners: ArrayLike, side: Side, agent: int, ties: Ties | None = None
    ) -> NDArray[Any]:
        """How the agent with this id stands with each entry of its list, as `STANDING` rows."""
        roster = self._store.rosters[side_id(side)]
        if whole_number(agent, f"the {roster.role}'s id") >= len(roster):
            raise Error(f"there is no {roster.role} with the id {agent}", c.ID_OUT_OF_RANGE)
        assignment = self._assignment(partners, ties)
        return self._standings(lib.twosided_explain, *assignment, roster.side, int(agent))

    def cutoff_ids(self, partners: ArrayLike, ties: Ties | None = None) -> Cutoffs:
        """How full each receiver is, and who was admitted last."""
        columns = np.empty((len(Cutoffs._fields), len(self._store.receivers)), np.uint32)
        buffers = map(c.buffer_over, columns)
        self._store.query(lib.twosided_cutoffs, *self._assignment(partners, ties), *buffers)
        return Cutoffs(*columns.view(np.int32))

    def choice_ids(self, partners: ArrayLike, ties: Ties | None = None) -> NDArray[np.int32]:
        """Which choice each proposer got, from 0. A smaller number is strictly better.

        Tied entries share the rank of the first, and no listed partner is the list's length.
        """
        assignment = self._assignment(partners, ties)
        return self._store.query_partners(lib.twosided_choices, *assignment).view(np.int32)

    def _partners(self, partners: ArrayLike) -> NDArray[np.uint32]:
        proposers, receivers = self._store.rosters
        given = _arrays.vector(partners, "partners")
        if len(given) != len(proposers):
            message = f"partners has {len(given):,} entries, for {len(proposers):,} proposers"
            raise Error(message, c.WRONG_LENGTH)
        ids = _arrays.to_ids(given[None], len(receivers), lambda _, at: proposers.label(at))
        return ids.ravel()

    def _assignment(self, partners: ArrayLike, ties: Ties | None) -> tuple[object, ...]:
        ids = self._partners(partners)
        return c.ids_at(ids), len(ids), _ties(ties)

    def _standings(self, function: Any, *arguments: object) -> NDArray[Any]:
        store, answer = self._store, c.StandingBuffer()
        with store.lock.reading():
            store.run(function, *arguments, answer)
            rows = np.empty(answer.len, STANDING)
            if len(rows):
                room = c.StandingBuffer(c.field_at(rows, c.Standing), len(rows), 0)
                store.run(function, *arguments, room)
        return rows

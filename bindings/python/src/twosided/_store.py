"""A market in the library, with the names of its agents and the rules for calling it."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from ctypes import POINTER, Array, c_size_t, c_uint32, c_uint64, create_string_buffer
from typing import Any, Generic

import numpy as np
from numpy.typing import NDArray

from . import _library as c
from . import _memory
from ._errors import Error, error_of, status_error
from ._library import lib
from ._lock import ReadWriteLock
from ._names import P, R, Roster, Side, as_matching, side_id
from ._results import Misreport
from ._rows import Ragged
from ._workspaces import Workspaces

_FAULT = POINTER(c.Fault)
_NOWHERE = c.Fault(c.NONE, c.NONE, c.NONE, c.NONE)
_SIZES = POINTER(c_size_t)

# How many seconds holding the run waits for other threads' queries, while it keeps new ones back.
_PATIENCE = 0.25


def _market_of(proposers: int, receivers: int) -> str:
    return f"a market of {proposers:,} proposers and {receivers:,} receivers"


def check_counts(proposers: int, receivers: int) -> None:
    if max(proposers, receivers) > c.MAX_AGENTS:
        raise status_error(_market_of(proposers, receivers), c.TOO_LARGE)


def _allocate(counts: tuple[int, int], room: tuple[int, int]) -> _memory.Block:
    """An empty market, in the storage that suits lists with `room` entries on each side."""
    check_counts(*counts)
    what = _market_of(*counts)
    if lib.twosided_prefers_sparse(*counts, *room):
        shape: tuple[int, ...] = (*counts, *room)
        init, size = lib.twosided_sparse_market_init, lib.twosided_sparse_market_size(*shape)
    else:
        shape = counts
        init, size = lib.twosided_market_init, lib.twosided_market_size(*shape)
    if not size:
        raise status_error(what, c.TOO_LARGE)
    _memory.require(size + lib.twosided_workspace_size(*counts), what)
    return _memory.Block.made_by(init, size, shape, what)


class Store(Generic[P, R]):
    """Whoever calls the library holds `lock`, unless the market is still being built."""

    def __init__(self, proposers: Roster[P], receivers: Roster[R], room: tuple[int, int]) -> None:
        """`room` is the number of entries in each side's lists."""
        self._counts = len(proposers), len(receivers)
        self.market = _allocate(self._counts, room)
        self.proposers, self.receivers = proposers, receivers
        self.rosters: tuple[Roster[Any], Roster[Any]] = (proposers, receivers)
        # By id, and only those above 0. The library does not keep them.
        self.lower_quotas: dict[int, int] = {}
        self.lock = ReadWriteLock()
        self.workspaces = Workspaces(self._counts)
        # The truthful matching, if a query has found it since the last change.
        self.truthful: NDArray[np.uint32] | None = None
        self._questions = self._questions_before_holding = 0

    def call(self, function: Any, *arguments: object, about: str = "") -> None:
        """Calls `function` on the market. `about` is the place of an error that has no other."""
        fault = _NOWHERE
        if function.argtypes[-1] is _FAULT:
            arguments = (*arguments, fault := c.Fault.from_buffer_copy(_NOWHERE))
        if status := function(self.market, *arguments):
            raise self._error(status, fault, about)

    def expect_question(self) -> None:
        """Counts a question that a held run would make faster, and holds the run once that pays."""
        if self.workspaces.hold_the_run:
            return
        asked, self._questions = self._questions, self._questions + 1
        if asked > self._questions_before_holding:
            with self.lock.reading():
                self.call(lib.twosided_prefers_holding, asked, pays := c_uint32())
            if pays.value:
                # An attempt that fails has cost some waiting, so such attempts grow rare.
                self._questions_before_holding = 2 * asked
                self.hold_run()

    def hold_run(self) -> None:
        """Makes later queries skip the run, if it can. Their answers are the same either way."""
        if self.workspaces.hold_the_run:
            return
        with self.lock.alone(_PATIENCE) as alone, suppress(MemoryError):
            if alone and not self.workspaces.hold_the_run:
                self.workspaces.hold(self.market)

    @contextmanager
    def _changing(self) -> Iterator[None]:
        with self.lock.writing():
            self.workspaces.release()
            self.truthful = None
            self._questions = self._questions_before_holding = 0
            yield

    def run(self, function: Any, *arguments: object, about: str = "") -> None:
        """As `call`, with a workspace."""
        with self.workspaces.lend() as workspace:
            self.call(function, workspace, *arguments, about=about)

    def query(self, function: Any, *arguments: object, about: str = "") -> None:
        """As `run`, taking the lock."""
        with self.lock.reading():
            self.run(function, *arguments, about=about)

    def query_ids(self, function: Any, *arguments: object, about: str = "") -> list[int]:
        """As `query`, for a question whose answer is some agents of one side."""
        self.expect_question()
        answer = c.buffer_over(np.empty(max(self._counts), np.uint32))
        self.query(function, *arguments, answer, about=about)
        return c.contents(answer)

    def query_partners(self, function: Any, *arguments: object) -> NDArray[np.uint32]:
        partners = np.empty(len(self.proposers), np.uint32)
        self.query(function, *arguments, c.buffer_over(partners))
        return partners

    def query_pairs(self, function: Any, *arguments: object) -> list[tuple[P, R]]:
        with self.lock.reading():
            return self.pairs(lambda room: self.run(function, *arguments, room))

    def pairs(self, write: Callable[[c.PairBuffer], None]) -> list[tuple[P, R]]:
        """Asks `write` how many pairs it has, and then for them."""
        answer = c.PairBuffer()
        write(answer)
        if answer.len:
            write(answer := c.new_pair_buffer(answer.len))
        return self.named_pairs(answer)

    def named_pairs(self, answer: c.PairBuffer) -> list[tuple[P, R]]:
        return list(map(self.named_pair, answer.pairs[: answer.len]))

    def named_pair(self, pair: c.Pair) -> tuple[P, R]:
        return self.proposers.names[pair.proposer], self.receivers.names[pair.receiver]

    def _error(self, status: int, fault: c.Fault, about: str) -> Error:
        if fault.agent == c.NONE:
            text = create_string_buffer(192)
            lib.twosided_fault_message(status, fault, text, len(text))
            return error_of(f"{about}: {text.value.decode()}".removeprefix(": "), status)
        others = self.rosters[1 - fault.side]
        place = [self.rosters[fault.side].label(fault.agent)]
        if status in (c.TIED_RANKS, c.RANK_GAP):
            place += [f"rank {fault.value} for {others.label(fault.position)}"]
        else:
            if fault.position != c.NONE:
                place += [f"position {fault.position}"]
            if fault.value != c.NONE:
                known = fault.value < len(others)
                place += [others.label(fault.value) if known else f"value {fault.value}"]
        return status_error(", ".join(place), status)

    def list_ids(self, side: int, agent: int, names: Iterable[Any]) -> Array[c_uint32]:
        return c.id_array(self.rosters[1 - side].ids(names, self.rosters[side].label(agent)))

    def matching_ids(self, matching: Mapping[P, R | None]) -> Array[c_uint32]:
        if not isinstance(matching, Mapping):
            raise TypeError(f"a matching is a dict by proposer, not {type(matching).__name__}")
        partners = [c.NONE] * len(self.proposers)
        for name, partner in matching.items():
            proposer = self.proposers.id(name, "the matching")
            if partner is not None:
                partners[proposer] = self.receivers.id(partner, self.proposers.label(proposer))
        return c.id_array(partners)

    def matching(self, partners: NDArray[np.uint32]) -> dict[P, R | None]:
        return as_matching(self.rosters, partners)

    def truthful_partners(self) -> NDArray[np.uint32]:
        """The caller holds the lock, and leaves the array as it is."""
        if self.truthful is None:
            self.truthful = self.query_partners(lib.twosided_match, c.PROPOSERS)
        return self.truthful

    def misreport(self, misreport: Misreport[P, R] | None) -> c.Misreport | None:
        if misreport is None:
            return None
        if not isinstance(misreport, Misreport):
            raise TypeError(f"expected a Misreport or a Strategy, not {type(misreport).__name__}")
        fields: dict[str, object] = {}
        for roster, name, names in (
            (self.rosters[c.PROPOSERS], misreport.proposer, misreport.proposer_list),
            (self.rosters[c.RECEIVERS], misreport.receiver, misreport.receiver_list),
        ):
            agent = c.NONE if name is None else roster.id(name)
            if name is None and len(names):
                raise Error(f"the misreport has a {roster.role}_list but no {roster.role}")
            ids = c.id_array([]) if name is None else self.list_ids(roster.side, agent, names)
            role = roster.role
            fields |= {role: agent, f"{role}_list": ids, f"{role}_len": len(ids)}
        return c.Misreport(**fields)

    def list_len(self, side: int, agent: int) -> int:
        self.call(lib.twosided_market_get_list, side, agent, answer := c.Buffer())
        return int(answer.len)

    def get_list(self, side: int, agent: int) -> list[int]:
        answer = c.new_buffer(self.list_len(side, agent))
        self.call(lib.twosided_market_get_list, side, agent, answer)
        return c.contents(answer)

    def set_list(self, side: int, agent: int, ids: Array[c_uint32]) -> None:
        with self._changing():
            try:
                self.call(lib.twosided_market_set_list, side, agent, ids, len(ids))
            except Error as error:
                if error.status != c.TOO_MANY_ENTRIES:
                    raise
                self._grow(side, self._entries(side) + len(ids))
                self.call(lib.twosided_market_set_list, side, agent, ids, len(ids))

    def _grow(self, side: int, entries: int) -> None:
        room = (entries, 0) if side == c.PROPOSERS else (0, entries)
        what = _market_of(*self._counts)
        self.call(lib.twosided_market_grown_size, *room, size := c_size_t(), about=what)
        _memory.require(size.value, what)
        arguments = self.market, *room
        self.market = _memory.Block.made_by(lib.twosided_market_grow, size.value, arguments, what)

    def _entries(self, side: int) -> int:
        self.call(lib.twosided_market_entries, side, entries := c_uint64())
        return entries.value

    def get_rows(self, side: int) -> Ragged:
        ids = np.empty(self._entries(side), np.uint32)
        starts = np.empty(self._counts[side] + 1, np.intp)
        room = c.buffer_over(ids), starts.ctypes.data_as(_SIZES)
        self.call(lib.twosided_market_get_rows, side, *room)
        return Ragged(ids, starts)

    def set_rows(self, side: int, rows: Ragged) -> None:
        starts = rows.starts.ctypes.data_as(_SIZES)
        self.call(lib.twosided_market_set_rows, side, c.ids_at(rows.ids), starts)

    def get_seats(self) -> list[int]:
        answer = c.new_buffer(len(self.receivers))
        self.call(lib.twosided_market_get_seats, answer)
        return c.contents(answer)

    def _write_seats(self, seats: list[int]) -> None:
        self.call(lib.twosided_market_set_seats, c.id_array(seats), len(seats))

    def set_seats(self, changes: dict[int, int]) -> None:
        with self._changing():
            self._write_seats([changes.get(at, old) for at, old in enumerate(self.get_seats())])

    def set_lower_quotas(self, changes: dict[int, int]) -> None:
        with self.lock.writing():
            quotas = sorted((self.lower_quotas | changes).items())
            self.lower_quotas = {agent: quota for agent, quota in quotas if quota}


class Queries(Generic[P, R]):
    """The base of each group of `Market`'s methods."""

    _store: Store[P, R]

    def _agent(self, side: Side, name: P | R) -> tuple[int, int]:
        roster = self._store.rosters[side_id(side)]
        return roster.side, roster.id(name)

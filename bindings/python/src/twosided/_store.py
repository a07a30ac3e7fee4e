"""A market in the library, with the names of its agents and the rules for calling it."""

from collections.abc import Iterable, Mapping, Sequence
from ctypes import POINTER, Array, c_uint32, create_string_buffer
from typing import Any, Generic

from . import _library as c
from . import _memory
from ._errors import Error, status_error, whole_number
from ._library import lib
from ._lock import ReadWriteLock
from ._names import P, R, Roster, Side, entries, side_id
from ._results import Misreport

Seats = Mapping[R, int] | Iterable[int]

_FAULT = POINTER(c.Fault)


def _allocate(proposers: int, receivers: int, loading_bytes: int) -> _memory.Block:
    what = f"a market of {proposers:,} proposers and {receivers:,} receivers"
    counts = (min(proposers, c.NONE), min(receivers, c.NONE))
    size = lib.twosided_market_size(*counts)
    if not size:
        raise status_error(what, c.TOO_LARGE)
    _memory.require(size + lib.twosided_workspace_size(*counts) + loading_bytes, what)
    return _memory.Block(lib.twosided_market_init, size, counts, what)


class Store(Generic[P, R]):
    """Whoever calls the library holds `lock`, unless the market is still being built."""

    def __init__(
        self, proposers: Sequence[P], receivers: Sequence[R], loading_bytes: int = 0
    ) -> None:
        self.market = _allocate(len(proposers), len(receivers), loading_bytes)
        self.proposers = Roster(c.PROPOSERS, proposers)
        self.receivers = Roster(c.RECEIVERS, receivers)
        self.rosters: tuple[Roster[Any], Roster[Any]] = (self.proposers, self.receivers)
        self.lock = ReadWriteLock()
        self._idle_workspaces: list[_memory.Block] = []

    def count(self, side: int) -> int:
        count = c_uint32()
        self.call(lib.twosided_market_count, side, count)
        return count.value

    def call(self, function: Any, *arguments: object, about: str = "") -> None:
        """Calls `function` on the market. `about` is the place of an error that has no other."""
        fault = c.Fault(c.NONE, c.NONE, c.NONE, c.NONE)
        if function.argtypes[-1] is _FAULT:
            arguments = (*arguments, fault)
        if status := function(self.market, *arguments):
            raise self._error(status, fault, about)

    def run(self, function: Any, *arguments: object, about: str = "") -> None:
        """As `call`, with a workspace that no other call is using."""
        try:
            workspace = self._idle_workspaces.pop()
        except IndexError:
            counts = (self.count(c.PROPOSERS), self.count(c.RECEIVERS))
            size = lib.twosided_workspace_size(*counts)
            workspace = _memory.Block(lib.twosided_workspace_init, size, counts, "a workspace")
        try:
            self.call(function, workspace, *arguments, about=about)
        finally:
            self._idle_workspaces.append(workspace)

    def query(self, function: Any, *arguments: object, about: str = "") -> None:
        """As `run`, taking the lock."""
        with self.lock.reading():
            self.run(function, *arguments, about=about)

    def query_ids(self, function: Any, *arguments: object, about: str = "") -> list[int]:
        answer = c.new_buffer(max(map(len, self.rosters)))
        self.query(function, *arguments, answer, about=about)
        return c.contents(answer)

    def query_pairs(self, function: Any, *arguments: object) -> list[tuple[P, R]]:
        answer = c.PairBuffer()
        with self.lock.reading():
            self.run(function, *arguments, answer)
            if answer.len:
                answer = c.PairBuffer((c.Pair * answer.len)(), answer.len)
                self.run(function, *arguments, answer)
        his, hers = self.proposers.names, self.receivers.names
        return [(his[pair.proposer], hers[pair.receiver]) for pair in answer.pairs[: answer.len]]

    def _error(self, status: int, fault: c.Fault, about: str) -> Error:
        if fault.agent == c.NONE:
            text = create_string_buffer(192)
            lib.twosided_fault_message(status, fault, text, len(text))
            return Error(f"{about}: {text.value.decode()}".removeprefix(": "), status)
        others = self.rosters[1 - fault.side]
        place = [self.rosters[fault.side].label(fault.agent)]
        if status in (c.TIED_RANKS, c.RANK_GAP):
            place += [f"rank {fault.value} for {others.label(fault.position)}"]
        elif status == c.NAN_SCORE:
            place += [f"score for {others.label(fault.position)}"]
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

    def matching(self, partners: list[int]) -> dict[P, R | None]:
        named = map(self.receivers.name_or_none, partners)
        return dict(zip(self.proposers.names, named, strict=True))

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

    def get_list(self, side: int, agent: int) -> list[int]:
        answer = c.new_buffer(len(self.rosters[1 - side]))
        self.call(lib.twosided_market_get_list, side, agent, answer)
        return c.contents(answer)

    def set_list(self, side: int, agent: int, ids: Array[c_uint32]) -> None:
        self.call(lib.twosided_market_set_list, side, agent, ids, len(ids))

    def set_rows(self, side: int, rows: Iterable[Array[c_uint32]]) -> None:
        """Loads a side a list at a time, so that short lists need no padded copy."""
        self.call(lib.twosided_market_set_lists, side, None, 0)
        for agent, ids in enumerate(rows):
            self.set_list(side, agent, ids)

    def get_seats(self) -> list[int]:
        answer = c.new_buffer(len(self.receivers))
        self.call(lib.twosided_market_get_seats, answer)
        return c.contents(answer)

    def set_seats(self, seats: Seats[R]) -> None:
        receivers = self.receivers
        # Not only a Mapping: the index of a pandas Series must not be ignored.
        if hasattr(seats, "items"):
            changes = {receivers.id(name, "seats"): count for name, count in seats.items()}
        else:
            changes = dict(enumerate(entries(seats, "seats")))
            if len(changes) != len(receivers):
                message = f"seats has {len(changes)} entries, for {len(receivers)} receivers"
                raise Error(message, c.WRONG_LENGTH)
        for agent, count in changes.items():
            changes[agent] = whole_number(count, f"the seats of {receivers.label(agent)}")
        with self.lock.writing():
            counts = [changes.get(agent, old) for agent, old in enumerate(self.get_seats())]
            self.call(lib.twosided_market_set_seats, c.id_array(counts), len(counts))


class Queries(Generic[P, R]):
    """The base of each group of `Market`'s methods."""

    _store: Store[P, R]

    def _agent(self, side: Side, name: P | R) -> tuple[int, int]:
        roster = self._store.rosters[side_id(side)]
        return roster.side, roster.id(name)

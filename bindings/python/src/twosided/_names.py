"""Between the user's names and the library's ids."""

from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from contextlib import suppress
from functools import cached_property
from itertools import chain
from operator import itemgetter
from typing import Any, Generic, Literal, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _library as c
from ._errors import Error, choice, is_integer_type, is_whole

Side = Literal["proposers", "receivers"]
Name = TypeVar("Name")
P = TypeVar("P")
R = TypeVar("R")

SIDES: tuple[Side, Side] = ("proposers", "receivers")
ROLES = ("proposer", "receiver")

# So many names are checked without a dict of them, which a plain match never needs.
_MANY_NAMES = 10_000


def side_id(side: Side) -> int:
    return choice(side, "the side", {"proposers": c.PROPOSERS, "receivers": c.RECEIVERS})


def label(side: int, name: object) -> str:
    return f"{ROLES[side]} {name!r}"


def entries(items: Iterable[Name], place: str, *, ordered: bool = True) -> list[Name]:
    """`items` as a list. What iterates, but is surely no list, is refused."""
    unfit = (str, bytes, Mapping, Set) if ordered else (str, bytes)
    if isinstance(items, unfit) or not isinstance(items, Iterable):
        raise TypeError(f"{place}: expected a list, not {type(items).__name__}")
    return list(items)


def as_rows(rows: Iterable[Any], place: Callable[[int], str]) -> list[Sequence[Any]]:
    return [
        row if type(row) in (list, tuple) else entries(row, place(at))
        for at, row in enumerate(rows)
    ]


def _surely_distinct(names: Sequence[Any]) -> bool:
    """Whether the hashes show that all names differ from each other and from None."""
    hashes = np.fromiter(map(hash, chain(names, [None])), np.int64, len(names) + 1)
    hashes.sort()
    return bool((hashes[1:] != hashes[:-1]).all())


class Roster(Generic[Name]):
    """One side's names in order of id. If they are a range, they are numbers and nothing else."""

    def __init__(self, side: int, names: Sequence[Name]) -> None:
        self.side = side
        self.role = ROLES[side]
        self.names = names
        if isinstance(names, range) or (len(names) >= _MANY_NAMES and _surely_distinct(names)):
            return
        if None in self._ids:
            raise Error(f"None cannot name a {self.role}: it stands for being unmatched")
        if len(self._ids) < len(names):
            twice = next(name for agent, name in enumerate(names) if self._ids[name] != agent)
            raise Error(f"two {self.role}s are named {twice!r}")

    @cached_property
    def _ids(self) -> dict[Name, int]:
        return dict(zip(self.names, range(len(self.names)), strict=True))

    def __len__(self) -> int:
        return len(self.names)

    def label(self, agent: int) -> str:
        return label(self.side, self.names[agent])

    def find(self, name: Any) -> int | None:
        names = self.names
        if isinstance(names, range):
            known = is_whole(name) and int(name) in names
            return names.index(int(name)) if known else None
        try:
            return self._ids.get(name)
        except TypeError:
            return None

    def id(self, name: Name, place: str = "") -> int:
        agent = self.find(name)
        if agent is not None:
            return agent
        message = f"there is no {self.role} {name!r}"
        if isinstance(self.names, range) and self.names:
            message += f"; they are the integers {self.names[0]} to {self.names[-1]}"
        raise Error(f"{place}: {message}" if place else message, c.ID_OUT_OF_RANGE)

    def id_array(self, names: Sequence[Any], place: Callable[[int], str]) -> NDArray[np.uint32]:
        """The ids of many names at once. `place` has words for a position among them."""
        known = self.names
        if not isinstance(known, range):
            with suppress(KeyError, TypeError):
                # One tight loop in C, which overlaps its cache misses. It needs two names or more.
                if len(names) > 1:
                    return np.fromiter(itemgetter(*names)(self._ids), np.uint32, len(names))
        elif all(map(is_integer_type, set(map(type, names)))):
            with suppress(OverflowError):
                ids = np.fromiter(map(int, names), np.int64, len(names)) - known.start
                if ((ids >= 0) & (ids < len(known))).all():
                    return ids.astype(np.uint32)
        found = list(map(self.find, names))
        if None in found:
            at = found.index(None)
            self.id(names[at], place(at))
        return np.array(found, np.uint32)

    def ids(self, names: Iterable[Name], place: str, *, ordered: bool = True) -> list[int]:
        listed = entries(names, place, ordered=ordered)
        ids: list[int] = self.id_array(listed, lambda at: f"{place}, position {at}").tolist()
        return ids

    def named(self, agents: Iterable[int]) -> list[Name]:
        return list(map(self.names.__getitem__, agents))

    @cached_property
    def _names_then_none(self) -> tuple[Name | None, ...]:
        return (*self.names, None)

    def named_or_none(self, agents: NDArray[np.uint32]) -> Iterable[Name | None]:
        # As a signed number NONE is -1, the last index.
        return map(self._names_then_none.__getitem__, agents.view(np.int32).tolist())

    def name_or_none(self, agent: int) -> Name | None:
        return None if agent == c.NONE else self.names[agent]


def as_matching(
    rosters: tuple[Roster[P], Roster[R]], partners: NDArray[np.uint32]
) -> dict[P, R | None]:
    proposers, receivers = rosters
    return dict(zip(proposers.names, receivers.named_or_none(partners), strict=True))

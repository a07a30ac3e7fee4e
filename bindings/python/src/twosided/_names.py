"""Between the user's names and the library's ids."""

from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any, Generic, Literal, TypeVar

from . import _library as c
from ._errors import Error, choice, is_integer_type

Side = Literal["proposers", "receivers"]
Name = TypeVar("Name")
P = TypeVar("P")
R = TypeVar("R")

ROLES = ("proposer", "receiver")


def side_id(side: Side) -> int:
    return choice(side, "the side", {"proposers": c.PROPOSERS, "receivers": c.RECEIVERS})


def entries(items: Iterable[Name], place: str, *, ordered: bool = True) -> list[Name]:
    """`items` as a list. What iterates, but is surely no list, is refused."""
    unfit = (str, bytes, Mapping, Set) if ordered else (str, bytes)
    if isinstance(items, unfit) or not isinstance(items, Iterable):
        raise TypeError(f"{place}: expected a list, not {type(items).__name__}")
    return list(items)


class Roster(Generic[Name]):
    """One side's names in order of id. If they are a range, they are numbers and nothing else."""

    def __init__(self, side: int, names: Sequence[Name]) -> None:
        self.side = side
        self.role = ROLES[side]
        self.names = names
        self._ids: dict[Name, int] = {}
        if isinstance(names, range):
            return
        for agent, name in enumerate(names):
            if name is None:
                raise Error(f"None cannot name a {self.role}: it stands for being unmatched")
            if self._ids.setdefault(name, agent) != agent:
                raise Error(f"two {self.role}s are named {name!r}")

    def __len__(self) -> int:
        return len(self.names)

    def label(self, agent: int) -> str:
        return f"{self.role} {self.names[agent]!r}"

    def _find(self, name: Any) -> int | None:
        names = self.names
        if isinstance(names, range):
            known = is_integer_type(type(name)) and int(name) in names
            return names.index(int(name)) if known else None
        try:
            return self._ids.get(name)
        except TypeError:
            return None

    def id(self, name: Name, place: str = "") -> int:
        agent = self._find(name)
        if agent is not None:
            return agent
        message = f"there is no {self.role} {name!r}"
        if isinstance(self.names, range) and self.names:
            message += f"; they are the integers {self.names[0]} to {self.names[-1]}"
        raise Error(f"{place}: {message}" if place else message, c.ID_OUT_OF_RANGE)

    def ids(self, names: Iterable[Name], place: str, *, ordered: bool = True) -> list[int]:
        listed = entries(names, place, ordered=ordered)
        try:
            return list(map(self._ids.__getitem__, listed))
        except (KeyError, TypeError):
            pass
        return [self.id(name, f"{place}, position {at}") for at, name in enumerate(listed)]

    def named(self, agents: Iterable[int]) -> list[Name]:
        return list(map(self.names.__getitem__, agents))

    def name_or_none(self, agent: int) -> Name | None:
        return None if agent == c.NONE else self.names[agent]

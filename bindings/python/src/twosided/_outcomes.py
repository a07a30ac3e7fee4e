"""Matchings that become dicts only when they are read, which at national size is their cost."""

from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._names import Roster, as_matching

T = TypeVar("T")


@dataclass(frozen=True)
class Outcome:
    """The truthful partners, which outcomes share, and the proposers who move from them.

    It does not refer to the market, so it stays right after a change and keeps no lists alive.
    """

    rosters: tuple[Roster[Any], Roster[Any]]
    truthful: NDArray[np.uint32]
    moves: tuple[NDArray[np.intp], NDArray[np.uint32]] | None = None

    def changed_to(self, partners: NDArray[np.uint32]) -> "Outcome":
        moved = np.flatnonzero(partners != self.truthful)
        return Outcome(self.rosters, self.truthful, (moved, partners[moved]))

    def named(self) -> dict[Any, Any]:
        partners = self.truthful.copy()
        if self.moves is not None:
            moved, new_partners = self.moves
            partners[moved] = new_partners
        return as_matching(self.rosters, partners)


class MadeWhenRead(Generic[T]):
    """A dataclass field that may be given an `Outcome`, and reads as its dict."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __set__(self, instance: object, value: T | Outcome) -> None:
        vars(instance)[self._name] = value

    def __get__(self, instance: object, owner: type) -> T:
        if instance is None:
            # This tells `dataclass` that the field has no default.
            raise AttributeError(self._name)
        fields = vars(instance)
        if isinstance(value := fields[self._name], Outcome):
            value = fields[self._name] = value.named()
        matching: T = value
        return matching

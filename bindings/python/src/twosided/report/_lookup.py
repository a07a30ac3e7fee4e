"""Questions about the true lists with their ties, asked by name."""

import math
from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import Finding
from .._names import Side
from ..tables._preferences import Preferences
from . import _shape
from ._subject import Subject

Partners = NDArray[np.int32]

_PROPOSERS, _RECEIVERS = 0, 1


def texts(names: Iterable[Any]) -> list[str]:
    return list(map(str, names))


def text(name: Any) -> str | None:
    return None if name is None else str(name)


class Lookup:
    def __init__(self, subject: Subject) -> None:
        self.market = subject.market
        self.proposing = subject.proposing
        self._subject = subject

    @cached_property
    def partners(self) -> Partners:
        """The outcome of the true lists, by position, without the pairs fixed in advance."""
        return self.market.match_ids(self.proposing)

    @cached_property
    def receiver_names(self) -> list[str | None]:
        """By position. The last is None, so that -1 is nobody."""
        return [*texts(self.market.receivers), None]

    @cached_property
    def applications(self) -> Preferences:
        """The proposers' lists."""
        if self._subject.lists is not None:
            return self._subject.lists[_PROPOSERS]
        ids, starts = self.market.get_rows("proposers")
        agent = np.repeat(np.arange(len(starts) - 1), np.diff(starts))
        return Preferences(len(starts) - 1, agent, ids.astype(np.int32), np.zeros(len(ids), bool))

    @cached_property
    def choices(self) -> Partners:
        """Which choice each proposer got, from 0, where a tie is one choice; -1 for none."""
        return self.applications.places(self.partners)

    @cached_property
    def _ids(self) -> list[dict[Any, int]]:
        sides = self.market.proposers, self.market.receivers
        return [{name: at for at, name in enumerate(side)} for side in sides]

    def rank(self, side: Side, agent: Any, other: Any) -> float:
        """Infinite for nobody, who is worse than anyone listed."""
        found = None if other is None else self.market.get_rank(side, agent, other)
        return math.inf if found is None else found

    def applicants(self, receiver: Any) -> set[Any]:
        lists = self.applications
        agents = lists.agent[lists.other == self._ids[_RECEIVERS][receiver]]
        return set(map(self.market.proposers.__getitem__, agents.tolist()))

    def _equal(self, side: int, agent: Any, old: Iterable[Any], new: Iterable[Any]) -> bool | None:
        subject = self._subject
        if subject.draw is None or subject.lists is None:
            return False if subject.draw is None else None
        lists, own, ids = subject.lists[side], self._ids[side][agent], self._ids[1 - side]
        entries = slice(lists.starts[own], lists.starts[own + 1])
        tiers = np.cumsum(~lists.tied[entries])
        before, after = (
            tiers[np.isin(lists.other[entries], [ids[name] for name in names if name is not None])]
            for names in (old, new)
        )
        return np.array_equal(before, after)

    def gain_is_within_ties(self, finding: Finding[Any, Any]) -> bool | None:
        """Whether partners are only traded for their equals. None if that is not known."""
        if finding.manipulation == "one_for_all":
            return False if self._subject.draw is None else None
        if finding.beneficiary is None:
            return self._equal(_PROPOSERS, finding.proposer, finding.gives_up, finding.gets)
        return self._equal(_RECEIVERS, finding.beneficiary, finding.gives_up, finding.gets)

    def move(self, proposer: Any, before: Any, after: Any) -> _shape.Move:
        worse = self.rank("proposers", proposer, after) > self.rank("proposers", proposer, before)
        tied = self._equal(_PROPOSERS, proposer, [before], [after])
        return _shape.Move(str(proposer), text(before), text(after), worse, tied)

    def moves_up(self, better: Partners) -> list[_shape.Move]:
        """The moves to partners of whom none is worse. Unlike `move`, it suits a whole market."""
        movers = np.flatnonzero(better != self.partners)
        tied = (self.applications.places(better) == self.choices)[movers].tolist()
        if self._subject.draw is not None and self._subject.lists is None:
            tied = [None] * len(movers)
        proposers, names = self.market.proposers, self.receiver_names
        ids = movers.tolist(), self.partners[movers].tolist(), better[movers].tolist()
        return [
            _shape.Move(str(proposers[mover]), names[before], names[after], False, within_ties)
            for mover, before, after, within_ties in zip(*ids, tied, strict=True)
        ]

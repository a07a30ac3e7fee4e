"""One agent's outcome, choice by choice, in words that can be sent on."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .. import Reason
from .._names import SIDES, Side
from .._results import counted
from .._sides import capitalized
from ..tables import NameIndex, TableError
from ..tables._messages import quoted
from ._lists import (
    NOBODY,
    PROPOSERS,
    RECEIVERS,
    Ints,
    choice_numbers,
    find_entries,
    marked_ties,
    ranks,
)
from ._priorities import receivers_entries, values_at
from ._reading import chosen_side
from ._scheme import Scheme


class Step(NamedTuple):
    """Someone on the agent's list, and why the two are together or are not."""

    # From 1. Equals share a number.
    number: int
    name: Any
    reason: Reason


@dataclass(frozen=True)
class Story:
    """Why an agent got this outcome. `str` gives it in words."""

    side: Side
    name: Any
    partners: list[Any]
    # The whole list, best first. Fixed pairs are not on it.
    steps: list[Step]
    lines: list[str]

    def __str__(self) -> str:
        return "\n".join(self.lines)


class _Teller:
    """What the stories of both sides share. Its arrays run along the agent's list."""

    def __init__(self, scheme: Scheme, side: int, agent: int, name_others: bool) -> None:
        self.scheme, self.agent, self.name_others = scheme, agent, name_others
        self.proposer, self.receiver = scheme.sides.proposer, scheme.sides.receiver
        self.rows = scheme.market.explain_ids(
            scheme.open_partners, SIDES[side], agent, marked_ties(scheme.tied)
        )
        self.reasons = list(map(Reason, self.rows["reason"].tolist()))
        self.others = self.rows["receiver" if side == PROPOSERS else "proposer"]
        self.fixed_seats = scheme.filled(scheme.fixed)

        lists, stated = scheme.sheets.tied.lists[side], scheme.sheets.stated[side]
        self.entries = find_entries(lists, np.full(len(self.others), agent), self.others)
        self.numbers = (choice_numbers if side == PROPOSERS else ranks)(lists, self.entries)
        written = lists.starts[agent + 1] if stated is None else lists.starts[agent] + stated[agent]
        self.added = self.entries >= written
        names = scheme.sheets.names[1 - side]
        named = map(names.__getitem__, self.others.tolist())
        self.steps = list(map(Step, self.numbers.tolist(), named, self.reasons))

    def proposer_called(self, agent: int) -> str:
        return self.proposer.called(self.scheme.proposer_name(agent))

    def receiver_called(self, agent: int) -> str:
        return self.receiver.called(self.scheme.receiver_name(agent))

    def values(self, entry: int) -> list[str]:
        texts = zip(self.scheme.sheets.priorities, values_at(self.scheme, entry), strict=True)
        return [f"{priority.label} {text}" for priority, text in texts if text]

    def method(self) -> list[str]:
        scheme = self.scheme
        proposing = scheme.sides.of(scheme.proposing).many
        lines = ["", f"Seats were given by deferred acceptance, in which the {proposing} propose."]
        if scheme.has_ties:
            seed = "" if scheme.lottery is None else f", with seed {scheme.lottery}"
            lines.append(f"Ties were broken by {scheme.tie_breaker}{seed}.")
        return lines + [rule.text for rule in scheme.rules if rule.kind != "minimum"]


class _ProposerTeller(_Teller):
    def __init__(self, scheme: Scheme, agent: int, name_others: bool) -> None:
        super().__init__(scheme, PROPOSERS, agent, name_others)
        self.called = self.proposer_called(agent)
        self.own_entries = receivers_entries(scheme, self.others, self.rows["proposer"])
        self.last_entries = receivers_entries(scheme, self.others, self.rows["weakest"])
        lists = scheme.sheets.tied.lists[RECEIVERS]
        self.own_ranks, self.last_ranks = (
            self._ranks(lists, entries) for entries in (self.own_entries, self.last_entries)
        )

    @staticmethod
    def _ranks(lists: Any, entries: Ints) -> Ints:
        found = np.zeros(len(entries), np.int64)
        found[entries != NOBODY] = ranks(lists, entries[entries != NOBODY])
        return found

    def _last_admitted(self, at: int) -> str:
        name = f", {self.proposer_called(self.rows['weakest'][at])}," if self.name_others else ""
        return f"the last {self.proposer} admitted{name}"

    def _standing(self, rank: int, entry: int) -> str:
        values = self.values(entry)
        return f"rank {rank:,} ({', '.join(values)})" if values else f"rank {rank:,}"

    def _why(self, at: int) -> str:
        reason, fixed = self.reasons[at], int(self.fixed_seats[self.others[at]])
        if reason == Reason.ASSIGNED:
            return "admitted."
        if reason == Reason.NOT_ACCEPTABLE:
            return f"it did not list {self.called}."
        if reason == Reason.NO_SEATS:
            return "all of its seats were fixed in advance." if fixed else "it has no seats."
        own = self._standing(self.own_ranks[at], self.own_entries[at])
        taken = f" It had {counted(fixed, 'seat')} fixed in advance." if fixed else ""
        if reason == Reason.LOST_TIE:
            equals = f"{self.called} and {self._last_admitted(at)} share {own}"
            return f"lost by {self.scheme.tie_breaker}. {equals}.{taken}"
        last = self._standing(self.last_ranks[at], self.last_entries[at])
        return (
            f"it was full with {self.proposer.many} whom it ranks higher. "
            f"{self.called} has {own}; {self._last_admitted(at)} has {last}.{taken}"
        )

    def _choice(self, at: int) -> str:
        label = "Not chosen, so last" if self.added[at] else f"Choice {self.numbers[at]}"
        return f"  {label}, {self.receiver_called(self.others[at])}: {self._why(at)}"

    def lines(self) -> list[str]:
        scheme, count = self.scheme, len(self.steps)
        if (fixed := scheme.fixed[self.agent]) != NOBODY:
            seat = f"{self.called} has a seat at {self.receiver_called(fixed)}."
            return [seat, "", "It was fixed in advance, so the lists played no part."]
        if not count:
            return [f"{self.called} has no seat, having listed no {self.receiver}."]
        if Reason.ASSIGNED in self.reasons:
            won = self.reasons.index(Reason.ASSIGNED)
            which = "not one of their choices" if self.added[won] else f"choice {self.numbers[won]}"
            headline = f"{self.called} has a seat at {self.receiver_called(self.others[won])}"
            lines = [f"{headline}, which is {which}.", "", *map(self._choice, range(won + 1))]
            if rest := int(np.count_nonzero(~self.added[won + 1 :])):
                lines.append(f"  {counted(rest, 'other choice')} not needed.")
        else:
            lines = [f"{self.called} has no seat.", "", *map(self._choice, range(count))]
        return lines + self.method()


class _ReceiverTeller(_Teller):
    def __init__(self, scheme: Scheme, agent: int, name_others: bool) -> None:
        super().__init__(scheme, RECEIVERS, agent, name_others)
        self.called = self.receiver_called(agent)

    def _why(self, at: int) -> str:
        reason, partner = self.reasons[at], self.scheme.open_partners[self.others[at]]
        if reason in (Reason.HAS_BETTER, Reason.HAS_EQUAL):
            where = self.receiver_called(partner) if self.name_others else self.receiver.a
            how = "prefer" if reason == Reason.HAS_BETTER else "like as much"
            return f"has a seat at {where}{',' * self.name_others} which they {how}."
        return {
            Reason.ASSIGNED: "admitted.",
            Reason.NOT_CHOSEN: f"did not list {self.called}.",
            Reason.LOST_TIE: f"equal to the last admitted, and lost by {self.scheme.tie_breaker}.",
        }.get(reason, "turned away, as no seat was left.")

    def _applicant(self, at: int) -> str:
        label = "Not listed, so last" if self.added[at] else f"Rank {self.numbers[at]:,}"
        values = self.values(self.entries[at])
        name = self.proposer_called(self.others[at]) + (f" ({', '.join(values)})" if values else "")
        return f"  {label}, {name}: {self._why(at)}"

    def _told(self, full: bool) -> int:
        """How many entries mattered: all of them, or those down to the cut-off and its tie."""
        if not full:
            return len(self.steps)
        reached = np.isin(self.rows["reason"], [Reason.ASSIGNED, Reason.LOST_TIE])
        return int(np.flatnonzero(reached).max(initial=-1)) + 1

    def lines(self) -> list[str]:
        scheme, agent = self.scheme, self.agent
        seats, filled = (
            int(scheme.sheets.tied.seats[agent]),
            int(scheme.filled(scheme.partners)[agent]),
        )
        lines = [f"{self.called} has {self.proposer.counted(filled)} for {counted(seats, 'seat')}."]
        if (minimums := scheme.sheets.minimums) is not None and filled < minimums[agent]:
            lines.append(f"That is below its lower quota of {minimums[agent]:,}.")
        lines.append("")
        for proposer in np.flatnonzero(scheme.fixed == agent).tolist():
            lines.append(f"  Fixed in advance: {self.proposer_called(proposer)}.")
        told = self._told(filled == seats)
        lines += map(self._applicant, range(told))
        if rest := self.reasons[told:]:
            refused = rest.count(Reason.FULL) + rest.count(Reason.NO_SEATS)
            further = f"{counted(len(rest), 'name')} further down its list"
            lines.append(f"  No seat was left for the {further}, of whom {refused:,} wanted one.")
        applied = int(np.count_nonzero(scheme.lists[PROPOSERS].other == agent))
        if void := applied - len(self.reasons) + self.reasons.count(Reason.NOT_CHOSEN):
            lines.append(f"  It did not list {self.proposer.counted(void)} who would take a seat.")
        return lines + self.method()


def find_agent(scheme: Scheme, who: Any, side: str | None) -> list[tuple[Side, int]]:
    """Those who have this name: one agent, or one of each side."""
    searched = SIDES if side is None else [chosen_side(side, scheme.sides, "--side")]
    indexes = {each: NameIndex(scheme.sheets.names[SIDES.index(each)]) for each in searched}
    found = [(each, index.find(str(who))) for each, index in indexes.items()]
    if known := [(each, agent) for each, agent in found if agent is not None]:
        return known
    nearest = [quoted(name) for index in indexes.values() if (name := index.nearest(str(who)))]
    nobody = " or ".join(scheme.sides.of(each).one for each in searched)
    hint = f" Is it {' or '.join(nearest)}?" if nearest else ""
    raise TableError(f"No {nobody} is called {quoted(str(who))}.{hint}")


def story_of(scheme: Scheme, side: Side, agent: int, name_others: bool) -> Story:
    teller: _ProposerTeller | _ReceiverTeller
    if side == "proposers":
        teller = _ProposerTeller(scheme, agent, name_others)
        name, partner = scheme.proposer_name(agent), scheme.receiver_name(scheme.partners[agent])
        partners = [] if partner is None else [partner]
    else:
        teller, name = _ReceiverTeller(scheme, agent, name_others), scheme.receiver_name(agent)
        partners = list(map(scheme.proposer_name, np.flatnonzero(scheme.partners == agent)))
    return Story(side, name, partners, teller.steps, teller.lines())


def on_both_sides(scheme: Scheme, who: Any) -> str:
    proposer, receiver = scheme.sides.proposer, scheme.sides.receiver
    return f"{capitalized(proposer.a)} and {receiver.a} are both called {quoted(str(who))}."


def explain(
    scheme: Scheme, who: Any, *, side: str | None = None, name_others: bool = False
) -> Story:
    """Why the agent of this name got this outcome. Give `side` if both sides have the name.

    A proposer's story names no other proposer, and a receiver's does not tell where its
    applicants went, unless `name_others` is set.
    """
    first, *others = find_agent(scheme, who, side)
    if others:
        raise TableError(f"{on_both_sides(scheme, who)} Say which with --side.")
    return story_of(scheme, *first, name_others)

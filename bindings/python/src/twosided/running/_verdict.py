"""What `check` found, and the same in words and as JSON."""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from .. import __version__
from .._results import counted
from .._sides import capitalized
from ..tables import Note
from ._scheme import Scheme

_FORMAT = 1
_LISTINGS = (
    "over_seats",
    "not_listed",
    "broken_fixed_pairs",
    "blocking_pairs",
    "differences",
    "below_minimum",
)


class OverSeats(NamedTuple):
    receiver: Any
    seats: int
    assigned: int


class NotListed(NamedTuple):
    """An assigned pair, and whose list lacks the other."""

    proposer: Any
    receiver: Any
    by: Literal["proposer", "receiver", "both"]


class BrokenFixedPair(NamedTuple):
    proposer: Any
    receiver: Any
    assigned: Any


class BlockingPair(NamedTuple):
    """Two who would rather be together. `displaces` is the receiver's weakest partner."""

    proposer: Any
    receiver: Any
    # "tie": the receiver's list has the two equal, and the tie was broken for this proposer.
    reason: Literal["free_seat", "outranks", "tie", "fixed_elsewhere"]
    assigned: Any
    displaces: Any


class Difference(NamedTuple):
    """How a proposer `fares` in the assignment, against the outcome of deferred acceptance."""

    proposer: Any
    assigned: Any
    outcome: Any
    fares: Literal["better", "worse", "equally"]


class BelowMinimum(NamedTuple):
    receiver: Any
    assigned: int
    minimum: int


@dataclass(frozen=True)
class Verdict:
    """What is wrong with an assignment. `str` gives it in words."""

    over_seats: list[OverSeats]
    not_listed: list[NotListed]
    broken_fixed_pairs: list[BrokenFixedPair]
    blocking_pairs: list[BlockingPair]
    # None if ties were kept, as each way to break them has an outcome of its own.
    is_outcome: bool | None
    differences: list[Difference]
    # Lower quotas are not enforced, so these leave an assignment valid.
    below_minimum: list[BelowMinimum]
    # What was noticed in the assignment's file.
    notes: list[Note]
    scheme: Scheme = field(repr=False, compare=False)

    @property
    def valid(self) -> bool:
        """Whether it respects the seats, the lists and the fixed pairs."""
        return not (self.over_seats or self.not_listed or self.broken_fixed_pairs)

    @property
    def stable(self) -> bool:
        """Whether it is valid and no pair blocks it."""
        return self.valid and not self.blocking_pairs

    def __str__(self) -> str:
        return "\n".join(_Wording(self).lines())


class _Wording:
    def __init__(self, verdict: Verdict) -> None:
        self.verdict, self.scheme = verdict, verdict.scheme
        self.proposer, self.receiver = self.scheme.sides.proposer, self.scheme.sides.receiver

    def partner(self, name: Any) -> str:
        return "no seat" if name is None else self.receiver.called(name)

    def headline(self) -> str:
        if not self.verdict.valid:
            return "The assignment is not valid."
        if not self.verdict.stable:
            return "The assignment is valid, but not stable."
        return "The assignment is valid and stable."

    def comparison(self) -> str:
        if self.verdict.is_outcome is None:
            return (
                "The lists have ties, so only a strict preference on both sides blocks. To compare "
                "it with deferred acceptance, give --lottery SEED or --ties file-order."
            )
        scheme = self.scheme
        seed = "" if scheme.lottery is None else f" with seed {scheme.lottery}"
        ties = f", with ties broken by {scheme.tie_breaker}{seed}" if scheme.has_ties else ""
        return (
            f"It is {'' if self.verdict.is_outcome else 'not '}the outcome of deferred acceptance "
            f"in which the {scheme.sides.of(scheme.proposing).many} propose{ties}."
        )

    def over_seats(self, flaw: OverSeats) -> str:
        assigned, seats = self.proposer.counted(flaw.assigned), counted(flaw.seats, "seat")
        return f"{self.receiver.called(flaw.receiver)} has {assigned} for {seats}."

    def not_listed(self, flaw: NotListed) -> str:
        proposer, receiver = self.proposer.called(flaw.proposer), self.partner(flaw.receiver)
        why = {
            "proposer": "but does not list it",
            "receiver": f"which does not list {proposer}",
            "both": "and neither lists the other",
        }
        return f"{proposer} is assigned to {receiver}, {why[flaw.by]}."

    def broken_fixed_pair(self, flaw: BrokenFixedPair) -> str:
        proposer, receiver = self.proposer.called(flaw.proposer), self.partner(flaw.receiver)
        return f"{proposer} is fixed to {receiver}, but has {self.partner(flaw.assigned)}."

    def blocking_pair(self, pair: BlockingPair) -> str:
        proposer, receiver = self.proposer.called(pair.proposer), self.partner(pair.receiver)
        weakest = self.proposer.called(pair.displaces)
        why = {
            "free_seat": "has a free seat",
            "fixed_elsewhere": f"gives a seat to {weakest}, who is fixed elsewhere",
            "outranks": f"ranks {proposer} above {weakest}, who has a seat there",
            "tie": f"ranks {proposer} equal to {weakest}, who has a seat there but comes later by "
            f"{self.scheme.tie_breaker}",
        }
        wish = f"{proposer} has {self.partner(pair.assigned)} and prefers {receiver}"
        return f"{wish}, which {why[pair.reason]}."

    def difference(self, change: Difference) -> str:
        fares = "no better or worse" if change.fares == "equally" else change.fares
        partners = f"{self.partner(change.assigned)} instead of {self.partner(change.outcome)}"
        return f"{self.proposer.called(change.proposer)} has {partners}: {fares}."

    def below_minimum(self, miss: BelowMinimum) -> str:
        return f"{self.receiver.called(miss.receiver)} has {miss.assigned:,} of {miss.minimum:,}."

    def lines(self) -> Iterator[str]:
        verdict = self.verdict
        yield self.headline()
        yield self.comparison()
        yield from (rule.text for rule in self.scheme.rules)
        differing = f"{capitalized(self.proposer.many)} who fare differently from that outcome"
        sections: list[tuple[str, list[Any], Any]] = [
            ("Over the seats", verdict.over_seats, self.over_seats),
            ("Not listed", verdict.not_listed, self.not_listed),
            ("Fixed pairs that are not kept", verdict.broken_fixed_pairs, self.broken_fixed_pair),
            ("Blocking pairs", verdict.blocking_pairs, self.blocking_pair),
            (differing, verdict.differences, self.difference),
            ("Below the lower quota", verdict.below_minimum, self.below_minimum),
        ]
        for heading, items, sentence in sections:
            if items:
                yield f"\n{heading} ({len(items):,}):"
                yield from (f"  {sentence(item)}" for item in items)


def verdict_lines(verdict: Verdict) -> Iterator[str]:
    return _Wording(verdict).lines()


def _json_row(item: Any) -> str:
    # Numbered agents are named by strings too, as in the audit's JSON.
    counts = ("seats", "assigned", "minimum") if isinstance(item, OverSeats | BelowMinimum) else ()
    fields = item._asdict().items()
    return json.dumps({k: v if v is None or k in counts else str(v) for k, v in fields})


def verdict_json(verdict: Verdict) -> Iterator[str]:
    """In pieces, with a line for each pair, since there may be millions."""
    head = {
        "format": _FORMAT,
        "version": __version__,
        "valid": verdict.valid,
        "stable": verdict.stable,
        "is_outcome": verdict.is_outcome,
        "rules": [rule._asdict() for rule in verdict.scheme.rules],
    }
    yield "{\n" + ",\n".join(f'  "{key}": {json.dumps(value)}' for key, value in head.items())
    for key in _LISTINGS:
        items = getattr(verdict, key)
        yield f',\n  "{key}": ['
        for at, item in enumerate(items):
            yield f"{',' if at else ''}\n    {_json_row(item)}"
        yield "\n  ]" if items else "]"
    yield "\n}\n"

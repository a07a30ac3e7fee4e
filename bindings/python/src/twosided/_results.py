"""What queries take and return. Printed, each fits a screen whatever the market's size."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

from ._names import P, R

T = TypeVar("T")

_SHOWN = 8


def _abridged(items: Sequence[T], describe: Callable[[T], str] = repr) -> list[str]:
    rest = [f"... {len(items) - _SHOWN:,} more"] if len(items) > _SHOWN else []
    return [*map(describe, items[:_SHOWN]), *rest]


def _listed(items: Sequence[Any]) -> str:
    return f"[{', '.join(_abridged(items))}]"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


@dataclass(frozen=True, kw_only=True)
class Misreport(Generic[P, R]):
    """Reorderings that stand in for the true list of a proposer, of a receiver, or of both."""

    proposer: P | None = None
    proposer_list: Sequence[R] = ()
    receiver: R | None = None
    receiver_list: Sequence[P] = ()


@dataclass(frozen=True, kw_only=True, repr=False)
class Strategy(Misreport[P, R]):
    """An optimal misreport and its outcome. With no gain, it is the truth and its outcome.

    `proposer` and `receiver` are those who misreport, or None. `gain` is the places won in the
    true list of `beneficiary`; for one-for-all that is None, and the gain is over all seats.
    `pushed_up` are the receivers whom the proposer moves from below his partner to above.
    """

    beneficiary: R | None
    gain: int
    matching: dict[P, R | None]
    truthful_matching: dict[P, R | None]
    pushed_up: list[R]

    def __repr__(self) -> str:
        who = "the receivers" if self.beneficiary is None else f"receiver {self.beneficiary!r}"
        if not self.gain:
            return f"No gain for {who} by this manipulation."
        lines = [f"A gain of {counted(self.gain, 'place')} for {who}."]
        if self.proposer is not None:
            pushed = f", pushing up {_listed(self.pushed_up)}" if self.pushed_up else ""
            lines += [f"proposer {self.proposer!r} reports {_listed(self.proposer_list)}{pushed}"]
        if self.receiver is not None:
            lines += [f"receiver {self.receiver!r} reports {_listed(self.receiver_list)}"]
        before, after = self.truthful_matching, self.matching
        moved = [name for name in after if after[name] != before[name]]
        # Her own new partner must not be among those left out.
        moved.sort(key=lambda name: after[name] != self.beneficiary)
        lines += _abridged(moved, lambda m: f"proposer {m!r}: {before[m]!r} -> {after[m]!r}")
        return "\n  ".join(lines)


class Proposal(NamedTuple):
    """One step of a run. `rejected` is the sender, the one displaced, or None."""

    sender: Any
    recipient: Any
    rejected: Any


@dataclass(frozen=True)
class Best(Generic[P]):
    """A receiver's best partner by one kind of manipulation, and the first proposer who helps."""

    partner: P | None
    gain: int
    accomplice: P | None


@dataclass(frozen=True)
class ReceiverReport(Generic[P]):
    """Her truthful partner, and her best alone, by a no-regret accomplice, and as a pair."""

    partner: P | None
    alone: Best[P]
    accomplice: Best[P]
    pair: Best[P]


@dataclass(frozen=True)
class ProposerReport(Generic[R]):
    """His truthful partner, his one-for-all gain, and the fewest push-ups that win it."""

    partner: R | None
    gain: int
    push_ups: int


@dataclass(frozen=True, repr=False)
class Audit(Generic[P, R]):
    """Reports by name. `unexamined` are the receivers who do not have exactly one seat."""

    receivers: dict[R, ReceiverReport[P]]
    proposers: dict[P, ProposerReport[R]]
    unexamined: list[R]

    def __repr__(self) -> str:
        hers = self.receivers.items()
        groups: dict[str, Sequence[Any]] = {
            "receivers who gain alone": [name for name, best in hers if best.alone.gain],
            "with an accomplice": [name for name, best in hers if best.accomplice.gain],
            "as a pair": [name for name, best in hers if best.pair.gain],
            "proposers who can help all": [
                name for name, his in self.proposers.items() if his.gain
            ],
        }
        if self.unexamined:
            groups["receivers not examined, for not having one seat"] = self.unexamined
        sizes = counted(len(self.proposers), "proposer"), counted(len(self.receivers), "receiver")
        lines = [f"{group}: {_listed(names)}" for group, names in groups.items()]
        return "\n  ".join([f"An audit of {' and '.join(sizes)}.", *lines])

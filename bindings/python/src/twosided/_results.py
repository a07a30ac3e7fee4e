"""What queries take and return. Printed, each fits a screen whatever the market's size."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, NamedTuple, TypeVar

from ._names import P, R, Side
from ._outcomes import MadeWhenRead

T = TypeVar("T")

Manipulation = Literal["alone", "accomplice", "pair", "shorten", "one_for_all", "truncate"]

_SHOWN = 8


def abridged(items: Sequence[T], describe: Callable[[T], str] = repr) -> list[str]:
    rest = [f"... {len(items) - _SHOWN:,} more"] if len(items) > _SHOWN else []
    return [*map(describe, items[:_SHOWN]), *rest]


def _listed(items: Sequence[Any]) -> str:
    return f"[{', '.join(abridged(items))}]"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


@dataclass(frozen=True, kw_only=True)
class Misreport(Generic[P, R]):
    """Lists that stand in for the true list of a proposer, of a receiver, or of both.

    The proposer's is a reordering. The receiver's may also leave proposers out. When the
    receivers propose, both may be shorter.
    """

    proposer: P | None = None
    proposer_list: Sequence[R] = ()
    receiver: R | None = None
    receiver_list: Sequence[P] = ()


def _reports(misreport: Misreport[Any, Any], pushed_up: Sequence[Any]) -> list[str]:
    him, her, lines = misreport.proposer, misreport.receiver, []
    if him is not None:
        pushed = f", pushing up {_listed(pushed_up)}" if pushed_up else ""
        lines += [f"proposer {him!r} reports {_listed(misreport.proposer_list)}{pushed}"]
    if her is not None:
        lines += [f"receiver {her!r} reports {_listed(misreport.receiver_list)}"]
    return lines


@dataclass(frozen=True, kw_only=True, repr=False)
class Strategy(Misreport[P, R]):
    """An optimal misreport and its outcome. With no gain, it is the truth and its outcome.

    `proposer` and `receiver` are those who misreport, or None. `gain` is the ranks won in the
    true list of `beneficiary`; for one-for-all that is None, and the gain is all receivers'.
    `pushed_up` are the receivers whom the proposer moves from below their partner to above.
    The two matchings become dicts when they are first read, and are those of the market as it was.
    """

    beneficiary: R | None
    gain: int
    matching: MadeWhenRead[dict[P, R | None]] = MadeWhenRead()  # noqa: RUF009
    truthful_matching: MadeWhenRead[dict[P, R | None]] = MadeWhenRead()  # noqa: RUF009
    pushed_up: list[R]

    def __getstate__(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in vars(self)}

    def __repr__(self) -> str:
        who = "the receivers" if self.beneficiary is None else f"receiver {self.beneficiary!r}"
        if not self.gain:
            return f"No gain for {who} by this manipulation."
        lines = [f"A gain of {counted(self.gain, 'place')} for {who}."]
        lines += _reports(self, self.pushed_up)
        before, after = self.truthful_matching, self.matching
        moved = [name for name in after if after[name] != before[name]]
        # The beneficiary's new partners come first, since a long list is cut short.
        moved.sort(key=lambda name: after[name] != self.beneficiary)
        lines += abridged(moved, lambda m: f"proposer {m!r}: {before[m]!r} -> {after[m]!r}")
        return "\n  ".join(lines)


@dataclass(frozen=True, kw_only=True)
class GroupMisreport(Generic[P, R]):
    """Lists that stand in for those of any agents. Each reorders or shortens the true list."""

    proposer_lists: Mapping[P, Sequence[R]] = field(default_factory=dict)
    receiver_lists: Mapping[R, Sequence[P]] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True, repr=False)
class GroupStrategy(GroupMisreport[P, R]):
    """What a group reports, and the outcome. A member who has no list here is truthful.

    `gain` is the ranks won by `beneficiary`, or by all receivers if that is None. From
    `bring_about`, whose matching need not be better for anyone, it is None.
    """

    matching: dict[P, R | None]
    gain: int | None
    beneficiary: R | None

    def __repr__(self) -> str:
        who = "the receivers" if self.beneficiary is None else f"receiver {self.beneficiary!r}"
        if self.gain == 0:
            return f"No gain for {who} by this group."
        reports: list[tuple[str, Any, Sequence[Any]]] = []
        reports += [("proposer", *report) for report in self.proposer_lists.items()]
        reports += [("receiver", *report) for report in self.receiver_lists.items()]
        headline = f"The matching comes about with {counted(len(reports), 'misreport')}."
        if self.gain is not None:
            headline = f"A gain of {counted(self.gain, 'place')} for {who}."
        lines = abridged(reports, lambda x: f"{x[0]} {x[1]!r} reports {_listed(x[2])}")
        return "\n  ".join([headline, *lines])


class Obstacle(NamedTuple):
    """Why a group cannot bring a matching about. Exactly one of the two is given.

    `blocking_pair` is a proposer and a receiver whom no report of the group keeps apart. In a
    `cycle` of receivers, no proposal from outside can start the rejections that the matching needs.
    """

    blocking_pair: tuple[Any, Any] | None
    cycle: list[Any]


class Proposal(NamedTuple):
    """One step of a run. `rejected` is the sender, the one displaced, or None."""

    sender: Any
    recipient: Any
    rejected: Any


class Move(NamedTuple):
    """A proposer's change of partner. None is being unmatched."""

    proposer: Any
    before: Any
    after: Any


class Rotation(NamedTuple):
    """Moves that together lead from one stable matching to the next, worse for these proposers.

    `after` are the indices of rotations that must come first, as must those that they come after.
    """

    moves: list[Move]
    after: list[int]


class Shortfall(NamedTuple):
    """A receiver's lower quota, and the smaller number of partners that it has."""

    quota: int
    matched: int


@dataclass(frozen=True)
class Best(Generic[P]):
    """A receiver's best partner by one kind of manipulation, and the first proposer who helps."""

    partner: P | None
    gain: int
    accomplice: P | None


@dataclass(frozen=True)
class ReceiverReport(Generic[P]):
    """A receiver's truthful partner, and its best alone, by an accomplice, and as a pair."""

    partner: P | None
    alone: Best[P]
    accomplice: Best[P]
    pair: Best[P]


@dataclass(frozen=True)
class ProposerReport(Generic[R]):
    """A proposer's truthful partner, one-for-all gain, and the fewest push-ups that win it."""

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


_WAYS = {
    "alone": "alone",
    "accomplice": "with an accomplice",
    "pair": "as a pair",
    "shorten": "by shortening",
    "one_for_all": "by one-for-all",
    "truncate": "by cutting the list short",
}


@dataclass(frozen=True, kw_only=True, repr=False)
class Finding(Misreport[P, R]):
    """The best gain of one agent by one kind of manipulation, and a misreport that wins it.

    `partners` and `new_partners` are the beneficiary's, best first. For one-for-all there is
    no one beneficiary, and both hold the partner whom the proposer keeps.
    For "truncate" the proposer is the one who gains, the partners are the proposer's, and
    `beneficiary` is None.
    """

    manipulation: Manipulation
    beneficiary: R | None
    gain: int
    partners: list[Any]
    new_partners: list[Any]
    pushed_up: list[R]

    @property
    def gives_up(self) -> list[Any]:
        kept = set(self.new_partners)
        return [name for name in self.partners if name not in kept]

    @property
    def gets(self) -> list[Any]:
        kept = set(self.partners)
        return [name for name in self.new_partners if name not in kept]

    def _headline(self) -> str:
        gain = f"{counted(self.gain, 'place')} {_WAYS[self.manipulation]}"
        if self.manipulation == "one_for_all":
            return f"proposer {self.proposer!r} wins the receivers {gain}"
        swap = f"gets {_listed(self.gets)}, gives up {_listed(self.gives_up)}"
        if self.manipulation == "truncate":
            return f"proposer {self.proposer!r} wins {gain}: {swap}"
        return f"receiver {self.beneficiary!r} wins {gain}: {swap}"

    def __repr__(self) -> str:
        return "\n  ".join([self._headline(), *_reports(self, self.pushed_up)])


class Undecided(NamedTuple):
    """A search that passed its budget: nothing is known of what the receiver can gain by it."""

    manipulation: Manipulation
    receiver: Any


@dataclass(frozen=True, repr=False)
class FullAudit(Generic[P, R]):
    """Every gain, largest first. Whoever was examined and is in neither list gains nothing."""

    findings: list[Finding[P, R]]
    undecided: list[Undecided]
    proposers_examined: int
    receivers_examined: int
    proposing: Side = "proposers"

    def __repr__(self) -> str:
        his = counted(self.proposers_examined, "proposer")
        hers = counted(self.receivers_examined, "receiver")
        if self.proposing == "receivers":
            hers += ", who propose"
        lines = [f"A full audit of {his} and {hers}: {counted(len(self.findings), 'gain')}."]
        lines += abridged(self.findings, Finding._headline)
        lines += abridged(
            self.undecided, lambda x: f"undecided: receiver {x.receiver!r} {_WAYS[x.manipulation]}"
        )
        return "\n  ".join(lines)

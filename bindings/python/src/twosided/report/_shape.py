"""The report's content. These fields are the JSON that docs/report.md describes."""

from dataclasses import dataclass, field

from .._sides import Sides
from ..tables import Note

FORMAT = 1
MANIPULATIONS = ("alone", "shorten", "accomplice", "pair", "one_for_all")
TRUNCATE = "truncate"


def manipulations(proposing: str) -> tuple[str, ...]:
    """The keys of `by_manipulation`. Only where the receivers propose can a proposer gain alone."""
    return MANIPULATIONS if proposing == "proposers" else (*MANIPULATIONS, TRUNCATE)


@dataclass(frozen=True)
class Settings:
    command: str
    lottery: int | None
    ties: str | None
    sides: Sides = field(default_factory=Sides)


@dataclass(frozen=True)
class Rule:
    kind: str
    text: str


@dataclass(frozen=True)
class Cutoffs:
    columns: list[str]
    rows: list[list[str | int | float | None]]


@dataclass(frozen=True)
class Summary:
    proposers: int
    receivers: int
    seats: int
    matched: int
    void_applications: int
    has_ties: bool
    receivers_who_gain: int
    proposers_who_help_all: int
    by_manipulation: dict[str, int]
    proposers_who_gain: int
    fixed: int


@dataclass(frozen=True)
class Receiver:
    name: str
    seats: int
    filled: int
    applicants: int


@dataclass(frozen=True)
class Move:
    proposer: str
    before: str | None
    after: str | None
    worse: bool
    within_ties: bool | None


@dataclass(frozen=True)
class Effects:
    moves: list[Move]
    receivers_better: list[str]
    receivers_worse: list[str]
    receivers_mixed: list[str]
    promoted: list[str]
    demoted: list[str]
    left_out: list[str]


@dataclass(frozen=True)
class Finding:
    manipulation: str
    gain: int
    receiver: str | None
    proposer: str | None
    gives_up: list[str]
    gets: list[str]
    within_ties: bool | None
    pushed_up: list[str]
    proposer_list: list[str] | None
    receiver_list: list[str] | None
    effects: Effects | None


@dataclass(frozen=True)
class Undecided:
    manipulation: str
    receiver: str


@dataclass(frozen=True)
class Frequency:
    side: str
    name: str
    draws: int
    by_manipulation: dict[str, int]
    largest_gain: int


@dataclass(frozen=True)
class Lotteries:
    draws: int
    first_seed: int
    draws_with_a_gain: int
    draws_with_undecided: int
    fewest_matched: int
    most_matched: int
    agents: list[Frequency]


@dataclass(frozen=True)
class CostOfStability:
    with_help: list[Move]
    efficient: list[Move]
    waived: dict[str, list[str]]


@dataclass(frozen=True)
class GroupOutcome:
    gain: int
    gains: dict[str, int]
    most_for_member: dict[str, int | None]
    moves: list[Move]
    proposer_lists: dict[str, list[str]]
    receiver_lists: dict[str, list[str]]


@dataclass(frozen=True)
class GroupReport:
    file: str
    proposers: list[str]
    receivers: list[str]
    reordering: GroupOutcome | None
    shortening: GroupOutcome | None
    waiving: list[Move]


@dataclass(frozen=True)
class Report:
    format: int
    version: str
    settings: Settings
    files: dict[str, str]
    summary: Summary
    choices: list[int]
    findings: list[Finding]
    undecided: list[Undecided]
    several_stable_partners: dict[str, list[str]]
    lotteries: Lotteries | None
    notes: list[Note]
    receivers: list[Receiver]
    matching: dict[str, str | None]
    proposing: str
    rules: list[Rule]
    cutoffs: Cutoffs
    cost_of_stability: CostOfStability | None
    group: GroupReport | None

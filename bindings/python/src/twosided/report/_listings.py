"""The page's tables that grow with the market."""

from collections.abc import Sequence
from dataclasses import dataclass

from .._sides import capitalized
from ._phrases import WAYS, names
from ._shape import TRUNCATE, Report
from ._stories import Gainer

Cell = str | int | float


@dataclass(frozen=True)
class Listing:
    caption: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]

    @property
    def numeric(self) -> list[bool]:
        """For each column, whether it holds nothing but numbers."""
        return [
            all(row[at] == "" or not isinstance(row[at], str) for row in self.rows)
            for at in range(len(self.headings))
        ]


def _ways(report: Report) -> tuple[list[str], str]:
    """The ways in which a receiver may gain, and the one of a proposer."""
    if report.proposing == "receivers":
        return ["shorten"], TRUNCATE
    return ["alone", "shorten", "accomplice", "pair"], "one_for_all"


def _gains(report: Report, gainers: Sequence[Gainer]) -> dict[str, Listing]:
    proposer, receiver = report.settings.sides.proposer, report.settings.sides.receiver
    ways, _ = _ways(report)
    gains: list[list[Cell]] = []
    own: list[list[Cell]] = []
    helpers: list[list[Cell]] = []
    for gainer in gainers:
        best, by_way = gainer.findings[0], {f.manipulation: f.gain for f in gainer.findings}
        trade = [names(best.gives_up, 3), names(best.gets, 3)]
        if gainer.side == "receiver":
            gains.append([gainer.name, *(by_way.get(way, "") for way in ways), *trade])
        elif best.manipulation == TRUNCATE:
            own.append([gainer.name, best.gain, *trade])
        else:
            helpers.append([gainer.name, best.gain, names(best.pushed_up, 3)])
    return {
        "gains": Listing(
            f"Ranks that {receiver.a} can gain, and its best trade",
            [capitalized(receiver.one), *(WAYS[way] for way in ways), "Gives up", "Gets"],
            gains,
        ),
        "own": Listing(
            f"Ranks that {proposer.a} can gain by cutting their list short",
            [capitalized(proposer.one), "Gain", "Gives up", "Gets"],
            own,
        ),
        "helpers": Listing(
            f"{proposer.many} who can help {receiver.many}, and keep their own seat",
            [capitalized(proposer.one), "Ranks won for all", "Moves up"],
            helpers,
        ),
    }


def _cutoffs(report: Report) -> Listing:
    receiver, columns = report.settings.sides.receiver, report.cutoffs.columns
    counts = {
        "seats": "Seats",
        "filled": "Filled",
        "lost_tie": "Lost by a tie",
        "fixed": "Fixed",
        "minimum": "Minimum",
    }
    headings = {"receiver": capitalized(receiver.one), "last_admitted": "Last admitted", **counts}

    def shown(column: str, cell: Cell | None) -> Cell:
        """The user's own values are no counts: a year gets no comma."""
        return "" if cell is None else cell if column in counts else str(cell)

    return Listing(
        f"The cut-off of each {receiver}",
        [headings.get(column, column) for column in columns],
        [list(map(shown, columns, row)) for row in report.cutoffs.rows],
    )


def _cost(report: Report) -> dict[str, Listing]:
    cost, proposer = report.cost_of_stability, report.settings.sides.proposer
    if cost is None:
        return {}
    efficient = {move.proposer: move.after for move in cost.efficient}
    return {
        "help": Listing(
            f"{proposer.many} who could gain with help, though not all at once",
            [
                capitalized(proposer.one),
                "Matched to",
                "Best with help",
                "In the efficient matching",
            ],
            [
                [m.proposer, m.before or "", m.after or "", efficient.get(m.proposer) or "the same"]
                for m in cost.with_help
            ],
        ),
        "waived": Listing(
            "Whose priority the efficient matching would waive",
            [capitalized(proposer.one), "Waived at"],
            [[name, names(receivers, 3)] for name, receivers in cost.waived.items()],
        ),
    }


def _draws(report: Report) -> Listing:
    receivers_ways, proposers_way = _ways(report)
    ways, sides = [*receivers_ways, proposers_way], report.settings.sides
    return Listing(
        "Draws in which each can gain or help; no gain was found for anyone else",
        ["Name", "Side", "Any way", *(WAYS[way] for way in ways), "Largest gain"],
        [
            [
                *(agent.name, sides.of(agent.side).one, agent.draws),
                *(agent.by_manipulation[way] or "" for way in ways),
                agent.largest_gain,
            ]
            for agent in (report.lotteries.agents if report.lotteries else [])
        ],
    )


def listings(report: Report, gainers: Sequence[Gainer]) -> dict[str, Listing]:
    proposer, receiver = report.settings.sides.proposer, report.settings.sides.receiver
    emptiest = sorted(report.receivers, key=lambda one: one.filled - one.seats)
    several = report.several_stable_partners
    return {
        "seats": Listing(
            f"{receiver.many}, emptiest first",
            [capitalized(receiver.one), "Seats", "Filled", "Empty", "Applicants"],
            [[r.name, r.seats, r.filled, r.seats - r.filled, r.applicants] for r in emptiest],
        ),
        "several": Listing(
            "Those whose partners depend on which stable matching is chosen",
            ["Name", "Side", "Matched here to"],
            [[name, receiver.one, ""] for name in several["receivers"]]
            + [[name, proposer.one, report.matching[name] or ""] for name in several["proposers"]],
        ),
        "cutoffs": _cutoffs(report),
        "draws": _draws(report),
        **_gains(report, gainers),
        **_cost(report),
    }

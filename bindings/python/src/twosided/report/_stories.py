"""How one agent or one group gains, and who is touched by it, for the text and the page alike."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import takewhile

from .._sides import Sides, capitalized
from ._phrases import WAYS, moved, names, ranks
from ._shape import Effects, Finding, GroupOutcome, GroupReport, Move

# A heading, and what stands under it.
Details = list[tuple[str, str]]


@dataclass(frozen=True)
class Gainer:
    """An agent's findings, the largest first."""

    name: str
    side: str
    findings: list[Finding]


def gainers(findings: Iterable[Finding]) -> list[Gainer]:
    """The receivers and then the proposers, each by their largest gain."""
    agents: dict[tuple[str, str], list[Finding]] = {}
    for finding in findings:
        who = (finding.receiver, "receiver") if finding.receiver else (finding.proposer, "proposer")
        agents.setdefault((str(who[0]), who[1]), []).append(finding)
    order = list(WAYS)
    return [
        Gainer(*who, sorted(own, key=lambda f: (-f.gain, order.index(f.manipulation))))
        for who, own in sorted(agents.items(), key=lambda agent: agent[0][1] == "proposer")
    ]


def _edits(effects: Effects) -> list[str]:
    """Moving some up and moving the others down are one change: the shorter is told."""
    edits = [f"moves {names(effects.promoted)} up"] if effects.promoted else []
    if len(effects.promoted) > len(effects.demoted):
        edits = [f"moves {names(effects.demoted)} down"]
    return [*edits, f"leaves out {names(effects.left_out)}"] if effects.left_out else edits


class Stories:
    def __init__(self, sides: Sides) -> None:
        self._proposer, self._receiver = sides.proposer, sides.receiver

    def outcome(self, finding: Finding) -> str:
        if finding.manipulation == "one_for_all":
            return f"wins the {self._receiver.many} {ranks(finding.gain)} in all."
        trade = f"gives up {names(finding.gives_up)} and gets" if finding.gives_up else "gets"
        tie = ", all within ties" if finding.within_ties else ""
        return f"{trade} {names(finding.gets)}; gains {ranks(finding.gain)}{tie}."

    def method(self, finding: Finding) -> list[str]:
        proposer = self._proposer.called(finding.proposer)
        lines = [f"{proposer} moves {names(finding.pushed_up)} up."] if finding.pushed_up else []
        if finding.effects and (edits := _edits(finding.effects)):
            who = self._receiver.called(finding.receiver) if finding.receiver else proposer
            lines.append(f"{who} {' and '.join(edits)}.")
        return lines

    @staticmethod
    def adds_nothing(finding: Finding, gainer: Gainer) -> bool:
        """Whether a pair wins just what the receiver wins by itself."""
        return finding.manipulation == "pair" and any(
            other.manipulation == "alone"
            and (other.gives_up, other.gets) == (finding.gives_up, finding.gets)
            for other in gainer.findings
        )

    def reported_lists(self, finding: Finding) -> list[tuple[str, list[str]]]:
        both = (
            (self._proposer.called(finding.proposer), finding.proposer_list),
            (self._receiver.called(finding.receiver), finding.receiver_list),
        )
        return [(name, reported) for name, reported in both if reported is not None]

    def _moves(self, moves: Sequence[Move], most: int) -> Details:
        headings = {True: "who lose", None: "who move within a tie", False: "who gain"}
        groups = {
            heading: [move for move in moves if (None if move.within_ties else move.worse) == worse]
            for worse, heading in headings.items()
        }
        side = capitalized(self._proposer.many)
        return [(f"{side} {what}", moved(who, most)) for what, who in groups.items() if who]

    def consequences(
        self, finding: Finding, effects: Effects, gainer: Gainer, most: int
    ) -> Details:
        """Who else is touched."""
        for other in takewhile(lambda other: other is not finding, gainer.findings):
            same = other.effects and other.effects.moves == effects.moves
            if same and not self.adds_nothing(other, gainer):
                return [("Who loses", f"as under “{WAYS[other.manipulation]}”")]
        groups = {
            "who lose": effects.receivers_worse,
            "who win some and lose some": effects.receivers_mixed,
            "who gain too": [name for name in effects.receivers_better if name != finding.receiver],
        }
        side = capitalized(self._receiver.many)
        others = [(f"{side} {what}", names(who, most)) for what, who in groups.items() if who]
        return self._moves(effects.moves, most) + others

    def group_members(self, group: GroupReport) -> str:
        sides = (self._receiver, group.receivers), (self._proposer, group.proposers)
        each = [f"{noun.counted(len(who))} ({names(who)})" for noun, who in sides if who]
        return f"{group.file} names {' and '.join(each) or 'nobody'}."

    def group_limits(self, group: GroupReport, gainers: Sequence[Gainer]) -> list[str]:
        """Why a gain of 0 for the group is not "its members can gain nothing"."""
        lines = ["The search covers the outcomes that are stable under the true lists."]
        if group.proposers:
            lines.append(
                f"All the group's {self._proposer.many} keep their seats in it, "
                "so a part of the group may win more than the whole."
            )
        members = set(group.receivers)
        if own := [one.name for one in gainers if one.side == "receiver" and one.name in members]:
            lines.append(
                "An unstable outcome may win more: see above for what these members can gain "
                f"without the group: {names(own)}."
            )
        return lines

    def group_ways(self, group: GroupReport, most: int) -> list[tuple[str, str, Details]]:
        """For each thing that the group may do: its name, what it wins, and the details."""
        proposer, receiver, ways = self._proposer, self._receiver, []
        for way, outcome in (("alone", group.reordering), ("shorten", group.shortening)):
            if outcome is None:
                verdict = "Not decided: the search passed its budget, which --budget N raises."
            elif not outcome.gain:
                verdict = (
                    f"The group cannot bring about a stable matching better for any {receiver}."
                )
            else:
                won = f"{ranks(outcome.gain)} for {receiver.counted(len(outcome.gains))}"
                verdict = f"At best the group wins {won}, and no {receiver} loses."
            details = self._group_details(group, outcome, most) if outcome and outcome.gain else []
            ways.append((WAYS[way], verdict, details))
        if group.proposers:
            members, moves = set(group.proposers), group.waiving
            own = sum(move.proposer in members for move in moves)
            up = f"{proposer.counted(len(moves))} move up ({own:,} in the group) and none down"
            result = up if moves else "nobody moves up"
            verdict = f"If its {proposer.many} waive priorities that do them no good, {result}."
            ways.append(("Waiving priority", verdict, self._moves(moves, most)))
        return ways

    def _group_details(self, group: GroupReport, outcome: GroupOutcome, most: int) -> Details:
        members, gains = set(group.receivers), outcome.gains
        each = {name: f"{name} ({ranks(gain)})" for name, gain in gains.items()}
        more = [
            f"{name} ({'not decided' if gain is None else ranks(gain)})"
            for name, gain in outcome.most_for_member.items()
            if gain is None or gain > gains.get(name, 0)
        ]
        groups = {
            "Members who gain": [text for name, text in each.items() if name in members],
            "Others who gain": [text for name, text in each.items() if name not in members],
            "More for one member, by other lists": more,
            "Who misreports": [*outcome.receiver_lists, *outcome.proposer_lists],
        }
        details = [(heading, names(who, most)) for heading, who in groups.items() if who]
        return details + self._moves(outcome.moves, most)

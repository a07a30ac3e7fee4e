"""What the text and the page both say of the market as a whole."""

from collections.abc import Sequence

from .._results import counted
from ._phrases import WAYS, names, ordinal, ranks
from ._shape import MANIPULATIONS, TRUNCATE, Lotteries, Move, Report

_BARS = 10


class Wording:
    def __init__(self, report: Report) -> None:
        self._report, self._summary = report, report.summary
        self._proposer = report.settings.sides.proposer
        self._receiver = report.settings.sides.receiver
        self.receivers_propose = report.proposing == "receivers"

    def verdict(self) -> str:
        summary, proposer, receiver = self._summary, self._proposer, self._receiver
        sides = (
            (summary.receivers_who_gain, receiver.counted(summary.receivers)),
            (summary.proposers_who_gain, proposer.counted(summary.proposers)),
        )
        if who := [f"{gainers:,} of {everyone}" for gainers, everyone in sides if gainers]:
            return f"{' and '.join(who)} can gain by a misreport."
        if helpers := summary.proposers_who_help_all:
            return f"{proposer.counted(helpers)} can help the {receiver.many}."
        if self._report.undecided:
            return "No gain was found, but some searches were not finished."
        drawn = summary.has_ties and not self._report.settings.ties
        return f"Nobody can gain by the misreports examined{' under this lottery' * drawn}."

    def _of_the_gains(self) -> list[str]:
        summary, proposer, receiver = self._summary, self._proposer, self._receiver
        gains = [f for f in self._report.findings if f.manipulation != "one_for_all"]
        if not gains:
            return []
        first = gains[0]
        who = receiver.called(first.receiver) if first.receiver else proposer.called(first.proposer)
        lines = [f"The largest gain is {ranks(first.gain)}, for {who}."]
        real = {
            (f.receiver, None if f.receiver else f.proposer) for f in gains if not f.within_ties
        }
        if tied := summary.receivers_who_gain + summary.proposers_who_gain - len(real):
            lines.append(f"For {tied:,} of them the gain only trades partners they rate equally.")
        if helpers := summary.proposers_who_help_all:
            who = proposer.counted(helpers)
            lines.append(f"{who} can help {receiver.many} at no cost to any of them.")
        return lines

    def _of_groups(self) -> list[str]:
        """The verdict leaves groups out, and must not pass for covering them."""
        cost, group, lines = self._report.cost_of_stability, self._report.group, []
        if cost and cost.with_help and not self._report.findings:
            helped = self._proposer.counted(len(cost.with_help))
            lines.append(f"It would take a group to help {helped}: see what stability costs.")
        if group:
            outcomes = group.reordering, group.shortening
            if most := max(outcome.gain if outcome else 0 for outcome in outcomes):
                lines.append(f"Together, those in {group.file} can win {ranks(most)}.")
            if None in outcomes:
                lines.append(f"A search for the group in {group.file} was not decided.")
        return lines

    def qualifications(self) -> list[str]:
        """What belongs beside the verdict."""
        report, draws, lines = self._report, self._report.lotteries, self._of_the_gains()
        lines += self._of_groups()
        if report.undecided:
            lines.append(f"Not decided: {counted(len(report.undecided), 'case')}, named below.")
        if draws and report.summary.has_ties:
            of = counted(draws.draws, "draw")
            lines.append(f"Somebody can gain in {draws.draws_with_a_gain:,} of {of} of the ties.")
        elif report.summary.has_ties:
            lines.append(
                "The lists have ties, and another way of breaking them may give other findings."
            )
        if warnings := sum(note.warning for note in report.notes):
            count = counted(warnings, "warning")
            lines.append(f"The input has {count}: see what was noticed, below.")
        return lines

    def rules(self) -> list[str]:
        """The mechanism, and whatever was done to the lists before it ran."""
        side = self._report.settings.sides.of(self._report.proposing).many
        return [
            f"The {side} propose, so this is the stable matching that is best for them.",
            self._tie_breaking(),
            *(rule.text for rule in self._report.rules),
        ]

    def _tie_breaking(self) -> str:
        if not self._summary.has_ties:
            return "The lists have no ties."
        if self._report.settings.ties:
            return "Ties went to whoever is first in the files."
        return f"Ties were broken by the lottery with seed {self._report.settings.lottery}."

    def bars(self) -> list[tuple[str, int]]:
        """How many got each choice, with a long tail in one bar, and then how many got none."""
        choices, summary = self._report.choices, self._summary
        single = len(choices) if len(choices) <= _BARS else _BARS - 1
        bars = [(f"{ordinal(at)} choice", count) for at, count in enumerate(choices[:single], 1)]
        if tail := choices[single:]:
            bars.append((f"{ordinal(single + 1)} to {ordinal(len(choices))}", sum(tail)))
        if summary.fixed:
            bars.append(("Fixed pairs", summary.fixed))
        return [*bars, ("Unmatched", summary.proposers - summary.matched)]

    def matched_in_draws(self, draws: Lotteries) -> str:
        if draws.fewest_matched == draws.most_matched:
            return f"Every draw matches {self._proposer.counted(draws.most_matched)}."
        most = self._proposer.counted(draws.most_matched)
        return f"From {draws.fewest_matched:,} to {most} are matched."

    def gain_explained(self) -> str:
        line = (
            f"A gain counts the ranks won in {self._receiver.a}'s true list, over all its seats. "
            "It counts only if no seat is filled worse."
        )
        if self.receivers_propose:
            return f"{line} For {self._proposer.a}, it counts the ranks won in their own list."
        return line

    def cost_of_stability(self) -> list[str]:
        cost, proposer, receiver = self._report.cost_of_stability, self._proposer, self._receiver
        if cost is None:
            return []
        if not cost.with_help:
            return [
                f"No {proposer} could gain with the help of other {proposer.many}, and stability "
                "costs them nothing: no matching is better for one without being worse for another."
            ]
        everyone = proposer.counted(self._summary.proposers)
        return [
            f"No {proposer} can gain by misreporting alone. {len(cost.with_help):,} of {everyone} "
            f"could gain with the help of other {proposer.many}, at no cost to the helpers"
            f"{_within_ties(cost.with_help)}.",
            "That needs a group that knows the lists and acts together. It is common in stable "
            "matchings, and is no fault in this one nor a sign that anyone misreported.",
            f"In the efficient matching, {proposer.counted(len(cost.efficient))} would move up"
            f"{_within_ties(cost.efficient)}, and none down. It is not stable: it would waive the "
            f"priority of {proposer.counted(len(cost.waived))} at {receiver.many} that they do not "
            "get in either matching.",
        ]

    def examined(self) -> list[tuple[str, str]]:
        """Each way, with what it means."""
        proposer, receiver = self._proposer, self._receiver
        if self.receivers_propose:
            ways = {
                "shorten": f"Each {receiver} leaves {proposer.many} off its list, which wins all "
                "that reordering it or hiding seats can.",
                TRUNCATE: f"Each {proposer} ends their list early, which wins all that any other "
                "list can.",
            }
        else:
            ways = {
                "alone": f"Each {receiver} reorders its own list.",
                "shorten": f"Each {receiver} also leaves {proposer.many} off its list, which "
                "covers hiding seats.",
                "accomplice": f"For each {receiver}, any one {proposer} reorders their list and "
                "keeps their seat.",
                "pair": f"Each {receiver} and any one {proposer} both reorder, and the {proposer} "
                "keeps their seat.",
                "one_for_all": f"Each {proposer} reorders, keeps their seat, and leaves no "
                f"{receiver} worse off.",
            }
        return [(WAYS[way], meaning) for way, meaning in ways.items()]

    def _groups_not_examined(self) -> list[str]:
        proposer, receiver, group = self._proposer, self._receiver, self._report.group
        if self.receivers_propose:
            return [
                "Helpers, pairs and groups of any kind, and what stability costs. Those are "
                f"examined only when the {proposer.many} propose."
            ]
        groups = f"Groups that work for {receiver.many}, beyond one {proposer} and one {receiver}"
        lines = [f"A helper who gives up their own seat, or who helps {receiver.a} by shortening."]
        if group is None:
            return [*lines, f"{groups}. --group FILE examines any one that you name."]
        return [
            *lines,
            f"{groups}, other than the one in {group.file}.",
            f"What that group can win for {receiver.many} by an outcome that is not stable.",
        ]

    def not_examined(self) -> list[str]:
        report, proposer, receiver = self._report, self._proposer, self._receiver
        lines = [
            *self._groups_not_examined(),
            f"Trades in which {receiver.a} gets some better {proposer.many} and some worse.",
            "Overstated seats, and lists with names that are not on the true one.",
            "Whether the lists in these files are sincere: the audit takes them for the truth.",
        ]
        if any(rule.kind == "unlisted" for rule in report.rules):
            lines.append(
                "Whether the rule for the unlisted would put back a name that a misreport leaves "
                "out: the audit is of the completed lists, and supposes that it stays out."
            )
        if report.summary.has_ties:
            beyond = ", beyond the draws" * bool(report.lotteries)
            lines.append(f"Other ways to break the ties{beyond}.")
        for way in MANIPULATIONS:
            if cases := [case.receiver for case in report.undecided if case.manipulation == way]:
                lines.append(f"{WAYS[way]}, for {names(cases, 100)}: the search passed its budget.")
        return lines


def _within_ties(moves: Sequence[Move]) -> str:
    tied = sum(bool(move.within_ties) for move in moves)
    return f" ({tied:,} of them only within a tie)" if tied else ""

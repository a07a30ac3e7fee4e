"""How well a reading agrees with the names in the other sheets. Each rule counts something."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from .. import _labels
from ..cells._numbers import are_numbers
from ..cells._words import count_distinct
from ..layouts import APPLICATIONS, GRID, LISTS
from ._trial import Sign, Trial, rule_name
from .signs.order import misplaced_ranks
from .signs.slips import SLIPS

_NAMES_READ = 200


@dataclass(eq=False)
class Scored(Trial):
    # Why another reading of the sheet may be the right one, and a line on each that was tried.
    rivalry: list[str] = field(default_factory=list)
    rivals: list[Callable[[], str]] = field(default_factory=list)

    @cached_property
    def slips(self) -> list[Sign]:
        return [sign for rule in SLIPS if (sign := rule(self))]

    @cached_property
    def fitting(self) -> int:
        """How many entries name someone who can be listed, for the first time in that list."""
        reading, known = self.reading, self.context.listed
        fits = np.ones(len(reading.listed), np.bool_) if known is None else known[reading.listed]
        if self.layout.kind == GRID:
            numbers = are_numbers(self.table.lexicon, self.table.words(reading.cells))
            return int(np.count_nonzero(fits & numbers))
        return count_distinct(reading.owner[fits], reading.listed[fits])

    @cached_property
    def counts(self) -> dict[Callable[[Scored], int], int]:
        """Applications name their sides by their columns, so the odd rules do not apply."""
        odd = self.layout.kind != APPLICATIONS
        return {rule: int(rule(self)) for rule in POINTS if odd or POINTS[rule] != _ODD}

    @cached_property
    def score(self) -> int:
        return sum(POINTS[rule] * count for rule, count in self.counts.items())

    @property
    def flaws(self) -> int:
        against = (
            n for rule, n in self.counts.items() if POINTS[rule] < 0 and rule is not tied_places
        )
        return sum(against) + len(self.rivalry)

    def account(self) -> str:
        terms = (f"{rule_name(r)} {POINTS[r] * n:+,}" for r, n in self.counts.items() if n)
        return f"{self.reading.describe()}: score {self.score:,} ({', '.join(terms) or 'no entry'})"


def entries_that_fit(trial: Scored) -> int:
    return trial.fitting


def agents_confirmed(trial: Scored) -> int:
    own = trial.context.agents
    return 0 if own is None else int(own[trial.reading.agent_set.words].sum())


def entries_that_do_not_fit(trial: Scored) -> int:
    return len(trial.reading.listed) - trial.fitting


def agents_missing(trial: Scored) -> int:
    own = trial.context.agents
    return 0 if own is None else own.size - agents_confirmed(trial)


def choices_after_a_gap(trial: Scored) -> int:
    if trial.layout.kind != LISTS:
        return 0
    rows = trial.reading.mentions.rows
    return int(np.count_nonzero(trial.reading.places >= np.bincount(rows)[rows]))


def tied_places(trial: Scored) -> int:
    reading = trial.reading
    if trial.layout.kind != APPLICATIONS or trial.options.numbers == "scores":
        return 0
    return len(reading.owner) - count_distinct(reading.owner, trial.table.words(reading.cells))


def slips(trial: Scored) -> int:
    return sum(sign.times for sign in trial.slips)


def agents_repeated(trial: Scored) -> int:
    return len(trial.reading.agents.words) - trial.reading.agent_set.size


def labels_as_agents(trial: Scored) -> int:
    lexicon, own, agents = trial.table.lexicon, trial.context.agents, trial.reading.agents.words
    count = sum(map(_labels.is_heading, lexicon.spell(agents[:_NAMES_READ])))
    if own is not None and not own[agents].any():
        count += sum(word in lexicon.form_labels for word in agents[:_NAMES_READ].tolist())
    return count


def agents_of_the_other_side(trial: Scored) -> int:
    """The sides may share names, but more often this is the sheet turned wrongly."""
    known, own, agents = trial.context.listed, trial.context.agents, trial.reading.agents.words
    crossed = agents[(trial.reading.mentioned_set if known is None else known)[agents]]
    crossed = crossed if own is None else crossed[~own[crossed]]
    return int(np.count_nonzero(~trial.table.lexicon.numeric(crossed)))


def grid_of_the_wrong_size(trial: Scored) -> int:
    """Numeric names may fit a grid turned, but then its edges are too long or too short."""
    known, own, mentioned = trial.context.listed, trial.context.agents, trial.reading.mentioned_set
    if trial.layout.kind != GRID or known is None:
        return 0
    surplus = 0 if own is None else ((trial.reading.agent_set & known) - own).size
    return (known - mentioned).size + (mentioned - known).size + surplus


def choices_before_the_name(trial: Scored) -> int:
    layout = trial.layout
    if layout.kind != LISTS or layout.header is not None or layout.names is None:
        return 0
    return int(np.count_nonzero(trial.reading.mentions.columns < layout.names))


def names_as_labels(trial: Scored) -> int:
    table, known, own = trial.table, trial.context.listed, trial.context.agents
    if trial.layout.kind != LISTS or known is None or trial.layout.header is None:
        return 0
    header = table.words(table.row_cells(trial.layout.header))
    names = header[known[header] | (own is not None and own[header])]
    return int(np.count_nonzero(~table.lexicon.numeric(names)))


# For a sign that the agents are not who the reading takes them for.
_ODD = -3
POINTS: dict[Callable[[Scored], int], int] = {
    entries_that_fit: 1,
    agents_confirmed: 1,
    entries_that_do_not_fit: -1,
    agents_missing: -1,
    choices_after_a_gap: -1,
    tied_places: -1,
    misplaced_ranks: -1,
    slips: -1,
    agents_repeated: _ODD,
    labels_as_agents: _ODD,
    agents_of_the_other_side: _ODD,
    grid_of_the_wrong_size: _ODD,
    choices_before_the_name: _ODD,
    names_as_labels: _ODD,
}

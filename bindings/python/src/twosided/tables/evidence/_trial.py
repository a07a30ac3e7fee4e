"""What a rule is given, and what it answers."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .._options import PROPOSER, SheetOptions
from ..cells import Ints, Table
from ..extraction import Assembly, Entries, Reading, Roster
from ..layouts import Context, Layout


def rule_name(rule: Callable[..., object]) -> str:
    return rule.__name__.replace("_", " ")


class Sign(NamedTuple):
    """What a rule saw, with its remedy, and how many times."""

    text: str
    times: int = 1
    # Whether the text names its file itself.
    placed: bool = False


@dataclass(eq=False)
class Trial:
    """One reading of a sheet, and what the other sheets said when it was made."""

    reading: Reading
    context: Context

    @property
    def table(self) -> Table:
        return self.reading.table

    @property
    def layout(self) -> Layout:
        return self.reading.layout

    @property
    def options(self) -> SheetOptions:
        return self.reading.options

    def label(self, column: int | None) -> str:
        return "" if column is None else self.reading.labels.get(column, "")

    def column_words(self, column: int, most: int | None = None) -> Ints:
        """Below the header."""
        table = self.table if most is None else self.table.sample
        return table.words(table.column_cells(column, self.layout.top)[:most])


@dataclass(eq=False)
class Case(Trial):
    """The chosen reading of a sheet, within the market that results."""

    market: Assembly
    # Why another reading of the sheet may be the right one.
    rivalry: list[str]

    @property
    def side(self) -> int:
        return int(self.options.role != PROPOSER)

    @property
    def own(self) -> Roster:
        return self.market.rosters[self.side]

    @property
    def others(self) -> Roster:
        return self.market.rosters[1 - self.side]

    @property
    def entries(self) -> Entries:
        return self.market.entries[self.side]

    @cached_property
    def listers(self) -> Ints:
        """For each of the other side, how many list them."""
        return np.bincount(self.entries.other[self.entries.counting], minlength=len(self.others))

    @cached_property
    def lengths(self) -> Ints:
        """Each list's length."""
        return np.bincount(self.entries.agent[self.entries.counting], minlength=len(self.own))

    @cached_property
    def _filled(self) -> set[int]:
        return set(self.table.filled_columns(self.layout.top))

    @cached_property
    def choice_labels(self) -> list[str]:
        """Of the columns of choices that hold any. An empty one's label may be a title."""
        return [self.label(column) for column in self.layout.listed if column in self._filled]

    @cached_property
    def unused(self) -> list[int]:
        """The filled columns that are put to no use."""
        return sorted(self._filled - self.layout.used)

"""Who is in the market."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..cells import Ints, Table
from ..cells._words import first_positions
from ._reading import Names


@dataclass(frozen=True)
class Roster:
    """One side's agents in order, each by its first mention. An *id* is a position among them."""

    role: str
    table: Table
    agents: Names

    @staticmethod
    def of(role: str, table: Table, mentions: Names) -> Roster:
        return Roster(role, table, mentions.take(first_positions(mentions.words)))

    def __len__(self) -> int:
        return len(self.agents.words)

    @cached_property
    def _ids(self) -> Ints:
        ids = np.full(len(self.table.lexicon.texts), -1, np.int32)
        ids[self.agents.words] = np.arange(len(self), dtype=np.int32)
        return ids

    def ids(self, words: Ints) -> Ints:
        """-1 for a stranger."""
        return self._ids[words]

    @cached_property
    def names(self) -> list[str]:
        """As typed. Only where all are whole numbers is 12.0 a spreadsheet's way to write 12."""
        table, words = self.table, self.agents.words
        names = table.lexicon.spell(words)
        if table.spellings and not all(name.removeprefix("-").isdecimal() for name in names):
            return list(map(table.spellings.get, words.tolist(), names))
        return names

    def place(self, agent: int) -> str:
        return self.table.place_at(self.agents.rows[agent], self.agents.columns[agent])

"""A market as it was read, with its ties and the rules under which it is matched."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from operator import index
from typing import Any, Literal, NamedTuple, SupportsIndex

import numpy as np

from .. import Market
from .._names import Side
from .._results import counted
from .._sides import Sides
from ..tables import Note, OptionError, Preferences, Sheets, TiedMarket
from ..tables._messages import some
from ._lists import NOBODY, PROPOSERS, RECEIVERS, Ints

TieRule = Literal["file-order", "keep"]

_MINIMUMS_SHOWN = 50


class Rule(NamedTuple):
    kind: Literal["unlisted", "fixed", "minimum"]
    text: str


@dataclass(frozen=True, eq=False, repr=False)
class Scheme:
    """A market, the ties that its lists had, and its rules. `read_scheme` makes one.

    `market` is what is left to be matched: a proposer whose pair is fixed has an empty list
    there and is on nobody's, and the seat is gone. So no misreport can undo a fixed pair.
    """

    market: Market[Any, Any]
    # The lists and seats of `market`, with their ties.
    tied: TiedMarket
    # The same before the fixed pairs were taken out.
    sheets: Sheets
    # By proposer, the receiver's id or -1.
    fixed: Ints
    proposing: Side
    lottery: int | None
    ties: TieRule | None
    sides: Sides
    rules: list[Rule]
    # The files that name the proposers and the receivers.
    origins: tuple[str, str]
    # What was noticed in the files, whatever the outcome.
    reading_notes: list[Note]

    @property
    def lists(self) -> Sequence[Preferences]:
        return self.tied.lists

    @cached_property
    def has_ties(self) -> bool:
        return any(side.tied.any() for side in self.lists)

    @property
    def ties_are_kept(self) -> bool:
        """Whether ties remain, so that there is no single outcome."""
        return self.ties == "keep" and self.has_ties

    @property
    def draw(self) -> Callable[[int], Market[Any, Any]] | None:
        """From a seed to the market under that lottery, without names. None without ties."""
        return self.tied.draw if self.has_ties else None

    @property
    def tie_breaker(self) -> str:
        return "the order in the file" if self.lottery is None else "the lottery"

    def refuse_kept_ties(self) -> None:
        if self.ties_are_kept:
            raise OptionError(
                "The lists have ties. Break them with --lottery SEED or --ties file-order."
            )

    @cached_property
    def open_partners(self) -> Ints:
        """The outcome in `market`: by proposer, the receiver's id or -1."""
        self.refuse_kept_ties()
        return self.market.match_ids(self.proposing)

    def with_fixed(self, partners: Ints) -> Ints:
        return np.where(self.fixed == NOBODY, partners, self.fixed)

    @property
    def partners(self) -> Ints:
        """The outcome with the fixed pairs."""
        return self.with_fixed(self.open_partners)

    def filled(self, partners: Ints) -> Ints:
        """By receiver, the number of its partners."""
        return np.bincount(partners[partners != NOBODY], minlength=self.lists[RECEIVERS].count)

    def below_minimum(self, partners: Ints) -> list[tuple[Any, int, int]]:
        """Each receiver who misses its lower quota: the name, its partners and the quota."""
        if (minimums := self.sheets.minimums) is None:
            return []
        filled, names = self.filled(partners), self.market.receivers
        missed = np.flatnonzero(filled < minimums).tolist()
        return [(names[at], int(filled[at]), int(minimums[at])) for at in missed]

    def minimum_warning(self, how: str, shortfalls: list[str]) -> list[Note]:
        if not (count := len(shortfalls)):
            return []
        text = (
            f"{self.origins[RECEIVERS]}: {counted(count, 'lower quota')} {how}: "
            f"{some(shortfalls, count, _MINIMUMS_SHOWN)}. Lower quotas are not enforced: "
            "give those receivers 0 seats, or fill them with --fixed."
        )
        return [Note("quotas", text, count, warning=True)]

    @cached_property
    def notes(self) -> list[Note]:
        """What was noticed in the files, and the lower quotas that the outcome misses."""
        if self.ties_are_kept or self.sheets.minimums is None:
            return self.reading_notes
        missed = self.below_minimum(self.partners)
        shortfalls = [f"{name} has {filled} of {quota}" for name, filled, quota in missed]
        warning = [self.reworded(note) for note in self.minimum_warning("missed", shortfalls)]
        return sorted(self.reading_notes + warning, key=lambda note: note.kind == "void")

    @cached_property
    def own_texts(self) -> list[str]:
        """The files' and agents' names that rewording could mistake for our words for the sides."""
        if self.sides == Sides():
            return []
        texts = map(str, chain(self.origins, *self.sheets.names))
        return [text for text in texts if "roposer" in text or "eceiver" in text]

    def in_words(self, text: str) -> str:
        """A sentence of ours, with the user's words for the sides."""
        return self.sides.reword(text, self.own_texts)

    def reworded(self, note: Note) -> Note:
        return replace(note, text=self.in_words(note.text))

    def proposer_name(self, agent: SupportsIndex) -> Any:
        return None if agent == NOBODY else self.sheets.names[PROPOSERS][index(agent)]

    def receiver_name(self, agent: SupportsIndex) -> Any:
        return None if agent == NOBODY else self.sheets.names[RECEIVERS][index(agent)]

    def __repr__(self) -> str:
        lines = [*(rule.text for rule in self.rules), *(note.text for note in self.notes)]
        return "\n  ".join([f"<Scheme of {self.market!r}>", *lines])

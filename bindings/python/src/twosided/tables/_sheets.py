"""What the reader returns: the market with its ties, and with them broken."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

import numpy as np

from .. import Market
from .._errors import whole_number
from .._results import counted
from ._messages import Note, OptionError, TableError, quoted
from ._options import FILE_ORDER, PROPOSER, RECEIVER
from ._preferences import Priority, TiedMarket
from .cells import Ints

_NAMES_IN_A_SAMPLE = 6


def checked_lottery(lottery: int | None, ties: str | None) -> int | None:
    if ties not in (None, FILE_ORDER):
        raise OptionError(f"--ties: expected {FILE_ORDER}, not {ties!r}")
    if lottery is not None and ties:
        raise OptionError("Give --lottery or --ties, not both.")
    return None if lottery is None else whole_number(lottery, "lottery", bits=64)


@dataclass(frozen=True, eq=False, repr=False)
class Sheets:
    """A market as its sheets state it. An agent's id is its position in `names`."""

    names: tuple[Sequence[Any], Sequence[Any]]
    tied: TiedMarket
    notes: list[Note]
    # Lines that tell which layouts were tried, and what each rule made of them.
    evidence: Sequence[str] = ()
    # Lower quotas by receiver, if a column was named for them.
    minimums: Ints | None = None
    # What orders the receivers' lists, with a value for each of their entries.
    priorities: Sequence[Priority] = ()
    # For a side whose lists --unlisted completed: each list's length before.
    stated: tuple[Ints | None, Ints | None] = (None, None)
    # For each side, the words that say where its ties come from.
    tie_causes: Sequence[str] = ("The proposers have ties", "The receivers have ties")

    @cached_property
    def has_ties(self) -> bool:
        return any(side.tied.any() for side in self.tied.lists)

    def ties(self) -> list[str]:
        """A sentence for each side that has ties."""
        found = []
        for side, own in enumerate(self.tied.lists):
            if own.tied.any():
                at, agents = int(own.tied.argmax()), own.agent[own.tied]
                equals = (str(self.names[1 - side][other]) for other in own.other[at - 1 : at + 1])
                many = counted(int(np.count_nonzero(agents[1:] != agents[:-1])) + 1, "list")
                name, pair = (
                    quoted(str(self.names[side][agents[0]])),
                    " and ".join(map(quoted, equals)),
                )
                found.append(f"{self.tie_causes[side]} in {many}: for {name}, {pair} are equal.")
        return found

    def _sample(self, side: int, noun: str) -> str:
        """The first list that is not empty, with = between equals."""
        lists, names = self.tied.lists[side], self.names[1 - side]
        agent = int(lists.agent[0])
        length = int(lists.starts[agent + 1])
        text = "".join(
            f"{' = ' if lists.tied[at] else ', ' * bool(at)}{quoted(str(names[lists.other[at]]))}"
            for at in range(min(length, _NAMES_IN_A_SAMPLE))
        )
        more = f" and {length - _NAMES_IN_A_SAMPLE:,} more" * (length > _NAMES_IN_A_SAMPLE)
        name = quoted(str(self.names[side][agent]))
        return f"{noun[:1].upper()}{noun[1:]} {name} lists {text}{more}."

    def summary(self, sides: Sequence[str] = (PROPOSER, RECEIVER)) -> list[str]:
        """Two or three lines: the counts, and a list of each side. `sides` are their nouns."""
        first, second = (counted(len(n), noun) for n, noun in zip(self.names, sides, strict=True))
        seats = counted(int(self.tied.seats.sum()), "seat")
        applications = counted(len(self.tied.lists[0].agent), "application")
        samples = [self._sample(s, sides[s]) for s in (0, 1) if len(self.tied.lists[s].agent)]
        return [f"Read {first}, {second} with {seats}, and {applications}.", *samples]

    def break_ties(
        self, lottery: int | None = None, ties: Literal["file-order"] | None = None
    ) -> Tables:
        """Raises `TableError` if there are ties, and neither argument tells how to break them."""
        lottery = checked_lottery(lottery, ties)
        if lottery is None and not ties and self.has_ties:
            remedy = "Break ties with --lottery SEED or --ties file-order."
            raise TableError("\n".join([*self.ties(), remedy]))
        return Tables(self.tied.draw(lottery, self.names), list(self.notes), self)


@dataclass(frozen=True, repr=False)
class Tables:
    """A `market` named by the sheets' texts, and `notes` on how they were read."""

    market: Market[str, str]
    notes: list[Note]
    sheets: Sheets = field(compare=False)

    @property
    def _tied(self) -> TiedMarket:
        return self.sheets.tied

    @property
    def has_ties(self) -> bool:
        return self.sheets.has_ties

    def redraw(self, lottery: int) -> Market[str, str]:
        """The same market with its ties broken by another seed."""
        names = self.market.proposers, self.market.receivers
        return self._tied.draw(whole_number(lottery, "lottery", bits=64), names)

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "sheets" not in state:
            # Pickled by release 0.1.1 or before.
            names = state["market"].proposers, state["market"].receivers
            state["sheets"] = Sheets(names, state.pop("_tied"), state["notes"])
        self.__dict__.update(state)

    def __repr__(self) -> str:
        return "\n  ".join([repr(self.market), *(note.text for note in self.notes)])

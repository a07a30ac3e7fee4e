"""`read_tables` and `read_sheets`, which take the sheets through the four stages."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np

from .._errors import is_integer_type, whole_number
from . import _options, evidence
from ._messages import Note, OptionError
from ._options import Options, SheetOptions
from ._preferences import TiedMarket
from ._sheets import Sheets, Tables, checked_lottery
from .cells import Ints, Progress, open_tables
from .extraction._unsorted import Unsorted
from .layouts import sheets_of

if TYPE_CHECKING:
    from typing_extensions import Unpack

# A path or a data frame.
Source = str | os.PathLike[str] | Any


class _Accepted(NamedTuple):
    """What remains of the sheets once their cells are let go, to make room for sorting."""

    names: tuple[list[str], list[str]]
    unsorted: Unsorted
    seats: Ints | None
    minimums: Ints | None
    verdict: evidence.Verdict
    origins: list[str]


def _accepted(sources: Sequence[Any], options: Sequence[SheetOptions], tell: Progress) -> _Accepted:
    tables = open_tables(sources, options, tell)
    tell("Finding the layout", 0)
    sheets = sheets_of([(table, own) for table, own in zip(tables, options, strict=True) if table])
    chosen = evidence.choose(sheets)
    tell("Checking the names", 0)
    market, verdict = evidence.judge(chosen)
    return _Accepted(
        (market.proposers.names, market.receivers.names),
        market.unsorted(),
        market.seat_counts,
        market.minimums,
        verdict,
        [reading.table.origin for reading in market.lists],
    )


def _tie_causes(origins: list[str], options: SheetOptions) -> list[str]:
    causes = [f"{origin} has ties" for origin in origins]
    if options.priority:
        return [*causes, "--priority leaves ties"]
    return [*causes, "With no sheet of their own and no --priority, receivers have ties"][:2]


def read_sheets(
    proposers: Source,
    receivers: Source | None = None,
    *,
    seats: int | Mapping[Any, int] | Source | None = None,
    progress: Progress | None = None,
    **options: "Unpack[Options]",
) -> Sheets:
    """As `read_tables`, but ties are kept and no `Market` is made yet."""
    if proposers is None:
        raise TypeError("proposers: expected a path or a data frame, not None")
    each = whole_number(seats, "seats") if is_integer_type(type(seats)) else None
    if each is not None and options.get("seats_column"):
        raise OptionError("--seats-column takes the seats from a sheet, so --seats has no number.")
    sources = [proposers, receivers, seats if each is None else None]
    dealt = _options.deal(options, [source is not None for source in sources])
    tell = progress or (lambda task, share: None)
    found = _accepted(sources, dealt, tell)

    tell("Ordering the lists", 0)
    lists = found.unsorted.sorted()
    counts = found.seats
    if counts is None:
        counts = np.full(len(found.names[1]), 1 if each is None else each, np.int64)
    sheets = Sheets(
        found.names,
        TiedMarket(lists.sides, counts),
        found.verdict.notes,
        found.verdict.evidence,
        found.minimums,
        lists.priorities,
        lists.stated,
        _tie_causes(found.origins, dealt[0]),
    )
    return replace(sheets, notes=[*sheets.notes, *(Note("ties", text) for text in sheets.ties())])


def read_tables(
    proposers: Source,
    receivers: Source | None = None,
    *,
    seats: int | Mapping[Any, int] | Source | None = None,
    lottery: int | None = None,
    ties: Literal["file-order"] | None = None,
    progress: Progress | None = None,
    **options: "Unpack[Options]",
) -> Tables:
    """Reads a market from text tables, workbooks, JSON or PrefLib files, or from data frames.

    Without `receivers`, they order their applicants by the `priority` columns or are
    indifferent. `seats` is one number for all (1 by default), a table, a dict or a Series. Ties
    need a `lottery` seed or `ties="file-order"`. `progress(task, share)` is told of long work.
    The other options are those of the `twosided` command. Raises `TableError`.
    """
    lottery = checked_lottery(lottery, ties)
    sheets = read_sheets(proposers, receivers, seats=seats, progress=progress, **options)
    return sheets.break_ties(lottery, ties)

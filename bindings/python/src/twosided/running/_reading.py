"""From files and rules to a `Scheme`."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from .. import Error
from .._errors import is_integer_type
from .._names import SIDES, Side
from .._results import counted
from .._sides import Sides
from ..tables import Note, OptionError, Options, Progress, Sheets, TiedMarket, read_sheets
from ..tables._sheets import checked_lottery
from ..tables.cells import load
from . import _fixed, _text_format
from ._lists import NOBODY, PROPOSERS, only
from ._scheme import Rule, Scheme, TieRule

if TYPE_CHECKING:
    from typing_extensions import Unpack


def side_called(word: str, sides: Sides) -> Side | None:
    """The side that a word stands for: ours or the user's, in the singular or the plural."""
    for words in (sides, Sides()):
        for side in SIDES:
            if word.casefold() in (words.of(side).one.casefold(), words.of(side).many.casefold()):
                return side
    return None


def chosen_side(word: str, sides: Sides, option: str) -> Side:
    if (side := side_called(word, sides)) is None:
        expected = f"{sides.proposer.many} or {sides.receiver.many}"
        raise OptionError(f"{option}: expected {expected}, not {word!r}")
    return side


def words_for(sides: str | Sides | None) -> Sides:
    try:
        return sides if isinstance(sides, Sides) else Sides.parse(sides)
    except Error as error:
        raise OptionError(f"--sides: {error}") from None


def is_path(source: object) -> bool:
    return isinstance(source, str | os.PathLike)


def _origins(proposers: Any, receivers: Any, seats: Any) -> tuple[str, str]:
    naming = receivers if receivers is not None else seats if is_path(seats) else proposers
    first, second = (os.fsdecode(s) if is_path(s) else "a frame" for s in (proposers, naming))
    return first, second


def options_for_file(option: str, sheet: str | None, options: Mapping[str, Any]) -> dict[str, Any]:
    """How to read the file of an option such as --fixed: its own sheet, and what it shares."""
    encodings = options.get("encoding") or [None]
    # As when sheets share it, a code page yields to a file that is plainly Unicode.
    first = encodings.split(",")[0] if isinstance(encodings, str) else encodings[0]
    shared = {"blank": options.get("blank"), "encoding": first or None}
    # In a list, so that a comma in the title does not part it.
    return {**shared, "sheet": [sheet], "sheet_option": f"{option}-sheet"}


def _void_warning(scheme: Scheme) -> list[Note]:
    """Applications that `--unlisted last` added are nobody's mistake, and are not counted."""
    void = scheme.market.void_applications()
    if void and (stated := scheme.sheets.stated[PROPOSERS]) is not None:
        his, hers = scheme.lists
        written = only(his, np.arange(len(his.agent)) < (his.starts[:-1] + stated)[his.agent])
        void = TiedMarket([written, hers], scheme.tied.seats).draw(None).void_applications()
    if not void:
        return []
    text = (
        f"{counted(void, 'application')} void: the receiver does not list the applicant. "
        "To accept those who are not listed, give --unlisted ,last."
    )
    return [Note("void", text, void, warning=True)]


def _rules(sheets: Sheets, fixed_pairs: int, sides: Sides) -> list[Rule]:
    rules = []
    for at, side in enumerate(SIDES):
        if sheets.stated[at] is not None:
            own, other = sides.of(side), sides.of(SIDES[1 - at])
            text = f"Each {own} accepts the {other.many} that are not on its list, last and tied."
            rules.append(Rule("unlisted", text.replace("its", "their") if not at else text))
    if fixed_pairs:
        text = f"{counted(fixed_pairs, 'pair')} fixed in advance, whatever the lists say."
        rules.append(Rule("fixed", text))
    if sheets.minimums is not None:
        having = sides.receiver.counted(int(np.count_nonzero(sheets.minimums)))
        rules.append(Rule("minimum", f"The lower quotas of {having} are reported, not enforced."))
    return rules


def read_scheme(
    proposers: Any,
    receivers: Any = None,
    *,
    seats: int | Mapping[Any, int] | Any = None,
    quotas: bool = False,
    lottery: int | None = None,
    ties: TieRule | None = None,
    proposing: str = "proposers",
    fixed: Mapping[Any, Any] | Any = None,
    fixed_sheet: str | None = None,
    sides: str | Sides | None = None,
    progress: Progress | None = None,
    **options: Unpack[Options],
) -> Scheme:
    """Reads a market as `read_tables` does, or from one file in the text format, with its rules.

    For the text format, `seats=True` and `quotas=True` tell its columns. `ties="keep"` lets
    ties stand unbroken, which only `check` and `chances` accept. `fixed` is a dict, a file or
    a frame of pairs that are set in advance, and `fixed_sheet` their sheet in a workbook.
    `sides` is as in "pupil,school".
    """
    words = words_for(sides)
    side = chosen_side(proposing, words, "--proposing")
    # Where ties are kept, the market has them in some order, on which no answer depends.
    order = "file-order" if ties == "keep" else ties
    lottery = checked_lottery(lottery, order)
    if fixed is None and fixed_sheet is not None:
        raise OptionError("--fixed-sheet needs --fixed.")

    first, loaded = proposers, None
    may_be_text = (
        is_path(proposers)
        and receivers is None
        and (seats is None or seats is True or is_integer_type(type(seats)))
        and all(value is None for name, value in options.items() if name != "unlisted")
    )
    if may_be_text and _text_format.begins_with_counts(first := load(proposers)):
        sheets, loaded = _text_format.read(
            first, seats, quotas, lottery, ties, options.get("unlisted")
        )
        origins = first.origin, first.origin
    elif quotas:
        raise OptionError("--quotas is for one file in the text format.")
    elif seats is True:
        raise OptionError("For tables, --seats needs a file or a number.")
    else:
        sheets = read_sheets(first, receivers, seats=seats, progress=progress, **options)
        origins = _origins(proposers, receivers, seats)
    # The file's bytes would add to the peak of memory.
    del first

    tied, notes = sheets.tied, list(sheets.notes)
    pairs = np.full(len(sheets.names[PROPOSERS]), NOBODY, np.int32)
    if fixed is not None:
        file_options = options_for_file("--fixed", fixed_sheet, options)
        pairs, noticed = _fixed.read(fixed, sheets, file_options)
        tied, loaded = _fixed.remainder(tied, pairs), None
        notes += noticed
    if loaded is None:
        loaded = replace(sheets, tied=tied).break_ties(lottery, order).market
    rules = _rules(sheets, int(np.count_nonzero(pairs != NOBODY)), words)
    scheme = Scheme(loaded, tied, sheets, pairs, side, lottery, ties, words, rules, origins, [])
    return replace(scheme, reading_notes=list(map(scheme.reworded, notes + _void_warning(scheme))))

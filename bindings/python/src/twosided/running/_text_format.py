"""A whole market in one file of the text format, with its ties."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from .. import Error, Market, Ties
from .._errors import whole_number
from .._names import SIDES
from .._results import counted
from ..tables import Note, OptionError, Preferences, Sheets, TableError, TiedMarket
from ..tables.cells import File, _preflib, unicode_encoding
from ._lists import lists_of

_HEAD_BYTES = 1 << 16
_COMMENT = re.compile(r"#.*|\A\"?sep=.*")
_COUNTS = re.compile(r"[\s,;\"]*?(\d+([ \t,;\"]+\d+)?[ \t,;\"]*|\d+ +\d+ +\d+ *)[\r\n]+[\s,;\"]*\d")
_KEYWORDS = {"seats=True": "--seats", "quotas=True": "--quotas", "lottery=": "--lottery "}


def begins_with_counts(file: File) -> bool:
    head = file.data[:_HEAD_BYTES]
    text = head.decode(unicode_encoding(head) or "latin-1", "ignore")
    # PrefLib's older files begin with a count too.
    if _preflib.recognises(text, file.origin):
        return False
    return bool(_COUNTS.match(_COMMENT.sub("", text.replace("\r", "\n")).lstrip()))


def _market(
    file: File, seated: bool, quotas: bool, lottery: int | None, ties: str | None
) -> Market[int, int]:
    # The reader needs a seed to pass a tie. Where ties are kept, any will do.
    seed = 0 if ties == "keep" else lottery
    try:
        return Market.from_text(file.data, seats=seated, quotas=quotas, lottery=seed)
    except Error as error:
        message = str(error).replace("the text", file.origin, 1)
        for keyword, option in _KEYWORDS.items():
            message = message.replace(keyword, option)
        order = " and has no file order" if ties == "file-order" else ""
        raise TableError(
            f"{message}\nThe file begins with counts, so it was read in the text format{order}. "
            "If it is a table, give --layout rows."
        ) from error


def _with_ties(strict: Preferences, tied: Any, others: int) -> Preferences:
    """A side's lists as they were written. As in a table, a tie's entries stand by id."""
    if tied is None:
        return strict
    lists = replace(strict, tied=tied)
    return replace(lists, other=lists.strict(np.arange(others, dtype=np.int32)))


def _completed_sides(unlisted: Any) -> list[bool]:
    values = unlisted.split(",") if isinstance(unlisted, str) else list(unlisted or [None])
    values = [value.strip() if isinstance(value, str) else value for value in values]
    if len(values) > len(SIDES) or not set(values) <= {"last", "", None}:
        raise OptionError(f"--unlisted: expected last, for both sides or each, not {unlisted!r}")
    return [value == "last" for value in (values * 2)[:2]]


def _seats_note(origin: str, market: Market[int, int], seats: int | None) -> Note:
    each = counted(1 if seats is None else seats, "seat")
    advice = f"each receiver has {each}. If the file has a seat column, give --seats alone."
    crowded = seats is None and len(market.proposers) >= 2 * len(market.receivers) > 2
    return Note("seats", f"{origin}: {advice}", warning=crowded)


def read(
    file: File, seats: Any, quotas: bool, lottery: int | None, ties: str | None, unlisted: Any
) -> tuple[Sheets, Market[Any, Any] | None]:
    """What the file holds; and its market, unless lists were completed after that was made."""
    seated, completed = seats is True, _completed_sides(unlisted)
    each = None if seated or seats is None else whole_number(seats, "seats")
    if quotas and each is not None:
        raise OptionError("--quotas takes the seats from the file, so --seats has no number.")
    market = _market(file, seated, quotas, lottery, ties)
    names = market.proposers, market.receivers
    if each is not None:
        market.set_seats([each] * len(market.receivers))
    notes = [Note("layout", f"{file.origin}: the text format.")]
    if not (seated or quotas):
        notes.append(_seats_note(file.origin, market, each))
    minimums = None
    if quotas:
        lower = market.get_lower_quotas()
        minimums = np.array([lower.get(name, 0) for name in market.receivers], np.int64)
        # The scheme reports them itself, so the market need not warn of them.
        market.set_lower_quotas(dict.fromkeys(lower, 0))

    marks = Ties()
    if b"(" in file.data:
        marks = market.text_ties(file.data, seats=seated, quotas=quotas)
    lists, stated = [], []
    for at, side in enumerate(SIDES):
        others = len(names[1 - at])
        own = _with_ties(lists_of(market, side), getattr(marks, side), others)
        lists.append(own.completed(others) if completed[at] else own)
        stated.append(np.diff(own.starts) if completed[at] else None)
    tied = TiedMarket(lists, np.fromiter(market.get_seats().values(), np.int64))
    sheets = Sheets(
        names=names, tied=tied, notes=notes, minimums=minimums, stated=(stated[0], stated[1])
    )
    return sheets, None if any(completed) else market

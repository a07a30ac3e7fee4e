"""Numbers and lists of names, as the report words them."""

from collections.abc import Iterable, Sequence

from .._results import counted
from ..tables._messages import some
from ._shape import Move

NAMES_SHOWN = 8
WAYS = {
    "alone": "Reordering",
    "shorten": "Shortening",
    "accomplice": "With a helper",
    "pair": "As a pair",
    "one_for_all": "One for all",
    "truncate": "Cutting the list short",
}


def names(items: Iterable[str], most: int = NAMES_SHOWN) -> str:
    listed = list(items)
    return some(listed, len(listed), most) or "nobody"


def moved(moves: Sequence[Move], most: int = NAMES_SHOWN) -> str:
    each = (f"{m.proposer} ({m.before or 'unmatched'} → {m.after or 'unmatched'})" for m in moves)
    return some(each, len(moves), most) or "nobody"


def ranks(count: int) -> str:
    return counted(count, "rank")


def ordinal(number: int) -> str:
    suffix = {1: "st", 2: "nd", 3: "rd"}.get(0 if number % 100 in (11, 12, 13) else number % 10)
    return f"{number:,}{suffix or 'th'}"


def share(part: int, whole: int) -> str:
    """Never 0% for some, nor 100% for most."""
    percent = round(100 * part / whole) if whole else 0
    if 0 < part < whole and percent in (0, 100):
        return "<1%" if percent == 0 else ">99%"
    return f"{percent}%"

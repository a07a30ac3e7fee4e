"""PrefLib's ordinal files: .soc, .soi, .toc and .toi, in the formats from before and after 2022.

Each line holds a number of voters and their common order of the alternatives. The voters have no
names, so they are numbered from 1.
"""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from .. import _limits
from .._messages import TableError, quoted
from ._contents import Contents, Tie, Value

_ORDINAL = ("soc", "soi", "toc", "toi")
_MARK = re.compile(r"^# *(DATA TYPE|NUMBER ALTERNATIVES|ALTERNATIVE NAME \d+) *:", re.MULTILINE)
_OLD_START = re.compile(r"\s*\d+\s+[01] *,")
_ALTERNATIVE = re.compile(r"ALTERNATIVE NAME (\d+)")
_ORDER_LINE = re.compile(r"(\d{1,18}) *(?:[:,](.*))?")
# Between two places of an order stands a comma that is not within braces.
_PLACE = re.compile(r"\s*(?:\{([^{}]*)\}|([^{},]+))\s*(?:,|\Z)")
_COUNT = re.compile(r"\d{1,7}")

# A line's number from 1, and its text.
_Line = tuple[int, str]


@dataclass(frozen=True)
class _File:
    # By the number that stands for them in the orders.
    alternatives: dict[str, str]
    voters: str | None
    orders: list[_Line]


def recognises(text: str, origin: str) -> bool:
    if text.lstrip().startswith("#"):
        return bool(_MARK.search(text.replace("\r", "\n")))
    return origin.lower().rpartition(".")[2] in _ORDINAL and bool(_OLD_START.match(text))


def _current_format(lines: list[_Line], origin: str) -> _File:
    pairs = (line[1:].partition(":") for _, line in lines if line.startswith("#"))
    fields = {name.strip(): value.strip() for name, _, value in pairs}
    if (kind := fields.get("DATA TYPE", "soi")).lower() not in _ORDINAL:
        raise TableError(
            f"{origin} is a PrefLib file of the type {quoted(kind)}. "
            "Only the ordinal types are read: soc, soi, toc and toi."
        )
    alternatives = {
        found[1]: value or found[1]
        for name, value in fields.items()
        if (found := _ALTERNATIVE.fullmatch(name))
    }
    if not alternatives and _COUNT.fullmatch(count := fields.get("NUMBER ALTERNATIVES", "")):
        alternatives = {str(at): str(at) for at in range(1, int(count) + 1)}
    orders = [(number, line) for number, line in lines if not line.startswith("#")]
    return _File(alternatives, fields.get("NUMBER VOTERS"), orders)


def _old_format(lines: list[_Line], origin: str) -> _File:
    """The number of alternatives, a line for each, a line of totals, and the orders."""
    if not _COUNT.fullmatch(lines[0][1]) or len(lines) < (count := int(lines[0][1])) + 2:
        raise TableError(f"{origin} ends within its list of alternatives")
    pairs = (line.partition(",") for _, line in lines[1 : count + 1])
    alternatives = {number.strip(): name.strip() or number.strip() for number, _, name in pairs}
    return _File(alternatives, lines[count + 1][1].partition(",")[0].strip(), lines[count + 2 :])


def _places(order: str, alternatives: dict[str, str], where: str) -> Iterator[Value]:
    start = 0
    while start < len(order):
        if not (place := _PLACE.match(order, start)):
            raise TableError(f"{where}: expected an order such as 3,{{1,4}},2, not {quoted(order)}")
        start = place.end()
        numbers = (place[1] or place[2] or "").replace(",", " ").split()
        if unknown := [number for number in numbers if number not in alternatives]:
            raise TableError(f"{where}: there is no alternative {quoted(unknown[0])}")
        if place[2] and len(numbers) > 1:
            raise TableError(f"{where}: a comma is missing in {quoted(place[2])}")
        if names := tuple(alternatives[number] for number in numbers):
            yield names[0] if len(names) == 1 else Tie(names)


def read(text: str, origin: str) -> Contents:
    numbered = enumerate(re.split(r"\r\n?|\n", text), 1)
    lines = [(number, " ".join(line.split())) for number, line in numbered if line.strip()]
    file = (_current_format if lines[0][1].startswith("#") else _old_format)(lines, origin)
    for name, times in Counter(file.alternatives.values()).items():
        if times > 1:
            raise TableError(f"{origin}: {times} alternatives are called {quoted(name)}. Rename.")

    orders, cells = [], 0
    for number, line in file.orders:
        where = f"{origin}, line {number}"
        if not (found := _ORDER_LINE.fullmatch(line)):
            raise TableError(f"{where}: expected a number of voters and their order, as in 2: 3,1")
        order = list(_places(found[2] or "", file.alternatives, where))
        cells += int(found[1]) * (len(order) + 1)
        _limits.check(cells, _limits.SHEET_CELLS, "cells, with a row for each voter", origin)
        orders += [order] * int(found[1])
    if file.voters and file.voters != str(len(orders)):
        raise TableError(
            f"{origin} states {file.voters} voters, but its lines count {len(orders)}. "
            "It may be cut short. If it is whole, correct the number."
        )
    rows = ([str(voter), *order] for voter, order in enumerate(orders, 1))
    return Contents(origin, rows, named_lists=True, others=list(file.alternatives.values()))

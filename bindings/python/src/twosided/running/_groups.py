"""A file that names the members of a group, from either side."""

from __future__ import annotations

from collections import Counter, defaultdict
from typing import Any

from .._names import SIDES, Side
from .._results import counted
from ..tables import NameIndex, TableError, _labels, read_rows
from ..tables._messages import quoted
from ..tables.cells import File, load
from ._reading import is_path, side_called
from ._scheme import Scheme

# A row's number from 1, and its texts by column.
Row = tuple[int, dict[int, str]]

_HEADINGS = _labels.NAMING.union(*_labels.AGENTS.values(), _labels.words("group member trust who"))
_PROBLEMS_SHOWN = 100


class _Reader:
    def __init__(self, scheme: Scheme) -> None:
        self.scheme = scheme
        self.indexes = dict(zip(SIDES, map(NameIndex, scheme.sheets.names), strict=True))

    def known(self, text: str, side: Side | None = None) -> list[tuple[Side, int]]:
        found = ((own, self.indexes[own].find(text)) for own in ([side] if side else SIDES))
        return [(own, agent) for own, agent in found if agent is not None]

    def side_in(self, text: str) -> Side | None:
        """The side that a label such as "School name" speaks of."""
        if self.known(text):
            return None
        words = text.strip(":").replace("_", " ")
        start, _, last = words.rpartition(" ")
        label = start if start and last.casefold() in _labels.NAMING else words
        return side_called(label, self.scheme.sides)

    def labels_names(self, text: str) -> bool:
        """A word such as "School" heads names, but only --sides can tell of which side."""
        usual = _labels.consists_of(text, _HEADINGS) and not self.known(text)
        return usual or self.side_in(text) is not None

    def strangers(self, reading: tuple[str, list[Row]]) -> float:
        """The share of the cells that are neither a name nor a label."""
        texts = [text for _, cells in reading[1] for text in cells.values()]
        return sum(not (self.known(t) or self.labels_names(t)) for t in texts) / max(len(texts), 1)

    def columns_of_names(self, rows: list[Row]) -> list[int]:
        """Those that hold members whatever their labels say. Numbers might be anything."""
        votes: Counter[int] = Counter()
        for _, cells in rows:
            for column, text in cells.items():
                votes[column] += 1 if self.known(text) and not text.isdecimal() else -1
        return [column for column, vote in votes.items() if vote >= 0]

    def header(self, rows: list[Row]) -> tuple[int, dict[int, Side | None] | None]:
        """How many rows stand above the names; and the columns of names, if a row labels them."""
        for at, (_, cells) in enumerate(rows):
            if any(map(self.known, cells.values())):
                break
            if labelled := [column for column, text in cells.items() if self.labels_names(text)]:
                sides = {column: self.side_in(cells[column]) for column in labelled}
                return at + 1, dict.fromkeys(self.columns_of_names(rows[at + 1 :])) | sides
        return 0, None

    def unknown(self, text: str, side: Side | None) -> str:
        searched = [side] if side else SIDES
        nearest = [quoted(name) for own in searched if (name := self.indexes[own].nearest(text))]
        return f"is no {' or '.join(own.removesuffix('s') for own in searched)}" + (
            f"; the nearest is {' or '.join(nearest)}" if nearest else ""
        )

    def members(self, origin: str, rows: list[Row]) -> dict[Side, list[int]]:
        top, columns = self.header(rows)
        found: dict[tuple[Side, int], list[int]] = defaultdict(list)
        problems = []
        for number, cells in rows[top:]:
            sides = {column: side for column, text in cells.items() if (side := self.side_in(text))}
            for column, text in cells.items():
                if column in sides or (columns is not None and column not in columns):
                    continue
                side = (columns or {}).get(column) or next(iter(sides.values()), None)
                agents = self.known(text, side)
                if len(agents) == 1:
                    found[agents[0]].append(number)
                else:
                    problem = "is on both sides" if agents else self.unknown(text, side)
                    problems.append(f"row {number}: {quoted(text)} {problem}")
            if len(problems) >= _PROBLEMS_SHOWN:
                break
        for (side, agent), numbers in found.items():
            if len(numbers) > 1:
                name = quoted(str(self.scheme.sheets.names[SIDES.index(side)][agent]))
                problems.append(f"row {numbers[1]}: {name} is already in row {numbers[0]}")
        if problems:
            raise TableError(
                f"{origin} has {counted(len(problems), 'name')} that cannot be used:\n  "
                + "\n  ".join(problems)
                + "\nName each member once. A column headed proposer or receiver tells the side."
            )
        if not found:
            raise TableError(f"{origin} names no member of the group.")
        return {side: [agent for own, agent in found if own == side] for side in SIDES}


def read_group(scheme: Scheme, source: Any, **options: Any) -> tuple[list[Any], list[Any]]:
    """The proposers and the receivers whom a file or frame names, as `Market.group` takes them.

    A column's header, or a cell beside a name, may tell its side. The `options` are `sheet`,
    `encoding`, `separator` and `blank`.
    """
    reader, file = _Reader(scheme), load(source) if is_path(source) else source
    readings = [read_rows(file, **options)]
    if isinstance(file, File) and "separator" not in options and reader.strangers(readings[0]):
        # In a plain list, the spaces or commas inside names pass for separators.
        readings.append(read_rows(file, separator="tab", **options))
    members = reader.members(*min(readings, key=reader.strangers))
    return (
        list(map(scheme.proposer_name, members["proposers"])),
        list(map(scheme.receiver_name, members["receivers"])),
    )

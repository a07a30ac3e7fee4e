"""Messages that list many names, each with its rows."""

from collections.abc import Callable, Sequence

import numpy as np

from ..._results import counted
from .._messages import quoted, some
from ..cells import Ints, Table
from ..cells._words import first_positions
from ..extraction import Names, Roster

MOST_LISTED = 1000


def some_names(roster: Roster, ids: Ints | Sequence[int]) -> str:
    return some((quoted(roster.names[at]) for at in ids), len(ids))


def file_rows(table: Table, mentions: Names) -> str:
    rows = np.unique(mentions.columns if table.turned else mentions.rows) + 1
    return f"row{'s' * (len(rows) > 1)} {some(map(str, rows), len(rows))}"


def by_name(mentions: Names, most: int = MOST_LISTED) -> tuple[list[Names], int]:
    """The mentions of each of the first names, and how many names there are."""
    names = mentions.words[first_positions(mentions.words)]
    order = np.argsort(mentions.words, kind="stable")
    words, shown = mentions.words[order], names[:most]
    bounds = zip(words.searchsorted(shown), words.searchsorted(shown, "right"), strict=True)
    return [mentions.take(order[start:stop]) for start, stop in bounds], len(names)


def listing(heading: str, lines: list[str], count: int, remedies: Sequence[str]) -> str:
    rest = [f"and {count - len(lines):,} more"] if count > len(lines) else []
    return "\n".join([heading, *(f"  {line}" for line in lines + rest), *remedies])


def strangers(
    table: Table,
    mentions: Names,
    problem: Callable[[str], str],
    nearest: Callable[[str], str | None],
    most: int = MOST_LISTED,
) -> tuple[list[str], int]:
    """A line for each of the first names that are mentioned, and how many there are."""
    groups, count = by_name(mentions, most)
    lines = []
    for group in groups:
        near = nearest(name := table.lexicon.texts[int(group.words[0])])
        line = f"{table.origin}, {file_rows(table, group)}: {problem(quoted(name))}"
        lines.append(f"{line}; the nearest is {quoted(near)}" if near else line)
    return lines, count


def unknown_names(lines: list[str], count: int, remedies: Sequence[str]) -> str:
    return listing(f"{counted(count, 'unknown name')}:", lines, count, remedies)

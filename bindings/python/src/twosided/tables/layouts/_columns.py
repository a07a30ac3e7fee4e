"""The columns that options name: by label, by a form's question, or by letter."""

import re
from collections.abc import Collection

from .. import _labels
from .._messages import quoted, some
from ..cells import Ints, Table, column_letters

_LETTERS = re.compile("[A-Z]{1,3}")
_LABELS_READ = 5000
_MOST_SHOWN = 30


def lettered(table: Table, name: str) -> int | None:
    """The column that has this letter, if the table is so wide."""
    if not _LETTERS.fullmatch(name):
        return None
    column = sum(26**at * (ord(letter) - ord("@")) for at, letter in enumerate(name[::-1])) - 1
    return column if column < table.width else None


def _may_hold_labels(table: Table, at: int, letters: Collection[str]) -> bool:
    """Whether one of the top rows may be a header, where a name such as B is all that says so."""
    (row, words), lexicon = table.top_rows[at], table.lexicon
    if any(len(above) >= len(words) for _, above in table.top_rows[:at]):
        return False
    texts = set(words[~lexicon.numeric(words)].tolist())
    if any(not texts.isdisjoint(below.tolist()) for _, below in table.top_rows[at + 1 :]):
        return False
    following = table.labels(row + 1)
    return not any(
        following.get(column) == column_letters((lettered(table, label) or 0) + 1)
        for column, label in table.labels(row).items()
        if label in letters
    )


def _holds(table: Table, words: Ints, wanted: Collection[str]) -> bool:
    labels = table.lexicon.spell(words[:_LABELS_READ])
    return all(any(_labels.same(label, name) for label in labels) for name in wanted)


def row_with(table: Table, wanted: Collection[str]) -> int | None:
    """The first row that has all these labels. A name that may be a letter need not be there."""
    labels = [name for name in wanted if lettered(table, name) is None]
    for at, (row, words) in enumerate(table.top_rows):
        if (len(words) > 1 or table.width == 1) and _holds(table, words, labels or wanted):
            return row if labels or _may_hold_labels(table, at, wanted) else None
    return None


def labelled(table: Table, header: int | None, name: str) -> list[int]:
    labels = table.labels(header).items()
    return (
        [column for column, label in labels if label == name]
        or [c for c, names in table.aliases.items() if any(_labels.same(n, name) for n in names)]
        or [
            column
            for column, label in labels
            if _labels.same(label, name) or _labels.same(label.partition("[")[0], name)
        ]
    )


def called(table: Table, header: int | None, name: str, *, by_letter: bool = True) -> list[int]:
    column = lettered(table, name) if by_letter else None
    return labelled(table, header, name) or ([] if column is None else [column])


def missing(table: Table, header: int | None, name: str, option: str) -> str:
    if header is None:
        header = max(table.top_rows, key=lambda found: len(found[1]))[0]
    labels = table.labels(header).values()
    there = some(map(quoted, labels), len(labels), _MOST_SHOWN)
    row = (
        table.row_name(header).capitalize() if not table.turned else f"Its {table.row_name(header)}"
    )
    return f"no column is called {quoted(name)}, which {option} names. {row} has {there}."

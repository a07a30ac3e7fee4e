"""Makes one cell hold one name, where a sheet has several in a cell or one in several cells."""

from dataclasses import dataclass, replace

import numpy as np

from . import _list_cells
from ._table import Table, column_letters
from ._words import BLANK, Ints, WordSet


@dataclass(frozen=True)
class Join:
    """Several columns make one name, with a space between its parts."""

    columns: tuple[int, ...]
    # The one of them that gets the names, and those that are then dropped.
    into: int
    dropped: tuple[int, ...]
    header: int | None
    label: str


@dataclass(frozen=True)
class Split:
    """The cells of these columns hold several names, with one of `marks` between them."""

    columns: tuple[int, ...]
    marks: str
    # Whether the one column holds whole lists. Otherwise the names of a cell tie.
    ordered: bool
    header: int | None


def _with_cells(table: Table, kept: Ints, copied: Ints, column: Ints, word: Ints) -> Table:
    """The `kept` cells, and cells of text in the rows of the `copied` ones."""
    both = table.take(np.concatenate([kept, copied]))
    both.column[len(kept) :], both.word[len(kept) :] = column, word
    if both.value is not None and both.dated is not None:
        both.value[len(kept) :], both.dated[len(kept) :] = np.nan, False
    return both.in_order()


def _joined_words(table: Table, first: Ints, second: Ints) -> Ints:
    pairs, which = np.unique(first.astype(np.int64) << 32 | second, return_inverse=True)
    parts = zip(*map(table.lexicon.spell, (pairs >> 32, pairs & 0xFFFFFFFF)), strict=True)
    return table.lexicon.add_typed([" ".join(part) for part in parts], {})[which]


def joined(table: Table, joins: tuple[Join, ...]) -> Table:
    if not joins:
        return table
    copied, columns, words = [], [], []
    for join in joins:
        # A part that other names share, such as one school before each course, is no name alone.
        shared = {c for other in joins if other != join for c in other.columns}
        anchors = table.by_row(np.flatnonzero(np.isin(table.column, [*{*join.columns} - shared])))
        anchors = anchors[anchors >= 0]
        names = np.zeros(len(anchors), np.int32)
        for column in join.columns:
            cells, part = table.beside(anchors, column), np.full(len(anchors), BLANK, np.int32)
            part[cells >= 0] = table.words(cells[cells >= 0])
            names = _joined_words(table, names, part) if names.any() else part
        if join.header is not None:
            names[table.row[anchors] == join.header] = table.lexicon.add(join.label)
        copied.append(anchors)
        columns.append(np.full(len(anchors), join.into))
        words.append(names)
    gone = [column for join in joins for column in (join.into, *join.dropped)]
    kept = np.flatnonzero(~np.isin(table.column, gone))
    whole = _with_cells(table, kept, *map(np.concatenate, (copied, columns, words)))
    return replace(whole, aliases={**table.aliases, **{j.into: (j.label,) for j in joins}})


def split(table: Table, how: Split | None, names: WordSet | None) -> Table:
    """Whole lists go to numbered columns at the right. A text among `names` is not cut."""
    if how is None:
        return table
    lexicon, top = table.lexicon, 0 if how.header is None else how.header + 1
    cutting = np.isin(table.column, how.columns) & (table.row >= top)
    cells = np.flatnonzero(cutting)
    distinct, which = np.unique(table.words(cells), return_inverse=True)

    def is_name(text: str) -> bool:
        return names is not None and lexicon.find(text) in names

    lists = [_list_cells.places(table.as_typed(w), how.marks, is_name) for w in distinct.tolist()]
    place = np.array([at for one in lists for at, tie in enumerate(one) for _ in tie], np.int32)
    word = lexicon.add_typed([name for one in lists for tie in one for name in tie], {})
    if not len(word):
        return table
    lengths = np.array([sum(map(len, one)) for one in lists], np.intp)
    counts = lengths[which]
    # For each new cell, its position among the names of all the distinct lists.
    part = np.repeat(np.cumsum(lengths)[which] - np.cumsum(counts), counts) + np.arange(
        counts.sum()
    )
    copied = np.repeat(cells, counts)
    if not how.ordered:
        return _with_cells(
            table, np.flatnonzero(~cutting), copied, table.column[copied], word[part]
        )

    [source], first = how.columns, table.width
    columns, words = first + place[part], word[part]
    spread = range(first, first + int(place.max(initial=0)) + 1)
    if how.header is not None:
        copied = np.append(copied, np.full(len(spread), table.start(how.header)))
        columns = np.append(columns, spread)
        words = np.append(words, [lexicon.add(f"Choice {at}") for at in range(1, len(spread) + 1)])
    label = table.labels(how.header).get(source, "")
    called = (label, column_letters(source), *table.aliases.get(source, ()))
    aliases = {column: other for column, other in table.aliases.items() if column != source}
    whole = _with_cells(table, np.flatnonzero(table.column != source), copied, columns, words)
    return replace(whole, spread=(source, first), aliases=aliases | dict.fromkeys(spread, called))

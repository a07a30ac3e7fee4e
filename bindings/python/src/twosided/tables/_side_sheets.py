"""Sheets that speak of a market that is already read: an assignment, fixed pairs, a group."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import permutations
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _labels, _options
from ._messages import Note, TableError, quoted
from ._nearest import Directory
from ._options import PROPOSER, RECEIVER, Options
from .cells import Ints, Table, open_tables
from .cells._words import folded, plain, trimmed
from .cells._workbooks import stand_in_refusal
from .evidence import _listing
from .extraction import Names

if TYPE_CHECKING:
    from typing_extensions import Unpack

NOBODY = -1
_COLUMNS_TRIED = 30
_ROWS_TRIED = 2000
# How the command's output spells a character that would command a terminal.
_ESCAPE = re.compile(r"\\(?:x([0-9a-f]{2})|u([0-9a-f]{4})|(r))")


def _unguarded(text: str) -> str:
    """As it was before the command made it safe for a spreadsheet and a terminal."""
    text = text.removeprefix("'")
    return _ESCAPE.sub(lambda found: "\r" if found[3] else chr(int(found[1] or found[2], 16)), text)


class NameIndex:
    """One side's names, to be found by a text as the cells of a sheet are compared."""

    def __init__(self, names: Iterable[object]) -> None:
        self._names = list(map(str, names))
        self._ids = dict(zip(self._names, range(len(self._names)), strict=True))

    @cached_property
    def _plain_ids(self) -> dict[str, int]:
        return {plain(trimmed(name)): at for at, name in enumerate(self._names)}

    @cached_property
    def _directory(self) -> Directory:
        return Directory(self._names)

    def find(self, text: str) -> int | None:
        if (found := self._ids.get(text)) is not None:
            return found
        spellings = (plain(trimmed(each)) for each in (text, _unguarded(text)))
        return next((self._plain_ids[each] for each in spellings if each in self._plain_ids), None)

    def nearest(self, text: str, *, close: bool = False) -> str | None:
        """With `close`, only a name that differs by a slip or so."""
        return self._directory.nearest(text, close=close)


@dataclass(frozen=True)
class Pairs:
    """An entry for each row: the ids of the two, with -1 for no receiver, and the row from 1."""

    origin: str
    proposers: Ints
    receivers: Ints
    rows: Ints
    notes: list[Note]


def _table(source: Any, options: Options, sheet_option: str) -> Table:
    own = replace(
        _options.deal(options, (True, False, False))[0],
        role="pair",
        item_labels=(PROPOSER, RECEIVER),
        shared=frozenset({"encoding"}),
        sheet_option=sheet_option,
    )
    [table] = open_tables([source], [own], lambda task, share: None)
    if table is None:
        raise TypeError("expected a path, a data frame or a dict, not None")
    return table.settled


def read_rows(
    source: Any, *, sheet_option: str = "--sheet", **options: "Unpack[Options]"
) -> tuple[str, list[tuple[int, dict[int, str]]]]:
    """A small sheet's origin, and its rows: each one's number from 1, and its texts by column."""
    table = _table(source, options, sheet_option)
    if refusal := stand_in_refusal(table.notes, lambda row, column: True):
        raise TableError(refusal)
    return table.origin, [(row + 1, table.labels(row)) for row in table.rows.tolist()]


def _ids(table: Table, cells: Ints, index: NameIndex) -> Ints:
    """Each cell's agent, or `NOBODY`."""
    words = table.lexicon.distinct(table.word[cells])
    ids = np.full(words.max(initial=0) + 1, NOBODY, np.int32)
    ids[words] = [
        NOBODY if at is None else at for at in map(index.find, table.lexicon.spell(words))
    ]
    return ids[table.word[cells]]


def _header(table: Table, indexes: Sequence[NameIndex]) -> int | None:
    """The last row of several cells above the first name."""
    if table.header is not None or table.named_lists:
        return table.header
    header = None
    for row, words in table.top_rows:
        texts = table.lexicon.spell(words)
        if [text.casefold() for text in texts[:2]] == [PROPOSER, RECEIVER]:
            return row
        if any(index.find(text) is not None for index in indexes for text in texts):
            break
        header = row if len(words) > 1 or _labels.is_heading(texts[0]) else header
    return header


def _columns(table: Table, header: int | None, indexes: Sequence[NameIndex]) -> tuple[int, int]:
    """Of the proposers and the receivers: as labelled, else where their names are, else first."""
    labels = {label.casefold(): column for column, label in table.labels(header).items()}
    if PROPOSER in labels and RECEIVER in labels:
        return labels[PROPOSER], labels[RECEIVER]
    top = 0 if header is None else header + 1
    columns = table.filled_columns(top)[:_COLUMNS_TRIED] or [0]
    cells = {column: table.column_cells(column, top)[:_ROWS_TRIED] for column in columns}
    ids = [{c: _ids(table, cells[c], index) for c in columns} for index in indexes]

    def merit(pair: tuple[int, int]) -> tuple[int, int]:
        proposers, receivers = (ids[side][column] for side, column in enumerate(pair))
        said = (table.labels(header).get(column, "") for column in pair)
        roles = zip(said, (PROPOSER, RECEIVER), strict=True)
        labelled = sum(_labels.mentions(label, _labels.AGENTS[role]) for label, role in roles)
        # Numbers may be names on both sides, so a slip or two must not swap the columns.
        shares = (np.mean(each >= 0) if len(each) else 0 for each in (proposers, receivers))
        return sum(bool(share > 0.5) + bool(share > 0) for share in shares), labelled

    return max(permutations(columns, 2), key=merit, default=(columns[0], table.width))


def _passed_over(
    table: Table, header: int | None, top: int, used: Sequence[int], indexes: Sequence[NameIndex]
) -> list[Note]:
    """Warnings of a row or a column that was not read, but may hold pairs."""
    texts = []
    labels = table.labels(header).values()
    words = _labels.NAMING.union(*_labels.AGENTS.values())
    if header is not None and table.header is None:
        slips = [label for label in labels if any(i.nearest(label, close=True) for i in indexes)]
        if slips and not any(_labels.mentions(label, words) for label in labels):
            texts.append(
                f"{table.row_name(header)} is taken for a header. "
                f"If it is a pair, correct {quoted(slips[0])}."
            )
    for column in table.filled_columns(top)[:_COLUMNS_TRIED]:
        cells = table.column_cells(column, top)[:_ROWS_TRIED]
        worded = cells[~table.lexicon.numeric(table.word[cells])]
        if column not in used and (_ids(table, worded, indexes[0]) >= 0).sum() * 2 > len(cells):
            texts.append(
                f"{table.column_names([column], header)} holds proposers, but is not read. "
                "Write a row for each pair."
            )
    return [Note("unused", f"{table.origin}: {text}", warning=True) for text in texts]


def read_pairs(
    source: Any,
    sides: Sequence[Sequence[object]],
    *,
    sheet_option: str = "--sheet",
    **options: "Unpack[Options]",
) -> Pairs:
    """Reads a row for each proposer with their receiver or a blank, as `twosided match` writes.

    `sides` has the names of both sides. The source may also be a dict or a Series. A refusal
    calls the option `sheet` by the name `sheet_option`.
    """
    table = _table(source, options, sheet_option)
    indexes = [NameIndex(side) for side in sides]
    header = _header(table, indexes)
    columns = _columns(table, header, indexes)
    top = 0 if header is None else header + 1
    if refusal := stand_in_refusal(table.notes, lambda row, at: row >= top and at in columns):
        raise TableError(refusal)
    own, partners = (table.column_cells(column, top) for column in columns)
    ids = [_ids(table, cells, index) for cells, index in zip((own, partners), indexes, strict=True)]
    if len(nameless := np.setdiff1d(table.row[partners], table.row[own])):
        raise TableError(f"{table.origin}: {table.row_names(nameless)} has no proposer.")

    # Above the first name, a row of one cell is a title.
    titles = (np.cumsum(ids[0] >= 0) == 0) & ~np.isin(table.row[own], table.row[partners])
    titles &= header is None and len(own) > 1 and table.row[own] + 1 < np.roll(table.row[own], -1)
    strange = [own[(ids[0] < 0) & ~titles], partners[ids[1] < 0]]
    texts = map(folded, table.lexicon.spell(table.word[strange[1]]))
    strange[1] = strange[1][[text.isalnum() and text not in _labels.NO_ANSWER for text in texts]]
    lines: list[str] = []
    count = 0
    for cells, index, role in zip(strange, indexes, (PROPOSER, RECEIVER), strict=True):
        mentions = Names(table.word[cells], table.row[cells], table.column[cells])
        found, total = _listing.strangers(table, mentions, f"no {role} {{}}".format, index.nearest)
        lines, count = lines + found, count + total
    if count:
        raise TableError(_listing.unknown_names(lines, count, ["Spell them as in the lists."]))

    by_row = np.full(table.height, NOBODY, np.int32)
    by_row[table.row[partners]] = ids[1]
    rows = table.row[own[~titles]]
    notes = [*table.notes, *_passed_over(table, header, top, columns, indexes)]
    return Pairs(table.origin, ids[0][~titles], by_row[rows], rows + 1, notes)

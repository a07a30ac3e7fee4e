"""A table's filled cells, in memory that grows with their number alone."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from .._messages import Note, quoted, some
from ._deferred import END_OF_TEXT, FIRST_DEFERRED, DeferredTexts
from ._words import Floats, Ints, Lexicon, Mask

# A larger table is examined by a sample of its rows.
SAMPLE_CELLS = 200_000
# Titles and headers are sought in this many rows.
TOP_ROWS = 30


def column_letters(column: int) -> str:
    letters = ""
    while column >= 0:
        column, letter = divmod(column, 26)
        letters = chr(ord("A") + letter) + letters
        column -= 1
    return letters


@dataclass(frozen=True, eq=False)
class Table:
    """A cell is an index into `row`, `column` and `word`, which run row by row from 0.

    Names that tie are several cells with one row and column.
    """

    origin: str
    lexicon: Lexicon
    row: Ints
    column: Ints
    word: Ints
    # For a source with types: the value of each number or date, else NaN; and which are dates.
    value: Floats | None = None
    dated: Mask | None = None
    # Where a table has deferred cells, `word` is whole only in `sample`, or through `words`.
    deferred: DeferredTexts = field(default_factory=DeferredTexts)
    # The words that were not typed in their plain spelling.
    spellings: dict[int, str] = field(default_factory=dict)
    notes: Sequence[Note] = ()

    # What the kind of file tells. `Contents` describes `header`, `named_lists` and `others`.
    header: int | None = None
    named_lists: bool = False
    others: Ints | None = None
    decimal: str | None = None
    # The first row that is part of the table: 1 below a line such as `sep=;`.
    first_row: int = 0
    # If spaces part the cells, each row's length: a short one does not say which cell is blank.
    spaced: Ints | None = None
    # The columns that a survey's software added, and which hold no answer and no name.
    bookkeeping: frozenset[int] = frozenset()
    # What options may call a column, besides its label and its letter.
    aliases: Mapping[int, Sequence[str]] = field(default_factory=dict)

    # How the cells were moved. Messages speak of the file as it is.
    turned: bool = False
    # Where row 0 stood before `lift` put it there.
    lifted: int | None = None
    # The column whose lists were spread out, and the first of the columns that they went to.
    spread: tuple[int, int] | None = None

    @cached_property
    def rows(self) -> Ints:
        """The rows that are not empty."""
        return np.append(self.row[:1], self.row[1:][self.row[1:] != self.row[:-1]])

    @property
    def height(self) -> int:
        return int(self.row[-1]) + 1

    @cached_property
    def width(self) -> int:
        return int(self.column.max()) + 1

    @cached_property
    def top_rows(self) -> list[tuple[int, Ints]]:
        """The first rows, each with its words."""
        found: list[tuple[int, Ints]] = []
        start = 0
        while start < len(self.row) and len(found) < TOP_ROWS:
            row = int(self.row[start])
            found.append((row, self.words(cells := self.row_cells(row))))
            start += len(cells)
        return found

    def words(self, cells: Ints) -> Ints:
        """The cells' words. Deferred cells get theirs now."""
        words = self.word[cells]
        if self.deferred and words.max(initial=0) >= FIRST_DEFERRED:
            for positions, block in self.deferred.blocks(words):
                words[positions] = self.lexicon.add_typed(block.split(END_OF_TEXT), self.spellings)
            self.word[cells] = words
        return words

    @cached_property
    def settled(self) -> Table:
        """With a word for every cell."""
        if not self.deferred:
            return self
        self.words(np.flatnonzero(self.word >= FIRST_DEFERRED))
        return replace(self, deferred=DeferredTexts())

    @property
    def sample(self) -> Table:
        """The first rows, the last, and the first to fill each column; all, in a small table."""
        return self if len(self.word) <= SAMPLE_CELLS and not self.deferred else self._sample

    @cached_property
    def _sample(self) -> Table:
        head = self.start(int(self.row[min(SAMPLE_CELLS, len(self.row) - 1)]) + 1)
        unseen = np.ones(self.width, np.bool_)
        unseen[self.column[:head]] = False
        late = np.flatnonzero(unseen[self.column]) if unseen.any() else np.empty(0, np.intp)
        firsts = late[np.unique(self.column[late], return_index=True)[1]]
        rows = {*self.row[firsts].tolist(), self.height - 1} - {int(self.row[head - 1])}
        return self.take(
            np.concatenate([np.arange(head), *map(self.row_cells, sorted(rows))])
        ).settled

    def take(self, cells: Ints | Mask) -> Table:
        """With only these cells. Their rows and columns may then be given any number."""
        return replace(
            self,
            row=self.row[cells].astype(np.int32, copy=False),
            column=self.column[cells].astype(np.int32, copy=False),
            word=self.word[cells],
            value=None if self.value is None else self.value[cells],
            dated=None if self.dated is None else self.dated[cells],
        )

    def in_order(self) -> Table:
        """With the cells row by row again, after their rows or columns were changed."""
        return self.take(np.argsort(self.row.astype(np.int64) << 32 | self.column, kind="stable"))

    @cached_property
    def transposed(self) -> Table:
        """Rows for columns."""
        whole = self.settled
        turned = replace(whole, row=whole.column, column=whole.row, turned=True, first_row=0)
        return replace(turned, header=None, bookkeeping=frozenset(), aliases={}).in_order()

    def lift(self, row: int) -> Table:
        """With one row moved above all the others."""
        return replace(self, row=np.where(self.row == row, 0, self.row + 1), lifted=row).in_order()

    def start(self, row: int) -> int:
        """The first cell in or below a row."""
        return int(self.row.searchsorted(self.row.dtype.type(row)))

    def row_cells(self, row: int) -> Ints:
        return np.arange(self.start(row), self.start(row + 1))

    def column_cells(self, column: int, top: int) -> Ints:
        start = self.start(top)
        cells = np.flatnonzero(self.column[start:] == column).astype(np.int32)
        cells += start
        return cells

    def by_row(self, cells: Ints) -> Ints:
        """For each row, the one of `cells` that is in it, or -1."""
        found = np.full(self.height, -1, np.int32)
        found[self.row[cells]] = cells
        return found

    def beside(self, cells: Ints, column: int) -> Ints:
        """For each cell, the one of its row in `column`, or -1 where that is blank."""
        return self.by_row(self.column_cells(column, 0))[self.row[cells]]

    def labels(self, header: int | None) -> dict[int, str]:
        """A row's texts by column."""
        if header is not None and header not in self._labels:
            cells = self.row_cells(header)
            texts = self.lexicon.spell(self.words(cells))
            self._labels[header] = dict(zip(self.column[cells].tolist(), texts, strict=True))
        return {} if header is None else self._labels[header]

    @cached_property
    def _labels(self) -> dict[int, dict[int, str]]:
        return {}

    def filled_columns(self, top: int) -> list[int]:
        filled = np.zeros(self.width, np.bool_)
        filled[self.column[self.start(top) :]] = True
        return [int(column) for column in np.flatnonzero(filled)]

    def text(self, cell: int | np.integer) -> str:
        return self.lexicon.texts[int(self.words(np.array([cell]))[0])]

    def as_typed(self, word: int) -> str:
        """With its line breaks and runs of spaces."""
        return self.spellings.get(word) or self.lexicon.texts[word]

    @property
    def row_noun(self) -> str:
        return "column" if self.turned else "row"

    @property
    def column_noun(self) -> str:
        return "row" if self.turned else "column"

    def unlifted(self, row: int) -> int:
        """Where a row stood before `lift`."""
        return row if self.lifted is None else row - 1 if row else self.lifted

    def _letters(self, column: int) -> str:
        spread_out = self.spread is not None and column >= self.spread[1]
        return column_letters(self.spread[0] if self.spread and spread_out else column)

    def row_name(self, row: int) -> str:
        row = self.unlifted(row)
        return f"{self.row_noun} {self._letters(row) if self.turned else row + 1}"

    def column_name(self, column: int, label: str | None = None) -> str:
        name = f"{self.column_noun} {column + 1 if self.turned else self._letters(column)}"
        return f"{name} ({quoted(label)})" if label else name

    def column_names(self, columns: Sequence[int], header: int | None) -> str:
        labels = self.labels(header)
        return some((self.column_name(c, labels.get(c)) for c in columns), len(columns))

    def row_names(self, rows: Ints | Sequence[int]) -> str:
        distinct = np.unique(rows)
        return some((self.row_name(int(row)) for row in distinct), len(distinct))

    def place_at(self, row: int | np.integer, column: int | np.integer) -> str:
        names = [self.row_name(int(row)), self.column_name(int(column))]
        return ", ".join([self.origin, *(reversed(names) if self.turned else names)])

    def place(self, cell: int | np.integer) -> str:
        return self.place_at(self.row[cell], self.column[cell])

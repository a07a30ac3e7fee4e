"""Collects rows of texts, or of typed values, into a table."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta, timezone
from itertools import chain, islice
from typing import TypeVar

import numpy as np

from .. import _limits
from ._contents import Contents, Shown, Tie, Value
from ._deferred import END_OF_TEXT, DeferredTexts
from ._spans import Spans
from ._table import SAMPLE_CELLS, Table
from ._words import BLANK, Ints, Lexicon, Mask, WordSet, count_distinct

T = TypeVar("T")

_BATCH_CELLS = 1 << 14
_MOST_ROWS_IN_A_BATCH = 500
# Fewer rows do not show whether a column's texts repeat.
_ROWS_TO_JUDGE = 500
# With fewer columns than this, a cell's column takes one byte.
_NARROW = 100
_MILLISECOND = timedelta(milliseconds=1)
_EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)


def batches(rows: Iterable[Sequence[T]]) -> Iterator[tuple[list[T], Ints]]:
    """Some rows' cells back to back, and each row's length."""
    remaining, count = iter(rows), 16
    while some := list(islice(remaining, count)):
        cells = list(chain.from_iterable(some))
        yield cells, np.fromiter(map(len, some), np.intp, len(some))
        count = min(_BATCH_CELLS * len(some) // (len(cells) + 1) + 1, _MOST_ROWS_IN_A_BATCH)


class Tabulator:
    """`blanks` are texts that stand for a blank. With `defer`, see `DeferredTexts`."""

    def __init__(
        self, origin: str, lexicon: Lexicon, blanks: Sequence[str] = (), *, defer: bool = False
    ) -> None:
        self._origin, self._lexicon = origin, lexicon
        self._spellings: dict[int, str] = {}
        self._blank_texts = blanks
        self._blanks = WordSet(lexicon.add_typed([*blanks], {})) if blanks else None
        self._defer, self._deferred = defer, DeferredTexts()
        # The columns in which hardly any text repeats, once enough rows have shown them.
        self._varied_columns: list[int] = []
        # This grows in place, where joining arrays at the end would need the memory twice.
        self._word = bytearray()
        # For each batch: its filled cells' columns, and how many of them each row has.
        self._columns: list[Ints] = [np.empty(0, np.int8)]
        self._counts: list[Ints] = [np.empty(0, np.int32)]
        self._cells = 0

    def _words(self, texts: list[str]) -> Ints:
        words = self._lexicon.add_typed(texts, self._spellings)
        if self._blanks is not None:
            words[self._blanks[words]] = BLANK
        return words

    def _span_words(self, spans: Spans) -> Ints:
        equals = spans.first_equals()
        distinct = np.flatnonzero(equals == np.arange(len(equals)))
        words = np.empty(len(equals), np.int32)
        words[distinct] = self._words(spans.take(distinct).joined().split(END_OF_TEXT))
        return words[equals]

    def _short_words(self, spans: Spans) -> Ints:
        """The word of each cell that has one byte, and a blank for the others."""
        letters = spans.data[spans.starts] * (spans.lengths == 1)
        present, by_letter = np.zeros(256, np.bool_), np.zeros(256, np.int32)
        present[letters] = True
        codes = np.flatnonzero(present[1:]) + 1
        by_letter[codes] = self._words(list(map(chr, codes)))
        words: Ints = by_letter.take(letters)
        return words

    def _deferred_codes(self, column: Spans) -> Ints | None:
        """None if a cell may turn out to be blank once it is cleaned."""
        filled = column.lengths > 0
        initials, block = column.data[column.starts[filled]], column.joined()
        if ((initials <= ord(" ")) | (initials > ord("~"))).any():
            return None
        if any(END_OF_TEXT + blank in END_OF_TEXT + block for blank in self._blank_texts):
            return None
        return self._deferred.keep(block, len(filled)) * filled

    def add_spans(self, spans: Spans, widths: Ints) -> None:
        """Takes rows as `cut` gives them."""
        self._count(len(spans.starts))
        width = int(widths[0])
        regular = len(widths) >= _ROWS_TO_JUDGE and (widths == width).all()
        # Blanks and single digits are often most of the cells, and need no comparing.
        words, rest = self._short_words(spans), spans.lengths > 1
        for column in self._varied_columns if regular else ():
            cells = slice(column, None, width)
            if column < width and (codes := self._deferred_codes(spans.take(cells))) is not None:
                words[cells], rest[cells] = codes, False
        if len(worded := np.flatnonzero(rest)):
            words[worded] = self._span_words(spans.take(worded))
        if self._defer and regular and self._cells >= SAMPLE_CELLS:
            distinct = (count_distinct(words[column::width]) for column in range(width))
            self._varied_columns = [c for c, n in enumerate(distinct) if n > 0.9 * len(widths)]
            self._defer = False
        self._append(words, widths, None)

    def add(self, cells: list[str], widths: Ints, columns: Ints | None = None) -> Mask:
        """Takes rows as `batches` gives them, and returns which of the cells are filled."""
        self._count(max(len(cells), len(widths)))
        return self._append(self._words(cells), widths, columns)

    def _count(self, cells: int) -> None:
        self._cells += cells
        _limits.check(self._cells, _limits.CELLS, "cells", self._origin)

    def _append(self, words: Ints, widths: Ints, columns: Ints | None) -> Mask:
        ends, filled = np.cumsum(widths), words.astype(np.bool_)
        if columns is None:
            starts = (ends - widths).astype(np.int32)
            columns = np.arange(len(words), dtype=np.int32) - np.repeat(starts, widths)
        if not filled.all():
            widths = np.diff(np.append(0, np.cumsum(filled))[ends], prepend=0)
            words, columns = words[filled], columns[filled]
        self._word += words.data
        self._columns.append(
            columns.astype(np.int8) if columns.max(initial=0) < _NARROW else columns
        )
        self._counts.append(widths.astype(np.int32))
        return filled

    def table(self) -> Table:
        counts = np.concatenate(self._counts)
        row = np.repeat(np.arange(len(counts), dtype=np.int32), counts)
        column, word = np.concatenate(self._columns), np.frombuffer(self._word, np.int32)
        table = Table(self._origin, self._lexicon, row, column, word)
        return replace(table, deferred=self._deferred, spellings=self._spellings)


def _milliseconds(moment: date | time | timedelta) -> float:
    """Since 1970, where no time zone means UTC; or since midnight."""
    if isinstance(moment, time):
        moment = datetime.combine(_EPOCH, moment)
    elif isinstance(moment, date) and not isinstance(moment, datetime):
        moment = datetime.combine(moment, time())
    if isinstance(moment, datetime):
        moment = moment.replace(tzinfo=moment.tzinfo or timezone.utc) - _EPOCH
    return round(moment / _MILLISECOND)


def _typed(cell: Value) -> tuple[str, float, bool]:
    """The text by which a cell can be a name, its value if it has one, and whether it is a date."""
    if cell is None or isinstance(cell, str):
        return cell or "", math.nan, False
    if isinstance(cell, Shown):
        return cell.text, cell.value, False
    if isinstance(cell, date | time | timedelta):
        return str(cell), _milliseconds(cell), True
    if isinstance(cell, bool | Tie) or not abs(cell) < 1e300:
        return str(cell), math.nan, False
    return str(int(cell) if cell == int(cell) else cell), cell, False


def _without_ties(cells: list[Value], widths: Ints) -> tuple[list[Value], Ints, Ints]:
    """A cell for each name of a tie: the cells, the rows' lengths and each cell's column."""
    names = [cell.names if isinstance(cell, Tie) else (cell,) for cell in cells]
    counts = np.fromiter(map(len, names), np.intp, len(names))
    rows = np.repeat(np.arange(len(widths)), widths)
    columns = (np.arange(len(cells)) - (np.cumsum(widths) - widths)[rows]).astype(np.int32)
    lengths = np.bincount(np.repeat(rows, counts), minlength=len(widths))
    return list(chain.from_iterable(names)), lengths, np.repeat(columns, counts)


def tabulate(contents: Contents, lexicon: Lexicon, blanks: Sequence[str]) -> Table:
    tabulator = Tabulator(contents.origin, lexicon, blanks)
    values, dated = [np.empty(0)], [np.empty(0, np.bool_)]
    for cells, widths in batches(contents.rows):
        columns = None
        if Tie in set(map(type, cells)):
            cells, widths, columns = _without_ties(cells, widths)
        typed = list(map(_typed, cells))
        filled = tabulator.add([cell[0] for cell in typed], widths, columns)
        values.append(np.array([cell[1] for cell in typed], np.float64)[filled])
        dated.append(np.array([cell[2] for cell in typed], np.bool_)[filled])
    return replace(
        tabulator.table(),
        value=np.concatenate(values),
        dated=np.concatenate(dated),
        notes=contents.notes,
        header=contents.header,
        named_lists=contents.named_lists,
        others=lexicon.add_typed([*contents.others], {}) if contents.others else None,
        decimal=".",
    )

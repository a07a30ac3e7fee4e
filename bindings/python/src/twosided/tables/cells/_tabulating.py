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
from ._deferred import DeferredTexts
from ._table import SAMPLE_CELLS, Table
from ._words import BLANK, Ints, Lexicon, WordSet, are_tidy

T = TypeVar("T")

_BATCH_CELLS = 1 << 14
_MOST_ROWS_IN_A_BATCH = 2000
# Fewer rows do not show whether a column's texts repeat.
_ROWS_TO_JUDGE = 500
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
        self._blank_texts = frozenset(blanks)
        self._blanks = WordSet(lexicon.add_typed([*blanks], {})) if blanks else None
        self._defer, self._deferred = defer, DeferredTexts()
        self._deferred_columns: list[int] | None = None
        # These grow in place, where joining arrays at the end would need the memory twice.
        self._row, self._column, self._word = bytearray(), bytearray(), bytearray()
        self._rows = self._cells = 0

    def _set_aside(self, cells: list[str], widths: Ints) -> dict[int, Ints]:
        """Blanks the columns that are deferred, and gives what stands for their texts."""
        width, found = int(widths[0]), {}
        if not self._defer or self._cells < SAMPLE_CELLS or (widths != width).any():
            return {}
        if self._deferred_columns is None and len(widths) >= _ROWS_TO_JUDGE:
            distinct = (len(set(cells[column::width])) for column in range(width))
            self._deferred_columns = [c for c, n in enumerate(distinct) if n > 0.9 * len(widths)]
        for column in self._deferred_columns or ():
            texts = cells[column::width] if column < width else []
            if self._blank_texts and not self._blank_texts.isdisjoint(texts):
                continue
            if texts and are_tidy(texts):
                found[column] = self._deferred.keep(texts)
                cells[column::width] = [""] * len(texts)
        return found

    def add(self, cells: list[str], widths: Ints, columns: Ints | None = None) -> Ints:
        """Takes rows as `batches` gives them, and returns which of the cells are filled."""
        _limits.check(
            self._cells + max(len(cells), len(widths)), _limits.CELLS, "cells", self._origin
        )
        deferred = self._set_aside(cells, widths)
        words = self._lexicon.add_typed(cells, self._spellings)
        if self._blanks is not None:
            words[self._blanks[words]] = BLANK
        for column, codes in deferred.items():
            words[column :: widths[0]] = codes
        rows = np.repeat(np.arange(self._rows, self._rows + len(widths), dtype=np.int32), widths)
        if columns is None:
            starts = (np.cumsum(widths) - widths).astype(np.int32)
            columns = np.arange(len(cells), dtype=np.int32) - np.repeat(starts, widths)
        filled = np.flatnonzero(words)
        kept = slice(None) if len(filled) == len(words) else filled
        self._row += rows[kept].data
        self._column += columns[kept].data
        self._word += words[kept].data
        self._rows += len(widths)
        self._cells += max(len(cells), len(widths))
        return filled

    def table(self) -> Table:
        row, column, word = (
            np.frombuffer(b, np.int32) for b in (self._row, self._column, self._word)
        )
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

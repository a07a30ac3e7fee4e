"""A sheet, and the layouts that its options leave open."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

import numpy as np

from .._options import PROPOSER, SEATS, SheetOptions
from ..cells import Table, WordSet, _reshaping
from ..cells._deferred import FIRST_DEFERRED
from ..cells._reshaping import Split
from . import _applications, _columns, _grids, _joins, _lists, _seats, _sharing, _splits
from ._draft import Draft
from ._layout import Context, Layout, View

# A longer table is not tried as a column for each agent, unless lists can be that long.
_LONGEST_UNASKED = 2000


@dataclass(frozen=True)
class Sheet:
    # With one name in each cell.
    table: Table
    options: SheetOptions
    # How cells with several names were cut.
    split: Split | None = None
    _views: dict[View, Table] = field(default_factory=dict, repr=False)

    def told(self, **options: Any) -> Sheet:
        return replace(self, options=replace(self.options, **options))

    def seen(self, view: View) -> Table:
        if view not in self._views:
            self._views[view] = view.of(self.table)
        return self._views[view]

    def is_long(self, context: Context) -> bool:
        longest = _LONGEST_UNASKED + (0 if context.listed is None else context.listed.size)
        return len(self.table.sample.rows) > longest or len(self.table.rows) > longest

    def has_listed_labels(self) -> bool:
        """Whether --listed names the proposers' columns of choices, so that they have rows."""
        labels = [
            name for name in self.options.listed if _columns.lettered(self.table, name) is None
        ]
        found = labels and _columns.row_with(self.table, labels) is not None
        return bool(found) and self.options.role == PROPOSER

    def sampled(self, context: Context) -> Sheet:
        """With only some of the rows, if they are too many to be the places of a list."""
        sample, options = self.table.sample, self.options
        if sample is self.table or options.layout == "columns" or not self.is_long(context):
            return self
        return Sheet(sample, replace(options, rows_only=True), self.split)

    def _title_rows(self, known: WordSet | None) -> int:
        """The narrow rows above an empty row, which would pass for columns once turned."""
        table, options = self.table, self.options
        if options.header:
            rows = options.header - (options.number_from is None)
            return rows if rows < table.height else 0
        widest, top = max(len(words) for _, words in table.top_rows), 0
        for (row, words), (below, _) in pairwise(table.top_rows):
            listing = known is not None and known[words[~table.lexicon.numeric(words)]].any()
            if listing or len(words) > 2 or len(words) == widest:
                break
            top = below if below > row + 1 else top
        return top

    def views(self, context: Context) -> list[View]:
        """A row for each agent, a column for each, or both."""
        options = self.options
        by_rows = options.priority or options.latest or options.number_from is not None
        if options.layout == "rows" or (
            options.layout is None and (by_rows or options.rows_only or self.table.named_lists)
        ):
            return [View()]
        return [View()] * (options.layout is None) + [View(True, self._title_rows(context.listed))]

    def _draft(self, view: View, context: Context) -> Draft:
        return Draft(self.seen(view).settled, view, self.options, context)

    def as_lists(self, view: View, context: Context) -> Layout:
        return _lists.find(self._draft(view, context))

    def as_grid(self, view: View, context: Context) -> Layout:
        return _grids.find(self._draft(view, context))

    def as_applications(self, context: Context) -> Layout:
        return _applications.find(Draft(self.table.sample, View(), self.options, context))

    def as_seats(self, context: Context) -> Layout:
        return _seats.find(self.table, self.options, context)


def words_of(tables: Sequence[Table]) -> WordSet:
    """All the words in these tables, with the options in a form's labels."""
    lexicon = tables[0].lexicon
    present = np.zeros(len(lexicon.texts), np.bool_)
    for table in tables:
        present[table.word[table.word < FIRST_DEFERRED] if table.deferred else table.word] = True
    present[[option for word, (_, option) in lexicon.form_labels.items() if present[word]]] = True
    return WordSet(np.flatnonzero(present))


def _names_elsewhere(tables: list[Table], options: list[SheetOptions], at: int) -> WordSet | None:
    """All that the other sheets hold, and the numbers of their rows where those are the names."""
    # The file of seats may be this very sheet, which says nothing new of its names.
    others = [other for other, table in enumerate(tables) if table.origin != tables[at].origin]
    if not others:
        return None
    known = words_of([tables[other] for other in others])
    for other in others:
        if options[other].number_from is not None:
            numbers = map(str, range(max(tables[other].height, tables[other].width) + 1))
            known |= WordSet(tables[at].lexicon.add_typed(list(numbers), {}))
    return known


def sheets_of(given: Sequence[tuple[Table, SheetOptions]]) -> list[Sheet]:
    """The tables with the options that are meant for each, and with one name in each cell."""
    narrowed = _sharing.narrowed(given)
    named = any(options.names for options in narrowed if options.role != SEATS)
    tables = []
    for (table, _), options in zip(given, narrowed, strict=True):
        joins = _joins.stated(table, options)
        if not (joins or named or options.role == SEATS or table.named_lists):
            joins = _joins.first_and_last_name(table)
        tables.append(_reshaping.joined(table, joins))

    sheets = []
    for at, options in enumerate(narrowed):
        split = None
        if options.role != SEATS and not options.choice:
            known = _names_elsewhere(tables, narrowed, at)
            split = _splits.find(tables[at], options, known)
            tables[at] = _reshaping.split(tables[at], split, known)
        sheets.append(Sheet(tables[at], options, split))
    return sheets

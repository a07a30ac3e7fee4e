"""A table of receivers and their seats."""

from dataclasses import replace

import numpy as np

from .. import _labels
from .._options import SheetOptions
from ..cells import Table, WordSet
from . import _headers, _names
from ._draft import Draft
from ._layout import SEATS_ONLY, Context, Layout, View


def _runs_across(table: Table) -> bool:
    """A row of names above a row of numbers."""
    if len(table.rows) != 2 or table.width < 2:
        return False
    names, counts = (words for _, words in table.top_rows)
    lexicon = table.lexicon
    if table.width == 2:
        headed = any(map(_labels.is_heading, lexicon.spell(names)))
        return not (headed or lexicon.numeric(names).any()) and bool(lexicon.numeric(counts).all())
    labelled = any(map(_labels.is_heading, lexicon.spell(names[1:])))
    return not labelled and len(counts) >= len(names) and bool(lexicon.numeric(counts[1:]).all())


def _find_top(draft: Draft) -> int:
    table, own = draft.table, draft.context.agents
    if not draft.take_stated_header():
        draft.header = _headers.headed_row(table, None)
        for row, words in table.top_rows if draft.header is None else ():
            wide = len(words) > 1 or draft.options.number_from is not None
            if (own is not None and words[0] in own) or (
                wide and table.lexicon.numeric(words).any()
            ):
                return row
            draft.header = row if wide else draft.header
    return draft.top


def labelled(labels: dict[int, str], words: frozenset[str]) -> list[int]:
    return [column for column, label in labels.items() if _labels.mentions(label, words)]


def _numeric_columns(table: Table, top: int, taken: set[int]) -> list[int]:
    start = table.start(top)
    numeric = table.lexicon.numeric(table.word[start:])
    numbers = np.bincount(table.column[start:][numeric], minlength=table.width)
    return [c for c in np.flatnonzero(numbers * 2 > numbers.max()).tolist() if c not in taken]


def _seat_column(draft: Draft, top: int, taken: set[int], headed: list[int]) -> int | None:
    columns = [c for c in headed if c not in taken] or _numeric_columns(draft.table, top, taken)
    if not columns and draft.table.width == 2:
        columns = [column for column in range(2) if column not in taken]
    if len(columns) == 1:
        return columns[0]
    if columns:
        how = "" if draft.labels else ", by its letter"
        choice = f"{draft.column_names(columns)} could each hold the seats"
        draft.ask(f"{choice}. Choose one with --seats-column{how}.")
    else:
        draft.ask("no column holds a number of seats beside the names.")
    return None


def _names_before_numbers(draft: Draft, top: int, aside: set[int]) -> set[int]:
    """Where no label tells the seats: the columns that they must be in, and names cannot."""
    table, own = draft.table, draft.context.agents
    if own is not None:
        # Numbers of seats are apt to equal the other sheets' ranks.
        texts = WordSet(table.word[~table.lexicon.numeric(table.word)])
        draft.context = Context(agents=texts & own)
    numeric, start = _numeric_columns(table, top, aside), table.start(top)
    if len(numeric) != 1 or len(table.filled_columns(top)) < 2:
        return set()
    # Numbers that the lists hold are names, beside seats that are mistyped.
    words = table.word[start:][table.column[start:] == numeric[0]]
    return set() if own is not None and own[words].all() else {*numeric}


def find(table: Table, options: SheetOptions, context: Context) -> Layout:
    one_line = len(table.rows) == 1 and options.number_from is not None
    if "number_from" in options.shared and table.width > 1 and not one_line:
        options = replace(options, number_from=None)
    told = table.header is not None or table.named_lists
    view = View(turned=not told and (_runs_across(table) or (one_line and table.width > 1)))
    draft = Draft(table := view.of(table), view, options, context)
    top = _find_top(draft)
    if table.start(top) == len(table.word):
        draft.ask("there is no row with a name and a number of seats.")
        return draft.layout(SEATS_ONLY, top)

    aside = draft.set_aside().union(labelled(draft.labels, _labels.LEAST))
    if options.seats_column:
        aside.difference_update(headed := draft.columns_called(options.seats_column))
    else:
        headed = [c for c in labelled(draft.labels, _labels.SEATING) if c not in aside]
        headed = [
            c for c in headed if table.lexicon.numeric(table.word[table.column_cells(c, top)]).any()
        ]
    numbers = {*headed} or _names_before_numbers(draft, top, aside)
    if not (naming := _names.naming(draft, top, aside | numbers)):
        return draft.layout(SEATS_ONLY, top)
    column = _seat_column(draft, top, aside | {naming.get("names", -1)}, headed)
    return draft.layout(SEATS_ONLY, top, seats=column, **naming)

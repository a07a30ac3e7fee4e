"""Rules that keep a reading out of the contest, unless an option asks for its layout.

Lists in rows are the commonest layout, so a fault in them must not make a sheet pass for a grid
or for a column for each agent.
"""

import numpy as np

from .. import _labels
from ..cells import Ints
from ..cells._numbers import is_number
from ..cells._words import count_distinct
from ..layouts._headers import are_numbered
from ._scores import Scored
from ._trial import rule_name

_LABELS_READ = 1000


def _corner(grid: Scored) -> Ints:
    """The word that heads the names, if there is one."""
    table, layout = grid.table, grid.layout
    cells = table.row_cells(layout.top - 1)
    return table.words(cells[table.column[cells] == layout.names])


def few_numbers_fit(grid: Scored) -> bool:
    return not len(grid.reading.cells) or grid.fitting * 2 < len(grid.reading.cells)


def header_is_a_list(grid: Scored) -> bool:
    """It has a name in the corner, or a header above it."""
    table, own, corner = grid.table, grid.context.agents, _corner(grid)
    if (table.lexicon.numeric(corner) | (own is not None and own[corner])).any():
        return True
    header = table.row_cells(grid.layout.top - 1)
    above = np.bincount(table.row[: header[0]], minlength=1).max()
    return bool(above >= len(header) and not table.turned)


def numbers_name_the_rows(grid: Scored) -> bool:
    """Its one column of numbers is the sheet's first, and has a number in the header too."""
    table, layout = grid.table, grid.layout
    if grid.options.numbers or table.turned or layout.names is None:
        return False
    cells, first = grid.reading.cells, table.start(layout.top - 1)
    columns = table.column[cells[table.lexicon.numeric(table.words(cells))]]
    left = table.column[first]
    return bool(left < layout.names and (columns == left).all() and is_number(table.text(first)))


def labels_recur_as_cells(grid: Scored) -> bool:
    """Its header is a first list of numeric names, as in `ann,410,520` above `bob,520,410`."""
    reading, corner = grid.reading, grid.label(grid.layout.names)
    labels, cells = reading.mentions.words, grid.table.words(reading.cells)
    if grid.options.numbers or not corner or _labels.is_heading(corner):
        return False
    if not grid.table.lexicon.numeric(labels).all() or _labels.count_up(list(grid.layout.others)):
        return False
    distinct = count_distinct(grid.table.row[reading.cells], cells) == len(cells)
    return distinct and bool(np.isin(labels, cells).any())


def header_is_a_column_of_choices(grid: Scored) -> bool:
    table, known = grid.table, grid.context.listed
    if not table.turned:
        return False
    unasked = table.lifted is not None and not grid.options.numbers
    if unasked or any(map(_labels.choice_number, table.lexicon.spell(_corner(grid)))):
        return True
    if known is None:
        return False
    naming = (
        known[table.word] & (table.row >= grid.layout.top) & (table.column != grid.layout.names)
    )
    return not table.lexicon.numeric(table.word[naming]).all()


def labels_number_choices(grid: Scored) -> bool:
    if grid.context.listed is not None:
        return False
    if grid.options.numbers:
        return any(map(_labels.choice_number, grid.layout.others[:_LABELS_READ]))
    return are_numbered(list(grid.reading.labels.values())[:_LABELS_READ])


def cells_are_names(grid: Scored) -> bool:
    """If all are names, they are ranks only if they could be places among the labels."""
    known, mentioned = grid.context.listed, grid.reading.mentioned_set
    words = grid.table.words(grid.reading.cells)
    if known is None or not known[words].all():
        return False
    if grid.table.lexicon.find("1") not in words:
        return True
    counting = _labels.count_up(list(grid.layout.others[:_LABELS_READ]))
    return counting and not mentioned[words].all() and not known.equals(mentioned)


def shaped_like_lists(grid: Scored) -> bool:
    """Under labels 1, 2, 3, each row has distinct names without a gap, and they are no ranks."""
    table, known, cells = grid.table, grid.context.listed, grid.reading.cells
    rows, words = table.row[cells], table.words(cells)
    if grid.options.numbers or known is None or not _labels.count_up(list(grid.layout.others)):
        return False
    if not known[words].all() or count_distinct(rows, words) < len(cells):
        return False
    lengths = np.bincount(rows)[rows]
    places = np.searchsorted(grid.layout.listed, table.column[cells])
    numbers = np.array(
        [float(text) if text.isdecimal() else 0 for text in table.lexicon.spell(words)]
    )
    return bool((places < lengths).all() and (numbers > lengths).any())


def against_grid(grid: Scored) -> str | None:
    """The name of the first rule by which this grid is only lists seen askew."""
    rules = [few_numbers_fit]
    if grid.layout.header is not None:
        rules += [
            header_is_a_list,
            numbers_name_the_rows,
            labels_recur_as_cells,
            header_is_a_column_of_choices,
            labels_number_choices,
            cells_are_names,
            shaped_like_lists,
        ]
    return next((rule_name(rule) for rule in rules if rule(grid)), None)


def no_choices_below_the_names(columns: Scored, rows: Scored) -> bool:
    places, names = columns.reading.mentions.columns, columns.layout.names
    return not len(places) or bool((places < (names or 0)).any())


def side_is_not_numbered(columns: Scored, rows: Scored) -> bool:
    labels = list(columns.reading.labels.values())
    return columns.layout.header is not None and not are_numbered(labels)


def top_row_numbers_choices(columns: Scored, rows: Scored) -> bool:
    labels = list(rows.reading.labels.values())
    headed = len(labels) > 1 and _labels.is_heading(labels[0]) and are_numbered(labels)
    return headed and columns.layout.header is None


def agents_are_labels(columns: Scored, rows: Scored) -> bool:
    """As `1st choice` is, and as `P1, P2` are after a word such as `Camper`."""
    first, *rest = names = columns.table.lexicon.spell(columns.reading.agents.words[:_LABELS_READ])
    numbered = all(map(_labels.ordinal, rest)) and not all(map(str.isdecimal, rest))
    naming = not _labels.ordinal(first) and (numbered or _labels.mentions(first, _labels.NAMING))
    choices = sum(_labels.choice_number(name) is not None for name in names)
    return choices > 1 or (naming and columns.layout.header is None and are_numbered(rest))


def against_columns(columns: Scored, rows: Scored) -> str | None:
    """The same for a column for each agent, beside the sheet's reading by rows."""
    rules = (
        no_choices_below_the_names,
        side_is_not_numbered,
        top_row_numbers_choices,
        agents_are_labels,
    )
    return next((rule_name(rule) for rule in rules if rule(columns, rows)), None)

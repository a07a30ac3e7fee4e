"""Signs that a layout does not fit its sheet's cells. They need no other sheet's entries."""

import re

import numpy as np

from ... import _labels
from ..._messages import quoted
from ...cells._numbers import are_numbers
from ...layouts import APPLICATIONS, GRID, LISTS, SEATS_ONLY
from ...layouts._grids import CHANCE_COUNT
from ...layouts._names import holds_dates
from .._trial import Sign, Trial

_NAMES_READ = 200
_FRACTION = re.compile(r"0[.,]\d+")
_BLANK_REMEDY = "Write - for a blank and give --blank=-, or save the table as CSV."


def open_questions(trial: Trial) -> Sign | None:
    questions = trial.layout.open_questions
    return Sign(questions[0], len(questions)) if questions else None


def rows_longer_than_the_header(trial: Trial) -> Sign | None:
    table, labels, top = trial.table, trial.reading.labels, trial.layout.top
    if trial.layout.kind == LISTS or table.turned or not labels or table.width == max(labels) + 1:
        return None
    start = table.start(top)
    rows = table.row[start:][table.column[start:] > max(labels)]
    if not len(rows) or (len(rows) * 2 > (table.rows >= top).sum() and table.spaced is None):
        return None
    return Sign(
        f"{table.row_name(int(rows[0]))} has more cells than the header. "
        "Put a cell in quotation marks if it holds the separator, or give --separator."
    )


def spaces_hide_a_blank(trial: Trial) -> Sign | None:
    table, layout = trial.table, trial.layout
    if table.spaced is None or not layout.is_whole:
        return None
    if table.turned and layout.kind == LISTS and layout.names is not None:
        short = (table.spaced[list(layout.listed)] < table.spaced[layout.names]).any()
        text = f"some rows are short, and spaces do not show whose list has ended. {_BLANK_REMEDY}"
        return Sign(text) if short else None
    if layout.kind not in (GRID, APPLICATIONS) or (table.turned and layout.names is not None):
        return None
    top = 0 if table.turned else layout.top
    widths = table.spaced[top:]
    full = (
        max(trial.reading.labels) + 1 if trial.reading.labels and not table.turned else widths.max()
    )
    for row in top + np.flatnonzero((widths > 1) & (widths < full))[:1]:
        problem = f"row {row + 1} is short, and spaces do not show which cell is blank."
        return Sign(f"{problem} {_BLANK_REMEDY}")
    return None


def spaces_cut_a_name(trial: Trial) -> Sign | None:
    table, layout = trial.table, trial.layout
    if table.spaced is None or table.turned or layout.names is None:
        return None
    if layout.kind == SEATS_ONLY and len(set(table.spaced[layout.top :]) - {0, 1}) > 1:
        return Sign("its rows differ in length. Put a name with a space in quotation marks.")
    if layout.kind != LISTS or layout.header is not None:
        return None
    between = (table.column > layout.names) & (table.column < min(layout.listed, default=0))
    between &= (table.row >= layout.top) & ~np.isin(table.column, [*layout.ignored])
    numeric = table.lexicon.numeric(table.words(np.flatnonzero(between)))
    return None if numeric.all() else Sign("put a name in quotation marks if it holds a space.")


def names_are_dates_or_fractions(trial: Trial) -> Sign | None:
    table, column, words = trial.table, trial.layout.names, trial.reading.agents.words
    if column is None or trial.options.names or table.named_lists:
        return None
    where = trial.reading.column_names(column)
    if holds_dates(table, words) and _labels.consists_of(trial.label(column), _labels.ASIDE):
        return Sign(
            f"only {where} tells the {table.row_noun}s apart. Add a column of names, choose this "
            "one with --names, or number them with --number-from 1."
        )
    for fraction in filter(_FRACTION.fullmatch, table.lexicon.spell(words[:_NAMES_READ])):
        return Sign(
            f"{where} seems to hold numbers such as {fraction}, not names. Give --layout, "
            "choose the names with --names, or number the rows with --number-from 1."
        )
    return None


def rows_with_a_blank_name(trial: Trial) -> Sign | None:
    table, cells, column = trial.table, trial.reading.nameless, trial.layout.names
    if not len(cells) or column is None:
        return None
    return Sign(
        f"no name in {trial.reading.column_names(column)} of {table.row_names(table.row[cells])}, "
        f"though it holds {quoted(table.text(cells[0]))}. Give it a name, or delete it."
    )


def numbers_under_no_label(trial: Trial) -> Sign | None:
    table, layout = trial.table, trial.layout
    if layout.kind != GRID or table.turned or layout.header is None or not layout.is_whole:
        return None
    start, name = table.start(layout.top), -1 if layout.names is None else layout.names
    bare = np.arange(table.width) > name
    bare[[*trial.reading.labels, *layout.used, *layout.ignored]] = False
    cells = start + np.flatnonzero(bare[table.column[start:]])
    strays = np.unique(table.column[cells[are_numbers(table.lexicon, table.words(cells))]]).tolist()
    where = trial.reading.column_names(*strays)
    return Sign(f"{where} has numbers, but no name in the header.") if strays else None


def names_look_like_the_grid(trial: Trial) -> Sign | None:
    """The names are numbers like the grid's own, rather than longer codes or a count."""
    reading, options, lexicon = trial.reading, trial.options, trial.table.lexicon
    column, words, label = trial.layout.names, reading.agents.words, trial.label(trial.layout.names)
    guided = trial.context.listed is not None or trial.context.agents is not None or options.names
    if trial.layout.kind != GRID or column is None or guided or trial.table.named_lists:
        return None
    headed = _labels.mentions(label, _labels.NAMING | _labels.AGENTS[options.role])
    corner = not label and trial.layout.header is not None
    if headed or corner or not (len(words) and lexicon.numeric(words).all()):
        return None
    names = lexicon.spell(words)
    if _labels.count_up(names) and len(names) > min(len(reading.mentions.words) + 1, CHANCE_COUNT):
        return None
    values = lexicon.spell(lexicon.distinct(trial.table.words(reading.cells)))
    digits = max((len(re.split("[.,]", value)[0]) for value in values), default=0)
    if all(map(str.isdecimal, names)) and max(map(len, names)) > digits:
        return None
    return Sign(
        f"{reading.column_names(column)} may hold names or {options.numbers or 'numbers'}. If "
        f"names, give --names {quoted(label or 'A')}; if the rows have none, give --number-from 1."
    )


# Each counts against a reading when readings are compared, and refuses it if it is still the best.
SLIPS = (
    spaces_cut_a_name,
    open_questions,
    rows_longer_than_the_header,
    spaces_hide_a_blank,
    names_are_dates_or_fractions,
    rows_with_a_blank_name,
    numbers_under_no_label,
    names_look_like_the_grid,
)

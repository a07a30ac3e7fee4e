"""The rows and columns that were passed over, and signs that they should not have been."""

import numpy as np

from ...._results import counted
from ... import _labels
from ..._messages import quoted
from ...layouts import GRID, LISTS, SEATS_ONLY, _columns
from ...layouts._headers import are_numbered, numbered_families
from ...layouts._seats import labelled
from .._trial import Case, Sign

_CELLS_READ = 1000


def _rows_above(case: Case) -> list[int]:
    end = case.layout.top if case.layout.header is None else case.layout.header
    return [int(row) for row in np.unique(case.table.row[: case.table.start(end)])]


def title(case: Case) -> Sign | None:
    rows = _rows_above(case)
    text = f"passed over as a title: {case.table.row_names(rows)}."
    return Sign(text, len(rows)) if rows else None


def rows_left_over(case: Case) -> Sign | None:
    """Above the data stand rows that are like it."""
    table, layout, found = case.table, case.layout, []
    above = _rows_above(case)[-_CELLS_READ:] if case.options.header is None else []
    for row in above:
        cells = table.row_cells(row)
        words = table.words(cells[np.isin(table.column[cells], layout.listed)])
        numeric = table.lexicon.numeric(words)
        named = layout.names in table.column[cells]
        if layout.kind == GRID:
            like = numeric.all() and len(words) > 1
        else:
            like = (case.reading.mentioned_set[words] & (~numeric | (len(words) > 1))).any()
        # Labels above the header begin a table of their own.
        labels = are_numbered(table.lexicon.spell(table.words(cells[1:]))) and row + 3 < layout.top
        found += [row] if (named and like) or labels else []
    # Details of an export are a label and a value. Many longer rows are a table.
    longer = [row for row in above if len(table.row_cells(row)) > 2]
    found = found or (longer if len(longer) > 2 else [])
    text = (
        f"{table.row_names(found)} is passed over, but looks like a list. If it is one, move it "
        "below the header or give --header 0; if not, name the header's row with --header."
    )
    return Sign(text, len(found)) if found else None


def row_of_totals(case: Case) -> Sign | None:
    table, row, column = case.table, case.layout.totals, case.layout.names
    if row is None or column is None:
        return None
    name = quoted(table.labels(row)[column])
    return Sign(f"{table.row_name(row)}, {name}, was left out. If that is a name, move it up.")


def earlier_answers(case: Case) -> Sign | None:
    rows = case.reading.superseded
    text = f"{counted(len(rows), 'earlier answer')} left out: {case.table.row_names(rows)}."
    return Sign(text, len(rows)) if len(rows) else None


def extra_columns(case: Case) -> Sign | None:
    """Of a turned sheet."""
    rows = case.layout.extra_rows
    return Sign(f"not used: {case.table.row_names(rows)}.", len(rows)) if rows else None


def _unexplained(case: Case) -> list[int]:
    """With no label, nothing shows that a column is an extra."""
    bare = case.layout.header is None and not case.table.turned
    stated = case.options.ignore or (case.options.listed and case.layout.kind != SEATS_ONLY)
    return case.unused if bare and not stated else []


def unused_columns(case: Case) -> Sign | None:
    if not case.unused or _unexplained(case):
        return None
    return Sign(f"not used: {case.reading.column_names(*case.unused)}.", len(case.unused))


def unused_columns_without_labels(case: Case) -> Sign | None:
    if not (columns := _unexplained(case)):
        return None
    remedy = "If that is right, say so with --ignore."
    return Sign(f"not used: {case.reading.column_names(*columns)}. {remedy}", len(columns))


def unused_columns_of_names(case: Case) -> Sign | None:
    layout, lexicon, closed = case.layout, case.table.lexicon, case.context.listed is not None
    stated = any(_columns.called(case.table, layout.header, name) for name in case.options.listed)
    if layout.kind != LISTS or stated or _unexplained(case):
        return None
    numbered = {c for family in numbered_families(case.reading.labels) for c in family}
    numbers = not closed and bool(lexicon.numeric(case.others.agents.words).all())

    def may_be_a_choice(column: int) -> bool:
        words, label = case.column_words(column, _CELLS_READ), case.label(column)
        worded = ~lexicon.numeric(words)
        hits = np.isin(words, case.others.agents.words) & (closed | worded)
        if hits.sum() * 2 > len(words) and not _labels.is_no_choice(label):
            return True
        if _labels.choice_number(label) and numbered.isdisjoint(layout.listed):
            return True
        if closed or not worded.all():
            return False
        reserve = column > max(layout.listed) and _labels.mentions(label, _labels.CHOOSING)
        # Beside "Rank 1" with numbers, "School 1" may be the choice.
        return reserve or (numbers and column in numbered)

    found = list(filter(may_be_a_choice, sorted({*case.unused} - layout.ignored)))
    text = (
        f"{case.reading.column_names(*found)} may hold {case.options.other_role}s, but is "
        "not read as a choice. If it is one, name all the columns of choices with --listed; if "
        "not, name it with --ignore."
    )
    return Sign(text, len(found)) if found else None


def unused_seats(case: Case) -> Sign | None:
    """The receivers' sheet has seats that no option asked for."""
    if case.side == 0 or case.market.seat_counts is not None:
        return None
    taken = case.layout.used | case.layout.ignored
    for column, label in case.reading.labels.items():
        if column not in taken and _labels.consists_of(label, _labels.SEATING):
            return Sign(
                f"{case.reading.column_names(column)} is not used, so all receivers have the same "
                f"seats. To use it, give --seats-column {quoted(label)}."
            )
    return None


def unused_lower_quotas(case: Case) -> Sign | None:
    layout = case.layout
    columns = {*labelled(case.reading.labels, _labels.LEAST)} - layout.used - layout.ignored
    if layout.kind != SEATS_ONLY or layout.minimum is not None or not columns:
        return None
    return Sign(
        f"{case.reading.column_names(*sorted(columns))} is not used: the matching may miss a lower "
        "quota. To be told where, give --minimum-column."
    )

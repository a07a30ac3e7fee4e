"""Signs in a workbook's formulas."""

from ... import _labels
from ...cells._workbooks import stand_in_refusal
from .._trial import Case, Sign


def formulas_never_computed(case: Case) -> Sign | None:
    """A 0 or a blank that only stands in for a formula's result, in a cell that is read."""
    table, layout = case.table, case.layout
    if not table.notes:
        return None
    # A column of choices that holds only such blanks seems empty, so the layout does not use it.
    passed_over = {*case.unused, *layout.ignored}
    labels = table.labels(layout.header).items()
    choices = {column for column, label in labels if _labels.ordinal(label)} - passed_over
    columns = layout.used.union(table.spread or (), choices)
    first = 0 if layout.header is None or table.lifted is not None else layout.header
    idle = {table.unlifted(row) for row in (layout.totals, *layout.extra_rows) if row is not None}

    def is_read(row: int, column: int) -> bool:
        if table.turned:
            row, column = column, row
        return column in columns and row >= first and row not in idle

    text = stand_in_refusal(table.notes, is_read)
    return None if text is None else Sign(text, placed=True)

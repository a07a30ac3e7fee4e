"""Signs in a workbook's formulas."""

from ...cells._workbooks import StandIns
from .._trial import Case, Sign


def formulas_never_computed(case: Case) -> Sign | None:
    """A 0 that only stands in for a formula's result, in a column that the layout uses."""
    used, turned = case.layout.used, case.layout.view.turned
    used.update(case.table.spread or ())
    for note in case.table.notes:
        if isinstance(note, StandIns):
            for position in note.positions:
                # A turned sheet's columns are not the file's, so every cell is taken to count.
                if turned or position[1] in used:
                    return Sign(note.refusal(position), note.count, placed=True)
    return None

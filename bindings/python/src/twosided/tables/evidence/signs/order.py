"""Signs that the right names are read, but not in the order that their owners meant."""

from itertools import combinations

import numpy as np

from ... import _labels
from ...layouts import LISTS
from ...layouts._headers import numbered_families
from .._trial import Case, Sign

_NO_WISH = _labels.words("current present previous old former home avoid veto exclude not worst")
_LOWEST = _labels.words("least last lowest")
_WEIGHING = _labels.words("rank ranking order score rating weight")
_LISTS_READ = 200
_NAMES_READ = 20
# So many agreements, and no disagreement, are no accident.
_FEWEST_AGREEMENTS = 6


def columns_that_are_no_wishes(case: Case) -> Sign | None:
    """Such as "Current school"; or "Least preferred" at the head of the list."""
    columns = case.layout.listed
    if case.layout.kind != LISTS or case.options.listed or case.table.turned:
        return None
    for column in columns:
        doubtful = _NO_WISH | _LOWEST if column == columns[0] else _NO_WISH
        label = case.label(column)
        if len(columns) > 1 and not _labels.ordinal(label) and _labels.mentions(label, doubtful):
            return Sign(
                f"{case.reading.column_names(column)} is read as choice {columns.index(column) + 1}. "
                "Name the columns of choices with --listed, best first."
            )
    return None


def ranks_beside_the_choices(case: Case) -> Sign | None:
    """As in `School 1, Rank 1, School 2, Rank 2`, where the ranks tell another order."""
    if case.layout.kind != LISTS or case.options.listed:
        return None
    table, unused = case.table.sample, set(case.unused) - case.layout.ignored
    for family in numbered_families(case.reading.labels):
        if not unused.issuperset(family) or not _labels.mentions(case.label(family[0]), _WEIGHING):
            continue
        steps = set()
        for row in table.rows[table.rows >= case.layout.top][:_LISTS_READ].tolist():
            texts = (table.labels(row).get(column, "") for column in family)
            steps.update(np.sign(np.diff([float(t) for t in texts if t.isdecimal()])))
        if {-1, 1} <= steps:
            return Sign(
                f"the choices are read from left to right, and {case.reading.column_names(*family)} "
                "is not used. If that is right, say so with --listed; if not, write a row for each "
                "application and give --choice."
            )
    return None


def lists_in_one_common_order(case: Case) -> Sign | None:
    """A form writes the boxes that were ticked in its own order, and that is no ranking."""
    if not case.table.spread or case.options.listed or np.ptp(case.lengths) == 0:
        return None
    agent, other = case.entries.agent[: _LISTS_READ * _NAMES_READ], case.entries.other
    lists = np.split(other[: len(agent)], np.flatnonzero(np.diff(agent)) + 1)
    pairs = [pair for names in lists for pair in combinations(names[:_NAMES_READ].tolist(), 2)]
    seen = set(pairs)
    if len(pairs) - len(seen) < _FEWEST_AGREEMENTS or any(pair[::-1] in seen for pair in seen):
        return None
    return Sign(
        "all lists follow one order, as boxes that were ticked do, and are read as rankings. If "
        "they are, name their column with --listed. If each is one tie, label it Choice 1."
    )

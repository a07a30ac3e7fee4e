"""Signs that the right names are read, but not in the order that their owners meant."""

from itertools import combinations

import numpy as np

from ... import _labels
from ..._messages import quoted
from ...cells._table import SAMPLE_CELLS
from ...cells._words import count_distinct
from ...layouts import APPLICATIONS, GRID, LISTS
from ...layouts._applications import rank_surplus
from ...layouts._headers import numbered_families
from .._trial import Case, Sign, Trial

_NO_WISH = _labels.words("current present previous old former home avoid veto exclude not worst")
_LOWEST = _labels.words("least last lowest")
_WEIGHING = _labels.words("rank ranking order score rating weight")
_PLACES = _labels.words("place rank ranking choice order position")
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
            where, place = case.reading.column_names(column), columns.index(column) + 1
            return Sign(
                f"{where} is read as choice {place}. "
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
            where = case.reading.column_names(*family)
            return Sign(
                f"the choices are read from left to right, and {where} is not used. If that is "
                "right, say so with --listed; if not, write a row for each application and give "
                "--choice."
            )
    return None


def misplaced_ranks(trial: Trial) -> int:
    """In applications: the ranks that do not order the lists, but would the other side's."""
    reading, table = trial.reading, trial.table
    ranked = trial.layout.kind == APPLICATIONS and trial.options.numbers != "scores"
    if not ranked or not 0 < len(reading.cells) <= SAMPLE_CELLS:
        return 0
    places = table.words(reading.cells)
    own, other = (rank_surplus(table, names, places) for names in (reading.owner, reading.listed))
    if other.max() > 0 or count_distinct(reading.listed) == len(places):
        return 0
    return int(np.count_nonzero(own if not other.any() else own > 0))


def ranks_of_the_other_side(case: Case) -> Sign | None:
    options = case.options
    if (options.names and options.listed) or misplaced_ranks(case) * 4 <= len(case.reading.cells):
        return None
    return Sign(
        f"the ranks seem to be given by the {options.other_role}s, but it was read as "
        f"{case.reading.describe()}. Choose the columns with --names and --listed."
    )


def _labels_tell_the_sides(case: Case) -> bool:
    """Of the two columns of names in applications."""
    labels = map(case.label, (case.layout.names, case.layout.listed[0]))
    return any(_labels.mentions(text, said) for text in labels for said in _labels.AGENTS.values())


def nothing_tells_the_sides(case: Case) -> Sign | None:
    """In applications that all have one rank, where no label, option or sheet of lists does."""
    layout, market, options = case.layout, case.market, case.options
    if layout.kind != APPLICATIONS or options.names or options.listed or market.seats:
        return None
    said = _labels_tell_the_sides(case) or _labels.mentions(
        case.label(layout.names), _labels.NAMING
    )
    confirmed = any(reading.layout.kind == LISTS for reading in market.lists)
    if said or confirmed or np.ptp(case.entries.key):
        return None
    return Sign(
        f"it was read as {case.reading.describe()}, but all ranks are equal, so the sides may be "
        "swapped. Choose the column with --names."
    )


def both_sheets_read_backwards(case: Case) -> Sign | None:
    """A grid and applications fit as well with the sides swapped, and that way seems likelier."""
    layout, grid, options = case.layout, case.market.lists[0], case.options
    if layout.kind != APPLICATIONS or grid.layout.kind != GRID or layout.names is None:
        return None
    if grid.options.layout or options.names or options.listed or case.market.seats:
        return None
    if _labels_tell_the_sides(case):
        columns = (layout.names, options.other_role), (layout.listed[0], options.role)
        likelier = all(_labels.mentions(case.label(c), _labels.AGENTS[role]) for c, role in columns)
    else:
        likelier = grid.table.turned and layout.listed[0] < layout.names
    if not likelier:
        return None
    return Sign(
        f"it was read as {case.reading.describe()}, but the sides may be swapped. Say with "
        "--layout whether the grid has a row or a column for each proposer."
    )


def best_once_in_each_column(case: Case) -> Sign | None:
    """Each of the other side has one first rank or top score, so the lists may be theirs."""
    entries, market = case.entries, case.market
    if case.layout.kind != GRID or case.options.layout or min(len(case.own), len(case.others)) < 2:
        return None
    # Another sheet tells the sides apart, unless it is a grid too.
    confirmed = market.seats or any(reading.layout.kind != GRID for reading in market.lists)
    if confirmed:
        return None
    best = entries.key == entries.key.min()
    down = np.bincount(entries.other[best], minlength=len(case.others))
    along = np.bincount(entries.agent[best], minlength=len(case.own))
    if (down != 1).any() or (along[case.lengths > 0] == 1).all():
        return None
    row, column = case.table.row_noun, case.table.column_noun
    return Sign(
        f"each {column} has one best number, unlike the {row}s. If the proposers head the "
        f"{column}s, give --layout {column}s; if not, --layout {row}s."
    )


def places_read_as_scores(case: Case) -> Sign | None:
    """One --numbers scores was given, perhaps for the other sheet's grid."""
    options, column = case.options, case.layout.place
    if column is None or options.numbers != "scores" or "numbers" not in options.shared:
        return None
    if not _labels.consists_of(case.label(column), _PLACES):
        return None
    return Sign(
        f"{case.reading.column_names(column)} is read as scores, so the greatest is best. "
        "Give --numbers for each sheet, as in scores,ranks."
    )


def ranks_in_the_lists(case: Case) -> Sign | None:
    """As in `4=1;7=2`, which is also how two names tie."""
    if not case.table.spread or case.table.turned or case.options.listed:
        return None
    cells = case.reading.mentions.rows, case.reading.mentions.columns.astype(np.int32)
    if count_distinct(*cells) * 2 != len(cells[0]) or len(cells[0]) < _FEWEST_AGREEMENTS:
        return None
    return Sign(
        "every place of every list is read as a tie of two. If so, name their column with "
        "--listed. If one of the two is a rank, take it out."
    )


def lists_under_a_first_place(case: Case) -> Sign | None:
    """Under a label such as `1` or `Your wishes [1]`, a cell's names may all be first choices."""
    table = case.table
    if not table.spread or table.turned or case.options.listed or case.lengths.max() < 2:
        return None
    label = table.aliases[table.spread[1]][0]
    place = _labels.ordinal(label)
    numbered = label.isdecimal() or _labels.mentions(label, _labels.CHOOSING)
    if place is None or place[1] != 1 or not numbered:
        return None
    return Sign(
        f"each cell under {quoted(label)} is read as a whole list. If so, name that column with "
        "--listed. If its names tie, label it Choice 1."
    )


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

"""Signs that numbers were mistaken for names, mostly where no other sheet confirms them."""

import numpy as np

from ... import _labels
from ..._messages import quoted
from ...cells._numbers import is_number
from ...layouts import GRID, LISTS
from .. import _listing
from .._trial import Case, Sign

_FEWEST_ROWS = 3
_FEWEST_SHORT_LISTS = 5


def _says_place(label: str) -> bool:
    """As "Choice 2" and "Your order [2nd]" do, but not "Your order [Lab 2]"."""
    option = label.partition("[")[2].removesuffix("]")
    if option and not option.isdecimal():
        label = option
    return _labels.mentions(label, _labels.CHOOSING) or _labels.choice_number(label) is not None


def _grid_labels(case: Case) -> list[str] | None:
    """The labels above the choices, if those are all numbers and nothing says they are choices."""
    layout, options = case.layout, case.options
    stated = options.listed or options.not_grid or options.layout
    if layout.kind != LISTS or stated or case.table.named_lists or case.table.spread:
        return None
    labels = [label for label in case.choice_labels if label]
    numbers = all(map(is_number, case.others.names))
    return labels if numbers and not any(map(_says_place, labels)) else None


def _are_codes(names: list[str]) -> bool:
    return all(map(str.isdecimal, names)) and len(set(map(len, names))) == 1 and len(names[0]) > 2


def _lists_with_gaps(case: Case) -> int:
    """How many have a blank before one of their cells."""
    agent = case.entries.agent
    return len(np.unique(agent[case.entries.key >= np.bincount(agent)[agent]]))


def _as_a_grid(case: Case) -> Sign:
    header = "" if case.reading.labels else " and --header 0"
    return Sign(
        f"numbers such as {case.others.names[0]} are read as {case.others.role}s' names. If the "
        f"sheet is a grid, give --numbers ranks or --numbers scores{header}. If they are names, "
        f"give --layout {case.table.row_noun}s."
    )


def grid_read_as_lists(case: Case) -> Sign | None:
    names, entries = case.others.names, case.entries
    if case.layout.kind == LISTS and all(_labels.choice_number(name) for name in names):
        return (
            _as_a_grid(case)
            if any("[" in label for label in case.reading.labels.values())
            else None
        )
    if not (labels := _grid_labels(case)):
        return None
    repeating = len(np.unique(entries.agent[entries.repeated])) * 2 >= len(case.own)
    fractions = any(name[:2] in ("0.", "0,") for name in names)
    worded = not all(map(str.isdecimal, labels)) and not _are_codes(names)
    rounded = all(name[-1] in "05" for name in names)
    plainly = repeating or fractions or (worded and (case.table.turned or rounded))
    return _as_a_grid(case) if plainly else None


def numbers_under_labels(case: Case) -> Sign | None:
    names = case.others.names
    if (labels := _grid_labels(case)) is None or _are_codes(names):
        return None
    worded = not all(map(str.isdecimal, (*names, *labels)))
    gaps = not labels and _lists_with_gaps(case)
    rounded = len(names) > 2 and all(name[-1] in "05" for name in names)
    return _as_a_grid(case) if worded or gaps or rounded else None


def ranks_under_numbers(case: Case) -> Sign | None:
    """Under labels 1, 2, 3, a grid shows by its gaps, or by the same few numbers in every row."""
    layout, options, entries = case.layout, case.options, case.entries
    stated = options.listed or options.layout
    if layout.kind != LISTS or stated or case.table.spread or len(layout.listed) < 2:
        return None
    labels = (label.rpartition("[")[2].removesuffix("]") for label in case.choice_labels)
    if not all(map(str.isdecimal, labels)) or not all(map(is_number, case.others.names)):
        return None
    numbers = np.array([float(name) if name.isdecimal() else 0 for name in case.others.names])
    ranks = (numbers[entries.other] <= np.bincount(entries.agent)[entries.agent]).all()
    alike = case.lengths.min() == len(case.others) and not _are_codes(case.others.names)
    # An empty value of --numbers says that these are lists, but a form's labels speak against it.
    unsaid = not options.not_grid or "[" in case.label(layout.listed[0])
    likely = ((ranks or alike) and unsaid) or _lists_with_gaps(case) * 4 > len(case.own)
    return _as_a_grid(case) if likely else None


def numbers_with_gaps(case: Case) -> Sign | None:
    """Lists are filled from their start, where a grid has blanks anywhere."""
    layout, options, entries = case.layout, case.options, case.entries
    if layout.kind != LISTS or options.listed or options.layout or case.table.spread:
        return None
    if case.table.named_lists or all(map(_says_place, case.choice_labels)):
        return None
    with_gaps = np.unique(entries.agent[entries.key >= case.lengths[entries.agent]])
    if len(with_gaps) * 2 <= len(case.own) or not all(map(is_number, case.others.names)):
        return None
    return None if ranks_under_numbers(case) else _as_a_grid(case)


def first_list_of_numbers(case: Case) -> Sign | None:
    """The first list is all numbers and the others hold none, so it may be labels or names."""
    layout, options = case.layout, case.options
    if layout.kind != LISTS or case.table.named_lists or options.header is not None:
        return None
    numeric = np.array(list(map(is_number, case.others.names)))[case.entries.other]
    first = case.entries.agent == 0
    if first.all() or not first.any() or (numeric != first).any():
        return None
    return Sign(
        f"only {quoted(case.own.names[0])} lists numbers. If they are labels, give --header; if "
        "they name the proposers, --layout columns; if they are choices, --header 0."
    )


def numbers_among_the_choices(case: Case) -> Sign | None:
    """A column of marks or counts, beside choices that are words."""
    if case.layout.kind != LISTS or case.table.named_lists or case.options.listed:
        return None
    columns = case.reading.mentions.columns
    numeric = case.table.lexicon.numeric(case.reading.listed)
    filled, numbers = np.bincount(columns), np.bincount(columns, numeric)
    only = np.flatnonzero((numbers == filled) & (filled >= min(_FEWEST_ROWS, len(case.own))))
    if not len(only) or numbers.sum() > numbers[only].sum() or numeric.all():
        return None
    where = case.reading.column_names(*only.tolist())
    return Sign(
        f"{where} holds only numbers, which are read as receivers. If they are none, give "
        "--ignore or --priority; otherwise name the columns of choices with --listed."
    )


def lists_begin_with_their_length(case: Case) -> Sign | None:
    layout, entries = case.layout, case.entries
    if layout.kind != LISTS or case.options.listed or len(case.own) < _FEWEST_ROWS:
        return None
    # A few lists of two may all begin with a receiver called 1 by chance.
    by_chance = len(layout.listed) < 3 and len(case.own) < _FEWEST_SHORT_LISTS
    if by_chance or case.table.turned:
        return None
    firsts, lengths = entries.key == 0, np.bincount(entries.agent)
    pairs = zip(entries.other[firsts], lengths[entries.agent[firsts]], strict=True)
    counting = all(case.others.names[first] == str(length - 1) for first, length in pairs)
    if not counting or firsts.sum() < len(case.own) or _says_place(case.label(layout.listed[0])):
        return None
    where = case.reading.column_names(layout.listed[0])
    return Sign(
        f"{where} seems to count the choices after it. If so, name it with --ignore; otherwise "
        "name the columns of choices with --listed."
    )


def numbers_too_large_for_ranks(case: Case) -> Sign | None:
    """Any column of numbers in a grid passes for a receiver."""
    if case.layout.kind != GRID or case.options.numbers == "scores":
        return None
    other, count = case.entries.other, len(case.others)
    odd = np.setdiff1d(other, other[case.entries.key <= count])
    names = _listing.some_names(case.others, odd)
    text = f"the numbers for {names} are too large for ranks. If no receiver, give --ignore."
    return Sign(text, len(odd)) if 0 < len(odd) < count else None


def ids_among_the_grid(case: Case) -> Sign | None:
    """The grid's first column has a number of its own for each row, and is unlike the others.

    It stands on the other side of the names, or is headed by a question, or counts the rows.
    """
    layout, entries = case.layout, case.entries
    if layout.kind != GRID or layout.names is None:
        return None
    if case.options.listed or len(layout.listed) < 2:
        return None
    ids = np.unique(abs(entries.key[entries.other == 0]))
    if len(ids) < len(case.own):
        return None
    apart = layout.listed[0] < layout.names < layout.listed[-1]
    asks = [case.label(column).endswith("?") for column in layout.listed[:2]] == [True, False]
    # Ranks may count up too, but no further than the grid is wide.
    counts = len(ids) > max(len(layout.listed), _FEWEST_ROWS) and bool((np.diff(ids) == 1).all())
    if not (apart or asks or counts):
        return None
    return Sign(
        f"{case.reading.column_names(layout.listed[0])} is read as a receiver. If it is none, give "
        "--ignore or --names; otherwise name the grid's columns with --listed."
    )


def scores_on_another_scale(case: Case) -> Sign | None:
    """All in one column are greater than any in the others, and by far."""
    count, other, scores = len(case.others), case.entries.other, -case.entries.key
    if (
        case.layout.kind != GRID
        or case.options.numbers != "scores"
        or count < 3
        or len(case.own) < 3
    ):
        return None
    top = int(other[scores.argmax()])
    own, rest = scores[other == top], scores[other != top]
    if len(own) < len(case.own) or not len(rest) or own.min() <= 2 * abs(rest.max()):
        return None
    name = quoted(case.others.names[top])
    return Sign(f"the scores for {name} are on another scale. If no receiver, give --ignore.")

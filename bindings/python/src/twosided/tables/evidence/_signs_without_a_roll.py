"""Signs that matter where no other sheet names the receivers, so that any text passes for one."""

import re
from collections import Counter
from difflib import SequenceMatcher

import numpy as np

from ..._results import counted
from .. import _labels
from .._messages import quoted
from .._nearest import Directory
from ..cells import Ints
from ..cells._numbers import is_number
from ..cells._words import folded
from ..layouts import GRID, LISTS
from . import _listing
from ._trial import Case, Sign

_ROLL = "If they are right, name the receivers in a file for --seats."
_LIST_LIKE = re.compile(
    r"[;>|=\n\u2192]|^[\[{]|^[^\[]*\]$|^[^{]*\}$|\S,\S|^'.*'$|\w: ?\d+$|\(\d\)$"
)
_NAMES_COMPARED = 200
_CLOSE = 0.8
# Fewer lists or entries than this show nothing by their frequencies.
_FEW = 4


def several_names_in_one(case: Case) -> Sign | None:
    names = set(case.others.names)
    for at, name in enumerate(case.others.names if case.layout.kind != GRID else ()):
        if len(parts := re.split(" *[;,/=] *", name)) > 1 and names.issuperset(parts):
            return Sign(
                f"{case.others.place(at)}: {quoted(name)} seems to be several. Put one name in "
                "each cell; or, if it is one name, list it in a file for --seats.",
                placed=True,
            )
    return None


def names_like_lists(case: Case) -> Sign | None:
    """They hold a list's marks, or other names, or the same words in different orders."""
    if case.layout.kind == GRID or case.table.named_lists:
        return None
    names = case.others.names
    parts = [re.findall(r"[^\s,&+/]+", name) for name in names]
    orders, whole = Counter(frozenset(each) for each in map(frozenset, parts)), set(names)
    single = case.lengths.max() == 1 and sum("," in name for name in names) * 2 >= len(names)

    def is_list(name: str, words: list[str]) -> bool:
        if _LIST_LIKE.search(name) or (single and "," in name):
            return True
        cut = re.split(r" *[,&+/] *| and | or ", name)
        holding = len(cut) > 1 and sum(part in whole for part in cut) >= min(
            2, len(cut) - ("," in name)
        )
        reordered = orders[frozenset(words)] > 1 and len(set(words)) == len(words)
        return holding or (len(words) > 1 and (whole.issuperset(words) or reordered))

    found = [at for at, name in enumerate(names) if is_list(name, parts[at])]
    text = (
        f"each of these is read as one receiver: {_listing.some_names(case.others, found)}. Put "
        f"one name in each cell, or whole lists in one column for --listed. {_ROLL}"
    )
    return Sign(text, len(found)) if found else None


def fillers_as_receivers(case: Case) -> Sign | None:
    """Texts such as "No preference", or a 0 that only ever ends a list."""
    if case.layout.kind == GRID:
        return None
    entries, names = case.entries, case.others.names

    def is_filler(at: int, name: str) -> bool:
        if name in ("0", "-1", "99", "999"):
            alone = name == "-1" or not {"98", "998"} & set(names)
            padded = entries.agent[entries.other == at]
            last = np.full(len(case.own), -np.inf)
            np.maximum.at(
                last, entries.agent[entries.other != at], entries.key[entries.other != at]
            )
            full = case.layout.kind == LISTS and len(entries.agent) == len(case.own) * len(
                case.layout.listed
            )
            return (
                alone
                and (full or name == "-1")
                and bool((entries.key[entries.other == at] > last[padded]).all())
            )
        key = folded(name)
        return not key.isalnum() or (key in _labels.NO_ANSWER and name != "X")

    found = [at for at, name in enumerate(names) if is_filler(at, name)]
    text = (
        f"these are read as receivers, and get seats: {_listing.some_names(case.others, found)}. "
        f"If they stand for no choice, name them with --blank. {_ROLL}"
    )
    return Sign(text, len(found)) if found else None


def choices_repeated_in_many_lists(case: Case) -> Sign | None:
    entries = case.entries
    lists = len(np.unique(entries.agent[entries.repeated]))
    if not lists:
        return None
    times = np.bincount(entries.other[entries.repeated])
    # One name again and again is a filler, and many names are numbers of another kind.
    if lists * 4 < len(case.own) and (
        times.max() < 2 or times.max() * 4 < case.listers[times.argmax()]
    ):
        return None
    return Sign(
        f"{counted(lists, 'list')} with a repeated choice, most often "
        f"{quoted(case.others.names[times.argmax()])}. If that stands for no choice, name it with "
        f"--blank; if the cells are ranks or scores, give --numbers. {_ROLL}",
        lists,
    )


def _grid_likeness(case: Case) -> tuple[bool, bool]:
    """Whether the choices are numbers under labels that may be names; and plainly not names."""
    layout, options, names = case.layout, case.options, case.others.names
    if layout.kind != LISTS or case.table.named_lists or options.listed or options.not_grid:
        return False, False
    labels = [label for label in map(case.label, layout.listed) if label]
    if not all(map(is_number, names)) or case.table.spread:
        return False, False
    if any(
        _labels.mentions(label, _labels.CHOOSING) or _labels.choice_number(label)
        for label in labels
    ):
        return False, False
    entries = case.entries
    repeating = len(np.unique(entries.agent[entries.repeated])) * 2 >= len(case.own)
    whole = all(map(str.isdecimal, names))
    if not whole or (labels and repeating):
        return True, bool(labels) and not options.layout and (
            repeating or names[0][:2] in ("0.", "0,")
        )
    if options.layout:
        return False, False
    numbers = np.array(list(map(int, names)), object)[entries.other]
    ranks = bool((numbers <= case.lengths[entries.agent]).all()) and len(layout.listed) > 1
    gaps = bool((entries.key >= np.bincount(entries.agent)[entries.agent]).any())
    worded = not all(map(str.isdecimal, labels))
    codes = len(set(map(len, names))) == 1 and len(names[0]) > 2
    likely = ((worded or gaps) and not codes) or (ranks and bool(labels))
    return likely, likely and worded and (case.table.turned or not (numbers % 5).any())


def _as_a_grid(case: Case) -> Sign:
    header = "" if case.reading.labels else " and --header 0"
    return Sign(
        f"numbers such as {case.others.names[0]} are read as the names of receivers. If the sheet "
        f"is a grid, give --numbers ranks or --numbers scores{header}. If they are names, give "
        "--layout rows, or name the receivers in a file for --seats."
    )


def grid_read_as_lists(case: Case) -> Sign | None:
    return _as_a_grid(case) if _grid_likeness(case)[1] else None


def numbers_under_labels(case: Case) -> Sign | None:
    return _as_a_grid(case) if _grid_likeness(case)[0] else None


def receivers_listed_once(case: Case) -> Sign | None:
    """In the whole sheet or in one column, as where that holds remarks or surnames."""
    if case.layout.kind == GRID or case.table.named_lists or len(case.own) < _FEW:
        return None
    once, columns = case.listers[case.entries.other] == 1, case.reading.mentions.columns
    where = None
    if len(once) >= 2 * _FEW and once.mean() >= 0.9:
        where, found = "the sheet", once
    elif case.layout.kind == LISTS and once.any():
        filled, singles = np.bincount(columns), np.bincount(columns, once)
        elsewhere = (singles.sum() - singles) * 3 <= len(once) - filled
        for column in np.flatnonzero((filled >= _FEW - 1) & (singles >= 0.9 * filled) & elsewhere):
            if _labels.choice_number(case.label(int(column))) is None and filled[column] < len(
                once
            ):
                where, found = case.reading.column_names(int(column)), once & (columns == column)
    if where is None:
        return None
    ids = np.unique(case.entries.other[found])
    return Sign(
        f"in {where}, nearly every choice is made by one proposer alone: "
        f"{_listing.some_names(case.others, ids)}. If they are no receivers, give --listed, "
        f"--ignore or --separator. {_ROLL}",
        len(ids),
    )


def rows_that_are_no_lists(case: Case) -> Sign | None:
    """A second header or a footnote: nobody else lists anything in it."""
    if case.layout.kind != LISTS or case.table.named_lists:
        return None
    entries, names = case.entries, case.others.names
    once = case.listers[entries.other] == 1
    lonely = np.bincount(entries.agent, once, len(case.own)) == np.bincount(
        entries.agent, None, len(case.own)
    )
    for agent in np.flatnonzero(lonely & (case.lengths > 0))[:_NAMES_COMPARED].tolist():
        choices = [names[other] for other in entries.other[entries.agent == agent]]
        labels = any(
            _labels.mentions(name, _labels.CHOOSING)
            or _labels.choice_number(name)
            or _labels.DATE.match(name)
            for name in choices
        )
        edge = agent in (0, len(case.own) - 1) or len(choices) > 1
        rare = len(case.own) > _FEW and (once.sum() - len(choices)) * 10 <= len(once)
        if labels or (edge and rare):
            return Sign(
                f"{case.own.place(agent)}: nobody but {quoted(case.own.names[agent])} lists "
                f"{quoted(choices[0])}. If the {case.table.row_noun} is no proposer's, delete it "
                f"or give --header. {_ROLL.replace('they are', 'it is')}",
                placed=True,
            )
    return None


def _differ_by_a_slip(first: str, second: str) -> bool:
    """Unlike `Lab 1` and `Lab 2`, or `Room A` and `Room B`."""
    words = [Counter(_labels.tokens(name)) for name in (first, second)]
    differing = [*(words[0] - words[1]), *(words[1] - words[0])]
    if any(len(word) < 3 or word.isdecimal() for word in differing) or len(differing) != 2:
        return False
    same_letters = sorted(differing[0]) == sorted(differing[1])
    return same_letters or SequenceMatcher(None, differing[0], differing[1]).ratio() >= _CLOSE


def rare_names_near_common_ones(case: Case) -> Sign | None:
    if case.layout.kind == GRID:
        return None
    names, rare = case.others.names, np.flatnonzero(case.listers == 1)[:_NAMES_COMPARED].tolist()
    directory = Directory([names[at] for at in np.flatnonzero(case.listers > 1)] if rare else [])
    for at in rare:
        if (near := directory.nearest(names[at])) and _differ_by_a_slip(names[at], near):
            return Sign(
                f"{case.others.place(at)}: one proposer lists {quoted(names[at])}, and others "
                f"{quoted(near)}. If those are one, spell them alike. {_ROLL}",
                placed=True,
            )
    return None


def names_cut_in_two(case: Case) -> Sign | None:
    """Where spaces or commas part a list: two receivers that never appear but side by side."""
    split = case.reading.sheet.split
    if case.layout.kind != LISTS or (
        case.table.spaced is None and not (split and "," in split.marks)
    ):
        return None
    agent, other = case.entries.agent, case.entries.other
    follows = agent[1:] == agent[:-1]
    pairs, times = np.unique(
        other[:-1][follows].astype(np.int64) << 32 | other[1:][follows], return_counts=True
    )
    first, second, total = pairs >> 32, pairs & 0xFFFFFFFF, np.bincount(other)
    for at in np.flatnonzero((times == total[first]) & (times == total[second]) & (times > 1)):
        names = [case.others.names[first[at]], case.others.names[second[at]]]
        places: Ints = np.unique(case.entries.key[other == first[at]]).astype(np.intp)
        if not any(map(is_number, names)) and (
            len(places) > 1 or names[1].islower() != names[0].islower()
        ):
            return Sign(
                f"{quoted(names[0])} is always followed by {quoted(names[1])}. If they are one "
                f"name, put it in quotation marks. {_ROLL}"
            )
    return None


def numbers_too_large_for_ranks(case: Case) -> Sign | None:
    """Any column of numbers in a grid passes for a receiver."""
    if case.layout.kind != GRID or case.options.numbers == "scores":
        return None
    other, count = case.entries.other, len(case.others)
    odd = np.setdiff1d(other, other[case.entries.key <= count])
    names = _listing.some_names(case.others, odd)
    text = f"the numbers for {names} are too large for ranks. If no receiver, give --ignore."
    return Sign(text, len(odd)) if 0 < len(odd) < count else None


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

"""Where no other sheet names the receivers: signs in how often each is listed, and where."""

import re

import numpy as np

from ...._results import counted
from ... import _labels
from ..._messages import quoted
from ...cells._numbers import is_number
from ...layouts import GRID, LISTS
from .. import _listing
from .._trial import Case, Sign
from .spelling import IF_RIGHT

# Fewer lists than this show nothing by their frequencies.
_FEW = 4
_ROWS_EXAMINED = 200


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
        f"--blank; if the cells are ranks or scores, give --numbers. {IF_RIGHT}",
        lists,
    )


def receivers_listed_once(case: Case) -> Sign | None:
    """In the whole sheet or in one column, as where that holds remarks or surnames."""
    if case.layout.kind == GRID or case.table.named_lists or len(case.own) < _FEW:
        return None
    if not (case.listers == 1).any():
        return None
    once, where = case.listers[case.entries.other] == 1, "the sheet"
    single = case.lengths.max() == 1
    if len(once) < _FEW * (2 - single) or once.mean() < 0.9:
        if case.layout.kind != LISTS:
            return None
        columns = case.reading.mentions.columns
        filled, singles = np.bincount(columns), np.bincount(columns, once)
        rare_elsewhere = (singles.sum() - singles) * 3 < len(once) - filled
        odd = np.flatnonzero((filled >= _FEW) & (singles >= 0.9 * filled) & rare_elsewhere)
        unsaid = [c for c in odd.tolist() if _labels.choice_number(case.label(c)) is None]
        if not unsaid:
            return None
        once, where = once & (columns == unsaid[0]), case.reading.column_names(unsaid[0])
    ids = np.unique(case.entries.other[once])
    return Sign(
        f"in {where}, nearly every choice is made by one proposer alone: "
        f"{_listing.some_names(case.others, ids)}. If they are no receivers, give --listed, "
        f"--ignore or --separator. {IF_RIGHT}",
        len(ids),
    )


def _form(name: str) -> str:
    """What names share that differ only in a number."""
    return re.sub(r"\d+", "0", name)


def column_apart_from_the_rest(case: Case) -> Sign | None:
    """A column without a label shares no text with the others, which share theirs: a remark."""
    if (
        case.layout.kind != LISTS
        or case.table.named_lists
        or case.table.spread
        or case.table.turned
    ):
        return None
    columns, other = case.reading.mentions.columns, case.entries.other
    somewhere = np.zeros(len(case.others), np.int32)
    somewhere[other] = columns
    moving = np.zeros(len(case.others), np.bool_)
    moving[other[somewhere[other] != columns]] = True
    filled, shared = np.bincount(columns), np.bincount(columns, moving[other])
    for column in np.flatnonzero((filled >= max(_FEW, len(case.own) / 2)) & (shared == 0)).tolist():
        if not case.label(column) and shared.sum() * 10 >= 9 * (len(other) - filled[column]) > 0:
            text = quoted(name := case.others.names[other[columns == column][-1]])
            # `Lab 7` may well be everyone's last choice after `Lab 1` and `Lab 2`.
            if _form(name) in {_form(case.others.names[at]) for at in np.flatnonzero(moving)}:
                continue
            return Sign(
                f"{case.reading.column_names(column)} holds texts such as {text}, which stand in "
                f"no other column. If they are no receivers, give --ignore. {IF_RIGHT}"
            )
    return None


def _is_label_or_date(text: str) -> bool:
    choosing = _labels.mentions(text, _labels.CHOOSING) or _labels.choice_number(text) is not None
    return choosing or bool(_labels.DATE.match(text))


def rows_that_are_no_lists(case: Case) -> Sign | None:
    """A second header or a footnote: nobody else lists anything in it."""
    if case.layout.kind != LISTS or case.table.named_lists or not (case.listers == 1).any():
        return None
    entries, rows = case.entries, case.own.agents.rows
    once = case.listers[entries.other] == 1
    shared = np.bincount(entries.agent[~once], minlength=len(case.own))
    for agent in np.flatnonzero((shared == 0) & (case.lengths > 0))[:_ROWS_EXAMINED].tolist():
        choices = [case.others.names[other] for other in entries.other[entries.agent == agent]]
        apart = 0 < agent == len(rows) - 1 and rows[agent] > rows[agent - 1] + 1
        rare = len(rows) > _FEW and (once.sum() - len(choices)) * 10 <= len(once)
        prose = any(" " in name or name[0].isdigit() or name.islower() for name in choices)
        # Turned, it may be the column of names of a sheet that has a row for each proposer.
        naming = case.table.turned and agent == 0 and not case.options.layout and len(choices) > 1
        if (
            naming
            or (apart and prose)
            or (rare and len(choices) > 1)
            or any(map(_is_label_or_date, choices))
        ):
            return Sign(
                f"{case.own.place(agent)}: nobody but {quoted(case.own.names[agent])} lists "
                f"{quoted(choices[0])}. If the {case.table.row_noun} is no proposer's, delete it "
                "or give --header or --layout. If it is, name the receivers in a file for "
                "--seats.",
                placed=True,
            )
    return None


def names_cut_in_two(case: Case) -> Sign | None:
    """Where spaces or commas part a list: two receivers that never appear but side by side."""
    split, names = case.reading.sheet.split, case.others.names
    cut = case.table.spaced is not None or (split is not None and "," in split.marks)
    if case.layout.kind != LISTS or not cut:
        return None
    agent, other = case.entries.agent, case.entries.other
    neighbours = (other[:-1].astype(np.int64) << 32 | other[1:])[agent[1:] == agent[:-1]]
    pairs, times = np.unique(neighbours, return_counts=True)
    first, second, total = pairs >> 32, pairs & 0xFFFFFFFF, np.bincount(other)
    for at in np.flatnonzero((times == total[first]) & (times == total[second])):
        pair = names[first[at]], names[second[at]]
        often = times[at] >= _FEW and len(np.unique(case.entries.key[other == first[at]])) > 1
        if not any(map(is_number, pair)) and (often or pair[1].islower() > pair[0].islower()):
            return Sign(
                f"{quoted(pair[0])} is always followed by {quoted(pair[1])}. If they are one "
                f"name, put it in quotation marks. {IF_RIGHT}"
            )
    return None

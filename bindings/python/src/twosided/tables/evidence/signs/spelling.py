"""Where no other sheet names the receivers: signs in how their names are spelt."""

import re
from collections import Counter
from difflib import SequenceMatcher

import numpy as np

from ... import _labels
from ..._messages import quoted
from ..._nearest import Directory
from ...cells._words import folded
from ...layouts import GRID, LISTS
from .. import _listing
from .._trial import Case, Sign

IF_RIGHT = "If they are right, name the receivers in a file for --seats."
_LIST_LIKE = re.compile(
    r"[;>|=\n\u2192]|\S,\S|,$"  # A list's marks.
    r"""|^\[[^\]]*\]?$|^[{'"]|^[^\[]*\]$|^[^{]*\}$"""  # Brackets or quotation marks at an end.
    r"|[^\W\d]: ?\d+$|\(\d\d?\)$|^1\. .* 2\. "  # A rank beside the name.
)
_LINK = re.compile(r" *[,&+/] *| (?:and|or|then|-) ")
_PADDING = ("0", "-1", "99", "999")
_NAMES_COMPARED = 200
_CLOSE = 0.8


def _may_hold_several(case: Case) -> bool:
    """Whether a cell may hold several names, as it does not in a grid or under --split none."""
    return case.layout.kind != GRID and case.options.split != ""


def several_names_in_one(case: Case) -> Sign | None:
    if not _may_hold_several(case):
        return None
    names = set(case.others.names)
    for at, name in enumerate(case.others.names):
        if len(parts := re.split(" *[;,/=] *", name)) > 1 and names.issuperset(parts):
            return Sign(
                f"{case.others.place(at)}: {quoted(name)} seems to be several. Put one name in "
                "each cell, or name their mark with --split. If it is one name, give --split none.",
                placed=True,
            )
    return None


def _hold_whole_lists(names: list[str]) -> bool:
    """Most have a comma or end with a word that others have further up; or one holds another."""
    words = [_labels.tokens(name) for name in names]
    inner = {word for each in words for word in each[:-1]}
    mixed = sum(len(each) > 2 and each[-1] in inner for each in words)
    whole = set(names)
    if any(part in whole for name in names if _LINK.search(name) for part in _LINK.split(name)):
        return True
    return mixed * 3 >= len(names) or sum(bool(_LINK.search(n)) for n in names) * 2 > len(names)


def names_like_lists(case: Case) -> Sign | None:
    """They hold a list's marks, or other names, or the same words in different orders."""
    if not _may_hold_several(case) or case.table.named_lists:
        return None
    names, whole = case.others.names, set(case.others.names)
    orders = Counter(tuple(sorted(name.split())) for name in names)
    single = len(case.layout.listed) == 1 and case.layout.kind == LISTS and _hold_whole_lists(names)

    def is_list(name: str) -> bool:
        words = name.split()
        if _LIST_LIKE.search(name) or sum(part in whole for part in _LINK.split(name)) > 1:
            return True
        return len(words) > 1 and (
            single or whole.issuperset(words) or orders[tuple(sorted(words))] > 1
        )

    # A text that several put whole beside other choices is a name, however it is spelt.
    usual = (case.listers > 1) & (len(case.layout.listed) > 1 and not case.table.spread)
    marked = (";" in name.partition("(")[0] for name in names)
    found = [at for at, mark in enumerate(marked) if (mark or not usual[at]) and is_list(names[at])]
    text = (
        f"each of these is read as one receiver: {_listing.some_names(case.others, found)}. Put "
        "one name in each cell, or name the mark between them with --split. "
        "If they are right, give --split none."
    )
    return Sign(text, len(found)) if found else None


def _pads_the_lists(case: Case, receiver: int) -> bool:
    """Whether it only ever ends a list, and all lists are as long as the sheet allows."""
    entries = case.entries
    if case.layout.kind != LISTS or len(entries.agent) != len(case.own) * len(case.layout.listed):
        return False
    padding = (entries.other == receiver).reshape(len(case.own), -1)
    return bool((padding[:, :-1] <= padding[:, 1:]).all())


def fillers_as_receivers(case: Case) -> Sign | None:
    """Texts such as "No preference" or "-", and numbers such as 0 that fill up the lists."""

    def is_filler(at: int, name: str) -> bool:
        if name in _PADDING:
            return name == "-1" or _pads_the_lists(case, at)
        return not (key := folded(name)).isalnum() or (key in _labels.NO_ANSWER and name != "X")

    names = () if case.layout.kind == GRID else case.others.names
    found = [at for at, name in enumerate(names) if is_filler(at, name)]
    text = (
        f"these are read as receivers, and get seats: {_listing.some_names(case.others, found)}. "
        f"If they stand for no choice, name them with --blank. {IF_RIGHT}"
    )
    return Sign(text, len(found)) if found else None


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
                f"{quoted(near)}. If those are one, spell them alike. {IF_RIGHT}",
                placed=True,
            )
    return None

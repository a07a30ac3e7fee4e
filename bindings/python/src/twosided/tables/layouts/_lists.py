"""A row of choices for each agent. A column for each is the same, turned."""

import numpy as np

from .. import _labels
from .._messages import quoted
from .._nearest import Directory
from ..cells import Ints, Mask, Table, WordSet
from . import _headers, _names
from ._draft import Draft
from ._layout import LISTS, Layout

_NAMES_COMPARED = 5


def _ask_for_header(draft: Draft, row: int) -> None:
    table = draft.table
    first = quoted(table.text(table.start(row)))
    if table.turned:
        text = f"{table.row_name(row)} is taken to number the places, so {first} is no name."
        draft.guesses.append(f"{text} If it is one, give --header 0.")
    else:
        draft.ask(
            f"row {row + 1}, which begins with {first}, may be a header or a list. "
            f"Give --header {row + 1} if it is the header, or --header 0 if there is none."
        )


def _is_numbered_header(draft: Draft, row: int) -> bool:
    """Whether `x, 1, 2, 3` is a header, where 1, 2 and 3 may also be names."""
    table, own, known = draft.table, draft.context.agents, draft.context.listed
    cells = table.row_cells(row)
    texts = table.lexicon.spell(table.word[cells])
    later = table.rows[table.rows > row][:5].tolist()
    if not later or len(cells) < 2:
        return False
    if _labels.count_up(texts) and table.column[cells[0]] > table.column.min():
        return True
    corner = table.word[cells[:1]]
    named = table.lexicon.numeric(corner)[0] or (own is not None and corner[0] in own)
    if named or not table.lexicon.numeric(table.word[cells[1:]]).all():
        return False
    if table.lexicon.numeric(table.word[[table.start(other) for other in later]]).all():
        return True
    if not _labels.count_up(texts[1:]) or table.column[cells[-1]] < table.width - 1:
        return False
    # Unless the other sheets know every later row's name, and not the one in the corner.
    firsts = table.word[[table.start(other) for other in later]]
    stranger = own is not None and own[firsts].all() and len(cells) > 3
    if not stranger and (known is None or known[table.word[cells[1:]]].all()):
        _ask_for_header(draft, row)
    return True


def _is_misspelt(table: Table, words: Ints, known: WordSet | None) -> bool:
    if known is None:
        return False
    directory = Directory(table.lexicon.spell(known.words))
    texts = table.lexicon.spell(words[:_NAMES_COMPARED])
    return any(directory.nearest(text, close=True) for text in texts)


def _first_list(draft: Draft) -> int:
    """The first of the top rows that holds a choice."""
    table, known = draft.table, draft.context.listed
    if known is None:
        # A choice is seldom made once only, and a label is seldom repeated.
        known = WordSet(np.flatnonzero(np.bincount(table.word) > 1))
    return next((at for at, (_, words) in enumerate(table.top_rows) if known[words].any()), 0)


def _top_of_named_rows(draft: Draft) -> int:
    """Where no word marks a header: goes up from the first row with a choice."""
    table, own, rows = draft.table, draft.context.agents, draft.table.top_rows
    first = _first_list(draft)
    top = rows[first][0]
    if _is_numbered_header(draft, top):
        draft.header = top
        return draft.top
    for row, words in reversed(rows[:first]):
        texts = table.lexicon.spell(words)
        if own is not None and words[0] in own:
            top = row
        elif len(words) == 1:
            top = row if row + 1 == top and not texts[0].startswith("# ") else top
        elif _is_misspelt(table, words[1:], draft.context.listed) or (
            table.turned and not _headers.are_numbered(texts)
        ):
            top = row
        else:
            draft.header = row
            if row + 1 == top and not _headers.are_labels(texts):
                _ask_for_header(draft, row)
            return draft.top
    return top


def _top_of_numbered_rows(draft: Draft) -> int:
    """Every line counts here, so one above the first choice must plainly be a title or a header."""
    table, rows = draft.table, draft.table.top_rows
    first = _first_list(draft)
    if table.lexicon.numeric(rows[-1][1]).all():
        first = next(at for at, (_, words) in enumerate(rows) if table.lexicon.numeric(words).all())
    if not first:
        return table.first_row
    (row, words), top = rows[first - 1], rows[first][0]
    if row + 1 < top:
        return top
    if _headers.are_labels(table.lexicon.spell(words)) and draft.context.listed is not None:
        draft.header = row
    else:
        _ask_for_header(draft, row)
    return top


def _find_top(draft: Draft) -> int:
    """Sets the header, and returns the row of the first list."""
    table, options = draft.table, draft.options
    told = draft.take_stated_header() or options.header == 0
    if not told:
        headed = _headers.headed_row(table, draft.context.listed)
        # Turned, a label further down heads one of the file's extra columns.
        draft.header = None if table.turned and headed != table.rows[0] else headed
    if told or draft.header is not None:
        return max(draft.top, table.first_row)
    return (
        _top_of_named_rows(draft) if options.number_from is None else _top_of_numbered_rows(draft)
    )


def _by_label(draft: Draft, name: int, free: list[int]) -> list[int]:
    """With no names to go by, a labelled column must say that it holds choices."""
    labels, words = draft.labels, _labels.CHOOSING | _labels.AGENTS[draft.options.other_role]
    headed = [column for column in free if _labels.mentions(labels.get(column, ""), words)]
    rest = [c for c in free if c > name and not _labels.is_no_choice(labels.get(c, ""))]
    if not headed and (unclear := [column for column in rest if column in labels]):
        draft.ask(
            f"nothing tells whether {draft.column_names(unclear)} holds choices. Name the "
            "columns of choices with --listed, or the receivers in a file for --seats."
        )
    return sorted({*headed, *(column for column in rest if not headed or column not in labels)})


def _carried_on(
    draft: Draft, family: list[int], free: list[int], hits: Ints, mostly: Mask
) -> list[int]:
    """Numbered columns, with any that carry on from them."""
    chosen, last, closed = list(family), max(family), draft.context.listed is not None
    end = last
    for column in (column for column in free if column > last):
        label = draft.labels.get(column, "")
        unlabelled = not label and (column == end + 1 or hits[column] > 0)
        if unlabelled or (closed and mostly[column] and _labels.mentions(label, _labels.CHOOSING)):
            chosen.append(end := column)
    return chosen


def _by_content(
    draft: Draft, top: int, name: int, free: list[int], hits: Ints, filled: Ints
) -> list[int]:
    """The columns that hold known names."""
    table, labels = draft.table, draft.labels
    free = [c for c in free if not _labels.is_no_choice(labels.get(c, ""))]
    chosen = [c for c in free if hits[c] * 2 >= filled[c] or (hits[c] and c not in labels)]
    first, last = min(chosen, default=name), max(chosen, default=table.width)
    # A column of misspelt choices must be reported, not passed over as an extra.
    for column in sorted(set(free).difference(chosen)):
        words = table.word[table.column_cells(column, top)]
        uniform = len(words) == filled.max() > 1 and (
            len(np.unique(words)) == 1 or _names.holds_dates(table, words)
        )
        extra = column in labels or column < first or (column > last and uniform)
        worded = not table.lexicon.numeric(words).all()
        if not extra or (
            worded and (hits[column] or _is_misspelt(table, words, draft.context.listed))
        ):
            chosen.append(column)
    return sorted(chosen)


def _choice_columns(draft: Draft, top: int, name: int, aside: set[int]) -> list[int]:
    """`name` is the column of names, or -1."""
    table, known, start = draft.table, draft.context.listed, draft.table.start(top)
    filled = np.bincount(table.column[start:], minlength=table.width)
    hitting = slice(None) if known is None else known[table.word[start:]]
    hits = np.bincount(table.column[start:][hitting], minlength=table.width)
    free = [c for c in np.flatnonzero(filled).tolist() if c != name and c not in aside]
    if table.named_lists or (table.spread and draft.header is None and not table.turned):
        return [c for c in free if c >= (table.spread or (0, 0))[1]]
    labels = {c: label for c, label in draft.labels.items() if c != name and c not in aside}

    def merit(family: list[int]) -> tuple[bool, int]:
        return _labels.choice_number(labels[family[0]]) is not None, int(hits[family].sum())

    families = _headers.numbered_families(labels)
    if families := [f for f in families if hits[f].any() or not hits[free].any()]:
        return _carried_on(draft, max(families, key=merit), free, hits, hits * 2 > filled)
    if known is None:
        return _by_label(draft, name, free)
    return _by_content(draft, top, name, free, hits, filled)


def find(draft: Draft) -> Layout:
    table, top = draft.table, _find_top(draft)
    aside, columns = draft.set_aside(), draft.listed_columns()
    numbered = [c for family in _headers.numbered_families(draft.labels) for c in family]
    if len(numbered) == table.width:
        # A frame's own labels 0, 1, 2 run over the names too.
        numbered = []
    spread = range(table.spread[1], table.width) if table.spread and not table.turned else ()
    if not (naming := _names.naming(draft, top, aside.union(columns, numbered, spread))):
        return draft.layout(LISTS, top)
    columns = columns or _choice_columns(draft, top, naming.get("names", -1), aside)
    extra = _names.extra_rows(draft, top, naming.get("names"))
    return draft.layout(LISTS, top, listed=tuple(columns), extra_rows=extra, **naming)

"""A grid of ranks or scores with a row for each agent. The other way is the same, turned."""

from dataclasses import replace
from itertools import takewhile
from typing import Any

import numpy as np

from ..._results import counted
from .. import _labels
from .._messages import quoted, some
from ..cells import Ints, Mask, Table, WordSet
from ..cells._numbers import are_numbers
from . import _headers, _names
from ._draft import Draft
from ._layout import GRID, Layout, View

# A column of ranks may count 1, 2, 3 this far by chance.
CHANCE_COUNT = 4


def _unwrapped(table: Table, words: Ints, known: WordSet | None) -> Ints:
    """The words, with each `Question [Option]` as its option."""
    lexicon, words = table.lexicon, words.copy()
    for at in np.flatnonzero(np.isin(words, list(lexicon.form_labels))).tolist():
        if known is None or words[at] not in known:
            words[at] = lexicon.form_labels[int(words[at])][1]
    return words


def _find_header(draft: Draft) -> int:
    table, known = draft.table, draft.context.listed
    rows = list(table.top_rows)
    if table.turned and (last := table.height - 1) > rows[-1][0]:
        rows.append((last, table.word[table.row_cells(last)]))
    left = table.column.min()
    widths = [len(words) - (table.column[table.start(row)] == left) for row, words in rows]
    for row, words in rows:
        if sum(word in table.lexicon.form_labels for word in words[:1000].tolist()) > 1:
            return row
    if known is not None:
        names = [np.unique(_unwrapped(table, words, known)) for _, words in rows]
        hits = [int(known[words].sum()) for words in names]
        # Ranks may equal numeric names, so the header is the first row with about the most.
        for (row, _), found, width in zip(rows, hits, widths, strict=True):
            if found * 2 > max(hits) and width * 2 > max(widths):
                return row
    if (headed := _headers.headed_row(table, None)) is not None:
        # A row such as `Capacity,2,3` has a heading too, but stands below a row of names.
        labels = table.word[table.row_cells(headed)][1:]
        above = (words for row, words in rows if row < headed and len(words) >= len(labels) > 1)
        names_above = any(not table.lexicon.numeric(words).any() for words in above)
        if not (draft.options.numbers and names_above and table.lexicon.numeric(labels).all()):
            return headed
    wide = [
        (width, -row, words)
        for (row, words), width in zip(rows, widths, strict=True)
        if width * 2 >= max(widths)
    ]
    worded = takewhile(lambda found: not table.lexicon.numeric(found[2]).any(), wide)
    return -max(list(worded) or wide, key=lambda found: found[:2])[1]


def _numbers_by_column(table: Table, top: int) -> tuple[Ints, Ints]:
    """How many cells of each column are filled, and how many are numbers."""
    start = table.start(top)
    numeric, columns = are_numbers(table.lexicon, table.word[start:]), table.column[start:]
    filled = np.bincount(columns, minlength=table.width)
    return filled, np.bincount(columns[numeric], minlength=table.width)


def _one_question(draft: Draft, free: list[int], fitting: Mask) -> list[int] | None:
    """A form may hold several grids, and other answers beside them."""
    lexicon, known, questions = draft.table.lexicon, draft.context.listed, dict[str, list[int]]()
    words = lexicon.add_all([draft.labels[column] for column in free])
    for column, word in zip(free, words.tolist(), strict=True):
        if word in lexicon.form_labels and (known is None or word not in known):
            questions.setdefault(lexicon.form_labels[word][0], []).append(column)
    questions = {q: found for q, found in questions.items() if fitting[found].any()}
    if len(questions) > 1:
        draft.ask(
            f"the form has several grids: {some(map(quoted, questions), len(questions))}. "
            "Choose a question with --listed."
        )
    return next(iter(questions.values()), None)


def _lift_names(draft: Draft, names: int) -> None:
    """The file's column of names need not be its first, unless it could be one of the grid's."""
    turned = draft.table
    words = turned.word[turned.row_cells(names)]
    headed = any(map(_labels.is_heading, turned.lexicon.spell(words[:1])))
    left = turned.word[: turned.start(names)]
    if headed or not (turned.lexicon.numeric(words).any() and turned.lexicon.numeric(left).any()):
        draft.table, draft.view = turned.lift(names), replace(draft.view, lifted=names)
    draft.header = int(draft.table.rows[0])


def _lacks_corner(draft: Draft, header: int) -> bool:
    """As R and pandas print a frame: the labels stand one cell too far left."""
    table, known, labels = draft.table, draft.context.listed, draft.table.row_cells(header)
    if table.turned or not table.column[labels[-1]] + 2 == table.width == len(labels) + 1:
        return False
    below = (np.bincount(table.row) if table.spaced is None else table.spaced)[header + 1 :]
    if not (below.any() and (below[below > 0] == table.width).all()):
        return False
    if known is not None:
        return table.word[labels[0]] in known
    return not _labels.is_heading(table.text(labels[0]))


def _counts_the_rows(draft: Draft, column: int) -> bool:
    table = draft.table
    return _labels.count_up(table.lexicon.spell(table.word[table.column_cells(column, draft.top)]))


def _option_columns(
    draft: Draft, name: int, free: list[int], fitting: Mask, filled: Ints, numbers: Ints
) -> list[int]:
    """The columns that stand for agents of the other side, where no form's question tells."""
    known, labels = draft.context.listed, draft.labels

    def is_option(column: int) -> bool:
        label = labels[column]
        if known is not None and fitting[column] and not _labels.is_heading(label):
            return True
        if _labels.consists_of(label, _labels.ASIDE | _labels.SEATING | _labels.NAMING):
            return False
        if column < name and filled[column] > CHANCE_COUNT and _counts_the_rows(draft, column):
            return False
        if not filled[column]:
            # Before the names, it is the title of a sheet that was turned.
            return known is None and column > name
        return bool(numbers[column] * 2 >= filled[column]) and not _labels.is_heading(label)

    columns = list(filter(is_option, free))
    if known is not None or not (ranked := [column for column in columns if filled[column]]):
        return columns
    # Text amid the numbers is more likely a fault than an extra column. Beyond other text, an
    # empty column is an extra too.
    amid = (c for c in free if ranked[0] < c < ranked[-1] and not _labels.is_heading(labels[c]))
    texts = [
        c for c in free if filled[c] and c not in columns and not _labels.is_heading(labels[c])
    ]
    left = max((column for column in texts if column < ranked[0]), default=-1)
    right = min((column for column in texts if column > ranked[-1]), default=len(filled))
    return sorted({*amid, *(column for column in columns if left < column < right)})


def _by_position(draft: Draft, count: int, order: WordSet | None, role: str) -> tuple[str, ...]:
    """The names of the file's `count` columns of numbers, where no header gives them."""
    if order is None:
        return tuple(map(str, range(1, count + 1)))
    names = draft.table.lexicon.spell(order.words)
    text = f"the grid has {counted(count, 'column')} of numbers, for {counted(len(names), role)}."
    if count > len(names):
        draft.ask(f"{text} Name those that are no part of it with --ignore.")
    elif count < len(names):
        remedy = "If a column of numbers was taken for names, give --number-from."
        draft.guesses.append(f"{text} They are taken for the first. {remedy} Else add a header.")
    numbered = [str(at) for at in range(1, len(names) + 1)]
    if names != numbered and sorted(names) == sorted(numbered):
        draft.guesses.append(
            f"the grid's columns are taken for the {role}s in the order of their own sheet: "
            f"{some(names, len(names))}. If they are 1, 2, 3, sort that sheet or add a header."
        )
    return tuple(names[:count])


def _without_header(draft: Draft) -> Layout:
    table = draft.table
    top = int(table.rows[0]) if draft.options.number_from is None else table.first_row
    aside, columns = draft.set_aside(), draft.listed_columns()
    if not (naming := _names.naming(draft, top, aside.union(columns))):
        return draft.layout(GRID, top)
    # A blank column counts, since its position gives the next their names.
    left, name = int(table.column.min()) * ("names" in naming), naming.get("names")
    columns = columns or [c for c in range(left, table.width) if c != name and c not in aside]
    others = _by_position(draft, len(columns), draft.context.listed, draft.options.other_role)
    return draft.layout(GRID, top, listed=tuple(columns[: len(others)]), others=others, **naming)


def _has_no_header(draft: Draft) -> bool:
    """Rows without names need no header either, and a first row of numbers is then none."""
    table, options = draft.table, draft.options
    if options.number_from is None or draft.header is not None:
        return (
            draft.header is None and not table.turned and (options.header == 0 or table.named_lists)
        )
    row, words = table.top_rows[0]
    if options.header == 0:
        return True
    if not table.lexicon.numeric(words).all():
        return False
    if np.isin(words, table.word[len(words) :]).any() or len(table.rows) == 1:
        if _labels.count_up(table.lexicon.spell(words)):
            draft.ask(
                f"row {row + 1} may be a header. Give --header {row + 1}, or else --header 0."
            )
        return True
    known = draft.context.listed
    return known is None or not known[words].all()


def _naming(draft: Draft, taken: set[int]) -> dict[str, Any]:
    table, options = draft.table, draft.options
    if table.turned and options.header == 0 and options.number_from is None:
        # The file has a row for each of the other side, and no header that names this side.
        count = table.height - draft.top
        return {"row_names": _by_position(draft, count, draft.context.roll, options.role)}
    return _names.naming(draft, draft.top, taken)


def find(draft: Draft) -> Layout:
    known = draft.context.listed
    draft.take_stated_header()
    if _has_no_header(draft):
        return _without_header(draft)
    header = draft.header = _find_header(draft) if draft.header is None else draft.header
    if draft.table.turned and header != draft.table.rows[0]:
        _lift_names(draft, header)
    table, top = draft.table, draft.top
    if not draft.labels or table.start(top) == len(table.word):
        draft.ask(f"there is nothing below the header, {table.row_name(top - 1)}.")
        return draft.layout(GRID, top)
    filled, numbers = _numbers_by_column(table, top)
    if numbers[-1] == filled[-1] and _lacks_corner(draft, top - 1):
        draft.view = View(shifted=top - 1)
        table = draft.table = draft.view.of(table)

    cells = table.row_cells(top - 1)
    labelled, names = table.column[cells], _unwrapped(table, table.word[cells], known)
    fitting = np.zeros(table.width, np.bool_)
    fitting[labelled] = numbers[labelled] > 0 if known is None else known[names]
    aside, columns = draft.set_aside(), draft.listed_columns()
    wrapped = labelled[names != table.word[cells]]
    taken = wrapped if known is None else np.flatnonzero(fitting & (numbers * 2 >= filled))
    if not (naming := _naming(draft, aside.union(columns, taken.tolist()))):
        return draft.layout(GRID, top)
    name = naming.get("names")
    free = [column for column in draft.labels if column != name and column not in aside]
    columns = sorted(
        {*columns}.intersection(draft.labels)
        or _one_question(draft, free, fitting)
        or _option_columns(draft, -1 if name is None else name, free, fitting, filled, numbers)
    )
    spelt = dict(zip(labelled.tolist(), table.lexicon.spell(names), strict=True))
    return draft.layout(
        GRID,
        top,
        listed=tuple(columns),
        others=tuple(spelt[column] for column in columns),
        extra_rows=_names.extra_rows(draft, top, name, columns),
        **naming,
    )

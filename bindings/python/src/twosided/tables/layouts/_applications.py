"""A row for each application."""

import numpy as np

from .. import _labels
from ..cells import BLANK, Floats, Ints, Table
from ..cells._numbers import are_numbers
from ..cells._table import SAMPLE_CELLS
from ..cells._words import count_distinct
from . import _columns, _names
from ._draft import Draft
from ._layout import APPLICATIONS, Layout

_COLUMNS_TRIED = 40


def _settle(draft: Draft, columns: list[int], role: str, option: str) -> int | None:
    """The one column that fits, or the one of several whose label says so."""
    headed = [c for c in columns if _labels.mentions(draft.labels.get(c, ""), _labels.AGENTS[role])]
    if headed:
        columns = [
            c for c in headed if _labels.names_agents(draft.labels.get(c, ""), role)
        ] or headed
    if len(columns) == 1:
        return columns[0]
    problem = f"{draft.column_names(columns)} could each name" if columns else "no column names"
    draft.ask(f"{problem} the {role} of an application. Choose with {option}.")
    return None


def rank_surplus(table: Table, names: Ints, place: Ints) -> Floats:
    """How far each rank exceeds the number of better rows with its name: 0 in a true ranking.

    Ranks with a gap give more, and those that count a tie as one place give less.
    """
    words, which = np.unique(place, return_inverse=True)
    texts = table.lexicon.spell(words)
    ranks = np.array([float(text) if text.isdecimal() else 0 for text in texts])[which]
    order = np.lexsort((ranks, names))
    names, ranks = names[order], ranks[order] - ranks.min()
    changing = np.append(True, (names[1:] != names[:-1]) | (ranks[1:] != ranks[:-1]))
    tie_starts = np.maximum.accumulate(np.arange(len(order)) * changing)
    surplus: Floats = ranks - (tie_starts - names.searchsorted(names))
    return surplus


def _by_structure(draft: Draft, words: dict[int, Ints], place: Ints) -> list[int]:
    """The columns that may name who is applied to, where no label or name tells.

    Another column must group the rows into lists: no name twice, ranks without a gap, and no tie
    unless every such column has one.
    """
    table, options = draft.table, draft.options
    full = {column: names for column, names in words.items() if names.all()}
    if options.names:
        cells = table.column_cells(draft.columns_called(options.choice or "")[0], draft.top)
        owners = [table.word[table.beside(cells, c)] for c in draft.columns_called(options.names)]
    else:
        labels, role = draft.labels, _labels.AGENTS[options.role]
        owners = [names for c, names in full.items() if _labels.mentions(labels.get(c, ""), role)]

    def partners(owner: Ints) -> list[int]:
        others = (c for c, names in full.items() if not _group_alike(owner, names))
        return [c for c in others if count_distinct(owner, full[c]) == len(owner)]

    if not owners and options.numbers != "scores":
        owners = [names for names in full.values() if partners(names)]
        # A sample cuts lists short, so only a whole table shows gaps.
        if len(table.word) < SAMPLE_CELLS:
            gaps = [(names, rank_surplus(table, names, place)) for names in owners]
            exact = [names for names, surplus in gaps if not surplus.any()]
            owners = exact or [names for names, surplus in gaps if surplus.max() <= 0]
        owners = [names for names in owners if count_distinct(names, place) == len(place)] or owners
    if not owners or not all(_group_alike(owners[0], other) for other in owners):
        return []
    return partners(owners[0])


def _listed_column(draft: Draft, words: dict[int, Ints], place: Ints) -> int | None:
    role, known = draft.options.other_role, draft.context.listed
    if chosen := draft.listed_columns():
        return _settle(draft, chosen, role, "--listed")

    def headed(columns: list[int], vocabulary: frozenset[str]) -> list[int]:
        return [c for c in columns if _labels.mentions(draft.labels.get(c, ""), vocabulary)]

    columns = likeliest = list(words)
    if known is not None:
        share = {c: known[w].sum() / np.count_nonzero(w) for c, w in words.items()}
        # Small numbers, such as a year or a grade, may all happen to be names too.
        best = max(share.values(), default=0)
        columns = [column for column in words if share[column] * 2 >= best]
        likeliest = [column for column in words if share[column] >= 0.9 * best]
    columns = headed(columns, _labels.AGENTS[role]) or likeliest
    if len(columns) == 2:
        own = headed(columns, _labels.AGENTS[draft.options.role])
        # An agent has one first choice, while many may put the same one first.
        if not own and draft.options.numbers != "scores" and len(words) == 2:
            own = [c for c in columns if count_distinct(words[c], place) == len(place)]
        if len(own) == 1:
            columns.remove(own[0])
    if all(
        _labels.mentions(draft.labels.get(c, ""), _labels.AGENTS[role])
        and _group_alike(words[columns[0]], words[c])
        for c in columns
    ):
        columns = columns[:1]
    if len(columns) > 1 and not headed(columns, _labels.AGENTS[role]):
        fitting = [column for column in _by_structure(draft, words, place) if column in columns]
        columns = fitting if len(fitting) == 1 else columns
    return _settle(draft, columns, role, "--listed")


def _misfits(draft: Draft, names: Ints, listed: Ints, place: Ints) -> int:
    """How badly the rows fall into lists under these names. An application's own number fails."""
    own, named = draft.context.agents, count_distinct(names)
    found = len(names) - count_distinct(names, listed) + np.count_nonzero(names == BLANK)
    if own is not None:
        found += own.size - own[np.unique(names)].sum()
    if draft.options.numbers == "scores":
        return int(found + (named == len(names)))
    tied = len(names) - count_distinct(names, place)
    with_a_first = count_distinct(names[place == np.bincount(place).argmax()])
    return int(found + tied + named - with_a_first)


def _group_alike(first: Ints, second: Ints) -> bool:
    return count_distinct(first) == count_distinct(second) == count_distinct(first, second)


def _name_column(draft: Draft, words: dict[int, Ints], listed: Ints, place: Ints) -> int | None:
    role, own, labels = draft.options.role, draft.context.agents, draft.labels
    if draft.options.names:
        return draft.column_called(draft.options.names, "--names")
    columns = list(words)
    if own is not None:
        share = {column: own[names].mean() for column, names in words.items()}
        columns = [column for column in columns if share[column] * 2 >= max(share.values())]
    naming = [column for column in columns if _labels.names_agents(labels.get(column, ""), role)]
    if len(columns) > 1:
        misfits = {column: _misfits(draft, words[column], listed, place) for column in columns}
        best = [column for column in columns if misfits[column] == min(misfits.values())]
        # A label such as "pupil" outweighs a slip in that column, but not a better "id".
        headed = [c for c in naming if _labels.mentions(labels.get(c, ""), _labels.AGENTS[role])]
        columns = [column for column in best if column in naming] or headed or best
    # Columns that group the rows alike, such as a number and a name, are equally good.
    if len(columns) > 1 and all(_group_alike(words[columns[0]], words[c]) for c in columns[1:]):
        # With one agent, any column with one value does so, and shows nothing.
        if columns[0] not in naming and count_distinct(words[columns[0]]) == 1:
            draft.guesses.append(
                f"{draft.column_names(columns)} could each name the one {role}, and the first is "
                "taken. Choose with --names."
            )
        columns = columns[:1]
    return _settle(draft, columns, role, "--names")


def _sample(draft: Draft, places: Ints, aside: set[int]) -> dict[int, Ints]:
    """For each column that may hold names, its words in the rows of `places`."""
    table, words = draft.table, {}
    labels = dict.fromkeys(range(table.width), "") if draft.header is None else draft.labels
    for column, label in list(labels.items())[:_COLUMNS_TRIED]:
        if column not in aside and not _labels.consists_of(label, _labels.ASIDE):
            cells = table.beside(places, column)
            found = np.where(cells < 0, BLANK, table.word[cells])
            if found.any() and not _names.holds_dates(table, found):
                words[column] = found
    return words


def _header_above_places(draft: Draft, choice: str) -> int | None:
    """Where options name columns only by letter: a row of words just above the first place."""
    table = draft.table
    if (column := _columns.lettered(table, choice)) is None:
        return None
    cells = table.column_cells(column, 0)
    above = int(are_numbers(table.lexicon, table.word[cells]).argmax()) if len(cells) else 0
    if not above:
        return None
    row = int(table.row[cells[above - 1]])
    words = table.word[table.row_cells(row)]
    return None if np.isin(words, table.word[table.start(row + 1) :]).any() else row


def find(draft: Draft) -> Layout:
    table, options, choice = draft.table, draft.options, draft.options.choice or ""
    if not draft.take_stated_header([choice]):
        draft.header = _columns.row_with(table, [choice])
        if draft.header is None:
            draft.header = _header_above_places(draft, choice)
    top = draft.top
    if (place := draft.column_called(choice, "--choice")) is None:
        return draft.layout(APPLICATIONS, top)
    aside = draft.set_aside() | {place}
    if not len(sample := table.column_cells(place, top)):
        draft.ask(f"{draft.column_names([place])} is empty.")
        return draft.layout(APPLICATIONS, top)

    if options.names:
        aside.update(draft.columns_called(options.names))
    words, places = _sample(draft, sample, aside), table.word[sample]
    other = _listed_column(draft, words, places)
    name = None if other is None else _name_column(draft, words, words.pop(other, places), places)
    if name is None:
        return draft.layout(APPLICATIONS, top)
    totals = _names.totals_row(draft, name, top)
    return draft.layout(APPLICATIONS, top, names=name, listed=(other,), place=place, totals=totals)

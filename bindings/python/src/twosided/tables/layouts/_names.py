"""The column that names each row, and the rows that name no agent."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from .. import _labels
from ..cells import Ints, Table, column_letters
from ..cells._dates import looks_like_date
from ..cells._numbers import are_numbers
from ._draft import Draft

_NAME_COLUMNS = 60
_EXTRAS = _labels.ASIDE | _labels.NAMING


def holds_dates(table: Table, words: Ints) -> bool:
    texts = table.lexicon.spell(words[:5])
    return bool(texts) and all(_labels.DATE.match(text) or looks_like_date(text) for text in texts)


def _likeliest(draft: Draft, top: int, free: list[int]) -> int:
    table, context, lexicon = draft.table, draft.context, draft.table.lexicon
    words = {c: table.word[table.column_cells(c, top)] for c in free}
    distinct = {c: lexicon.distinct(words[c]) for c in free}
    own = context.agents
    confirmed = {c: 0 if own is None else int(own[distinct[c]].sum()) for c in free}
    texts = {c: distinct[c][~lexicon.numeric(distinct[c])] for c in free}

    def merit(column: int) -> tuple[int, ...]:
        """Each test counts only among the columns that the earlier ones leave equal."""
        label, names = draft.labels.get(column, ""), distinct[column]
        hits = 0 if context.listed is None else context.listed[texts[column]].sum()
        naming = _labels.names_agents(label, draft.options.agent_role)
        unique = len(names) == len(words[column])
        # As pandas writes its row numbers.
        counter = draft.header is not None and not label and table.text(table.start(top)) == "0"
        # --latest says that names repeat, which a form's own numbers for its answers never do.
        answers = draft.options.latest and unique and not len(texts[column])
        return (
            confirmed[column] * 4 >= max(confirmed.values()) * 3,
            hits * 2 <= len(names),
            not holds_dates(table, words[column]),
            not _labels.consists_of(label, _labels.ASIDE) or label == "index",
            naming and not answers and (unique or bool(draft.options.latest)),
            naming,
            len(names) * 2 > len(words[column]),
            bool(len(texts[column]) * 2 > len(names) or not _labels.ordinal(label)),
            bool(len(texts[column]) or not counter) or not any(map(len, texts.values())),
            len(names) if draft.options.latest and not answers else 0,
            -column,
        )

    return max(free, key=merit)


def name_column(draft: Draft, top: int, taken: Iterable[int]) -> int | None:
    """The leftmost column, unless names or labels point to another."""
    table = draft.table
    if draft.options.names or table.named_lists:
        return draft.column_called(draft.options.names or "A", "--names")
    rows, columns = table.row[table.start(top) :], table.column[table.start(top) :]
    # The names of a tie fill one cell.
    untied = np.append(True, (rows[1:] != rows[:-1]) | (columns[1:] != columns[:-1]))[: len(rows)]
    filled = np.bincount(columns[untied], minlength=table.width)
    most = filled.max()
    filled[list(taken)] = 0
    free = np.flatnonzero(filled * 2 > most).tolist() or np.flatnonzero(filled).tolist()
    free = list(dict.fromkeys(free[:_NAME_COLUMNS] + free[-3:]))
    if not free:
        draft.ask(
            f"no {table.column_noun} names the {draft.options.agent_role}s. Choose one with "
            "--names, or give --number-from 1 to number them."
        )
        return None
    return free[0] if len(free) == 1 else _likeliest(draft, top, free)


def naming(draft: Draft, top: int, taken: Iterable[int]) -> dict[str, Any]:
    """The fields of a layout that tell each row's name. Empty if nothing does."""
    table, first = draft.table, draft.options.number_from
    if first is not None:
        return {"row_names": range(first, first + table.height - top)}
    column = name_column(draft, top, taken)
    return {} if column is None else {"names": column, "totals": totals_row(draft, column, top)}


def totals_row(draft: Draft, names: int, top: int) -> int | None:
    table, own = draft.table, draft.context.agents
    cells = table.column_cells(names, top)
    if len(cells) < 2 or not _labels.consists_of(table.text(cells[-1]), _labels.TOTALS):
        return None
    familiar = table.named_lists or (own is not None and table.word[cells[-1]] in own)
    return None if familiar else int(table.row[cells[-1]])


def extra_rows(
    draft: Draft, top: int, names: int | None, grid: Iterable[int] = ()
) -> tuple[int, ...]:
    """In a turned table, the file's extra columns would pass for agents. They are at its ends.

    Those that hold no number in the columns of a `grid` are extras too.
    """
    table, own, ignored = draft.table, draft.context.agents, draft.options.ignore
    if not table.turned or names is None:
        return ()
    cells = np.flatnonzero(np.isin(table.column, list(grid)) & (table.row >= top))
    worded = np.zeros(table.height, np.bool_)
    worded[table.row[cells]] = True
    worded[table.row[cells[are_numbers(table.lexicon, table.word[cells])]]] = False
    agents, extra = table.column_cells(names, top), set()
    spelt = {name for name in ignored if table.lexicon.find(name) in table.word[agents]}
    for cell in [*agents[:_NAME_COLUMNS], *agents[-_NAME_COLUMNS:]]:
        name, row = table.text(cell), int(table.row[cell])
        strange = own is None or table.word[cell] not in own
        named = any(_labels.same(name, other) for other in ignored)
        lettered = column_letters(table.unlifted(row)) in {*ignored} - spelt
        if named or lettered or (strange and (worded[row] or _labels.consists_of(name, _EXTRAS))):
            extra.add(row)
    return tuple(sorted(extra))

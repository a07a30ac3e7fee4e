"""Signs that the layout is wrong: rows without names, a doubtful header, swapped sides."""

import math

import numpy as np

from ... import _labels
from ..._messages import quoted
from ..._options import PROPOSER, RECEIVER, SEATS
from ...cells import Table
from ...cells._words import count_distinct
from ...layouts import APPLICATIONS, GRID, LISTS, SEATS_ONLY, _columns
from .._trial import Case, Sign, Trial

_CELLS_READ = 1000
# Below this chance, first choices did not just happen to look like names.
_UNLIKELY = 1e-4
_NUMBER_THEM = "If each line is only a list, give --number-from 1 (or --number-from 0)."
# What heads the names in languages that `_labels` does not cover.
_CORNERS = _labels.words("x kind naam nom nombre nome navn namn nimi who schüler élève alumno")


def idle_options(case: Case) -> Sign | None:
    """An option that names nothing has been mistyped."""
    options, readings = case.options, case.market.readings
    if options.numbers and all(r.layout.kind == LISTS and len(r.listed) for r in case.market.lists):
        return Sign(
            f"--numbers tells what a grid's cells are, but {case.table.origin} seems to hold "
            "lists of names. Leave it out; or, to insist, give it for each sheet: ranks,ranks.",
            placed=True,
        )
    fixed = (r.layout.kind != LISTS or r.table.named_lists for r in case.market.lists)
    if any(r.options.split for r in case.market.lists) and all(fixed):
        return Sign("--split cuts cells that hold several choices, and this layout has none.")
    for option, names in (("--ignore", options.ignore), ("--listed", options.listed)):
        for name in names:
            if not any(
                _columns.called(r.table, r.layout.header, name)
                or _columns.lettered(r.sheet.table, name) is not None
                or (r.table.turned and r.table.lexicon.find(name) in r.table.word)
                for r in readings
            ):
                return Sign(_columns.missing(case.table, case.layout.header, name, option))
    return None


def rival_readings(case: Case) -> Sign | None:
    return Sign(case.rivalry[0]) if case.rivalry else None


def no_lists(case: Case) -> Sign | None:
    if len(case.reading.listed):
        return None
    return Sign(
        f"no {case.options.role} lists any {case.options.other_role}. It was read as "
        f"{case.reading.describe()}.\nCheck that the sheets spell the names alike. For another "
        "reading see --layout, --numbers, --choice, --listed and --header. A sheet of seats goes "
        "after --seats."
    )


def _may_be_bare_lists(table: Table, top: int) -> bool:
    """Whether the file's rows from `top` on hold only numbers, none of them twice in a row."""
    table = table.sample
    rows, words = table.row[table.start(top) :], table.word[table.start(top) :]
    numbers = len(words) and all(
        map(str.isdecimal, table.lexicon.spell(table.lexicon.distinct(words)))
    )
    return bool(numbers) and count_distinct(rows, words) == len(words)


def hint_to_number_rows(trial: Trial) -> str | None:
    """For any refusal of a sheet that may have no names."""
    table, options = trial.reading.sheet.table, trial.options
    if options.role == SEATS or options.number_from is not None or table.named_lists:
        return None
    top = 0 if trial.table.turned or trial.layout.header is None else trial.layout.top
    words, known = trial.reading.agents.words, trial.context.listed
    choices = trial.reading.mentioned_set if known is None else known
    crossed = trial.layout.kind == LISTS and np.count_nonzero(choices[words]) * 2 > len(words)
    return f"{table.origin}: {_NUMBER_THEM}" if crossed or _may_be_bare_lists(table, top) else None


def hint_at_a_grid(trial: Trial) -> str | None:
    """For any refusal of lists that hold only numbers."""
    options, words = trial.options, trial.reading.listed[:_CELLS_READ]
    if trial.layout.kind != LISTS or options.numbers or options.not_grid or trial.table.named_lists:
        return None
    known = trial.context.listed
    if not len(words) or not trial.table.lexicon.numeric(words).all():
        return None
    remedy = "If the cells are ranks or scores, give --numbers ranks or --numbers scores."
    return None if known is not None and known[words].all() else f"{trial.table.origin}: {remedy}"


def _lack_of_names(case: Case) -> tuple[bool, bool]:
    """Whether the names may be first choices, or a first list; and whether they plainly are."""
    layout, table, options, reading = case.layout, case.table, case.options, case.reading
    label = case.label(layout.names)
    if layout.kind != LISTS or layout.names is None or options.names or table.named_lists:
        return False, False
    if not table.turned and _labels.choice_number(label) is not None:
        return True, True
    if (
        table.spread
        or (table.turned and options.layout)
        or (reading.labels and not _labels.ordinal(label))
    ):
        return False, False
    file, words, known = reading.sheet.table, reading.agents.words, case.context.listed
    if not _may_be_bare_lists(file, layout.view.title_rows if table.turned else layout.top):
        return False, False
    if not (reading.mentioned_set[words].any() or (known is not None and known[words].all())):
        return False, False
    in_order = _labels.count_up(table.lexicon.spell(words))
    if table.turned:
        return True, not in_order
    pool = (reading.agent_set | reading.mentioned_set).size
    if in_order:
        return -len(words) * math.log(pool) > math.log(_UNLIKELY), False
    chance = np.log1p(-np.arange(reading.agent_set.size) / pool).sum()
    complete = len(words) > 2 and len(reading.listed) == len(words) * (pool - 1)
    return bool(chance > math.log(_UNLIKELY)), complete or reading.agent_set.size < len(words)


def _without_names(case: Case) -> Sign:
    where = case.reading.column_names(case.layout.names or 0)
    said = "--layout columns" if case.table.turned else "--names"
    return Sign(
        f"{where} may hold choices, and not names. {_NUMBER_THEM} If it holds names, say so "
        f"with {said}."
    )


def rows_have_no_names(case: Case) -> Sign | None:
    return _without_names(case) if _lack_of_names(case)[1] else None


def rows_may_have_no_names(case: Case) -> Sign | None:
    return _without_names(case) if _lack_of_names(case)[0] else None


def guesses(case: Case) -> Sign | None:
    return Sign(" ".join(case.layout.guesses)) if case.layout.guesses else None


def _header_is_like_the_lists(case: Case) -> bool:
    """Its labels are receivers, or are built as their names are: `Lab 1` above `Lab 7`."""
    labels = {label for label in map(case.label, case.layout.listed) if not label.isdecimal()}
    names, corner = case.others.names[:_CELLS_READ], case.label(case.layout.names)
    stems = [
        {found[0] for found in map(_labels.ordinal, texts) if found and found[0]}
        for texts in (labels, names)
    ]
    may_be_name = bool(corner) and not _labels.names_agents(corner, PROPOSER)
    return not labels.isdisjoint(names) or (may_be_name and not stems[0].isdisjoint(stems[1]))


def _header_is_like_the_grid(case: Case) -> bool:
    """It holds such numbers as the grid does, after a word that may be a name."""
    table, corner, labels = case.table, case.label(case.layout.names), case.reading.mentions.words
    words = _labels.NAMING.union(*_labels.AGENTS.values(), _CORNERS)
    numbered = _labels.ordinal(corner) is not None
    if not corner or (_labels.mentions(corner, words) and not numbered):
        return False
    if list(map(case.label, case.layout.listed)) != list(case.layout.others):
        return False
    if not table.lexicon.numeric(labels).all():
        return False
    texts, values = table.lexicon.spell(labels), abs(case.entries.key)
    if not all(map(str.isdecimal, texts)):
        return True
    return bool(max(map(int, texts)) <= max(2 * values.max(), len(labels)) and values.max() > 1)


def header_may_be_an_agent(case: Case) -> Sign | None:
    table, layout = case.table, case.layout
    told = case.options.header is not None or table.header is not None or table.turned
    if told or layout.header is None or len(case.market.lists) > 1 or layout.kind == APPLICATIONS:
        return None
    if not (_header_is_like_the_grid if layout.kind == GRID else _header_is_like_the_lists)(case):
        return None
    row, first = layout.header + 1, quoted(table.text(table.start(layout.header)))
    return Sign(
        f"row {row}, which begins with {first}, is taken for the header. If it is a proposer's, "
        f"give --header 0; if not, --header {row}."
    )


def sides_may_be_swapped(case: Case) -> Sign | None:
    """Grids alone do not tell which side is which, and rows seem the wrong rule for these."""
    market, label = case.market, case.label(case.layout.names)
    if any(r.layout.kind != GRID or r.options.layout for r in market.lists) or market.seats:
        return None
    if case.table.turned or case.layout.names is None or case.layout.header is None:
        return None
    says = [_labels.mentions(label, _labels.AGENTS[role]) for role in (PROPOSER, RECEIVER)]
    headed = _labels.is_heading(label) or _labels.mentions(label, _labels.NAMING)
    wide = 1 < len(case.own) <= len(case.layout.listed) / 2 and not headed
    if says[0] or not (says[1] or wide):
        return None
    text = f"{quoted(case.own.names[0])} and the other rows are taken for the proposers."
    return Sign(f"{text} If those head the columns, give --layout columns.")


def layout(case: Case) -> Sign | None:
    return Sign(f"{case.reading.describe()}.")


def cells_read_as_ties(case: Case) -> Sign | None:
    """Their columns do not say that they are the places of one list."""
    split, layout = case.reading.sheet.split, case.layout
    if layout.kind != LISTS or split is None or split.ordered or case.options.listed:
        return None
    columns = [column for column in split.columns if column in layout.listed or case.table.turned]
    labels = [label for label in map(case.label, layout.listed) if label]
    placed = all(map(_labels.ordinal, labels)) and (len(layout.listed) > 1 or bool(labels))
    if not columns or placed:
        return None
    return Sign(
        "the names in one cell are read as a tie. If so, name the columns of choices with "
        "--listed, best first. If each cell of one column is a whole list, name only that one."
    )


def seats_look_like_ids(case: Case) -> Sign | None:
    column = case.layout.seats
    if case.layout.kind != SEATS_ONLY or column is None or case.options.seats_column:
        return None
    label, texts = case.label(column), case.table.lexicon.spell(case.column_words(column))
    if _labels.mentions(label, _labels.SEATING):
        return None
    naming = _labels.tokens(label) in (("id",), ("code",), ("nr",), ("index",), ("year",))
    if not naming and not (
        len(texts) > 2 and _labels.count_up(texts) and column < (case.layout.names or 0)
    ):
        return None
    where = case.reading.column_names(column)
    return Sign(f"{where} is taken for the seats. If that is right, say so with --seats-column.")

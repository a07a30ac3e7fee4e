"""Qualtrics' exports, with two or three header rows: codes, questions and `{"ImportId": ...}`."""

import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import numpy as np

from .._messages import Note, some
from ._table import Table
from ._words import Ints, WordSet, folded

_IMPORT_ID = re.compile(r'\{\s*"ImportId"\s*:')
_DASH = re.compile(" [-\u2013\u2014] ")
_PART = re.compile(r"(.+?)_\d+(?:_\w+)?")
_BOOKKEEPING = frozenset(
    folded(code)
    for code in (
        *("StartDate", "EndDate", "RecordedDate", "Duration (in seconds)", "Status", "Progress"),
        *("Finished", "IPAddress", "LocationLatitude", "LocationLongitude", "LocationAccuracy"),
        *("DistributionChannel", "UserLanguage", "ResponseSet", "Q_RecaptchaScore"),
    )
)
# What a column says of a response that may be no real answer.
_DOUBTFUL = {
    "status": ("Survey Preview", "Survey Test", "Spam"),
    "finished": ("False", "FALSE", "0"),
}


def _holds_import_ids(table: Table, words: Ints) -> bool:
    """Most cells are enough, as someone may have added a column."""
    found = sum(bool(_IMPORT_ID.match(text)) for text in table.lexicon.spell(words))
    return found > 1 and 2 * found > len(words)


def _header_rows(table: Table) -> list[int]:
    """The rows of an export's header, or none if the table is no such export."""
    rows = table.top_rows
    for at, (row, words) in enumerate(rows):
        if at and _holds_import_ids(table, words):
            return [*(above for above, _ in rows[max(at - 2, 0) : at]), row]
    for (row, words), (below, _) in pairwise(rows[:6]):
        if len(words) > 2 and table.text(table.start(row))[0].isalpha():
            codes, texts = table.labels(row), table.labels(below)
            twice = {folded(c) for at, c in codes.items() if folded(c) == folded(texts.get(at, ""))}
            if twice & (_BOOKKEEPING | {"responseid"}):
                return [row, below]
    return []


def _labels(codes: dict[int, str], texts: dict[int, str]) -> dict[int, str]:
    """The questions, with `Question - Option` written as forms write it: `Question [Option]`."""
    labels = {c: texts.get(c) or code for c, code in (texts | codes).items()}
    groups = {c: found[1] for c, code in codes.items() if (found := _PART.fullmatch(code))}
    sizes = Counter(groups.values())
    # A question with one part, such as a slider, is no rival to one with several.
    for group in [group for group, size in sizes.items() if size > 1] or sizes:
        parts = {c: _DASH.split(labels[c]) for c in groups if groups[c] == group}
        # The question is what all begin with, as an option may hold a dash too.
        shared, shortest = 0, min(map(len, parts.values()))
        while shared + 1 < shortest and len({part[shared] for part in parts.values()}) == 1:
            shared += 1
        for column, part in parts.items() if shared else ():
            question = " - ".join(part[:shared]).replace("[", "(").replace("]", ")")
            labels[column] = f"{question} [{' - '.join(part[shared:])}]"
    return labels


def _doubtful_responses(table: Table, codes: dict[int, str], top: int) -> list[Note]:
    rows: set[int] = set()
    for column, code in codes.items():
        if texts := _DOUBTFUL.get(folded(code)):
            cells = table.column_cells(column, top)
            doubtful = WordSet(np.array([table.lexicon.find(text) for text in texts]))
            rows.update(table.row[cells[doubtful[table.words(cells)]]].tolist())
    text = (
        f"{table.origin}: these responses are previews or unfinished, and count like the others: "
        f"{some(map(table.row_name, sorted(rows)), len(rows))}. Delete those that should not."
    )
    return [Note("responses", text, len(rows), warning=True)] if rows else []


def with_one_header(table: Table, stated_header: int | None) -> Table:
    """An export with one row of labels, and any other table as it is. `stated_header` is from 1."""
    rows = [] if table.named_lists else _header_rows(table)
    if not rows or (stated_header is not None and stated_header - 1 not in rows):
        return table
    header = rows[0] if stated_header is None else stated_header - 1
    codes = table.labels(rows[0])
    has_questions = not _holds_import_ids(table, table.words(table.row_cells(rows[1])))
    texts = table.labels(rows[1]) if has_questions else {}
    labels = _labels(codes, texts)
    aliases = {
        column: (code, texts.get(column, code), *(_PART.findall(code)[:1]))
        for column, code in codes.items()
    }
    one = table.take(~np.isin(table.row, rows[1:]))
    cells = one.row_cells(rows[0])
    one.word[cells] = one.lexicon.add_typed([labels[c] for c in one.column[cells].tolist()], {})
    one.row[cells] = header
    return replace(
        one,
        header=header,
        aliases=aliases,
        bookkeeping=frozenset(c for c, code in codes.items() if folded(code) in _BOOKKEEPING),
        notes=[*table.notes, *_doubtful_responses(table, codes, rows[-1] + 1)],
    )

"""Cells that hold several names: one column of whole lists, or choices that tie."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .. import _labels
from .._options import SheetOptions
from ..cells import Table, WordSet
from ..cells._list_cells import (
    BRACKETS,
    EACH_IN_BRACKETS,
    is_bracketed,
    is_each_in_brackets,
    places,
)
from ..cells._numbers import is_number
from ..cells._reshaping import Split
from ..cells._words import is_numeric
from . import _columns, _headers

# A cell is cut at the first of these that it holds.
_LIST_MARKS = ";\n>|,"
_TIE_MARKS = ";\n|=,"
_MARKED = re.compile("[;,>|=/\n\u2192\u227b]|^c?[\\[{(]")
_ROWS_READ = 200
_COLUMNS_READ = 200


@dataclass
class _Search:
    table: Table
    options: SheetOptions
    # All the words of the other sheets.
    known: WordSet | None

    @cached_property
    def header(self) -> int | None:
        table, options = self.table, self.options
        if options.header is not None:
            return options.header - 1 if options.header else None
        if table.header is not None:
            return table.header
        if options.listed and (row := _columns.row_with(table, options.listed)) is not None:
            return row
        if table.width == 1 and _labels.is_heading(table.text(0)):
            return int(table.row[0])
        return _headers.headed_row(table, None)

    @cached_property
    def top(self) -> int:
        return 0 if self.header is None else self.header + 1

    def label(self, column: int) -> str:
        return self.table.labels(self.header).get(column, "")

    @cached_property
    def listed(self) -> list[int]:
        by_letter = self.header is None or not self.options.foreign_letters
        names = self.options.listed
        found = [_columns.called(self.table, self.header, n, by_letter=by_letter) for n in names]
        return [column for columns in found for column in columns] if all(found) else []

    @cached_property
    def columns(self) -> list[int]:
        """Those that may hold choices."""
        table, options = self.table, self.options
        single = (options.names, options.latest, options.seats_column, options.minimum_column)
        names = (*options.ignore, *(n.lstrip("-") for n in options.priority), *filter(None, single))
        aside = table.bookkeeping.union(*(_columns.called(table, self.header, n) for n in names))
        filled = (c for c in table.filled_columns(self.top) if c not in aside)
        return self.listed or [c for c in filled if not _labels.is_no_choice(self.label(c))]

    def is_name(self, text: str) -> bool:
        return self.known is not None and self.table.lexicon.find(text) in self.known

    def names_in(self, text: str, marks: str) -> list[str]:
        """Nothing, if these marks leave the text as it is."""
        names = [name for tie in places(text, marks, self.is_name) for name in tie]
        return [] if len(names) == 1 and names[0].split() == text.split() else names

    def mostly_known(self, names: list[str]) -> bool:
        return sum(map(self.is_name, names)) * 2 > len(names)

    def says_choices(self, column: int) -> bool:
        return column in self.listed or _labels.mentions(self.label(column), _labels.CHOOSING)


def _marks_by_names(search: _Search, texts: list[str], *, expected: bool) -> str | None:
    # In `4 (1)`, a rank stands beside the name.
    spaced = expected and not any("(" in text for text in texts)
    for marks in (BRACKETS + _LIST_MARKS, " " * spaced):
        if marks and search.mostly_known(
            [n for text in texts for n in search.names_in(text, marks)]
        ):
            return marks
    return None


def _marks_by_form(search: _Search, texts: list[str], *, expected: bool) -> str | None:
    """With no names to go by. A name such as `Law, civil` is not to be taken for a list."""
    bracketed = set(filter(is_bracketed, texts))
    several_in_one = any(len(search.names_in(text, BRACKETS)) > 1 for text in bracketed)
    if len(bracketed) * 2 > len(set(texts)) and (several_in_one or bracketed == set(texts)):
        return EACH_IN_BRACKETS if any(map(is_each_in_brackets, texts)) else BRACKETS + _LIST_MARKS
    for mark in _LIST_MARKS + " " * expected:
        several = {text: names for text in texts if (names := search.names_in(text, mark))}
        # Lists of one name may each end in their mark, but one name such as `&amp;` may too.
        lists = len(several) == len(set(texts)) or any(len(n) > 1 for n in several.values())
        if not (several and lists):
            continue
        parts = [name for text in texts for name in several.get(text, ())]
        firsts = {several.get(text, [text])[0] for text in texts}
        later = [name for names in several.values() for name in names[1:]]
        recurring = len(set(parts)) * 2 <= len(parts) > len(texts)
        mixing = sum(name in firsts for name in later) * 3 >= len(later) > 0
        plainly = mark in ";>|" or (mark == "," and not any(", " in text for text in several))
        if mark == " ":
            return mark if all(map(is_numeric, parts)) else None
        if (recurring and (mixing or mark == ";")) or (expected and (mixing or plainly)):
            return mark
    return None


def _stands_among_choices(search: _Search, column: int, texts: list[str], marks: str) -> bool:
    """Whether other columns hold choices too, so that the names in a cell of this one tie."""
    table, label = search.table, search.label(column)
    if search.listed:
        return len(search.listed) > 1 or _labels.choice_number(label) is not None
    if any(
        _labels.choice_number(other) is not None for other in table.labels(search.header).values()
    ):
        return True
    if (search.header is not None and not _labels.ordinal(label)) or all(map(is_bracketed, texts)):
        return False
    parts = [table.lexicon.find(name) for text in texts for name in search.names_in(text, marks)]
    choices = WordSet(np.array(parts, np.intp)) if search.known is None else search.known
    left = table.column.min() if search.options.number_from is None else -1
    others = np.isin(table.column, [c for c in search.columns if left < c != column])
    return bool(choices[table.word[others & (table.row >= search.top)]].any())


def _whole_lists(search: _Search) -> Split | None:
    table, found = search.table, []
    below = table.rows[table.rows >= search.top][:_ROWS_READ]
    head = slice(table.start(search.top), table.start(int(below.max(initial=0)) + 1))
    for column in search.columns[:_COLUMNS_READ] + search.columns[_COLUMNS_READ:][-1:]:
        expected = search.says_choices(column) or (
            len(search.columns) <= 2 and column == search.columns[-1]
        )
        texts = list(map(table.as_typed, table.word[head][table.column[head] == column].tolist()))
        if not expected and not any(map(_MARKED.search, texts)):
            continue
        if not expected or search.options.numbers:
            texts = [text for text in texts if not is_number(text)]
        by = _marks_by_form if search.known is None else _marks_by_names
        if marks := by(search, texts, expected=expected):
            found.append((column, texts, marks))
    if (
        search.known is None
        and len(found) > 1
        and not any(map(_labels.ordinal, map(search.label, search.columns)))
    ):
        found = [each for each in found if search.says_choices(each[0])] or found
    if len(found) != 1 or _stands_among_choices(search, *found[0]):
        return None
    column, _, marks = found[0]
    # Remarks may repeat a few phrases, beside a column that is said to hold the choice.
    roles = _labels.CHOOSING | _labels.AGENTS[search.options.other_role]
    said = [c for c in search.columns if _labels.mentions(search.label(c), roles)]
    if search.known is None and marks != ";" and said and column not in said:
        return None
    return Split((column,), marks, True, search.header)


def _ties(search: _Search) -> Split | None:
    table = search.table
    cells = np.flatnonzero(np.isin(table.column, search.columns) & (table.row >= search.top))
    texts = {
        word: table.as_typed(word) for word in table.lexicon.distinct(table.word[cells]).tolist()
    }
    marked = [word for word, text in texts.items() if _MARKED.search(text)]
    cells = cells[WordSet(np.array(marked, np.intp))[table.word[cells]]]
    by_mark: dict[str, dict[int, set[str]]] = defaultdict(lambda: defaultdict(set))
    for column, word in set(
        zip(table.column[cells].tolist(), table.word[cells].tolist(), strict=True)
    ):
        text = texts[word]
        if is_numeric(text) and (search.options.numbers or not search.says_choices(column)):
            continue
        slash = "/" * (search.known is not None and not text[0].isdigit())
        mark = (
            BRACKETS
            if is_bracketed(text)
            else next((m for m in _TIE_MARKS + slash if m in text), "")
        )
        by_mark[mark][column].add(text)

    columns, marks, alone = set(), set(), set(texts.values())
    for mark, by_column in by_mark.items():
        parts = {text: search.names_in(text, mark) for some in by_column.values() for text in some}
        times = Counter(name for names in parts.values() for name in set(names))

        def is_tie(names: list[str], mark: str = mark, times: Counter[str] = times) -> bool:
            if search.known is not None:
                return search.mostly_known(names)
            if mark in ",\n":
                return len(names) > 1 and alone.issuperset(names)
            return len(names) > 1 and any(name in alone or times[name] > 1 for name in names)

        tying = {c for c, some in by_column.items() if any(is_tie(parts[text]) for text in some)}
        # Where no sheet gives the names, one name with a comma rules out cutting at commas.
        unsure = search.known is None and mark in ",\n"
        if tying and not (
            unsure and any(not is_tie(parts[t]) for c in tying for t in by_column[c])
        ):
            columns |= tying
            marks.add(mark)
    ordered = "".join(mark for mark in BRACKETS + _TIE_MARKS + "/" if mark in marks)
    return Split(tuple(sorted(columns)), ordered, False, search.header) if columns else None


def find(table: Table, options: SheetOptions, known: WordSet | None) -> Split | None:
    if table.named_lists or options.choice or options.is_stated_grid:
        return None
    search = _Search(table.sample, options, known)
    return _whole_lists(search) or _ties(search)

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
        # N/A is no list, even among receivers called N and A.
        if text.casefold() == "n/a":
            return []
        names = [name for tie in places(text, marks, self.is_name) for name in tie]
        return [] if len(names) == 1 and names[0].split() == text.split() else names

    def mostly_known(self, names: list[str]) -> bool:
        return sum(map(self.is_name, names)) * 2 > len(names)

    def says_choices(self, column: int) -> bool:
        return column in self.listed or _labels.mentions(self.label(column), _labels.CHOOSING)


def _marks_by_names(search: _Search, texts: list[str], *, expected: bool) -> str | None:
    """The marks that cut a column's texts into known names. `expected`: it should hold choices."""
    # In `4 (1)`, a rank stands beside the name.
    spaced = expected and not any("(" in text for text in texts)
    for marks in (BRACKETS + _LIST_MARKS, " " * spaced):
        names = [name for text in texts for name in search.names_in(text, marks)]
        if marks and search.mostly_known(names):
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
        # The parts of lists recur, and one that stands late in some stands first in others.
        recurring = len(set(parts)) * 2 <= len(parts) > len(texts)
        mixing = sum(name in firsts for name in later) * 3 >= len(later) > 0
        plainly = mark in ";>|" or (mark == "," and not any(", " in text for text in several))
        # One odd text among many plain ones is a name with a mark in it, unless its parts recur.
        cut = [names for names in several.values() if len(names) > 1]
        times = Counter(name for text in set(texts) for name in set(several.get(text, [text])))
        usual = len(cut) * 4 >= len(set(texts)) or len(several) == len(set(texts))
        plainly &= usual or any(times[name] > 1 for names in cut for name in names)
        if mark == " ":
            return mark if all(map(str.isdecimal, parts)) else None
        if (recurring and (mixing or mark == ";")) or (expected and (mixing or plainly)):
            return mark
    return None


def _stands_among_choices(search: _Search, column: int, texts: list[str], marks: str) -> bool:
    """Whether other columns hold choices too, so that the names in a cell of this one tie."""
    table, label = search.table, search.label(column)
    if search.listed:
        return len(search.listed) > 1 or _labels.choice_number(label) is not None
    labels = table.labels(search.header).values()
    if any(_labels.choice_number(other) is not None for other in labels):
        return True
    if label.isdecimal() and sum(map(str.isdecimal, labels)) > 1:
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
        beside_the_names = len(search.columns) <= 2 and column == search.columns[-1]
        expected = search.says_choices(column) or beside_the_names
        texts = list(map(table.as_typed, table.word[head][table.column[head] == column].tolist()))
        if not expected and not any(map(_MARKED.search, texts)):
            continue
        if not expected or search.options.numbers:
            texts = [text for text in texts if not is_number(text)]
        by = _marks_by_form if search.known is None else _marks_by_names
        if marks := by(search, texts, expected=expected):
            found.append((column, texts, marks))
    numbered = any(_labels.ordinal(search.label(column)) for column in search.columns)
    if search.known is None and not numbered:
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


def _tie_mark(search: _Search, column: int, text: str) -> str | None:
    """The mark at which a choice would be cut, if it is several."""
    if is_numeric(text) and (search.options.numbers or not search.says_choices(column)):
        return None
    if is_bracketed(text):
        return BRACKETS
    # A slash is common in names and dates, so only known names are cut at one.
    slash = "/" * (search.known is not None and not text[0].isdigit())
    return next((mark for mark in _TIE_MARKS + slash if mark in text), None)


def _tying_columns(
    search: _Search, mark: str, marked: dict[int, set[str]], alone: set[str]
) -> set[int]:
    """`marked` has each column's texts with this mark, and `alone` all texts that fill a cell."""
    parts = {text: search.names_in(text, mark) for texts in marked.values() for text in texts}
    times = Counter(name for names in parts.values() for name in set(names))
    common_in_names = search.known is None and mark in ",\n"

    def is_tie(text: str) -> bool:
        names = parts[text]
        if search.known is not None:
            return search.mostly_known(names)
        if common_in_names:
            return len(names) > 1 and alone.issuperset(names)
        return len(names) > 1 and any(name in alone or times[name] > 1 for name in names)

    columns = {column for column, texts in marked.items() if any(map(is_tie, texts))}
    # One name with a comma rules out cutting at commas.
    if common_in_names and not all(all(map(is_tie, marked[column])) for column in columns):
        return set()
    return columns


def _ties(search: _Search) -> Split | None:
    table = search.table
    # A column that is said to name the agents holds no ties.
    naming = _labels.NAMING | _labels.AGENTS[search.options.role]
    choosing = [
        column
        for column in search.columns
        if search.says_choices(column)
        or _labels.ordinal(search.label(column))
        or not _labels.consists_of(search.label(column), naming)
    ]
    cells = np.flatnonzero(np.isin(table.column, choosing) & (table.row >= search.top))
    words = table.lexicon.distinct(table.word[cells]).tolist()
    texts = dict(zip(words, map(table.as_typed, words), strict=True))
    suspects = WordSet(np.array([word for word in words if _MARKED.search(texts[word])], np.intp))
    cells = cells[suspects[table.word[cells]]]
    marked: dict[str, dict[int, set[str]]] = defaultdict(lambda: defaultdict(set))
    for column, word in np.column_stack([table.column[cells], table.word[cells]]).tolist():
        if mark := _tie_mark(search, column, texts[word]):
            marked[mark][column].add(texts[word])

    alone = set(texts.values())
    tying = {mark: _tying_columns(search, mark, marked[mark], alone) for mark in marked}
    marks = "".join(mark for mark in BRACKETS + _TIE_MARKS + "/" if tying.get(mark))
    columns = tuple(sorted(set().union(*tying.values())))
    return Split(columns, marks, False, search.header) if columns else None


def _as_stated(search: _Search, mark: str) -> Split | None:
    """One column of choices holds whole lists, unless its label is a place. Several hold ties."""
    table, options = search.table, search.options
    said = [c for c in search.columns if search.says_choices(c) or _labels.ordinal(search.label(c))]
    named_first = not options.names and options.number_from is None and options.layout != "columns"
    columns = said or search.columns[named_first:]
    if options.numbers:
        # It was given once for two sheets, and this one may be the grid.
        words = {c: table.word[table.column_cells(c, search.top)] for c in columns}
        columns = [c for c in columns if not table.lexicon.numeric(words[c]).all()]
    if not columns:
        return None
    whole = len(columns) == 1 and _labels.choice_number(search.label(columns[0])) is None
    return Split(tuple(columns), mark, whole, search.header)


def find(table: Table, options: SheetOptions, known: WordSet | None) -> Split | None:
    if table.named_lists or options.choice or options.is_stated_grid or options.split == "":
        return None
    search = _Search(table.sample, options, known)
    if options.split is not None:
        return _as_stated(search, options.split)
    return _whole_lists(search) or _ties(search)

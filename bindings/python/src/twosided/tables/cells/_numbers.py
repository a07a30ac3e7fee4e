"""The numbers and dates that cells hold, or that their texts stand for."""

import re
import unicodedata
from itertools import compress
from typing import NamedTuple

import numpy as np

from ..._results import counted
from .. import _labels
from .._messages import TableError, quoted
from .._options import SheetOptions
from . import _dates
from ._decimals import decimals, without_noise
from ._deferred import END_OF_TEXT
from ._table import Table
from ._words import Floats, Ints, Lexicon, Mask, WordSet

# What a column's numbers mean, in the words of messages.
RANK, SCORE, PRIORITY, TIME = "rank", "score", "priority", "time or number"
_MAY_BE_DATES = (PRIORITY, TIME)

_LISTED_FAULTS = 20
_WORDED_PLACES = 200
_EXACT_BELOW = 2**53
# A number that is the same whichever mark is decimal.
_SIMPLE = re.compile(r"-?(?:0[.,]\d+|\d+(?:[.,](?:\d\d?|\d{4,}))?)", re.ASCII)
_TAIL = r"(?:[eE][-+]?\d+)?"
_FORMS = {
    mark: re.compile(
        rf"[-+]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[{group} '\u2019]\d{{3}})+)(?:[{mark}]\d*)?"
        rf"|[{mark}]\d+){_TAIL}"
    )
    for mark, group in (".,", ",.")
}
_NUMBER_BYTES = b"0123456789.,-e" + END_OF_TEXT.encode()
_UNCLEAR = re.compile(rf"{END_OF_TEXT}-?[1-9]\d{{0,2}}\.\d{{3}}{END_OF_TEXT}")


class Numbers(NamedTuple):
    """Dates are milliseconds since 1970."""

    values: Floats
    are_dates: bool


def are_numbers(lexicon: Lexicon, words: Ints) -> Mask:
    """Which words are numbers, or places such as "2nd choice". Such places are few and common."""
    numeric = lexicon.numeric(words)
    if numeric.all():
        return numeric
    worded, times = np.unique(words[~numeric], return_counts=True)
    common = worded[np.argsort(-times, kind="stable")[:_WORDED_PLACES]].tolist()
    places = [word for word in common if _labels.choice_number(lexicon.texts[word]) is not None]
    return numeric | WordSet(np.array(places))[words] if places else numeric


def _meanings(text: str) -> dict[str, float]:
    """The number that a text is under each decimal mark that it allows."""
    text = unicodedata.normalize("NFKC", text).replace("\u2212", "-")
    scale = 100 if text.endswith("%") else 1
    text = text.removesuffix("%").rstrip()
    return {
        mark: float(re.sub(rf"[^-+\deE{mark}]", "", text).replace(mark, ".")) / scale
        for mark, form in _FORMS.items()
        if form.fullmatch(text)
    }


def is_number(text: str) -> bool:
    """Unlike a list such as 1,2,3, which is only written like one."""
    return bool(_meanings(text))


def _refusal(table: Table, cells: Ints, problem: str, remedy: str) -> TableError:
    cells = np.unique(cells)
    lines = [f"  {table.place(c)}: {quoted(table.text(c))}" for c in cells[:_LISTED_FAULTS]]
    if len(cells) > _LISTED_FAULTS:
        lines.append(f"  and {len(cells) - _LISTED_FAULTS:,} more")
    return TableError("\n".join([f"{counted(len(cells), 'cell')} {problem}:", *lines, remedy]))


def _unfit(table: Table, cells: Ints, meaning: str) -> TableError:
    if meaning in _MAY_BE_DATES:
        remedy = "It must be a number, or a date such as 2026-03-31 09:00."
    elif meaning in (RANK, SCORE):
        remedy = "Correct the sheet, or name the texts that stand for none with --blank."
    else:
        remedy = "Correct the sheet."
    return _refusal(table, cells, f"with no {meaning}", remedy)


def _plain_block(block: str, marks: set[str], *, points: bool) -> Floats | None:
    """The numbers of a block of deferred texts, if all are plain. `marks` gains their mark.

    `points` says that a point is known to be decimal.
    """
    if block.encode().translate(None, _NUMBER_BYTES) or ("." in block and "," in block):
        return None
    pointed = block.replace(",", ".")
    if not (points and "," not in block) and _UNCLEAR.search(END_OF_TEXT + pointed + END_OF_TEXT):
        return None
    try:
        numbers = decimals(pointed.encode())
    except ValueError:
        return None
    marks.update(mark for mark in ".," if mark in block)
    return numbers


def _moments(table: Table, cells: Ints, words: Ints, order: str | None) -> list[float | None]:
    try:
        return _dates.moments(table.lexicon.spell(words), order)
    except _dates.UnclearDates as unclear:
        column = table.column_name(int(table.column[cells[0]]))
        raise TableError(f"{table.origin}, {column}: {unclear}") from None


def _from_texts(
    table: Table, cells: Ints, meaning: str, options: SheetOptions, marks: set[str]
) -> tuple[Floats, Mask]:
    """The cells' numbers, and which are dates. `marks` are the decimal marks seen so far."""
    lexicon, held = table.lexicon, table.words(cells)
    words = lexicon.distinct(held)
    texts = lexicon.spell(words)
    simple = np.fromiter(map(bool, map(_SIMPLE.fullmatch, texts)), np.bool_, len(texts))
    joined = " ".join(compress(texts, simple.tolist()))
    marks.update(mark for mark in ".," if mark in joined)
    values = np.full(words.max(initial=0) + 1, np.nan)
    values[words[simple]] = np.array(joined.replace(",", ".").split(), np.float64)
    # 1,234 and 1.234 wait for a number that shows which mark the file uses.
    waiting: dict[int, dict[str, float]] = {}
    others = []
    for word in words[~simple].tolist():
        meanings = _meanings(text := lexicon.texts[word])
        if len(set(meanings.values())) == 2:
            waiting[word] = meanings
        elif meanings:
            values[word] = next(iter(meanings.values()))
            marks.update(meanings if len(meanings) == 1 else ())
        elif meaning == RANK and (place := _labels.choice_number(text)) is not None:
            values[word] = place
        else:
            others.append(word)

    dates = np.array(others, np.intp)
    if others and meaning in _MAY_BE_DATES:
        values[dates] = np.array(_moments(table, cells, dates, options.dates), np.float64)
    if len(unfit := dates[np.isnan(values[dates])]):
        raise _unfit(table, cells[WordSet(unfit)[held]], meaning)
    mark = options.decimal or (min(marks) if len(marks) == 1 else None if marks else table.decimal)
    if waiting and mark is None:
        unclear = cells[WordSet(np.array([*waiting]))[held]]
        problem = "where a mark may be decimal or part the thousands"
        raise _refusal(table, unclear, problem, "Give --decimal point or --decimal comma.")
    values[list(waiting)] = [meanings[mark or "."] for meanings in waiting.values()]
    values[words] = without_noise(values[words])
    return values[held], WordSet(dates)[held] if others else np.zeros(len(held), np.bool_)


def parse(table: Table, cells: Ints, meaning: str, options: SheetOptions) -> Numbers:
    """The cells' numbers. Ranks may also read "2nd choice", and priorities be dates."""
    values, dated = np.full(len(cells), np.nan), np.zeros(len(cells), np.bool_)
    marks: set[str] = set()
    if table.value is not None and table.dated is not None:
        values, dated = without_noise(table.value[cells]), table.dated[cells]
    if table.deferred:
        points = (options.decimal or table.decimal) == "."
        for positions, block in table.deferred.blocks(table.word[cells]):
            if (numbers := _plain_block(block, marks, points=points)) is not None:
                values[positions] = numbers
    if (worded := np.isnan(values)).all():
        del values
        values, dated = _from_texts(table, cells, meaning, options, marks)
    elif worded.any():
        values[worded], dated[worded] = _from_texts(table, cells[worded], meaning, options, marks)

    if dated.any() and meaning not in _MAY_BE_DATES:
        raise _unfit(table, cells[dated], meaning)
    if dated.any() and not dated.all():
        fewer, kinds = dated, "a date among numbers"
        if np.count_nonzero(dated) * 2 >= len(dated):
            fewer, kinds = ~dated, "a number among dates"
        remedy = "Dates and numbers cannot be compared. Write all as dates, or all as numbers."
        raise _refusal(table, cells[fewer], f"with {kinds}", remedy)
    if len(values) and max(values.max(), -values.min()) >= _EXACT_BELOW:
        remedy = f"Numbers are compared exactly below {_EXACT_BELOW:,}."
        raise _refusal(table, cells[abs(values) >= _EXACT_BELOW], "with too large a number", remedy)
    return Numbers(values, bool(dated.any()))

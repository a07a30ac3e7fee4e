"""CSV, TSV and space-separated text."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from .. import _limits
from .._messages import Note, TableError
from . import _separators, _spans
from ._separators import SPACE
from ._table import Table
from ._tabulating import Tabulator, batches

_DECLARATION = re.compile(r'"?sep=(.)"?[,;\t]*\n')
_FENCED = re.compile(r"(\s*)```\w*(?=\n)(.*)```\s*", re.DOTALL)
_NAME_AND_COLON = re.compile(r'(?m)^([^,;|\t":\n]+):')
# The line below the header of a Markdown table.
_RULE = re.compile(r"(?m)^\|?(?: *:?-{3,}:? *[|+])+(?: *:?-{3,}:? *)?$")
_END = "\uffff"


def _cleaned(chunks: Iterator[str], origin: str) -> Iterator[str]:
    for at, text in enumerate(chunks):
        if at == 0 and text.count("\0", 0, 4096) > 16 and re.search("[\1-\10]", text[:4096]):
            raise TableError(f"{origin} is not a table: save it as CSV or .xlsx")
        if len(text) > _limits.LINE_CHARACTERS:
            longest = max(map(len, text.split("\n")))
            _limits.check(longest, _limits.LINE_CHARACTERS, "characters in a line", origin)
        yield text.rstrip("\x1a").replace(_END, "").replace("\0", "")


def _records(chunks: Iterator[str], separator: str, origin: str, above: int) -> Iterator[list[str]]:
    """`above` lines of the file came before these."""
    lines: Iterator[str] = chain.from_iterable(map(io.StringIO, chunks))
    if separator == SPACE:
        lines = ("" if line.startswith("# ") else " ".join(line.split()) for line in lines)
    # The reader lets an open quote swallow the rest of a file; an end mark shows if one did.
    reader = csv.reader(chain(lines, [_END]), delimiter=separator, skipinitialspace=True)
    line = 0
    try:
        for record in reader:
            if record and record[-1][-1:] == _END:
                if record == [_END]:
                    return
                break
            yield record
            line = reader.line_num
    except csv.Error:
        pass
    raise TableError(
        f"{origin}, line {above + line + 1}: a quotation mark is never closed, "
        f"or a cell has more than {csv.field_size_limit():,} characters"
    )


def _collect(chunks: Iterator[str], separator: str, origin: str, tabulator: Tabulator) -> Table:
    lines, quoted, spaced = 0, False, [np.empty(0, np.intp)]
    for text in chunks:
        quoted |= '"' in text
        if quoted and text.count('"') % 2:
            # A cell with a line break may go on in the next piece.
            text += next(chunks, "")
        if (rows := _spans.cut(text, separator)) is None:
            for cells, widths in batches(_records(chain([text], chunks), separator, origin, lines)):
                tabulator.add(cells, widths)
                spaced += [widths] if separator == SPACE else []
            break
        tabulator.add_spans(*rows)
        lines += text.count("\n") if quoted else len(rows[1])
    return replace(
        tabulator.table(),
        decimal="." if separator == "," and not quoted else None,
        spaced=np.concatenate(spaced) if separator == SPACE else None,
    )


def _swallowed_rows(table: Table, separator: str) -> Sequence[Note]:
    """Two stray quotation marks make one cell of all the rows between them."""
    row_like = re.compile(f"\n[^\n]*[^\\s]{re.escape(separator)}[^\\s]")
    words = [word for word, text in table.spellings.items() if row_like.search(text)]
    if separator == SPACE or not words:
        return []
    place = table.place(int(np.argmax(table.word == words[0])))
    text = f"{place}: a quoted cell seems to hold whole rows. Look for a stray quotation mark."
    return [Note("quotes", text, len(words), warning=True)]


def _names_end_in_colons(lines: list[str], mark: str) -> bool:
    """As in `ann: Law, Art`. Without the space, what follows must be a choice elsewhere too."""
    found = [_NAME_AND_COLON.match(line) for line in lines]
    if not lines or not all(found) or mark == ":":
        return False
    spaced = all(not name.string[name.end() :][:1].strip() for name in found if name)
    return spaced or _separators.follows_the_names(":", mark, lines)


def read(chunks: Iterator[str], origin: str, separator: str | None, tabulator: Tabulator) -> Table:
    """From the text in pieces of whole lines."""
    chunks = _cleaned(chunks, origin)
    head, first_row = next(chunks, ""), 0
    if fenced := _FENCED.fullmatch(head):
        head, first_row = fenced[2], 1
    if declared := _DECLARATION.match(head):
        separator, head, first_row = separator or declared[1], "\n" + head[declared.end() :], 1
    lines = _separators.sample_lines(head)
    mark = separator or _separators.separator(lines)
    chunks = chain([_RULE.sub("", head, 1) if mark == "|" else head], chunks)
    if _names_end_in_colons(lines, mark):
        # Lists of one choice have no comma, so even a few commas show that spaces part nothing.
        if separator is None and mark == SPACE and any(", " in line for line in lines):
            mark = ","
        chunks = (_NAME_AND_COLON.sub(lambda name: f'"{name[1]}"{mark}', text) for text in chunks)
    table = _collect(chunks, mark, origin, tabulator)
    return replace(table, notes=_swallowed_rows(table, mark), first_row=first_row)

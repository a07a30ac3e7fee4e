"""From paths and frames to tables."""

import io
import os
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from typing import Any

from .. import _limits
from .._messages import Note, TableError
from .._options import SEATS, SheetOptions
from . import _delimited, _encodings, _frames, _json, _preflib, _surveys, _workbooks
from ._table import Table
from ._tabulating import Tabulator, tabulate
from ._words import Lexicon

# What is being done, and the share of it that is finished.
Progress = Callable[[str, float], object]

_OTHER_FORMATS = {
    b"%PDF": "is a PDF",
    b"\x1f\x8b": "is compressed",
    b"PAR1": "is a Parquet file",
    b"{\\rtf": "is rich text",
}
_MARKUP = re.compile(r"\s*<(html|!doctype|table|\?xml)\b", re.IGNORECASE)
_HEAD_CHARACTERS = 1 << 16


@dataclass(frozen=True)
class File:
    origin: str
    data: bytes


def load(path: str | os.PathLike[str]) -> File:
    """A file's bytes. The path - is standard input."""
    piped = path == "-"
    origin = "standard input" if piped else os.fsdecode(path)
    try:
        with open(sys.stdin.fileno() if piped else path, "rb", closefd=not piped) as file:
            size = os.fstat(file.fileno()).st_size
            _limits.check(size, _limits.FILE_BYTES, "bytes", origin)
            first = file.read(size)
            # A pipe tells no size.
            if not (more := file.read(_limits.MEBIBYTE)):
                return File(origin, first)
            data = io.BytesIO()
            data.writelines([first, more])
            while data.write(file.read(_limits.MEBIBYTE)):
                _limits.check(data.tell(), _limits.FILE_BYTES, "bytes", origin)
    except OSError as error:
        raise TableError(f"cannot read {origin}: {error.strerror}") from error
    return File(origin, data.getvalue())


def _encoding(file: File, options: SheetOptions) -> str | None:
    """None if the file is in a code page that no option names."""
    encoding = _encodings.unicode_encoding(file.data)
    if not options.encoding:
        return encoding
    # One --encoding for several files yields to a file that is plainly Unicode.
    yields = "encoding" in options.shared or encoding != "utf-8"
    plainly = yields and encoding and _encodings.fits(file.data, encoding)
    return encoding if plainly else options.encoding


def _read_text(
    file: File, encoding: str, options: SheetOptions, lexicon: Lexicon, progress: Progress
) -> Table:
    origin = file.origin

    def pieces() -> Iterator[str]:
        for text, share in _encodings.chunks(file.data, encoding, origin):
            yield text
            progress(f"Reading {origin}", share)

    chunks = pieces()
    first = next(chunks, "")
    head, chunks = first[:_HEAD_CHARACTERS], chain([first], chunks)
    if _MARKUP.match(head):
        raise TableError(
            f"{origin} is a web page or XML. "
            "Open it in a spreadsheet program, and save it as .xlsx or CSV."
        )
    if not options.separator and _json.recognises(head, origin):
        return tabulate(_json.read("".join(chunks), origin, options.sheet), lexicon, options.blank)
    if not options.separator and _preflib.recognises(head, origin):
        return tabulate(_preflib.read("".join(chunks), origin), lexicon, options.blank)
    tabulator = Tabulator(origin, lexicon, options.blank, defer=options.role != SEATS)
    return _delimited.read(chunks, origin, options.separator, tabulator)


def _open(
    source: Any, options: SheetOptions, lexicon: Lexicon, progress: Progress, *, last_try: bool
) -> Table | None:
    if not isinstance(source, File):
        if not (_frames.is_frame(source) or (options.item_labels and hasattr(source, "items"))):
            kind = type(source).__name__
            raise TypeError(f"{options.role}s: expected a path or a data frame, not {kind}")
        origin = f"the {options.role}s' frame"
        return tabulate(_frames.read(source, origin, options.item_labels), lexicon, options.blank)
    origin, data = source.origin, source.data
    if _workbooks.recognises(data):
        advance = partial(progress, f"Reading {origin}")
        contents = _workbooks.read(data, origin, options.sheet, advance, options.sheet_option)
        return tabulate(contents, lexicon, options.blank)
    for magic, what in _OTHER_FORMATS.items():
        if data.startswith(magic):
            raise TableError(f"{origin} {what}. Save the table as plain .xlsx or CSV.")

    notes: list[Note] = []
    if (encoding := _encoding(source, options)) is None:
        if not last_try:
            return None
        encoding, note = _encodings.code_page(data, origin, lexicon.texts)
        notes.append(note)
    table = _read_text(source, encoding, options, lexicon, progress)
    return replace(table, notes=[*notes, *table.notes])


def open_tables(
    sources: Sequence[Any], options: Sequence[SheetOptions], progress: Progress
) -> list[Table | None]:
    """A table for each source that is not None, all with one lexicon."""
    lexicon = Lexicon()
    files = [load(s) if isinstance(s, str | os.PathLike) else s for s in sources]
    tables: list[Table | None] = [None] * len(files)
    # Files in a code page wait, as the others' names may tell which it is.
    for last_try in (False, True):
        for at, file in enumerate(files):
            if file is not None and tables[at] is None:
                tables[at] = _open(file, options[at], lexicon, progress, last_try=last_try)
    for at, table in enumerate(tables):
        if table is not None:
            if not len(table.word):
                raise TableError(f"{table.origin} is empty")
            tables[at] = _surveys.with_one_header(table, options[at].header)
    return tables

"""Stage 1: from files and frames to cells, which keep their types."""

from ._encodings import unicode_encoding
from ._opening import File, Progress, load, open_tables
from ._table import Table, column_letters
from ._words import BLANK, Floats, Ints, Lexicon, Mask, WordSet

__all__ = [
    "BLANK",
    "File",
    "Floats",
    "Ints",
    "Lexicon",
    "Mask",
    "Progress",
    "Table",
    "WordSet",
    "column_letters",
    "load",
    "open_tables",
    "unicode_encoding",
]

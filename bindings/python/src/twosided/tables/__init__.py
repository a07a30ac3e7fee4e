"""Markets from the tables that people hold: CSV, text, workbooks, JSON, PrefLib and data frames.

A sheet goes through four stages, each in its own folder:

1. `cells`: the file's cells, with their types.
2. `layouts`: the layouts that the options leave open, as plain values.
3. `extraction`: what the sheet says under one layout.
4. `evidence`: named rules that choose among the readings, and then accept, warn or refuse.
"""

from ._messages import Note, OptionError, TableError
from ._options import Options
from ._preferences import Preferences, Priority, TiedMarket
from ._sheets import Sheets, Tables
from ._side_sheets import NameIndex, Pairs, read_pairs, read_rows
from ._tables import read_sheets, read_tables
from .cells import Progress

__all__ = [
    "NameIndex",
    "Note",
    "OptionError",
    "Options",
    "Pairs",
    "Preferences",
    "Priority",
    "Progress",
    "Sheets",
    "TableError",
    "Tables",
    "TiedMarket",
    "read_pairs",
    "read_rows",
    "read_sheets",
    "read_tables",
]

# Tracebacks and pickles then use the public names.
for _public in (Note, OptionError, Sheets, TableError, Tables):
    _public.__module__ = __name__

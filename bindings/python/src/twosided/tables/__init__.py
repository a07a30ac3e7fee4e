"""Markets from the tables that people hold: CSV, TSV, text, workbooks and data frames."""

from ._messages import Note, OptionError, TableError
from ._opening import Progress
from ._options import Options
from ._tables import Tables, read_tables

__all__ = ["Note", "OptionError", "Options", "Progress", "TableError", "Tables", "read_tables"]

# Tracebacks and pickles then use the public names.
for _public in (Note, OptionError, TableError, Tables):
    _public.__module__ = __name__

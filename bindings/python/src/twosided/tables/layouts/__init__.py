"""Stage 2: the layouts that a sheet may have, as plain values.

All guessing about a sheet's shape happens here, and only where no option states the answer.
"""

from ._candidates import Sheet, sheets_of
from ._layout import APPLICATIONS, GRID, LISTS, SEATS_ONLY, Context, Layout, View

__all__ = [
    "APPLICATIONS",
    "GRID",
    "LISTS",
    "SEATS_ONLY",
    "Context",
    "Layout",
    "Sheet",
    "View",
    "sheets_of",
]

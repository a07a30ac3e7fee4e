"""Stage 3: from a sheet and its layout to names, entries and lists. Nothing is guessed here."""

from ._assembly import Assembly
from ._entries import Entries
from ._reading import Names, Reading, extract
from ._rosters import Roster

__all__ = ["Assembly", "Entries", "Names", "Reading", "Roster", "extract"]

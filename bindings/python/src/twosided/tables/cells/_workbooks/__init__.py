"""Workbooks: .xlsx, .xls and .ods. Each format gives a `Sheet`, and all else is shared."""

import io
import zipfile
from collections.abc import Sequence

from ... import _limits
from ..._messages import TableError, quoted
from .._contents import Contents
from . import _ods, _xls, _xlsx
from ._merged import fill_merged
from ._sheet import Advance, Tab, check_formulas, stand_in_refusal

__all__ = ["read", "recognises", "stand_in_refusal"]

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"


def recognises(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def _tabs(data: bytes, origin: str, advance: Advance) -> Sequence[Tab]:
    if data.startswith(_COMPOUND_FILE):
        return _xls.tabs(data, origin)
    archive = zipfile.ZipFile(io.BytesIO(data))
    stated = sum(part.file_size for part in archive.infolist())
    _limits.check(stated, _limits.UNPACKED_BYTES, "bytes when unpacked", origin)
    # A part that is longer than it states fails its checksum.
    if damaged := archive.testzip():
        raise zipfile.BadZipFile(damaged)
    if _xlsx.recognises(archive):
        return _xlsx.tabs(archive, data, origin, advance)
    if _ods.recognises(archive):
        return _ods.tabs(archive, origin, advance)
    raise TableError(f"{origin} is not an .xlsx, .xls or .ods workbook. Save it as one, or as CSV.")


def _choose(tabs: Sequence[Tab], title: str | None, origin: str, option: str) -> Tab:
    if not tabs:
        raise TableError(f"{origin} has no sheet of cells")
    if title is None:
        found = [tab for tab in tabs if tab.visible and tab.has_cells()] or tabs[:1]
        problem = "has several sheets"
    else:
        found = [tab for tab in tabs if tab.is_called(title)]
        problem = f"has no sheet {quoted(title)}"
    if len(found) != 1:
        titles = ", ".join(quoted(tab.title) for tab in tabs)
        raise TableError(f"{origin} {problem}. Choose with {option} from {titles}.")
    return found[0]


def read(data: bytes, origin: str, title: str | None, advance: Advance, option: str) -> Contents:
    """The sheet with this title, or else the only one that shows cells. `option` gives titles."""
    try:
        tabs = _tabs(data, origin, advance)
        tab = _choose(tabs, title, origin, option)
        sheet = tab.read()
    except (TableError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:
        # Damage shows in zipfile, zlib, an XML parser, xlrd or calamine, whose panics are no
        # Exception.
        cause = str(error).partition("\n")[0]
        raise TableError(f"{origin} is damaged, or is not a workbook: {cause}") from error
    if len(tabs) > 1:
        origin += f", sheet {quoted(tab.title)}"
    notes = check_formulas(sheet, origin)
    fill_merged(sheet.rows, sheet.merged, origin)
    return Contents(origin, sheet.rows, notes=notes)

"""Options that are given once, and may be meant for only one of the sheets."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from .._options import PROPOSER, SEATS, SheetOptions
from ..cells import Table
from . import _columns, _headers

_Sheets = Sequence[tuple[Table, SheetOptions]]


def _has_label(table: Table, name: str) -> bool:
    """In a header, or down the side of a sheet that may be turned."""
    table = table.sample
    if any(_columns.row_with(table, each) is not None for each in ([name], name.split("+"))):
        return True
    if _columns.lettered(table, name) is not None:
        return False
    side = table.word[table.column == table.column.min()]
    return table.lexicon.find(name) in side or bool(_columns.labelled(table, table.header, name))


def _lacking(sheets: _Sheets, option: str) -> set[str]:
    """The roles of the sheets that a shared option's column is not in, where another has it."""
    given = [(table, options) for table, options in sheets if getattr(options, option)]
    if not given or option not in given[0][1].shared:
        return set()
    name = getattr(given[0][1], option)
    having = {o.role for table, o in given if o.header != 0 and _has_label(table, name)}
    if option == "choice":
        having = {o.role for table, o in given if o.role in having and _heads_a_column(table, name)}
    if option == "latest" and PROPOSER in having:
        # Each of the receivers' applications may have its own time, and none replaces another.
        having -= {o.role for _, o in given if o.role != PROPOSER and o.choice}
    lettered = {o.role for table, o in given if _columns.lettered(table, name) is not None}
    headless = {options.role for _, options in given if options.header == 0}
    keeping = (having | (lettered & headless) if having else lettered) or {given[0][1].role}
    return {options.role for _, options in given} - keeping


def _heads_a_column(table: Table, name: str) -> bool:
    header = _columns.row_with(table, [name])
    return header is not None or bool(_columns.labelled(table, table.header, name))


def _seats_holder(sheets: _Sheets, name: str) -> str:
    """The seats' sheet if there is one, else the last with this label, else the last."""
    having = [o.role for table, o in sheets if o.role == SEATS or _has_label(table, name)]
    return having[-1] if having else sheets[-1][1].role


def _has_header(table: Table, options: SheetOptions) -> bool:
    if options.header is not None:
        return options.header > 0
    return table.header is not None or _headers.headed_row(table, None) is not None


def _foreign_letters(sheets: _Sheets, options: SheetOptions) -> frozenset[str]:
    """Letters in --listed and --ignore that another sheet spells, or needs as it has no header."""
    if options.role == SEATS:
        return frozenset(options.ignore)
    return frozenset(
        name
        for table, other in sheets
        if other.role not in (options.role, SEATS)
        for name in (*options.ignore, *options.listed)
        if _columns.lettered(table, name) is not None
        and (not _has_header(table, other) or _has_label(table, name))
    )


def narrowed(sheets: _Sheets) -> list[SheetOptions]:
    """Each sheet's options, without those that are meant for another."""
    roles = {options.role for _, options in sheets}
    dropped = {option: _lacking(sheets, option) for option in ("names", "choice", "latest")}
    beside = []
    for option in ("seats_column", "minimum_column"):
        if name := getattr(sheets[0][1], option):
            dropped[option] = roles - {_seats_holder(sheets, name)}
            beside.append(name)
    found = []
    for table, options in sheets:
        changes: dict[str, Any] = {name: None for name in dropped if options.role in dropped[name]}
        if SEATS in roles - {options.role} and table.origin == sheets[-1][0].origin:
            # The file of seats holds these lists as well.
            changes["ignore"] = (*options.ignore, *beside)
        found.append(replace(options, foreign_letters=_foreign_letters(sheets, options), **changes))
    return found

"""Names that are made of several columns."""

from collections import Counter
from itertools import islice

from .. import _labels
from .._options import SheetOptions
from ..cells import Table
from ..cells._reshaping import Join
from . import _columns, _headers

_LABELS_READ = 50
_NAME_PARTS = ("firstname", "givenname", "forename"), ("lastname", "surname", "familyname")


def _parts(table: Table, options: SheetOptions, name: str) -> tuple[int | None, list[int]]:
    """The header, and the columns of `A+B`: none if a label spells it or one is missing."""
    parts = [part.strip() for part in name.split("+")]
    if options.header is not None:
        header = options.header - 1 if options.header else None
    elif (header := table.header) is None:
        header = _columns.row_with(table, [name])
        header = _columns.row_with(table, parts) if header is None else header
    found = [_columns.called(table, header, part) for part in parts]
    if _columns.labelled(table, header, name) or any(len(columns) != 1 for columns in found):
        return header, []
    return header, [columns[0] for columns in found]


def stated(table: Table, options: SheetOptions) -> tuple[Join, ...]:
    """As --names and --listed give them."""
    names = [name for name in (options.names or "", *options.listed) if "+" in name]
    found = {name: _parts(table, options, name) for name in names}
    uses = Counter(column for _, columns in found.values() for column in columns)
    others = (*options.priority, *options.listed, options.latest or "", options.names or "")
    joins = []
    for name, (header, columns) in found.items():
        needed = {c for other in others for c in _columns.called(table, header, other.lstrip("-"))}
        spare = [column for column in columns if column not in needed]
        if own := [column for column in spare if uses[column] == 1]:
            joins.append(Join(tuple(columns), own[0], tuple(spare), header, name))
    return tuple(joins)


def first_and_last_name(table: Table) -> tuple[Join, ...]:
    header = _headers.headed_row(table, None) if table.header is None else table.header
    labels = islice(table.labels(header).items(), _LABELS_READ)
    columns = {"".join(_labels.tokens(label)): column for column, label in labels}
    first, last = (next((columns[w] for w in words if w in columns), None) for words in _NAME_PARTS)
    if first is None or last is None:
        return ()
    return (Join((first, last), first, (last,), header, "Full name"),)

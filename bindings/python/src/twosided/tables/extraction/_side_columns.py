"""The numbers that stand beside the lists: seats, lower quotas and priorities."""

import numpy as np

from .._messages import TableError, quoted, some
from .._options import PROPOSER
from .._preferences import Priority
from ..cells import Floats, Ints, _numbers
from ..layouts import APPLICATIONS
from ._reading import Reading
from ._rosters import Roster

_MOST_SEATS = 2**32 - 1
_ROWS_SHOWN = 20


def _for_each_receiver(reading: Reading, column: int, receivers: Roster, noun: str) -> Floats:
    """NaN for a receiver who has no number there."""
    table, where = reading.table, reading.column_names(column)
    if reading.options.role == PROPOSER and reading.layout.kind != APPLICATIONS:
        raise TableError(
            f"{table.origin} has a {table.row_noun} for each proposer, so {where} cannot tell a "
            f"receiver's {noun}. Give a sheet of receivers and their seats to --seats."
        )
    holders = reading.mentions if reading.options.role == PROPOSER else reading.agents
    cells = table.by_row(table.column_cells(column, reading.layout.top))[holders.rows]
    cells, who = cells[cells >= 0], receivers.ids(holders.words[cells >= 0])
    numbers = _numbers.parse(table, cells, f"number of {noun}", reading.options).values
    for cell in cells[(numbers % 1 != 0) | (numbers < 0) | (numbers > _MOST_SEATS)][:1]:
        raise TableError(
            f"{table.place(cell)}: {noun} are a whole number from 0 to {_MOST_SEATS:,}, "
            f"not {quoted(table.text(cell))}"
        )
    found = np.full(len(receivers), np.nan)
    found[who] = numbers
    for at in np.flatnonzero(found[who] != numbers)[:1]:
        other = np.flatnonzero((who == who[at]) & (numbers != numbers[at]))[0]
        said = (
            f"{table.row_name(int(table.row[c]))} says {table.text(c)}" for c in cells[[at, other]]
        )
        raise TableError(
            f"{table.origin}: the rows of {quoted(receivers.names[who[at]])} disagree on the "
            f"{noun} in {where}: {' and '.join(said)}. Correct one."
        )
    return found


def seats(reading: Reading, column: int, receivers: Roster) -> Ints:
    found = _for_each_receiver(reading, column, receivers, "seats")
    if reading.options.role == PROPOSER and not reading.options.unlisted:
        # No row tells the seats of one to whom nobody applies, and none are needed.
        found[~reading.mentioned_set[receivers.agents.words]] = 0
    for receiver in np.flatnonzero(np.isnan(found))[:1].tolist():
        raise TableError(
            f"{receivers.place(receiver)}: {quoted(receivers.names[receiver])} has no seats in "
            f"{reading.column_names(column)}. Write 0 if there are none."
        )
    return found.astype(np.int64)


def minimums(reading: Reading, column: int, receivers: Roster) -> Ints:
    """A blank is no lower quota."""
    found = _for_each_receiver(reading, column, receivers, "lower quotas")
    return np.nan_to_num(found).astype(np.int64)


def priority(
    reading: Reading, column: int, greatest_first: bool, rows: Ints, *, needed: bool = True
) -> Priority:
    """The priority in each of these rows. Unless it is `needed`, a blank is NaN."""
    table = reading.table
    cells = table.by_row(table.column_cells(column, reading.layout.top))[rows]
    label = reading.labels.get(column) or table.column_name(column)
    if (filled := cells >= 0).all():
        numbers = _numbers.parse(table, cells, _numbers.PRIORITY, reading.options)
        return Priority(label, greatest_first, *numbers)
    if needed:
        blank = np.unique(rows[~filled]).tolist()
        raise TableError(
            f"{table.origin}: no priority in {reading.column_names(column)} of "
            f"{some(map(table.row_name, blank), len(blank), _ROWS_SHOWN)}. "
            "Every applicant needs one."
        )
    values = np.full(len(rows), np.nan)
    values[filled], dated = _numbers.parse(table, cells[filled], _numbers.PRIORITY, reading.options)
    return Priority(label, greatest_first, values, dated)

"""The table that authorities publish: how full each receiver is, and whom it admitted last."""

import re
from typing import Any

import numpy as np

from ._lists import marked_ties
from ._priorities import receivers_entries, values_at
from ._scheme import Scheme

_NUMBER = re.compile(r"-?\d+(\.\d+)?(e[-+]\d+)?")


def _cell(text: str) -> str | int | float | None:
    """A number stays one, so that a spreadsheet can sort by it."""
    if number := _NUMBER.fullmatch(text):
        return float(text) if any(number.groups()) else int(text)
    return text or None


def cutoffs(scheme: Scheme) -> dict[str, list[Any]]:
    """Columns with a row for each receiver: `receiver`, `seats`, `filled` and `last_admitted`.

    The last is None while a seat is free, and is never a proposer whose pair was fixed. Then
    come that proposer's values, where priorities came from columns or scores; and `lost_tie`,
    `fixed` and `minimum`, where the scheme has ties or those rules.
    """
    found = scheme.market.cutoff_ids(scheme.open_partners, marked_ties(scheme.tied))
    fixed = scheme.filled(scheme.fixed)
    columns: dict[str, list[Any]] = {
        "receiver": list(scheme.market.receivers),
        "seats": scheme.sheets.tied.seats.tolist(),
        "filled": (found.filled + fixed).tolist(),
        "last_admitted": list(map(scheme.proposer_name, found.last_admitted.tolist())),
    }
    extras: dict[str, list[Any]] = {}
    if scheme.has_ties:
        extras["lost_tie"] = found.lost_tie.tolist()
    if fixed.any():
        extras["fixed"] = fixed.tolist()
    if scheme.sheets.minimums is not None:
        extras["minimum"] = scheme.sheets.minimums.tolist()

    if scheme.sheets.priorities:
        entries = receivers_entries(scheme, np.arange(len(fixed)), found.last_admitted)
        values = [values_at(scheme, entry) for entry in entries.tolist()]
        for at, priority in enumerate(scheme.sheets.priorities):
            label = priority.label
            while label in columns or label in extras:
                label = f"last_{label}"
            columns[label] = [_cell(row[at]) for row in values]
    return columns | extras

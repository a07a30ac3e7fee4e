"""The values by which receivers ordered their applicants: columns such as marks, or scores."""

from ._lists import NOBODY, RECEIVERS, Ints, find_entries
from ._scheme import Scheme


def receivers_entries(scheme: Scheme, receivers: Ints, proposers: Ints) -> Ints:
    """Where each receiver lists each proposer, in the lists as they were read; -1 if nowhere."""
    return find_entries(scheme.sheets.tied.lists[RECEIVERS], receivers, proposers)


def values_at(scheme: Scheme, entry: int) -> list[str]:
    """A text for each of the scheme's priorities, which is empty where there is no value."""
    return ["" if entry == NOBODY else column.text(entry) for column in scheme.sheets.priorities]

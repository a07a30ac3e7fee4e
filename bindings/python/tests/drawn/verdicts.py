"""Holds what the reader made of a draw against its true market."""

from typing import NamedTuple

from twosided.tables import TableError, read_tables

from .sheets import address

RIGHT, FALSE_ALARM = "right", "right, with a warning"
REFUSED, WARNED, SILENT = "refused", "misread with a warning", "misread in silence"


class Verdict(NamedTuple):
    outcome: str
    detail: str = ""


def _in_file_order(places, others, among):
    """A list with each tie broken by the order of the other side."""
    position = {name: at for at, name in enumerate(others)}
    ties = ([name for name in tie if name in among] for tie in places)
    return [name for tie in ties for name in sorted(tie, key=position.get)]


def _read_side(market, side, true_name):
    """Each agent's list, in file order and by the true names."""
    return {
        true_name.get(name, name): [true_name.get(x, x) for x in market.get_list(side, name)]
        for name in getattr(market, side)
    }


def difference(truth, market):
    """The first way in which the market is not the true one, or None."""
    # Where a sheet has both, an agent's address is as good a name as the true one.
    true_name = {address(name): name for name in truth.proposers.names + truth.receivers.names}
    proposers, receivers = (_read_side(market, s, true_name) for s in ("proposers", "receivers"))
    if odd := proposers.keys() ^ truth.proposers.lists.keys():
        return f"the proposers differ in {sorted(odd)[:3]}"
    applicants = {}
    for name, choices in truth.proposers.flat().items():
        for choice in choices:
            applicants.setdefault(choice, set()).add(name)
    # A receiver whom nobody lists need not be in any file.
    if odd := (receivers.keys() - truth.seats.keys()) | (applicants.keys() - receivers.keys()):
        return f"the receivers differ in {sorted(odd)[:3]}"
    for name, places in truth.proposers.lists.items():
        if proposers[name] != _in_file_order(places, receivers, receivers):
            return f"{name} lists {places}, not {proposers[name]}"
    seats = {true_name.get(name, name): count for name, count in market.get_seats().items()}
    for name, among in applicants.items():
        read = [each for each in receivers[name] if each in among]
        if read != _in_file_order(truth.receivers.lists[name], proposers, among):
            return f"{name} lists {truth.receivers.lists[name]}, not {read}"
        if seats[name] != truth.seats[name]:
            return f"{name} has {truth.seats[name]} seats, not {seats[name]}"
    return None


def judge(truth, arguments):
    """No true market has an empty list or a void application, so it deserves no warning."""
    try:
        tables = read_tables(**arguments)
    except TableError as error:
        return Verdict(REFUSED, error.for_command)
    warnings = " ".join(note.text for note in tables.notes if note.warning)
    if (wrong := difference(truth, tables.market)) is None:
        return Verdict(FALSE_ALARM if warnings else RIGHT, warnings)
    return Verdict(WARNED, f"{wrong}. {warnings}") if warnings else Verdict(SILENT, wrong)

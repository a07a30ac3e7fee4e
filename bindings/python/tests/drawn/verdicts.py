"""Holds what the reader made of a draw against its true market."""

from typing import NamedTuple

from twosided.tables import TableError, read_tables

from .sheets import address

RIGHT, FALSE_ALARM = "right", "right, with a warning"
REFUSED, WARNED, SILENT = "refused", "misread with a warning", "misread in silence"


class Verdict(NamedTuple):
    outcome: str
    detail: str = ""


def _in_file_order(places, position, among):
    """A list with each tie broken by the order of the other side."""
    ties = ([name for name in tie if name in among] for tie in places)
    return [name for tie in ties for name in sorted(tie, key=position.get)]


def difference(truth, market):
    """The first way in which the market is not the true one, or None."""
    # Where a sheet has both, a proposer's address is as good a name as the true one.
    read_as = {name: name for name in truth.proposers.names}
    if set(market.proposers) == set(map(address, read_as)):
        read_as = {name: address(name) for name in read_as}
    true_name = {alias: name for name, alias in read_as.items()}
    proposers = {true_name.get(name, name): at for at, name in enumerate(market.proposers)}
    receivers = {name: at for at, name in enumerate(market.receivers)}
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
        read = market.get_list("proposers", read_as[name])
        if read != _in_file_order(places, receivers, receivers):
            return f"{name} lists {places}, not {read}"
    seats = market.get_seats()
    for name, among in applicants.items():
        read = [true_name[x] for x in market.get_list("receivers", name) if true_name[x] in among]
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

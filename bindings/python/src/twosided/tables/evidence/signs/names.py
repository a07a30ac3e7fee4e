"""Signs in the names: unknown, repeated or nearly equal ones, and texts that are no names."""

import re
from collections.abc import Iterator

import numpy as np

from ...._results import counted
from ... import _labels
from ..._messages import quoted, some
from ..._nearest import Directory
from ...cells._words import folded
from ...extraction import Names, Roster
from ...layouts import APPLICATIONS, GRID, LISTS, SEATS_ONLY
from .. import _listing
from .._trial import Case, Sign

_MOST_IF_MISREAD = 100
_NAMES_READ = 200
_GAPS_TRIED = 5
_NAMES_AT_ONCE = 1 << 16
_PUNCTUATION = bytes(code for code in range(128) if not chr(code).isalnum() and code)
_NUMBERED = re.compile(r"[\w ]+ \d+")
# As a row's name, these speak of the table and not of an agent.
_NO_AGENTS = _labels.TOTALS | {"capacity", "seats", "places", "quota", "count", "name", "id"}


def unknown_names(case: Case) -> Sign | None:
    """Every name that a sheet uses and the rosters lack."""
    lines: list[str] = []
    market, count, remedies = case.market, 0, []
    uses = [(market.lists[0], market.lists[0].mentions, market.receivers)]
    for reading in market.lists[1:]:
        uses += [(reading, reading.mentions, market.proposers)]
        uses += [(reading, reading.agents, market.receivers)]
    for reading, mentions, roster in uses:
        if not len(
            (strange := mentions.take(np.flatnonzero(roster.ids(mentions.words) < 0))).words
        ):
            continue
        misread = len(np.unique(strange.words)) > 2 and len(strange.words) * 2 > len(mentions.words)
        found, total = _listing.strangers(
            reading.table,
            strange,
            lambda name, roster=roster: f"no {roster.role} {name} in {roster.table.origin}",  # type: ignore[misc]
            Directory(roster.names).nearest,
            _MOST_IF_MISREAD if misread else _listing.MOST_LISTED,
        )
        lines, count = lines + found, count + total
        remedies.append("Correct the names. If a text stands for no choice, name it with --blank.")
        if reading.layout.kind != APPLICATIONS:
            remedies.append("If a column is no part of the lists, name it with --ignore.")
        if misread:
            how = f"{reading.table.origin}: {reading.describe()}."
            remedies.append(f"Most names do not fit. This is how it was read: {how}")
            remedies.append("For another reading see --layout, --numbers, --choice and --names.")
        if misread and reading.table.lexicon.numeric(strange.words).all():
            remedies.append("For a grid without a header, give --numbers and --header 0.")
    text = _listing.unknown_names(lines, count, list(dict.fromkeys(remedies)))
    return Sign(text, count, placed=True) if count else None


def _repeats(case: Case, mentions: Names, role: str, remedy: str) -> Sign | None:
    table, words = case.table, mentions.words
    if not len((repeated := mentions.take(np.bincount(words)[words] > 1)).words):
        return None

    def line(group: Names) -> str:
        across = group.rows[0] == group.rows[-1]
        where = (
            table.column_names(group.columns.tolist(), None)
            if across
            else table.row_names(group.rows)
        )
        return f"{quoted(table.lexicon.texts[int(group.words[0])])} is in {where}"

    groups, count = _listing.by_name(repeated)
    heading = f"{table.origin} has {counted(count, role)} more than once:"
    return Sign(_listing.listing(heading, list(map(line, groups)), count, [remedy]), placed=True)


def repeated_agents(case: Case) -> Sign | None:
    if case.layout.kind == APPLICATIONS:
        return None
    remedy = (
        f"Keep one {case.table.row_noun} for each. If another column tells them apart, give --names"
    )
    if case.options.latest:
        remedy += f". These have the same value in {quoted(case.options.latest)}"
    elif case.layout.kind != SEATS_ONLY:
        remedy += "; to keep the latest answer, --latest; for a row for each application, --choice"
    return _repeats(case, case.reading.agents, case.options.agent_role, f"{remedy}.")


def repeated_labels(case: Case) -> Sign | None:
    if case.layout.kind != GRID:
        return None
    remedy = "Keep one of each. If the grid has no header, give --header 0."
    return _repeats(case, case.reading.mentions, case.options.other_role, remedy)


def error_cells(case: Case) -> Sign | None:
    for roster in case.market.rosters:
        if "#" not in "".join(roster.names):
            continue
        for at, name in enumerate(roster.names):
            if _labels.ERROR_CELL.fullmatch(name):
                problem = f"{name} is a spreadsheet's error, not a {roster.role}'s name"
                return Sign(f"{roster.place(at)}: {problem}", placed=True)
    return None


def _folded_hashes(names: list[str]) -> Iterator[int]:
    joined = "\0".join(names)
    if joined.isascii():
        keys = joined.encode().translate(None, _PUNCTUATION).lower().decode().split("\0")
        if all(keys):
            return map(hash, keys)
    return map(hash, map(folded, names))


def _alike(roster: Roster) -> Sign | None:
    """Names that differ only in case, accents or punctuation."""
    names = roster.names
    hashes = np.empty(len(names), np.int64)
    for start in range(0, len(names), _NAMES_AT_ONCE):
        part = names[start : start + _NAMES_AT_ONCE]
        hashes[start : start + len(part)] = np.fromiter(_folded_hashes(part), np.int64, len(part))
    rising = np.sort(hashes)
    groups: dict[str, list[int]] = {}
    for at in np.flatnonzero(np.isin(hashes, rising[1:][rising[1:] == rising[:-1]])).tolist():
        groups.setdefault(folded(names[at]), []).append(at)
    alike = [group for group in groups.values() if len(group) > 1]

    def described(group: list[int]) -> str:
        rows = (
            _listing.file_rows(roster.table, roster.agents.take(np.array([at]))) for at in group
        )
        return " and ".join(
            f"{quoted(names[at])} ({row})" for at, row in zip(group[:3], rows, strict=False)
        )

    examples = some(map(described, alike), len(alike))
    text = f"these {roster.role}s' names are nearly the same: {examples}."
    return Sign(text, len(alike)) if alike else None


def proposers_spelt_alike(case: Case) -> Sign | None:
    sign = _alike(case.own)
    return sign and sign._replace(text=f"{sign.text} If they are one, spell them alike.")


def receivers_spelt_alike(case: Case) -> Sign | None:
    sign = None if case.layout.kind == GRID else _alike(case.others)
    remedy = "Spell them alike, or list both in a file for --seats."
    return sign and sign._replace(text=f"{sign.text} {remedy}")


def namesakes(case: Case) -> Sign | None:
    """A column of names has repeats that the column in use tells apart."""
    layout, reading = case.layout, case.reading
    if layout.names is None or case.options.names or layout.kind == APPLICATIONS:
        return None
    for column in set(case.unused) - layout.ignored:
        if _labels.tokens(case.label(column)) in (("name",), ("email",)):
            cells = case.table.by_row(case.table.column_cells(column, 0))[reading.agents.rows]
            words = case.table.words(cells[cells >= 0])
            # A form that asks for no address writes the same word in every row.
            words = words[words != case.table.lexicon.find("anonymous")]
            if len(words) * 2 > len(cells) and (repeats := len(words) - len(np.unique(words))):
                return Sign(
                    f"{reading.column_names(column)} has repeats, but "
                    f"{reading.column_names(layout.names)} tells the {case.table.row_noun}s apart. "
                    "If anyone answered twice, delete one answer, or give --names and --latest.",
                    repeats,
                )
    return None


def answers_of_unsure_names(case: Case) -> Sign | None:
    """--latest drops rows by a column that no label, option or sheet says to hold the names."""
    column, options = case.layout.names, case.options
    if column is None or options.names or not len(case.reading.superseded):
        return None
    if case.context.agents is not None or _labels.names_agents(case.label(column), options.role):
        return None
    rows = len(case.column_words(column))
    for other in set(case.unused) - case.layout.ignored:
        words = case.column_words(other)
        if len(words) == rows > len(np.unique(words)) >= len(case.own):
            return Sign(
                f"--latest keeps one row for each text in {case.reading.column_names(column)}, but "
                f"{case.reading.column_names(other)} may hold the names. Choose with --names."
            )
    return None


def names_on_both_sides(case: Case) -> Sign | None:
    """Numbers may well be on both sides, and a second sheet confirms any names."""
    words = case.own.agents.words
    both = np.flatnonzero(case.others.ids(words) >= 0)
    both = both[~case.table.lexicon.numeric(words[both])]
    if not len(both) or len(case.market.lists) > 1 or case.options.names:
        return None
    return Sign(
        f"these are both proposers and receivers: {_listing.some_names(case.own, both)}. If the "
        "rows have no names, give --number-from 1; if each proposer has a column, give --layout "
        "columns. If the names are right, say so with --names.",
        len(both),
    )


def both_sides_in_one_sheet(case: Case) -> Sign | None:
    """Below an empty row, those who were listed above it list those who were named there."""
    if case.layout.kind != LISTS or len(case.market.lists) > 1:
        return None
    agents, mentions = case.reading.agents, case.reading.mentions
    for gap in agents.rows[1:][np.diff(agents.rows) > 1][:_GAPS_TRIED].tolist():
        above, listed_above = agents.rows < gap, mentions.rows < gap
        blocks = (mentions.words[listed_above], ~above), (mentions.words[~listed_above], above)
        shares = (
            np.isin(words, agents.words[named]).sum() / (len(words) or 1) for words, named in blocks
        )
        if min(shares) >= 0.75 and min(above.sum(), (~above).sum()) > 2:
            return Sign(
                f"from {case.table.row_name(gap)} on, the lists seem to be the receivers'. If so, "
                "give them a sheet of their own; if not, delete the gap above it."
            )
    return None


def proposers_hold_a_choice(case: Case) -> Sign | None:
    """As in `ann: Art` or `ann Art`, where another mark parts the rest of the list."""
    if case.layout.kind != LISTS or len(case.market.lists) > 1 or case.options.names:
        return None
    names, receivers = case.own.names[:_NAMES_READ], set(case.others.names)

    def holds_one(name: str) -> bool:
        starts = (mark.end() for mark in re.finditer(r"[\s,;:=>|]+", name))
        return any(name[at:] in receivers for at in starts) and not _NUMBERED.fullmatch(name)

    holding = list(filter(holds_one, names))
    if len(holding) * 3 < len(names) or not holding:
        return None
    return Sign(
        f"the name {quoted(holding[0])} ends with a receiver's. Part the name from the list as the "
        "choices are parted, or give --separator. If the names are right, say so with --names."
    )


def _is_label(name: str) -> bool:
    """As `Capacity` is, and a form's `Your wishes [1]`."""
    of_a_form = name.endswith("]") and _labels.mentions(name, _labels.CHOOSING)
    return of_a_form or _labels.consists_of(name, _NO_AGENTS)


def labels_among_the_agents(case: Case) -> Sign | None:
    """A header that stands again further down, or a row that tells the seats."""
    names, label = case.own.names, case.label(case.layout.names)
    if case.table.named_lists:
        return None
    ends = {*range(len(names))[:_NAMES_READ], *range(len(names))[-_NAMES_READ:]}
    found = {at for at in ends if _is_label(names[at])}
    if label and not label.isdecimal():
        found.update(
            np.flatnonzero(case.own.agents.words == case.table.lexicon.find(label)).tolist()
        )
    # A last row of totals may have a name in the column that is used, and say so in another.
    last = case.table.labels(int(case.own.agents.rows[-1]))
    if any(_labels.consists_of(last.get(c, ""), _labels.TOTALS) for c in case.unused[:_NAMES_READ]):
        found.add(len(names) - 1)
    for theirs in case.market.lists[1:]:
        found = {at for at in found if case.own.agents.words[at] not in theirs.mentioned_set}
    for at in sorted(found)[:1]:
        problem = f"{quoted(names[at])} is read as a proposer."
        remedy = f"If the {case.table.row_noun} is no proposer's, delete it."
        return Sign(f"{case.own.place(at)}: {problem} {remedy}", len(found), placed=True)
    return None

"""Signs in the lists themselves: blanks, repeats, odd ranks and void applications."""

import numpy as np

from ...._results import counted
from ..._messages import quoted
from ...layouts import APPLICATIONS, GRID, LISTS
from .. import _listing
from .._trial import Case, Sign


def _has_ranks(case: Case) -> bool:
    return case.layout.kind != LISTS and case.options.numbers != "scores"


def _skipped_rows(case: Case, remedy: str) -> Sign | None:
    reading, layout = case.reading, case.layout
    if layout.place is None or not (count := len(reading.agents.words) - len(reading.cells)):
        return None
    first = np.setdiff1d(reading.agents.rows, case.table.row[reading.cells])[0]
    where = " or ".join(map(reading.column_names, (*layout.listed, layout.place)))
    return Sign(
        f"rows skipped for a blank in {where}: {count:,}, first row {first + 1}.{remedy}", count
    )


def applications_without_a_place(case: Case) -> Sign | None:
    lacking = len(case.reading.mentions.words) > len(case.reading.cells)
    return _skipped_rows(case, " Fill in their places, or delete them.") if lacking else None


def blanks(case: Case) -> Sign | None:
    reading, entries = case.reading, case.entries
    if case.layout.kind == APPLICATIONS:
        return None if applications_without_a_place(case) else _skipped_rows(case, "")
    if case.layout.kind == GRID:
        count = len(reading.agents.words) * len(reading.mentions.words) - len(entries.agent)
        return Sign(f"{counted(count, 'blank')} in the grid unlisted.", count) if count else None
    last = np.zeros(len(case.own), np.int32)
    np.maximum.at(last, entries.agent, reading.places + 1)
    rows, columns = reading.mentions.rows, reading.mentions.columns
    tying = np.count_nonzero((rows[1:] == rows[:-1]) & (columns[1:] == columns[:-1]))
    count = int(last.sum()) - len(entries.agent) + int(tying)
    return Sign(f"{counted(count, 'blank')} between choices skipped.", count) if count else None


def scores_cut_off(case: Case) -> Sign | None:
    count, cutoff = len(case.entries.cut), case.options.cutoff
    return (
        Sign(f"{counted(count, 'score')} at or below {cutoff:g} unlisted.", count)
        if count
        else None
    )


def scores_of_zero(case: Case) -> Sign | None:
    key, options = case.entries.key, case.options
    if case.layout.kind == LISTS or _has_ranks(case) or options.cutoff is not None or key.max():
        return None
    count = int(np.count_nonzero(key == 0))
    return Sign(
        f"{counted(count, 'score')} of 0 listed last. To leave them out, give --cutoff 0.", count
    )


def ranks_below_one(case: Case) -> Sign | None:
    """Ranks may start at 0, but then each list has one such, and the next is 1."""
    agent, ranks = case.entries.agent, case.entries.key
    if not _has_ranks(case) or ranks.min() > 0:
        return None
    low = np.bincount(agent[ranks <= 0], minlength=len(case.own))
    if ranks.min() == 0 and low.max() == 1 and low[case.lengths > 0].all():
        return None
    text = quoted(case.table.text(case.reading.cells[ranks.argmin()]))
    advice = f"the rank {text} counts as best. If it stands for no choice, name it with --blank."
    return Sign(advice, int(low.sum()))


def ranks_that_stand_for_none(case: Case) -> Sign | None:
    """One number such as 99 lies far beyond the last place, and no other does."""
    ranks, count = case.entries.key, len(case.others)
    if case.layout.kind != GRID or not _has_ranks(case) or ranks.max() <= 2 * count + 2:
        return None
    beyond = ranks[ranks > count]
    if not 1 < len(beyond) < len(ranks) or beyond.min() < beyond.max():
        return None
    text = quoted(case.table.text(case.reading.cells[ranks.argmax()]))
    advice = f"the rank {text} is listed last. If it stands for no choice, name it with --blank."
    return Sign(advice, len(beyond))


def ranks_not_whole(case: Case) -> Sign | None:
    """Halves may be the mean places of a tie."""
    ranks = case.entries.key
    if not _has_ranks(case) or (np.rint(ranks) == ranks).all():
        return None
    broken = (ranks * 2) % 1 != 0
    if broken.sum() * 2 <= len(ranks) and (ranks % 1 == 0).any():
        return None
    text = quoted(case.table.text(case.reading.cells[(ranks % 1 != 0).argmax()]))
    return Sign(
        f"ranks such as {text} are not whole. If the greatest is best, give --numbers scores. If a "
        "cell holds both sides' ranks, make a sheet for each side."
    )


def lists_without_a_first_choice(case: Case) -> Sign | None:
    """A mistyped name makes two proposers of one, and one of the two has no first choice."""
    if case.layout.kind != APPLICATIONS or case.side or not _has_ranks(case):
        return None
    lacking, ranks = case.lengths > 0, case.entries.key
    lacking[case.entries.agent[ranks == ranks.min()]] = False
    if not 0 < len(found := np.flatnonzero(lacking)) * 2 <= len(case.own):
        return None
    names = _listing.some_names(case.own, found)
    text = f"{counted(len(found), 'proposer')} with no first choice: {names}."
    return Sign(f"{text} Is a name mistyped, or a row missing?", len(found))


def _repeats(case: Case, remedy: str) -> Sign | None:
    again = case.entries.agent[case.entries.repeated]
    text = (
        f"{counted(len(again), 'repeated choice')} of "
        f"{counted(len(np.unique(again)), case.own.role)} counted at the first mention.{remedy}"
    )
    return Sign(text, len(again)) if len(again) else None


def proposers_repeat_choices(case: Case) -> Sign | None:
    return None if case.side else _repeats(case, "")


def receivers_repeat_choices(case: Case) -> Sign | None:
    return _repeats(case, " If someone else was meant, correct the name.") if case.side else None


def applications_made_again(case: Case) -> Sign | None:
    """So many that a column such as the class may have been taken for the names."""
    count, column = len(case.entries.repeated), case.layout.names
    if case.layout.kind != APPLICATIONS or column is None or case.options.names:
        return None
    text = (
        f"{counted(count, 'application')} made again, if {case.reading.column_names(column)} "
        f"names the {case.options.role}s. Choose that column with --names, and fill every row."
    )
    return Sign(text, count) if count * 4 > len(case.entries.agent) else None


def empty_lists(case: Case) -> Sign | None:
    if case.options.unlisted or not len(idle := np.flatnonzero(case.lengths == 0)):
        return None
    names = _listing.some_names(case.own, idle)
    text = f"{counted(len(idle), case.own.role)} with an empty list: {names}."
    if case.layout.header is None and idle[0] == 0 and not case.table.named_lists:
        text += f" If a {case.table.row_noun} is a title, delete it."
    return Sign(f"{text} If they accept anyone, give --unlisted last.", len(idle))


def mostly_void(case: Case) -> Sign | None:
    """The receivers list few of their applicants, as when one sheet is read turned."""
    if not case.side or case.options.unlisted:
        return None
    proposers, receivers = case.market.entries
    applied = (proposers.agent.astype(np.int64) << 32 | proposers.other)[proposers.counting]
    accepted = (receivers.other.astype(np.int64) << 32 | receivers.agent)[receivers.counting]
    void = len(applied) - len(np.intersect1d(applied, accepted, assume_unique=True))
    if void * 2 <= len(applied):
        return None
    return Sign(
        f"in {void:,} of {counted(len(applied), 'application')}, the receiver does not list the "
        "applicant. Check with twosided show that the sheets are read as meant, and see --layout.",
        void,
    )

"""Judging an assignment that was made elsewhere or edited by hand."""

from collections.abc import Mapping
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from .. import Reason
from .._results import counted
from ..tables import Note
from ..tables._messages import quoted, some
from ._assignments import Assignment, read_assignment
from ._lists import NOBODY, RECEIVERS, Ints, find_entries, marked_ties, ranks
from ._scheme import Scheme
from ._verdict import (
    BelowMinimum,
    BlockingPair,
    BrokenFixedPair,
    Difference,
    NotListed,
    OverSeats,
    Verdict,
)

_FARES: tuple[Literal["equally", "better", "worse"], ...] = ("equally", "better", "worse")


def _open_part(scheme: Scheme, partners: Ints) -> Ints:
    """The assignment in the market that is left once the fixed pairs are taken out."""
    return np.where(partners == scheme.fixed, NOBODY, partners)


def _over_seats(scheme: Scheme, partners: Ints, flaws: NDArray[Any]) -> list[OverSeats]:
    # The kernel counts a fixed seat as taken even if its pair is broken, which is told apart.
    filled, seats = scheme.filled(partners), scheme.sheets.tied.seats
    receivers = flaws["receiver"][flaws["reason"] == Reason.OVER_SEATS].tolist()
    return [
        OverSeats(scheme.receiver_name(at), int(seats[at]), int(filled[at]))
        for at in receivers
        if filled[at] > seats[at]
    ]


def _not_listed(scheme: Scheme, flaws: NDArray[Any]) -> list[NotListed]:
    strangers = np.isin(flaws["reason"], [Reason.NOT_CHOSEN, Reason.NOT_ACCEPTABLE])
    rows = flaws[strangers & (scheme.fixed[flaws["proposer"]] == NOBODY)]
    return [
        NotListed(
            scheme.proposer_name(proposer),
            scheme.receiver_name(receiver),
            "receiver" if choice != NOBODY else "proposer" if priority != NOBODY else "both",
        )
        for proposer, receiver, _, choice, priority, _ in rows.tolist()
    ]


def _broken_fixed_pairs(scheme: Scheme, partners: Ints) -> list[BrokenFixedPair]:
    broken = np.flatnonzero((scheme.fixed != NOBODY) & (partners != scheme.fixed)).tolist()
    name = scheme.receiver_name
    return [
        BrokenFixedPair(scheme.proposer_name(at), name(scheme.fixed[at]), name(partners[at]))
        for at in broken
    ]


def _tied_with_the_weakest(scheme: Scheme, rows: NDArray[Any]) -> NDArray[np.bool_]:
    lists = scheme.lists[RECEIVERS]
    if not (len(rows) and lists.tied.any()):
        return np.zeros(len(rows), np.bool_)
    own, weakest = (find_entries(lists, rows["receiver"], rows[k]) for k in ("proposer", "weakest"))
    listed = weakest != NOBODY
    tied: NDArray[np.bool_] = listed & (ranks(lists, own) == ranks(lists, weakest * listed))
    return tied


def _blocking_pairs(scheme: Scheme, partners: Ints, flaws: NDArray[Any]) -> list[BlockingPair]:
    rows = flaws[np.isin(flaws["reason"], [reason for reason in Reason if reason.blocks])]
    free = rows["reason"] == Reason.FREE_SEAT
    misplaced = scheme.fixed[rows["weakest"]] != NOBODY
    reasons = np.array(["outranks", "free_seat", "fixed_elsewhere", "tie"], object)
    reason = np.select([free, misplaced, _tied_with_the_weakest(scheme, rows)], [1, 2, 3])
    # The last item of each is that of id -1.
    proposers, receivers = (np.array([*names, None], object) for names in scheme.sheets.names)
    return list(
        map(
            BlockingPair,
            proposers[rows["proposer"]],
            receivers[rows["receiver"]],
            reasons[reason],
            receivers[partners[rows["proposer"]]],
            proposers[np.where(free, NOBODY, rows["weakest"])],
        )
    )


def _differences(scheme: Scheme, partners: Ints) -> list[Difference]:
    """By the lists as they were read, so a fixed pair is judged too and equals stay equal."""
    outcome = scheme.partners
    differing = np.flatnonzero(partners != outcome).tolist()
    if not differing:
        return []
    whole = scheme.market if scheme.tied is scheme.sheets.tied else scheme.sheets.tied.draw(None)
    ties = marked_ties(scheme.sheets.tied)
    ahead = np.sign(whole.choice_ids(outcome, ties) - whole.choice_ids(partners, ties))
    name = scheme.receiver_name
    return [
        Difference(scheme.proposer_name(at), name(partners[at]), name(outcome[at]), _FARES[sign])
        for at, sign in zip(differing, ahead[differing].tolist(), strict=True)
    ]


def _absence_warning(scheme: Scheme, given: Assignment) -> list[Note]:
    if not len(absent := np.flatnonzero(~given.mentioned)):
        return []
    names = some((quoted(str(scheme.proposer_name(at))) for at in absent), len(absent))
    text = (
        f"{given.origin} has no row for {counted(len(absent), 'proposer')}, counted as unmatched: "
        f"{names}. Give each a row, with a blank receiver if unmatched."
    )
    return [Note("absent", text, len(absent), warning=True)]


def check(scheme: Scheme, matching: Mapping[Any, Any] | Any, **options: Any) -> Verdict:
    """What is wrong with an assignment: a dict by proposer, or a file or frame of pairs.

    Under `ties="keep"`, only a strict preference on both sides blocks. A proposer who is left
    out is unmatched. The `options` are `sheet`, `encoding`, `separator` and `blank`.
    """
    given = read_assignment(matching, scheme.sheets, options)
    partners, kept = given.partners, scheme.ties_are_kept
    ties = marked_ties(scheme.tied) if kept else None
    flaws = scheme.market.check_ids(_open_part(scheme, partners), ties)
    differences = [] if kept else _differences(scheme, partners)
    return Verdict(
        over_seats=_over_seats(scheme, partners, flaws),
        not_listed=_not_listed(scheme, flaws),
        broken_fixed_pairs=_broken_fixed_pairs(scheme, partners),
        blocking_pairs=_blocking_pairs(scheme, partners, flaws),
        is_outcome=None if kept else not differences,
        differences=differences,
        below_minimum=[BelowMinimum(*miss) for miss in scheme.below_minimum(partners)],
        notes=list(map(scheme.reworded, given.notes + _absence_warning(scheme, given))),
        scheme=scheme,
    )

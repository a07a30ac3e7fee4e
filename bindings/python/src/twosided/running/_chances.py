"""Each proposer's outcomes over many lotteries."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from .._errors import whole_number
from .._names import Side
from ..tables import Note, Progress, TiedMarket
from ._lists import PROPOSERS, Ints, entries_for
from ._scheme import Scheme
from ._spreading import local_threads, on_cluster, on_threads, seeds_from


@dataclass(frozen=True)
class Lottery:
    """All that a draw needs. It holds no names, and is sent to a cluster once."""

    market: TiedMarket
    proposing: Side


def match_draw(lottery: Lottery, seed: int) -> Ints:
    """The entries of the proposers' lists that are matched under this seed."""
    partners = lottery.market.draw(seed).match_ids(lottery.proposing)
    return entries_for(lottery.market.lists[PROPOSERS], partners)


@dataclass(frozen=True)
class Tally:
    """A row for each outcome that occurs: by proposer, then by choice, with unmatched last."""

    proposer: Ints
    receiver: Ints
    draws: Ints
    notes: list[Note]


def _rows(scheme: Scheme, wins: Ints, lotteries: int) -> tuple[Ints, Ints, Ints]:
    lists, won = scheme.lists[PROPOSERS], np.flatnonzero(wins)
    matched = np.bincount(lists.agent[won], wins[won], lists.count).astype(np.int64)
    # In the other draws a proposer has the partner who is fixed, or else nobody.
    rest = np.flatnonzero(matched < lotteries)
    proposer = np.concatenate([lists.agent[won], rest])
    receiver = np.concatenate([lists.other[won], scheme.fixed[rest]])
    draws = np.concatenate([wins[won], lotteries - matched[rest]])
    order = proposer.argsort(kind="stable")
    return proposer[order], receiver[order], draws[order]


def tally(
    scheme: Scheme,
    lotteries: int,
    threads: int | None,
    scheduler: str | None,
    progress: Progress | None,
) -> Tally:
    lotteries = whole_number(lotteries, "lotteries", least=1)
    lottery, lists = Lottery(scheme.tied, scheme.proposing), scheme.lists[PROPOSERS]
    seeds, weight = seeds_from(scheme.lottery or 0, lotteries), 1
    outcomes: Iterable[Ints]
    if not scheme.has_ties:
        outcomes, weight = [entries_for(lists, scheme.open_partners)], lotteries
    elif scheduler is None:
        outcomes = on_threads(partial(match_draw, lottery), seeds, local_threads(threads))
    else:
        outcomes = on_cluster(match_draw, lottery, seeds, scheduler)

    fixed, minimums = scheme.filled(scheme.fixed), scheme.sheets.minimums
    wins, misses = np.zeros(len(lists.other), np.uint32), np.zeros(len(fixed), np.int64)
    for done, entries in enumerate(outcomes, 1):
        wins[entries] += weight
        if minimums is not None:
            misses[fixed + scheme.filled(lists.other[entries]) < minimums] += weight
        if progress is not None:
            progress("Drawing lotteries", done * weight / lotteries)

    shortfalls = [f"{scheme.receiver_name(at)} in {misses[at]:,}" for at in np.flatnonzero(misses)]
    notes = scheme.minimum_warning(f"missed in some of the {lotteries:,} draws", shortfalls)
    return Tally(*_rows(scheme, wins.astype(np.int64), lotteries), notes)


def chances(
    scheme: Scheme,
    lotteries: int,
    *,
    threads: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> dict[Any, dict[Any, int]]:
    """For each proposer, in how many draws each outcome occurs. None stands for unmatched.

    The seeds count up from the scheme's lottery, or else from 0. The draws run on local
    `threads` or on the Dask cluster at `scheduler`, with the same result.
    """
    found = tally(scheme, lotteries, threads, scheduler, progress)
    result: dict[Any, dict[Any, int]] = {name: {} for name in scheme.market.proposers}
    rows = zip(found.proposer.tolist(), found.receiver.tolist(), found.draws.tolist(), strict=True)
    for proposer, receiver, draws in rows:
        result[scheme.proposer_name(proposer)][scheme.receiver_name(receiver)] = draws
    return result

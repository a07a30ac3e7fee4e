"""What a misreport changes in a list, and who is better or worse off for it."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import Any

from .. import Finding, Move
from . import _shape
from ._lookup import Lookup, texts


def _displaced(true: Sequence[Any], reported: Sequence[Any]) -> list[Any]:
    """Those who stand ahead of someone who is truly ahead of them."""
    ranks = {name: rank for rank, name in enumerate(true)}
    displaced, best_behind = [], math.inf
    for name in reversed(reported):
        if ranks[name] > best_behind:
            displaced.append(name)
        best_behind = min(best_behind, ranks[name])
    return displaced[::-1]


def changed_seats(lookup: Lookup, moves: Iterable[Move]) -> dict[Any, list[tuple[float, float]]]:
    """By receiver, the ranks of the partners lost and of those won, paired off from the best."""
    lost: dict[Any, list[float]] = defaultdict(list)
    won: dict[Any, list[float]] = defaultdict(list)
    for proposer, before, after in moves:
        for receiver, ranks in ((before, lost), (after, won)):
            if receiver is not None:
                ranks[receiver].append(lookup.rank("receivers", receiver, proposer))
    return {
        name: list(zip_longest(sorted(lost[name]), sorted(won[name]), fillvalue=math.inf))
        for name in dict.fromkeys([*lost, *won])
    }


def _own_lists(lookup: Lookup, finding: Finding[Any, Any]) -> tuple[list[Any], list[Any]]:
    """The true and the reported list of the one who gains; empty if that one is truthful."""
    market = lookup.market
    if finding.manipulation == _shape.TRUNCATE:
        return market.get_list("proposers", finding.proposer), list(finding.proposer_list)
    if finding.receiver is None:
        return [], []
    # Where a receiver puts those who do not apply to it changes nothing.
    applies = lookup.applicants(finding.receiver).__contains__
    true = market.get_list("receivers", finding.receiver)
    return list(filter(applies, true)), list(filter(applies, finding.receiver_list))


def effects(lookup: Lookup, finding: Finding[Any, Any]) -> _shape.Effects:
    moves = lookup.market.moves(finding, proposing=lookup.proposing)
    # By (no seat is worse, no seat is better).
    outcomes: dict[tuple[bool, bool], list[str]] = defaultdict(list)
    for receiver, seats in changed_seats(lookup, moves).items():
        kind = all(new <= old for old, new in seats), all(new >= old for old, new in seats)
        outcomes[kind].append(str(receiver))
    true, reported = _own_lists(lookup, finding)
    kept = set(reported)
    return _shape.Effects(
        moves=[lookup.move(*move) for move in moves],
        receivers_better=outcomes[True, False],
        receivers_worse=outcomes[False, True],
        receivers_mixed=outcomes[False, False],
        promoted=texts(_displaced(true, reported)),
        demoted=texts(_displaced(true[::-1], reported[::-1])[::-1]),
        left_out=texts(name for name in true if name not in kept),
    )

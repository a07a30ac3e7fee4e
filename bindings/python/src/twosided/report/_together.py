"""What takes a group: the proposers' gains with each other's help, and those of `--group`."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .. import GroupStrategy, UndecidedError
from . import _shape
from ._effects import changed_seats
from ._lookup import Lookup, texts
from ._subject import Group


def cost_of_stability(lookup: Lookup) -> _shape.CostOfStability:
    market = lookup.market
    # Not a matching: each of these is one proposer's own best.
    each_best = market.matching_ids(market.best_with_help())
    each_best = np.where(each_best < 0, lookup.partners, each_best)

    efficient = market.efficient_matching_ids()
    waived = defaultdict(list)
    for proposer, receiver in market.check_ids(efficient)[["proposer", "receiver"]].tolist():
        waived[str(market.proposers[proposer])].append(str(market.receivers[receiver]))
    return _shape.CostOfStability(lookup.moves_up(each_best), lookup.moves_up(efficient), waived)


def _as_texts(lists: Mapping[Any, Sequence[Any]]) -> dict[str, list[str]]:
    return {str(member): texts(reported) for member, reported in lists.items()}


def _outcome(
    lookup: Lookup, group: Group, shorten: bool, details: int
) -> _shape.GroupOutcome | None:
    """None if the search passed its budget."""

    def best_for(beneficiary: Any) -> GroupStrategy[Any, Any] | None:
        try:
            return lookup.market.group(
                group.proposers, group.receivers, beneficiary, shorten, budget=group.budget
            )
        except UndecidedError:
            return None

    best = best_for(None)
    if best is None:
        return None
    moves = lookup.market.moves(best)
    gains = {
        str(receiver): int(sum(old - new for old, new in seats))
        for receiver, seats in changed_seats(lookup, moves).items()
    }
    # The best for all need not be the best for each. But if it wins nothing, nothing does.
    own = {member: best_for(member) if best.gain else best for member in group.receivers[:details]}
    return _shape.GroupOutcome(
        gain=best.gain or 0,
        gains=dict(sorted(gains.items(), key=lambda item: -item[1])),
        most_for_member={str(name): None if one is None else one.gain for name, one in own.items()},
        moves=[lookup.move(*move) for move in moves],
        proposer_lists=_as_texts(best.proposer_lists),
        receiver_lists=_as_texts(best.receiver_lists),
    )


def group_report(lookup: Lookup, group: Group, details: int) -> _shape.GroupReport:
    return _shape.GroupReport(
        file=group.origin,
        proposers=texts(group.proposers),
        receivers=texts(group.receivers),
        reordering=_outcome(lookup, group, False, details),
        shortening=_outcome(lookup, group, True, details),
        waiving=lookup.moves_up(lookup.market.efficient_matching_ids(group.proposers)),
    )

"""The audit over many draws of the ties, on threads or on a Dask cluster."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from .. import Market
from .._names import Side
from ..running._spreading import on_cluster, on_threads
from ..tables import Progress
from . import _shape
from ._subject import Subject

Draw = Callable[[int], Market[Any, Any]]


@dataclass(frozen=True)
class Outcome:
    """One draw's findings: the side, the agent's position, the manipulation and the gain."""

    gains: Sequence[tuple[str, int, str, int]]
    matched: int
    undecided: bool


def _outcome(market: Market[Any, Any], proposing: Side) -> Outcome:
    audit = market.full_audit(proposing=proposing)
    proposers, receivers = market.proposers, market.receivers
    gains = [
        ("proposer", proposers.index(finding.proposer), finding.manipulation, finding.gain)
        if finding.beneficiary is None
        else ("receiver", receivers.index(finding.beneficiary), finding.manipulation, finding.gain)
        for finding in audit.findings
    ]
    # Every stable matching matches the same proposers.
    return Outcome(gains, int((market.match_ids() >= 0).sum()), bool(audit.undecided))


def audit_draw(proposing: Side, draw: Draw, seed: int) -> Outcome:
    return _outcome(draw(seed), proposing)


def repeat_audit(
    subject: Subject,
    first_seed: int,
    draws: int,
    threads: int,
    scheduler: str | None,
    progress: Progress,
) -> _shape.Lotteries:
    seeds = ((first_seed + at) % 2**64 for at in range(draws))
    progress("Drawing lotteries", 0)
    work = partial(audit_draw, subject.proposing)
    outcomes: Iterable[Outcome]
    if subject.draw is None:
        outcomes = [_outcome(subject.market, subject.proposing)] * draws
    elif scheduler is None:
        outcomes = on_threads(partial(work, subject.draw), seeds, threads)
    else:
        outcomes = on_cluster(work, subject.draw, seeds, scheduler)

    times: Counter[tuple[str, int]] = Counter()
    kinds: dict[tuple[str, int], Counter[str]] = defaultdict(Counter)
    largest: Counter[tuple[str, int]] = Counter()
    matched, with_gain, with_undecided = set(), 0, 0
    for done, outcome in enumerate(outcomes, 1):
        times.update({gain[:2] for gain in outcome.gains})
        for side, agent, manipulation, gain in outcome.gains:
            kinds[side, agent][manipulation] += 1
            largest[side, agent] = max(largest[side, agent], gain)
        matched.add(outcome.matched + len(subject.fixed))
        with_gain += bool(outcome.gains)
        with_undecided += outcome.undecided
        progress("Drawing lotteries", done / draws)

    names = {"proposer": subject.market.proposers, "receiver": subject.market.receivers}
    ways = _shape.manipulations(subject.proposing)
    agents = [
        _shape.Frequency(
            side=side,
            name=str(names[side][agent]),
            draws=times[side, agent],
            by_manipulation={kind: kinds[side, agent][kind] for kind in ways},
            largest_gain=largest[side, agent],
        )
        for side, agent in sorted(times, key=lambda who: (-times[who], -largest[who], who))
    ]
    return _shape.Lotteries(
        draws, first_seed, with_gain, with_undecided, min(matched), max(matched), agents
    )

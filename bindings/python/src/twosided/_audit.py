"""The whole-market audit, split over threads."""

import math
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from . import _library as c
from ._errors import whole_number
from ._library import lib
from ._names import P, R, Roster
from ._results import Audit, Best, ProposerReport, ReceiverReport
from ._store import Store

# Enough to keep the threads level and to answer Ctrl-C; each batch repeats the first run.
_BATCHES_PER_THREAD = 16

_CALLS = (
    (lib.twosided_audit_proposers, c.ProposerReport),
    (lib.twosided_audit_receivers, c.ReceiverReport),
)


def _batches(roster: Roster[Any], names: Iterable[Any] | None, threads: int) -> list[range]:
    """The chosen agents as short runs of consecutive ids."""
    agents: Iterable[int] = range(len(roster))
    if names is not None:
        agents = set(roster.ids(names, f"{roster.role}s", ordered=False))
    agents = sorted(agents)
    longest = math.ceil(len(agents) / (threads * _BATCHES_PER_THREAD))
    batches: list[range] = []
    for agent in agents:
        extends = batches and batches[-1].stop == agent and len(batches[-1]) < longest
        batches.append(range(batches.pop().start if extends else agent, agent + 1))
    return batches


def _receiver_report(proposers: Roster[P], report: c.ReceiverReport) -> ReceiverReport[P]:
    name = proposers.name_or_none
    bests = (
        Best(name(best.partner), best.gain, name(best.accomplice))
        for best in (report.alone, report.accomplice, report.pair)
    )
    return ReceiverReport(name(report.partner), *bests)


def _record(found: Audit[P, R], store: Store[P, R], agent: int, report: Any) -> None:
    if isinstance(report, c.ProposerReport):
        partner = store.receivers.name_or_none(report.partner)
        his = ProposerReport(partner, report.gain, report.push_ups)
        found.proposers[store.proposers.names[agent]] = his
    elif report.examined:
        found.receivers[store.receivers.names[agent]] = _receiver_report(store.proposers, report)
    else:
        found.unexamined.append(store.receivers.names[agent])


def audit(
    store: Store[P, R],
    chosen: tuple[Iterable[P] | None, Iterable[R] | None],
    threads: int,
    progress: Callable[[int, int], object] | None,
) -> Audit[P, R]:
    threads = whole_number(threads, "threads", least=1)
    jobs = [
        (side, batch)
        for side in (c.RECEIVERS, c.PROPOSERS)
        for batch in _batches(store.rosters[side], chosen[side], threads)
    ]

    def examine(job: tuple[int, range]) -> Iterable[tuple[int, Any]]:
        side, batch = job
        function, report = _CALLS[side]
        reports = (report * len(batch))()
        # A second Ctrl-C ends the caller's wait, so a worker needs its own share of the lock.
        with store.lock.reading(urgent=True):
            store.run(function, batch.start, len(batch), 0, reports)
        return zip(batch, reports, strict=True)

    found: Audit[P, R] = Audit({}, {}, [])
    done, total = 0, sum(len(batch) for _, batch in jobs)
    with store.lock.reading():
        pool = ThreadPoolExecutor(threads)
        try:
            for reports in (pool.map if threads > 1 else map)(examine, jobs):
                for agent, report in reports:
                    _record(found, store, agent, report)
                    done += 1
                if progress is not None:
                    progress(done, total)
        finally:
            pool.shutdown(cancel_futures=True)
    return found

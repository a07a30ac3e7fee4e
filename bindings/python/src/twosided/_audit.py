"""The whole-market audit, split over threads."""

import math
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import chain, pairwise, zip_longest
from typing import Any, TypeVar

import numpy as np

from . import _findings
from . import _library as c
from ._errors import whole_number
from ._library import lib
from ._names import P, R, Roster, Side, side_id
from ._results import Audit, Best, Finding, FullAudit, ProposerReport, ReceiverReport, Undecided
from ._store import Store

Job = TypeVar("Job")
Answer = TypeVar("Answer")
Progress = Callable[[int, int], object] | None

# With the run held, a batch costs only its own agents. Many of them then keep the threads
# evenly busy, and let progress and Ctrl-C through.
_FEWEST_BATCHES_A_THREAD, _MOST_BATCHES_A_THREAD = 4, 32
_AGENTS_WORTH_A_BATCH = 1000
_MOST_GAPS_IN_A_BATCH = 16

_CALLS = (
    (lib.twosided_audit_proposers, c.ProposerReport),
    (lib.twosided_audit_receivers, c.ReceiverReport),
)


def _batch_count(store: Store[Any, Any], threads: int, progress: Progress) -> int:
    if threads == 1 and progress is None:
        return 1
    worthwhile = sum(map(len, store.rosters)) // (_AGENTS_WORTH_A_BATCH * threads)
    return threads * min(max(worthwhile, _FEWEST_BATCHES_A_THREAD), _MOST_BATCHES_A_THREAD)


def _batches(roster: Roster[Any], names: Iterable[Any] | None, count: int) -> list[Sequence[int]]:
    """The chosen agents in order. The library examines a batch from its first to its last."""
    agents: Sequence[int] = range(len(roster))
    if names is not None:
        agents = sorted(set(roster.ids(names, f"{roster.role}s", ordered=False)))
    longest = max(1, math.ceil(len(agents) / count))
    batches: list[Sequence[int]] = []
    for first in range(0, len(agents), longest):
        batch = agents[first : first + longest]
        gaps = [] if names is None else (np.flatnonzero(np.diff(batch) > 1) + 1).tolist()
        # With many gaps it is cheaper to examine those in between as well.
        cuts = [0, *(gaps if len(gaps) < _MOST_GAPS_IN_A_BATCH else []), len(batch)]
        batches += (batch[start:end] for start, end in pairwise(cuts))
    return batches


def _span(batch: Sequence[int]) -> range:
    return range(batch[0], batch[-1] + 1) if batch else range(0)


def _spread(
    store: Store[Any, Any],
    examine: Callable[[Job], Answer],
    jobs: Sequence[tuple[Job, int]],
    threads: int,
    progress: Progress,
) -> list[Answer]:
    """The answers to jobs, each of so many agents, all from one state of the market."""

    def work(job: tuple[Job, int]) -> Answer:
        # A second Ctrl-C ends the caller's wait, so a worker needs its own share of the lock.
        with store.lock.reading(urgent=True):
            return examine(job[0])

    answers: list[Answer] = []
    done, total = 0, sum(agents for _, agents in jobs)
    if len(jobs) > 1:
        store.hold_run()
    else:
        store.expect_question()
    with store.lock.reading():
        pool = ThreadPoolExecutor(threads)
        try:
            for answer in (pool.map if threads > 1 else map)(work, jobs):
                done += jobs[len(answers)][1]
                answers.append(answer)
                if progress is not None:
                    progress(done, total)
        finally:
            pool.shutdown(cancel_futures=True)
    return answers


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
    progress: Progress,
) -> Audit[P, R]:
    threads = whole_number(threads, "threads", least=1)
    count = _batch_count(store, threads, progress)
    jobs = [
        ((side, batch), len(batch))
        for side in (c.RECEIVERS, c.PROPOSERS)
        for batch in _batches(store.rosters[side], chosen[side], count)
    ]

    def examine(job: tuple[int, Sequence[int]]) -> Iterable[tuple[int, Any]]:
        side, batch = job
        function, report = _CALLS[side]
        span = _span(batch)
        reports = (report * len(span))()
        store.run(function, span.start, len(span), 0, reports)
        return ((agent, reports[agent - span.start]) for agent in batch)

    found: Audit[P, R] = Audit({}, {}, [])
    for reports in _spread(store, examine, jobs, threads, progress):
        for agent, report in reports:
            _record(found, store, agent, report)
    return found


def full_audit(
    store: Store[P, R],
    chosen: tuple[Iterable[P] | None, Iterable[R] | None],
    threads: int,
    progress: Progress,
    proposing: Side,
) -> FullAudit[P, R]:
    threads = whole_number(threads, "threads", least=1)
    search = _findings.Search(store, side_id(proposing))
    count = _batch_count(store, threads, progress)
    # When the receivers propose, every batch of proposers would repeat the receivers' run.
    counts = count if proposing == "proposers" else 1, count
    his, hers = map(_batches, store.rosters, chosen, counts)
    jobs = [(both, sum(map(len, both))) for both in zip_longest(his, hers, fillvalue=range(0))]

    def examine(both: tuple[Sequence[int], ...]) -> list[Finding[P, R] | Undecided]:
        wanted = [batch if isinstance(batch, range) else set(batch) for batch in both]
        results = search.results(*map(_span, both))
        return [result for side, agent, result in results if agent in wanted[side]]

    found = list(chain.from_iterable(_spread(store, examine, jobs, threads, progress)))
    findings = [result for result in found if isinstance(result, Finding)]
    # Each side's batches are in order already, and the sort keeps that.
    findings.sort(key=lambda finding: (-finding.gain, finding.beneficiary is None))
    undecided = [result for result in found if isinstance(result, Undecided)]
    return FullAudit(findings, undecided, sum(map(len, his)), sum(map(len, hers)), proposing)

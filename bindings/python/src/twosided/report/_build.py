"""Running the audit, and gathering all that the report tells."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from .. import Finding, __version__
from ..running._spreading import on_threads
from ..tables import Progress
from . import _shape
from ._effects import effects
from ._lookup import Lookup, Partners, text, texts
from ._subject import Group, Subject
from ._together import cost_of_stability, group_report

# Who loses by a misreport takes a run of the whole market to tell.
DETAILS = 100


def _effects(
    lookup: Lookup,
    found: Sequence[Finding[Any, Any]],
    details: int,
    threads: int,
    progress: Progress,
) -> dict[int, _shape.Effects]:
    """For the findings of those of each side who gain most, by their positions."""
    agents = [(f.beneficiary, f.proposer if f.beneficiary is None else None) for f in found]
    receivers = [agent for agent in dict.fromkeys(agents) if agent[0] is not None]
    proposers = [agent for agent in dict.fromkeys(agents) if agent[0] is None]
    detailed = {*receivers[:details], *proposers[:details]}
    chosen = [at for at, agent in enumerate(agents) if agent in detailed]
    results = on_threads(lambda at: effects(lookup, found[at]), chosen, threads)
    changes = {}
    for at, result in zip(chosen, results, strict=True):
        changes[at] = result
        progress("Finding who loses", len(changes) / len(chosen))
    return changes


def _findings(
    lookup: Lookup, found: Sequence[Finding[Any, Any]], changes: dict[int, _shape.Effects]
) -> list[_shape.Finding]:
    findings = []
    for at, finding in enumerate(found):
        for_all = finding.manipulation == "one_for_all"
        findings.append(
            _shape.Finding(
                manipulation=finding.manipulation,
                gain=finding.gain,
                receiver=text(finding.beneficiary),
                proposer=text(finding.proposer),
                gives_up=[] if for_all else texts(finding.gives_up),
                gets=[] if for_all else texts(finding.gets),
                within_ties=lookup.gain_is_within_ties(finding),
                pushed_up=texts(finding.pushed_up),
                proposer_list=None if finding.proposer is None else texts(finding.proposer_list),
                receiver_list=None if finding.receiver is None else texts(finding.receiver_list),
                effects=changes.get(at),
            )
        )
    return findings


def _receivers(subject: Subject, lookup: Lookup, partners: Partners) -> list[_shape.Receiver]:
    market, count = subject.market, len(subject.market.receivers)
    taken = Counter(subject.fixed.values())
    seats = [seats + taken[at] for at, seats in enumerate(market.get_seats().values())]
    filled = np.bincount(partners[partners >= 0], minlength=count).tolist()
    applicants = np.bincount(lookup.applications.other, minlength=count).tolist()
    return list(map(_shape.Receiver, texts(market.receivers), seats, filled, applicants))


def _summary(
    subject: Subject, receivers: Sequence[_shape.Receiver], findings: Sequence[_shape.Finding]
) -> _shape.Summary:
    kinds = Counter(finding.manipulation for finding in findings)
    return _shape.Summary(
        proposers=len(subject.market.proposers),
        receivers=len(receivers),
        seats=sum(receiver.seats for receiver in receivers),
        matched=sum(receiver.filled for receiver in receivers),
        void_applications=subject.market.void_applications(),
        has_ties=subject.draw is not None,
        receivers_who_gain=len({finding.receiver for finding in findings} - {None}),
        proposers_who_help_all=kinds["one_for_all"],
        by_manipulation={kind: kinds[kind] for kind in _shape.manipulations(subject.proposing)},
        proposers_who_gain=kinds[_shape.TRUNCATE],
        fixed=len(subject.fixed),
    )


def build(
    subject: Subject,
    settings: _shape.Settings,
    lotteries: _shape.Lotteries | None,
    details: int,
    threads: int,
    progress: Progress,
    *,
    cutoffs: _shape.Cutoffs,
    group: Group | None,
) -> _shape.Report:
    market, lookup = subject.market, Lookup(subject)
    progress("Auditing", 0)
    audit = market.full_audit(
        proposing=subject.proposing,
        threads=threads,
        progress=lambda done, total: progress("Auditing", done / total),
    )
    changes = _effects(lookup, audit.findings, details, threads, progress)
    findings = _findings(lookup, audit.findings, changes)
    progress("Examining groups", 0)
    cost = cost_of_stability(lookup) if subject.proposing == "proposers" else None
    together = None if group is None else group_report(lookup, group, details)
    progress("Comparing the stable matchings", 0)
    partners = lookup.partners.copy()
    partners[list(subject.fixed)] = list(subject.fixed.values())
    receivers = _receivers(subject, lookup, partners)
    partner_names = map(lookup.receiver_names.__getitem__, partners.tolist())
    return _shape.Report(
        format=_shape.FORMAT,
        version=__version__,
        settings=settings,
        files=dict(zip(("proposers", "receivers"), subject.origins, strict=True)),
        summary=_summary(subject, receivers, findings),
        choices=np.bincount(lookup.choices[lookup.choices >= 0]).tolist(),
        findings=findings,
        undecided=[_shape.Undecided(u.manipulation, str(u.receiver)) for u in audit.undecided],
        several_stable_partners={
            "proposers": texts(market.varying_agents("proposers")),
            "receivers": texts(market.varying_agents("receivers")),
        },
        lotteries=lotteries,
        notes=subject.notes,
        receivers=receivers,
        matching=dict(zip(texts(market.proposers), partner_names, strict=True)),
        proposing=subject.proposing,
        rules=list(subject.rules),
        cutoffs=cutoffs,
        cost_of_stability=cost,
        group=together,
    )

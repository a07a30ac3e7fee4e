"""The proposals of a run."""

from collections.abc import Callable, Generator
from ctypes import c_uint32
from types import GeneratorType
from typing import Any

from . import _library as c
from ._errors import whole_number
from ._library import lib
from ._names import P, R, Side, side_id
from ._results import Misreport, Proposal
from ._store import Queries

# ctypes prints and drops whatever a callback raises, and Ctrl-C can strike a function before its
# `try`. A generator resumes inside its own, so the callback is `send` and its context a generator.
_SEND = c.Observer(GeneratorType.send)


def _relay(
    show: Callable[[Any], object], raised: list[BaseException]
) -> Generator[None, Any, None]:
    try:
        while True:
            show((yield))
    except GeneratorExit:
        raise
    except BaseException as error:
        raised.append(error)
    # The run cannot be stopped, so the rest of it goes unseen.
    while True:
        yield


class TrackingQueries(Queries[P, R]):
    def trace(
        self,
        observer: Callable[[Proposal], object],
        misreport: Misreport[P, R] | None = None,
        *,
        proposing: Side = "proposers",
    ) -> None:
        """Runs deferred acceptance and shows each proposal to `observer` as it is made.

        The observer may query the market but not change it. What it raises is raised here.
        """
        store, side = self._store, side_id(proposing)
        reported = store.misreport(misreport)
        raised: list[BaseException] = []
        relay = _relay(lambda step: observer(self._proposal(side, step[0])), raised)
        next(relay)
        store.query(lib.twosided_trace, side, reported, _SEND, relay)
        if raised:
            raise raised.pop()

    def proposals(
        self,
        misreport: Misreport[P, R] | None = None,
        *,
        proposing: Side = "proposers",
        limit: int | None = None,
    ) -> list[Proposal]:
        """The proposals of a run in order, or only the first `limit`."""
        side, reported = side_id(proposing), self._store.misreport(misreport)
        if limit is not None:
            limit = whole_number(limit, "limit", bits=64)
        return self._log(side, limit, lib.twosided_trace_log, side, reported)

    def count_proposals(
        self, misreport: Misreport[P, R] | None = None, *, proposing: Side = "proposers"
    ) -> int:
        """How many proposals a run makes."""
        store, log = self._store, c.ProposalLog()
        store.query(lib.twosided_trace_log, side_id(proposing), store.misreport(misreport), log)
        return int(log.dropped)

    def push_up_chain(self, proposer: P, receiver: R) -> list[Proposal]:
        """The proposals from a no-regret push-up of `receiver` until it rejects the proposer."""
        store = self._store
        him, her = store.proposers.id(proposer), store.receivers.id(receiver)
        about = f"{store.proposers.label(him)}, {store.receivers.label(her)}"
        store.expect_question()
        return self._log(c.PROPOSERS, None, lib.twosided_push_up_chain, him, her, about=about)

    def _log(
        self, side: int, limit: int | None, function: Any, *arguments: object, about: str = ""
    ) -> list[Proposal]:
        store, log = self._store, c.ProposalLog()
        with store.lock.reading():
            store.run(function, *arguments, log, about=about)
            length = log.dropped if limit is None else min(log.dropped, limit)
            steps = (c.Proposal * length)()
            store.run(function, *arguments, c.ProposalLog(steps, length), about=about)
        return [self._proposal(side, step) for step in steps]

    def _proposal(self, side: int, step: c.Proposal) -> Proposal:
        senders, recipients = self._store.rosters[side], self._store.rosters[1 - side]
        rejected = senders.name_or_none(step.rejected)
        return Proposal(senders.names[step.from_], recipients.names[step.to], rejected)

    def proposal_occurs(
        self, proposer: P, receiver: R, misreport: Misreport[P, R] | None = None
    ) -> bool:
        """Whether the proposer proposes to the receiver."""
        store, answer = self._store, c_uint32()
        both = store.proposers.id(proposer), store.receivers.id(receiver)
        store.expect_question()
        store.query(lib.twosided_proposal_occurs, store.misreport(misreport), *both, answer)
        return bool(answer.value)

    def proposers_of(self, receiver: R, misreport: Misreport[P, R] | None = None) -> list[P]:
        """Those who propose to a receiver, in the order that it reports; the unlisted come last."""
        store = self._store
        reported, her = store.misreport(misreport), store.receivers.id(receiver)
        return store.proposers.named(store.query_ids(lib.twosided_proposers_of, reported, her))

    def new_proposals(self, misreport: Misreport[P, R]) -> list[tuple[P, R]]:
        """The proposals that occur under the misreport and not under the true lists."""
        return self._store.query_pairs(lib.twosided_new_proposals, self._store.misreport(misreport))

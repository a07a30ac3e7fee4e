"""The optimal manipulations."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from . import _audit
from . import _library as c
from ._library import lib
from ._names import P, R, Side
from ._outcomes import Outcome
from ._results import Audit, FullAudit, Strategy
from ._store import Queries, Store

# Up to this many proposers, copying a matching out costs less than a second search would.
_FEW_PROPOSERS = 1 << 14


def _ask(
    store: Store[Any, Any], found: c.Strategy, search: Callable[[], None]
) -> tuple[Outcome, Outcome]:
    """Has `search` fill in `found`. Returns the truthful outcome, and the strategy's."""
    if store.truthful is not None and len(store.proposers) > _FEW_PROPOSERS:
        # Most searches find no gain, and then the matching is the truthful one.
        search()
        if not found.gain:
            truth = Outcome(store.rosters, store.truthful)
            return truth, truth
    partners = np.empty(len(store.proposers), np.uint32)
    found.matching = c.buffer_over(partners)
    search()
    if not found.gain and store.truthful is None:
        store.truthful = partners
    truth = Outcome(store.rosters, store.truthful_partners())
    return truth, truth.changed_to(partners) if found.gain else truth


class ManipulationQueries(Queries[P, R]):
    def alone(self, receiver: R, *, shorten: bool = False) -> Strategy[P, R]:
        """Self manipulation: the best that a receiver gets by reordering its own list.

        With `shorten`, it may also leave proposers out. With several seats, here and below,
        a gain is a sure one: no seat is filled worse, and the weakest partner counts first.
        """
        her = self._store.receivers.id(receiver)
        return self._strategy(
            lib.twosided_self_manipulation, c.NONE, her, c.SHORTEN if shorten else 0
        )

    def accomplice(self, proposer: P, receiver: R, *, allow_regret: bool = False) -> Strategy[P, R]:
        """The best that a receiver gets when only the proposer misreports.

        Unless `allow_regret`, the proposer keeps their partner and the outcome is stable.
        """
        both = self._store.proposers.id(proposer), self._store.receivers.id(receiver)
        flags = c.ALLOW_REGRET if allow_regret else 0
        return self._strategy(lib.twosided_accomplice_manipulation, *both, flags, she_reports=False)

    def pair(self, proposer: P, receiver: R, *, stable_only: bool = False) -> Strategy[P, R]:
        """The best that a receiver gets when both misreport and the proposer keeps their partner.

        With `stable_only`, the outcome is stable under the true lists.
        """
        both = self._store.proposers.id(proposer), self._store.receivers.id(receiver)
        flags = c.STABLE_ONLY if stable_only else 0
        return self._strategy(lib.twosided_pair_manipulation, *both, flags)

    def one_for_all(self, proposer: P, *, fewest: bool = False) -> Strategy[P, R]:
        """The report that is best for all receivers at once, if the proposer keeps their partner.

        To push up a receiver is to move it from below that partner to above. With `fewest`, the
        report pushes up a minimum set rather than the whole `no_regret_set`.
        """
        him = self._store.proposers.id(proposer)
        return self._strategy(lib.twosided_one_for_all, him, c.NONE, c.FEWEST if fewest else 0)

    def _strategy(
        self, function: Any, him: int, her: int, flags: int, *, she_reports: bool = True
    ) -> Strategy[P, R]:
        store = self._store
        proposers, receivers = store.rosters
        agents = [agent for agent in (him, her) if agent != c.NONE]
        about = proposers.label(him) if her == c.NONE else receivers.label(her)
        store.expect_question()
        with store.lock.reading():
            his_len = 0 if him == c.NONE else store.list_len(c.PROPOSERS, him)
            her_len = 0 if her == c.NONE else store.list_len(c.RECEIVERS, her)
            found = c.Strategy(c.Buffer(), *map(c.new_buffer, (his_len, her_len, his_len)))
            truth, outcome = _ask(
                store, found, lambda: store.run(function, *agents, flags, found, about=about)
            )
        return Strategy(
            proposer=proposers.name_or_none(him),
            proposer_list=receivers.named(c.contents(found.proposer_list)),
            receiver=receivers.name_or_none(her) if she_reports else None,
            receiver_list=proposers.named(c.contents(found.receiver_list)),
            beneficiary=receivers.name_or_none(her),
            gain=found.gain,
            matching=outcome,
            truthful_matching=truth,
            pushed_up=receivers.named(c.contents(found.pushed_up)),
        )

    def attainable_partners(self, receiver: R) -> list[P]:
        """Every partner that a receiver with one seat can get alone, in its true order."""
        store = self._store
        her = store.receivers.id(receiver)
        about = store.receivers.label(her)
        partners = store.query_ids(lib.twosided_attainable_partners, her, about=about)
        return store.proposers.named(partners)

    def no_regret_set(self, proposer: P) -> list[R]:
        """The receivers that a proposer can push up and still keep their partner."""
        store = self._store
        him = store.proposers.id(proposer)
        return store.receivers.named(store.query_ids(lib.twosided_no_regret_set, him))

    def audit(
        self,
        *,
        proposers: Iterable[P] | None = None,
        receivers: Iterable[R] | None = None,
        threads: int = 1,
        progress: Callable[[int, int], object] | None = None,
    ) -> Audit[P, R]:
        """A report for each proposer and each receiver with one seat; see also `full_audit`.

        `proposers` and `receivers` narrow a side to those named.
        The answer does not depend on `threads`. `progress(done, total)` is told, in the
        calling thread, how many agents are finished.
        """
        return _audit.audit(self._store, (proposers, receivers), threads, progress)

    def full_audit(
        self,
        *,
        proposers: Iterable[P] | None = None,
        receivers: Iterable[R] | None = None,
        threads: int = 1,
        progress: Callable[[int, int], object] | None = None,
        proposing: Side = "proposers",
    ) -> FullAudit[P, R]:
        """Every gain: of each receiver alone, by an accomplice, as a pair and by shortening,
        whatever its seats; and of each proposer's one-for-all. The arguments are `audit`'s.

        With the receivers `proposing`, it is each agent's best gain by any misreport of their
        own, on both sides. Misreports for someone else's sake are then not examined.
        """
        return _audit.full_audit(self._store, (proposers, receivers), threads, progress, proposing)

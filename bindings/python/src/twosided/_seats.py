"""Numbers for the receivers: their seats and their lower quotas."""

import warnings
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _labels
from . import _library as c
from ._errors import Error, QuotaWarning, status_error, whole_number
from ._labels import Labels
from ._library import lib
from ._names import R, Roster, entries
from ._results import Shortfall, abridged
from ._store import Store

Seats = Mapping[R, int] | Iterable[int]


def _by_label(series: Any, receivers: Roster[Any], labels: Labels, what: str) -> Iterable[Any]:
    """The id that each entry of a series is for. It need not have one for everyone."""
    index = [label for label, _ in series.items()]
    agents = list(map(receivers.find, index))
    if None in agents:
        agents = _labels.agents_named(index, receivers.names if labels is None else labels)
        default = _labels.of_axis(series.index) is None
        if default and len(index) == len(receivers):
            return range(len(index))
    if None in agents or len(set(agents)) < len(agents):
        flawed = _labels.Fit(index, receivers.names if labels is None else labels, agents)
        raise flawed.error(c.RECEIVERS, what)
    return agents


def by_receiver(
    numbers: Seats[R], receivers: Roster[R], what: str, labels: Labels = None
) -> dict[int, int]:
    """`labels` are those of the data frame that the receivers came from."""
    agents: Iterable[int]
    # Not only a Mapping: the index of a pandas Series must not be ignored.
    if hasattr(numbers, "items"):
        counts = [count for _, count in numbers.items()]
        if hasattr(numbers, "index"):
            agents = _by_label(numbers, receivers, labels, what)
        else:
            agents = [receivers.id(name, what) for name, _ in numbers.items()]
    else:
        counts, agents = entries(numbers, what), range(len(receivers))
        if len(counts) != len(receivers):
            message = f"{what} has {len(counts)} entries, for {len(receivers)} receivers"
            raise Error(message, c.WRONG_LENGTH)
    return {
        agent: whole_number(count, f"the {what} of {receivers.label(agent)}")
        for agent, count in zip(agents, counts, strict=True)
    }


def missed_quotas(store: Store[Any, R], partners: NDArray[np.uint32]) -> dict[R, Shortfall]:
    quotas, lacking = store.lower_quotas, np.zeros(len(store.receivers), np.uint32)
    lacking[list(quotas)] = list(quotas.values())
    arrays = c.ids_at(lacking), len(lacking), c.ids_at(partners), len(partners)
    if status := lib.twosided_quota_shortfalls(*arrays):
        raise status_error("the lower quotas", status)
    return {
        store.receivers.names[agent]: Shortfall(quotas[agent], quotas[agent] - int(lacking[agent]))
        for agent in np.flatnonzero(lacking).tolist()
    }


def warn_of_missed_quotas(store: Store[Any, Any], partners: NDArray[np.uint32]) -> None:
    """Warns the caller of the public method that calls this."""
    if store.lower_quotas and (missed := list(missed_quotas(store, partners).items())):
        lines = abridged(missed, lambda x: f"receiver {x[0]!r} has {x[1].matched} of {x[1].quota}")
        message = f"no stable matching meets the lower quotas: {', '.join(lines)}"
        warnings.warn(f"{message}; see missed_quotas()", QuotaWarning, stacklevel=3)

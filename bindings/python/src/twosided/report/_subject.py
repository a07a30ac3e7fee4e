"""A market with what its files said beyond the strict lists."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from .. import Market
from .._names import Side
from ..tables import Note
from ..tables._preferences import Preferences
from ._shape import Rule


@dataclass(frozen=True)
class Subject:
    market: Market[Any, Any]
    notes: list[Note]
    # The files that name the proposers and the receivers.
    origins: tuple[str, str]
    # The market under another seed, with its agents in the same order; None if there are no ties.
    # It is pickled for a cluster.
    draw: Callable[[int], Market[Any, Any]] | None
    # Both sides' lists with their ties, if those are known.
    lists: Sequence[Preferences] | None = None
    proposing: Side = "proposers"
    rules: Sequence[Rule] = ()
    # The receiver of each proposer who was fixed in advance, by position. `market` has neither
    # that proposer's list nor that seat.
    fixed: Mapping[int, int] = field(default_factory=dict)


@dataclass(frozen=True)
class Group:
    """Those who might act together, by the market's names, and the file that names them."""

    proposers: Sequence[Any]
    receivers: Sequence[Any]
    origin: str
    budget: int | None = None

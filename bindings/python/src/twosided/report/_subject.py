"""A market with what its files said beyond the strict lists."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from .. import Market
from .._names import Side
from ..tables import Note, Tables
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

    @staticmethod
    def of_tables(tables: Tables, origins: tuple[str, str]) -> Subject:
        draw = tables._tied.draw if tables.has_ties else None
        return Subject(tables.market, tables.notes, origins, draw, tables._tied.lists)


@dataclass(frozen=True)
class Group:
    """Those who might act together, by the market's names, and the file that names them."""

    proposers: Sequence[Any]
    receivers: Sequence[Any]
    origin: str
    budget: int | None = None

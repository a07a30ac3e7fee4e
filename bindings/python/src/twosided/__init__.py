"""Stable matching by deferred acceptance, and its optimal manipulations.

After Hosseini, Umar and Vaish, "Two for One & One for All: Two-Sided Manipulation in
Matching Markets". Proposers and receivers are the paper's men and women. Start at `Market`.
"""

from ._errors import Error, QuotaWarning, UndecidedError
from ._library import lib as _lib
from ._lottery import lottery_order
from ._market import Market
from ._matrices import Lists, Ranks, Scores
from ._names import Side
from ._results import (
    Audit,
    Best,
    Finding,
    FullAudit,
    GroupMisreport,
    GroupStrategy,
    Manipulation,
    Misreport,
    Move,
    Obstacle,
    Proposal,
    ProposerReport,
    ReceiverReport,
    Rotation,
    Shortfall,
    Strategy,
    Undecided,
)
from ._review import STANDING, Cutoffs, Reason, Ties
from ._sources import Model, RandomLists, Rows

__all__ = [
    "STANDING",
    "Audit",
    "Best",
    "Cutoffs",
    "Error",
    "Finding",
    "FullAudit",
    "GroupMisreport",
    "GroupStrategy",
    "Lists",
    "Manipulation",
    "Market",
    "Misreport",
    "Model",
    "Move",
    "Obstacle",
    "Proposal",
    "ProposerReport",
    "QuotaWarning",
    "RandomLists",
    "Ranks",
    "Reason",
    "ReceiverReport",
    "Rotation",
    "Rows",
    "Scores",
    "Shortfall",
    "Side",
    "Strategy",
    "Ties",
    "Undecided",
    "UndecidedError",
    "force_portable",
    "lottery_order",
    "uses_vector_instructions",
    "version_number",
]

__version__: str = _lib.twosided_version().decode()


def version_number() -> int:
    """The version as major * 10000 + minor * 100 + patch."""
    return int(_lib.twosided_version_number())


def force_portable(forced: bool = True) -> None:
    """Makes the whole process use only portable code, or lifts that. Answers are the same."""
    _lib.twosided_force_portable(bool(forced))


def uses_vector_instructions() -> bool:
    """Whether the library is using vector instructions."""
    return bool(_lib.twosided_uses_vector_instructions())


# Pickles and tracebacks then use the public names, which leaves the private modules free to move.
for _public in (
    *(Market, Error, Misreport, Strategy, Proposal),
    *(Audit, Best, ProposerReport, ReceiverReport),
    *(FullAudit, Finding, Undecided, Move, Rotation, Shortfall, QuotaWarning),
    *(GroupMisreport, GroupStrategy, Obstacle, UndecidedError, Cutoffs, Reason, Ties),
):
    _public.__module__ = __name__

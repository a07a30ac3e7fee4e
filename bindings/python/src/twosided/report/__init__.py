"""The audit's report, as text, JSON and a page. It serves the command, and is no public API."""

from ._build import DETAILS, build
from ._lotteries import repeat_audit
from ._rendering import as_html, as_json, as_text
from ._shape import Cutoffs, Rule, Settings
from ._subject import Group, Subject

__all__ = [
    "DETAILS",
    "Cutoffs",
    "Group",
    "Rule",
    "Settings",
    "Subject",
    "as_html",
    "as_json",
    "as_text",
    "build",
    "repeat_audit",
]

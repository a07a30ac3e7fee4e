"""Running a match: its rules, and the answers that defend its outcome. Start at `read_scheme`."""

from ._chances import chances
from ._check import check
from ._cutoffs import cutoffs
from ._explain import Step, Story, explain
from ._groups import read_group
from ._outcome import match
from ._reading import read_scheme
from ._scheme import Scheme
from ._showing import applications, as_text
from ._verdict import Verdict

__all__ = [
    "Scheme",
    "Step",
    "Story",
    "Verdict",
    "applications",
    "as_text",
    "chances",
    "check",
    "cutoffs",
    "explain",
    "match",
    "read_group",
    "read_scheme",
]

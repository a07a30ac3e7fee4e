"""Stage 4: named rules that weigh the readings of a sheet, and then judge the market.

`_scores` and `_vetoes` compare readings, for `_choosing`. The best of them may still be bad, so
the rules in `signs` look for what speaks against it. `_verdict` alone decides what follows.
"""

from ._choosing import choose
from ._verdict import Verdict, judge

__all__ = ["Verdict", "choose", "judge"]

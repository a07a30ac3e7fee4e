"""The matching that a scheme gives."""

from typing import Any

import numpy as np

from ..tables import OptionError
from ._lists import Ints
from ._scheme import Scheme

_NEEDS_PROPOSERS = (
    "--efficient improves on the matching in which the proposers propose. Leave out --proposing."
)


def efficient_partners(scheme: Scheme) -> Ints:
    if scheme.proposing != "proposers":
        raise OptionError(scheme.sides.reword(_NEEDS_PROPOSERS))
    scheme.refuse_kept_ties()
    return scheme.market.efficient_matching_ids()


def cost_of_efficiency(scheme: Scheme, partners: Ints) -> str:
    """What the efficient `partners` change, and what they cost."""
    text = "This is Kesten's efficiency-adjusted matching, which need not be stable. "
    if moved := int(np.count_nonzero(partners != scheme.open_partners)):
        noun = scheme.sides.proposer
        waived = len(np.unique(scheme.market.check_ids(partners)["proposer"]))
        ties = " once ties are broken" if scheme.has_ties else ""
        text += (
            f"It gives {noun.counted(moved)} a better choice{ties} and nobody a worse one, "
            f"and waives the priority of {noun.counted(waived)}."
        )
    else:
        text += "Here it is the same as the stable one."
    return text


def match(scheme: Scheme, *, efficient: bool = False) -> dict[Any, Any]:
    """Each proposer's receiver or None, with the fixed pairs.

    With `efficient` it is Kesten's efficiency-adjusted matching, which need not be stable.
    """
    partners = efficient_partners(scheme) if efficient else scheme.open_partners
    return scheme.market.matching_from_ids(scheme.with_fixed(partners))

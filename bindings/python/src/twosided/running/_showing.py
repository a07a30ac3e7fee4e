"""The market as it was read, with its ties broken and its rules applied."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from .._names import SIDES
from ._lists import NOBODY, RECEIVERS, Ints, find_entries, lists_of
from ._scheme import Scheme


class Applications(NamedTuple):
    """Ids, and positions in the lists from 1. The priority is 0 where there is none."""

    proposer: Ints
    receiver: Ints
    choice: Ints
    priority: Ints


def application_ids(scheme: Scheme) -> Applications:
    scheme.refuse_kept_ties()
    his, hers = (lists_of(scheme.market, side) for side in SIDES)
    entries = find_entries(hers, his.other, his.agent)
    priority = np.where(entries == NOBODY, 0, entries - hers.starts[his.other] + 1)
    choice = np.arange(1, len(his.agent) + 1) - his.starts[his.agent]
    return Applications(his.agent, his.other, choice, priority)


def applications(scheme: Scheme) -> list[tuple[Any, Any, int, int | None]]:
    """`(proposer, receiver, choice, priority)` for each application, by proposer and choice.

    Both numbers count from 1. The priority is None where the receiver does not list the applicant.
    """
    rows = zip(*(column.tolist() for column in application_ids(scheme)), strict=True)
    return [
        (scheme.proposer_name(proposer), scheme.receiver_name(receiver), choice, priority or None)
        for proposer, receiver, choice, priority in rows
    ]


def text_lines(scheme: Scheme, comments: bool) -> Iterator[str]:
    scheme.refuse_kept_ties()
    names = scheme.sheets.names
    yield f"{len(names[0])} {len(names[1])}\n"
    for at, side in enumerate(SIDES):
        ids, starts = scheme.market.get_rows(side)
        labels = np.array([f" {other + 1}" for other in range(len(names[1 - at]))], object)
        for agent, (start, end) in enumerate(pairwise(starts.tolist())):
            seats = f" {scheme.tied.seats[agent]}" if at == RECEIVERS else ""
            # A name's repr has no line break, which would end the comment.
            comment = f"  # {names[at][agent]!r}" if comments else ""
            yield f"{agent + 1}{seats}{''.join(labels[ids[start:end]].tolist())}{comment}\n"


def as_text(scheme: Scheme, *, comments: bool = False) -> str:
    """In the text format, with a seat column. With `comments`, each row ends with its name."""
    return "".join(text_lines(scheme, comments))

"""The forms in which one side of a market can be given, matrices aside."""

from __future__ import annotations

import sys
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from itertools import chain
from typing import Any, Generic, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _memory, _rows
from . import _library as c
from ._errors import Error, choice, status_error, whole_number
from ._labels import Labels
from ._library import lib
from ._names import Name, Roster, as_rows, entries, label
from ._results import counted
from ._rows import Ragged
from ._store import Store, check_counts

Model = Literal["uniform", "mallows", "common_score"]

_MODELS = {"uniform": c.UNIFORM, "mallows": c.MALLOWS, "common_score": c.COMMON_SCORE}


class Load(NamedTuple):
    """A side that is ready to be stored. The storage is chosen by its number of `entries`."""

    entries: int
    into: Callable[[Store[Any, Any]], None]


def load_rows(side: int, rows: Ragged) -> Load:
    return Load(len(rows.ids), lambda store: store.set_rows(side, rows))


class Source(ABC, Generic[Name]):
    # A range, if the agents were given no names.
    _names: Sequence[Name]
    # The memory that loading takes for a while, beside the market's.
    _loading_bytes = 0

    @property
    def _given_names(self) -> Labels:
        return None if isinstance(self._names, range) else self._names

    @property
    def _labels(self) -> Labels:
        """What a data frame of the other side may call these agents."""
        return self._given_names

    def _first_listed(self) -> object:
        """A name that this side uses for one of the other side, if it uses names."""
        return None

    def _facing(self, other: Source[Any]) -> Source[Name]:
        """This side, once it is settled who its agents are."""
        return self

    @abstractmethod
    def _prepare(self, own: Roster[Any], others: Roster[Any], other: Source[Any]) -> Load: ...


class NamedLists(Source[Name]):
    def __init__(self, side: int, lists: Mapping[Name, Iterable[Any]]) -> None:
        if not isinstance(lists, Mapping):
            raise TypeError(
                f"a side must be a dict of lists, not {type(lists).__name__}; "
                "for matrices use Market.from_lists, from_ranks, from_scores or from_rows"
            )
        self._names = names = tuple(lists)
        self._lists = as_rows(lists.values(), lambda at: label(side, names[at]))

    def _first_listed(self) -> object:
        return next(chain.from_iterable(self._lists), None)

    def _prepare(self, own: Roster[Any], others: Roster[Any], other: Source[Any]) -> Load:
        starts = _rows.starts_of(list(map(len, self._lists)))
        place = _rows.flat_place(starts, position_in(own))
        ids = others.id_array(list(chain.from_iterable(self._lists)), lambda at: place(0, at))
        # A list longer than the other side repeats a name, within this many entries.
        if (lengths := np.diff(starts)).max(initial=0) > len(others) + 1:
            positions = np.arange(len(ids)) - np.repeat(starts[:-1], lengths)
            ids, starts = _rows.keep(Ragged(ids, starts), positions <= len(others))
        return load_rows(own.side, Ragged(ids, starts))


def position_in(own: Roster[Any]) -> _arrays.Place:
    return lambda agent, position: f"{own.label(agent)}, position {position}"


def names_or_numbers(names: Iterable[Hashable] | None, count: int) -> Sequence[Any]:
    return range(count) if names is None else tuple(entries(names, "names"))


def check_row_count(names: Sequence[Any], rows: int, what: str) -> None:
    if len(names) != rows:
        message = f"{what}: {counted(len(names), 'name')} for {counted(rows, 'row')}"
        raise Error(message, c.WRONG_LENGTH)


def load_ids(
    ids: NDArray[Any], starts: NDArray[np.intp], own: Roster[Any], others: Roster[Any]
) -> Load:
    """Lists back to back, in the caller's type, which may be padded."""
    place = position_in(own)
    checked = _arrays.to_ids(ids[None], len(others), _rows.flat_place(starts, place))[0]
    return load_rows(own.side, _rows.without_padding(Ragged(checked, starts), len(others), place))


class Rows(Source[Any]):
    """A side as lists of 0-based ids, back to back: agent a's is `ids[starts[a]:starts[a + 1]]`.

    These are the `indices` and `indptr` of a CSR matrix, with each row best first. Its agents
    are named by their row numbers, or by `names`.
    """

    def __init__(
        self, ids: ArrayLike, starts: ArrayLike, *, names: Iterable[Hashable] | None = None
    ) -> None:
        self._ids, self._starts = _arrays.vector(ids, "ids"), _arrays.vector(starts, "starts")
        if not len(self._starts):
            raise Error("starts: expected one for each agent, and then the end", c.BAD_STARTS)
        self._names = names_or_numbers(names, len(self._starts) - 1)
        check_row_count(self._names, len(self._starts) - 1, "rows")
        self._loading_bytes = 6 * len(self._ids)

    def _prepare(self, own: Roster[Any], others: Roster[Any], other: Source[Any]) -> Load:
        starts = _rows.checked_starts(self._starts, len(self._ids), own)
        return load_ids(self._ids, starts, own, others)


def numbered(count: int) -> range:
    count = whole_number(count, "the number of agents", bits=128)
    if count > sys.maxsize:
        raise status_error(f"a side of {count:,} agents", c.TOO_LARGE)
    return range(count)


class RandomLists(Source[int]):
    """A side of `count` agents, named from 0, with random lists of at most `max_len` entries.

    Market number `index` of a `seed` is the same on every machine and from every language.
    `parameter`, from 0 to 1, is the dispersion of "mallows" (1 is uniform) or the common
    score's weight in "common_score" (0 is uniform).
    """

    def __init__(
        self,
        count: int,
        *,
        seed: int,
        index: int = 0,
        model: Model = "uniform",
        parameter: float | None = None,
        max_len: int | None = None,
    ) -> None:
        self._names = numbered(count)
        model_id = choice(model, "the model", _MODELS)
        if (parameter is None) != (model_id == c.UNIFORM):
            need = "needs a" if parameter is None else "takes no"
            raise Error(f"the model {model!r} {need} parameter")
        self._max_len = c.NONE if max_len is None else whole_number(max_len, "max_len")
        self._arguments = (
            model_id,
            float(parameter or 0),
            self._max_len,
            whole_number(seed, "seed", bits=64),
            whole_number(index, "index", bits=64),
        )

    def _prepare(self, own: Roster[Any], others: Roster[Any], other: Source[Any]) -> Load:
        return Load(
            len(own) * min(self._max_len, len(others)),
            lambda store: store.call(lib.twosided_market_generate, own.side, *self._arguments),
        )


def load(*sides: Mapping[Any, Iterable[Any]] | Source[Any]) -> tuple[Store[Any, Any], Labels]:
    """The market, and what a series of seats may call its receivers."""
    his, hers = (
        source if isinstance(source, Source) else NamedLists(side, source)
        for side, source in enumerate(sides)
    )
    his, hers = his._facing(hers), hers._facing(his)
    check_counts(len(his._names), len(hers._names))
    _memory.require(his._loading_bytes + hers._loading_bytes, "loading these lists")
    proposers, receivers = Roster(c.PROPOSERS, his._names), Roster(c.RECEIVERS, hers._names)
    loads = his._prepare(proposers, receivers, hers), hers._prepare(receivers, proposers, his)
    store = Store(proposers, receivers, (loads[0].entries, loads[1].entries))
    for side in loads:
        side.into(store)
    return store, hers._labels


def schools(
    proposers: int, receivers: int, list_len: int, seed: int, index: int
) -> Store[int, int]:
    his, hers = Roster(c.PROPOSERS, numbered(proposers)), Roster(c.RECEIVERS, numbered(receivers))
    list_len = whole_number(list_len, "list_len")
    draw = whole_number(seed, "seed", bits=64), whole_number(index, "index", bits=64)
    applications = len(his) * min(list_len, len(hers))
    store = Store(his, hers, (applications, applications))
    store.call(lib.twosided_market_generate_schools, list_len, *draw)
    return store

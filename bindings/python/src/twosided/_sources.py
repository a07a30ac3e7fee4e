"""The forms in which one side of a market can be given."""

import math
import sys
from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Mapping, Sequence
from ctypes import POINTER, c_double
from typing import Any, Generic, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays
from . import _library as c
from ._errors import Error, choice, status_error, whole_number
from ._library import lib
from ._names import Name, entries
from ._results import counted
from ._store import Store

Model = Literal["uniform", "mallows", "common_score"]

_MODELS = {"uniform": c.UNIFORM, "mallows": c.MALLOWS, "common_score": c.COMMON_SCORE}


class Source(ABC, Generic[Name]):
    _names: Sequence[Name]
    # The memory that loading takes for a while, beside the market's.
    _loading_bytes = 0

    @abstractmethod
    def _load(self, store: Store[Any, Any], side: int) -> None: ...


class NamedLists(Source[Name]):
    def __init__(self, lists: Mapping[Name, Iterable[Any]]) -> None:
        if not isinstance(lists, Mapping):
            raise TypeError(
                f"a side must be a dict of lists, not {type(lists).__name__}; "
                "for matrices use Market.from_lists, from_ranks or from_scores"
            )
        self._names = tuple(lists)
        self._lists = lists

    def _load(self, store: Store[Any, Any], side: int) -> None:
        lists = enumerate(self._lists.values())
        store.set_rows(side, (store.list_ids(side, agent, names) for agent, names in lists))


class _Matrix(Source[Any]):
    # A converted copy and the masks that check it.
    _BYTES_PER_ENTRY = 6

    def __init__(self, rows: ArrayLike, *, names: Iterable[Hashable] | None = None) -> None:
        what = type(self).__name__.lower()
        self._rows = matrix = _arrays.as_matrix(rows, what)
        self._names = range(len(matrix)) if names is None else tuple(entries(names, "names"))
        if len(self._names) != len(matrix):
            message = (
                f"{what}: {counted(len(self._names), 'name')} for {counted(len(matrix), 'row')}"
            )
            raise Error(message, c.WRONG_LENGTH)
        width = max(map(len, matrix), default=0) if isinstance(matrix, list) else matrix.shape[1]
        self._loading_bytes = self._BYTES_PER_ENTRY * len(matrix) * width

    def _columns(self, store: Store[Any, Any], side: int, entry: str) -> _arrays.Place:
        """Checks that there is a column for everyone on the other side, and names the cells."""
        own, others = store.rosters[side], store.rosters[1 - side]
        for agent, row in enumerate(self._rows if isinstance(self._rows, list) else self._rows[:1]):
            if len(row) != len(others):
                sizes = f"{counted(len(row), entry)} for {counted(len(others), others.role)}"
                raise Error(f"{own.label(agent)}: {sizes}", c.WRONG_LENGTH)
        return lambda row, column: f"{own.label(row)}, {entry} for {others.label(column)}"


class Lists(_Matrix):
    """A side as rows of 0-based ids, best first, with -1 after the end of a short list.

    Its agents are named by their row numbers, or by `names`.
    """

    def _load(self, store: Store[Any, Any], side: int) -> None:
        def place(row: int, column: int) -> str:
            return f"{store.rosters[side].label(row)}, position {column}"

        others = len(store.rosters[1 - side])
        lists = _arrays.to_ids(self._rows, others, place)
        _arrays.check_padding(lists, others, place)
        store.call(lib.twosided_market_set_lists, side, lists.ctypes.data_as(c.Ids), lists.shape[1])


class Ranks(_Matrix):
    """A side as rows in which entry b is b's place in the list: 0 is best, -1 is unlisted.

    Its agents are named by their row numbers, or by `names`.
    """

    def _load(self, store: Store[Any, Any], side: int) -> None:
        others = len(store.rosters[1 - side])
        ranks = _arrays.to_ids(self._rows, others, self._columns(store, side, "rank"))
        store.call(lib.twosided_market_set_ranks, side, ranks.ctypes.data_as(c.Ids), others)


class Scores(_Matrix):
    """A side as rows in which entry b is the score for b. Higher is better.

    A score at or below `cutoff` is unlisted. Ties go to whoever comes first in `tie_order`,
    which names the whole other side; without it, `seed` draws that order. Its agents are
    named by their row numbers, or by `names`.
    """

    _BYTES_PER_ENTRY = 8

    def __init__(
        self,
        rows: ArrayLike,
        *,
        names: Iterable[Hashable] | None = None,
        cutoff: float = -math.inf,
        tie_order: Iterable[Hashable] | None = None,
        seed: int = 0,
    ) -> None:
        super().__init__(rows, names=names)
        self._cutoff = float(_arrays.to_scores([[cutoff]], lambda *_: "cutoff")[0, 0])
        self._tie_order = None if tie_order is None else entries(tie_order, "tie_order")
        self._seed = whole_number(seed, "seed", bits=64)

    def _load(self, store: Store[Any, Any], side: int) -> None:
        others = store.rosters[1 - side]
        order = None
        if self._tie_order is not None:
            ids = others.ids(self._tie_order, "tie_order")
            times = np.bincount(np.array(ids, np.intp), minlength=len(others))
            for agent in np.flatnonzero(times != 1)[:1]:
                raise Error(f"tie_order names {others.label(agent)} {times[agent]} times, not once")
            order = c.id_array(ids)
        scores = _arrays.to_scores(self._rows, self._columns(store, side, "score"))
        matrix = (scores.ctypes.data_as(POINTER(c_double)), len(others))
        store.call(lib.twosided_market_set_scores, side, *matrix, self._cutoff, order, self._seed)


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
        count = whole_number(count, "the number of agents", bits=128)
        if count > sys.maxsize:
            raise status_error(f"a side of {count:,} agents", c.TOO_LARGE)
        self._names = range(count)
        model_id = choice(model, "the model", _MODELS)
        if (parameter is None) != (model_id == c.UNIFORM):
            need = "needs a" if parameter is None else "takes no"
            raise Error(f"the model {model!r} {need} parameter")
        self._arguments = (
            model_id,
            float(parameter or 0),
            c.NONE if max_len is None else whole_number(max_len, "max_len"),
            whole_number(seed, "seed", bits=64),
            whole_number(index, "index", bits=64),
        )

    def _load(self, store: Store[Any, Any], side: int) -> None:
        store.call(lib.twosided_market_generate, side, *self._arguments)


def load(*sides: Mapping[Any, Iterable[Any]] | Source[Any]) -> Store[Any, Any]:
    proposers, receivers = (
        side if isinstance(side, Source) else NamedLists(side) for side in sides
    )
    loading_bytes = max(proposers._loading_bytes, receivers._loading_bytes)
    store = Store(proposers._names, receivers._names, loading_bytes)
    proposers._load(store, c.PROPOSERS)
    receivers._load(store, c.RECEIVERS)
    return store

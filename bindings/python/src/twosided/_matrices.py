"""A side given as a matrix of ids, ranks or scores."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable
from copy import copy
from ctypes import POINTER, c_double
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _grids, _labels, _rows
from . import _library as c
from ._arrays import Place
from ._errors import Error, status_error, whole_number
from ._grids import Convert, Grid, SparseGrid
from ._labels import Labels
from ._library import lib
from ._lottery import lottery_order
from ._names import SIDES, Roster, entries
from ._results import counted
from ._rows import Ragged
from ._sources import (
    Load,
    Source,
    check_row_count,
    load_ids,
    load_rows,
    names_or_numbers,
    position_in,
)
from ._store import Store


class _Matrix(Source[Any]):
    # A converted copy and the masks that check it.
    _BYTES_PER_ENTRY = 6
    # What stands in a column that belongs to an agent of the other side, if columns do.
    _ENTRY = ""

    def __init__(self, rows: ArrayLike, *, names: Iterable[Hashable] | None = None) -> None:
        self._what = type(self).__name__.lower()
        self._rows = grid = _grids.read(rows, self._what)
        self._names = names_or_numbers(names, len(grid))
        if not (isinstance(grid, Grid) and any(grid.labels)):
            check_row_count(self._names, len(grid), self._what)
        if isinstance(grid, Grid):
            cells = math.prod(grid.shape)
        else:
            cells = sum(map(len, grid)) if isinstance(grid, list) else len(grid.values)
        self._loading_bytes = self._BYTES_PER_ENTRY * cells

    @property
    def _labels(self) -> Labels:
        if self._given_names is None and isinstance(self._rows, Grid):
            return self._rows.labels[0]
        return self._given_names

    def _facing(self, other: Source[Any]) -> Source[Any]:
        if not isinstance(self._rows, Grid):
            return self
        faced, own = copy(self), self._given_names
        # Lists that name agents by text can only mean this frame's labels.
        if own is None and isinstance(name := other._first_listed(), str):
            own = next((axis for axis in self._rows.labels if name in set(axis or ())), None)
        others = other._given_names if self._ENTRY else None
        faced._rows = grid = self._rows.facing(own, others)
        if own is None:
            faced._names = range(len(grid))
        elif self._given_names is None:
            faced._names = tuple(grid.labels[0] or own)
        return faced

    def _row_order(self, grid: Grid, own: Roster[Any]) -> list[int] | None:
        order = _labels.fit(grid.labels[0], self._given_names).order(own.side, self._what)
        check_row_count(self._names, len(grid), self._what)
        return order

    def _place(self, own: Roster[Any], others: Roster[Any]) -> Place:
        return lambda row, column: f"{own.label(row)}, {self._ENTRY} for {others.label(column)}"

    def _check_widths(self, widths: Iterable[int], own: Roster[Any], others: Roster[Any]) -> None:
        for agent, width in zip(range(len(own)), widths, strict=False):
            if width != len(others):
                sizes = f"{counted(width, self._ENTRY)} for {counted(len(others), others.role)}"
                raise Error(f"{own.label(agent)}: {sizes}", c.WRONG_LENGTH)

    def _full(
        self, convert: Convert, own: Roster[Any], others: Roster[Any], other: Source[Any]
    ) -> NDArray[Any]:
        """The cells, with a row for each of `own` and a column for each of `others`."""
        grid = self._rows
        if not isinstance(grid, Grid):
            assert isinstance(grid, list)
            self._check_widths(map(len, grid), own, others)
            cells = _arrays.end_to_end(grid).reshape(len(own), len(others))
            return convert(cells, self._place(own, others))
        rows = self._row_order(grid, own)
        fit = _labels.fit(grid.labels[1], other._labels)
        # Another frame's labels are not names: they count only if they fit exactly.
        by_label = fit.exact or other._given_names is not None
        columns = fit.order(others.side, self._what) if by_label else None
        self._check_widths([grid.shape[1]], own, others)
        return grid.cells(convert, self._place(own, others), rows, columns)

    def _stored(
        self, grid: SparseGrid, convert: Convert, own: Roster[Any], others: Roster[Any]
    ) -> tuple[Ragged, NDArray[Any], Place]:
        """A sparse matrix's columns, its converted values, and words for one of those."""
        self._check_widths([grid.shape[1]], own, others)
        starts = _rows.checked_starts(grid.starts, len(grid.values), own)
        position = _rows.flat_place(starts, position_in(own))
        ids = _arrays.to_ids(grid.columns[None], len(others), position)[0]
        cell = self._place(own, others)
        place = _rows.flat_place(starts, lambda agent, at: cell(agent, ids[starts[agent] + at]))
        return Ragged(ids, starts), convert(grid.values[None], place)[0], place


def _agents(starts: NDArray[np.intp]) -> NDArray[np.intp]:
    """Whose list each entry is in."""
    return np.repeat(np.arange(len(starts) - 1), np.diff(starts))


class Lists(_Matrix):
    """A side as rows of 0-based ids, best first, with -1 or blanks after a short list.

    Its agents are named by their row numbers, or by `names`, to which a data frame is aligned.
    """

    def _prepare(self, own: Roster[Any], others: Roster[Any], other: Source[Any]) -> Load:
        grid = self._rows
        if isinstance(grid, SparseGrid):
            raise TypeError(
                "lists: a sparse matrix keeps no order; use Ranks or Scores for its values, "
                "or Rows(matrix.indices, matrix.indptr) if each row is stored best first"
            )
        if isinstance(grid, list):
            starts = _rows.starts_of(list(map(len, grid)))
            return load_ids(_arrays.end_to_end(grid), starts, own, others)
        place = position_in(own)
        ids = grid.cells(_to_ids_below(len(others)), place, self._row_order(grid, own), None)
        padded = Ragged(ids.ravel(), np.arange(len(own) + 1, dtype=np.intp) * ids.shape[1])
        return load_rows(own.side, _rows.without_padding(padded, len(others), place))


def _to_ids_below(others: int) -> Convert:
    return lambda cells, place: _arrays.to_ids(cells, others, place)


class Ranks(_Matrix):
    """A side as rows in which entry b is b's rank in the list: 0 is best.

    -1, a blank, and what a SciPy matrix does not store are unlisted. Its agents are named by
    their row numbers, or by `names`. A data frame is aligned to the names of both sides.
    """

    _ENTRY = "rank"

    def _prepare(self, own: Roster[Any], others: Roster[Any], other: Source[Any]) -> Load:
        convert = _to_ids_below(len(others))
        if isinstance(self._rows, SparseGrid):
            return load_rows(own.side, _by_rank(*self._stored(self._rows, convert, own, others)))
        ranks = self._full(convert, own, others, other)

        def into(store: Store[Any, Any]) -> None:
            store.call(lib.twosided_market_set_ranks, own.side, c.ids_at(ranks), len(others))

        return Load(int(np.count_nonzero(ranks != c.NONE)), into)


def _by_rank(rows: Ragged, ranks: NDArray[np.uint32], place: Place) -> Ragged:
    agents = _agents(rows.starts)
    order = np.lexsort((ranks, agents))
    ranks, positions = ranks[order], np.arange(len(order)) - rows.starts[agents]
    for at in np.flatnonzero((ranks != positions) & (ranks != c.NONE))[:1]:
        status = c.TIED_RANKS if ranks[at] < positions[at] else c.RANK_GAP
        hint = "" if positions[at] else "; the best is 0, and a sparse matrix must store that too"
        raise Error(f"{status_error(place(0, order[at]), status)}{hint}", status)
    return _rows.keep(Ragged(rows.ids[order], rows.starts), ranks != c.NONE)


class Scores(_Matrix):
    """A side as rows in which entry b is the score for b. Higher is better.

    A score at or below `cutoff`, in its own precision, is unlisted; so is what a SciPy matrix
    does not store. Ties go to whoever comes first in `tie_order`, which names the whole other
    side; without it, `seed` draws that order. Its agents are named by their row numbers, or by
    `names`. A data frame is aligned to the names of both sides.
    """

    _BYTES_PER_ENTRY = 9
    _ENTRY = "score"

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
        self._cutoff = _arrays.to_cutoff(cutoff)
        self._tie_order = None if tie_order is None else entries(tie_order, "tie_order")
        self._seed = whole_number(seed, "seed", bits=64)

    def _ties(self, others: Roster[Any]) -> NDArray[np.uint32]:
        if self._tie_order is None:
            return lottery_order(self._seed, SIDES[others.side], len(others))
        order = others.id_array(self._tie_order, lambda at: f"tie_order, position {at}")
        times = np.bincount(order.astype(np.intp), minlength=len(others))
        for agent in np.flatnonzero(times != 1)[:1]:
            raise Error(f"tie_order names {others.label(agent)} {times[agent]} times, not once")
        return order

    def _convert(self, cells: NDArray[Any], place: Place) -> NDArray[np.float64]:
        scores = _arrays.to_scores(cells, place, self._cutoff)
        if (blank := np.isnan(scores)).any():
            where = place(*divmod(int(blank.argmax()), blank.shape[1]))
            remedy = "to leave a blank unlisted, fill it with -inf or the cut-off"
            raise Error(f"{status_error(where, c.NAN_SCORE)}; {remedy}", c.NAN_SCORE)
        return scores

    def _prepare(self, own: Roster[Any], others: Roster[Any], other: Source[Any]) -> Load:
        if math.isnan(self._cutoff):
            raise status_error(SIDES[own.side], c.NAN_SCORE)
        ties = self._ties(others)
        if isinstance(self._rows, SparseGrid):
            rows, values, _ = self._stored(self._rows, self._convert, own, others)
            order = np.lexsort((np.argsort(ties)[rows.ids], -values, _agents(rows.starts)))
            best_first = Ragged(rows.ids[order], rows.starts)
            return load_rows(own.side, _rows.keep(best_first, values[order] > self._cutoff))
        scores = self._full(self._convert, own, others, other)

        def into(store: Store[Any, Any]) -> None:
            matrix = scores.ctypes.data_as(POINTER(c_double)), len(others)
            store.call(
                lib.twosided_market_set_scores, own.side, *matrix, self._cutoff, c.ids_at(ties), 0
            )

        return Load(int(np.count_nonzero(scores > self._cutoff)), into)

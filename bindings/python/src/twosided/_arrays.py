"""From any matrix to the library's element types, with nothing wrapped, rounded or dropped."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _library as c
from ._errors import Error, is_integer_type
from ._names import entries

# Words for a row and a column of the matrix.
Place = Callable[[int, int], str]

PADDING = -1
_LARGEST = float(np.finfo(np.float64).max)
_INEXACT = "does not fit a 64-bit float exactly, which could make a false tie"


def as_matrix(rows: ArrayLike, what: str) -> NDArray[Any] | list[list[Any]]:
    """An array stays one. Nested lists stay lists, as NumPy would coerce their entries."""
    if np.ma.is_masked(rows):
        raise TypeError(f"{what}: a mask would be ignored; fill the masked entries first")
    if isinstance(rows, Sequence) and not isinstance(rows, memoryview):
        nested: Sequence[Any] = rows
        return [entries(row, f"{what}, row {at}") for at, row in enumerate(nested)]
    matrix = np.asarray(rows)
    if matrix.ndim != 2:
        raise Error(f"{what}: expected a row for each agent, not an array of shape {matrix.shape}")
    return matrix


def _refuse(
    bad: NDArray[np.bool_], matrix: NDArray[Any], place: Place, why: str, status: int | None = None
) -> None:
    if bad.any():
        row, column = divmod(int(bad.argmax()), bad.shape[1])
        raise Error(f"{place(row, column)}: {matrix[row, column]} {why}", status)


def _from_rows(rows: list[list[Any]], fits: Callable[[type], bool], place: Place) -> NDArray[Any]:
    """Python's own numbers, which are exact at any size, with short rows padded."""
    matrix = np.full((len(rows), max(map(len, rows), default=0)), PADDING, object)
    for agent, row in enumerate(rows):
        if unfit := {kind for kind in set(map(type, row)) if not fits(kind)}:
            column = next(at for at, entry in enumerate(row) if type(entry) in unfit)
            raise TypeError(f"{place(agent, column)}: {row[column]!r} is of the wrong type")
        matrix[agent, : len(row)] = [x.item() if isinstance(x, np.generic) else x for x in row]
    return matrix


def to_ids(rows: NDArray[Any] | list[list[Any]], others: int, place: Place) -> NDArray[np.uint32]:
    """Ids or ranks below `others`, and NONE for padding."""
    matrix = _from_rows(rows, is_integer_type, place) if isinstance(rows, list) else rows
    if matrix.size == 0:
        return np.empty(matrix.shape, np.uint32)
    if matrix.dtype.kind not in "iu" and not isinstance(rows, list):
        raise TypeError(f"{place(0, 0)}: expected an array of integers, not of {matrix.dtype}")
    if int(matrix.min()) < PADDING or int(matrix.max()) >= others:
        bad = (matrix < PADDING) | (matrix >= others)
        if matrix.dtype.kind == "u" and matrix.itemsize == 4:
            bad &= matrix != c.NONE
        why = f"is out of range: entries are below {others}, and -1 stands for nobody"
        if int(matrix.max()) == others and not (matrix == 0).any():
            why += "; if these are 1-based, subtract 1"
        _refuse(bad, matrix, place, why, c.ID_OUT_OF_RANGE)
    if matrix.dtype == object:
        matrix = matrix.astype(np.int64)
    # Only -1 wraps, to NONE.
    return matrix.astype(np.uint32, order="C")


def check_padding(lists: NDArray[np.uint32], others: int, place: Place) -> None:
    """The library stops reading a row at the end of its list, so nothing may follow that."""
    listed = lists != c.NONE
    late = np.zeros_like(listed)
    np.greater(listed[:, 1:], listed[:, :-1], out=late[:, 1:])
    _refuse(late, lists, place, "follows the -1 that ends the list")
    late[:, others:] = listed[:, others:]
    _refuse(late, lists, place, "is one too many: the list is longer than the other side")


def _is_score_type(kind: type) -> bool:
    return issubclass(kind, (int, float, np.integer, np.floating, np.bool_))


def to_scores(rows: NDArray[Any] | list[list[Any]], place: Place) -> NDArray[np.float64]:
    matrix = _from_rows(rows, _is_score_type, place) if isinstance(rows, list) else rows
    if matrix.size and matrix.dtype.kind not in "biuf" and not isinstance(rows, list):
        raise TypeError(f"{place(0, 0)}: expected an array of real numbers, not of {matrix.dtype}")
    with np.errstate(over="ignore", invalid="ignore"):
        if matrix.dtype == object:
            _refuse((abs(matrix) > _LARGEST) & (abs(matrix) != np.inf), matrix, place, _INEXACT)
        scores = matrix.astype(np.float64, order="C")
        if matrix.itemsize >= 8 and matrix.dtype.type is not np.float64:
            changed = scores.astype(matrix.dtype) != matrix
            if matrix.dtype.kind in "iu":
                # The largest round up past the type's end, and some processors clamp them back.
                changed |= scores >= float(np.iinfo(matrix.dtype).max)
            _refuse(changed & ~np.isnan(scores), matrix, place, _INEXACT)
    return scores

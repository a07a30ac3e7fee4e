"""From any matrix to the library's element types, with nothing wrapped, rounded or dropped."""

import math
from collections.abc import Callable, Sequence
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _library as c
from ._errors import Error, is_integer_type

# Words for a row and a column of the matrix.
Place = Callable[[int, int], str]

PADDING = -1
_LARGEST = float(np.finfo(np.float64).max)
_INEXACT = "does not fit a 64-bit float exactly, which could make a false tie"
_FLOATS = (float, np.floating)
_NARROW_FLOATS: tuple[Any, ...] = (np.float16, np.float32)


def end_to_end(rows: Sequence[Sequence[Any]]) -> NDArray[np.object_]:
    """The rows' entries as they are: NumPy would coerce them to one type."""
    return np.fromiter(chain.from_iterable(rows), object, sum(map(len, rows)))


def vector(values: ArrayLike, what: str) -> NDArray[Any]:
    if np.ma.is_masked(values):
        raise TypeError(f"{what}: a mask would be ignored; fill the masked entries first")
    entries = end_to_end([values]) if isinstance(values, list | tuple) else np.asarray(values)
    if entries.ndim != 1:
        raise Error(f"{what}: expected one dimension, not an array of shape {entries.shape}")
    return entries


def refuse(
    bad: NDArray[np.bool_], matrix: NDArray[Any], place: Place, why: str, status: int | None = None
) -> None:
    if bad.any():
        row, column = divmod(int(bad.argmax()), bad.shape[1])
        raise Error(f"{place(row, column)}: {matrix[row, column]} {why}", status)


def _plain_numbers(
    matrix: NDArray[Any], fits: Callable[[type], bool], place: Place
) -> NDArray[Any]:
    """An array of objects as one of numbers, with NaN for pandas' NA.

    Where no NumPy type holds them exactly they stay Python's own, which are exact at any size.
    """
    kinds = set(map(type, matrix.flat))
    blanks = {kind for kind in kinds if kind.__name__ == "NAType"}
    if unfit := {kind for kind in kinds - blanks if not fits(kind)}:
        at = next(at for at, entry in enumerate(matrix.flat) if type(entry) in unfit)
        where = place(*divmod(at, matrix.shape[1]))
        raise TypeError(f"{where}: {matrix.flat[at]!r} is of the wrong type")
    if len(kinds) == 1 and not blanks:
        plain = np.array(matrix.tolist())
        if plain.dtype.kind == "i" or issubclass(kinds.pop(), _FLOATS):
            return plain
    numbers = (
        math.nan if type(x) in blanks else x.item() if isinstance(x, np.generic) else x
        for x in matrix.flat
    )
    return np.fromiter(numbers, object, matrix.size).reshape(matrix.shape)


def _is_id_type(kind: type) -> bool:
    return is_integer_type(kind) or issubclass(kind, _FLOATS)


def to_whole(matrix: NDArray[Any], place: Place) -> NDArray[Any]:
    """Whole numbers, in a type that compares exactly, with PADDING for a blank."""
    if matrix.size == 0:
        return np.empty(matrix.shape, np.int64)
    if matrix.dtype == object:
        matrix = _plain_numbers(matrix, _is_id_type, place)
    if matrix.dtype.kind in "iu":
        return matrix
    if matrix.dtype.kind not in "fO":
        raise TypeError(f"{place(0, 0)}: expected an array of integers, not of {matrix.dtype}")
    with np.errstate(invalid="ignore"):
        # Only NaN differs from itself.
        matrix = np.where(matrix != matrix, PADDING, matrix)
        broken = matrix % 1 != 0
    if broken.any():
        row, column = divmod(int(broken.argmax()), broken.shape[1])
        raise TypeError(f"{place(row, column)}: {matrix[row, column]} is not a whole number")
    return matrix if matrix.dtype == object else matrix.astype(np.float64, copy=False)


def to_ids(matrix: NDArray[Any], others: int, place: Place) -> NDArray[np.uint32]:
    """Ids or ranks below `others`, and NONE for padding or a blank."""
    matrix = to_whole(matrix, place)
    if matrix.size and (int(matrix.min()) < PADDING or int(matrix.max()) >= others):
        bad = (matrix < PADDING) | (matrix >= others)
        if matrix.dtype.kind == "u" and matrix.itemsize == 4:
            bad &= matrix != c.NONE
        why = f"is out of range: entries are below {others}, and -1 stands for nobody"
        if int(matrix.max()) == others and not (matrix == 0).any():
            why += "; if these are 1-based, subtract 1"
        refuse(bad, matrix, place, why, c.ID_OUT_OF_RANGE)
    if matrix.dtype.kind in "fO":
        matrix = matrix.astype(np.int32)
    # Only -1 wraps, to NONE.
    return matrix.astype(np.uint32, order="C")


def _is_score_type(kind: type) -> bool:
    return issubclass(kind, (int, np.integer, np.bool_, *_FLOATS))


def to_scores(matrix: NDArray[Any], place: Place, cutoff: float = -math.inf) -> NDArray[np.float64]:
    """Exact scores, but for those that are `cutoff` in their own precision, which become it."""
    at_cutoff = _at_cutoff(matrix, cutoff)
    if matrix.size and matrix.dtype == object:
        matrix = _plain_numbers(matrix, _is_score_type, place)
    if matrix.size and matrix.dtype.kind not in "biufO":
        raise TypeError(f"{place(0, 0)}: expected an array of real numbers, not of {matrix.dtype}")
    with np.errstate(over="ignore", invalid="ignore"):
        if matrix.dtype == object:
            refuse((abs(matrix) > _LARGEST) & (abs(matrix) != np.inf), matrix, place, _INEXACT)
        scores = matrix.astype(np.float64, order="C")
        if matrix.itemsize >= 8 and matrix.dtype.type is not np.float64:
            changed = scores.astype(matrix.dtype) != matrix
            if matrix.dtype.kind in "iu":
                # The largest round up past the type's end, and some processors clamp them back.
                changed |= scores >= float(np.iinfo(matrix.dtype).max)
            refuse(changed & ~np.isnan(scores), matrix, place, _INEXACT)
    if at_cutoff is not None:
        scores[at_cutoff] = cutoff
    return scores


def to_cutoff(cutoff: float) -> float:
    """A narrow cut-off covers both its exact value and the decimal that it prints as."""
    exact = float(to_scores(end_to_end([[cutoff]])[None], lambda *_: "cutoff")[0, 0])
    return max(exact, float(str(cutoff))) if type(cutoff) in _NARROW_FLOATS else exact


def _at_cutoff(matrix: NDArray[Any], cutoff: float) -> NDArray[np.bool_] | None:
    """The scores of a narrow type that are the cut-off, rounded up to that type."""
    rounded: dict[type, Any] = {}
    for kind in _NARROW_FLOATS:
        with np.errstate(over="ignore", under="ignore"):
            narrow = kind(cutoff)
        # A cut-off just below a whole number, such as -1e-9, is meant to keep that number.
        keeps_whole = float(narrow).is_integer() and not cutoff.is_integer()
        if cutoff < float(narrow) < math.inf and not keeps_whole:
            rounded[kind] = narrow
    if matrix.dtype.type in rounded:
        return np.asarray(matrix == rounded[matrix.dtype.type])
    if rounded and matrix.dtype == object:
        equal = (type(x) in rounded and x == rounded[type(x)] for x in matrix.flat)
        return np.fromiter(equal, bool, matrix.size).reshape(matrix.shape)
    return None

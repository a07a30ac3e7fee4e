"""JSON: an object of lists, of numbers or of objects; or an array of lists or of records."""

import json
import math
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from .. import _limits
from .._messages import TableError, quoted, some
from ._contents import Contents, Tie, Value

# A Python dict, or JSON below a comment or a code fence, is recognised too. It is then refused,
# where it would be misread as CSV.
_PREAMBLE = re.compile(r"(?:(?://|```).*\n)*")
_START = re.compile(r"""\s*(\[\s*)?\{\s*("[^\n]*?"|'[^\n]*?'|\d+)\s*:|\s*\[\s*\[""")


def recognises(text: str, origin: str) -> bool:
    named = origin.lower().endswith(".json")
    return bool(_START.match(_PREAMBLE.sub("", text, count=1))) or (
        named and text.lstrip().startswith(("{", "["))
    )


def _parse(text: str, origin: str) -> Any:
    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(members := dict(pairs)) < len(pairs):
            [(name, _)] = Counter(name for name, _ in pairs).most_common(1)
            raise TableError(f"{origin}: {quoted(name)} stands twice in one object. Keep one.")
        return members

    try:
        return json.loads(text, object_pairs_hook=without_repeats)
    except json.JSONDecodeError as error:
        place = f"{origin}, line {error.lineno}, character {error.colno}"
        raise TableError(f"{place}: this is not valid JSON: {error.msg}") from None
    except TableError:
        raise
    except (RecursionError, ValueError) as error:
        raise TableError(f"{origin} cannot be read as JSON: {error}") from None


def _single(value: Any, place: str) -> Value:
    if isinstance(value, dict | list):
        raise TableError(
            f"{place}: expected a name or a number, not {quoted(json.dumps(value))}. "
            'Write lists as {"ann": ["Law", "Art"]}.'
        )
    # Python writes a missing number as NaN.
    missing = isinstance(value, float) and math.isnan(value)
    return None if missing else value


def _tie(names: list[Any], place: str) -> Tie:
    # Pairs of a name and its score look like this, and are no tie.
    if not (all(type(n) is str for n in names) or all(type(n) is int for n in names)):
        raise TableError(
            f"{place}: a tie holds names of one kind, unlike {quoted(json.dumps(names))}. "
            'Write scores as {"ann": {"Law": 2, "Art": 1}}.'
        )
    return Tie(tuple(map(str, names)))


def _list(choices: Any, place: str) -> list[Value]:
    """A list within the list is a tie."""
    if not isinstance(choices, list):
        return [_single(choices, place)]
    return [_tie(c, place) if isinstance(c, list) else _single(c, place) for c in choices]


def _record_rows(
    records: Iterable[tuple[str, Mapping[str, Any]]], origin: str
) -> list[list[Value]]:
    """Labels, then a row for each record, which comes with its place for messages.

    A list under the key "wish" takes the columns "wish 1", "wish 2" and so on.
    """
    flat = []
    for place, record in records:
        cells: dict[str, Value] = {}
        for key, value in record.items():
            if isinstance(value, list):
                cells |= {f"{key} {at}": cell for at, cell in enumerate(_list(value, place), 1)}
            else:
                cells[key] = _single(value, place)
        flat.append(cells)
    labels = list(dict.fromkeys(label for cells in flat for label in cells))
    _limits.check(len(labels) * len(flat), _limits.CELLS, "cells", origin)
    return [[*labels], *([cells.get(label) for label in labels] for cells in flat)]


def _from_array(items: Sequence[Any], origin: str) -> Contents:
    placed = [(f"{origin}, item {at}", item) for at, item in enumerate(items, 1)]
    if all(isinstance(item, dict) for item in items):
        return Contents(origin, _record_rows(placed, origin), header=0)
    return Contents(origin, [_list(item, place) for place, item in placed])


def _from_object(members: Mapping[str, Any], origin: str) -> Contents:
    placed = [(f"{origin}, under {quoted(name)}", value) for name, value in members.items()]
    if members and all(isinstance(value, dict) for value in members.values()):
        rows = _record_rows(placed, origin)
        named = [[name, *row] for name, row in zip(["name", *members], rows, strict=True)]
        return Contents(origin, named, header=0)
    lists = (_list(value, place) for place, value in placed)
    named = [[name, *choices] for name, choices in zip(members, lists, strict=True)]
    return Contents(origin, named, named_lists=True)


def _holds_several_tables(members: Mapping[str, Any]) -> bool:
    """As {"pupils": {"ann": ["Art"]}, "schools": {"Art": ["ann"]}} does."""
    objects = [value for value in members.values() if isinstance(value, dict)]
    arrays = [value for value in members.values() if isinstance(value, list)]
    if any(isinstance(item, dict) for array in arrays for item in array):
        return True
    if 0 < len(objects) < len(members):
        return True
    return any(each and all(isinstance(v, list) for v in each.values()) for each in objects)


def read(text: str, origin: str, title: str | None = None) -> Contents:
    """In a file that holds several tables, `title` is the key of the one to read."""
    content = _parse(text, origin)
    if isinstance(content, dict) and _holds_several_tables(content):
        title = next(iter(content)) if title is None and len(content) == 1 else title
        if title not in content:
            problem = "holds several tables" if title is None else f"has no table {quoted(title)}"
            titles = some(map(quoted, content), len(content))
            raise TableError(f"{origin} {problem}. Choose with --sheet from {titles}.")
        content, origin = content[title], f"{origin}, table {quoted(str(title))}"
    if isinstance(content, dict):
        return _from_object(content, origin)
    if isinstance(content, list):
        return _from_array(content, origin)
    raise TableError(f"{origin} is a single value, and no table")

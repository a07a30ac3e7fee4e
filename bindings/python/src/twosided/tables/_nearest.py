"""The known name that a misspelt one is most like."""

from bisect import bisect
from difflib import get_close_matches

from .cells._words import folded

_ALL_COMPARED = 400
_NEIGHBOURS = 25


class Directory:
    def __init__(self, names: list[str]) -> None:
        self._names = {folded(name): name for name in reversed(names)}
        self._forwards = sorted(self._names)
        self._backwards = sorted(key[::-1] for key in self._names)

    def _rivals(self, key: str) -> list[str]:
        """Among many names, those that begin or end like `key`: one slip spares one end."""
        if len(self._names) <= _ALL_COMPARED:
            return self._forwards

        def around(keys: list[str], key: str) -> list[str]:
            at = bisect(keys, key)
            return keys[max(0, at - _NEIGHBOURS) : at + _NEIGHBOURS]

        alike_ends = [name[::-1] for name in around(self._backwards, key[::-1])]
        return around(self._forwards, key) + alike_ends

    def nearest(self, name: str, *, close: bool = False) -> str | None:
        """With `close`, only a name that differs by a slip or so."""
        key = folded(name[:100])
        if key in self._names:
            return self._names[key]
        found = get_close_matches(key, self._rivals(key), 1, 0.75 if close else 0)
        return self._names[found[0]] if found else None

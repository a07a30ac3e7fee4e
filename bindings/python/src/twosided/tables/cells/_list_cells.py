"""A whole list in one cell: `Art;Law`, `Art > Law = Med`, `['Art', 'Law']` or `{Art} {Law}`."""

import re
from collections.abc import Callable

from ._words import plain, trimmed

# Stands among the marks for a list in brackets, which may have one name or none.
BRACKETS = "["
# Stands for a list such as `{Art} {Law, civil}`, in which each pair of brackets holds one name.
EACH_IN_BRACKETS = "{"
_CLOSING = {"[": "]", "{": "}", "(": ")"}
_NESTING = re.compile(r"""[\[{("']""")
_GROUP = r"\{[^{}]*\}|\[[^\[\]]*\]"
_GROUPS = re.compile(rf"(?:{_GROUP})(?:\s*(?:{_GROUP}))+")
_ARROW = re.compile("[-=]>|>>|[\u2192\u227b]")
_NUMBERED = re.compile(r"(\d+)[.):] +(.+)")
# As NumPy prints an array: quoted names, or numbers, with only spaces between.
_SPACED = re.compile(r"""(?:'[^']*'|"[^"]*"|\d+\.?)(?:\s+(?:'[^']*'|"[^"]*"|\d+\.?))+""")

IsName = Callable[[str], bool]


def _cut(text: str, mark: str) -> list[str]:
    """At each mark that is outside brackets and quotation marks."""
    if not _NESTING.search(text):
        return text.split(mark)
    parts, start, depth, quote = [], 0, 0, ""
    for at, letter in enumerate(text):
        if quote:
            quote = "" if letter == quote else quote
        elif letter in "'\"" and text[at - 1 : at] in " ,;>|\n[{(" and letter in text[at + 1 :]:
            quote = letter
        elif letter in _CLOSING and _CLOSING[letter] in text[at:]:
            depth += 1
        elif letter in ")]}":
            depth = max(depth - 1, 0)
        elif letter == mark and not depth:
            parts.append(text[start:at])
            start = at + 1
    return [*parts, text[start:]]


def _within_brackets(text: str) -> str | None:
    """What one pair of brackets around the whole text holds. R writes a c before it."""
    text = text[1:] if text.startswith("c(") else text
    if len(text) < 2 or _CLOSING.get(text[0]) != text[-1]:
        return None
    depth = 0
    for letter in text[:-1]:
        depth += (letter == text[0]) - (letter == text[-1])
        if not depth:
            return None
    return text[1:-1].strip()


def is_bracketed(text: str) -> bool:
    return _within_brackets(text) is not None or bool(_GROUPS.fullmatch(text))


def is_each_in_brackets(text: str) -> bool:
    return bool(_GROUPS.fullmatch(text))


def _name(text: str) -> str:
    text = trimmed(text)
    return plain(text[1:-1].strip() if len(text) > 1 and text[0] == text[-1] in "'\"" else text)


def _parts(text: str, marks: str) -> list[str]:
    """Cut at the first of the marks that the text holds."""
    text = _ARROW.sub(">", text) if ">" in marks else text
    for mark in marks.replace(BRACKETS, ""):
        if mark in text and len(cut := _cut(text, mark)) > 1:
            parts = [part.strip() for part in cut if part.strip()]
            # A list of one may end in its mark, but `=x` and `>18` are names.
            if len(parts) != 1 or mark in ";,\n|":
                return parts
    return [text] if text else []


def _without_numbers(parts: list[str], is_name: IsName) -> list[str]:
    """As lines are numbered: `1. Art`, `2. Law`."""
    found = [None if is_name(part) else _NUMBERED.fullmatch(part) for part in parts]
    names = [match[2] for at, match in enumerate(found, 1) if match and match[1] == str(at)]
    return names if len(names) == len(parts) else parts


def _tie(part: str, marks: str, is_name: IsName) -> list[str]:
    """The names at one place: `Art = Law`, `(Art, Law)` or just one."""
    if is_name(_name(part)):
        return [_name(part)]
    inner = _within_brackets(part)
    if inner is not None and is_name(_name(inner)):
        return [_name(inner)]
    equals = "=~" if ">" in marks else ""
    names = _parts(part, equals) if inner is None else _parts(inner, ";,=")
    return [name for name in map(_name, names) if name]


def places(text: str, marks: str, is_name: IsName) -> list[list[str]]:
    """A list's places, each with its names. A text for which `is_name` holds is never cut."""
    if is_name(text):
        return [[plain(text)]]
    if marks == EACH_IN_BRACKETS:
        groups = [group[1:-1] for group in re.findall(_GROUP, text)] or [text]
        return [[name] for name in map(_name, groups) if name]
    inner = _within_brackets(text) if BRACKETS in marks else None
    if BRACKETS in marks and _GROUPS.fullmatch(text):
        parts = re.findall(_GROUP, text)
    elif inner is None:
        parts = _parts(text, marks)
    elif is_name(_name(inner)):
        parts = [inner]
    else:
        parts = _parts(" ".join(inner.split()), " " if _SPACED.fullmatch(inner) else ";>,")
    if "\n" in marks:
        parts = _without_numbers(parts, is_name)
    if parts == [text] and not (">" in marks and "=" in text):
        return [[plain(text)]]
    return [names for names in (_tie(part, marks, is_name) for part in parts) if names]

"""What reports call the two sides: the words of `--sides pupil,school`."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass

from ._errors import Error

_IRREGULAR = {"child": "children", "person": "people", "man": "men", "woman": "women"}
# "an hour" and "a university": the article follows the sound.
_TAKES_AN = re.compile(r"(?!uni|use|eu|one\b)[aeiou]|hour|honou?r|heir", re.IGNORECASE)
# Not where it is part of a file's name, an option or a quotation.
_SIDE_WORD = (
    r"(?<![\w/\\.'\"=-])(?P<article>[Aa] )?"
    r"(?P<side>[Pp]roposer|[Rr]eceiver)(?P<plural>s?)(?![\w/\\-]|\.\w)"
)
_MENTIONS_A_SIDE = re.compile("[Pp]roposer|[Rr]eceiver")


def capitalized(text: str) -> str:
    """Unlike `str.capitalize`, it leaves "PhD student" as it is."""
    return text[:1].upper() + text[1:]


def _plural(word: str) -> str:
    start, _, last = word.rpartition(" ")
    if last in _IRREGULAR:
        return f"{start} {_IRREGULAR[last]}".lstrip()
    if re.search("[^aeiou]y$", word):
        return f"{word[:-1]}ies"
    return f"{word}es" if word.endswith(("s", "x", "z", "ch", "sh")) else f"{word}s"


@dataclass(frozen=True)
class Noun:
    """What one side's agents are called."""

    one: str
    many: str

    def __str__(self) -> str:
        return self.one

    @property
    def a(self) -> str:
        """With its indefinite article."""
        return f"{'an' if _TAKES_AN.match(self.one) else 'a'} {self.one}"

    def counted(self, count: int) -> str:
        return f"{count:,} {self.one if count == 1 else self.many}"

    def called(self, name: object) -> str:
        """An agent's name, after this word if it is a bare number, which would not read as one."""
        return f"{capitalized(self.one)} {name}" if str(name).isdecimal() else str(name)


@dataclass(frozen=True)
class Sides:
    proposer: Noun = Noun("proposer", "proposers")
    receiver: Noun = Noun("receiver", "receivers")

    @staticmethod
    def parse(text: str | None) -> Sides:
        """From `pupil,school`. An unusual plural follows a slash: `Kind/Kinder`."""
        if text is None:
            return Sides()
        forms = [[" ".join(form.split()) for form in word.split("/")] for word in text.split(",")]
        if len(forms) != 2 or not all(len(word) <= 2 and all(word) for word in forms):
            raise Error("give a word for one agent of each side, as in pupil,school")
        if not all(form.isprintable() for word in forms for form in word):
            raise Error("the words for the sides cannot hold control characters")
        first, second = (Noun(word[0], word[1] if word[1:] else _plural(word[0])) for word in forms)
        if first.one.casefold() == second.one.casefold():
            raise Error("the two sides need different words, as in pupil,school")
        return Sides(first, second)

    def of(self, side: str) -> Noun:
        """The word for "proposer" or "receiver", in the singular or the plural."""
        return self.proposer if side.startswith("proposer") else self.receiver

    def reword(self, text: str, keep: Iterable[object] = ()) -> str:
        """A sentence of ours that says proposer and receiver, in these words.

        `keep` are the user's own texts that may stand in it, such as names. They stay as they are.
        """
        if self == Sides() or not _MENTIONS_A_SIDE.search(text):
            return text
        kept = {own for own in map(str, keep) if _MENTIONS_A_SIDE.search(own) and own in text}
        longest_first = sorted(kept, key=len, reverse=True)
        pattern = "|".join([*(rf"{re.escape(own)}(?!\w)" for own in longest_first), _SIDE_WORD])
        return re.sub(pattern, self._replacement, text)

    def _replacement(self, found: re.Match[str]) -> str:
        if found["side"] is None:
            return found[0]
        noun = self.of(found["side"].lower())
        words = noun.many if found["plural"] else noun.a if found["article"] else noun.one
        return capitalized(words) if found[0][0].isupper() else words

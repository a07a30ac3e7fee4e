"""Every distinct cell text gets a number, its *word*, so that tables can be compared as arrays."""

from __future__ import annotations

import re
import unicodedata
from decimal import Decimal
from functools import cached_property
from itertools import compress, filterfalse

import numpy as np
from numpy.typing import NDArray

from ._hash_table import MISSING, HashTable

Ints = NDArray[np.signedinteger]
Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

BLANK = 0
_MOST_IN_THE_DICT = 30_000

_INVISIBLE = re.compile("\x1b\\[[0-9;]*m|[\0\u00ad\u200b\u200e\u200f\u2060\ufeff]")
_WHOLE = re.compile(r"(0|-?[1-9]\d*)[.,]00?")
# Past eleven digits a spreadsheet's exponent stands for digits that it has dropped.
_EXPONENT = re.compile(r"\d(\.\d+)?[eE]\+(0\d|10)")
_NUMERIC = re.compile(r"[-+\u2212]?[.,]?\d[\d.,' \u2019]*([eE][-+]?\d+)? ?%?")
# In texts that each stand between two bars: the marks of one that `trimmed` or `plain` may change.
_UNTIDY = ("  ", "| ", " |", "+", "]", ".0|", ",0|", ".00|", ",00|")
_FORM_LABEL = re.compile(r"([^\[]*)\[(.+)\]", re.DOTALL)


def trimmed(text: str) -> str:
    """Without padding and invisible marks, and with each accent joined to its letter."""
    if text.isascii() and text.isprintable():
        return text.strip()
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).strip()


def plain(text: str) -> str:
    """The spelling by which trimmed texts are compared: single spaces, and 12 for 12.0."""
    if text.endswith("0") and (whole := _WHOLE.fullmatch(text)):
        return whole[1]
    if "+" in text and _EXPONENT.fullmatch(text) and Decimal(text) % 1 == 0:
        return str(int(Decimal(text)))
    return " ".join(text.split())


def folded(text: str) -> str:
    """Without case, accents, spaces and punctuation: what two typings of a name share."""
    text = unicodedata.normalize("NFKD", text).casefold()
    return text if text.isalnum() else "".join(filter(str.isalnum, text)) or text


def is_numeric(text: str) -> bool:
    return bool(_NUMERIC.fullmatch(text))


def _are_tidy(texts: list[str]) -> bool:
    """Whether all these texts surely need no cleaning, which is cheap to tell for many at once."""
    joined = f"|{'|'.join(texts)}|"
    if not joined.isprintable() or not unicodedata.is_normalized("NFC", joined):
        return False
    return not any(mark in joined for mark in _UNTIDY)


def first_positions(words: Ints) -> Ints:
    """Where each distinct word first stands, in order."""
    if len(words) * 16 < words.max(initial=0):
        return np.sort(np.unique(words, return_index=True)[1])
    first = np.full(words.max(initial=0) + 1, len(words), np.int32)
    np.minimum.at(first, words, np.arange(len(words), dtype=np.int32))
    return np.sort(first[first < len(words)])


def count_distinct(*columns: Ints) -> int:
    """How many different rows one or two columns of words have."""
    keys = columns[0].astype(np.int64) << 32 | columns[-1]
    keys.sort()
    return int(np.count_nonzero(keys[1:] != keys[:-1])) + bool(len(keys))


class WordSet:
    """Distinct words in the order of their first mention. Indexing tells which words are in it."""

    def __init__(self, mentions: Ints) -> None:
        self._mentions = mentions
        # The last entry is False, and answers for all greater words.
        self._mask = np.zeros(mentions.max(initial=0) + 2, np.bool_)
        self._mask[mentions] = True

    @cached_property
    def words(self) -> Ints:
        return self._mentions[first_positions(self._mentions)]

    @cached_property
    def size(self) -> int:
        return int(np.count_nonzero(self._mask))

    def __getitem__(self, words: Ints) -> Mask:
        return self._mask.take(words, mode="clip")

    def __contains__(self, word: int | np.integer) -> bool:
        return bool(word < len(self._mask) and self._mask[word])

    def __and__(self, other: WordSet) -> WordSet:
        return WordSet(self.words[other[self.words]])

    def __or__(self, other: WordSet) -> WordSet:
        return WordSet(np.concatenate([self.words, other.words]))

    def __sub__(self, other: WordSet) -> WordSet:
        return WordSet(self.words[~other[self.words]])

    def equals(self, other: WordSet) -> bool:
        return np.array_equal(self._mask, other._mask)


class Lexicon:
    """The words of all the tables of one market. A word is an index into `texts`."""

    def __init__(self) -> None:
        self.texts = [""]
        # For a form's `Question [Option]`: the question's text and the option's word.
        self.form_labels: dict[int, tuple[str, int]] = {}
        # Once there are many words, they are found by their hashes. The dict then gains only the
        # texts whose hash another has taken.
        self._words = {"": BLANK}
        self._by_hash: HashTable | None = None
        # The word of each word's plain spelling. Those below `_cleaned` have been looked at.
        self._plain: Ints = np.zeros(1, np.int32)
        self._cleaned = 1
        self._numeric = np.empty(0, np.int8)

    def add(self, text: str) -> int:
        """The word for a text that is in its plain spelling."""
        return self._find(text) or int(self.add_all([text])[0])

    def _find(self, text: str) -> int:
        if (
            self._by_hash is not None
            and self.texts[word := self._by_hash.get_one(hash(text))] == text
        ):
            return word
        return self._words.get(text, BLANK)

    def _add_to_dict(self, cells: list[str]) -> Ints:
        for text in dict.fromkeys(filterfalse(self._words.__contains__, cells)):
            self._words[text] = len(self.texts)
            self.texts.append(text)
        return np.fromiter(map(self._words.__getitem__, cells), np.int32, len(cells))

    def _add_by_hash(self, cells: list[str], by_hash: HashTable) -> Ints:
        hashes = np.fromiter(map(hash, cells), np.int64, len(cells))
        words = by_hash.get(hashes)
        # The blank is in the dict alone, as its word is the table's mark for a free slot.
        unseen = np.flatnonzero((words == MISSING) & (hashes != hash("")))
        _, firsts, which = np.unique(hashes[unseen], return_index=True, return_inverse=True)
        new = np.zeros(len(cells), np.bool_)
        new[unseen[firsts]] = True
        words[unseen] = (len(self.texts) - 1 + np.cumsum(new))[unseen[firsts]][which]
        self.texts += compress(cells, new.tobytes())
        by_hash.add(hashes[new], words[new])
        if self.spell(words[~new]) != list(compress(cells, (~new).tobytes())):
            unlike = [at for at, text in enumerate(self.spell(words)) if text != cells[at]]
            words[unlike] = self._add_to_dict([cells[at] for at in unlike])
        return words

    def add_all(self, cells: list[str]) -> Ints:
        """As `add`, for many texts."""
        if self._by_hash is None and len(self.texts) > _MOST_IN_THE_DICT:
            self._by_hash = HashTable()
            hashes = np.fromiter(map(hash, self.texts), np.int64, len(self.texts))
            hashes, words = np.unique(hashes, return_index=True)
            self._by_hash.add(hashes[words > 0], words[words > 0].astype(np.int32))
        if self._by_hash is None:
            return self._add_to_dict(cells)
        return self._add_by_hash(cells, self._by_hash)

    def add_typed(self, cells: list[str], spellings: dict[int, str]) -> Ints:
        """The plain words for cells as they were typed.

        `spellings` gains the trimmed text of each word that was typed otherwise.
        """
        typed = self.add_all(cells)
        self._clean_new_words()
        words = self._plain[typed]
        for word in np.unique(typed[words != typed]).tolist():
            text, cleaned = trimmed(self.texts[word]), int(self._plain[word])
            if text != self.texts[cleaned]:
                spellings[cleaned] = text
        return words

    def _clean_new_words(self) -> None:
        first, end = self._cleaned, len(self.texts)
        if end > len(self._plain):
            more = np.arange(len(self._plain), end + end // 4, dtype=np.int32)
            self._plain = np.append(self._plain, more)
        self._cleaned = end
        if _are_tidy(self.texts[first:]):
            return
        texts = [plain(trimmed(text)) for text in self.texts[first:]]
        self._plain[first:end] = words = self.add_all(texts)
        for word, text in zip(words.tolist(), texts, strict=True):
            if text.endswith("]") and (label := _FORM_LABEL.fullmatch(text)):
                self.form_labels[word] = (label[1].strip(), self.add(plain(label[2].strip())))

    def find(self, text: str) -> int:
        return self._find(plain(trimmed(text)))

    def spell(self, words: Ints) -> list[str]:
        return list(map(self.texts.__getitem__, words.tolist()))

    def distinct(self, words: Ints) -> Ints:
        """In rising order."""
        if len(words) * 64 < len(self.texts):
            return np.unique(words)
        present = np.zeros(len(self.texts), np.bool_)
        present[words] = True
        return np.flatnonzero(present)

    def numeric(self, words: Ints) -> Mask:
        """Which of the words are written as numbers. Each is looked at once."""
        unseen = -1
        if added := len(self.texts) - len(self._numeric):
            self._numeric = np.append(self._numeric, np.full(added, unseen, np.int8))
        if len(unsorted := words[self._numeric[words] == unseen]):
            fresh = self.distinct(unsorted)
            self._numeric[fresh] = list(map(is_numeric, self.spell(fresh)))
        return self._numeric[words].astype(np.bool_)

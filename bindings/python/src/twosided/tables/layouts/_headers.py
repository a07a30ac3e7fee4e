"""Rows of labels: where one stands, and which of its labels number the places of a list."""

from collections import Counter, defaultdict

import numpy as np

from .. import _labels
from ..cells import Table, WordSet

_LABELS_READ = 200
_SHARED_LETTERS = 4


def headed_row(table: Table, known: WordSet | None) -> int | None:
    """The widest row above the data that has a word such as "name" or "1st choice"."""
    lexicon, best, widest = table.lexicon, None, 1
    rows = table.top_rows
    seen = Counter(word for _, words in rows for word in set(words[:_LABELS_READ].tolist()))
    for row, words in rows:
        hits = words[:0] if known is None else words[known[words]]
        if not lexicon.numeric(hits).all():
            break
        fresh = np.array([seen[word] == 1 for word in words[:_LABELS_READ].tolist()])
        once, recurring = words[:_LABELS_READ][fresh], words[:_LABELS_READ][~fresh]
        headings = {word for word in once.tolist() if _labels.is_heading(lexicon.texts[word])}
        listing = not lexicon.numeric(recurring).all()
        if len(words) > widest and (words[0] in headings or (headings and not listing)):
            best, widest = row, len(words)
        elif best is not None or len(hits) > 1:
            break
    return best


def numbered_families(labels: dict[int, str]) -> list[list[int]]:
    """The sets of columns whose labels differ only in a place's number, each in that order."""
    families = defaultdict(list)
    for column, label in labels.items():
        if found := _labels.ordinal(label):
            stem = () if _labels.choice_number(label) is not None else found[0]
            families[stem].append((found[1], column))

    def is_numbered(family: list[tuple[int, int]]) -> bool:
        number, column = min(family)
        says_so = labels[column] == "1" or _labels.choice_number(labels[column]) is not None
        return says_so or (len(family) > 1 and number <= 1)

    numbered = sorted(filter(is_numbered, families.values()), key=len, reverse=True)
    return [[column for _, column in sorted(family)] for family in numbered]


def are_numbered(labels: list[str]) -> bool:
    return bool(numbered_families(dict(enumerate(labels))))


def are_labels(texts: list[str]) -> bool:
    """Whether they are numbered, speak of choices, or begin or end alike."""
    ends = (
        {text[:_SHARED_LETTERS] for text in texts[1:]},
        {text[-_SHARED_LETTERS:] for text in texts[1:]},
    )
    alike = len(texts) > 2 and min(map(len, ends)) == 1
    return (
        alike
        or are_numbered(texts)
        or any(_labels.mentions(t, _labels.CHOOSING | _labels.NAMING) for t in texts)
    )

"""Writes small tables for the tests, and a known market in every layout."""

import csv
import io
import random
from dataclasses import dataclass

import pytest
from support import PROJECT, lists_of

from twosided.tables import TableError, read_tables

SAMPLE = [PROJECT / "examples/sheets" / name for name in ("pupils.csv", "schools.csv")]
LAYOUTS = ("rows", "columns", "grid", "turned grid", "form", "applications")
NAMINGS = {
    "words": (
        ["uma", "vic", "wes", "xia", "yan", "zoe", "abe", "bea", "cal", "dee", "eli", "fay"],
        ["Kiln", "Loom", "Mill", "Forge", "Press", "Lathe"],
    ),
    "codes": ([str(7001 + at) for at in range(12)], [str(410 + 55 * at) for at in range(6)]),
    "numbered": ([f"Student {at}" for at in range(1, 13)], [f"Lab {at}" for at in range(1, 7)]),
    "from 1": ([str(at) for at in range(1, 13)], [str(at) for at in range(1, 7)]),
    "words and numbers": (
        ["Ana", "Ben", "Cem", "Dov", "Eva", "Fen", "Gus", "Hal", "Ida", "Jon", "Kim", "Lev"],
        [str(at) for at in range(1, 7)],
    ),
}


def as_csv(rows, separator=","):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows(rows)
    return text.getvalue()


def turned(rows):
    width = max(map(len, rows))
    return [[row[at] if at < len(row) else "" for row in rows] for at in range(width)]


@dataclass
class Folder:
    """Reads tables from their contents, which are text, with / for a line's end, or bytes."""

    path: object

    def write(self, name, content):
        if isinstance(content, str):
            content = content.replace(" / ", "\n").encode()
        (self.path / name).write_bytes(content)
        return name

    def read(self, proposers, receivers=None, seats=1, **options):
        return read_tables(
            self.write("pupils.csv", proposers),
            receivers and self.write("schools.csv", receivers),
            seats=seats if isinstance(seats, int) else self.write("seats.csv", seats),
            **options,
        )

    def lists(self, *tables, **options):
        """The proposers' lists."""
        return lists_of(self.read(*tables, ties="file-order", **options).market)[0]


def command_refusal(folder, *tables, **options):
    with pytest.raises(TableError) as caught:
        folder.read(*tables, **options)
    assert "--" not in str(caught.value)
    return caught.value.for_command


def in_layout(lists, others, layout, nouns, rng):
    """One side's rows, with a header, an extra column and a title by chance; and its options."""
    own, other = nouns
    longest = max(map(len, lists.values()))
    options = {}
    if layout in ("rows", "columns"):
        rows = [[name, *choices] for name, choices in lists.items()]
        label = rng.choice(["Choice {}", "{}", "Wunsch {}", None])
        if label:
            rows.insert(0, [own, *(label.format(at + 1) for at in range(longest))])
    elif layout == "applications":
        rows = [[a, b, at] for a in lists for at, b in enumerate(lists[a], 1)]
        rows.insert(0, [own, other, "place"])
        options["choice"] = "place"
    else:
        options["numbers"] = kind = rng.choice(["ranks", "scores"])
        labels = [f"Your order [{name}]" if layout == "form" else name for name in others]
        rows = [[own, *labels]]
        for name, choices in lists.items():
            places = (choices.index(b) + 1 if b in choices else None for b in others)
            rows += [[name, *("" if not n else n if kind == "ranks" else 1 / n for n in places)]]
    headed = rows[0][0] == own
    if headed and layout != "columns" and rng.random() < 0.4:
        if layout == "turned grid":
            rows, layout = turned(rows), "grid"
        width, at = len(rows[0]), rng.choice([0, 1, len(rows[0])])
        extra = rng.choice([("Timestamp", "2026-03-02 09:{:02}"), ("Remarks", "seen {} times")])
        for count, row in enumerate(rows):
            row += [""] * (width - len(row))
            row.insert(at, extra[1].format(count) if count else extra[0])
    if layout in ("columns", "turned grid"):
        rows = turned(rows)
    if rng.random() < 0.3:
        rows = [["Spring round"], [], *rows]
    return rows, options


def tied_market(folder):
    """Writes sheets in which schools rank pupils by their initials alone, and gives the options."""
    rng = random.Random(2)
    pupils, schools = [f"{band}{at}" for band in "abc" for at in range(8)], "UVWXYZ"
    his = [[name, *rng.sample(schools, 4)] for name in pupils]
    bands = {school: rng.sample("abc", 3) for school in schools}
    hers = [[name, *(bands[school].index(name[0]) + 1 for school in schools)] for name in pupils]
    folder.write("pupils.csv", as_csv([["pupil", 1, 2, 3, 4], *his]))
    folder.write("schools.csv", as_csv([["pupil", *schools], *hers]))
    return ["pupils.csv", "schools.csv", "--numbers", "ranks", "--seats", "4"]

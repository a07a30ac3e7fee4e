"""The shapes that docs/tables.md and docs/file-formats.md promise to read.

Each function writes one side's lists, given the side and the other side.
"""

import json
from collections.abc import Callable
from datetime import timedelta
from itertools import accumulate
from typing import NamedTuple

from .sheets import START, Sheet, Text, add_column, turned

ORDINALS = ["First", "Second", "Third", "Fourth", "Fifth", "Sixth"]
LABELS = ("Choice {}", "choice_{}", "Pref{}", "{}", "Wunsch {}", "{}. Wahl", "Your wishes [{}]")


def choice_labels(rng, count):
    if count <= len(ORDINALS) and rng.random() < 0.25:
        return [f"{ordinal} choice" for ordinal in ORDINALS[:count]]
    pattern = rng.choice(LABELS)
    return [pattern.format(at + 1) for at in range(count)]


def ranks(places):
    """Each name's place, where a tie of two is followed by the third place."""
    firsts = accumulate(map(len, places), initial=1)
    return {name: rank for rank, tie in zip(firsts, places, strict=False) for name in tie}


def bare_rows(rng, side, other):
    lists = [[name, *choices] for name, choices in side.flat().items()]
    return Sheet(lists, headers=0, remedies={"layout": "rows"})


def rows(rng, side, other):
    lists = bare_rows(rng, side, other).rows
    labels = choice_labels(rng, max(map(len, lists)) - 1)
    return Sheet([[side.noun, *labels], *lists], remedies={"layout": "rows", "names": side.noun})


def columns(rng, side, other):
    lists = turned(bare_rows(rng, side, other).rows)
    return Sheet(lists, headers=0, remedies={"layout": "columns", "header": 0})


def grid(rng, side, other, label="{}", kind=None):
    kind = kind or rng.choice(["ranks", "scores"])
    top, step = len(other.names) + 1, rng.choice([1, 5, 0.25])
    table = [[side.noun, *map(label.format, other.names)]]
    for name, places in side.lists.items():
        cells = {x: n if kind == "ranks" else (top - n) * step for x, n in ranks(places).items()}
        table.append([name, *(cells.get(x, "") for x in other.names)])
    return Sheet(table, options={"numbers": kind}, remedies={"layout": "rows", "names": side.noun})


def turned_grid(rng, side, other):
    sheet = grid(rng, side, other)
    sheet.rows[0][0] = rng.choice([other.noun, ""])
    remedies = {"layout": "columns", "names": sheet.rows[0][0] or None}
    return Sheet(turned(sheet.rows), 1, sheet.options, remedies, takes_columns=False)


def form_grid(rng, side, other):
    sheet = grid(rng, side, other, "Please rank these [{}]", "ranks")
    if rng.random() < 0.4:
        words = {1: "1st choice", 2: "2nd choice", 3: "3rd choice"}
        words |= {n: f"{n}th choice" for n in range(4, 21)}
        for row in sheet.rows[1:]:
            row[1:] = [words.get(cell, cell) for cell in row[1:]]
    return sheet


def qualtrics(rng, side, other):
    """Its three rows of labels: short names, the questions, and what it needs for an import."""
    lists = grid(rng, side, other, kind="ranks").rows[1:]
    short = ["StartDate", "Status", "Progress", "Finished", "Q1"]
    short += [f"Q2_{at}" for at in range(1, len(other.names) + 1)]
    questions = ["Start Date", "Response Type", "Progress", "Finished", "Your name"]
    questions += [f"Drag these into your order - {name}" for name in other.names]
    imports = [json.dumps({"ImportId": label.replace("Q", "QID")}) for label in short]
    answers = [
        [START + timedelta(hours=at), "IP Address", 100, "True", *row]
        for at, row in enumerate(lists)
    ]
    options = {"numbers": "ranks", "names": "Q1"}
    return Sheet([short, questions, imports, *answers], 3, options, takes_columns=False)


def headless_grid(rng, side, other):
    sheet = grid(rng, side, other)
    return Sheet(sheet.rows[1:], 0, sheet.options | {"header": 0}, {"layout": "rows", "names": "A"})


def applications(rng, side, other, shuffled=0.3):
    label = rng.choice(["place", "Rank", "Toive"])
    nouns = (side.noun, other.noun) if side.noun != other.noun else ("from", "to")
    table = [[a, b, n] for a, places in side.lists.items() for b, n in ranks(places).items()]
    if rng.random() < shuffled:
        rng.shuffle(table)
    remedies = {"names": nouns[0]}
    return Sheet([[*nouns, label], *table], options={"choice": label}, remedies=remedies)


def merged_applications(rng, side, other):
    """An agent's name stands once, in a cell that spans all the agent's rows."""
    sheet = applications(rng, side, other, shuffled=0)
    top = 1
    for choices in side.flat().values():
        sheet.merged += [(top, 0, top + len(choices) - 1, 0)] * (len(choices) > 1)
        top += len(choices)
    return sheet


# How to write a list in one cell, the marks that no name may then hold, and the --split for it.
CELL_STYLES = (
    (";".join, "", "semicolon"),
    (lambda names: ";".join(names) + ";", "", "semicolon"),
    (", ".join, ",", "comma"),
    (",".join, ",", "comma"),
    (" > ".join, "", "arrow"),
    ("\n".join, "", "line"),
    (str, "", None),
    (lambda names: f"[{','.join(names)}]", ",", None),
    (lambda names: " ".join(f"{{{name}}}" for name in names), "", None),
)


def one_cell(rng, side, other):
    fitting = [style for style in CELL_STYLES if not set(style[1]) & set("".join(other.names))]
    write, _, split = rng.choice(fitting)
    label = rng.choice(["Preferences", "Ranking", "wishes"])
    lists = [[name, write(choices)] for name, choices in side.flat().items()]
    remedies = {"layout": "rows", "names": side.noun, "split": split}
    return Sheet([[side.noun, label], *lists], remedies=remedies)


def tied_cells(rng, side, other):
    mark = rng.choice([";", "; "])
    lists = [[name, *map(mark.join, places)] for name, places in side.lists.items()]
    labels = choice_labels(rng, max(map(len, lists)) - 1)
    remedies = {"layout": "rows", "names": side.noun, "split": "semicolon"}
    return Sheet([[side.noun, *labels], *lists], remedies=remedies)


def nameless(rng, side, other):
    return Sheet(list(side.flat().values()), 0, {"number_from": 1})


def names_in_two_columns(rng, side, other):
    sheet = rows(rng, side, other)
    labels = rng.choice([("First name", "Last name"), ("Vorname", "Name"), ("given", "family")])
    for row in sheet.rows:
        row[:1] = labels if row is sheet.rows[0] else row[0].split()
    if labels[0] != "First name":
        sheet.options["names"] = "+".join(labels)
    sheet.remedies["names"] = "+".join(labels)
    return sheet


def answered_twice(rng, side, other):
    sheet = rows(rng, side, other)
    labels, *final = sheet.rows
    again = rng.sample(final, rng.randint(1, (len(final) + 2) // 3))
    earlier = [[row[0], *rng.sample(other.names, len(row) - 1)] for row in again]
    timed = [(START + timedelta(minutes=433 * at), row) for at, row in enumerate(earlier + final)]
    if rng.random() < 0.3:
        rng.shuffle(timed)
    sheet.rows = [labels, *(row for _, row in timed)]
    add_column(sheet, "Timestamp", [moment for moment, _ in timed], 0)
    sheet.options["latest"] = "Timestamp"
    return sheet


def typed_lines(rng, side, other):
    """With spaces alone only where every name is one word."""
    names = "".join(side.names + other.names)
    forms = [("\t", "\t")] + [(": ", ", ")] * ("," not in names) + [(" ", " ")] * (" " not in names)
    after_name, between = rng.choice(forms)
    lines = (name + after_name + between.join(choices) for name, choices in side.flat().items())
    remedies = {"layout": "rows", "header": 0, "separator": between[0]}
    return Text(".txt", "\n".join(lines) + "\n", remedies=remedies)


def json_lists(rng, side, other):
    typed = int if other.naming in ("ids", "numbers") else str
    lists = {
        name: [typed(tie[0]) if len(tie) == 1 else list(map(typed, tie)) for tie in places]
        for name, places in side.lists.items()
    }
    indent, escaped = rng.choice([None, 2]), rng.random() < 0.5
    return Text(".json", json.dumps(lists, indent=indent, ensure_ascii=escaped))


def preflib(rng, side, other):
    number = {name: str(at) for at, name in enumerate(other.names, 1)}
    kind = "toi" if side.has_ties else "soi"
    lines = [f"# DATA TYPE: {kind}", f"# NUMBER VOTERS: {len(side.names)}"]
    lines += [f"# ALTERNATIVE NAME {at}: {name}" for name, at in number.items()]
    for places in side.lists.values():
        ties = (",".join(map(number.get, tie)) for tie in places)
        lines.append("1: " + ",".join(f"{{{tie}}}" if "," in tie else tie for tie in ties))
    return Text(f".{kind}", "\n".join(lines) + "\n")


class Shape(NamedTuple):
    weight: float
    write: Callable
    ties: bool = False
    # The naming that it needs on its own side, and on the other.
    own: str | None = None
    other: str | None = None
    for_receivers: bool = True


SUPPORTED = {
    "rows": Shape(6, rows),
    "bare rows": Shape(3, bare_rows),
    "columns": Shape(2, columns),
    "grid": Shape(3, grid, ties=True),
    "turned grid": Shape(1, turned_grid, ties=True),
    "form grid": Shape(2, form_grid, ties=True),
    "Qualtrics": Shape(1, qualtrics, for_receivers=False),
    "headless grid": Shape(1, headless_grid, ties=True, other="numbers", for_receivers=False),
    "applications": Shape(3, applications, ties=True),
    "merged applications": Shape(0.5, merged_applications, ties=True),
    "one cell": Shape(3, one_cell),
    "tied cells": Shape(1, tied_cells, ties=True),
    "nameless": Shape(1, nameless, own="numbers", other="numbers"),
    "two-column names": Shape(1, names_in_two_columns, own="full names", for_receivers=False),
    "answered twice": Shape(1, answered_twice, for_receivers=False),
    "typed lines": Shape(1, typed_lines),
    "JSON": Shape(1, json_lists, ties=True),
    "PrefLib": Shape(1, preflib, ties=True, own="numbers", for_receivers=False),
}

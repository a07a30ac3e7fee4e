"""Shapes that the reader does not promise, and promised ones that lack an option they need."""

import json

from . import supported
from .sheets import Sheet, Text, add_column
from .supported import Shape, choice_labels, grid, ranks, rows


def without_options(write):
    def forget(rng, side, other):
        sheet = write(rng, side, other)
        sheet.options.clear()
        return sheet

    return forget


def fillers(rng, side, other):
    """A form that demands every answer gets a filler in place of a blank."""
    sheet = rows(rng, side, other)
    sheet.rows[0][1:] = choice_labels(rng, len(sheet.rows[0]))
    filler = rng.choice(["No preference", "none", "N/A", "-", "0", "egal", "Select one", "?"])
    for row in sheet.rows[1:]:
        row += [filler] * (len(sheet.rows[0]) - len(row))
    return sheet


def retyped(rng, side, other):
    """Some people type a choice in their own way."""
    sheet = rows(rng, side, other)
    retype = rng.choice([str.lower, str.upper, "{}.".format])
    for row in sheet.rows[2::2]:
        row[1:] = map(retype, row[1:])
    return sheet


def reasons(rng, side, other):
    """Each choice is followed by the reason for it."""
    sheet = rows(rng, side, other)
    why = ("sounds fun", "my friend goes", "near home", "I like it", "good for my plans")
    for row in sheet.rows:
        labels = row is sheet.rows[0]
        pairs = [(x, f"Why {n}?" if labels else rng.choice(why)) for n, x in enumerate(row[1:], 1)]
        row[1:] = [cell for pair in pairs for cell in pair]
    return sheet


def annotated(rng, side, other):
    """A list in one cell, with each choice's rank beside it."""
    pattern, mark = rng.choice([("{1}. {0}", " "), ("{0} ({1})", "; "), ("{0}={1}", ";")])
    table = [[side.noun, "Ranking"]]
    for name, places in side.lists.items():
        table.append([name, mark.join(pattern.format(*pair) for pair in ranks(places).items())])
    return Sheet(table)


def prose(rng, side, other):
    mark = rng.choice([" then ", " / ", " - ", " or ", " -> "])
    lists = [[name, mark.join(choices)] for name, choices in side.flat().items()]
    return Sheet([[side.noun, "Preferences"], *lists])


def rank_pairs(rng, side, other):
    """Each cell holds the ranks of both sides."""
    sheet = grid(rng, side, other, kind="ranks")
    theirs = {name: ranks(places) for name, places in other.lists.items()}
    for row in sheet.rows[1:]:
        cells = zip(row[1:], other.names, strict=True)
        row[1:] = [own and f"{own},{theirs[name][row[0]]}" for own, name in cells]
    return sheet


def worded_grid(rng, side, other):
    sheet = grid(rng, side, other, rng.choice(["{}", "How keen are you? [{}]"]), "ranks")
    words = rng.choice([("Love it", "Fine", "If need be", "No"), ("x", "x", "x", "")])
    for row in sheet.rows[1:]:
        row[1:] = [words[min(rank, 3) - 1] if rank else words[3] for rank in row[1:]]
    return Sheet(sheet.rows)


def zero_for_unranked(rng, side, other):
    sheet = grid(rng, side, other, kind="ranks")
    # With one 0 in every row, the file would be a clean grid of ranks that count from 0.
    if all(row.count("") == 1 for row in sheet.rows[1:]):
        return sheet
    for row in sheet.rows[1:]:
        row[1:] = [rank or 0 for rank in row[1:]]
    return sheet


def grid_with_sums(rng, side, other):
    sheet = grid(rng, side, other, kind="scores")
    label = rng.choice(["Total", "Sum", "Average"])
    if rng.random() < 0.5:
        add_column(sheet, label, [sum(filter(None, row[1:])) for row in sheet.rows[1:]])
    else:
        cells = zip(*(row[1:] for row in sheet.rows[1:]), strict=True)
        sheet.rows.append([label, *(sum(filter(None, column)) for column in cells)])
    return sheet


def counted_lists(rng, side, other):
    """The length of each list stands before it."""
    return Sheet([[name, len(choices), *choices] for name, choices in side.flat().items()], 0)


def both_sides(rng, side, other):
    first, second = rows(rng, side, other), rows(rng, other, side)
    skipped = rng.choice([0, 1])
    return Sheet([*first.rows[skipped:], [], *second.rows[skipped:]], 0)


def joined_exports(rng, side, other):
    """Two files were pasted together, each with its labels."""
    sheet = rows(rng, side, other)
    sheet.rows.insert(rng.randint(2, len(sheet.rows) - 1), list(sheet.rows[0]))
    sheet.takes_columns = False
    return sheet


def footnote(rng, side, other):
    sheet = rows(rng, side, other)
    note = rng.choice([["Late answers are not included"], ["Exported by", "the office"]])
    sheet.rows += [[], note]
    sheet.takes_columns = False
    return sheet


def side_table(rng, side, other):
    """The seats stand to the right of the lists."""
    sheet = rows(rng, side, other)
    width = len(sheet.rows[0])
    beside = [["Offer", "Seats"], *([name, rng.randint(1, 5)] for name in other.names)]
    sheet.rows += [[] for _ in range(len(beside) - len(sheet.rows))]
    for row, cells in zip(sheet.rows, beside, strict=False):
        row += [""] * (width + 1 - len(row)) + cells
    sheet.takes_columns = False
    return sheet


def name_once(rng, side, other):
    """Applications, with the name only in an agent's first row, and nothing merged."""
    sheet = supported.merged_applications(rng, side, other)
    for top, _, bottom, _ in sheet.merged:
        for row in sheet.rows[top + 1 : bottom + 1]:
            row[0] = ""
    sheet.merged.clear()
    return sheet


def other_notation(rng, side, other):
    lists = side.flat()
    table = [list(map(str, row)) for row in rows(rng, side, other).rows]
    markdown = [table[0], ["---"] * len(table[0]), *table[1:]]
    texts = {
        ".md": "\n".join(f"| {' | '.join(row)} |" for row in markdown),
        ".html": "<table>\n" + "\n".join(f"<tr><td>{'</td><td>'.join(r)}</td></tr>" for r in table),
        ".yml": "\n".join("\n  - ".join([f"{name}:", *lists[name]]) for name in lists),
        ".py": f"preferences = {lists!r}",
        ".txt": "\n\n".join("\n".join([name, *lists[name]]) for name in lists),
        ".jsonl": "\n".join(json.dumps({"id": name, "list": lists[name]}) for name in lists),
    }
    return Text(*rng.choice(list(texts.items())))


UNSUPPORTED = {
    "nameless, unsaid": Shape(3, without_options(supported.nameless), False, "numbers", "numbers"),
    "grid, unsaid": Shape(2, without_options(grid)),
    "turned grid, unsaid": Shape(1, without_options(supported.turned_grid)),
    "form grid, unsaid": Shape(1, without_options(supported.form_grid)),
    "Qualtrics, unsaid": Shape(1, without_options(supported.qualtrics)),
    "applications, unsaid": Shape(1, without_options(supported.applications)),
    "answered twice, unsaid": Shape(1, without_options(supported.answered_twice)),
    "fillers": Shape(2, fillers),
    "retyped": Shape(1, retyped),
    "reasons": Shape(1, reasons),
    "annotated": Shape(1, annotated),
    "prose": Shape(1, prose),
    "rank pairs": Shape(1, rank_pairs),
    "worded grid": Shape(1, worded_grid),
    "zero for unranked": Shape(1, zero_for_unranked),
    "grid with sums": Shape(1, grid_with_sums),
    "counted lists": Shape(1, counted_lists),
    "both sides": Shape(1, both_sides),
    "joined exports": Shape(1, joined_exports),
    "footnote": Shape(1, footnote),
    "side table": Shape(1, side_table),
    "name once": Shape(1, name_once),
    "other notation": Shape(2, other_notation),
}

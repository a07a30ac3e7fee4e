"""From a seed to a true market and the files that hold it."""

import json
import random
from dataclasses import dataclass
from datetime import timedelta

from .markets import Truth, draw_truth, weighted
from .sheets import START, Sheet, Text, add_column, save
from .supported import SUPPORTED
from .unsupported import UNSUPPORTED

# The options that take a value for each sheet, and for how many sheets.
PER_SHEET = {"numbers": 2, "choice": 2, "layout": 2, "number_from": 2, "split": 2}
PER_SHEET |= {"header": 3, "names": 3, "separator": 3}
# The shapes that have labels, and a row for each proposer or application with the name first.
TAKE_PRIORITIES = ("rows", "grid", "form grid", "one cell", "tied cells", "applications")


@dataclass
class Case:
    truth: Truth
    supported: bool
    shape: str
    description: str
    # The arguments of `read_tables`: as few as the shapes need, and all that an owner could state.
    arguments: dict
    stated: dict


def _receivers_shape(rng, proposers_shape):
    """Shapes that need a naming go together only if they need the same."""
    while True:
        shape = SUPPORTED[name := weighted(rng, SUPPORTED)]
        if shape.for_receivers and (shape.own is None or proposers_shape.own in (None, shape.own)):
            return name, shape


def _add_priorities(rng, truth, sheet):
    """One column orders the applicants for every receiver."""
    names = truth.proposers.names
    label, sign, value = rng.choice(
        [
            ("lottery", "", lambda at: at + 1),
            ("points", "-", lambda at: 400 - 1.25 * at),
            (
                "applied",
                "",
                lambda at: START + timedelta(minutes=1801 * at // (1 + len(names) // 40)),
            ),
        ]
    )
    position = dict(zip(names, rng.sample(range(len(names)), len(names)), strict=True))
    add_column(sheet, label, [value(position[row[0]]) for row in sheet.rows[1:]])
    sheet.options["priority"] = sign + label
    order = [[name] for name in sorted(names, key=position.get)]
    truth.receivers.lists = dict.fromkeys(truth.receivers.names, order)


def _seats_sheet(rng, truth):
    if rng.random() < 0.1:
        return Text(".json", json.dumps(truth.seats))
    pairs = [list(pair) for pair in truth.seats.items()]
    labels = [truth.receivers.noun, rng.choice(["Seats", "capacity", "Places", "Max"])]
    return Sheet([labels, *pairs]) if rng.random() < 0.7 else Sheet(pairs, 0)


def _combined(sheets, chosen):
    """The options of all sheets. `chosen` gives those of one."""
    options = {}
    for sheet in filter(None, sheets):
        for name, value in chosen(sheet).items():
            if name in PER_SHEET:
                present = filter(None, sheets[: PER_SHEET[name]])
                options[name] = [chosen(each).get(name) for each in present]
            elif name == "ignore":
                options[name] = sorted({*options.get(name, ()), *value})
            # --dates is about the proposers' sheet, which comes first.
            elif name != "dates" or sheet is sheets[0]:
                options[name] = value
    return options


def draw_case(seed, folder):
    rng = random.Random(seed)
    supported = rng.random() < 0.7
    shapes = SUPPORTED if supported else UNSUPPORTED
    first = shapes[name := weighted(rng, shapes)]
    second_name, second = None, None
    if name != "both sides" and rng.random() < 0.5:
        second_name, second = _receivers_shape(rng, first)
        if name.endswith("grid, unsaid") and second_name.endswith("grid"):
            # `--numbers ,ranks` would state that the first sheet holds lists.
            second_name, second = "rows", SUPPORTED["rows"]
    namings = first.own or (second and second.other), first.other or (second and second.own)
    tied = [bool(shape and shape.ties and rng.random() < 0.4) for shape in (first, second)]
    tied[0] |= name == "tied cells"
    # With fewer agents, a file in an unsupported shape is often a clean file of another market.
    truth = draw_truth(rng, namings, tied, fewest=1 if supported else 4)

    sheets = [first.write(rng, truth.proposers, truth.receivers), None, None]
    words = [f"{name}: {len(truth.proposers.names)} {truth.proposers.naming}"]
    words += [f"{second_name or 'no sheet'}: {len(truth.seats)} {truth.receivers.naming}"]
    if second:
        sheets[1] = second.write(rng, truth.receivers, truth.proposers)
        if (name, second_name) == ("headless grid", "applications"):
            # The grid's columns are the receivers in the order of their sheet.
            sheets[1].rows[1:] = sorted(sheets[1].rows[1:], key=lambda row: int(row[0]))
    elif name in TAKE_PRIORITIES and rng.random() < 0.6:
        _add_priorities(rng, truth, sheets[0])
    else:
        truth.receivers.lists = {each: [truth.proposers.names] for each in truth.seats}

    arguments = {"ties": "file-order"}
    if name == "applications" and rng.random() < 0.3:
        add_column(sheets[0], "quota", [truth.seats[row[1]] for row in sheets[0].rows[1:]])
        sheets[0].options["seats_column"] = "quota"
    elif rng.random() < 0.4:
        sheets[2] = _seats_sheet(rng, truth)
    else:
        arguments["seats"] = rng.randint(1, 3)
        truth.seats = dict.fromkeys(truth.seats, arguments["seats"])
    if name == "turned grid" and second_name in (None, "grid", "turned grid") and not sheets[2]:
        # Grids alone are also those of the market with its sides swapped. The manual settles
        # that they have a row for each proposer, unless one says otherwise.
        sheets[0].options["layout"] = "columns"
    for role, sheet in zip(("proposers", "receivers", "seats"), sheets, strict=True):
        if sheet:
            arguments[role], saved = save(rng, sheet, folder / role)
            words.append(f"{role}: {', '.join(saved) or 'text'}")
    return Case(
        truth,
        supported,
        name,
        "; ".join(words),
        arguments | _combined(sheets, lambda sheet: sheet.options),
        arguments | _combined(sheets, lambda sheet: sheet.remedies | sheet.options),
    )

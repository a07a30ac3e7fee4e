"""A sheet before it is saved, the clutter around its table, and the ways to save it."""

import csv
import io
import zlib
from dataclasses import dataclass, field
from datetime import datetime, timedelta

import pandas as pd
import workbooks

START = datetime(2026, 3, 2, 8)
DATE_STYLES = (
    "{0:%Y-%m-%d %H:%M:%S}",
    "{0:%Y-%m-%dT%H:%M:%SZ}",
    "{0:%d/%m/%Y %H:%M}",
    "{0.month}/{0.day}/{0.year} {0.hour}:{0:%M:%S}",
    "{0.day}.{0.month}.{0.year} {0:%H:%M}",
    "{0.day} {0:%b %Y %H:%M}",
    "{0:%Y/%m/%d %I:%M:%S %p} GMT+1",
)
REMARKS = ("", "", "", "thanks", "Mornings only, please", "none", "see my mail; urgent", "n/a")
EXTRA_COLUMNS = {
    "Timestamp": lambda rng, at: START + timedelta(minutes=97 * at + rng.randrange(90)),
    "Comments": lambda rng, at: rng.choice(REMARKS),
    "Class": lambda rng, at: rng.choice(["9a", "9b", "10a"]),
    "Consent": lambda rng, at: "Yes",
}


@dataclass
class Sheet:
    rows: list[list]
    # How many rows of labels it begins with.
    headers: int = 1
    # What the shape cannot do without, such as --numbers for a grid.
    options: dict = field(default_factory=dict)
    # What its owner could add after a refusal.
    remedies: dict = field(default_factory=dict)
    # Whether a row belongs to an agent or an application, so that a column can be added.
    takes_columns: bool = True
    merged: list = field(default_factory=list)


@dataclass
class Text:
    """A file whose format allows no clutter."""

    suffix: str
    text: str
    options: dict = field(default_factory=dict)
    remedies: dict = field(default_factory=dict)


def address(name):
    return f"u{zlib.crc32(name.encode()):x}@example.com"


def turned(rows):
    width = max(map(len, rows))
    return [[row[at] if at < len(row) else "" for row in rows] for at in range(width)]


def add_column(sheet, label, values, at=None):
    width = max(map(len, sheet.rows))
    at = width if at is None else at
    for row, value in zip(sheet.rows, [label] * sheet.headers + list(values), strict=True):
        row += [""] * (width - len(row))
        row.insert(at, value)


def add_clutter(rng, sheet):
    """Gives the kinds that it added."""
    added = []
    if sheet.merged:
        return added
    if sheet.headers == 1 and sheet.takes_columns:
        if sheet.rows[0][0] == sheet.remedies.get("names") and rng.random() < 0.12:
            addresses = [address(row[0]) for row in sheet.rows[1:]]
            add_column(sheet, "Email Address", addresses, rng.choice([0, 1]))
            sheet.remedies["ignore"] = ["Email Address"]
            added.append("Email Address")
        for label, cell in EXTRA_COLUMNS.items():
            if label not in sheet.rows[0] and rng.random() < 0.12:
                values = [cell(rng, at) for at in range(len(sheet.rows) - 1)]
                at = {"Timestamp": 0, "Comments": None, "Consent": None}.get(label, 1)
                add_column(sheet, label, values, at)
                sheet.remedies.setdefault("ignore", []).append(label)
                added.append(label)
    # Without names, a row's position is its name.
    if "number_from" not in sheet.options and rng.random() < 0.1:
        sheet.rows.insert(rng.randint(sheet.headers + 1, len(sheet.rows) + 1), [])
        added.append("empty row")
    above = []
    if sheet.headers == 1 and rng.random() < 0.15:
        above = rng.choice(
            [[["Spring round"], []], [["Choices 2026"]], [["Exported", "2026-03-30"], []]]
        )
        sheet.rows[:0] = above
        added.append("title")
    if sheet.remedies.get("layout") != "columns" and sheet.takes_columns:
        sheet.remedies["header"] = len(above) + 1 if sheet.headers else 0
    return added


def _delimited(rng, sheet):
    separator = rng.choices(",;\t|", [6, 3, 2, 0.5])[0]
    dates = rng.choice(DATE_STYLES)
    if dates.startswith(("{0:%d", "{0.day}.", "{0.month}")):
        order = "month-first" if dates.startswith("{0.month}") else "day-first"
        # Its owner cannot do without the option unless some date shows the order.
        for column in turned(sheet.rows):
            days = [cell.day for cell in column if isinstance(cell, datetime)]
            if days and max(days) <= 12:
                sheet.options["dates"] = order
    padded, squared = rng.random() < 0.1, rng.random() < 0.7

    def text(cell):
        if isinstance(cell, datetime):
            return dates.format(cell)
        if isinstance(cell, float) and separator == ";":
            return str(cell).replace(".", ",")
        return f"{cell} " if padded and rng.random() < 0.3 else str(cell)

    width = max(map(len, sheet.rows)) if squared else 0
    file = io.StringIO()
    csv.writer(
        file,
        delimiter=separator,
        lineterminator=rng.choice(["\n", "\r\n"]),
        quoting=csv.QUOTE_ALL if rng.random() < 0.15 else csv.QUOTE_MINIMAL,
    ).writerows([*map(text, row), *[""] * (width - len(row))] for row in sheet.rows)
    sheet.remedies["separator"] = separator
    return file.getvalue().encode(rng.choices(["utf-8", "utf-8-sig", "utf-16"], [7, 2, 1])[0])


def _typed(cell):
    """A spreadsheet makes a number of whatever is typed like one."""
    return int(cell) if isinstance(cell, str) and cell.isdecimal() and cell[0] != "0" else cell


def save(rng, sheet, path):
    """Gives what to hand to `read_tables`, and the words that describe it."""
    if isinstance(sheet, Text):
        (path := path.with_suffix(sheet.suffix)).write_text(sheet.text, "utf-8")
        return path, []
    clutter = add_clutter(rng, sheet)
    width = max(map(len, sheet.rows))
    weights = {
        "csv": 0 if sheet.merged else 14,
        "xlsx": 2,
        "xls": int(width <= 256),
        "ods": 1,
        "frame": int(sheet.headers == 1 and "title" not in clutter and not sheet.merged),
    }
    [kind] = rng.choices(list(weights), weights.values())
    rows = [list(map(_typed, row)) for row in sheet.rows]
    if kind == "frame":
        cells = [[None if cell == "" else cell for cell in row] for row in turned(turned(rows))]
        return pd.DataFrame(cells[1:], columns=cells[0]), [*clutter, kind]
    if kind == "csv":
        data = _delimited(rng, sheet)
    else:
        data = workbooks.KINDS[kind]({"Sheet1": rows}, sheet.merged)
    (path := path.with_suffix(f".{kind}")).write_bytes(data)
    return path, [*clutter, kind]

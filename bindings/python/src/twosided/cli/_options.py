"""The arguments and options that several commands share."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

F = TypeVar("F", bound=Callable[..., Any])

# What --seats holds when it is given with no value.
SEAT_COLUMN = ""
TARGET = click.Path(dir_okay=False, readable=False, allow_dash=True)
DRAWS = click.IntRange(1, 1_000_000)
EPILOG = (
    "PROPOSERS and RECEIVERS are CSV, TSV, space-separated text, workbooks, JSON or PrefLib's "
    "files; or PROPOSERS is a whole market in the text format. An option about one sheet takes "
    "one value for all, or one for each with commas between, as in --cutoff 0,-1."
)

_MOST_SEATS = 2**32 - 1


def _seats(context: click.Context, option: click.Parameter, value: str | None) -> int | str | None:
    if value is None or not value.lstrip("+-").replace(".", "", 1).isdecimal():
        return value
    if not (value.isdecimal() and len(value) < 20 and int(value) <= _MOST_SEATS):
        raise click.BadParameter(f"seats are a whole number from 0 to {_MOST_SEATS:,}.")
    return int(value)


def text(name: str, metavar: str, help: str) -> Callable[[Any], Any]:
    return click.option(name, metavar=metavar, help=help)


def _together(*options: Callable[[Any], Any]) -> Callable[[F], F]:
    def decorate(command: F) -> F:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


sheets = _together(
    click.argument("proposers"),
    click.argument("receivers", required=False),
    click.option(
        "--seats",
        metavar="FILE|N",
        is_flag=False,
        flag_value=SEAT_COLUMN,
        callback=_seats,
        help="Names and seats, or one number for all; 1 by default. "
        "Alone: a file in the text format has a seat column.",
    ),
    text("--numbers", "ranks|scores", "A grid's cells: the least is best, or the greatest."),
    text("--cutoff", "X", "Scores at or below X are unlisted."),
    text("--choice", "COLUMN", "A row for each application; this column tells which choice."),
    text(
        "--priority",
        "COLUMN,...",
        "Without RECEIVERS: they order applicants by these, least first; -COLUMN for greatest.",
    ),
    click.option(
        "--lottery",
        metavar="SEED",
        type=click.IntRange(0, 2**64 - 1),
        help="Break ties by one random order of each side.",
    ),
    click.option("--ties", type=click.Choice(["file-order"]), help="Break ties by who is first."),
    text("--proposing", "proposers|receivers", "The side that proposes; the first by default."),
    text("--unlisted", "last", "Whoever is not listed is acceptable, last and tied."),
    text("--fixed", "FILE", "Pairs set in advance. They take their seats, whatever the lists say."),
    text("--fixed-sheet", "NAME", "Their sheet, in a workbook that has several."),
    text("--minimum-column", "COLUMN", "Lower quotas beside the seats: reported, not enforced."),
    text("--sides", "WORD,WORD", "What to call the two sides, as in pupil,school."),
    text("--layout", "rows|columns", "A sheet has a row, or a column, for each of its agents."),
    text("--header", "ROW", "The header's row, or 0 for none."),
    text("--names", "COLUMN", "The column that names each row; A+B joins several."),
    text("--number-from", "0|1", "Rows have no names: they are numbered from this."),
    text("--listed", "COLUMN,...", "The columns of choices, best first; or a form's question."),
    text("--ignore", "COLUMN,...", "Columns to pass over."),
    text("--latest", "COLUMN", "Of the rows with one name, the greatest value here counts."),
    text("--seats-column", "COLUMN", "The column of seats: in their file, or by each application."),
    text("--blank", "TEXT,...", "Texts that stand for a blank, such as N/A."),
    text("--sheet", "NAME", "The sheet of a workbook."),
    text("--encoding", "NAME", "The code page of a file that is not Unicode, such as cp1252."),
    text("--separator", "NAME", "comma, semicolon, tab, space, bar or colon."),
    text(
        "--split",
        "NAME",
        "Within a cell: comma, semicolon, bar, slash, arrow, space, line or none.",
    ),
    text("--decimal", "point|comma", "The decimal mark."),
    text("--dates", "day-first|month-first", "How to read 02/03/2026, if no date shows it."),
    click.option("--quotas", is_flag=True, help="A file in the text format has two quotas."),
    click.option("-v", "--verbose", is_flag=True, help="Tell how each file was read, and why."),
)
spreading = _together(
    text("--scheduler", "ADDRESS", "Run the draws on this Dask cluster."),
    click.option(
        "--threads",
        metavar="N",
        type=click.IntRange(1, 1024),
        help="Local threads; by default one for each processor, up to 8.",
    ),
)
table_output = click.option("-o", "--output", type=TARGET, help="Write to this CSV or .xlsx file.")
text_output = click.option(
    "-o", "--output", type=TARGET, help="Write to this file what would be printed."
)
as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON.")

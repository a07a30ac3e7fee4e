"""The command line. Each command is a thin wrapper of a function in `running`."""

import sys
from collections.abc import Sequence
from typing import Any

import click
import numpy as np

from .. import Error, __version__, running
from ..running import Scheme, _chances, _explain, _outcome, _showing, _verdict
from ..running._lists import Ints
from ..tables import Note, OptionError, TableError
from . import _options
from ._audit import audit
from ._job import started, write_lines
from ._output import Column, Picked, write_table, write_text
from ._streams import guarded_streams, tell

_BAD_DATA, _BAD_OPTIONS, _NOT_STABLE = 1, 2, 3


def _texts(names: Sequence[Any]) -> Sequence[str]:
    """The text format's agents have numbers for names, which a workbook must hold as text."""
    return list(map(str, names)) if isinstance(names, range) else names


def _pairs(scheme: Scheme, proposers: Ints | None, receivers: Ints) -> dict[str, Column]:
    """The first two columns of a table. Without `proposers`, there is a row for each."""
    proposer_names, receiver_names = map(_texts, scheme.sheets.names)
    return {
        "proposer": proposer_names if proposers is None else Picked(proposer_names, proposers),
        "receiver": Picked(receiver_names, receivers),
    }


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(__version__, message="twosided %(version)s")
def twosided() -> None:
    """Stable matching from spreadsheets: run it, check it, explain it and audit it."""


twosided.add_command(audit)


@twosided.command(epilog=_options.EPILOG)
@_options.sheets
@click.option(
    "--efficient",
    is_flag=True,
    help="Kesten's matching: as good or better for every proposer, but it need not be stable.",
)
@_options.table_output
def match(efficient: bool, output: str | None, **options: Any) -> None:
    """Print the stable matching that is best for the side that proposes, as CSV."""
    with started(options, [output]) as job:
        scheme = job.scheme
        job.progress("Matching", 0)
        partners = _outcome.efficient_partners(scheme) if efficient else scheme.open_partners
        if efficient:
            job.say(f"Note: {_outcome.cost_of_efficiency(scheme, partners)}")
    write_table(_pairs(scheme, None, scheme.with_fixed(partners)), output)


@twosided.command(epilog=_options.EPILOG)
@_options.sheets
@click.option("--text", "as_text", is_flag=True, help="Print the text format, with seats.")
@click.option("--comments", is_flag=True, help="With --text: end each row with its agent's name.")
@_options.table_output
def show(as_text: bool, comments: bool, output: str | None, **options: Any) -> None:
    """Print the market as it was read, a row for each application."""
    if comments and not as_text:
        raise OptionError("--comments adds the names to --text, which is missing.")
    if as_text and output is not None and output.lower().endswith(".xlsx"):
        raise OptionError("--text writes plain text, not a workbook.")
    with started(options, [output]) as job:
        scheme = job.scheme
    if as_text:
        write_text(_showing.text_lines(scheme, comments), output)
        return
    rows = _showing.application_ids(scheme)
    numbers = {
        "choice": rows.choice,
        "priority": np.ma.masked_array(rows.priority, rows.priority == 0),
    }
    write_table(_pairs(scheme, rows.proposer, rows.receiver) | numbers, output, "Applications")


@twosided.command(epilog=_options.EPILOG)
@_options.sheets
@click.option(
    "--matching", metavar="FILE", required=True, help="The assignment, as `match` writes it."
)
@_options.text("--matching-sheet", "NAME", "Its sheet, in a workbook that has several.")
@_options.as_json
@_options.text_output
def check(
    matching: str, matching_sheet: str | None, as_json: bool, output: str | None, **options: Any
) -> None:
    """Tell what is wrong with an assignment. The status is 3 unless it is valid and stable."""
    with started(options, [output], matching, needs_outcome=False) as job:
        job.progress("Checking", 0)
        file_options = job.file_options("--matching", matching_sheet)
        verdict = running.check(job.scheme, matching, **file_options)
        job.tell_notes(verdict.notes)
    if as_json:
        write_text(_verdict.verdict_json(verdict), output)
    else:
        write_lines(_verdict.verdict_lines(verdict), output)
    if not verdict.stable:
        sys.exit(_NOT_STABLE)


@twosided.command(epilog=_options.EPILOG)
@_options.sheets
@_options.table_output
def cutoffs(output: str | None, **options: Any) -> None:
    """Print each receiver's seats and the last applicant admitted, as CSV."""
    with started(options, [output]) as job:
        columns = running.cutoffs(job.scheme)
    write_table(columns, output, "Cut-offs")


@twosided.command(epilog=_options.EPILOG)
@_options.sheets
@click.option("--who", metavar="NAME", required=True, help="An agent of either side.")
@_options.text("--side", "proposer|receiver", "Whose name it is, if both sides have it.")
@click.option(
    "--name-others",
    is_flag=True,
    help="Name those who were admitted last; for a receiver, tell where its applicants went.",
)
@_options.text_output
def explain(
    who: str, side: str | None, name_others: bool, output: str | None, **options: Any
) -> None:
    """Tell why one agent got this outcome, choice by choice."""
    with started(options, [output]) as job:
        scheme = job.scheme
        first, *others = _explain.find_agent(scheme, who, side)
        if others:
            sides = scheme.sides
            remedy = f"This is the {sides.proposer}; for the other, give --side {sides.receiver}."
            warning = f"{_explain.on_both_sides(scheme, who)} {remedy}"
            job.tell_notes([Note("sides", warning, warning=True)])
        story = _explain.story_of(scheme, *first, name_others)
    write_lines(story.lines, output)


@twosided.command(epilog=_options.EPILOG)
@_options.sheets
@click.option(
    "--lotteries",
    metavar="N",
    type=_options.DRAWS,
    required=True,
    help="How many draws of the ties, with the seeds from --lottery on.",
)
@_options.spreading
@_options.table_output
def chances(
    lotteries: int, scheduler: str | None, threads: int | None, output: str | None, **options: Any
) -> None:
    """Print how often each proposer gets each outcome over many lotteries, as CSV."""
    with started(options, [output], needs_outcome=False) as job:
        job.progress("Drawing lotteries", 0)
        found = _chances.tally(job.scheme, lotteries, threads, scheduler, job.progress)
        job.tell_notes(map(job.scheme.reworded, found.notes))
    numbers = {"draws": found.draws, "share": (found.draws / lotteries).round(6)}
    write_table(_pairs(job.scheme, found.proposer, found.receiver) | numbers, output, "Chances")


def run() -> None:
    with guarded_streams():
        try:
            twosided(prog_name="twosided")
        except (Error, MemoryError) as error:
            message = error.for_command if isinstance(error, TableError) else str(error)
            tell(f"Error: {message or 'there is not enough memory'}")
            sys.exit(_BAD_OPTIONS if isinstance(error, OptionError) else _BAD_DATA)

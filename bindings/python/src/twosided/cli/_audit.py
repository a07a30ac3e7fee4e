"""`twosided audit`."""

import shlex
from typing import Any

import click

from .. import report
from ..running import Scheme, cutoffs, read_group
from ..running._lists import NOBODY
from ..running._reading import chosen_side, words_for
from ..running._spreading import local_threads
from ..tables import OptionError
from . import _options
from ._job import started
from ._output import printable, write_text

# These change where and how fast the answer comes, not what it is.
_INCIDENTAL = {"html", "as_json", "output", "threads", "scheduler", "verbose"}


def _command_line(context: click.Context, values: dict[str, Any]) -> str:
    """The command that gives the same audit."""
    words = ["twosided", "audit"]
    for parameter in context.command.params:
        value = values.get(parameter.name or "")
        if value is None or value is False or parameter.name in _INCIDENTAL:
            continue
        flag = parameter.opts[-1]
        if isinstance(parameter, click.Argument):
            words.append(value)
        elif value is True or value == "":
            words.append(flag)
        else:
            words += [f"{flag}={value}"] if str(value).startswith("-") else [flag, str(value)]
    return shlex.join(words)


def _subject(scheme: Scheme) -> report.Subject:
    fixed = enumerate(scheme.fixed.tolist())
    # In the JSON's format 1, the text format's own ties are broken before choices are counted.
    plain_text = isinstance(scheme.sheets.names[0], range) and not any(
        rule.kind == "unlisted" for rule in scheme.rules
    )
    return report.Subject(
        scheme.market,
        scheme.notes,
        scheme.origins,
        scheme.draw,
        None if plain_text else scheme.lists,
        proposing=scheme.proposing,
        rules=[report.Rule(*rule) for rule in scheme.rules],
        fixed={proposer: receiver for proposer, receiver in fixed if receiver != NOBODY},
    )


def _cutoffs(scheme: Scheme) -> report.Cutoffs:
    columns = cutoffs(scheme)
    # The report's names are strings, also for numbered agents.
    for label in ("receiver", "last_admitted"):
        columns[label] = [None if name is None else str(name) for name in columns[label]]
    return report.Cutoffs(list(columns), list(map(list, zip(*columns.values(), strict=True))))


@click.command(epilog=_options.EPILOG)
@_options.sheets
@click.option(
    "--html", type=_options.TARGET, help="Also write the report as one self-contained page."
)
@_options.as_json
@_options.text_output
@_options.text("--group", "FILE", "Also tell what those named here could do together.")
@_options.text("--group-sheet", "NAME", "The group's sheet, in a workbook that has several.")
@click.option(
    "--budget",
    metavar="N",
    type=click.IntRange(1, 2**64 - 1),
    help="How long the search for that group may go on, if the report says that it was cut short.",
)
@click.option(
    "--lotteries",
    metavar="N",
    type=_options.DRAWS,
    help="Repeat the audit over N draws of the ties, with the seeds from --lottery on.",
)
@_options.spreading
@click.option(
    "--details",
    metavar="N",
    type=click.IntRange(0),
    help=f"Tell who loses for the N of each side who gain most; {report.DETAILS} by default.",
)
@click.pass_context
def audit(
    context: click.Context,
    /,
    html: str | None,
    as_json: bool,
    output: str | None,
    group: str | None,
    group_sheet: str | None,
    budget: int | None,
    lotteries: int | None,
    scheduler: str | None,
    threads: int | None,
    details: int | None,
    **options: Any,
) -> None:
    """Tell who can gain by misreporting, how, and who loses by it."""
    sides = words_for(options["sides"])
    if scheduler is not None and lotteries is None:
        raise OptionError("--scheduler runs the draws of --lotteries N, which is missing.")
    if budget is not None and group is None:
        raise OptionError("--budget is for the search of --group FILE, which is missing.")
    if group_sheet is not None and group is None:
        raise OptionError("--group-sheet needs --group.")
    if options["proposing"] is not None:
        proposing = chosen_side(options["proposing"], sides, "--proposing")
        options["proposing"] = sides.of(proposing).many
        if group is not None and proposing == "receivers":
            raise OptionError(f"--group is examined only when the {sides.proposer.many} propose.")
    if lotteries and options["lottery"] is None and not options["ties"]:
        options["lottery"] = 0
    threads = local_threads(threads)
    command = _command_line(context, context.params | options)
    settings = report.Settings(command, options["lottery"], options["ties"], sides)

    with started(options, [output] if html is None else [output, html], group) as job:
        scheme, progress = job.scheme, job.progress
        subject, members, draws = _subject(scheme), None, None
        if group is not None:
            named = read_group(scheme, group, **job.file_options("--group", group_sheet))
            members = report.Group(*named, group, budget)
        if lotteries:
            first = settings.lottery or 0
            draws = report.repeat_audit(subject, first, lotteries, threads, scheduler, progress)
        shown = report.DETAILS if details is None else details
        found = report.build(
            *(subject, settings, draws, shown, threads, progress),
            cutoffs=_cutoffs(scheme),
            group=members,
        )
        if html is not None:
            progress("Writing the report", 0)
            write_text(report.as_html(found), html)
    write_text(report.as_json(found) if as_json else map(printable, report.as_text(found)), output)

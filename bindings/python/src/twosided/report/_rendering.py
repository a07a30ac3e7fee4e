"""The report in its three forms. Each comes in parts, to be written one after another."""

import json
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import Any

import jinja2

from .._results import counted
from .._sides import capitalized
from ..tables import Note
from . import _phrases
from ._listings import listings
from ._shape import Report
from ._stories import Stories, gainers
from ._wording import Wording


def _notes(report: Report) -> Iterator[Note]:
    """The warnings first, and all in the user's words."""
    for note in sorted(report.notes, key=lambda note: not note.warning):
        own = chain(report.files.values(), report.matching, (one.name for one in report.receivers))
        yield replace(note, text=report.settings.sides.reword(note.text, keep=own))


def _render(template: str, report: Report, **more: Any) -> Iterator[str]:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=jinja2.select_autoescape(["html"]),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(
        counted=counted,
        number="{:,}".format,
        capitalized=capitalized,
        names=_phrases.names,
        moved=_phrases.moved,
        ranks=_phrases.ranks,
        share=_phrases.share,
    )
    environment.policies["json.dumps_kwargs"] = {"ensure_ascii": False, "separators": (",", ":")}
    sides = report.settings.sides
    return environment.get_template(template).generate(
        vars(report) | more,
        sides=sides,
        proposer=sides.proposer,
        receiver=sides.receiver,
        notes=list(_notes(report)),
        words=Wording(report),
        stories=Stories(sides),
        ways=_phrases.WAYS,
    )


def as_text(report: Report) -> Iterator[str]:
    vacant = [one for one in report.receivers if one.filled < one.seats]
    vacant.sort(key=lambda one: one.filled - one.seats)
    return _render("report.txt", report, gainers=gainers(report.findings), vacant=vacant)


def as_html(report: Report) -> Iterator[str]:
    agents = gainers(report.findings)
    return _render("report.html", report, gainers=agents, tables=listings(report, agents))


def as_json(report: Report) -> Iterator[str]:
    """A line for each field, and for each item of a list of objects."""
    encode = json.JSONEncoder(default=vars).encode
    opening = "{"
    for name, value in vars(report).items():
        yield f'{opening}\n "{name}": '
        opening = ","
        if isinstance(value, list) and value and not isinstance(value[0], int):
            for at, item in enumerate(value):
                yield f"{',' if at else '['}\n  {encode(item)}"
            yield "\n ]"
        else:
            yield encode(value)
    yield "\n}\n"

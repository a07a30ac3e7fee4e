"""What every command does around its own work: read the sheets, and say what it noticed."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from typing import Any

from .. import Error
from .._sides import Sides
from ..running import Scheme, read_scheme
from ..running._reading import options_for_file, words_for
from ..tables import Note, OptionError, TableError
from ._options import SEAT_COLUMN
from ._output import printable, write_text
from ._progress import Progress
from ._streams import is_terminal, tell
from ._targets import Target, check_targets


@dataclass(frozen=True)
class Job:
    scheme: Scheme
    progress: Progress
    verbose: bool
    options: dict[str, Any]

    def file_options(self, option: str, sheet: str | None) -> dict[str, Any]:
        """How to read the file of --matching or --group."""
        return options_for_file(option, sheet, self.options)

    def say(self, line: str) -> None:
        self.progress.close()
        # A name may hold a line break, and a warning is one line.
        tell(" ".join(line.splitlines()))

    def tell_notes(self, notes: Iterable[Note]) -> None:
        for note in notes:
            if note.warning or self.verbose:
                self.say(f"{'Warning' if note.warning else 'Note'}: {note.text}")

    def tell_reading(self) -> None:
        scheme = self.scheme
        if self.verbose or is_terminal():
            for line in scheme.sheets.summary():
                self.say(scheme.in_words(line))
        if self.verbose:
            for line in scheme.sheets.evidence:
                self.say(scheme.in_words(line))
            for rule in scheme.rules:
                self.say(f"Rule: {rule.text}")


def write_lines(lines: Iterable[str], target: Target) -> None:
    write_text((f"{printable(line)}\n" for line in lines), target)


def _reworded(error: Error, sides: Sides, keep: Sequence[object]) -> Error:
    if isinstance(error, TableError):
        return type(error)(sides.reword(error.for_command, keep))
    return Error(sides.reword(str(error), keep), error.status)


@contextmanager
def started(
    options: dict[str, Any],
    targets: Iterable[Target],
    other_input: str | None = None,
    *,
    needs_outcome: bool = True,
) -> Iterator[Job]:
    """Reads the scheme. Without `needs_outcome`, ties may stay and no outcome is told of."""
    options = {name: value for name, value in options.items() if value is not None}
    verbose, sides = options.pop("verbose"), words_for(options.pop("sides", None))
    if options.get("seats") == SEAT_COLUMN:
        options["seats"] = True
    if not (needs_outcome or "lottery" in options):
        options.setdefault("ties", "keep")
    named = (*map(options.get, ("proposers", "receivers", "seats", "fixed")), other_input)
    inputs = [name for name in named if isinstance(name, str)]
    if inputs.count("-") > 1:
        raise OptionError("Only one file can be standard input.")
    check_targets(targets, inputs)
    keep: Sequence[object] = inputs
    try:
        with closing(Progress()) as progress:
            scheme = read_scheme(progress=progress, sides=sides, **options)
            keep = [*inputs, *scheme.own_texts]
            job = Job(scheme, progress, verbose, options)
            job.tell_reading()
            job.tell_notes(scheme.notes if needs_outcome else scheme.reading_notes)
            yield job
    except Error as error:
        if verbose and isinstance(error, TableError):
            for line in error.evidence:
                tell(" ".join(sides.reword(line, keep).splitlines()))
        raise _reworded(error, sides, keep) from error

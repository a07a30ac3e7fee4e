"""A layout while it is being found, and what the options state about it."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any

from .._messages import quoted
from .._options import SheetOptions
from ..cells import Table
from . import _columns
from ._layout import Context, Kind, Layout, View


@dataclass
class Draft:
    # As the view shows it.
    table: Table
    view: View
    options: SheetOptions
    context: Context
    header: int | None = None
    open_questions: list[str] = field(default_factory=list)
    guesses: list[str] = field(default_factory=list)
    # The fields of the layout that `set_aside` has found.
    _stated: dict[str, Any] = field(default_factory=dict)

    @property
    def labels(self) -> dict[int, str]:
        return self.table.labels(self.header)

    @property
    def top(self) -> int:
        return 0 if self.header is None else self.header + 1

    def column_names(self, columns: list[int]) -> str:
        return self.table.column_names(columns, self.header)

    def ask(self, question: str) -> None:
        self.open_questions.append(question)

    def take_stated_header(self, wanted: Collection[str] = ()) -> bool:
        """Sets the header if an option or the kind of file tells it, or that there is none."""
        table, options = self.table, self.options
        if options.header is not None and not table.turned:
            self.header = options.header - 1 if options.header else None
            return True
        self.header = table.header
        if table.named_lists:
            return True
        others = (options.latest, options.seats_column, options.minimum_column)
        named = [
            *wanted,
            *(name.removeprefix("-") for name in options.priority),
            *filter(None, others),
        ]
        for labels in (named, options.listed, [options.names] if options.names else []):
            if self.header is None and labels:
                self.header = _columns.row_with(table, labels)
        return self.header is not None

    def columns_called(self, name: str) -> list[int]:
        # A letter is a column of the file, which a turned table with a header does not have.
        foreign = name in self.options.foreign_letters or self.table.turned
        by_letter = self.header is None or not foreign
        return _columns.called(self.table, self.header, name, by_letter=by_letter)

    def column_called(self, name: str | None, option: str) -> int | None:
        found = [] if name is None else self.columns_called(name)
        if len(found) == 1 or name is None:
            return next(iter(found), None)
        if found:
            self.ask(f"{option} {quoted(name)} fits {self.column_names(found)}. Rename one.")
        else:
            self.ask(_columns.missing(self.table, self.header, name, option))
        return None

    def listed_columns(self) -> list[int]:
        """What --listed names, if this sheet has it."""
        found = [self.columns_called(name) for name in self.options.listed]
        return [column for columns in found for column in columns] if all(found) else []

    def set_aside(self) -> set[int]:
        """The columns that options have put to another use, or to none."""
        table, options = self.table, self.options
        priorities = []
        for name in options.priority:
            reverse = name.startswith("-") and not self.columns_called(name)
            if (column := self.column_called(name[reverse:], "--priority")) is not None:
                priorities.append((column, reverse))
        single = {
            "latest": self.column_called(options.latest, "--latest"),
            "seats": self.column_called(options.seats_column, "--seats-column"),
            "minimum": self.column_called(options.minimum_column, "--minimum-column"),
        }
        ignoring = (n for n in options.ignore if not table.turned or not n.isupper() or len(n) > 1)
        ignored = table.bookkeeping.union(*map(self.columns_called, ignoring))
        self._stated = {**single, "priorities": tuple(priorities), "ignored": ignored}
        taken = (*single.values(), *(column for column, _ in priorities))
        return {*ignored, *(column for column in taken if column is not None)}

    def layout(self, kind: Kind, top: int, **found: Any) -> Layout:
        """Without names, it only carries its open questions."""
        told = {"open_questions": tuple(self.open_questions), "guesses": tuple(self.guesses)}
        return Layout(kind, self.view, self.header, top, **(self._stated | found | told))

"""The options of `read_tables`, checked and dealt out to the three sheets."""

import codecs
import csv
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypedDict, TypeVar

from .._results import counted
from ._messages import OptionError

T = TypeVar("T")

PROPOSER, RECEIVER, SEATS = ROLES = ("proposer", "receiver", "seat")
FILE_ORDER = "file-order"

Texts = str | Sequence[str | None] | None


class Options(TypedDict, total=False):
    """How to read the sheets. docs/tables.md describes each."""

    numbers: Texts
    cutoff: float | str | Sequence[float | None] | None
    choice: Texts
    priority: Texts
    layout: Texts
    header: int | str | Sequence[int | None] | None
    names: Texts
    listed: Texts
    ignore: Texts
    seats_column: str | None
    blank: Texts
    sheet: Texts
    encoding: Texts
    separator: str | Sequence[str | None] | None
    split: Texts
    decimal: Texts
    number_from: int | str | Sequence[int | None] | None
    latest: Texts
    dates: Texts
    unlisted: Texts
    minimum_column: str | None


@dataclass(frozen=True)
class SheetOptions:
    role: str
    numbers: str | None
    cutoff: float | None
    choice: str | None
    priority: tuple[str, ...]
    layout: str | None
    header: int | None
    names: str | None
    listed: tuple[str, ...]
    ignore: tuple[str, ...]
    seats_column: str | None
    blank: tuple[str, ...]
    sheet: str | None
    encoding: str | None
    separator: str | None
    # The mark between the names in a cell of choices; empty if a cell is always one name.
    split: str | None
    decimal: str | None
    number_from: int | None
    latest: str | None
    dates: str | None
    unlisted: str | None
    minimum_column: str | None
    # The options that were given once for several sheets, of which they may suit only one.
    shared: frozenset[str]
    # As the first sheet of `--numbers ,scores` is said to be.
    not_grid: bool
    # The labels of the keys and the values, if the sheet may be a dict or a Series.
    item_labels: tuple[str, ...] = ()
    # Names such as C, which are meant for another sheet and are no column's letter in this one.
    foreign_letters: frozenset[str] = frozenset()
    # Set for a sample of a long sheet, which cannot be turned.
    rows_only: bool = False
    # The option that a refusal names when the workbook's sheet is not settled.
    sheet_option: str = "--sheet"

    @property
    def other_role(self) -> str:
        return RECEIVER if self.role == PROPOSER else PROPOSER

    @property
    def agent_role(self) -> str:
        """Whom the sheet's rows are about."""
        return RECEIVER if self.role == SEATS else self.role

    @property
    def is_stated_grid(self) -> bool:
        return bool(self.numbers) and "numbers" not in self.shared


def _values(given: Any) -> list[Any]:
    """A text holds its values as a line of CSV, so one with a comma can be quoted."""
    if given is None:
        return []
    if isinstance(given, str):
        if given in (",", " ", "\t", '"'):
            return [given]
        line = " ".join(given.splitlines())
        return [value.strip() or None for value in next(csv.reader([line], skipinitialspace=True))]
    return list(given) if isinstance(given, Sequence) else [given]


def _one_of(meanings: Mapping[str, str]) -> Callable[[Any], str]:
    def parse(value: Any) -> str:
        if value not in meanings and value not in meanings.values():
            raise ValueError(" or ".join(meanings))
        return meanings.get(value, str(value))

    return parse


def _number(value: Any) -> float:
    try:
        if not math.isnan(number := float(value)):
            return number
    except ValueError:
        pass
    raise ValueError("a number")


def _row(value: Any) -> int:
    if not (str(value).isdecimal() and len(str(value)) < 10):
        raise ValueError("a row's number, or 0 for none")
    return int(value)


def _first_number(value: Any) -> int:
    if str(value) not in ("0", "1"):
        raise ValueError("0 or 1")
    return int(value)


def _encoding(value: Any) -> str:
    try:
        b"0000".decode(value, "ignore")
        return codecs.lookup(value).name
    except (LookupError, ValueError):
        raise ValueError("an encoding such as cp1252") from None


_SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " ", "bar": "|", "colon": ":"}
_SPLITS = {
    "comma": ",",
    "semicolon": ";",
    "bar": "|",
    "slash": "/",
    "arrow": ">",
    "space": " ",
    "line": "\n",
    "none": "",
}
# How to parse each option that a sheet has one of, and how many sheets it can serve.
_PER_SHEET: dict[str, tuple[Callable[[Any], Any], int]] = {
    "numbers": (_one_of({"ranks": "ranks", "scores": "scores"}), 2),
    "cutoff": (_number, 2),
    "choice": (str, 2),
    "layout": (_one_of({"rows": "rows", "columns": "columns"}), 2),
    "header": (_row, 3),
    "names": (str, 3),
    "sheet": (str, 3),
    "encoding": (_encoding, 3),
    "separator": (_one_of(_SEPARATORS), 3),
    "split": (_one_of(_SPLITS), 2),
    "decimal": (_one_of({"point": ".", "comma": ","}), 3),
    "number_from": (_first_number, 3),
    "latest": (str, 2),
    "dates": (_one_of({"day-first": "day-first", "month-first": "month-first"}), 2),
    "unlisted": (_one_of({"last": "last"}), 2),
}


def _deal(name: str, given: Any, present: Sequence[bool]) -> list[Any]:
    """One value serves every sheet; several go to the sheets that are there, in order."""
    parse, most = _PER_SHEET[name]
    sheets = [at for at in range(most) if present[at]]
    values, option = _values(given), name.replace("_", "-")
    if any(value is not None for value in values[len(sheets) :]):
        hint = " Write a fraction with a point." if name == "cutoff" else ""
        files = counted(len(sheets), "sheet")
        raise OptionError(f"--{option} has {len(values)} values, for {files}.{hint}")
    dealt = [None] * len(ROLES)
    for at, value in zip(
        sheets, values * len(sheets) if len(values) == 1 else values, strict=False
    ):
        try:
            dealt[at] = None if value is None else parse(value)
        except ValueError as wanted:
            raise OptionError(f"--{option}: expected {wanted}, not {value!r}") from None
    return dealt


def deal(options: Options, present: Sequence[bool]) -> list[SheetOptions]:
    """The options of the proposers', the receivers' and the seats' sheet."""
    for name in options.keys() - Options.__annotations__.keys():
        raise TypeError(f"there is no option {name!r}")
    given: Mapping[str, Any] = options
    dealt = {name: _deal(name, given.get(name), present) for name in _PER_SHEET}
    shared = frozenset(
        name
        for name, (_, most) in _PER_SHEET.items()
        if len(_values(given.get(name))) == 1 < sum(present[:most])
    )

    def several(name: str, applies: bool = True) -> tuple[str, ...]:
        return tuple(str(v) for v in _values(given.get(name)) if v is not None and applies)

    sheets = [
        SheetOptions(
            role=role,
            priority=several("priority", role == PROPOSER),
            listed=several("listed", role != SEATS),
            ignore=several("ignore"),
            seats_column=options.get("seats_column"),
            minimum_column=options.get("minimum_column"),
            item_labels=("name", "seats") if role == SEATS else (),
            blank=several("blank", role != SEATS),
            shared=shared,
            not_grid=any(dealt["numbers"]) and not dealt["numbers"][at],
            **{name: values[at] for name, values in dealt.items()},
        )
        for at, role in enumerate(ROLES)
    ]
    if sheets[0].priority and present[1]:
        raise OptionError("--priority stands in for the receivers' sheet. Give one of the two.")
    idle = [sheet.numbers != "scores" for sheet in sheets if sheet.cutoff is not None]
    if idle and (all(idle) if "cutoff" in shared else any(idle)):
        raise OptionError("--cutoff applies to scores, so it needs --numbers scores.")
    return sheets

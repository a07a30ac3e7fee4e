"""Dates as people and forms write them. A column is read as a whole, in one order of its parts."""

import re
import unicodedata
from collections.abc import Sequence
from datetime import date, datetime, timezone
from typing import NamedTuple

from .._messages import quoted

DAY_FIRST, MONTH_FIRST = "day-first", "month-first"

_REMEDY = f"Give --dates {DAY_FIRST} or --dates {MONTH_FIRST}."
_LONGEST = 80
_EPOCH = date(1970, 1, 1).toordinal()
_DAY_SECONDS = 86_400
# A year of two digits is one of the hundred from this one on.
_FIRST_SHORT_YEAR = 1950

# English, German, French, Spanish, Italian, Portuguese and Dutch, without accents.
_MONTH_NAMES = (
    "january januar janner janvier enero gennaio janeiro januari",
    "february februar fevrier febrero febbraio fevereiro februari",
    "march marz mrz mars marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
)
# Each name stands for its month from the third letter on, but "jui" begins two.
_MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"
}
_WEEKDAYS = (
    "mon tue tues wed thu thur thurs fri sat sun monday tuesday wednesday thursday friday saturday "
    "sunday mo di mi do fr sa so montag dienstag mittwoch donnerstag freitag samstag sonntag lundi "
    "mardi mercredi jeudi vendredi samedi dimanche lunes martes miercoles jueves viernes sabado "
    "domingo lunedi martedi mercoledi giovedi venerdi sabato domenica segunda terca quarta quinta "
    "sexta maandag dinsdag woensdag donderdag vrijdag zaterdag zondag"
)
# Hours east of Greenwich. A name that is missing here serves if the whole column has it.
_ZONES = {
    name: hours
    for hours, names in {
        -8: "pst",
        -7: "pdt mst",
        -6: "mdt cst",
        -5: "cdt est",
        -4: "edt",
        0: "z utc gmt wet",
        1: "bst west cet mez",
        2: "cest mesz eet oez",
        3: "eest oesz",
        10: "aest",
        11: "aedt",
    }.items()
    for name in names.split()
}

_ISO = re.compile(r"\d{4}-\d\d-\d\d", re.ASCII)
_WEEKDAY = rf"(?:(?:{'|'.join(_WEEKDAYS.split())})(?:-feira)?\.?,? )?"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th|er|\.)?"
_NAME = r"(?P<name>[a-z]{3,10})\.?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_TIME = (
    r"(?:(?:t|,? (?:at |um |klo |- )?)"
    r"(?P<hour>\d\d?)(?=[:.]\d| ?[ap]\.? ?m)"
    r"(?:[:.](?P<minute>\d\d)(?:[:.](?P<second>\d\d(?:[.,]\d+)?))?)?"
    r"(?: ?(?P<half>[ap])\.? ?m\b\.?| uhr)?"
    r"(?: ?(?P<zone>z|[a-z]{3,5}))?"
    r"(?: ?(?P<sign>[-+])(?P<east>\d\d?)(?::?(?P<east_minutes>\d\d))?)?"
    r"(?: \([a-z ]+\))?)?"
)
_FORMS = [
    re.compile(_WEEKDAY + form + _TIME, re.ASCII)
    for form in (
        r"(?P<year>\d{4})(?P<mark>[-/]|\. ?)(?P<month>\d\d?)(?P=mark)(?P<day>\d\d?)\.?",
        rf"(?P<first>\d\d?)(?P<mark>[-/]|\. ?)(?P<then>\d\d?)(?P=mark){_YEAR}\.?",
        rf"{_DAY}(?: of | de |[-/ ])?{_NAME}(?: de |, |[-/ ])?{_YEAR}",
        rf"{_NAME}[-/ ]{_DAY}(?:, ?|[-/ ]){_YEAR}",
        rf"(?P<year>\d{{4}})[-/ ]{_NAME}[-/ ]{_DAY}",
        r"(?P<year>\d{4})年 ?(?P<month>\d\d?)月 ?(?P<day>\d\d?)日",
    )
]


class UnclearDates(ValueError):
    """Dates that can be read in two ways. The message has an example and the remedy."""


class _Date(NamedTuple):
    """Seconds since 1970 under each order of the parts, or None where that gives no date."""

    day_first: float | None
    month_first: float | None
    # Only for a date such as 26/03/02.
    year_first: float | None = None
    unknown_zone: str | None = None


def _simplified(text: str) -> str:
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text).replace("\u2212", "-")
        text = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(text.lower().split())


def _time_of_day(parts: dict[str, str | None]) -> float | None:
    """Seconds from the date's midnight in Greenwich."""
    hour, minute = int(parts["hour"] or 0), int(parts["minute"] or 0)
    second = float((parts["second"] or "0").replace(",", "."))
    if hour > (12 if parts["half"] else 23) or minute > 59 or second >= 61:
        return None
    if parts["half"]:
        hour = hour % 12 + 12 * (parts["half"] == "p")
    east = 60 * _ZONES.get(parts["zone"] or "", 0)
    if parts["sign"]:
        east = 60 * int(parts["east"] or 0) + int(parts["east_minutes"] or 0)
        east = -east if parts["sign"] == "-" else east
    return 3600 * hour + 60 * (minute - east) + second


def _seconds(year: str, month: str | int, day: str, time: float) -> float | None:
    full = int(year) if len(year) > 2 else _FIRST_SHORT_YEAR + (int(year) - _FIRST_SHORT_YEAR) % 100
    try:
        return (date(full, int(month), int(day)).toordinal() - _EPOCH) * _DAY_SECONDS + time
    except ValueError:
        return None


def _parse_iso(text: str) -> _Date | None:
    """The commonest form, at a fraction of the cost."""
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        return None
    seconds = moment.replace(tzinfo=moment.tzinfo or timezone.utc).timestamp()
    return _Date(seconds, seconds)


def _parse(text: str) -> _Date | None:
    if _ISO.match(text) and (iso := _parse_iso(text)):
        return iso
    if len(text) > _LONGEST:
        return None
    text = _simplified(text)
    found = next(filter(None, (form.fullmatch(text) for form in _FORMS)), None)
    if found is None or (time := _time_of_day(parts := found.groupdict())) is None:
        return None
    year = parts["year"]
    zone = None if parts["sign"] or parts["zone"] in _ZONES else parts["zone"]
    if "first" in parts:
        first, then = parts["first"], parts["then"]
        pairs = len(first) == len(then) == len(year) == 2
        parsed = _Date(
            _seconds(year, then, first, time),
            _seconds(year, first, then, time),
            _seconds(first, then, year, time) if pairs else None,
            zone,
        )
    else:
        month = parts.get("month") or _MONTHS.get(parts["name"], 0)
        seconds = _seconds(year, month, parts["day"], time)
        parsed = _Date(seconds, seconds, None, zone)
    return None if parsed.day_first is None and parsed.month_first is None else parsed


def looks_like_date(text: str) -> bool:
    return _parse(text) is not None


def _span(seconds: Sequence[float | None]) -> float:
    known = [each for each in seconds if each is not None]
    return max(known) - min(known) if len(known) == len(seconds) else float("inf")


def _shown_order(dates: dict[str, _Date]) -> str:
    """The order that the dates themselves show, as 13/03/2026 does."""
    by_day = next((text for text, each in dates.items() if each.month_first is None), None)
    by_month = next((text for text, each in dates.items() if each.day_first is None), None)
    if by_day and by_month:
        raise UnclearDates(
            f"{quoted(by_day)} has the day first, and {quoted(by_month)} the month. "
            "Write all dates alike, such as 2026-03-31."
        )
    unclear = next((text for text, each in dates.items() if each[0] != each[1]), None)
    if unclear and not (by_day or by_month):
        raise UnclearDates(f"in {quoted(unclear)}, day and month cannot be told apart. {_REMEDY}")
    # Dates that lie closer together if their years come first may well be meant so.
    as_shown = [each.month_first if by_month else each.day_first for each in dates.values()]
    if _span([each.year_first for each in dates.values()]) < _span(as_shown):
        raise UnclearDates(
            f"{quoted(next(iter(dates)))} may begin with its year. If so, write the years with "
            f"four digits. {_REMEDY.replace('Give', 'If not, give')}"
        )
    return MONTH_FIRST if by_month else DAY_FIRST


def _check_order(dates: dict[str, _Date], order: str) -> None:
    for text, each in dates.items():
        if (each.day_first if order == DAY_FIRST else each.month_first) is None:
            raise UnclearDates(
                f"{quoted(text)} is no date under --dates {order}. Correct the one or the other."
            )


def _check_zones(dates: dict[str, _Date]) -> None:
    examples = {each.unknown_zone: text for text, each in dates.items()}
    if len(examples) > 1:
        example = next(text for zone, text in examples.items() if zone)
        raise UnclearDates(
            f"the time zone of {quoted(example)} is not known, and other dates have another. "
            "Write it as an offset, such as GMT+1."
        )


def moments(texts: Sequence[str], order: str | None) -> list[float | None]:
    """Milliseconds since 1970 for the texts of one column, and None for what is no date.

    A date without a time zone is taken as UTC.
    """
    dates = {text: parsed for text in texts if (parsed := _parse(text))}
    if not dates:
        return [None] * len(texts)
    _check_zones(dates)
    order = order or _shown_order(dates)
    _check_order(dates, order)
    known = {
        text: float(round(1000 * seconds))
        for text, each in dates.items()
        if (seconds := each.day_first if order == DAY_FIRST else each.month_first) is not None
    }
    return list(map(known.get, texts))

"""Dates as people and forms write them."""

from datetime import datetime, timezone

import pytest

from twosided.tables.cells._dates import UnclearDates, looks_like_date, moments


def utc(texts, order=None):
    return [
        None if each is None else f"{datetime.fromtimestamp(each / 1000, timezone.utc):%F %T}"
        for each in moments(texts, order)
    ]


WRITTEN = {
    "2026-03-02 00:00:00": [
        *("2026-03-02", "2026/3/2", "2026.03.02", "2026. 03. 02.", "2026年3月2日", "2026-Mar-02"),
        *("2 Mar 2026", "02-MAR-26", "2nd March 2026", "2. März 2026", "2 de marzo de 2026"),
        *("March 2, 2026", "Mar. 2nd 2026", "Monday, 2 March 2026", "3/2/2026 12:00 AM"),
    ],
    "2026-03-02 08:00:12": [
        *("2026-03-02T08:00:12Z", "2026-03-02T09:00:12.25+01:00", "2026-03-02 08:00:12 UTC"),
        *("2026/03/02 9:00:12 AM GMT+1", "2026/03/02 1:30:12 pm GMT+5:30", "2026-03-02 8.00.12"),
        *("2026/03/02 3:00:12\u202fa.m. EST", "2026/03/01 11:00:12 PM GMT-9", "3/2/26 8:00:12"),
        "Mon, 02 Mar 2026 09:00:12 +0100",
        "Mon Mar 02 2026 09:00:12 GMT+0100 (Central European Standard Time)",
    ],
    "2026-03-02 12:00:00": ["March 2, 2026 at 12 PM", "Montag, 2. März 2026, 12:00 Uhr"],
    "1998-07-02 00:00:00": ["2 juil. 98", "7/2/98"],
}


@pytest.mark.parametrize("moment", WRITTEN)
def test_ways_of_writing(moment):
    texts = WRITTEN[moment]
    assert dict(zip(texts, utc(texts, "month-first"), strict=True)) == dict.fromkeys(texts, moment)


def test_what_is_no_date():
    texts = ["", "12", "20260302", "1.5", "1.234.567", "1/2", "2 Art 2026", "May", "31/31/2026"]
    texts += ["2026-02-30", "2026-03-02 25:00", "2026-03-02 13:00 PM", "2026-03-02 late", "1-2-3"]
    assert list(filter(looks_like_date, texts)) == []
    assert utc(["soon", "2026-03-02"]) == [None, "2026-03-02 00:00:00"]


@pytest.mark.parametrize(
    ("texts", "order", "first"),
    [
        (["02/03/2026", "13/03/2026"], None, "2026-03-02"),
        (["02/03/2026", "03/13/2026"], None, "2026-02-03"),
        (["2.3.2026", "31.3.2026"], None, "2026-03-02"),
        (["02.03.26", "31.03.26"], None, "2026-03-02"),
        (["03/03/2026", "4 Mar 2026"], None, "2026-03-03"),
        (["02/03/2026"], "day-first", "2026-03-02"),
        (["02/03/2026"], "month-first", "2026-02-03"),
        (["2026/03/02"], "day-first", "2026-03-02"),
        (["2026/03/02 9:00 IST", "2026/03/03 9:00 IST"], None, "2026-03-02"),
    ],
)
def test_one_date_shows_the_order_for_its_column(texts, order, first):
    assert utc(texts, order)[0].startswith(first)


@pytest.mark.parametrize(
    ("texts", "order", "message"),
    [
        (["02/03/2026", "01/04/2026"], None, "'02/03/2026', day and month .* --dates day-first"),
        (["2.3.2026", "2026-03-31"], None, "--dates"),
        (["13/03/2026", "03/14/2026"], None, "'13/03/2026' has the day first, and '03/14/2026'"),
        (["26/03/02", "26/03/15"], None, "may begin with its year"),
        (["13/03/2026"], "month-first", "no date under --dates month-first"),
        (["2026/03/02 9:00 IST", "2026/03/02 9:00 GMT"], None, "time zone"),
    ],
)
def test_dates_that_can_be_read_in_two_ways(texts, order, message):
    with pytest.raises(UnclearDates, match=message):
        moments(texts, order)

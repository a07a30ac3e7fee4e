"""Shapes with several names in a cell, no names, no header, or more than one answer."""

import json
import pickle
from datetime import datetime

import pandas as pd
import pytest
from sheets import as_csv, command_refusal
from support import lists_of, refusal

from twosided.tables import OptionError, _limits, read_sheets, read_tables

SEATS = "school,seats / Art,1 / Law,2 / Med,1"
LISTS = {"ann": ["Law", "Art"], "bob": ["Art"], "cy": ["Art", "Med", "Law"]}
RANKS = {"numbers": "ranks"}
WAYS_TO_LIST = {
    "semicolons": ";".join,
    "commas": ", ".join,
    "bars": "|".join,
    "signs": " > ".join,
    "arrows": " -> ".join,
    "lines": "\n".join,
    "numbered lines": lambda names: "\n".join(f"{n}. {x}" for n, x in enumerate(names, 1)),
    "Python": str,
    "JSON": json.dumps,
    "NumPy": lambda names: str(names).replace(",", ""),
    "R": lambda names: f"c({json.dumps(names)[1:-1]})",
    "brackets": lambda names: f"[{','.join(names)}]",
    "braces": lambda names: " ".join(f"{{{name}}}" for name in names),
}


def clean(folder, *tables, **options):
    """Both sides' lists, from sheets that must get no warning."""
    read = folder.read(*tables, ties="file-order", **options)
    assert [note.text for note in read.notes if note.warning] == []
    return lists_of(read.market)


def tiers(sheets, side=0):
    lists, found = sheets.tied.lists[side], dict.fromkeys(sheets.names[side], "")
    for agent, other, tied in zip(lists.agent, lists.other, lists.tied, strict=True):
        found[sheets.names[side][agent]] += ("=" if tied else " ") + sheets.names[1 - side][other]
    return {name: text.strip() for name, text in found.items()}


@pytest.mark.parametrize("seats", [1, SEATS])
@pytest.mark.parametrize("way", WAYS_TO_LIST)
def test_a_list_in_one_cell(folder, way, seats):
    rows = [[name, WAYS_TO_LIST[way](choices)] for name, choices in LISTS.items()]
    assert clean(folder, as_csv([["name", "wishes"], *rows]), None, seats)[0] == LISTS


@pytest.mark.parametrize("cell", ['"{},{}"', '"[{}, {}]"', "{} {}", "{};{}"])
def test_a_list_of_numbers_in_one_cell(folder, cell):
    theirs = f"id,wishes / Art,{cell.format(72, 710)} / Law,{cell.format(710, 72)}"
    lists = clean(folder, "72,Art,Law / 710,Law", theirs)[1]
    assert lists == {"Art": ["72", "710"], "Law": ["710", "72"]}


def test_empty_brackets_are_an_empty_list(folder):
    assert folder.lists("ann,{Art} {Law} / bob,{}") == {"ann": ["Art", "Law"], "bob": []}
    command_refusal(folder, "[]")


def test_a_frame_may_hold_lists():
    frame = pd.DataFrame({"name": list(LISTS), "wishes": list(LISTS.values())})
    assert lists_of(read_tables(frame, lottery=1).market)[0] == LISTS


@pytest.mark.parametrize("name", ["Law, civil", "Art (Mon)", "&amp;", "{x}", "=x", "Mon 9:00"])
def test_a_name_with_a_mark_stays_whole(folder, name):
    text = as_csv([["name", "Choice"], ["ann", name], ["bob", "Med"], ["cy", name]])
    assert folder.lists(text) == {"ann": [name], "bob": ["Med"], "cy": [name]}


@pytest.mark.parametrize("seats", [None, "seats.csv"])
@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("name,Choice 1,Choice 2 / ann,Art;Law,Med / bob,Med,Law / cy,Art", {}),
        ("ann,Art = Law,Med / bob,Med,Law / cy,Art", {}),
        ("name,Fine,Top / ann,Med,Law;Art / bob,Law,Med / cy,,Art", {"listed": "Top,Fine"}),
        ("name,Ranking / ann,Art = Law > Med / bob,Med > Law / cy,Art", {}),
        ('name,Ranking / ann,"[[Art,Law],Med]" / bob,"[Med,Law]" / cy,[Art]', {}),
    ],
)
def test_names_in_one_choice_tie(folder, text, options, seats):
    folder.write("seats.csv", SEATS)
    sheets = read_sheets(folder.write("a.csv", text), seats=seats, **options)
    found = tiers(sheets)
    assert found.pop("ann") in ("Art=Law Med", "Law=Art Med")
    assert found == {"bob": "Med Law", "cy": "Art"}
    assert not any(note.warning for note in sheets.notes)


@pytest.mark.parametrize(
    "text",
    [
        "name,wishes / " + " / ".join(f"p{at},Art;Law" for at in range(12)),
        " / ".join(f"p{at},{'Art;Law' if at != 5 else 'Law;Art'}" for at in range(12)),
        "p0:Art, Law / p1:Law, Art",
        "| name | 1 | 2 | / |---|---|---| / | p0 | Art | Law | / | p1 | Law | |",
    ],
)
def test_marks_within_cells_are_not_taken_for_the_separator(folder, text):
    assert folder.lists(text)["p0"] == ["Art", "Law"]


def test_a_mark_in_free_text(folder):
    text = "ann,Law,calm | kind| shy,Art / bob,Art,tall | wise,Law"
    assert clean(folder, text, header=0, ignore="C")[0]["bob"] == ["Art", "Law"]


def test_rows_without_names(folder):
    first, second = "2 1 3 / 3 1 2 / 1 3 2", "3 1 2 / 2 3 1 / 3 2 1"
    assert "--number-from" in command_refusal(folder, first, second)
    lists = clean(folder, first, second, number_from=1)
    assert (lists[0]["2"], lists[1]["3"]) == (["3", "1", "2"], ["3", "2", "1"])
    market = folder.read("1,0 /  / 0", "2,0 / 0", "2 / 3", number_from=0).market
    assert lists_of(market)[0] == {"0": ["1", "0"], "1": [], "2": ["0"]}
    assert market.get_seats() == {"0": 2, "1": 3}


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Law,Art / Art", {}),
        ("sep=; / Law;Art / Art", {}),
        ("Choice 1,Choice 2 / Law,Art / Art", {}),
        ("Law,Art / Art,", {"layout": "columns"}),
        ("Art,Law / 2,1 / 1,", RANKS),
        ("wishes / Law > Art / Art", {"separator": "comma"}),
    ],
)
def test_rows_are_numbered_in_any_layout(folder, text, options):
    lists = clean(folder, text, number_from=1, **options)[0]
    assert lists == {"1": ["Law", "Art"], "2": ["Art"]}


def test_a_grid_without_a_header(folder):
    grid, bare = "ann,2,1, / bob,1,, / cy,1,3,2", RANKS | {"header": 0}
    assert clean(folder, grid, None, "Art,1 / Law,2 / Med,1", **bare)[0] == LISTS
    assert clean(folder, grid, **bare)[0]["cy"] == ["1", "3", "2"]
    theirs = {"Art": ["cy", "ann", "bob"], "Law": ["ann", "cy"], "Med": ["cy"]}
    for text in ("Art,2,3,1 / Law,1,,2 / Med,,,1", "ann,2,1, / bob,3,, / cy,1,2,1"):
        assert clean(folder, grid, text, "Art,1 / Law,2 / Med,1", **bare) == (LISTS, theirs)
    assert "3 columns of numbers, for 2" in command_refusal(folder, grid, None, "A,1 / B,1", **bare)


@pytest.mark.parametrize("names", ["given+family", "C+B", "Given + Family"])
def test_a_name_of_several_columns(folder, names):
    text = "form,family,given,1,2 / 9a,Lee,Ann,Art,Law / 9a,Lee,Bo,Law / 9b,Kim,Ann,Art"
    assert list(clean(folder, text, names=names)[0]) == ["Ann Lee", "Bo Lee", "Ann Kim"]


def test_a_choice_of_several_columns(folder):
    rows = "id,town,course,place / 1,Oulu,Art,1 / 1,Pori,Art,2 / 2,Oulu,Law,1"
    wide = "id,town,one,two / 1,Oulu,Art,Law / 2,Pori,Art,"
    assert folder.lists(rows, choice="place", listed="town+course")["1"] == ["Oulu Art", "Pori Art"]
    lists = folder.lists(wide, listed="town+one,town+two")
    assert lists == {"1": ["Oulu Art", "Oulu Law"], "2": ["Pori Art"]}
    assert list(folder.lists("x,A+B,1 / 1,ann,Art", names="A+B")) == ["ann"]


def test_a_letter_is_a_column_unless_a_label_spells_it(folder):
    def order(text):
        return folder.read(text, priority="C").market.get_list("receivers", "Art")

    assert order("name,x,year,1 / A,1,3,Art / B,2,2,Art / C,3,1,Art") == ["C", "B", "A"]
    assert order("name,C,year,1 / u,1,3,Art / v,2,2,Art") == ["u", "v"]


def test_an_option_for_one_sheet_leaves_the_other_alone(folder):
    first = "id,login,1 / 1,ann,Art / 2,bob,Art"
    assert list(folder.lists(first, "Art,bob,ann", "Art,1", names="login")) == ["ann", "bob"]
    first, second = "ann,Art,x,Law / bob,Law,y", "school,1,2 / Art,bob,ann / Law,ann,bob"
    assert clean(folder, first, second, ignore="C")[1]["Art"] == ["bob", "ann"]


def test_three_rows_of_labels(folder):
    codes = ["StartDate", "Progress", "ResponseId", "Q2_1", "Q2_2", "Q2_3"]
    texts = ["Start Date", "Progress", "Response ID", "Rank - Art", "Rank - Law", "Rank - Med"]
    answers = [["ann", 2, 1, ""], ["bob", 1, "", ""], ["cy", 1, 3, 2]]
    rows = [["2026-03-02 09:00", 100, *row] for row in answers]
    for imports in ([[json.dumps({"ImportId": code}) for code in codes]], []):
        text = as_csv([codes, texts, *imports, *rows]).encode()
        assert "--numbers" in command_refusal(folder, text)
        for options in ({}, {"names": "ResponseId", "listed": "Q2"}, {"header": 2}):
            assert clean(folder, text, **RANKS, **options)[0] == LISTS


def test_seats_beside_the_applications(folder):
    text = "kid,wish,unit,room,least / 1,1,51,1, / 1,2,52,2,2 / 2,1,51,1, / 3,1,52,,2"
    options = {"choice": "wish", "seats_column": "room", "minimum_column": "least"}
    sheets = read_sheets(folder.write("a.csv", text), **options)
    assert (sheets.tied.seats.tolist(), sheets.minimums.tolist()) == ([1, 2], [0, 2])
    message = refusal(read_sheets, folder.write("a.csv", text + " / 4,1,51,3,"), **options)
    assert (
        "'51' disagree on the seats in column D ('room'): row 2 says 1 and row 6 says 3" in message
    )
    refusal(read_sheets, "a.csv", seats=2, kind=OptionError, **options)


def test_seats_in_the_receivers_sheet_or_before_the_names(folder):
    first = folder.write("a.csv", "ann,Art,Law / bob,Law")
    second = folder.write("b.csv", "school,room,1,2 / Art,3,ann / Law,0,bob,ann")
    assert read_sheets(first, second, seats_column="room").tied.seats.tolist() == [3, 0]
    seats = folder.write("c.csv", "4;Art / 3;Law")
    assert read_sheets(first, seats=seats).tied.seats.tolist() == [4, 3]
    folder.write("c.csv", "school,min,max / Art,1,4 / Law,0,3")
    sheets = read_sheets(first, seats=seats, minimum_column="min")
    assert (sheets.minimums.tolist(), any(n.warning for n in sheets.notes)) == ([1, 0], False)


def test_the_latest_answer_counts_in_the_place_of_the_first(folder):
    text = (
        "ID,sent,Name,1,2 / 1,02/03/2026 09:00,ann,Typo / 2,14/03/2026 10:00,bob,Art / "
        "3,01/04/2026 08:00,ann,Law,Art / 4,03/03/2026 08:00,ann,Med"
    )
    lists = clean(folder, text, latest="sent")[0]
    assert list(lists.items()) == [("ann", ["Law", "Art"]), ("bob", ["Art"])]
    assert "same value" in command_refusal(folder, "t,name,1 / 1,a,X / 1,a,Y", latest="t")
    assert "needs a value" in command_refusal(folder, "t,name,1 / 1,a,X / ,a,Y", latest="t")


def test_a_number_or_a_date_in_a_frame_keeps_its_value(folder):
    def order(*cells, **options):
        frame = pd.DataFrame({"name": ["a", "b"], "by": pd.Series(cells, dtype=object), "1": "Art"})
        return "".join(
            read_tables(frame, priority="by", **options).market.get_list("receivers", "Art")
        )

    assert order(1.125, "7,5") == order(1.125, 7, decimal="comma") == "ab"
    assert order(datetime(2026, 3, 4), "03/04/2026", dates="day-first") == "ab"
    assert "a number among dates" in refusal(order, datetime(2026, 3, 4), 46090)
    text = "name,by,1 / a,2026-03-04,Art / b,46090,Art"
    assert "a number among dates" in command_refusal(folder, text, priority="by")


def test_those_not_listed_come_last_and_tie(folder):
    paths = (
        folder.write("a.csv", "ann,Law / bob,Art / cy,Art"),
        folder.write("b.csv", "Art,cy / Law,bob,ann / Med,ann"),
    )
    sheets = read_sheets(*paths, unlisted="last")
    assert tiers(sheets) == {"ann": "Law Art=Med", "bob": "Art Law=Med", "cy": "Art Law=Med"}
    assert tiers(sheets, 1) == {"Art": "cy ann=bob", "Law": "bob ann cy", "Med": "ann bob=cy"}
    assert [lengths.tolist() for lengths in sheets.stated] == [[1, 1, 1], [1, 2, 1]]
    assert tiers(read_sheets(*paths, unlisted=",last"))["ann"] == "Law"


def test_a_priority_counts_where_its_owner_did_not_apply(folder):
    path = folder.write("a.csv", "name,mark,1 / ann,2,Art / bob,3,Law / cy,1, / dee,,")
    sheets = read_sheets(path, priority="mark", unlisted="last")
    assert set(tiers(sheets, 1).values()) == {"cy ann bob dee"}
    assert [sheets.priorities[0].text(entry) for entry in range(4)] == ["1", "2", "3", ""]
    folder.write("a.csv", "pupil,school,n,km / a,X,1,1 / a,Y,2,2 / b,X,1,5 / c,Z,1,9")
    sheets = read_sheets(path, choice="n", priority="km", unlisted="last")
    assert tiers(sheets, 1)["Z"] == "b c a"


def test_completing_too_many_lists_is_refused(folder, monkeypatch):
    monkeypatch.setattr(_limits, "COMPLETED_ENTRIES", 3)
    assert "4 in all; the limit is 3" in command_refusal(
        folder, "ann,Art / bob,Law", unlisted="last", header=0, layout="rows"
    )


def test_what_a_reading_tells(folder):
    first = folder.write("a.csv", "name,1,2 / ann,Art;Law / bob,Art,Law")
    second = folder.write("b.csv", "pupil,Art,Law / ann,0.5,1 / bob,7,2")
    sheets = read_sheets(first, second, numbers=",scores", seats=2)
    assert sheets.summary(("pupil", "school")) == [
        "Read 2 pupils, 2 schools with 4 seats, and 4 applications.",
        "Pupil 'ann' lists 'Art' = 'Law'.",
        "School 'Art' lists 'bob', 'ann'.",
    ]
    [scores] = sheets.priorities
    assert (scores.greatest_first, scores.values.tolist()) == (True, [7, 0.5, 2, 1])
    assert "b.csv: took a grid of scores with a column for each receiver" in " ".join(
        sheets.evidence
    )
    tables = pickle.loads(pickle.dumps(sheets.break_ties(lottery=1)))
    assert lists_of(tables.redraw(1)) == lists_of(tables.market)

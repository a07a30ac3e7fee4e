"""Every layout is read rightly, and what can be read in two ways is refused."""

import random

import pytest
from sheets import LAYOUTS, NAMINGS, as_csv, command_refusal, in_layout
from support import lists_of, refusal

from twosided import Market, lottery_order
from twosided.tables import OptionError, TableError

SEATS = "school,seats / Art,1 / Law,2 / Med,1"
LISTS = {"ann": ["Law", "Art"], "bob": ["Art"], "cy": ["Art", "Med", "Law"]}
ROWS = "ann,Law,Art / bob,Art / cy,Art,Med,Law"
RANKS = {"numbers": "ranks"}
LONG = {"choice": "place"}


@pytest.mark.parametrize("seats", [1, SEATS])
@pytest.mark.parametrize(
    ("text", "options"),
    [
        (ROWS, {}),
        (ROWS.replace(",", " "), {}),
        ("ann: Law, Art / bob: Art / cy: Art, Med, Law", {}),
        ("name,first,second,third / " + ROWS, {}),
        ("Drittwunsch,Zweitwunsch,Erstwunsch,Name / ,Art,Law,ann / ,,Art,bob / Law,Med,Art,cy", {}),
        ("name,2nd_wish,1st_wish,3rd_wish / ann,Art,Law / bob,,Art / cy,Med,Art,Law", {}),
        ("Kind,Plek 1,Plek 2,Plek 3 / " + ROWS, {}),
        ("3rd choice,2nd choice,1st choice,Name / ,Art,Law,ann / ,,Art,bob / Law,Med,Art,cy", {}),
        ("name,old school,1,2,3 / ann,Med,Law,Art / bob,Med,Art / cy,Law,Art,Med,Law", {}),
        ("name,1,2,3,4 / ann,Law,,Law,Art / bob,,Art / cy,Art,Med,Art,Law", {}),
        (",name,1,2,3 / 0,ann,Law,Art / 1,bob,Art / 2,cy,Art,Med,Law", {}),
        ("Name,Order them / ann,Law;Art; / bob,Art; / cy,Art;Med;Law;", {}),
        ("name,a,b,c / ann,,Art,Law / bob,,,Art / cy,Law,Med,Art", {"listed": "c,b,a"}),
        ("ann,bob,cy / Law,Art,Art / Art,,Med / ,,Law", {}),
        (
            "ann,bob,cy,Notes,x / Law,Art,Art,a,b / Art,,Med / ,,Law",
            {"ignore": "x", "layout": "columns"},
        ),
        ("Spring /  / ,ann,bob,cy / 1st,Law,Art,Art / 2nd,Art,,Med / 3rd,,,Law", {}),
        (",Art,Law,Med / ann,2,1, / bob,1,, / cy,1,3,2", RANKS),
        ("name,Art,Law,Med / ann,2nd,1st, / bob,First choice,, / cy,1st,3rd,2nd", RANKS),
        ("Art Law Med / ann 2 1 - / bob 1 - - / cy 1 3 2", RANKS | {"blank": "-"}),
        (
            "x,Art,Law,Med / ann,50%,1,0 / bob,1,0,0 / cy,1,.2,.5",
            {"numbers": "scores", "cutoff": 0},
        ),
        ("Age,Name,Q [Art],Q [Law],Q [Med] / 9,ann,2,1, / 8,bob,1,, / 7,cy,1,3,2", RANKS),
        (
            "id,pupil,place,school / 1,cy,3,Law / 2,ann,2,Art / 3,bob,1,Art / 4,cy,1,Art / "
            "5,ann,1,Law / 6,cy,2,Med / 7,cy,4,Art",
            LONG,
        ),
        (
            "b,a,place / Art,ann,2 / Law,ann,1 / Art,bob,1 / Art,cy,1 / Med,cy,2 / Law,cy,3",
            LONG,
        ),
    ],
)
def test_layouts(folder, text, options, seats):
    assert folder.lists(text, None, seats, **options) == LISTS


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Art,cy,ann,bob / Law,ann,cy / Med,cy", {}),
        ("Med,Law,Art / cy,ann,cy / ,cy,ann / ,,bob", {}),
        (",cy,bob,ann / Art,1,3,2 / Law,2,,1 / Med,1,,", RANKS),
        ("Med,Law,pupil,Art / 1,2,cy,1 / ,,bob,3 / ,1,ann,2", RANKS),
        ("pupil,Law,Notes,Art,Med / cy,2,new,1,1 / bob,,,3, / ann,1,late,2,", RANKS),
        (
            "school,pupil,place / Art,cy,1 / Art,ann,2 / Art,bob,3 / Law,ann,1 / "
            "Law,cy,2 / Med,cy,1",
            LONG,
        ),
    ],
)
def test_the_receivers_sheet_has_its_own_layout_and_order(folder, text, options):
    hers = {"Art": ["cy", "ann", "bob"], "Law": ["ann", "cy"], "Med": ["cy"]}
    assert lists_of(folder.read(ROWS, text, **options).market) == (LISTS, hers)


@pytest.mark.parametrize(
    "seats",
    [
        "Med 1 / Art 1 / Law 2",
        "Art,Law,Med / 1,2,1",
        "Seats, spring /  / floor,capacity,title,code / 3,1,a,Art / 4,2.0,b,Law / 5,1,c,Med",
        SEATS + " / Total,4",
    ],
)
def test_seats(folder, seats):
    market = folder.read(ROWS, None, seats, lottery=1).market
    assert market.get_seats() == {"Art": 1, "Law": 2, "Med": 1}


def test_one_number_of_seats_and_seats_beside_the_lists(folder):
    hers = "school,seats,1,2 / Art,3,cy,ann / Law,0,ann / Med,1,cy"
    assert folder.read(ROWS, hers, 5).market.get_seats() == {"Art": 5, "Law": 5, "Med": 5}
    assert folder.read(ROWS, hers, hers).market.get_seats() == {"Art": 3, "Law": 0, "Med": 1}
    assert "seats" in [note.kind for note in folder.read(ROWS, hers).notes if note.warning]


def test_first_and_last_names_are_joined(folder):
    text = "Last name,First name,1,2 / Lee,Ann,Art,Law / Kim,Ann,Law"
    assert folder.lists(text) == {"Ann Lee": ["Art", "Law"], "Ann Kim": ["Law"]}
    assert list(folder.lists(text, names="Last name")) == ["Lee", "Kim"]


def test_a_list_of_names_that_could_be_labels_is_no_header(folder):
    assert list(folder.lists("ann,School,Project / bob,Project,Studio")) == ["ann", "bob"]


def test_priorities(folder):
    text = (
        "name,band,mark,sent,1 / ann,2,70,2026-03-02 09:00,Art / bob,1,50,2026-03-10 08:00,Art / "
        "cy,2,90,2026-03-01 23:00,Art"
    )

    def order(priority):
        return folder.read(text, priority=priority).market.get_list("receivers", "Art")

    assert order("band,mark") == ["bob", "ann", "cy"]
    assert order(["Band", "-mark"]) == ["bob", "cy", "ann"]
    assert order("sent") == ["cy", "ann", "bob"]
    assert "--priority leaves ties" in command_refusal(folder, text, priority="band")


def test_each_application_has_its_own_priority(folder):
    text = "child;school;place;points / 1;A;1;0,5 / 1;B;2;0,1 / 2;A;2;0,25 / 2;B;1;0,75"
    market = folder.read(text, choice="place", priority="points").market
    assert lists_of(market)[1] == {"A": ["2", "1"], "B": ["1", "2"]}


def test_square_sheets_with_a_row_for_each_proposer(folder):
    his, hers = "x,Art,Law / ann,9,1 / bob,9,1", "x,Art,Law / ann,.2,.9 / bob,.3,.1"
    assert folder.read(his, hers, numbers="scores").market.match() == {"ann": "Law", "bob": "Art"}


def test_numbered_sides_are_told_apart_by_their_sizes_or_by_an_option(folder):
    his, hers = "id,1,2 / 1.0,9,1 / 2.0,9,1 / 3.0,9,1", "id,1,2 / 1.0,1,5 / 2.0,2,4 / 3.0,3,3"
    assert folder.read(his, hers, numbers="scores").market.match() == {
        "1": "2",
        "2": None,
        "3": "1",
    }
    his, hers = (text.rpartition(" / ")[0] for text in (his, hers))
    assert "--layout" in command_refusal(folder, his, hers, numbers="scores")
    for layout, partner in (("rows,columns", "2"), ("rows", "1")):
        market = folder.read(his, hers, numbers="scores", layout=layout).market
        assert market.get_list("receivers", "1")[0] == "2"
        assert market.get_list("receivers", "2")[0] == ("1" if partner == "2" else "2")


def test_scores_that_agree_to_twelve_digits_are_tied_but_whole_numbers_are_exact(folder):
    his = "ann,Art / bob,Art"

    def order(first, second):
        hers = f"x,Art / ann,{first} / bob,{second}"
        market = folder.read(his, hers, numbers="scores", ties="file-order").market
        return market.get_list("receivers", "Art")

    assert order(0.1 + 0.7, 0.8) == ["ann", "bob"]
    assert order(0.8, 0.80000000001) == order(10**14, 10**14 + 1) == ["bob", "ann"]
    assert folder.lists(f"x,A,B / ann,{0.1 + 0.2},1", numbers="scores", cutoff=0.3) == {
        "ann": ["B"]
    }


def test_a_seed_draws_the_lottery_of_the_text_format(folder):
    names = range(1, 8)
    grid = as_csv([["id", "A", "B", "C"], *([f"p{name}", 1, 1, 1] for name in names)])
    everyone = " ".join(map(str, names))
    rows = [f"{name} (1 2 3)" for name in names] + [f"{name} ({everyone})" for name in (1, 2, 3)]
    tables = folder.read(grid, numbers="ranks", lottery=5)
    for seed, market in ((5, tables.market), (6, tables.redraw(6))):
        same = Market.from_text("\n".join(["7 3", *rows]), lottery=seed)
        assert market.match_ids().tolist() == same.match_ids().tolist()
        drawn = [f"p{at + 1}" for at in lottery_order(seed, "proposers", 7)]
        assert market.get_list("receivers", "B") == drawn


@pytest.mark.parametrize(
    ("tables", "options", "parts"),
    [
        (
            [ROWS],
            {"lottery": None},
            ["'ann' and 'cy' are equal", "--lottery SEED", "--ties file-order"],
        ),
        (["x,Art,Law / ann,1,2 / bob,2,1"], {}, ["a grid of numbers", "--numbers ranks"]),
        (["x,Art,Law / ann,.5,2 / bob,2,1", None, SEATS], {}, ["is a grid", "--numbers"]),
        (["pupil,1,2 / 11,2,1 / 12,1,2", None, "1,1 / 2,1"], {}, ["--numbers", "--layout rows"]),
        (["Kind,Plek / ann,Art / bob,Law", None, SEATS], {}, ["row 1", "--header 1", "--header 0"]),
        (["name,a,b / ann,x,y / bob,x,z"], {}, ["column B ('a')", "--listed"]),
        ([ROWS, None, "x,a,b / Art,1,2 / Law,1,2 / Med,2,1"], {}, ["('a')", "--seats-column"]),
        ([ROWS, None, "Art,1 / Law,1.5 / Med,1"], {}, ["row 2, column B", "whole number"]),
        ([ROWS, None, "Art,1 / Law, / Med,1"], {}, ["row 2", "'Law' has no seats"]),
        ([ROWS, None, "Art,1 / Law,1 / Med,1 / Art,2"], {}, ["'Art' is in row 1, row 4"]),
        (["name,1 / ann,Art / bob,Law / ann,Law"], {}, ["'ann' is in row 2, row 4", "--choice"]),
        (["name,1 / ann,Art / ,Law / cy,Law"], {}, ["no name", "row 3"]),
        (["name,1 / #REF!,Art / bob,Law"], {}, ["row 2, column A", "spreadsheet's error"]),
        (["name,1 / ann,Art / bob,art"], {}, ["'Art' (row 2) and 'art' (row 3)", "--seats"]),
        (["x,Art,Law / ann,1,n/a / bob,2,1"], RANKS, ["row 2, column C: 'n/a'", "--blank"]),
        (["x,Art,Law / ann,1,inf / bob,2,1"], RANKS, ["'inf'"]),
        (["x;Art;Law / ann;1.200;3 / bob;2;1"], RANKS, ["'1.200'", "--decimal"]),
        (["x Art Law / ann 1 2 / bob 1"], RANKS, ["row 3 is short", "--blank"]),
        (["x,Art,Law / Lee, Ann,1,2 / bob,1,2 / cy,2,1"], RANKS, ["row 2 has more cells"]),
        (["Art,Law,Med / 1,2,3 / 2,1,3"], RANKS, ["column A ('Art')", "--names"]),
        (["Name,P [Art],P [Law],Q [Art],Q [Law] / ann,1,2,2,1"], RANKS, ["'P', 'Q'", "--listed"]),
        (["x,Art,Law,mark / ann,1,2,70", None, SEATS], RANKS, ["no receiver 'mark'", "--ignore"]),
        (["a,b,place / x,y,1 / z,w,1"], LONG, ["could each name", "--listed"]),
        (["name,rank,1 / ann,1,Art"], {"priority": "merit"}, ["'merit'", "'name', 'rank', '1'"]),
        (["name,m,1 / ann,,Art / bob,1,Art"], {"priority": "m"}, ["no priority", "row 2"]),
        (["name,m,1 / ann,3/2/2026,Art"], {"priority": "m"}, ["'3/2/2026'", "--dates day-first"]),
        (["name,1 / ann,Art"], {"ignore": "age"}, ["no column is called 'age'"]),
        (["Timestamp,Q [Art],Q [Law] / 2026-03-02 09:00,1,2"], RANKS, ["Add a column of names"]),
        (["ann,Dance,Drama / bob,Art / cy,Law", None, SEATS], {}, ["'ann'", "--header 0"]),
        (["ann,Art,Dance / bob,Law,Drama / cy,Art,Dance", None, SEATS], {}, ["'Drama'"]),
        (["Ann Lee Art Law / Bob Ray Law", None, SEATS], {}, ["quotation marks"]),
        ([ROWS, None, "Fine Art 1 / Law 2"], {}, ["quotation marks"]),
        (["name,1,2 / ann,Art/Law,Med / bob,Art,Law"], {}, ["'Art/Law' seems to be several"]),
        (["name,1,2 / ann,Art;Law;Mad,Med / bob,Art", None, SEATS], {}, ["no receiver 'Mad'"]),
        (["x,Art,Law,Med / ann,1,x,2 / bob,2,x,1"], RANKS, ["column C: 'x'"]),
        (["name,1 / ann,Art / cy,Art", "x,Art / ann,1 / cyy,2"], RANKS, ["no proposer 'cyy'"]),
        (["a,b,c / Dance,Art,Law / ,Law,", "Art,Law / a,b / b,c"], {}, ["no receiver 'Dance'"]),
        (["x,A,B / u,1,2 / v,1,2", "x,A,B / u,1,2 / w,2,1"], RANKS, ["row 3: no proposer 'w'"]),
        (
            ["pupil,Aa,Bb / u,1,2 / v,2,1", "pupil,AA,BB / u,1,2 / v,2,1"],
            RANKS,
            ["no receiver 'Aa'", "nearest is 'AA'"],
        ),
        (["name,1,2"], {}, ["nothing below"]),
        ([" / ,,"], {}, ["pupils.csv is empty"]),
    ],
)
def test_refusals_name_the_cause_and_the_option(folder, tables, options, parts):
    message = command_refusal(folder, *tables, **{"lottery": 1} | options)
    assert [part for part in parts if part not in message] == [], message


def test_all_unknown_names_are_listed_at_once(folder):
    his = "ann,Lwa,Art / bob,Art / cy,Art,Law,Medd / dee,Lwa"
    hers = "Art,cy,Ann,bob / Law,ann,cy / Med,cy"
    assert command_refusal(folder, his, hers).splitlines()[:4] == [
        "3 unknown names:",
        "  pupils.csv, rows 1, 4: no receiver 'Lwa' in schools.csv; the nearest is 'Law'",
        "  pupils.csv, row 3: no receiver 'Medd' in schools.csv; the nearest is 'Med'",
        "  schools.csv, row 1: no proposer 'Ann' in pupils.csv; the nearest is 'ann'",
    ]


def test_a_first_row_of_misspelt_choices_is_not_a_header(folder):
    message = command_refusal(folder, "ann,Laww,Artt / bob,Art / cy,Law", None, SEATS)
    assert "row 1: no receiver 'Laww'" in message


def test_the_nearest_of_many_names(folder):
    seats = as_csv([f"School {at:04}x", 1] for at in range(2000))
    message = command_refusal(
        folder, "ann,School 0007x,Shcool 1234x / bob,School 0007x", None, seats
    )
    assert "the nearest is 'School 1234x'" in message


def test_notes_count_repeats_blanks_and_empty_lists(folder):
    text = "name,1,2,3,4 / ann,Law,,Law,Art / bob,,,Art,Art / cy"
    counts = {note.kind: note.count for note in folder.read(text, lottery=1).notes}
    assert (counts["repeats"], counts["blanks"], counts["empty-lists"]) == (2, 3, 1)


@pytest.mark.parametrize(
    ("text", "options", "kind"),
    [
        ("x,Art,Law,Med / ann,0,0,1 / bob,1,2,0", RANKS, "ranks"),
        ("school,ann,bob / Art,1,2 / Law,2,1", RANKS, "sides"),
        ("ID,Name,1 / 1,ann,Art / 2,bob,Law / 3,ann,Law", {}, "namesakes"),
        ("child,school,place / Ann,Art,1 / ann,Law,2", LONG, "alike"),
        ("name,height,Art,Law / ann,170,1,2 / bob,180,2,1", RANKS, "ranks"),
        ("child,school,place / ann,Art,1 / anm,Law,2 / bob,Law,1", LONG, "firsts"),
        ('name,note,1 / ann,"a,Art / bob,b,Art / cy,c",Law', {}, "quotes"),
    ],
)
def test_warnings(folder, text, options, kind):
    assert kind in [n.kind for n in folder.read(text, lottery=1, **options).notes if n.warning]


@pytest.mark.parametrize(
    "options",
    [
        {"numbers": "points"},
        {"numbers": "ranks,ranks"},
        {"cutoff": 0},
        {"numbers": "scores", "cutoff": "nan"},
        {"encoding": "klingon"},
        {"encoding": "hex"},
        {"header": -1},
        {"ties": "random"},
        {"ties": "file-order", "lottery": 1},
    ],
)
def test_bad_options(folder, options):
    refusal(folder.read, ROWS, kind=OptionError, **options)


@pytest.mark.parametrize("count", [15, pytest.param(600, marks=pytest.mark.slow)])
def test_random_markets_in_every_pair_of_layouts_are_never_misread(folder, count):
    read = 0
    for seed in range(count):
        rng = random.Random(seed)
        pupils, schools = NAMINGS[rng.choice(list(NAMINGS))]
        pupils, schools = pupils[: rng.randint(3, 12)], schools[: rng.randint(3, 6)]
        sheets, sides, options = [], [], {}
        nouns = rng.choice([("pupil", "school"), ("Kind", "Werkstatt")])
        for side, (own, others) in enumerate([(pupils, schools), (schools, pupils)]):
            sides.append({name: rng.sample(others, rng.randint(1, len(others))) for name in own})
            rows, needed = in_layout(
                sides[-1], others, rng.choice(LAYOUTS), nouns[:: 1 - 2 * side], rng
            )
            sheets.append(as_csv(rows))
            for name, value in needed.items():
                options.setdefault(name, [None, None])[side] = value
        try:
            tables = folder.read(*sheets, as_csv([name, 2] for name in schools), **options)
        except TableError:
            # Only where names are small numbers, as ranks and the labels of choices are.
            assert schools[0] == "1" or "pupil" not in nouns or pupils[0].isdigit(), seed
            continue
        assert lists_of(tables.market) == tuple(sides), seed
        read += 1
    assert read > 0.9 * count

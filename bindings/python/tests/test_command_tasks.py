"""Each task of the command beyond a plain match and audit, as users meet it."""

import doctest
import json
import re
import shlex
import shutil

import openpyxl
import pytest
from sheets import SAMPLE, as_csv, tied_market
from support import ROOT
from workbooks import xlsx

from twosided import running
from twosided.cli import _job
from twosided.running import read_group, read_scheme
from twosided.tables import TableError

MARKS = "name,mark,1,2 / ann,80,Art,Law / bob,80,Art,Law / cy,60.5,Art,Law / dee,70,Law"
BY_MARK = ["a.csv", "--priority", "-mark"]
IN_ORDER = [*BY_MARK, "--ties", "file-order"]
# The ids 1 and 2 are on both sides.
NUMBERED = "3 2 / 1 1 2 / 2 2 1 / 3 1 / 1 2 3 1 / 2 1 2"
MANUAL = (ROOT / "docs/command.md").read_text("utf-8")


@pytest.fixture(autouse=True)
def _sheets(folder):
    folder.write("a.csv", MARKS)
    folder.write("m.txt", NUMBERED)


def test_show(folder, twosided):
    folder.write("p.csv", "name,1,2 / ann,Art,Law / bob,Law,Art")
    folder.write("s.csv", "school,1,2 / Law,ann,bob / Art,bob")
    assert twosided("show", "p.csv", "s.csv").out.split() == [
        "proposer,receiver,choice,priority",
        *("ann,Art,1,", "ann,Law,2,1", "bob,Law,1,2", "bob,Art,2,1"),
    ]
    text = ["show", "p.csv", "s.csv", "--seats", "3", "--text"]
    assert twosided(*text).out == "2 2\n1 2 1\n2 1 2\n1 3 1 2\n2 3 2\n"
    assert "\n2 3 2  # 'Art'\n" in twosided(*text, "--comments").out


@pytest.mark.parametrize(
    ("command", "option", "sheet", "rows"),
    [
        ("check", "--matching", "Result, final", [["ann", "Law"], ["bob", "Art"]]),
        ("match", "--fixed", "Siblings", [["ann", "Law"]]),
        ("audit", "--group", "Trust", [["Art"], ["Law"]]),
    ],
)
def test_one_workbook_holds_the_lists_and_another_file(
    folder, twosided, command, option, sheet, rows
):
    lists = [["name", "choice 1", "choice 2"], ["ann", "Art", "Law"], ["bob", "Art", "Law"]]
    folder.write("book.xlsx", xlsx({"Pupils": lists, sheet: rows}))
    folder.write("own.csv", as_csv(rows))
    start = [command, "book.xlsx", "--sheet", "Pupils", "--ties", "file-order", option]
    assert f"Choose with {option}-sheet from" in twosided(*start, "book.xlsx", status=1).err
    # The assignment is not stable.
    status = 3 * (command == "check")
    chosen = twosided(*start, "book.xlsx", f"{option}-sheet", sheet, status=status).out
    apart = twosided(*start, "own.csv", status=status).out
    assert "Law" in apart
    assert chosen.replace(" --group-sheet Trust", "") == apart.replace("own.csv", "book.xlsx")


@pytest.mark.parametrize("option", ["--fixed", "--group"])
def test_a_sheet_is_chosen_only_in_a_file(twosided, option):
    assert f"needs {option}" in twosided("audit", *IN_ORDER, f"{option}-sheet", "A", status=2).err


def test_only_a_terminal_is_told_what_was_read(twosided, monkeypatch):
    assert not twosided("match", *IN_ORDER).err
    monkeypatch.setattr(_job, "is_terminal", lambda: True)
    for arguments in (IN_ORDER, ["m.txt"]):
        told = twosided("cutoffs", *arguments, "--sides", "pupil,course").err
        assert len(told.splitlines()) in (2, 3)
        assert re.search(r"[34] pupils.* 2 courses", told)


def test_cutoffs(folder, twosided):
    assert twosided("cutoffs", *IN_ORDER).out.split() == [
        "receiver,seats,filled,last_admitted,mark,lost_tie",
        *("Art,1,1,ann,80,1", "Law,1,1,bob,80,0"),
    ]
    folder.write("seats.csv", "course,seats,least / Art,3,0 / Law,3,2")
    folder.write("fixed.csv", "dee,Art")
    rules = ["--seats", "seats.csv", "--minimum-column", "least", "--fixed", "fixed.csv"]
    done = twosided("cutoffs", *IN_ORDER, *rules, "-o", "c.xlsx")
    assert done.err.startswith("Warning: seats.csv: 1 lower quota missed: Law has 1 of 2.")
    assert list(openpyxl.load_workbook("c.xlsx").active.values) == [
        ("receiver", "seats", "filled", "last_admitted", "mark", "lost_tie", "fixed", "minimum"),
        ("Art", 3, 3, "bob", 80, 0, 1, 0),
        ("Law", 3, 1, None, None, 0, 0, 2),
    ]


def test_cutoffs_keep_each_kind_of_value(folder, twosided):
    folder.write("b.csv", "name,applied,seats,1 / ann,2026-03-02 09:00,-1e-7,Art")
    assert twosided("cutoffs", "b.csv", "--priority", "applied,seats").out.splitlines() == [
        "receiver,seats,filled,last_admitted,applied,last_seats",
        "Art,1,1,ann,2026-03-02 09:00:00,-1e-07",
    ]


def test_explain_names_others_only_when_asked(twosided):
    story = twosided("explain", *IN_ORDER, "--who", "cy").out
    assert story.startswith("cy has no seat.\n")
    assert "cy has rank 3 (mark 60.5); the last proposer admitted has rank 1 (mark 80)." in story
    assert not re.search(r"\b(ann|bob|dee)\b", story)
    assert "admitted, bob, has" in twosided("explain", *IN_ORDER, "--who=cy", "--name-others").out
    story = twosided("explain", *IN_ORDER, "--who", " bob").out
    assert "Choice 1, Art: lost by the order in the file." in story

    assert "Art" not in twosided("explain", *IN_ORDER, "--who", "Law").out
    story = twosided("explain", *IN_ORDER, "--who", "Law", "--name-others").out
    assert "ann (mark 80): has a seat at Art, which they prefer." in story
    assert "the 2 names further down its list, of whom 2 wanted one" in story


def test_explain_a_name_on_both_sides(twosided):
    done = twosided("explain", "m.txt", "--who", "1")
    assert done.out.startswith("Proposer 1 has a seat at Receiver 2")
    assert re.fullmatch(r"Warning: .*--side receiver\.\n", done.err)
    done = twosided("explain", "m.txt", "--who", "1", "--sides", "pupil,lab", "--side", "lab")
    assert (done.out.splitlines()[0], done.err) == ("Lab 1 has 1 pupil for 1 seat.", "")
    assert not twosided("explain", "m.txt", "--who", "3").err
    with pytest.raises(TableError, match="side="):
        running.explain(read_scheme("m.txt"), 1)


def test_check_counts_a_tie_only_when_it_is_broken(folder, twosided):
    folder.write("e.csv", "Course,Pupil,Remark / Law,ann,swapped / Art,bob, / ,cy, / ,dee,")
    done = twosided("check", *BY_MARK, "--matching", "e.csv")
    assert (done.out.splitlines()[0], done.err) == ("The assignment is valid and stable.", "")
    text = twosided("check", *IN_ORDER, "--matching", "e.csv", status=3).out
    assert "ann has Law and prefers Art, which ranks ann equal to bob" in text
    assert "bob has Art instead of Law: better." in text
    found = json.loads(twosided("check", *IN_ORDER, "--matching=e.csv", "--json", status=3).out)
    assert (found["valid"], found["stable"], found["is_outcome"]) == (True, False, False)
    assert found["blocking_pairs"] == [
        {
            "proposer": "ann",
            "receiver": "Art",
            "reason": "tie",
            "assigned": "Law",
            "displaces": "bob",
        }
    ]


def test_check_tells_every_flaw_in_fields_that_the_manual_has(folder, twosided):
    folder.write("e.csv", "1,2 / 2,1 / 3,2")
    folder.write("q.txt", "3 2 / 1 1 2 / 2 2 1 / 3 1 / 1 2 2 2 3 1 / 2 0 1 1 2")
    options = ["q.txt", "--quotas", "--fixed", folder.write("f.csv", "1,1"), "--matching", "e.csv"]
    text = twosided("check", *options, status=3).out
    for sentence in (
        "Receiver 2 has 2 proposers for 1 seat.",
        "Proposer 3 is assigned to Receiver 2, and neither lists the other.",
        "Proposer 1 is fixed to Receiver 1, but has Receiver 2.",
        "Receiver 1 has 1 of 2.",
    ):
        assert sentence in text
    fields = set()
    printed = twosided("check", *options, "--json", status=3).out
    assert json.loads(printed)["over_seats"] == [{"receiver": "2", "seats": 1, "assigned": 2}]
    json.loads(printed, object_hook=fields.update)
    assert len(fields) > 20
    assert [field for field in fields if f"`{field}`" not in MANUAL] == []


@pytest.mark.parametrize(
    ("rows", "status", "message"),
    [
        ("ann,Art / bob,Law", 0, "Warning: e.csv has no row for 2 proposers.*'cy', 'dee'"),
        ("ann,Art / bob,Law / cy, / dee, / ann,Art", 0, "Warning: .*'ann' .*row 2.*row 6"),
        ("ann,Art / bob,Law / ann,", 1, "Error: .*'Art' in row 2, nobody in row 4"),
        ("anne,Art / bob,Law", 1, "(?s)Error: .*'anne'.*'ann'"),
        ("ann,Arts / bob,Law", 1, "(?s)Error: .*'Arts'.*'Art'"),
        ("", 3, "Warning: e.csv has no row for 4 proposers"),
    ],
)
def test_slips_in_an_edited_assignment(folder, twosided, rows, status, message):
    folder.write("e.csv", f"proposer,receiver / {rows}")
    assert re.match(message, twosided("check", *IN_ORDER, "--matching=e.csv", status=status).err)


@pytest.mark.parametrize("file", ["out.csv", "out.xlsx"])
def test_what_match_writes_is_read_back(folder, twosided, file):
    names = ["=1+1", "'=1+1x", "-5", "007", "7", "a;b", "Zoë, M", "proposer", "None", "a\x07"]
    folder.write("odd.csv", as_csv([["name", "1"], *([name, "@Art"] for name in names)]))
    options = ["odd.csv", "--seats", "9", "--ties", "file-order"]
    twosided("match", *options, "-o", file)
    assert json.loads(twosided("check", *options, "--matching", file, "--json").out)["is_outcome"]
    assert twosided("match", *options, "--fixed", file).out == twosided("match", *options).out


def test_a_file_that_fixes_nothing_gets_a_warning(folder, twosided):
    done = twosided("match", *IN_ORDER, "--fixed", folder.write("f.csv", "pupil,course / ann,"))
    assert done.out == twosided("match", *IN_ORDER).out
    assert done.err.startswith("Warning: f.csv fixes no pair.")


def test_only_written_applications_count_as_void(folder, twosided):
    folder.write("v.txt", "2 2 / 1 1 / 2 1 / 1 1 / 2")
    for unlisted, warned in (("", True), ("last,", True), (",last", False), ("last", False)):
        options = ["--unlisted", unlisted] * bool(unlisted)
        err = twosided("match", "v.txt", "--lottery=1", *options).err
        assert re.findall(r"\d+ applications? void", err) == ["1 application void"] * warned


def test_a_mark_counts_where_a_pupil_did_not_apply(folder, twosided):
    folder.write("b.csv", "name,mark,1 / ann,9,Art / bob,8,Art / cy,7,Law")
    options = ["b.csv", "--priority=-mark", "--unlisted=last"]
    assert twosided("match", *options).out.split()[1:] == ["ann,Art", "bob,Law", "cy,"]
    story = twosided("explain", *options, "--who=bob").out
    assert story.startswith("bob has a seat at Law, which is not one of their choices.")
    assert "Law,1,1,bob,8" in twosided("cutoffs", *options).out


def test_chances(folder, twosided):
    singles = [twosided("match", *BY_MARK, f"--lottery={seed}").out for seed in range(8)]
    won = sum("ann,Art" in matching for matching in singles)
    assert 0 < won < 8
    counts = [("ann,Art", won), ("ann,Law", 8 - won), ("bob,Art", 8 - won), ("bob,Law", won)]
    assert twosided("chances", *BY_MARK, "--lotteries", "8").out.split() == [
        "proposer,receiver,draws,share",
        *(f"{pair},{draws},{draws / 8}" for pair, draws in [*counts, ("cy,", 8), ("dee,", 8)]),
    ]
    assert (
        twosided("chances", "m.txt", "--lotteries", "1000000").out.split()[1] == "1,2,1000000,1.0"
    )
    folder.write("seats.csv", "course,seats,least / Art,4,4 / Law,1,1")
    rules = ["--seats", "seats.csv", "--minimum-column", "least", "--lotteries", "8"]
    assert "of the 8 draws: Art in 8." in twosided("chances", *BY_MARK, *rules).err


def test_the_efficient_matching(folder, twosided):
    # Proposer 3 keeps the others from their first choices, and gains nothing by it.
    done = twosided("match", "m.txt", "--efficient", "-o", "e.csv")
    assert (folder.path / "e.csv").read_text().split()[1:] == ["1,1", "2,2", "3,"]
    assert re.match("Note: .*need not be stable.* 2 proposers a better.* of 1 proposer", done.err)
    assert "Proposer 3 has no seat" in twosided("check", "m.txt", "--matching=e.csv", status=3).out
    fixed = twosided("match", "m.txt", "--efficient", "--fixed", folder.write("f.csv", "3,2"))
    assert fixed.out.split()[1:] == ["1,", "2,1", "3,2"]


@pytest.mark.parametrize(
    ("sheet", "text", "members"),
    [
        ("a.csv", "ann / Art / Law", (["ann"], ["Art", "Law"])),
        ("a.csv", "Art,ann", (["ann"], ["Art"])),
        ("a.csv", "Our trust /  / Course name,Head / Law,Ms Day", ([], ["Law"])),
        ("a.csv", "School,Helpers / Law,ann / ,bob", (["ann", "bob"], ["Law"])),
        ("m.txt", "proposers,receivers / 1,2 / 2,", ([1, 2], [2])),
        ("m.txt", "side,name / receiver,1 / pupil,1 / ,3", ([1, 3], [1])),
        ("m.txt", "receiver 1 2", ([], [1, 2])),
        ("m.txt", "3 / 1", "row 2: '1' is on both sides"),
        ("a.csv", "Arts / Law", "row 1: 'Arts' is no .*'Art'"),
        ("a.csv", "receiver / ann", "row 2: 'ann' is no receiver"),
        ("a.csv", "Art / Law / Art", "row 3: 'Art' is already in row 1"),
        ("a.csv", "name", "names no member"),
    ],
)
def test_a_groups_file(folder, sheet, text, members):
    options = {"priority": "mark"} if sheet == "a.csv" else {}
    scheme = read_scheme(sheet, lottery=1, sides="pupil,course", **options)
    if isinstance(members, str):
        with pytest.raises(TableError, match=members):
            read_group(scheme, folder.write("g.csv", text))
    else:
        assert read_group(scheme, folder.write("g.csv", text)) == members


def test_a_groups_names_may_hold_separators(folder):
    folder.write("p.csv", 'name,1,2 / "Lee, Al",Old Mill,New Mill / "Day, Bo",New Mill')
    scheme = read_scheme("p.csv", lottery=1)
    for text in ("Old Mill / New Mill", "Lee, Al / Day, Bo"):
        proposers, receivers = read_group(scheme, folder.write("g.txt", text))
        assert proposers + receivers == text.split(" / ")


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("explain m.txt --who 9", 1, "No proposer or receiver is called '9'"),
        ("explain a.csv --lottery 1 --who anne", 1, "Is it 'ann'"),
        ("explain m.txt --who 1 --side left", 2, "--side: expected proposers or receivers"),
        ("explain a.csv --who ann", 1, "--lottery SEED"),
        ("cutoffs a.csv", 1, "--lottery SEED"),
        ("match m.txt --unlisted first", 2, "--unlisted"),
        ("match m.txt --fixed over.csv", 1, "'1' has 2 for 1 seat"),
        ("match m.txt --fixed over.csv -o over.csv", 2, "would be overwritten"),
        ("check m.txt --matching over.csv -o over.csv", 2, "would be overwritten"),
        ("check - --matching -", 2, "Only one file"),
        ("match m.txt --efficient --proposing receivers", 2, "--efficient"),
        ("audit m.txt --group over.csv --proposing receivers", 2, "--group"),
        ("audit m.txt --budget 5", 2, "--group"),
        ("match m.txt --proposing schools", 2, "--proposing"),
        ("match m.txt --sides pupil", 2, "--sides"),
        ("show m.txt --comments", 2, "--text"),
        ("chances m.txt", 2, "--lotteries"),
    ],
)
def test_refusals(folder, twosided, arguments, status, message):
    folder.write("over.csv", "proposer,receiver / 1,1 / 2,1")
    done = twosided(*arguments.split(), status=status)
    assert message in done.err
    assert not done.out


def test_no_text_says_proposer_or_receiver_under_sides(folder, twosided):
    folder.write("fixed.csv", "a0,U / a1,")
    folder.write("e.csv", "a1,U / a1,U")
    options = [*tied_market(folder), "--fixed=fixed.csv", "--sides=pupil,school", "--verbose"]
    drawn = ["--lottery=1", "--unlisted=last,", "--proposing=receivers"]
    for arguments, status in (
        (["audit", *drawn], 0),
        (["explain", *drawn, "--who=b1"], 0),
        (["explain", *drawn, "--who=U"], 0),
        (["explain", *drawn, "--who=nobody"], 1),
        (["check", *drawn, "--matching=e.csv"], 3),
        (["match", *drawn, "--efficient"], 2),
        (["match", "--lottery=1", "--efficient", "-o", "out.csv"], 0),
        (["match"], 1),
    ):
        said = "".join(twosided(*arguments, *options, status=status))
        assert re.findall(r"(?i).*\b(?:proposer|receiver)s?\b.*", said) == []
        assert re.search("pupil|school", said)


def test_the_manuals_tasks_run_on_the_bundled_sheets(folder, twosided):
    shutil.copytree(SAMPLE[0].parent, folder.path, dirs_exist_ok=True)
    commands = re.findall(r"`twosided (\w+ pupils.csv .*)`", MANUAL)
    assert len(commands) == 10
    for command in commands:
        done = twosided(*shlex.split(command))
        assert not done.err
        assert not command.startswith("explain") or done.out in MANUAL


def test_the_python_pages_examples_run():
    page = (ROOT / "docs/running.md").read_text("utf-8")
    examples = doctest.DocTestParser().get_doctest(page, {}, "running.md", None, 0)
    assert doctest.DocTestRunner().run(examples) == (0, len(examples.examples))
    assert [name for name in running.__all__ if f"`{name}" not in page] == []

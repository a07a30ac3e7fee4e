"""What the audit's report says of groups, rules and either side proposing, in the user's words."""

import dataclasses
import html
import json
import re
import shutil

import pytest
from sheets import SAMPLE, as_csv, tied_market
from support import PROJECT

from twosided import Error, GroupMisreport, Market, Misreport, UndecidedError
from twosided._sides import Sides
from twosided.report import _shape
from twosided.tables import read_tables

SHEETS = ["pupils.csv", "schools.csv", "--seats", "4"]
# Ann gets neither Oak nor Elm, but by applying keeps Bob and Cat from swapping them.
SWAP = {
    "pupils.csv": "pupil,1,2,3 / Ann,Oak,Elm,Fir / Bob,Oak,Elm,Fir / Cat,Elm,Oak,Fir",
    "schools.csv": "school,1,2,3 / Oak,Cat,Ann,Bob / Elm,Bob,Cat,Ann / Fir,Ann,Bob,Cat",
}
# Each side gets its first choices if it proposes.
CROSS = {
    "pupils.csv": "pupil,1,2 / Ann,Oak,Elm / Bob,Elm,Oak",
    "schools.csv": "school,1,2 / Oak,Bob,Ann / Elm,Ann,Bob",
}


@pytest.fixture
def sample(folder):
    for sheet in SAMPLE:
        shutil.copy(sheet, ".")
    return read_tables(*SAMPLE, seats=4).market


@pytest.fixture
def audit(folder, twosided):
    """The report as JSON, as text, and as the page's text with its tables' data."""

    def run(*arguments):
        found = json.loads(twosided("audit", *arguments, "--json").out)
        text = twosided("audit", *arguments, "--html", "page.html").out
        return found, text, html.unescape((folder.path / "page.html").read_text("utf-8"))

    return run


def written(folder, sheets):
    return [folder.write(*sheet) for sheet in sheets.items()]


def moves(listed):
    return [(move["proposer"], move["before"], move["after"]) for move in listed]


def test_the_cost_of_stability_is_told_but_is_no_verdict(folder, audit):
    found, *told = audit(*written(folder, SWAP))
    cost, swap = found["cost_of_stability"], [("Bob", "Elm", "Oak"), ("Cat", "Oak", "Elm")]
    assert (moves(cost["with_help"]), moves(cost["efficient"])) == (swap, swap)
    assert cost["waived"] == {"Ann": ["Oak"]}
    for text in told:
        assert "Nobody can gain by the misreports examined." in text
        assert "2 of 3 proposers could gain with the help of other proposers" in text
        assert "It would take a group to help 2 proposers" in text
        assert "needs a group" in text
        assert "2 proposers would move up" in text
        assert "the priority of 1 proposer at" in text


def test_an_efficient_matching_costs_nothing(folder, audit):
    found, text, _ = audit(*written(folder, CROSS))
    assert found["cost_of_stability"] == {"with_help": [], "efficient": [], "waived": {}}
    assert "stability costs them nothing" in text


def test_a_move_up_within_a_tie_is_marked(folder, audit):
    tied = "pupil,Oak,Elm,Fir / Ann,1,2,3 / Bob,1,1,3 / Cat,2,1,3"
    sheets = written(folder, SWAP | {"pupils.csv": tied})
    found, text, _ = audit(*sheets, "--numbers", "ranks", "--ties", "file-order")
    efficient = found["cost_of_stability"]["efficient"]
    assert {move["proposer"]: move["within_ties"] for move in efficient} == {"Bob": 1, "Cat": 0}
    assert "2 proposers would move up (1 of them only within a tie)" in text


def test_a_group_s_lists_replay_to_what_is_told(sample, folder, audit):
    members = folder.write("trust.csv", "Brookfield / Castlegate / Leo / Mina")
    found, text, page = audit(*SHEETS, "--group", members)
    group, truth = found["group"], sample.match()
    assert (group["receivers"], group["proposers"]) == (
        ["Brookfield", "Castlegate"],
        ["Leo", "Mina"],
    )
    for way in ("reordering", "shortening"):
        outcome = group[way]
        lists = {side: outcome[side] for side in ("proposer_lists", "receiver_lists")}
        replayed = sample.what_if(GroupMisreport(**lists))
        assert replayed == truth | {who: after for who, _, after in moves(outcome["moves"])}
        assert (outcome["gain"], outcome["gains"]) == (3, {"Castlegate": 2, "Brookfield": 1})
        assert outcome["most_for_member"] == outcome["gains"]
    assert moves(group["waiving"]) == moves(found["cost_of_stability"]["efficient"]) != []
    for told in (text, page):
        assert "wins 3 ranks for 2 receivers" in told
        assert "Castlegate (2 ranks), Brookfield (1 rank)" in told
        assert "can gain without the group: Brookfield, Castlegate." in told
        assert "Together, those in trust.csv can win 3 ranks." in told
        assert "other than the one in trust.csv" in told


def test_a_group_may_gain_only_by_shortening(folder, audit):
    found, text, _ = audit(*written(folder, CROSS), "--group", folder.write("trust.csv", "Oak"))
    assert [found["group"][way]["gain"] for way in ("reordering", "shortening")] == [0, 2]
    assert "Reordering: The group cannot" in text
    assert "Members who gain: Oak (1 rank).\n    Others who gain: Elm (1 rank)." in text


def test_an_undecided_group_never_passes_for_no_gain(folder, audit, monkeypatch):
    def give_up(*_, budget):
        assert budget == 7
        raise UndecidedError("past the budget")

    monkeypatch.setattr(Market, "group", give_up)
    members = folder.write("trust.csv", "Oak")
    found, *told = audit(*written(folder, CROSS), "--group", members, "--budget", "7")
    assert (found["group"]["reordering"], found["group"]["shortening"]) == (None, None)
    for text in told:
        assert "the group in trust.csv was not decided" in text
        assert "Not decided" in text
        assert "The group cannot" not in text


def test_when_the_receivers_propose_each_gain_replays(sample, audit):
    found, text, page = audit(*SHEETS, "--proposing", "receivers")
    assert found["matching"] == sample.match("receivers") != sample.match()
    own = [finding for finding in found["findings"] if finding["receiver"] is None]
    assert {finding["proposer"] for finding in own} == {"Priya", "Vera"}
    for finding in found["findings"]:
        fields = [field.name for field in dataclasses.fields(Misreport)]
        lie = Misreport(**{name: finding[name] for name in fields if finding[name] is not None})
        replayed = sample.what_if(lie, proposing="receivers")
        changes = {who: after for who, _, after in moves(finding["effects"]["moves"])}
        assert replayed == found["matching"] | changes
        if finding["receiver"] is None:
            assert finding["gets"] == [replayed[lie.proposer]] == [sample.match()[lie.proposer]]
    assert (found["summary"]["proposers_who_gain"], found["cost_of_stability"]) == (2, None)
    for told in (text, page):
        assert "1 of 6 receivers and 2 of 25 proposers can gain by a misreport." in told
        assert "Helpers, pairs and groups of any kind" in told
        assert "can never gain" not in told


def test_fixed_pairs_count_in_the_matching_but_cannot_be_moved(sample, folder, audit):
    fixed = folder.write("fixed.csv", "proposer,receiver / Priya,Brookfield")
    found, *told = audit(*SHEETS, "--fixed", fixed, "--lotteries", "2")
    summary = found["summary"]
    assert found["matching"]["Priya"] == "Brookfield"
    assert (summary["seats"], summary["fixed"]) == (24, 1)
    assert summary["matched"] == sum(found["choices"]) + 1 == found["lotteries"]["most_matched"]
    assert "Priya" not in json.dumps([found["findings"], found["cost_of_stability"]])
    [rule] = found["rules"]
    assert all(rule["text"] in text and "Fixed pairs" in text for text in told)


@pytest.mark.parametrize(
    "options",
    [["--group", "trust.csv"], ["--proposing", "receivers"], ["--unlisted", "last"]],
    ids=lambda options: options[0],
)
def test_every_sentence_is_neutral_and_in_the_user_s_words(sample, folder, audit, options):
    folder.write("trust.csv", "Brookfield / Leo / Mina")
    options = [*options, "--lotteries", "2", "--sides", "child,academy"]
    found, *told = audit(*SHEETS, *options)
    assert "receiver" in found["findings"][0]
    for text in told:
        assert re.findall(r"(?i)proposer|receiver|\b(?:she|hers?|he|his|him|places?)\b", text) == []
        assert all(words in text for words in ("25 children", "6 academies", "an academy's"))


def test_the_user_s_own_texts_are_never_reworded(folder, audit):
    lists = as_csv([["pupil", 1], ["proposer 1", "Receiver Hall"], ["Bob", "Receiver Hall"]])
    folder.write("the proposers", lists)
    folder.write("receivers.csv", "school,1,2 / Receiver Hall,proposer 1,Bob")
    _, *told = audit("the proposers", "receivers.csv", "--sides", "<b>pupil,school")
    for text in told:
        assert "the proposers: " in text
        assert "receivers.csv: " in text
    assert "<td>Receiver Hall</td>" in told[1]
    assert "<b>pupil" not in (folder.path / "page.html").read_text("utf-8")


def test_the_page_has_the_cutoffs(folder, twosided, audit):
    options = [*tied_market(folder), "--lottery", "1"]
    found, _, page = audit(*options)
    columns, rows = found["cutoffs"]["columns"], found["cutoffs"]["rows"]
    assert as_csv([columns, *rows]) == twosided("cutoffs", *options).out
    table = page.partition('id="cutoffs-table"')[2].partition("</table>")[0]
    cells = ["" if cell is None else str(cell) for row in rows for cell in row]
    assert re.findall("<td[^>]*>([^<]*)</td>", table) == cells


def test_the_manual_has_every_field():
    manual = (PROJECT.parents[1] / "docs/report.md").read_text("utf-8")
    shapes = filter(dataclasses.is_dataclass, vars(_shape).values())
    fields = {field.name for shape in shapes for field in dataclasses.fields(shape)}
    assert len(fields) > 60
    assert [field for field in fields if f"`{field}`" not in manual] == []


@pytest.mark.parametrize(
    ("given", "plural", "with_article"),
    [
        ("pupil", "pupils", "a pupil"),
        ("university", "universities", "a university"),
        ("intern", "interns", "an intern"),
        (" PhD  student", "PhD students", "a PhD student"),
        ("class", "classes", "a class"),
        ("young person", "young people", "a young person"),
        ("Kind/Kinder", "Kinder", "a Kind"),
    ],
)
def test_the_forms_of_a_side_s_word(given, plural, with_article):
    noun = Sides.parse(f"{given},host").proposer
    assert (noun.many, noun.a) == (plural, with_article)


@pytest.mark.parametrize("given", ["", "pupil", "a,b,c", "a,", "a/,b", "a/b/c,d", "a,A", "a\x1b,b"])
def test_words_that_cannot_name_two_sides_are_refused(given):
    with pytest.raises(Error):
        Sides.parse(given)


def test_rewording_leaves_files_options_quotations_and_names():
    sides = Sides.parse("intern,lab")
    kept = "proposers.csv, in/receivers, 'receiver', --proposers and receiver 7"
    text = f"A proposer lists a receiver. Receivers rank the proposer's work: {kept}"
    expected = f"An intern lists a lab. Labs rank the intern's work: {kept}"
    assert sides.reword(text, keep=["receiver 7", 7]) == expected

"""--split states where a cell is cut, when no other sheet's names can tell."""

import pytest
from sheets import as_csv
from support import lists_of

from twosided.tables import OptionError, TableError

MARKS = {
    "comma": ", ",
    "semicolon": ";",
    "bar": " | ",
    "slash": "/",
    "arrow": " -> ",
    "space": " ",
    "line": "\n",
}
# No name stands first in one list and later in another, so each cell could be one long name.
LISTS = {"ann": ["Art", "Law", "Med"], "bob": ["Art", "Med", "Law"]}


def read(folder, rows, *others, **options):
    tables = folder.read(as_csv(rows).encode(), *others, ties="file-order", **options)
    return lists_of(tables.market)[0], [note.text for note in tables.notes if note.warning]


@pytest.mark.parametrize("split", MARKS)
@pytest.mark.parametrize("header", [["name", "wishes"], ["name", "Q7"], None])
def test_whole_lists(folder, split, header):
    rows = [[name, MARKS[split].join(choices)] for name, choices in LISTS.items()]
    rows, stated = ([header, *rows], 1) if header else (rows, 0)
    assert read(folder, rows, split=split, header=stated, separator="comma") == (LISTS, [])


def test_the_warning_names_the_option(folder):
    rows = [["name", "wishes"], *([name, ", ".join(each)] for name, each in LISTS.items())]
    assert "--split" in read(folder, rows)[1][0]


def test_only_the_choices_are_cut(folder):
    rows = [["name", "Comments", "wishes"], ["Ann Lee", "no", "Art Law"], ["Bo", "see you", "Art"]]
    assert read(folder, rows, split="space")[0] == {"Ann Lee": ["Art", "Law"], "Bo": ["Art"]}


@pytest.mark.parametrize("labels", [["Choice 1"], ["Choice 1", "Choice 2"]])
def test_names_in_one_choice_tie(folder, labels):
    rows = [["name", *labels], ["ann", "Art/Law", "Med"], ["bob", "Art", "Law"]]
    text = as_csv(row[: len(labels) + 1] for row in rows)
    ties = [note.text for note in folder.read(text, split="slash", lottery=1).notes]
    assert any("for 'ann', 'Art' and 'Law' are equal" in each for each in ties)


@pytest.mark.slow
def test_a_mark_that_first_shows_far_down_a_long_sheet(folder):
    rows = [["name", "wishes"], *([f"p{at}", "Art"] for at in range(110_000)), ["z", "Law/Art"]]
    assert read(folder, rows, split="slash")[0]["z"] == ["Law", "Art"]


def test_none_keeps_each_cell_whole(folder):
    rows = [["name", "wishes"], ["ann", "Art;Law"], ["bob", "Art"], ["cy", "Law"]]
    assert read(folder, rows)[0]["ann"] == ["Art", "Law"]
    whole = {"ann": ["Art;Law"], "bob": ["Art"], "cy": ["Law"]}
    lists, warnings = read(folder, rows, split="none")
    assert lists == whole
    assert not any("--split" in text for text in warnings)


@pytest.mark.parametrize(
    ("schools", "options"),
    [
        ("school,first,second / Art,bob,ann / Law,ann,bob", {}),
        ("school;ann;bob / Art;1,5;2,5 / Law;2,5;1,5", {"numbers": "scores"}),
        ("school,pupil,place / Art,bob,1 / Art,ann,2 / Law,ann,1 / Law,bob,2", {"choice": "place"}),
    ],
    ids=["lists", "grid", "applications"],
)
def test_one_value_leaves_the_other_sheet_as_it_is(folder, schools, options):
    pupils = 'name,wishes / ann,"Art, Law" / bob,"Art, Law"'
    market = folder.read(pupils, schools, split="comma", **options).market
    assert lists_of(market) == (
        {"ann": ["Art", "Law"], "bob": ["Art", "Law"]},
        {"Art": ["bob", "ann"], "Law": ["ann", "bob"]},
    )


def test_refusals(folder):
    with pytest.raises(OptionError, match="expected comma or"):
        folder.read("ann,Art", split="dot")
    with pytest.raises(TableError, match="cuts cells that hold several"):
        folder.read("pupil,school,place / ann,Art/Law,1", split="slash", choice="place")

"""Assignments and other small sheets are read as tolerantly as the lists."""

import pandas as pd
import pytest
from support import refusal

from twosided.tables import NameIndex, read_pairs, read_rows

NAMES = ["ann", "=bob", "cy"], ["Art", "Law"]


def pairs(source, names=NAMES):
    read = read_pairs(source, names)
    assert not any(note.warning for note in read.notes)
    return dict(zip(read.proposers.tolist(), read.receivers.tolist(), strict=True))


@pytest.mark.parametrize(
    "text",
    [
        "proposer,receiver / ann,Law / '=bob, / cy,Art",
        "ann Law / =bob / cy Art",
        "Spring /  / cy;Art / ann;Law / =bob;-",
        "Schule;Kind;Notiz / Law;ann;ok / ;=bob; / Art;cy;",
        "Result /  / n,pupil,school / 1,ann,Law / 2,=bob,unmatched / 3,cy,Art",
        '{"ann": "Law", "=bob": null, "cy": "Art"}',
    ],
)
def test_pairs_in_a_file(folder, text):
    assert pairs(folder.write("a.csv", text)) == {0: 1, 1: -1, 2: 0}


def test_pairs_in_python():
    given = {"ann": "Law", "=bob": None, "cy": "Art"}
    for source in (given, pd.Series(given), pd.DataFrame(given.items())):
        assert pairs(source) == {0: 1, 1: -1, 2: 0}
    assert pairs({}) == {}


def test_numbers_on_both_sides_go_by_the_header_or_else_in_order(folder):
    names = range(1, 4), range(1, 4)
    assert pairs(folder.write("a.csv", "1,2 / 2,3"), names) == {0: 1, 1: 2}
    assert pairs(folder.write("a.csv", "receiver,proposer / 1,2 / 2,3"), names) == {1: 0, 2: 1}


def test_no_pair_is_lost_in_silence(folder):
    message = refusal(read_pairs, folder.write("a.csv", "ann,Lwa / cyy,Art"), NAMES)
    assert "row 1: no receiver 'Lwa'; the nearest is 'Law'" in message
    assert "row 2: no proposer 'cyy'" in message
    assert "no proposer" in refusal(read_pairs, folder.write("a.csv", "ann,Law / ,Art"), NAMES)
    for text in ("anm,Lawn / cy,Art", "Art,ann,cy / Law,=bob"):
        assert read_pairs(folder.write("a.csv", text), NAMES).notes[0].warning


def test_rows_and_names(folder):
    assert read_rows(folder.write("a.csv", "x; y /  / ;2.0")) == (
        "a.csv",
        [(1, {0: "x", 1: "y"}), (3, {1: "2"})],
    )
    index = NameIndex(["Ann  Lee", 12])
    assert [index.find(text) for text in (" Ann Lee", "12.0", "ann lee")] == [0, 1, None]
    assert index.nearest("ann le") == "Ann  Lee"

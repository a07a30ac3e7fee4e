"""Qualtrics' exports after someone has edited them."""

import json

import pytest
from sheets import as_csv


@pytest.mark.parametrize("added", [[], ["Remarks"]], ids=["as exported", "a column added"])
@pytest.mark.parametrize("dash", ["-", "\u2013"])
def test_an_edited_export(folder, added, dash):
    codes = ["StartDate", "ResponseId", "Q1_1", "Q1_2"]
    rows = [
        [*codes, *added],
        ["Start Date", "Response ID", f"Your order {dash} Art", "Your order - Law", *added],
        [*(json.dumps({"ImportId": code}) for code in codes), *added],
        ["2026-03-02 09:00", "R_1", 2, 1, *["seen"] * len(added)],
        ["2026-03-02 09:05", "R_2", 1, 2, *["late"] * len(added)],
    ]
    lists = folder.lists(as_csv(rows).encode(), numbers="ranks", names="ResponseId")
    assert lists == {"R_1": ["Law", "Art"], "R_2": ["Art", "Law"]}


def export(questions, *answers):
    codes = ["ResponseId", *questions]
    ids = [json.dumps({"ImportId": code}) for code in codes]
    return as_csv([codes, ["Response ID", *questions.values()], ids, *answers]).encode()


def test_a_ranking_of_one_option(folder):
    text = export({"Q1_1": "Your order - Art"}, ["R_1", 1], ["R_2", 1])
    assert folder.lists(text, numbers="ranks") == {"R_1": ["Art"], "R_2": ["Art"]}


def test_a_slider_beside_a_ranking(folder):
    questions = {"Q1_1": "Your order - Art", "Q1_2": "Your order - Law", "Q2_1": "Travel - Minutes"}
    text = export(questions, ["R_1", 2, 1, 35], ["R_2", 1, 2, 10])
    assert folder.lists(text, numbers="ranks") == {"R_1": ["Law", "Art"], "R_2": ["Art", "Law"]}


def test_a_name_field_and_a_slider_beside_choices(folder):
    questions = {"Q1_1": "Name - Full", "Q2": "Choice 1", "Q3": "Choice 2", "Q4_1": "Age - Years"}
    text = export(questions, ["R_1", "ann", "Law", "Art", 14], ["R_2", "bob", "Art", "Law", 15])
    assert folder.lists(text, names="Q1") == {"ann": ["Law", "Art"], "bob": ["Art", "Law"]}

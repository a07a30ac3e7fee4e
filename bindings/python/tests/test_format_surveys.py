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

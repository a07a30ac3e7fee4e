"""Random markets in many shapes give the true market, or a refusal or a warning."""

from collections import Counter

import pytest
from drawn.cases import draw_case
from drawn.markets import Side, Truth
from drawn.verdicts import FALSE_ALARM, REFUSED, RIGHT, SILENT, WARNED, judge


@pytest.mark.parametrize(
    ("seeds", "share"),
    # In the quick slice, a single draw is nearly 2% of the supported ones.
    [(range(80), 0.05), pytest.param(range(80, 600), 0.02, marks=pytest.mark.slow)],
    ids=str,
)
def test_no_draw_is_misread_in_silence(tmp_path, seeds, share):
    """`python -m drawn --show SEED` prints a draw."""
    silent, supported = {}, Counter()
    for seed in seeds:
        case = draw_case(seed, tmp_path)
        verdict = judge(case.truth, case.arguments)
        supported[verdict.outcome] += case.supported
        if verdict.outcome == SILENT:
            silent[seed] = f"{case.description}: {verdict.detail}"
    assert silent == {}
    # To refuse everything, or to warn of everything, would be no way to pass.
    assert supported[REFUSED] <= share * supported.total()
    assert supported[FALSE_ALARM] + supported[WARNED] <= share * supported.total()


@pytest.mark.parametrize("seed", [2002361, 2007870, 2009124, 2011111, 2012200, 2016016, 2016996])
def test_options_settle_a_draw_that_cannot_be_told_without_them(tmp_path, seed):
    case = draw_case(seed, tmp_path)
    assert judge(case.truth, case.arguments).outcome in (REFUSED, WARNED)
    assert judge(case.truth, case.stated).outcome in (RIGHT, FALSE_ALARM)


def swap_two_choices(truth):
    places = next(iter(truth.proposers.lists.values()))
    places[:2] = places[1::-1]


@pytest.mark.parametrize(
    "change",
    [
        swap_two_choices,
        lambda truth: truth.proposers.lists.popitem(),
        lambda truth: truth.seats.update(Art=2),
        lambda truth: truth.receivers.lists["Law"].reverse(),
    ],
)
def test_the_verdict_sees_each_kind_of_difference(folder, change):
    truth = Truth(
        Side("", "", {"ann": [["Law"], ["Art"]], "bob": [["Law"]]}),
        Side("", "", {"Art": [["ann"]], "Law": [["bob"], ["ann"]]}),
        {"Art": 1, "Law": 1},
    )
    arguments = {
        "proposers": folder.write("p.csv", "ann,Law,Art / bob,Law"),
        "receivers": folder.write("r.csv", "Art,ann / Law,bob,ann"),
    }
    assert judge(truth, arguments).outcome == RIGHT
    change(truth)
    assert judge(truth, arguments).outcome == SILENT

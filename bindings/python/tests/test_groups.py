"""What groups can do together, in names."""

import pickle
import random
from itertools import permutations, product

import pytest
from support import place, plain_blocking_pairs, plain_run, random_lists, refusal

from twosided import GroupMisreport, Market, Obstacle, UndecidedError

TRUTH, SWAPPED = {"ann": "art", "bob": "law"}, {"ann": "law", "bob": "art"}


def crossed():
    """Two stable matchings. Neither school can reach the second without leaving a name out."""
    pupils = {"ann": ["art", "law"], "bob": ["law", "art"]}
    return Market(pupils, {"art": ["bob", "ann"], "law": ["ann", "bob"]})


def interrupted():
    """Cy's vain proposal to art keeps ann and bob from their first choices."""
    pupils = {"ann": ["art", "law"], "bob": ["law", "art"], "cy": ["art", "med"]}
    return Market(pupils, {"art": ["bob", "cy", "ann"], "law": ["ann", "bob"], "med": ["cy"]})


def outcomes_of_every_report(his, hers, seats, men, women):
    for reports in product(*(permutations((his | hers)[name]) for name in men + women)):
        told = dict(zip(men + women, map(list, reports), strict=True))
        lists = ({name: told.get(name, side[name]) for name in side} for side in (his, hers))
        yield plain_run(*lists, seats)[0]


def test_a_group_gets_the_best_of_all_its_reports_and_its_lists_replay():
    rng, gains = random.Random(2), 0
    for _ in range(400):
        his, hers = random_lists(rng, 4, 4)
        seats, men, women = dict.fromkeys(hers, 1), ["m0"], ["w1"]
        market = Market(his, hers)
        if market.count_stable_matchings() == 1:
            continue
        truth = market.match()

        def places(matching, hers=hers):
            return sum(place(hers[w], m) for m, w in matching.items())

        reached = {
            tuple(x.values()): x for x in outcomes_of_every_report(his, hers, seats, men, women)
        }
        allowed = [
            matching
            for matching in reached.values()
            if matching["m0"] == truth["m0"]
            and not plain_blocking_pairs(his, hers, seats, matching)
        ]
        best = market.group(men, women)
        assert best.gain == places(truth) - min(map(places, allowed))
        assert market.what_if(best) == best.matching
        for matching in reached.values():
            assert market.what_if(market.bring_about(matching, men, women)) == matching
        gains += bool(best.gain)
        if gains == 3:
            return
    pytest.fail("too few markets with a gain")


def test_shortening_removes_an_obstacle():
    market = crossed()
    assert market.bring_about(SWAPPED, receivers=["art"]) is None
    assert market.obstacle(SWAPPED, receivers=["art"]) == Obstacle(None, ["art", "law"])
    assert market.obstacle({"ann": "art"}) == Obstacle(("bob", "law"), [])
    assert market.obstacle(TRUTH) is None
    assert repr(market.group(receivers=["art"])) == "No gain for the receivers by this group."

    best = market.group(receivers={"art"}, beneficiary="law", shorten=True)
    assert (best.gain, best.matching, best.receiver_lists) == (1, SWAPPED, {"art": ["bob"]})
    assert repr(best) == "A gain of 1 place for receiver 'law'.\n  receiver 'art' reports ['bob']"
    assert pickle.loads(pickle.dumps(best)) == best
    assert [move.after for move in market.moves(best)] == ["law", "art"]
    assert market.match() == TRUTH


def test_proposers_gain_with_help_and_by_consent():
    market = interrupted()
    assert market.match() == SWAPPED | {"cy": "med"}
    assert market.best_with_help() == TRUTH
    assert market.efficient_matching() == market.efficient_matching(["cy"]) == TRUTH | {"cy": "med"}
    assert market.efficient_matching([]) == market.efficient_matching(["ann"]) == market.match()
    assert market.efficient_matching_ids().tolist() == [0, 1, 2]


def test_a_search_past_its_budget_is_undecided():
    undecided = 0
    for index in range(300):
        market = Market.random(12, 12, seed=3, index=index)
        group = {"proposers": range(4), "receivers": range(4)}
        try:
            assert market.group(**group, budget=0) == market.group(**group)
        except UndecidedError as error:
            undecided += error.status == 25
    assert undecided


def test_errors_are_located_in_names():
    market = crossed()
    twice = "the group's proposers, position 2: proposer 'ann' is named twice"
    assert refusal(market.group, ["ann", "bob", "ann"]) == twice
    unknown = "the group's receivers, position 0: there is no receiver 'ann'"
    assert refusal(market.bring_about, TRUTH, receivers=["ann"]) == unknown
    assert "the beneficiary: there is no" in refusal(market.group, beneficiary="vet")
    assert "consenting, position 1" in refusal(market.efficient_matching, ["bob", "bob"])
    assert "receiver 'art'" in refusal(market.bring_about, {"ann": "art", "bob": "art"})
    assert "expected a list" in refusal(market.group, "ann", kind=TypeError)
    repeated = GroupMisreport(receiver_lists={"law": ["bob", "bob"]})
    assert refusal(market.what_if, repeated).startswith(
        "receiver 'law', position 1, proposer 'bob'"
    )

"""Checking and explaining an assignment, on arrays of ids."""

import random

import numpy as np
import pytest
from support import place, plain_blocking_pairs, random_lists, refusal

from twosided import Market, Reason, Ties


def town():
    pupils = {"ann": ["art", "law"], "bob": ["art", "law"], "cy": ["law", "art"]}
    return Market(pupils, {"art": ["ann", "bob"], "law": ["bob", "cy", "ann"]})


def reasons(rows):
    return rows[["proposer", "receiver", "reason"]].tolist()


def test_flaws_and_choices_are_those_of_a_plain_check():
    rng, blocked = random.Random(1), 0
    for _ in range(60):
        his, hers = random_lists(rng, 5, 3, listed=0.8)
        seats = {name: rng.randrange(3) for name in hers}
        market = Market(his, hers, seats)
        matching = {m: w if rng.random() < 0.7 else None for m, w in market.match().items()}
        partners = market.matching_ids(matching)
        assert market.matching_from_ids(partners) == matching
        flaws = reasons(market.check_ids(partners))
        assert all(Reason(reason).blocks for _, _, reason in flaws)
        pairs = [(market.proposers[m], market.receivers[w]) for m, w, _ in flaws]
        assert pairs == plain_blocking_pairs(his, hers, seats, matching)
        assert market.choice_ids(partners).tolist() == [place(his[m], matching[m]) for m in his]
        blocked += bool(pairs)
    assert blocked > 20


def test_an_edited_assignment_is_described_and_not_refused():
    flaws = reasons(town().check_ids([0, 0, 0]))
    assert flaws[0] == (2, 0, Reason.OVER_SEATS)
    assert set(flaws[1:]) == {(2, 0, Reason.NOT_ACCEPTABLE), (2, 1, Reason.FREE_SEAT)}


def test_ties_change_the_story_and_the_cutoffs():
    market = town()
    partners, bob = market.match_ids(), market.id_of("proposers", "bob")
    ties = Ties(receivers=[False, True, False, False, False])
    story = market.explain_ids(partners, "proposers", bob)
    assert story.tolist() == [(1, 0, Reason.FULL, 0, 1, 0), (1, 1, Reason.ASSIGNED, 1, 0, 1)]
    assert market.explain_ids(partners, "proposers", bob, ties)["reason"][0] == Reason.LOST_TIE
    assert np.array(market.cutoff_ids(partners, ties)).tolist() == [[1, 1], [0, 1], [1, 0]]
    assert market.cutoff_ids([0, -1, -1]).last_admitted.tolist() == [0, -1]


def test_bad_arguments_are_located():
    market = town()
    assert refusal(market.check_ids, [0, 1]) == "partners has 2 entries, for 3 proposers"
    assert refusal(market.check_ids, [0, 7, -1]).startswith("proposer 'bob': 7 is out of range")
    assert "the id 2" in refusal(market.explain_ids, [0, 1, -1], "receivers", 2)
    assert "length" in refusal(market.choice_ids, [0, 1, -1], Ties([False]))
    with pytest.raises(TypeError, match="booleans"):
        market.check_ids([0, 1, -1], Ties([0.5] * 6))


def test_a_texts_ties_outlive_its_lottery():
    text = "2 1\n1 1\n2 1\n1 (1 2)\n"
    market = Market.from_text(text, lottery=3)
    ties = market.text_ties(text)
    assert [side.tolist() for side in ties] == [[False, False], [False, True]]
    swapped = market.match_ids()[::-1]
    assert (len(market.check_ids(swapped)), len(market.check_ids(swapped, ties))) == (1, 0)


def test_answers_and_ties_too_large_for_numpys_cache_of_small_arrays():
    market = Market.random(400, 400, seed=1)
    best, worst = market.match_ids(), market.match_ids("receivers")
    assert market.varying_agents("proposers") == np.flatnonzero(best != worst).tolist()
    all_tied = Ties(([False] + [True] * 399) * 400)
    assert not market.choice_ids(worst, all_tied).any()

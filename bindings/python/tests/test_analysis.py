"""Stability, what-if and proposal tracking."""

import random

import pytest
from support import example, place, plain_blocking_pairs, plain_run, random_lists

from twosided import Market, Misreport


def general_markets():
    rng = random.Random(7)
    for _ in range(100):
        his, hers = random_lists(rng, rng.randint(1, 8), rng.randint(1, 6), listed=0.85)
        seats = {w: rng.choice([0, 1, 1, 1, 2]) for w in hers}
        lie = Misreport(
            proposer="m0",
            proposer_list=rng.sample(his["m0"], len(his["m0"])),
            receiver="w0",
            receiver_list=rng.sample(hers["w0"], len(hers["w0"])),
        )
        yield Market(his, hers, seats), (his, hers, seats), lie


def test_runs_equal_the_plain_ones():
    for market, (his, hers, seats), lie in general_markets():
        truth, true_steps = plain_run(his, hers, seats)
        reported = hers | {"w0": lie.receiver_list}
        outcome, steps = plain_run(his | {"m0": lie.proposer_list}, reported, seats)
        seen = []
        market.trace(seen.append, lie)
        assert market.what_if(lie) == outcome
        assert market.proposals(lie) == seen == steps
        assert market.proposals(lie, limit=3) == steps[:3]
        assert market.count_proposals(lie) == len(steps)
        assert (market.match(), market.proposals()) == (truth, true_steps)

        made, truly_made = ([step[:2] for step in run] for run in (steps, true_steps))
        new = [(m, w) for him in his for m, w in made if m == him and (m, w) not in truly_made]
        assert market.new_proposals(lie) == new
        suitors = [m for m in his if (m, "w0") in made]
        assert [m for m in his if market.proposal_occurs(m, "w0", lie)] == suitors
        suitors.sort(key=lambda m: place(reported["w0"], m))
        assert market.proposers_of("w0", lie) == suitors
        assert market.blocking_pairs(outcome) == plain_blocking_pairs(his, hers, seats, outcome)


def test_when_receivers_propose_they_are_the_senders():
    his, hers = random_lists(random.Random(8), 5, 7)
    market, seen = Market(his, hers), []
    market.trace(seen.append, proposing="receivers")
    _, steps = plain_run(hers, his, dict.fromkeys(his, 1))
    assert market.proposals(proposing="receivers") == seen == steps
    assert market.count_proposals(proposing="receivers") == len(steps)


def test_a_proposer_left_out_of_a_matching_is_unmatched():
    assert len(example().blocking_pairs({})) == 25


def test_meet_and_join():
    his = {"a": ["x", "y"], "b": ["y", "x"], "c": ["z", "t"], "d": ["t", "z"]}
    market = Market(his, {"x": ["b", "a"], "y": ["a", "b"], "z": ["d", "c"], "t": ["c", "d"]})
    first, second = (dict(zip("abcd", partners, strict=True)) for partners in ("xytz", "yxzt"))
    assert market.join(first, second) == market.match()
    assert market.meet(first, second) == market.match("receivers") != market.match()


def test_pushes():
    market = Market({"m": list("abcde")}, {w: ["m"] if w == "c" else [] for w in "abcde"})
    assert market.push_up("m", {"e", "d"}) == list("deabc")
    assert market.push_down("m", ["a"]) == list("bcade")
    assert market.is_inconspicuous("proposers", "m", list("adbce"))
    assert not market.is_inconspicuous("proposers", "m", list("deabc"))


def test_a_chain_ends_when_he_is_rejected():
    market, lengths = Market.random(30, 30, seed=9), []
    for m in market.proposers:
        for w in market.no_regret_set(m):
            chain = market.push_up_chain(m, w)
            lengths.append(len(chain))
            if chain:
                assert (chain[-1].recipient, chain[-1].rejected) == (w, m)
                lie = Misreport(proposer=m, proposer_list=market.push_up(m, [w]))
                assert {step[:2] for step in chain} <= set(market.new_proposals(lie))
    assert max(lengths) > 1


@pytest.mark.parametrize("kind", [ZeroDivisionError, KeyboardInterrupt, StopIteration])
def test_what_an_observer_raises_reaches_the_caller(kind):
    market, seen = example(), []

    def observer(step):
        seen.append(step)
        raise kind

    with pytest.raises(kind):
        market.trace(observer)
    assert len(seen) == 1
    market.set_seats({"w1": 2})
    assert market.get_seats()["w1"] == 2


def test_an_observer_may_query_but_not_change():
    market, seen = example(), []
    market.trace(lambda step: seen.append((step, market.match())))
    assert seen == [(step, market.match()) for step in market.proposals()]
    with pytest.raises(RuntimeError, match="cannot change"):
        market.trace(lambda _: market.set_seats({"w1": 2}))

"""A market holds its run by itself, which changes no answer."""

import copy
import dataclasses
import pickle
import random
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor

import pytest

from twosided import Market, Strategy, _manipulation, _store


def holds(market):
    return market._store.workspaces.hold_the_run


def questions(agent):
    return [
        lambda market: market.alone(agent),
        lambda market: market.alone(agent, shorten=True),
        lambda market: market.accomplice(agent, 0, allow_regret=True),
        lambda market: market.pair(agent, agent),
        lambda market: market.one_for_all(agent),
        lambda market: market.no_regret_set(agent),
        lambda market: market.match("receivers"),
        lambda market: market.full_audit(threads=2),
    ]


@pytest.fixture(params=["few proposers", "many proposers"])
def either_size(request, monkeypatch):
    if request.param == "many proposers":
        monkeypatch.setattr(_manipulation, "_FEW_PROPOSERS", 0)


@pytest.mark.usefixtures("either_size")
def test_answers_between_changes_are_those_of_a_new_market():
    rng, market, gains = random.Random(1), Market.random(12, 12, seed=1), 0
    for turn in range(12):
        for ask in questions(turn):
            answer = ask(market)
            assert answer == ask(copy.deepcopy(market))
            gains += isinstance(answer, Strategy) and answer.gain > 0
        assert holds(market)
        if turn % 3:
            market.set_list(rng.choice(["proposers", "receivers"]), turn, rng.sample(range(12), 12))
        else:
            market.set_seats({turn: 2, turn + 1: 0})
        assert not holds(market)
    assert gains >= 3


def test_matches_and_a_single_question_hold_nothing():
    market = Market.random_schools(300, 30, list_len=3, seed=1)
    for _ in range(20):
        market.match()
    market.alone(0)
    assert not holds(market)


@pytest.mark.usefixtures("either_size")
def test_a_strategys_matchings_are_those_of_the_market_as_it_was():
    market = Market.random(30, 30, seed=2)
    truth = market.match()
    strategies = [market.alone(receiver, shorten=True) for receiver in market.receivers]
    outcomes = list(map(market.what_if, strategies))
    assert truth in outcomes
    assert any(outcome != truth for outcome in outcomes)
    assert not any(isinstance(vars(each)["matching"], dict) for each in strategies)

    market.set_seats([0] * 30)
    store = weakref.ref(market._store)
    del market
    assert store() is None
    strategies[0].truthful_matching.clear()
    assert [each.matching for each in strategies] == outcomes
    assert all(each.truthful_matching == truth for each in strategies[1:])


def test_a_strategy_is_still_a_plain_dataclass():
    market = Market.random(5, 5, seed=2)
    assert b"Outcome" not in pickle.dumps(market.alone(0))
    assert pickle.loads(pickle.dumps(market.alone(0))) == market.alone(0)
    assert dataclasses.asdict(market.alone(0))["truthful_matching"] == market.match()
    assert dataclasses.replace(market.alone(0), matching={}).matching == {}
    with pytest.raises(dataclasses.FrozenInstanceError):
        market.alone(0).matching = {}


def test_threads_that_never_pause_come_to_hold_the_run(monkeypatch):
    monkeypatch.setattr(_store, "_PATIENCE", 60)
    market = Market.random_schools(2000, 100, list_len=4, seed=3)
    expected = [copy.deepcopy(market).alone(receiver, shorten=True) for receiver in range(20)]
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda at: market.alone(at % 20, shorten=True), range(60)))
    assert holds(market)
    assert found == expected * 3


def test_questions_do_not_wait_for_a_callback_that_waits_for_them(monkeypatch):
    monkeypatch.setattr(_store, "_PATIENCE", 0.01)
    market, answers = Market({"a": ["x"]}, {"x": ["a"]}), []

    def ask():
        answers.extend(market.alone("x").gain for _ in range(10))

    def observer(_):
        ask()
        helper = threading.Thread(target=ask)
        helper.start()
        helper.join(60)

    market.trace(observer)
    assert answers == [0] * 20
    assert not holds(market)

"""Errors use the caller's names, and a failed change changes nothing."""

import pytest
from support import lists_of, refusal

import twosided
from twosided import Market, Misreport

HIS = {"ann": ["mit", "ucl"], "bob": ["mit", "ucl"], "cy": ["eth"]}
HERS = {"mit": ["ann", "bob"], "ucl": ["ann", "bob"], "eth": []}
STABLE = {"ann": "mit", "bob": "ucl"}
TWICE = ["mit", "mit"]


@pytest.mark.parametrize(
    ("his", "hers", "kind", "message"),
    [
        (
            {"a": ["x", "q"]},
            {"x": []},
            ValueError,
            "proposer 'a', position 1: there is no receiver",
        ),
        ({"a": []}, {"x": ["a", "a"]}, ValueError, "receiver 'x', position 1, proposer 'a': "),
        ({"a": [["x"]]}, {"x": []}, ValueError, "proposer 'a', position 0: there is no receiver ["),
        ({"a": ["x"] * 9}, {"x": []}, ValueError, "proposer 'a', position 1, receiver 'x': "),
        ({None: []}, {}, ValueError, "None cannot name a proposer"),
        ({"a": "x"}, {"x": []}, TypeError, "proposer 'a': expected a list, not str"),
        ({"a": {"x"}}, {"x": []}, TypeError, "proposer 'a': expected a list, not set"),
        ({"a": {"x": 1}}, {"x": []}, TypeError, "proposer 'a': expected a list, not dict"),
        ({"a": None}, {}, TypeError, "proposer 'a': expected a list, not NoneType"),
        ([[0]], [[0]], TypeError, "a side must be a dict of lists, not list; for matrices use"),
    ],
)
def test_bad_dicts(his, hers, kind, message):
    assert refusal(Market, his, hers, kind=kind).startswith(message)


@pytest.mark.parametrize(
    ("method", "arguments", "message"),
    [
        ("pair", ("mit", "ann"), "there is no proposer 'mit'"),
        ("attainable_partners", ("eth",), "receiver 'eth': unsupported"),
        ("match", ("men",), "the side must be 'proposers' or 'receivers', not 'men'"),
        ("blocking_pairs", ({"mit": "ann"},), "the matching: there is no proposer 'mit'"),
        ("blocking_pairs", ({"cy": "mit"},), "proposer 'cy', receiver 'mit': "),
        ("blocking_pairs", ({"ann": "mit", "bob": "mit"},), "proposer 'bob', receiver 'mit': "),
        ("meet", ({}, STABLE), "the first matching, proposer 'ann', receiver 'mit': "),
        ("meet", ({"cy": "mit"}, STABLE), "the first matching, proposer 'cy', receiver 'mit': "),
        ("join", (STABLE, {"ann": "mit"}), "the second matching, proposer 'bob', receiver 'ucl': "),
        ("push_up", ("ann", ["eth"]), "proposer 'ann', position 0, receiver 'eth': "),
        ("push_up_chain", ("ann", "ucl"), "proposer 'ann', receiver 'ucl': this push-up"),
        ("what_if", (Misreport(proposer="ann"),), "proposer 'ann', position 0: a misreport must"),
        (
            "what_if",
            (Misreport(proposer="ann", proposer_list=TWICE),),
            "proposer 'ann', position 1, receiver 'mit': ",
        ),
        ("what_if", (Misreport(proposer_list=TWICE),), "the misreport has a proposer_list but no"),
        ("set_list", ("proposers", "ann", TWICE), "proposer 'ann', position 1, receiver 'mit': "),
        ("set_seats", ({"mit": 5, "ucl": -1},), "the seats of receiver 'ucl' must be from 0 to"),
        ("set_seats", ({"mit": 2**32},), "the seats of receiver 'mit' must be from 0 to"),
        ("set_seats", ({"mit": 5, "yale": 1},), "seats: there is no receiver 'yale'"),
        ("set_seats", ([1, 1],), "seats has 2 entries, for 3 receivers"),
    ],
)
def test_bad_calls(method, arguments, message):
    market = Market(HIS, HERS, {"eth": 2})
    assert refusal(getattr(market, method), *arguments).startswith(message)
    assert lists_of(market) == (HIS, HERS)
    assert market.get_seats() == {"mit": 1, "ucl": 1, "eth": 2}


def test_a_change_takes_effect():
    market = Market(HIS, HERS)
    market.set_list("receivers", "mit", ["bob", "ann"])
    assert market.match() == {"ann": "ucl", "bob": "mit", "cy": None}
    market.set_seats({"mit": 2})
    assert market.match() == {"ann": "mit", "bob": "mit", "cy": None}


@pytest.mark.parametrize("name", [-1, 3, 2**32, 1.5, True, "1", None])
def test_a_numbered_agent_is_not_coerced(name):
    message = refusal(Market.random(3, 3, seed=0).alone, name)
    assert message == f"there is no receiver {name!r}; they are the integers 0 to 2"


def test_an_error_has_the_status_of_the_header():
    with pytest.raises(twosided.Error) as caught:
        Market(HIS | {"ann": TWICE}, HERS)
    assert caught.value.status == 11

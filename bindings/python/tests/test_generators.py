"""Market number i of a seed is the same as in Rust."""

import json
import os

import pytest
from support import lists_of, refusal, run

from twosided import Market


def test_python_draws_the_markets_that_rust_draws():
    lines = run(os.environ["TWOSIDED_DRAW_MARKETS"]).splitlines()
    assert len(lines) == 9
    for options, his, hers in map(json.loads, lines):
        market = Market.random(len(his), len(hers), **options)
        assert lists_of(market) == (dict(enumerate(his)), dict(enumerate(hers)))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"seed": -1}, "seed must be from 0 to"),
        ({"seed": 2**64}, "seed must be from 0 to"),
        ({"index": 2**64}, "index must be from 0 to"),
        ({"max_len": 2**32}, "max_len must be from 0 to"),
        ({"model": "normal"}, "the model must be 'uniform' or 'mallows' or 'common_score'"),
        ({"model": "mallows"}, "the model 'mallows' needs a parameter"),
        ({"parameter": 0.5}, "the model 'uniform' takes no parameter"),
        ({"model": "mallows", "parameter": 1.5}, "the random model is unknown, or"),
    ],
)
def test_bad_options(options, message):
    assert refusal(Market.random, 3, 3, **{"seed": 0} | options).startswith(message)

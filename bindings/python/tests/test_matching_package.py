"""The same dicts give the same matchings as in the `matching` package."""

import random

import pytest
from matching.games import HospitalResident, StableMarriage
from support import random_lists

from twosided import Market


@pytest.mark.parametrize(("side", "optimal"), [("proposers", "suitor"), ("receivers", "reviewer")])
def test_marriage(side, optimal):
    rng = random.Random(1)
    for size in [*range(1, 25)] * 4:
        his, hers = random_lists(rng, size, size)
        solved = StableMarriage.create_from_dictionaries(his, hers).solve(optimal=optimal)
        assert Market(his, hers).match(side) == {m.name: w.name for m, w in solved.items()}


@pytest.mark.parametrize(
    ("side", "optimal"), [("proposers", "resident"), ("receivers", "hospital")]
)
def test_hospitals_and_residents(side, optimal):
    rng = random.Random(2)
    unmatched = sides_differ = 0
    for _ in range(200):
        his, hers = random_lists(rng, rng.randint(8, 24), rng.randint(2, 8), listed=0.95)
        # That package wants every entry returned, and no empty list.
        his = {m: mutual for m in his if (mutual := [w for w in his[m] if m in hers[w]])}
        hers = {w: [m for m in hers[w] if w in his.get(m, ())] for w in hers}
        seats = {w: rng.randint(1, 5) for w in hers}
        game = HospitalResident.create_from_dictionaries(his, hers, seats)
        solved = game.solve(optimal=optimal)
        expected = dict.fromkeys(his) | {m.name: w.name for w in solved for m in solved[w]}
        market = Market(his, hers, seats)
        assert market.match(side) == expected
        unmatched += None in expected.values()
        sides_differ += market.match() != market.match("receivers")
    assert unmatched > 20
    assert sides_differ > 10

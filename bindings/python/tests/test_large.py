"""Short lists in large markets: rows, sparse matrices, and the storage that nobody chooses."""

import pickle
import random
import sys
import tracemalloc

import numpy as np
import pytest
from scipy import sparse
from support import lists_of, plain_run, refusal, run

from twosided import Lists, Market, Ranks, Rows, Scores

NOBODY = dict.fromkeys("xyz", ())


def peak_bytes(call):
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def as_csr(market, side, others, values):
    ids, starts = market.get_rows(side)
    places = np.arange(len(ids)) - np.repeat(starts[:-1], np.diff(starts))
    return sparse.csr_array((values(places), ids, starts), (len(starts) - 1, others)).tocoo()


def test_every_source_takes_memory_in_proportion_to_the_lists():
    count = 4000
    drawn = Market.random_schools(count, count, list_len=2, seed=1)
    (his, hers), sides = lists_of(drawn), ("proposers", "receivers")
    rows = [f"{a + 1} {' '.join(str(b + 1) for b in x[a])}" for x in (his, hers) for a in x]
    loads = [
        lambda: Market(his, hers),
        lambda: Market.from_lists(list(his.values()), list(hers.values())),
        lambda: Market.from_rows(*map(drawn.get_rows, sides)),
        lambda: Market.from_ranks(*(as_csr(drawn, side, count, lambda x: x) for side in sides)),
        lambda: Market.from_scores(*(as_csr(drawn, side, count, np.negative) for side in sides)),
        lambda: Market.from_text("\n".join([f"{count} {count}", *rows])),
        lambda: pickle.loads(pickle.dumps(drawn)),
    ]
    expected = plain_run(his, hers, drawn.get_seats())[0]
    for load in loads:
        assert peak_bytes(load) < count * count / 4
        assert load().match_ids().tolist() == [-1 if w is None else w for w in expected.values()]
    assert peak_bytes(lambda: Market.random(count, count, seed=1, max_len=2)) < count * count / 4


def test_one_long_list_pads_no_other():
    hers = [list(range(3000)), *([[]] * 2999)]
    assert peak_bytes(lambda: Market.from_lists([[0]] * 3000, hers)) < 3000 * 3000 / 4


def test_full_matrices_with_few_entries_keep_no_tables():
    ranks = np.eye(1000, dtype="i1") - 1
    for load, options in ((Market.from_ranks, {}), (Market.from_scores, {"cutoff": -1})):
        tracemalloc.start()
        market = load(ranks, ranks, **options)
        kept = tracemalloc.get_traced_memory()[0]
        tracemalloc.stop()
        assert kept < ranks.size
        assert market.match_ids().tolist() == list(range(1000))


def test_lists_can_grow_from_nothing_to_complete():
    rng, names = random.Random(1), range(60)
    lists = {m: [] for m in names}, {w: [] for w in names}
    market = Market(*lists, seats={3: 4})
    market.set_lower_quotas({5: 1})
    for longest in (1, 4, 60):
        for side, own in zip(("proposers", "receivers"), lists, strict=True):
            for agent in names:
                assert "twice" in refusal(market.set_list, side, agent, [0, 1, 0])
                assert market.get_list(side, agent) == own[agent]
                own[agent] = rng.sample(names, longest)
                market.set_list(side, agent, own[agent])
        assert lists_of(market) == lists
        expected = plain_run(*lists, dict.fromkeys(names, 1) | {3: 4})[0]
        assert market.match_ids().tolist() == [-1 if w is None else w for w in expected.values()]
    assert market.get_lower_quotas() == {5: 1}


@pytest.mark.parametrize("dtype", ["i1", "i4", "u8", ">i8", "f8", None])
def test_rows(dtype):
    ids, starts = (np.array(x, dtype) if dtype else x for x in ([2, 0, 1], [0, 2, 2, 3]))
    market = Market(Rows(ids, starts, names=["a", "b", "c"]), NOBODY)
    assert lists_of(market)[0] == {"a": ["z", "x"], "b": [], "c": ["y"]}
    assert [x.tolist() for x in market.get_rows("proposers")] == [[2, 0, 1], [0, 2, 2, 3]]


def csr(values, ids):
    return sparse.csr_array((values, ids, [0, 0, len(ids)]), (2, 3))


@pytest.mark.parametrize(
    ("side", "message"),
    [
        (Rows([0, 1], [0, 2, 1, 2]), "proposer 1: the list runs from 2 to 1"),
        (Rows([0, 1], [0, 1, 2**64]), f"proposer 1: the list runs from 1 to {2**64}"),
        (Rows([0, 1], [1, 2]), "the proposers' starts begin at 1"),
        (Rows([0, 1], [0, 1]), "the proposers' starts end at 1, but there are 2 ids"),
        (Rows([0, 1, 3], [0, 1, 1, 3]), "proposer 2, position 1: 3 is out of range"),
        (Rows([0, 1, 1], [0, 1, 3]), "proposer 1, position 1, receiver 'y': an id stands twice"),
        (Ranks(csr([0, 0], [0, 2])), "proposer 1, rank for receiver 'z': two entries"),
        (Ranks(csr([2, 1], [0, 2])), "proposer 1, rank for receiver 'z': the ranks have a gap"),
        (Scores(csr([1, np.nan], [0, 2])), "proposer 1, score for receiver 'z': "),
        (Scores(sparse.csr_array(np.eye(2))), "proposer 0: 2 scores for 3 receivers"),
    ],
)
def test_bad_rows_are_located(side, message):
    assert refusal(Market, side, NOBODY).startswith(message)


def test_a_sparse_matrix_is_never_read_in_the_order_of_its_columns():
    matrix = csr([1, 2], [0, 2])
    assert "Ranks or Scores" in refusal(Market, Lists(matrix), NOBODY, kind=TypeError)
    assert "from_scores" in refusal(Market.from_rows, matrix, matrix, kind=TypeError)


@pytest.mark.parametrize("ties", [{"seed": 0}, {"seed": 9}, {"tie_order": range(30)[::-1]}])
def test_sparse_scores_read_as_the_full_matrix_does(ties):
    scores = np.random.default_rng(1).choice(np.array([0, 0.1, 0.2, 0.3], "f4"), (20, 30))
    full, *stored = (
        lists_of(Market(Scores(form(scores), cutoff=0.1, **ties), Lists([[]] * 30)))
        for form in (np.array, sparse.csr_array, sparse.csc_matrix)
    )
    assert stored == [full, full]
    assert sum(map(len, full[0].values())) == (scores > 0.15).sum()


def test_the_library_imports_neither_scipy_nor_pandas():
    code = "import sys, twosided; print(sorted({'scipy', 'pandas'} & set(sys.modules)))"
    assert run(sys.executable, "-c", code).strip() == "[]"


def test_a_school_market():
    market = Market.random_schools(50, 7, list_len=3, seed=1)
    his, hers = lists_of(market)
    assert {len(listed) for listed in his.values()} == {3}
    assert all(sorted(hers[w]) == [m for m in his if w in his[m]] for w in hers)
    assert sum(market.get_seats().values()) == 50
    assert lists_of(Market.random_schools(50, 7, list_len=3, seed=1, index=1))[0] != his
    assert "too large" in refusal(Market.random_schools, 2**24, 2**20, list_len=2**20, seed=1)


@pytest.mark.slow
def test_a_million_proposers():
    market = Market.random_schools(1_000_000, 20_000, list_len=10, seed=1)
    restored = pickle.loads(pickle.dumps(market))
    assert np.array_equal(restored.match_ids(), market.match_ids())
    audit = market.full_audit(threads=2)
    assert (audit.proposers_examined, audit.undecided) == (1_000_000, [])
    best = audit.findings[0]
    arrivals = [move.proposer for move in market.moves(best) if move.after == best.beneficiary]
    assert arrivals == sorted(best.gets)


@pytest.mark.parametrize(
    ("extra", "error"), [("p7", "named 'p7'"), (None, "None cannot"), (-2, "")]
)
def test_many_names_are_checked_like_few(extra, error):
    # -1 and -2 differ, and have the same hash.
    names = [-1, *(f"p{at}" for at in range(10_000)), extra]
    proposers = Rows([], [0] * (len(names) + 1), names=names)
    if error:
        with pytest.raises(ValueError, match=error):
            Market(proposers, {})
    else:
        assert Market(proposers, {}).id_of("proposers", extra) == len(names) - 1

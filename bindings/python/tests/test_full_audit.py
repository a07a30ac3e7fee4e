"""Several seats, shortened lists, and the full audit."""

import random
from collections import Counter
from itertools import permutations

import pytest
from support import lists_of, place, plain_run, random_lists

from twosided import Market, Move, Undecided, _findings


def held(hers, seats, matching, w):
    """Her partners' places, worst first, with an empty seat after her list's end."""
    places = [place(hers[w], m) for m in matching if matching[m] == w]
    return sorted(places + [len(hers[w])] * (seats[w] - len(places)), reverse=True)


def best_sure_gain(his, hers, seats, w, reports):
    runs = (plain_run(his, hers | {w: report}, seats)[0] for report in (hers[w], *reports))
    truth, *outcomes = (held(hers, seats, matching, w) for matching in runs)
    best = min(x for x in outcomes if all(new <= old for new, old in zip(x, truth, strict=True)))
    return sum(truth) - sum(best)


def test_two_seats_alone_against_every_report():
    rng, gains = random.Random(2), Counter()
    for attempt in range(200):
        his, hers = random_lists(rng, 5, 4)
        market = Market(his, hers, {"w0": 2})
        if attempt % 100 and not market.alone("w0", shorten=True).gain:
            continue
        for shorten in (False, True):
            lengths = range(6) if shorten else [5]
            reports = [x for length in lengths for x in permutations(hers["w0"], length)]
            strategy = market.alone("w0", shorten=shorten)
            assert strategy.gain == best_sure_gain(his, hers, market.get_seats(), "w0", reports)
            assert market.what_if(strategy) == strategy.matching
            gains[shorten] += strategy.gain > 0
    assert gains[True] > gains[False] > 0


@pytest.fixture(scope="module")
def market():
    his, hers = random_lists(random.Random(0), 20, 14)
    return Market(his, hers, {"w0": 3, "w1": 3, "w2": 2, "w3": 2, "w4": 2, "w7": 0})


def test_the_findings_are_the_gains_of_the_single_calls(market):
    expected = {("one_for_all", m): market.one_for_all(m).gain for m in market.proposers}
    for w in market.receivers:
        expected["alone", w] = market.alone(w).gain
        expected["shorten", w] = market.alone(w, shorten=True).gain
    audit = market.full_audit()
    for found in audit.findings:
        if found.manipulation in ("accomplice", "pair"):
            single = getattr(market, found.manipulation)(found.proposer, found.beneficiary)
            assert (found.gain, found.receiver) == (single.gain, single.receiver)
        else:
            assert found.gain == expected.pop(
                (found.manipulation, found.receiver or found.proposer)
            )
    assert not any(expected.values())
    for kind in ("accomplice", "pair"):
        call = getattr(market, kind)
        assert {x.beneficiary for x in audit.findings if x.manipulation == kind} == {
            w for w in market.receivers if any(call(m, w).gain for m in market.proposers)
        }
    assert len({found.manipulation for found in audit.findings}) == 5
    gains = [found.gain for found in audit.findings]
    assert gains == sorted(gains, reverse=True)
    assert (audit.proposers_examined, audit.receivers_examined, audit.undecided) == (20, 14, [])


def test_every_finding_replays(market):
    (his, hers), truth = lists_of(market), market.match()
    for found in market.full_audit().findings:
        after, w = market.what_if(found), found.beneficiary
        moves = [Move(m, truth[m], after[m]) for m in his if truth[m] != after[m]]
        assert market.moves(found) == moves
        if w is None:
            assert found.partners == found.new_partners == [after[found.proposer]]
        else:
            assert found.partners == [m for m in hers[w] if truth[m] == w]
            assert found.new_partners == [m for m in hers[w] if after[m] == w]
            assert set(found.gets) == {move.proposer for move in moves if move.after == w}
            assert set(found.gives_up) == {move.proposer for move in moves if move.before == w}


def test_threads_progress_and_little_room_change_nothing(market, monkeypatch):
    whole, seen = market.full_audit(), []
    assert market.full_audit(threads=3) == whole
    assert market.full_audit(threads=2, progress=lambda *at: seen.append(at)) == whole
    assert seen == sorted(set(seen))
    assert seen[0] < seen[-1] == (34, 34)
    # Room for one receiver's findings, each with five lists.
    monkeypatch.setattr(_findings.Search, "_capacities", (4, 4 * 5 * 34))
    assert market.full_audit() == whole


@pytest.mark.parametrize("step", [1, 2, 3, 5])
def test_an_audit_of_some_agents(market, step):
    his, hers = market.proposers[::step], market.receivers[::step]
    whole, part = market.full_audit(), market.full_audit(proposers=his, receivers=hers)
    chosen = [x for x in whole.findings if (x.beneficiary or x.proposer) in his + hers]
    assert part.findings == chosen != []
    assert (part.proposers_examined, part.receivers_examined) == (len(his), len(hers))
    whole, part = market.audit(), market.audit(proposers=his, receivers=hers)
    assert part.proposers == {m: whole.proposers[m] for m in his}
    assert part.receivers == {w: whole.receivers[w] for w in hers if w in whole.receivers}


def test_a_market_without_agents():
    assert Market({}, {}).full_audit().findings == []


def test_a_search_past_its_budget_is_reported_as_undecided(market, monkeypatch):
    audit, whole = _findings.lib.twosided_audit, market.full_audit()

    def give_up_on_pairs(*arguments):
        status, room = audit(*arguments), arguments[-1]
        for found in room.findings[: room.len]:
            found.decided = found.manipulation != _findings.c.PAIR
        return status

    give_up_on_pairs.argtypes = audit.argtypes
    monkeypatch.setattr(_findings.lib, "twosided_audit", give_up_on_pairs)
    part = market.full_audit()
    pairs = {Undecided("pair", x.receiver) for x in whole.findings if x.manipulation == "pair"}
    assert set(part.undecided) == pairs != set()
    assert part.findings == [x for x in whole.findings if x.manipulation != "pair"]
    assert "undecided: receiver" in str(part)


def test_a_large_audit_prints_on_a_screen():
    audit = Market.random(100, 100, seed=6).full_audit()
    for result in (audit, audit.findings[0]):
        assert " more" in str(result)
        assert len(str(result)) < 1000


def test_when_the_receivers_propose_both_sides_gains_replay():
    kinds = set()
    for index in range(30):
        market = Market.random(6, 4, [2, 2, 1, 1], seed=7, index=index)
        audit = market.full_audit(proposing="receivers")
        assert audit == market.full_audit(proposing="receivers", threads=2)
        start, best = market.match("receivers"), market.match()
        cut = {found.proposer: found for found in audit.findings if found.beneficiary is None}
        assert set(cut) == {name for name in start if start[name] != best[name]}
        for found in audit.findings:
            kinds.add(found.manipulation)
            outcome = market.what_if(found, proposing="receivers")
            if found.manipulation == "truncate":
                assert [outcome[found.proposer]] == found.new_partners == [best[found.proposer]]
                assert repr(found).startswith(f"proposer {found.proposer} wins {found.gain} place")
            else:
                assert {m for m in outcome if outcome[m] == found.receiver} == {*found.new_partners}
    assert "truncate" in kinds

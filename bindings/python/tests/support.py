"""Markets for the tests, and a plain deferred acceptance that shares nothing with the package."""

import subprocess
from pathlib import Path

import pytest

import twosided

PROJECT = Path(__file__).resolve().parents[1]
ROOT = PROJECT.parents[1]


def run(*command, **options):
    """The output of a command that must succeed."""
    done = subprocess.run(command, capture_output=True, text=True, timeout=600, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def refusal(call, *arguments, kind=twosided.Error, **options):
    """The message of the error that a call must raise."""
    with pytest.raises(kind) as caught:
        call(*arguments, **options)
    return str(caught.value)


def lists_of(market):
    """Both sides as dicts of lists."""
    return tuple(
        {name: market.get_list(side, name) for name in getattr(market, side)}
        for side in ("proposers", "receivers")
    )


def from_digits(his, hers):
    return twosided.Market(
        {f"m{at}": [f"w{id}" for id in row] for at, row in enumerate(his.split(), 1)},
        {f"w{at}": [f"m{id}" for id in row] for at, row in enumerate(hers.split(), 1)},
    )


def example():
    """The paper's first example: m1 and w1 gain her something only together."""
    return from_digits("53421 41532 54123 14523 24315", "34512 15324 54321 25314 52431")


def random_lists(rng, proposers, receivers, listed=1.0):
    """Two sides, in which each agent lists each of the others with the chance `listed`."""
    men, women = [f"m{at}" for at in range(proposers)], [f"w{at}" for at in range(receivers)]
    return tuple(
        {
            name: [x for x in rng.sample(others, len(others)) if rng.random() < listed]
            for name in own
        }
        for own, others in ((men, women), (women, men))
    )


def place(ranking, partner):
    return ranking.index(partner) if partner in ranking else len(ranking)


def plain_run(his, hers, seats):
    """The matching, and the proposals in the order that the header promises."""
    held, untried, steps = {w: [] for w in hers}, {m: list(his[m]) for m in his}, []
    for m in his:
        while m is not None and untried[m]:
            w, rejected = untried[m].pop(0), m
            if m in hers[w]:
                held[w] = sorted([*held[w], m], key=hers[w].index)
                rejected = held[w].pop() if len(held[w]) > seats[w] else None
            steps.append((m, w, rejected))
            m = rejected
    return dict.fromkeys(his) | {m: w for w in held for m in held[w]}, steps


def plain_blocking_pairs(his, hers, seats, matching):
    def wants(w, m):
        held = [place(hers[w], other) for other in matching if matching[other] == w]
        return m in hers[w] and sum(rank < hers[w].index(m) for rank in held) < seats[w]

    return [(m, w) for m in his for w in his[m][: place(his[m], matching[m])] if wants(w, m)]

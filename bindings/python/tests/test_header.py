"""The package declares twosided.h rightly, and its public names reach all of it."""

import re
import shutil
import subprocess
import sys
import weakref
from importlib.metadata import version

import numpy as np
import pytest
from support import ROOT, example, run

import twosided
from twosided import Market, _library

HEADER = (ROOT / "include/twosided.h").read_text()
FUNCTIONS = _library.SIGNATURES


def test_the_declarations_are_current():
    run(sys.executable, ROOT / "bindings/declare.py", "--check")


def test_stale_declarations_are_noticed(tmp_path):
    shutil.copytree(ROOT / "bindings", tmp_path / "bindings", ignore=only_declarations)
    (tmp_path / "include").mkdir()
    (tmp_path / "include/twosided.h").write_text(HEADER.replace("uint32_t line", "uint64_t line"))
    command = [sys.executable, tmp_path / "bindings/declare.py", "--check"]
    assert "is stale" in subprocess.run(command, capture_output=True, text=True).stderr


def only_declarations(_, names):
    kept = r"python|src|twosided|wasm|_?declar.*|constants.mjs"
    return [name for name in names if not re.fullmatch(kept, name)]


def test_a_struct_keeps_the_array_that_it_points_to():
    ids = np.arange(3, dtype=np.uint32)
    strategy, array = _library.Strategy(_library.buffer_over(ids)), weakref.ref(ids)
    del ids
    assert array() is not None
    assert strategy.matching.ids[:3] == [0, 1, 2]


def test_versions():
    parts = re.findall(r"#define TWOSIDED_VERSION_\w+ (\d+)\n", HEADER)
    assert twosided.__version__ == version("twosided") == ".".join(parts)
    assert twosided.version_number() == int("".join(part.zfill(2) for part in parts))


def test_forcing_portable_code():
    before = twosided.uses_vector_instructions()
    twosided.force_portable()
    assert not twosided.uses_vector_instructions()
    twosided.force_portable(False)
    assert twosided.uses_vector_instructions() == before


def use_everything():
    for load in (Market.from_lists, Market.from_ranks, Market.from_scores):
        load([[0]], [[0]])
    text = "1 1\n1 1\n1 0 1 1\n"
    Market.from_text(text, quotas=True).text_ties(text, quotas=True)
    Market.random_schools(300, 300, list_len=1, seed=0).set_list("proposers", 0, range(9))
    with pytest.raises(twosided.Error):
        Market.random(1, 1, seed=0, model="mallows", parameter=2)
    twosided.version_number()
    twosided.force_portable(False)
    twosided.uses_vector_instructions()

    market = example()
    market.set_seats({"w2": 1})
    market.get_list("proposers", "m1")
    market.get_rank("proposers", "m1", "w1")
    truth, lie = market.match(), market.pair("m1", "w1")
    market.blocking_pairs(truth)
    market.meet(truth, truth)
    market.join(truth, truth)
    market.push_up("m1", [])
    market.push_down("m1", [])
    market.is_inconspicuous("receivers", "w1", lie.receiver_list)
    market.audit()
    market.full_audit()
    market.full_audit(proposing="receivers", threads=2)
    market.set_lower_quotas({"w1": 1})
    market.missed_quotas()
    market.what_if(market.bring_about(truth))
    market.group(["m1"], ["w1"])
    market.best_with_help()
    market.efficient_matching()
    for method in (market.check_ids, market.cutoff_ids, market.choice_ids):
        method(market.match_ids())
    market.explain_ids(market.match_ids(), "proposers", 0)
    market.void_applications()
    market.get_rows("proposers")
    market.varying_agents("proposers")
    for method in (market.stable_pairs, market.rotations, market.count_stable_matchings):
        method()
    for method in (market.egalitarian, market.minimum_regret):
        method()
    next(market.stable_matchings())
    market.set_list("proposers", "m2", market.get_list("proposers", "m2"))
    market.trace(lambda _: None)
    for method in (market.what_if, market.proposals, market.new_proposals):
        method(lie)
    for method in (market.alone, market.attainable_partners, market.proposers_of):
        method("w1")
    for method in (market.one_for_all, market.no_regret_set):
        method("m1")
    for method in (market.accomplice, market.proposal_occurs, market.push_up_chain):
        method("m1", "w5")
    with pytest.raises(twosided.Error):
        market.blocking_pairs({"m1": "w1", "m2": "w1"})


# Padded lists go in as rows, texts are measured whole, each listing has a lattice of its own,
# and a roster knows its size.
NOT_NEEDED = ["market_set_lists", "text_size", "lattice_rewind", "market_count"]


def test_public_calls_reach_every_function():
    # The import calls this one, for `__version__`.
    reached = {"twosided_version"}

    def record(result, function, _):
        reached.add(function.__name__)
        return result

    functions = [getattr(_library.lib, name) for name in FUNCTIONS]
    for function in functions:
        function.errcheck = record
    try:
        use_everything()
    finally:
        for function in functions:
            del function.errcheck
    assert set(FUNCTIONS) - reached == {f"twosided_{name}" for name in NOT_NEEDED}

"""The `twosided` command: what it prints and writes, and how it fails."""

import json
import os
import pty
import re
import shlex
import signal
import subprocess
import sys
from collections import Counter
from contextlib import suppress
from dataclasses import replace

import pytest
from sheets import SAMPLE, tied_market
from support import PROJECT, ROOT, run

from twosided import Market, Misreport, Undecided
from twosided.tables import read_tables

COMMAND = [sys.executable, "-m", "twosided.cli"]
SAMPLE_OPTIONS = [*map(str, SAMPLE), "--seats", "4"]


def audit(twosided, *arguments):
    return json.loads(twosided("audit", *arguments, "--json").out)


def test_match(folder, twosided):
    folder.write("a.csv", "name,mark,1,2 / Zoë,2,Art,Law / bob,1,Art / cy,3,Art / dee,4")
    done = twosided("match", "a.csv", "--priority", "mark")
    assert done.out == "proposer,receiver\nZoë,Law\nbob,Art\ncy,\ndee,\n"
    assert re.fullmatch("Warning: a.csv: 1 proposer with an empty list: 'dee'.*\n", done.err)
    done = twosided("match", "a.csv", "--priority", "-mark", "--seats", "2", "-v")
    assert done.out.split()[1:] == ["Zoë,Art", "bob,", "cy,Art", "dee,"]
    assert "a row of choices for each proposer, named in column A" in done.err


@pytest.mark.slow
def test_a_process_reads_a_pipe_in_any_locale():
    environment = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    text = "name,1\nZoë,Art\n".encode("utf-16")
    done = subprocess.run(
        [*COMMAND, "match", "-"], input=text, capture_output=True, env=environment
    )
    assert (done.stdout.decode(), done.stderr) == ("proposer,receiver\nZoë,Art\n", b"")


@pytest.mark.parametrize(
    ("text", "options", "partners", "warning"),
    [
        ("2 2 / 1 1 2 / 2 1 / 1 2 1 / 2 1", "", "1,2 2,1", ""),
        ("# note / 2 / 1 / 1 1 / 2 1 / 1 2 2 1", "--seats", "1,1 2,1", ""),
        ("2 1 / 1 1 / 2 1 / 1 (2 1)", "--seats 2 --lottery 1", "1,1 2,1", ""),
        ("2 1 / 1 1 / 2 1 / 1 2", "", "1, 2,1", "1 application void"),
        ("1 1 / 1: 1 / 1: 2: 3: 1", "--quotas", "1,1", "1 lower quota missed: 1 has 1 of 2"),
    ],
)
def test_the_text_format(folder, twosided, text, options, partners, warning):
    done = twosided("match", folder.write("m.txt", text), *options.split())
    assert done.out.split()[1:] == partners.split()
    assert warning in done.err
    assert bool(warning) == bool(done.err)


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("match a.csv", 1, "--lottery SEED or --ties file-order"),
        ("match missing.csv", 1, "cannot read missing.csv: No such file"),
        ("match .", 1, "cannot read ."),
        ("match ties.txt", 1, "ties.txt, line 4"),
        ("match quotas.txt --seats", 1, "--quotas"),
        ("match a.csv --lottery 1 -o nowhere/b.csv", 1, "there is no folder nowhere"),
        ("match a.csv --lottery 1 -o /dev/full", 1, "cannot write /dev/full"),
        ("match a.csv --lottery 1 -o ./a.csv", 2, "would be overwritten"),
        ("audit a.csv --lottery 1 -o b --html b", 2, "would be overwritten"),
        ("match a.csv --seats 1.5", 2, "whole number"),
        ("match a.csv --seats", 2, "needs a file or a number"),
        ("match a.csv --numbers marks", 2, "ranks or scores"),
        ("match a.csv --lottery x", 2, "--lottery"),
        ("match a.csv --lottery 1 --ties file-order", 2, "not both"),
        ("match a.csv a.csv --priority name", 2, "--priority"),
        ("audit a.csv --scheduler tcp://127.0.0.1:1", 2, "--lotteries"),
        ("match", 2, "PROPOSERS"),
    ],
)
def test_failures(folder, twosided, arguments, status, message):
    folder.write("a.csv", "name,1 / ann,Art / bob,Art")
    folder.write("ties.txt", "2 1 / 1 1 / 2 1 / 1 (2 1)")
    folder.write("quotas.txt", "1 1 / 1: 1 / 1: 0: 3: 1")
    done = twosided(*arguments.split(), status=status)
    assert message in done.err
    assert not done.out
    assert sorted(os.listdir()) == ["a.csv", "quotas.txt", "ties.txt"]


def test_the_json_replays(twosided):
    report = audit(twosided, *SAMPLE_OPTIONS)
    market = read_tables(*SAMPLE, seats=4).market
    truth = market.match()
    assert report["matching"] == truth
    places = Counter(market.get_rank("proposers", p, r) for p, r in truth.items() if r)
    assert report["choices"] == [places[at] for at in range(4)]
    assert {r["name"]: r["filled"] for r in report["receivers"]} == Counter(
        filter(None, truth.values())
    )
    assert report["several_stable_partners"]["proposers"] == [
        p for p, r in market.match("receivers").items() if truth[p] != r
    ]
    assert report["summary"]["receivers_who_gain"] == 2
    assert {finding["manipulation"] for finding in report["findings"]} == set(
        report["summary"]["by_manipulation"]
    )
    for finding in report["findings"]:
        keys = ("proposer", "proposer_list"), ("receiver", "receiver_list")
        reports = {key: finding[key] for pair in keys if finding[pair[1]] for key in pair}
        outcome = market.what_if(Misreport(**reports))
        moves = finding["effects"]["moves"]
        assert truth | {move["proposer"]: move["after"] for move in moves} == outcome
        for move in moves:
            his = [*market.get_list("proposers", move["proposer"]), None]
            assert move["worse"] == (his.index(move["after"]) > his.index(move["before"]))
        if her := finding["receiver"]:
            assert set(finding["gets"]) == {m["proposer"] for m in moves if m["after"] == her}
            assert her in finding["effects"]["receivers_better"]


def test_a_receiver_who_loses_is_named(folder, twosided):
    # The gain of a pair may cost another receiver her partner.
    his, hers = "14532 51324 45132 31542 51432", "31524 42153 53214 42513 13524"
    rows = [
        f"{at} {' '.join(row)}" for side in (his, hers) for at, row in enumerate(side.split(), 1)
    ]
    text = "\n".join(["5 5", *rows])
    market, losers = Market.from_text(text), 0
    for finding in audit(twosided, folder.write("m.txt", text))["findings"]:
        moves = finding["effects"]["moves"]
        old, new = ({int(m[key]): int(m["proposer"]) for m in moves} for key in ("before", "after"))
        worse = {
            str(her)
            for her in old
            if market.get_rank("receivers", her, new[her])
            > market.get_rank("receivers", her, old[her])
        }
        assert set(finding["effects"]["receivers_worse"]) == worse
        losers += len(worse)
    assert losers


def test_the_text_tells_who_gains_and_loses_and_how_to_repeat_it(twosided):
    text = twosided("audit", *SAMPLE_OPTIONS, "--threads", "2").out
    assert text.startswith("2 of 6 receivers can gain by a misreport.\n")
    assert "Reordering: gives up Jonas, Priya and gets Yusuf, Vera; gains 4 ranks." in text
    assert "Proposers who lose: Jonas (Brookfield → Elmhurst)" in text
    [command] = re.findall(r"(?m)^  twosided (audit .*)", text)
    assert twosided(*shlex.split(command)).out == text
    brief = twosided("audit", *SAMPLE_OPTIONS, "--details", "1").out
    assert "Receiver Castlegate" in brief
    assert "Castlegate reports" not in brief
    assert "Wen reports" in brief.partition("Proposer Wen")[2]


def test_ties_share_a_place_and_gains_within_them_are_marked(folder, twosided):
    folder.write("a.csv", "x,Art,Law / ann,1,1 / bob,1,1")
    report = audit(twosided, "a.csv", "--numbers", "ranks", "--lottery", "3")
    assert (report["choices"], report["findings"]) == ([2], [])
    text = twosided("audit", "a.csv", "--numbers", "ranks", "--lottery", "3").out
    assert text.startswith("Nobody can gain by the misreports examined under this lottery.")

    options = tied_market(folder)
    found = (audit(twosided, *options, "--lottery", str(seed))["findings"] for seed in range(12))
    marks = {
        (f["within_ties"], sorted(p[0] for p in f["gets"]) == sorted(p[0] for p in f["gives_up"]))
        for findings in found
        for f in findings
        if f["receiver"]
    }
    assert marks == {(True, True), (False, False)}


def test_a_proposer_who_moves_between_equals_does_not_lose(folder, twosided):
    folder.write("a.csv", "pupil,Art,Law / ann,1,1 / bob,2,1 / cy,,")
    folder.write("b.csv", "pupil,Art,Law / ann,3,1 / bob,1,2 / cy,2,3")
    text = twosided("audit", "a.csv", "b.csv", "--numbers", "ranks", "--ties", "file-order").out
    assert "Art leaves out ann.\n" in text
    assert "Proposers who lose: bob (Law → Art).\n" in text
    assert "Proposers who move within a tie: ann (Art → Law).\n" in text


def test_an_undecided_search_is_never_reported_as_no_gain(folder, twosided, monkeypatch):
    def give_up(market, whole=Market.full_audit, **options):
        return replace(whole(market, **options), undecided=[Undecided("pair", market.receivers[0])])

    monkeypatch.setattr(Market, "full_audit", give_up)
    options = [folder.write("a.csv", "name,1 / ann,Art / bob,Art"), "--lotteries", "2"]
    text = twosided("audit", *options, "--html", "page.html").out
    for form in (text, (folder.path / "page.html").read_text("utf-8")):
        assert "No gain was found, but some searches were not finished." in form
        assert "As a pair, for Art: the search passed its budget." in form
        assert "In 2 draws a search passed its budget" in form
        assert "Nobody can gain" not in form
    assert audit(twosided, *options)["undecided"] == [{"manipulation": "pair", "receiver": "Art"}]


def test_lotteries_count_the_audits_of_their_seeds(folder, twosided):
    options = tied_market(folder)
    singles = [audit(twosided, *options, "--lottery", str(seed)) for seed in range(5, 13)]
    gainers = [{f["receiver"] or f["proposer"] for f in one["findings"]} for one in singles]
    many = [*options, "--lottery", "5", "--lotteries", "8"]
    report = audit(twosided, *many, "--threads", "3")
    draws = report["lotteries"]
    assert {a["name"]: a["draws"] for a in draws["agents"]} == Counter(
        n for g in gainers for n in g
    )
    assert 0 < draws["draws_with_a_gain"] == sum(map(bool, gainers))
    assert len(set(map(frozenset, gainers))) > 1
    assert report["findings"] == singles[0]["findings"]
    assert report == audit(twosided, *many, "--threads", "1")


ON_A_CLUSTER = """
import subprocess, sys
sys.path.insert(0, sys.argv.pop(1))
task = sys.argv.pop(1)
from dask_sweep import local_cluster
if __name__ == "__main__":
    with local_cluster(2) as cluster:
        address = cluster.scheduler_address
        subprocess.run([*sys.argv[1:], "--scheduler", address], check=True)
        assert cluster.scheduler.task_prefixes[task].state_counts["memory"] == 8
    done = subprocess.run([*sys.argv[1:], "--scheduler", address], capture_output=True, text=True)
    assert done.returncode == 1 and done.stderr.startswith("Error: the draws failed"), done
    assert "Traceback" not in done.stderr and not done.stdout, done
"""


@pytest.mark.slow
@pytest.mark.parametrize(("command", "task"), [("audit", "audit_draw"), ("chances", "match_draw")])
def test_a_cluster_gives_the_same_and_a_stopped_one_is_named(folder, twosided, command, task):
    rules = ["--proposing", "receivers", "--fixed", folder.write("fixed.csv", "a0,U")]
    options = ["--json"] if command == "audit" else rules
    arguments = [command, *tied_market(folder), "--lotteries", "8", *options]
    guards = [PROJECT / "tests/loopback_only", *filter(None, [os.environ.get("PYTHONPATH")])]
    environment = os.environ | {
        "PYTHONPATH": os.pathsep.join(map(str, guards)),
        "TWOSIDED_SOCKET_LOG": "hosts.txt",
        "DASK_TEMPORARY_DIRECTORY": str(folder.path),
    }
    program = [
        sys.executable,
        folder.write("cluster.py", ON_A_CLUSTER.encode()),
        PROJECT / "examples",
        task,
    ]
    assert run(*program, *COMMAND, *arguments, env=environment) == twosided(*arguments).out


@pytest.mark.slow
def test_a_terminal_shows_progress_and_an_interrupt_leaves_no_file(folder):
    arguments = ["audit", *tied_market(folder), "--lotteries", "100000", "--html", "page.html"]
    screen, terminal = pty.openpty()
    environment = os.environ | {"TQDM_NCOLS": "80", "TQDM_NROWS": "24"}
    with subprocess.Popen(
        [*COMMAND, *arguments],
        stderr=terminal,
        env=environment,
        # A shell's background job ignores interrupts, and passes that on.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(terminal)
        shown = b""
        try:
            while b"%|" not in shown:
                shown += os.read(screen, 999)
        finally:
            process.send_signal(signal.SIGINT)
        with suppress(OSError):
            while more := os.read(screen, 999):
                shown += more
    os.close(screen)
    assert b"Drawing lotteries" in shown
    assert b"Traceback" not in shown
    assert process.returncode == 130
    assert sorted(os.listdir()) == ["pupils.csv", "schools.csv"]


def test_the_manual_has_every_option(twosided):
    manual = "".join((ROOT / "docs" / page).read_text() for page in ("command.md", "tables.md"))
    commands = re.findall(r"(?m)^  (\w+)  ", twosided("--help").out)
    assert len(commands) == 7
    helps = "".join(twosided(command, "--help").out for command in commands)
    options = set(re.findall(r"--[a-z][a-z-]+", helps))
    assert [option for option in options if not re.search(f"[` ]{option}\\b", manual)] == []

"""Usage: released_command.py CHECKOUT, where a release stands with its library built.

Today's command must print that release's CSV, and every value of its JSON but the wording.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

RELEASE = Path(sys.argv[1])
SHEETS = "bindings/python/examples/sheets/{0}.csv"
SCHOOLS = [SHEETS.format("pupils"), SHEETS.format("schools"), "--seats", "4"]
MARKETS = [
    SCHOOLS,
    ["examples-c/markets/one-to-one.txt"],
    ["examples-c/markets/town.txt", "--seats"],
    ["examples-c/markets/schools.txt", "--seats", "--lottery", "1"],
]
# These fields name the release, or hold sentences for people.
FREE = {"version", "text"}


def printed(arguments, **environment):
    command = [sys.executable, "-m", "twosided.cli", *arguments]
    return subprocess.check_output(command, cwd=RELEASE, env=os.environ | environment)


def both(*arguments):
    return printed(arguments, PYTHONPATH=str(RELEASE / "bindings/python/src")), printed(arguments)


def check_kept(old, new, place):
    """Later releases may add fields."""
    if isinstance(old, dict):
        for name in old.keys() - FREE:
            check_kept(old[name], new[name], f"{place}.{name}")
    elif isinstance(old, list):
        for at, pair in enumerate(zip(old, new, strict=True)):
            check_kept(*pair, f"{place}[{at}]")
    else:
        assert old == new, f"{place} was {old!r}, and is {new!r}"


old_version, new_version = both("--version")
assert old_version != new_version, "both runs are of the same release"
for market in MARKETS:
    old, new = both("match", *market)
    assert old == new, f"the matching of {market} differs"
    check_kept(*map(json.loads, both("audit", *market, "--json")), market[0])
check_kept(*map(json.loads, both("audit", *MARKETS[-1], "--lotteries", "5", "--json")), "lotteries")

"""Prints the tally of many draws, or the files and the verdict of one."""

import argparse
import tempfile
from collections import Counter
from pathlib import Path

from .cases import draw_case
from .verdicts import REFUSED, RIGHT, SILENT, WARNED, judge


def show(seed, folder):
    case = draw_case(seed, folder)
    print(f"Seed {seed}: {case.description}")
    for name, value in case.arguments.items():
        if isinstance(value, Path) and value.suffix not in (".xlsx", ".xls", ".ods"):
            data = value.read_bytes()
            value = f"{value}\n{data.decode('utf-16' if data[0] == 0xFF else 'utf-8-sig')}"
        print(f"{name}: {value}")
    print(*judge(case.truth, case.arguments), sep=": ")


def tally(seeds, folder, verbose):
    counts = {True: Counter(), False: Counter()}
    beyond_options = 0
    for seed in seeds:
        case = draw_case(seed, folder)
        outcome, detail = judge(case.truth, case.arguments)
        counts[case.supported][outcome] += 1
        if outcome == SILENT or (verbose and case.supported and outcome != RIGHT):
            print(f"{seed} | {outcome} | {case.description} | {detail[:300]!r}", flush=True)
        if case.supported and outcome in (REFUSED, WARNED):
            outcome, detail = judge(case.truth, case.stated)
            if outcome in (REFUSED, WARNED, SILENT):
                beyond_options += 1
                print(
                    f"{seed} | with all options, {outcome} | {case.description} | {detail[:300]!r}"
                )
    for supported, outcomes in counts.items():
        print(f"{outcomes.total():,} draws in {'' if supported else 'un'}supported shapes")
        for outcome, count in outcomes.most_common():
            print(f"  {count:7,} {count / outcomes.total():7.2%} {outcome}")
    print(f"{beyond_options:,} supported draws were not read even with their layout stated")
    return any(outcomes[SILENT] for outcomes in counts.values())


def main():
    parser = argparse.ArgumentParser("drawn", description=__doc__)
    parser.add_argument("count", type=int, nargs="?", default=1000)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--show", type=int, metavar="SEED", help="keep and print one draw's files")
    parser.add_argument("--verbose", action="store_true", help="also list refusals and warnings")
    options = parser.parse_args()
    if options.show is not None:
        return show(options.show, Path(tempfile.mkdtemp()))
    with tempfile.TemporaryDirectory() as folder:
        seeds = range(options.first, options.first + options.count)
        return tally(seeds, Path(folder), options.verbose)


raise SystemExit(main())

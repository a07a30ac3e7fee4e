"""Times the whole `twosided match` on sheets of applications, beside one pass of `csv.reader`.

python benches/tables.py [--small | --rows N]

Prints a Markdown table. Fails if a matching is wrong.
"""

import argparse
import csv
import os
import subprocess
import sys
import tempfile
import time
from collections import deque
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

CHOICES, SCHOOLS, BANDS = 4, 6000, 4
ROWS_AT_ONCE = 100_000
# A child process inherits its parent's peak of memory, so a small process starts the command.
LAUNCHER = """
import resource, subprocess, sys
status = subprocess.run([sys.executable, "-m", "twosided.cli", *sys.argv[1:]]).returncode
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(used.ru_utime + used.ru_stime, used.ru_maxrss * (1 if sys.platform == "darwin" else 1024))
sys.exit(status)
"""


@dataclass(frozen=True)
class Applications:
    """A row for each child, and a column for each of their choices."""

    school: NDArray[np.int64]
    band: NDArray[np.int64]
    # Each application has its own, which is the costly case: few cells repeat.
    lottery: NDArray[np.float64]

    @property
    def seats(self) -> int:
        return max(1, len(self.school) * 9 // 10 // SCHOOLS)


def draw(rows: int) -> Applications:
    rng, shape = np.random.default_rng(1), (rows // CHOICES, CHOICES)
    steps = rng.integers(1, SCHOOLS // CHOICES, shape)
    school = (rng.integers(SCHOOLS, size=(shape[0], 1)) + steps.cumsum(axis=1)) % SCHOOLS
    lottery = (rng.permutation(school.size).reshape(shape) + 1) / (school.size + 7)
    return Applications(school, rng.integers(1, BANDS + 1, shape), lottery)


def write(market: Applications, path: Path, *, quoted: bool) -> None:
    with path.open("w", newline="") as file:
        writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC if quoted else csv.QUOTE_MINIMAL)
        writer.writerow(["child", "school", "choice", "band", "lottery"])
        for start in range(0, market.school.size, ROWS_AT_ONCE):
            part = slice(start, start + ROWS_AT_ONCE)
            columns = (
                c.ravel()[part].tolist() for c in (market.school, market.band, market.lottery)
            )
            writer.writerows(
                (f"C{row // CHOICES:07}", f"School {school}", row % CHOICES + 1, band, lottery)
                for row, (school, band, lottery) in enumerate(zip(*columns, strict=True), start)
            )


def check(market: Applications, path: Path) -> None:
    """The matching must keep to the lists and the seats, and have no blocking pair."""
    with path.open(newline="") as file:
        rows = csv.reader(file)
        next(rows)
        got = np.fromiter((int(s.removeprefix("School ") or -1) for _, s in rows), np.int64)
    held, key = market.school == got[:, None], market.band + market.lottery
    filled, worst = np.bincount(got[got >= 0], minlength=SCHOOLS), np.zeros(SCHOOLS)
    np.maximum.at(worst, market.school[held], key[held])
    cutoff = np.where(filled < market.seats, np.inf, worst)
    blocking = (held.cumsum(axis=1) == 0) & (key < cutoff[market.school])
    if held.sum() != filled.sum() or filled.max() > market.seats or blocking.any():
        sys.exit(f"{path.name} is not a stable matching")


def csv_pass(path: Path) -> float:
    """The processor time in which `csv.reader` parses the file, keeping nothing."""
    start = time.process_time()
    with path.open(newline="") as file:
        deque(csv.reader(file), maxlen=0)
    return time.process_time() - start


def measure(rows: int, folder: Path, *, quoted: bool) -> str:
    market, sheet, result = draw(rows), folder / "applications.csv", folder / "matching.csv"
    write(market, sheet, quoted=quoted)
    options = f"--choice choice --priority band,lottery --lottery 1 --seats {market.seats}"
    command = [sys.executable, "-c", LAUNCHER, "match", f"{sheet}", *options.split(), f"-o{result}"]
    # NumPy's idle threads for linear algebra would add to the processor time.
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    before = csv_pass(sheet)
    done = subprocess.run(command, check=True, stdout=subprocess.PIPE, env=environment)
    seconds, peak = map(float, done.stdout.split())
    check(market, result)
    name = f"{rows:,}{', names in quotation marks' * quoted}"
    passes = seconds / ((before + csv_pass(sheet)) / 2)
    return (
        f"| {name} | {seconds:.1f} s | {passes:.1f} | {peak / 2**20:,.0f} MiB | {peak / rows:.0f} |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--small", action="store_true", help="only check that it runs")
    parser.add_argument("--rows", type=int, help="measure only this size")
    parser.add_argument("--quoted", action="store_true", help="with --rows: quote the names")
    options = parser.parse_args()
    cases = [(1_000_000, False), (1_000_000, True), (10_000_000, False)]
    if options.small or options.rows:
        cases = [(options.rows or 60_000, options.quoted)]
    print("| Applications | Processor time | Passes of `csv.reader` | Peak memory | Bytes a row |")
    print("|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for rows, quoted in cases:
            print(measure(rows, Path(folder), quoted=quoted), flush=True)


if __name__ == "__main__":
    main()

"""What the command writes arrives whole, harms nothing else, and keeps names as they are."""

import csv
import io
import os
import shlex
import signal
import stat
import subprocess
import sys
from contextlib import suppress
from itertools import product
from pathlib import Path

import numpy as np
import openpyxl
import pytest
import python_calamine

from twosided.cli import _output
from twosided.cli._output import Picked, write_table
from twosided.cli._targets import whole_file
from twosided.tables import TableError

COMMAND = [sys.executable, "-m", "twosided.cli"]
SHEET = "name,choice 1\nann,Art\nbob,Law\n"
MATCHING = "proposer,receiver\nann,Art\nbob,Law\n"


@pytest.fixture(autouse=True)
def sheet(folder):
    folder.write("q.csv", SHEET)


def shell(line, **environment):
    """Runs a line in which `twosided` is the command."""
    line = line.replace("twosided", shlex.join(COMMAND))
    return subprocess.run(
        ["sh", "-c", line], capture_output=True, text=True, env=os.environ | environment
    )


def test_a_dash_is_standard_output(twosided):
    assert twosided("match", "q.csv", "-o", "-").out == MATCHING
    assert os.listdir() == ["q.csv"]
    twosided("match", "q.csv", "-o", "./-")
    assert Path("-").read_text() == MATCHING
    assert "Only one output" in twosided("audit", "q.csv", "--html", "-", status=2).err


@pytest.mark.parametrize("through_link", [False, True])
def test_an_open_descriptor_is_written_where_it_stands(twosided, through_link):
    with open("log", "a") as log:
        print("before", file=log, flush=True)
        os.symlink(target := f"/dev/fd/{log.fileno()}", "link")
        twosided("match", "q.csv", "-o", "link" if through_link else target)
        print("after", file=log)
    assert Path("log").read_text() == f"before\n{MATCHING}after\n"


@pytest.mark.slow
@pytest.mark.parametrize("rest", ["/dev/stdout >> log", "/dev/stderr 2>> log", "log >> log"])
def test_a_log_is_appended_to(rest):
    assert shell(f"echo before > log; twosided match q.csv -o {rest}").returncode == 0
    assert Path("log").read_text() == f"before\n{MATCHING}"


@pytest.mark.parametrize("link", [os.link, os.symlink])
def test_an_input_is_not_replaced_under_another_name(twosided, link):
    link("q.csv", "other.csv")
    assert "is also an input" in twosided("match", "q.csv", "-o", "other.csv", status=2).err


@pytest.mark.slow
@pytest.mark.parametrize(
    "arguments",
    ["match - -o q.csv < q.csv", "match /dev/stdin -o q.csv < q.csv", "match q.csv >> q.csv"],
)
def test_an_input_is_not_replaced_through_a_stream(arguments):
    done = shell(f"twosided {arguments}")
    assert (done.returncode, Path("q.csv").read_text()) == (2, SHEET)
    assert "is also an input" in done.stderr


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_a_read_only_file_is_left_alone(twosided, name):
    Path(name).write_text("old")
    os.chmod(name, 0o444)
    assert "read-only" in twosided("match", "q.csv", "-o", name, status=1).err
    assert Path(name).read_text() == "old"


def test_a_file_appears_whole_or_not_at_all():
    target = Path("out.csv")
    target.write_text("old")
    target.chmod(0o640)
    os.symlink(target, "link.csv")
    with suppress(KeyboardInterrupt), whole_file("link.csv") as file:
        file.write(b"half")
        raise KeyboardInterrupt
    assert (target.read_text(), sorted(os.listdir())) == ("old", ["link.csv", "out.csv", "q.csv"])
    with whole_file("link.csv") as file:
        assert stat.S_IMODE(os.fstat(file.fileno()).st_mode) == 0o600
        file.write(b"new")
    assert (target.read_text(), stat.S_IMODE(target.stat().st_mode)) == ("new", 0o640)
    assert os.path.islink("link.csv")


def test_a_new_file_is_made_like_any_other_of_its_folder():
    """On Windows, a file keeps the permissions of the folder in which it was made."""
    with whole_file("out.csv") as file:
        assert Path(file.name).parent.samefile(".")
    assert os.stat("out.csv").st_mode == os.stat("q.csv").st_mode


@pytest.mark.slow
@pytest.mark.parametrize("unbuffered", ["", "1"])
@pytest.mark.parametrize("output", ["> out.csv", "-o out.csv"])
def test_a_short_write_is_a_failure(folder, unbuffered, output):
    folder.write("q.csv", "name,choice 1\n" + "".join(f"p{at},Art\n" for at in range(2000)))
    line = f"ulimit -f 4; twosided match q.csv --seats 2000 --ties file-order {output}"
    done = shell(line, PYTHONUNBUFFERED=unbuffered, PYTHONDONTWRITEBYTECODE="1")
    assert done.returncode == 1
    assert done.stderr.splitlines()[-1].endswith("File too large")
    assert len(os.listdir()) == (2 if output.startswith(">") else 1)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "status", "printed", "error"),
    [
        ("match q.csv >&-", 1, "", "Error: cannot write the output"),
        ("--version >&-", 1, "", "Error: cannot write the output"),
        ("match q.csv > /dev/full", 1, "", "Error: cannot write the output"),
        ("match - <&-", 1, "", "Error: cannot read standard input"),
        ("match q.csv -v 2>&-", 0, MATCHING, ""),
        ("match q.csv -v 2> /dev/full", 0, MATCHING, ""),
        ("match missing.csv 2>&-", 1, "", ""),
        ("match q.csv -o out.csv <&- >&- 2>&- && cat out.csv", 0, MATCHING, ""),
    ],
)
def test_closed_and_full_streams(arguments, status, printed, error):
    done = shell(f"twosided {arguments}")
    assert (done.returncode, done.stdout) == (status, printed)
    assert done.stderr.startswith(error)
    assert done.stderr.count("\n") == bool(error)


@pytest.mark.slow
def test_a_reader_that_leaves_gets_no_message():
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*COMMAND, "match", "q.csv"], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (1, b"")


@pytest.mark.slow
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_has_its_own_status(number):
    os.mkfifo("pipe")
    with subprocess.Popen(
        [*COMMAND, "match", "pipe", "-o", "out.csv"],
        stderr=subprocess.PIPE,
        # Whatever runs the tests may ignore the signal.
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
    ) as process:
        # This returns once the command has begun to read.
        with open("pipe", "w"):
            process.send_signal(number)
        assert (process.wait(), process.stderr.read()) == (128 + number, b"")
    assert sorted(os.listdir()) == ["pipe", "q.csv"]


def test_names_stay_text_in_csv_and_on_a_terminal(capsys):
    names = ["=1+1", "+1", "-x", "@A1", "a;=b", "\x1b]0;title\x07", "-5", "007", "Zoë"]
    names += ["Law, civil", '"b"', "a\nb"]
    guarded = ["'=1+1", "'+1", "'-x", "'@A1", "a;=b", r"\x1b]0;title\x07", *names[6:]]
    for (name, written), number in product(zip(names, guarded, strict=True), [1.5, -1.5]):
        write_table({"a": ["x"], "b": Picked([name], np.array([0])), "c": [number]}, None)
        text = capsys.readouterr().out
        assert list(csv.reader(io.StringIO(text)))[1:] == [["x", written, str(number)]]
        assert ('"x"' in text) == (";" in name)


def test_only_a_file_with_accents_gets_a_byte_order_mark():
    for ids, written in ([0, -1], "a,b\nArt,1\n,\n"), ([1, 0], "\ufeffa,b\nZoë,1\nArt,\n"):
        numbers = np.ma.masked_equal([1, 0], 0)
        write_table({"a": Picked(["Art", "Zoë"], np.array(ids)), "b": numbers}, "out.csv")
        assert Path("out.csv").read_text("utf-8") == written


def test_every_batch_of_rows_is_written(monkeypatch, capsys):
    monkeypatch.setattr(_output, "_BATCH_ROWS", 2)
    write_table({"a": [*"vwx", "=y", "z"], "b": np.arange(5)}, None)
    assert capsys.readouterr().out.split() == ["a,b", "v,0", "w,1", "x,2", "'=y,3", "z,4"]


def test_names_survive_a_workbook():
    names = ["Art_x0020_History", "_x0041_x0042_", "=_x005F_ a", "=1+1", "007", "#N/A", "a\nb"]
    write_table({"name": [*names, "a\ufffeb"], "n": [2] * (len(names) + 1)}, "out.XLSX")
    rows = python_calamine.load_workbook("out.XLSX").get_sheet_by_index(0).to_python()
    assert rows[1:-1] == [[name, 2] for name in names]
    cells = [row[0] for row in openpyxl.load_workbook("out.XLSX").active.iter_rows(min_row=2)]
    # XML forbids U+FFFE. openpyxl shows its escape, which Excel turns back into the character.
    assert [cell.value for cell in cells] == [*names, "a_xFFFE_b"]
    assert {cell.data_type for cell in cells} == {"s"}


@pytest.mark.parametrize("names", [["x" * 40_000], ["x"] * 2**20], ids=["long", "many"])
def test_what_a_workbook_has_no_room_for_is_refused(names):
    with pytest.raises(TableError, match="Write CSV instead"):
        write_table({"name": names}, "out.xlsx")
    assert os.listdir() == ["q.csv"]

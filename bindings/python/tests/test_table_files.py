"""Files read the same however they were saved, and workbooks and frames as their CSV."""

import io
import random
import subprocess
import sys
import tracemalloc
import unicodedata
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from sheets import as_csv
from support import lists_of, refusal

from twosided.tables import TableError, _limits, read_tables

ROWS = [["Name", "Art", "Law, civil"], ["Zoë", "0.5", "1.5"], ["007", "2", ""], ["NA", "1", "0.25"]]
TEXT = as_csv(ROWS)
LISTS = {"Zoë": ["Law, civil", "Art"], "007": ["Art"], "NA": ["Art", "Law, civil"]}


def workbook(*sheets, change=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets:
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if change:
        change(book.worksheets[0])
    book.save(file := io.BytesIO())
    return file.getvalue()


SAVED = {
    **{
        name: TEXT.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")
    },
    "separate accents": unicodedata.normalize("NFD", TEXT),
    "CRLF": TEXT.replace("\n", "\r\n"),
    "CR": TEXT.replace("\n", "\r"),
    "tabs": as_csv(ROWS, "\t"),
    "bars": as_csv(ROWS, "|"),
    "decimal commas": as_csv(ROWS, ";").replace(".", ","),
    "declared separator": "sep=;\n" + as_csv(ROWS, ";"),
    "title": "Spring round, final\n\n" + TEXT,
    "export details": "Exported,2026-03-02\nRows,3\n\n" + TEXT,
    "empty rows": TEXT.replace("\n", "\n,,\n \n"),
    "padding": as_csv([f" {cell}\xa0" for cell in row] for row in ROWS),
    "extra columns": as_csv(["", *row, "Remarks" if row is ROWS[0] else "fine"] for row in ROWS),
    "workbook with a margin": workbook(("Form", [[], *([None, None, *row] for row in ROWS)])),
    "workbook": workbook(("Form", [["Spring"], [], ROWS[0], ["Zoë", 0.5, 1.5], *ROWS[2:]])),
}


@pytest.mark.parametrize("way", SAVED)
def test_ways_of_saving(folder, way):
    assert folder.lists(SAVED[way], numbers="scores") == LISTS


def test_names_stay_as_typed(folder):
    names = ["007", "7", "NA", "Null", "None", "1.0", "1.10", "1E3", "TRUE", "a  b", 'say "x"']
    text = as_csv([["name", "1"], *([name, "Art"] for name in names)])
    assert list(folder.lists(text)) == names


@pytest.mark.parametrize(
    ("text", "options", "best"),
    [
        ("x;A;B / ann;1.200;2,5", {}, "A"),
        ("x;A;B / ann;1.200;2.5", {}, "B"),
        ("x;A;B / ann;1,200;3", {"decimal": "comma"}, "B"),
        ("x;A;B / ann;1,200;3", {"decimal": "point"}, "A"),
        ("x,A,B / ann,1.200,3", {}, "B"),
        ("x;A;B / ann;1 200;3", {}, "A"),
        ("x A B / ann 0,5 0,75", {}, "B"),
    ],
)
def test_decimal_marks(folder, text, options, best):
    assert folder.lists(text, numbers="scores", **options)["ann"][0] == best


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Łucja", "cp1250"),
        ("Иван", "cp1251"),
        ("Γιώργος", "cp1253"),
        ("山田", "cp932"),
        ("김민수", "cp949"),
    ],
)
def test_a_code_page_follows_from_other_files_or_an_option_and_is_never_a_silent_guess(
    folder, name, encoding
):
    his = f"name,1\n{name},Art\n".encode(encoding)
    assert list(folder.lists(his, f"Art,{name}")) == [name]
    assert list(folder.lists(his, f"Art,{name}", encoding=encoding)) == [name]
    assert list(folder.lists(his, encoding=encoding)) == [name]
    try:
        tables = folder.read(his)
        said = " ".join(note.text for note in tables.notes if note.warning)
        assert list(tables.market.proposers) == [name]
    except TableError as error:
        said = error.for_command
    assert "--encoding" in said
    assert name in said


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("name,1\nZoë,Art\nRené,Art\n".encode() + b"No\xeb,Art\n", "line 4: the byte 0xeb"),
        ('name,1\nann,Art\n"bob,Art\ncy,Law\n', "line 3: a quotation mark is never closed"),
        (b"\xd0\xcf\x11\xe0" + bytes(99), "damaged"),
        (b"\x89PNG" + bytes(range(9)) * 99, "pupils.csv"),
        (SAVED["workbook"][:900], "damaged"),
        (
            workbook(("A", [["x", "Art"], ["ann", "=1+1"]])),
            "cell B2: a formula has no stored result",
        ),
        (workbook(("A", [])), "pupils.csv is empty"),
        (workbook(("A", [["x", "Art"], ["ann", "#N/A"], ["bob", 1]])), "'#N/A'"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_damaged_files(folder, content, message):
    assert message in refusal(folder.read, content, numbers="scores", lottery=1)


def test_a_comma_between_digits_may_part_cells(folder):
    market = folder.read("ann,Lab 0 / bob,Lab 1", None, "Lab 0,8 / Lab 1,3").market
    assert market.get_seats() == {"Lab 0": 8, "Lab 1": 3}


def test_sheets_of_one_workbook(folder):
    def pad(sheet):
        sheet["A2"].number_format = "000"

    sheets = [("Pupils", [["id", 1], [7, "Art"], [12, "Art"]]), ("Schools", [["Art", 12, "007"]])]
    book = workbook(*sheets, ("Seats", [["Art", 1]]), ("Empty", []), change=pad)
    market = folder.read(book, book, book, sheet="pupils,Schools,Seats").market
    assert market.match() == {"007": None, "12": "Art"}
    assert "several sheets. Choose with sheet= from 'Pupils'" in refusal(folder.read, book)
    assert "no sheet 'Typo'" in refusal(folder.read, book, sheet="Typo")
    assert folder.lists(workbook(("Empty", []), sheets[0])) == {"7": ["Art"], "12": ["Art"]}


def test_limits(folder, monkeypatch):
    with open("huge.csv", "wb") as file:
        file.truncate(_limits.FILE_BYTES + 1)
    assert "more than 536,870,912 bytes" in refusal(read_tables, "huge.csv")

    far = workbook(("A", ROWS), change=lambda sheet: sheet.cell(10**6, 10**4, "x"))
    assert "30,000,000 cells up to its last one" in refusal(folder.read, far)

    monkeypatch.setattr(_limits, "UNPACKED_BYTES", 10**6)
    with zipfile.ZipFile(file := io.BytesIO(SAVED["workbook"]), "a", zipfile.ZIP_DEFLATED) as book:
        book.writestr("xl/worksheets/sheet2.xml", bytes(10**6))
    assert "bytes when unpacked" in refusal(folder.read, file.getvalue())

    monkeypatch.setattr(_limits, "CELLS", 10**4)
    assert "more than 10,000 cells" in refusal(folder.read, "a,b\n" * 10**4)


@pytest.mark.slow
def test_memory_follows_the_filled_cells_and_not_the_longest_row(folder):
    pupils = [f"p{at}" for at in range(2000)]
    his = as_csv([name, "Big", f"s{at}"] for at, name in enumerate(pupils))
    hers = as_csv([["Big", *pupils], *([f"s{at}", name] for at, name in enumerate(pupils))])
    tracemalloc.start()
    try:
        market = folder.read(his, hers).market
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert market.match()["p1"] == "s1"
    assert peak < 2000 * 2000 * 2


def test_frames():
    frame = pd.DataFrame({"Art": [0.5, 2, 1], "Law, civil": [1.5, None, 0.25]}, index=list(LISTS))
    named = frame.rename_axis("pupil").reset_index()
    for same in (
        frame,
        frame.convert_dtypes(),
        frame.astype("float32"),
        named,
        named.iloc[[2, 0, 1]],
    ):
        market = read_tables(same, numbers="scores", lottery=1).market
        assert lists_of(market)[0] == LISTS
    seats = {"Law, civil": 3, "Art": np.int8(2)}
    for same in (seats, pd.Series(seats), pd.DataFrame(seats.items(), columns=["name", "n"])):
        market = read_tables(frame.T, frame, seats=same, numbers="scores").market
        assert (lists_of(market)[0], market.get_seats()) == (LISTS, seats)


def test_a_frame_of_codes_with_gaps_holds_floats():
    frame = pd.DataFrame({"id": [71, 72], "first": [410, 520], "second": [520, None]})
    market = read_tables(frame, seats={410: 1, 520: 1}, lottery=1).market
    assert lists_of(market)[0] == {"71": ["410", "520"], "72": ["520"]}


def test_progress_is_told_in_shares(folder):
    told = []
    folder.read(TEXT, numbers="scores", lottery=1, progress=lambda *step: told.append(step))
    assert ("Reading pupils.csv", 1) in told


def test_csv_needs_only_numpy_and_the_rest_names_the_extra(folder):
    program = """
import sys
sys.modules.update(dict.fromkeys("chardet click jinja2 pandas python_calamine tqdm".split()))
from twosided import cli, tables
print(tables.read_tables("a.csv").market.match())
try:
    tables.read_tables("a.xlsx")
except tables.TableError as error:
    print(error)
cli.main()
"""
    folder.write("a.csv", "name,1 / ann,Art")
    folder.write("a.xlsx", SAVED["workbook"])
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    advice = ': pip install "twosided[cli]"\n'
    assert done.stdout == "{'ann': 'Art'}\nreading a.xlsx needs python_calamine" + advice
    assert (done.returncode, done.stderr) == (1, "twosided: the command needs click" + advice)


@pytest.mark.parametrize("count", [30, pytest.param(1500, marks=pytest.mark.slow)])
def test_any_jumble_is_read_or_refused(folder, count):
    cells = ["", "", "ann", "bob", "Art", "Law", "1", "2", "0.5", "name", "place", "1st", "seats"]
    cells += ["Q [Art]", "Q [Law]", "Total", "Art;Law", '"', "-1", "2026-03-02", "#N/A", "1e999"]
    options = {
        "numbers": ["ranks", "scores"],
        "choice": ["place", "B"],
        "priority": ["place", "-1"],
        "layout": ["rows", "columns"],
        "header": [0, 1, 2, 9],
        **{name: ["name", "A", "Q"] for name in ("names", "listed", "ignore", "blank")},
    }
    read = 0
    for seed in range(count):
        rng = random.Random(seed)
        few = rng.sample(cells, rng.randint(2, 9))

        def jumble(rng=rng, few=few):
            rows = (rng.choices(few, k=rng.randint(0, 4)) for _ in range(rng.randint(1, 5)))
            return "\n".join(map(rng.choice(",, ").join, rows)) + "\n"

        chosen = {
            name: rng.choice(values) for name, values in options.items() if rng.random() < 0.15
        }
        tables = jumble(), rng.choice([None, jumble()]), rng.choice([1, 1, jumble()])
        try:
            folder.read(*tables, lottery=1, **chosen)
            read += 1
        except TableError:
            pass
    assert 0 < read < count

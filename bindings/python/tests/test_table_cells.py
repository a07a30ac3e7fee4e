"""The fast ways to cut, number and sort cells give what the plain ways give."""

import csv
import io
import random
from itertools import pairwise

import numpy as np
import pytest
from sheets import as_csv

from twosided.tables import TableError, _preferences, read_sheets
from twosided.tables.cells import _encodings, _spans, _table, _tabulating, _words
from twosided.tables.cells._decimals import decimals, without_noise


def cut(text):
    spans, widths = _spans.cut(text, ",")
    cells, equals = spans.joined().split("\0"), spans.first_equals()
    assert [cells[at] for at in equals] == cells
    remaining = iter(cells)
    return [[next(remaining) for _ in range(width)] for width in widths]


def test_text_is_cut_as_the_csv_module_cuts_it():
    rng, taken = random.Random(1), 0
    for _ in range(1500):
        text = "".join(rng.choices(['"', '""', ",", ",", "\n", "a", "é", "long" * 9], k=9)) + "\n"
        if _spans.cut(text, ",") is not None:
            assert cut(text) == [row or [""] for row in csv.reader(io.StringIO(text))], text
            taken += '"' in text
    assert taken > 100


def test_cells_with_equal_hashes_stay_apart(monkeypatch):
    monkeypatch.setattr(_spans, "_MIXER", np.uint64(0))
    row = ["abcdefgh1", "abcdefgh2", "abcdefgh", "b", "", "x" * 70 + "1", "x" * 70 + "2"]
    assert cut(as_csv([row, row])) == [row, row]


@pytest.mark.parametrize("hashing", [hash, lambda text: len(text) * 8])
def test_a_text_has_one_word_however_many_there_are(monkeypatch, hashing):
    monkeypatch.setattr(_words, "_MOST_IN_THE_DICT", 20)
    monkeypatch.setattr(_words, "hash", hashing, raising=False)
    rng, lexicon = random.Random(1), _words.Lexicon()
    for _ in range(30):
        cells = [
            "x" * rng.randrange(3) * rng.randrange(2) + str(rng.randrange(300) or "")
            for _ in range(40)
        ]
        words = lexicon.add_all(["", *cells])
        assert lexicon.spell(words) == ["", *cells]
        assert [lexicon.find(cell) for cell in cells] == words[1:].tolist()
    assert len(set(lexicon.texts)) == len(lexicon.texts) > 300
    assert lexicon.find("absent") == _words.BLANK


def test_decimals_are_what_float_gives():
    rng = random.Random(1)
    texts = [str(rng.random() * 10 ** rng.randint(-6, 15)) for _ in range(20_000)]
    texts += [
        f"0.{rng.randrange(10**11, 10**12)}{rng.choice([49999, 50000, 50001])}" for _ in range(999)
    ]
    texts += ["7", "-7", "-0.5", ".5", "5.", "1e3", "007", "9007199254740991", "0"]
    expected = without_noise(np.array(list(map(float, texts))))
    assert decimals("\0".join(texts).encode()).tolist() == expected.tolist()
    for text in (b"1.2.3", b".", b"1\0\0002", b"2026-03-02"):
        with pytest.raises(ValueError, match="could not convert"):
            decimals(text)


def test_lists_are_ordered_as_by_lexsort():
    rng = np.random.default_rng(1)
    agent, other = rng.integers(0, 5, 3000, np.int32), rng.permutation(3000).astype(np.int32)
    near = 1 + rng.integers(0, 50, 3000) * 2.0**-52
    kinds = [rng.integers(-3, 3, 3000) * 1.0, np.append(near[1:], 1e9), rng.random(3000)]
    kinds += [np.where(rng.random(3000) < 0.5, np.inf, 1.5)]
    for keys in ([], kinds[:1], kinds[1:2], kinds[3:], kinds[2:3] * 7, kinds):
        lists, order = _preferences.ordering(5, agent, other, keys)
        assert order.tolist() == np.lexsort((other, *keys[::-1], agent)).tolist()
        rows = list(zip(agent[order], *(key[order] for key in keys), strict=True))
        assert lists.tied[1:].tolist() == [a == b for a, b in pairwise(rows)]


@pytest.fixture
def as_if_large(monkeypatch):
    """Makes a few hundred rows take the ways of a large file: pieces, a sample, deferred cells."""

    def shrink():
        monkeypatch.setattr(_encodings, "_CHUNK", 1500)
        monkeypatch.setattr(_tabulating, "_ROWS_TO_JUDGE", 10)
        monkeypatch.setattr(_words, "_MOST_IN_THE_DICT", 50)
        monkeypatch.setattr("twosided.tables.layouts._candidates._LONGEST_UNASKED", 50)
        for module in ("cells._table", "cells._tabulating", "layouts._applications"):
            monkeypatch.setattr(f"twosided.tables.{module}.SAMPLE_CELLS", 200)

    return shrink


def applications(number=str):
    rng = random.Random(1)
    rows = [["id", "child", "school", "place", "lottery"]]
    for child in range(150):
        for place, school in enumerate(rng.sample("ABCDEFG", 3), 1):
            rows.append([f"a{len(rows)}", f"c{child}", school, place, number(rng.random() * 900)])
    return rows


def choices():
    rng = random.Random(1)
    rows = [[f"c{at}", rng.random(), *rng.sample("ABCDEFG", 3), ""] for at in range(400)]
    rows[300][-1] = "H"
    return [["name", "lottery", "Choice 1", "Choice 2", "Choice 3", "Choice 4"], *rows, ["Total"]]


def summed_up(sheets):
    lists = [(side.other.tolist(), side.starts.tolist()) for side in sheets.tied.lists]
    return sheets.names, lists, sheets.priorities[0].values.tolist(), sheets.notes


@pytest.mark.parametrize(
    "text",
    [
        as_csv(applications()),
        as_csv(applications(), ";").replace(".", ","),
        as_csv(applications("{:.3f}".format), ";") + "x;c0;H;4;0.5\n",
        as_csv(applications(lambda number: f" {number}")),
        as_csv(
            applications(lambda number: f"2026-03-02 09:{number / 15:02.0f}".replace("60", "59"))
        ),
        as_csv(applications())
        .replace("a2", '"a\n,""2')
        .replace(",c", '",c')
        .replace("\na", '\n"a'),
        as_csv(applications()).replace("a300", 'a"300'),
        as_csv(choices()),
    ],
    ids=["plain", "commas", "thousands", "padded", "dates", "quoted", "stray quote", "lists"],
)
def test_a_large_sheet_reads_as_a_small_one(folder, as_if_large, text):
    options = {"priority": "lottery", "choice": "place" if "place" in text else None}
    path = folder.write("a.csv", text.encode())
    small = summed_up(read_sheets(path, **options))
    as_if_large()
    assert summed_up(read_sheets(path, **options)) == small


@pytest.mark.parametrize(
    ("cell", "message"), [("", "no priority in column E"), ("soon", "row 401, column E: 'soon'")]
)
def test_a_fault_far_below_the_sample_is_found(folder, as_if_large, cell, message):
    rows = applications()
    rows[400][-1] = cell
    as_if_large()
    with pytest.raises(TableError, match=message):
        read_sheets(folder.write("a.csv", as_csv(rows)), choice="place", priority="lottery")


def test_only_columns_of_distinct_texts_are_deferred(as_if_large):
    as_if_large()
    tabulator = _tabulating.Tabulator("a.csv", lexicon := _words.Lexicon(), defer=True)
    rows = applications()
    for start in range(0, len(rows), 50):
        tabulator.add_spans(*_spans.cut(as_csv(rows[start : start + 50]), ","))
    table = tabulator.table()
    assert set(table.column[table.word >= _table.FIRST_DEFERRED].tolist()) == {0, 4}
    assert lexicon.spell(table.settled.word) == [str(cell) for row in rows for cell in row]

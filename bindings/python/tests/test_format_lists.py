"""JSON and PrefLib files."""

import json

import pytest
from support import lists_of, refusal

from twosided.tables import read_tables

PUPILS = {"ann": ["Law", "Art, fine"], "bob": ["Art, fine"], "name": ["Law"]}
SCHOOLS = {"Art, fine": ["bob", "ann"], "Law": ["name", "ann"]}
NAMES = "".join(f"# ALTERNATIVE NAME {at}: {name}\n" for at, name in enumerate("ABCD", 1))


def read(folder, name, text, **options):
    return read_tables(folder.write(name, text), ties="file-order", **options)


def lists(*arguments, **options):
    return lists_of(read(*arguments, **options).market)[0]


@pytest.mark.parametrize("name", ["p.json", "p.txt"])
@pytest.mark.parametrize("indent", [None, 2])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_objects_of_lists_and_of_seats(folder, name, indent, encoding):
    tables = read(
        folder,
        name,
        json.dumps(PUPILS, indent=indent).encode(encoding),
        receivers=folder.write("r.json", json.dumps(SCHOOLS)),
        seats=folder.write("s.json", '{"Law": 2, "Art, fine": 0}'),
    )
    assert lists_of(tables.market) == (PUPILS, SCHOOLS)
    assert tables.market.get_seats() == {"Art, fine": 0, "Law": 2}


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ('{"1": [2, 1], "2": [null, 1]}', {}),
        ('{"1": {"1": 0.5, "2": 1.125}, "2": {"1": 1}}', {"numbers": "scores"}),
        ("[[2, 1], [1]]", {"number_from": 1}),
        ('[{"id": 1, "choice": [2, 1]}, {"id": 2, "choice": [1]}]', {}),
        ('{"pupils": {"1": [2, 1], "2": [1]}}', {}),
        ('{"year": 2026, "pupils": {"1": [2, 1], "2": [1]}}', {"sheet": "pupils"}),
    ],
)
def test_other_json(folder, text, options):
    assert lists(folder, "p.json", text, **options) == {"1": ["2", "1"], "2": ["1"]}


def test_a_list_within_a_list_is_a_tie(folder):
    tables = read(folder, "p.json", '{"ann": [["Law", "Art"], "Logic"]}')
    drawn = {tuple(lists_of(tables.redraw(seed))[0]["ann"]) for seed in range(20)}
    assert drawn == {("Law", "Art", "Logic"), ("Art", "Law", "Logic")}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"ann": ["Art"],\n"bob": ["Art"', "p.json, line 2"),
        ('// spring\n{"ann": ["Art"]}', "not valid JSON"),
        ("{'ann': ['Art']}", "not valid JSON"),
        ('{"ann": ["Art"], "ann": ["Law"]}', "'ann' stands twice"),
        ('{"ann": [["Art", 2], ["Law", 1]]}', "under 'ann': a tie holds names of one kind"),
        ('{"ann": [[["Art"]]]}', "under 'ann'"),
        ('{"p": {"ann": ["Art"]}, "r": {"Art": ["ann"]}}', "Choose with sheet= from 'p', 'r'"),
        ("[" * 100_000, "JSON"),
        ("{}", "empty"),
    ],
    ids=lambda text: text[:20],
)
def test_faulty_json(folder, text, message):
    assert message in refusal(read, folder, "p.json", text)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("bids", f"# DATA TYPE: toi\n# NUMBER VOTERS: 3\n{NAMES}2: 3,{{1, 2}}\n\n1: 2\n"),
        ("bids.toi", f"{NAMES}2: 3, {{2,1}}\n1: 2".replace("\n", "\r\n")),
        ("old.toi", "4\n1,A \n2,B \n3,C \n4,D \n3,3,2\n2,3,{1,2}\n1,2\n"),
    ],
)
def test_preflib(folder, name, text):
    market = read(folder, name, text).market
    assert lists_of(market)[0] == {"1": ["C", "A", "B"], "2": ["C", "A", "B"], "3": ["B"]}
    assert list(market.receivers) == ["A", "B", "C", "D"]


def test_the_command_tells_an_old_preflib_file_from_the_text_format(folder, twosided):
    folder.write("old.soi", "3 / 1,A / 2,B / 3,C / 2,2,2 / 1,1,2 / 1,1,3")
    done = twosided("match", "old.soi", "--ties", "file-order")
    assert done.out.split() == ["proposer,receiver", "1,A", "2,C"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"# DATA TYPE: cat\n{NAMES}1: {{1,2}},3", "of the type 'cat'"),
        (f"# NUMBER VOTERS: 2\n{NAMES}1: 1,2", "states 2 voters, but its lines count 1"),
        (f"{NAMES}1: 1,5", "line 5: there is no alternative '5'"),
        (f"{NAMES}1: 1,{{2,3", "line 5: expected an order"),
        (f"{NAMES}1: 1 2", "line 5: a comma is missing"),
        (f"{NAMES}ann: 1,2", "line 5: expected a number of voters"),
        (f"{NAMES}# ALTERNATIVE NAME 5: A\n1: 1", "2 alternatives are called 'A'"),
        (f"{NAMES}{10**15}: 1,2", "which is the limit"),
    ],
    ids=range(8),
)
def test_faulty_preflib(folder, text, message):
    assert message in refusal(read, folder, "bids.soi", text)

"""Workbooks give the cells that a spreadsheet shows, each with its type."""

import io
import re
import zipfile
from datetime import datetime
from pathlib import Path

import pytest
import xlwt
from sheets import as_csv
from support import lists_of
from workbooks import KINDS, ods_of_xml, xlsx

from twosided.tables import TableError, read_pairs, read_rows
from twosided.tables.cells import _workbooks
from twosided.tables.cells._contents import Shown

FIXTURES = Path(__file__).parent / "fixtures/formats"
each_kind = pytest.mark.parametrize("write", KINDS.values(), ids=KINDS)


def contents(data, title=None):
    return _workbooks.read(data, "book", title, lambda share: None, "--sheet")


def cells(data, title=None):
    """The rows, with None for a blank and without the blanks at their ends."""
    rows = [[None if cell == "" else cell for cell in row] for row in contents(data, title).rows]
    for row in rows:
        while row and row[-1] is None:
            row.pop()
    return rows


def with_parts(data, **changes):
    """The workbook with each part whose name holds a keyword passed through that function."""
    source = zipfile.ZipFile(io.BytesIO(data))
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name in source.namelist():
            change = changes.get(Path(name).name.removesuffix(".xml"), str)
            archive.writestr(name, change(source.read(name).decode()))
    return file.getvalue()


def of_xml(rows, computed=True, after=""):
    """An .xlsx workbook with these rows. Its style 1 shows three digits."""
    namespace = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    return with_parts(
        xlsx({"A": []}),
        sheet1=lambda _: (
            f'<worksheet xmlns="{namespace}" xmlns:x="{namespace}">'
            f"<sheetData>{rows}</sheetData>{after}</worksheet>"
        ),
        styles=lambda _: (
            f'<styleSheet xmlns="{namespace}"><numFmts><numFmt numFmtId="164" formatCode="000"/>'
            '</numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="164"/></cellXfs></styleSheet>'
        ),
        workbook=lambda xml: xml.replace('fullCalcOnLoad="1"', "") if computed else xml,
    )


@each_kind
def test_cells_keep_their_types_and_positions(write):
    rows = [[], [None, "Zoë & co", "7,5", "007"], [None, 1.125, 12, datetime(2026, 3, 2, 9, 30)]]
    assert cells(write({"A": rows})) == rows


@pytest.mark.parametrize("kind", KINDS)
def test_what_libreoffice_saves(kind):
    """Its second sheet is hidden, and B2 has a comment."""
    assert cells((FIXTURES / f"libreoffice.{kind}").read_bytes()) == [
        ["Spring round"],
        ["id", "choice", "applied", "share", "sum"],
        [Shown("007", 7), "Art", datetime(2026, 3, 2, 9, 30), 0.125, 0],
        [Shown("012", 12), "Art", datetime(2026, 3, 3, 8, 15), "#DIV/0!"],
        [345, "Law\ncivil", None, 1.125, "ab"],
    ]


@each_kind
def test_choosing_a_sheet(write):
    book = write({"Empty": [], "Pupils": [["ann"]], "Schools": [["Art"]]})
    assert cells(book, " schools") == [["Art"]]
    assert contents(book, "Pupils").origin == "book, sheet 'Pupils'"
    with pytest.raises(TableError, match="Choose with sheet= from 'Empty', 'Pupils'"):
        cells(book)
    with pytest.raises(TableError, match="no sheet 'Typo'"):
        cells(book, "Typo")
    assert cells(write({"Empty": [], "Pupils": [["ann"]]})) == [["ann"]]


def table(text):
    return [[None if cell == "." else cell for cell in row.split()] for row in text.split("/")]


@each_kind
@pytest.mark.parametrize(
    ("saved", "merged", "shown"),
    [
        ("id c / a Art / b .", [(1, 1, 2, 1)], "id c / a Art / b Art"),
        ("id c / a Art / . Law", [(1, 0, 2, 0)], "id c / a Art / a Law"),
        ("id Art Law / a top .", [(1, 1, 1, 2)], "id Art Law / a top top"),
        ("Title . / . . / id c", [(0, 0, 1, 1)], "Title / / id c"),
        ("id all . / . 1st 2nd", [(0, 0, 1, 0), (0, 1, 0, 2)], "id all / id 1st 2nd"),
        ("id . c / a . Art", [(0, 0, 0, 1), (1, 0, 1, 1)], "id . c / a . Art"),
        ("a Art / . . / b Law", [(0, 0, 1, 0), (0, 1, 1, 1)], "a Art / / b Law"),
    ],
    ids=["down", "a name", "across", "a title", "labels", "wide cells", "tall cells"],
)
def test_merged_cells(write, saved, merged, shown):
    assert cells(write({"A": table(saved)}, merged)) == table(shown)


def test_a_value_hidden_under_a_merged_cell_does_not_count():
    rows = "<row><c><v>1</v></c><c><v>2</v></c></row><row><c><v>3</v></c><c><v>4</v></c></row>"
    merged = '<mergeCells><mergeCell ref="B1:B1048576"/></mergeCells>'
    assert cells(of_xml(rows, after=merged)) == [[1, 2], [3, 2]]


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ('<c r="B1" s="1"><v>7.0</v></c>', Shown("007", 7)),
        ("<c s='1'>\n <v>7E0</v>\n</c>", Shown("007", 7)),
        ('<c s="1"><f>3+4</f><v>7</v></c>', Shown("007", 7)),
        ('<c s="1"><v>7.5</v></c>', 7.5),
        ('<c s="1" t="inlineStr"><is><t>7</t></is></c>', "7"),
        ('<c t="e"><v>#N/A</v></c>', "#N/A"),
        ('<c r="B1" t="e">\n <f>1/0</f>\n <v>#DIV/0!</v>\n</c>', "#DIV/0!"),
        ('<x:c r="B1" t="e"><x:v>#REF!</x:v></x:c>', "#REF!"),
        ('<c t="str"><f>""</f><v></v></c>', None),
        ("<c><f>1-1</f><v>0</v></c>", 0),
        ('<c t="inlineStr"><is><t>a_x005F_x0020_b_x0020_c</t></is></c>', "a_x0020_b c"),
    ],
)
def test_cells_however_their_xml_is_spelt(cell, value):
    assert cells(of_xml(f"<row><c><v>1</v></c>{cell}<c><v>3</v></c></row>")) == [[1, value, 3]]


def test_the_formula_of_a_drop_down_list_belongs_to_no_cell():
    extension = "<extLst><ext><x:f>B!A1:A9</x:f></ext></extLst>"
    assert cells(of_xml("<row><c><v>1</v></c></row>", after=extension)) == [[1]]


def uncomputed_xls():
    book = xlwt.Workbook()
    book.add_sheet("A").write(1, 1, xlwt.Formula("1+1"))
    book.save(file := io.BytesIO())
    return file.getvalue()


UNCOMPUTED = {
    "an empty result": xlsx({"A": [[], [1, "=1+1"]]}),
    "text with no result": of_xml('<row r="2"><c r="B2" t="str"><f>A1</f></c></row>'),
    "no position": of_xml("<row/><row><c/><c>\n<f>A1</f>\n</c></row>"),
    "xls": uncomputed_xls(),
    "ods": ods_of_xml(
        '<table:table table:name="A"><table:table-row/><table:table-row><table:table-cell/>'
        '<table:table-cell table:formula="of:=1+1"/></table:table-row></table:table>'
    ),
}


@pytest.mark.parametrize("way", UNCOMPUTED)
def test_formulas_that_were_never_computed(way):
    with pytest.raises(TableError, match="cell B2: a formula has no stored result"):
        cells(UNCOMPUTED[way])


def test_a_stand_in_0_is_refused_where_it_counts(folder):
    rows = [["name", "choice 1", "points"], ["ann", "Art", "=1+1"], ["bob", "Art", "=1+2"]]
    book = with_stand_ins(rows, "0")
    with pytest.raises(TableError, match="cell C2: a formula has no stored result"):
        folder.read(book, priority="points", lottery=1)
    tables = folder.read(book, ties="file-order")
    assert tables.market.match() == {"ann": "Art", "bob": None}
    assert [note.kind for note in tables.notes if note.warning] == ["formulas"]


def with_stand_ins(rows, stand_in):
    """The workbook with each formula stored as XlsxWriter (0) or Excelize (a blank) stores it."""
    cell = {"0": r"<c \1>\2<v>0</v>", "blank": r'<c \1 t="str">\2'}[stand_in]
    formula = r'<c (r="\w+")[^>]*>(<f>[^<]*</f>)(?:<v ?/>|<v></v>)'
    return with_parts(xlsx({"A": rows}), sheet1=lambda xml: re.sub(formula, cell, xml))


each_stand_in = pytest.mark.parametrize("stand_in", ["0", "blank"])
WISHES = [["name", "choice 1", "choice 2"], ["ann", "Art", "Law"], ["bob", "Law", "Art"]]


@each_stand_in
@pytest.mark.parametrize(
    ("rows", "options"),
    [
        ([["=TODAY()"], [], *WISHES], {}),
        ([[*WISHES[0], "Comments"], [*WISHES[1], "=A2"], [*WISHES[2], "=A3"]], {}),
        ([[*WISHES[0], "choice 3"], [*WISHES[1], "=A2"], WISHES[2]], {"ignore": "choice 3"}),
        ([["=TODAY()"], [], ["ann", "bob"], ["Art", "Law"], ["Law", "Art"]], {"layout": "columns"}),
    ],
    ids=["title", "unused column", "ignored column", "title of a turned sheet"],
)
def test_a_stand_in_that_is_not_read_gets_only_a_warning(folder, rows, options, stand_in):
    tables = folder.read(with_stand_ins(rows, stand_in), ties="file-order", **options)
    assert lists_of(tables.market)[0] == {"ann": ["Art", "Law"], "bob": ["Law", "Art"]}
    assert [note.kind for note in tables.notes if note.warning] == ["formulas"]


@each_stand_in
def test_a_stand_in_for_a_total_gets_only_a_warning(folder, stand_in):
    seats = [["school", "seats"], ["Art", 2], ["Law", 3], ["Total", "=SUM(B2:B3)"]]
    tables = folder.read(as_csv(WISHES), seats=with_stand_ins(seats, stand_in), ties="file-order")
    assert tables.market.get_seats() == {"Art": 2, "Law": 3}
    assert "formulas" in [note.kind for note in tables.notes if note.warning]


@each_stand_in
@pytest.mark.parametrize(
    ("rows", "options", "cell"),
    [
        ([*WISHES[:2], ["bob", "Law", "=B2"]], {}, "C3"),
        ([WISHES[0], ["ann", "Art", "=B3"], ["bob", "Law", "=B2"]], {}, "C2"),
        ([*WISHES, ["=E1", "=E2", "=E3"]], {}, "A4"),
        ([WISHES[0], ["=E1", "=E2", "=E3"]], {}, "A2"),
        ([["ann", "bob"], ["Art", "Law"], ["=B2", "Art"]], {"layout": "columns"}, "A3"),
    ],
    ids=["one choice", "a whole column", "a whole row", "every row", "a turned sheet"],
)
def test_a_stand_in_among_the_lists_is_refused(folder, rows, options, cell, stand_in):
    with pytest.raises(TableError, match=f"cell {cell}: a formula has no stored result"):
        folder.read(with_stand_ins(rows, stand_in), ties="file-order", **options)


@each_stand_in
@pytest.mark.parametrize(
    "read", [read_rows, lambda path: read_pairs(path, [["ann", "bob"], ["Art"]])]
)
def test_a_stand_in_among_pairs_or_members_is_refused(folder, read, stand_in):
    book = with_stand_ins([["proposer", "receiver"], ["ann", "Art"], ["bob", "=B2"]], stand_in)
    with pytest.raises(TableError, match="cell B3: a formula has no stored result"):
        read(folder.write("pairs.xlsx", book))


def test_a_zero_among_results_that_a_program_supplied_gets_a_warning():
    rows = "<row><c><f>1+1</f><v>2</v></c><c><f>A1</f><v>0</v></c></row>"
    [note] = contents(of_xml(rows, computed=False)).notes
    assert note.warning
    assert "cell B1" in note.text
    assert not contents(of_xml(rows)).notes


def test_repeats_in_ods_are_expanded_only_where_they_hold_something():
    def repeated(rows, columns):
        return ods_of_xml(
            f'<table:table table:name="A"><table:table-row table:number-rows-repeated="{rows}">'
            f'<table:table-cell table:number-columns-repeated="{columns}"><text:p>a<text:s/>b'
            '</text:p></table:table-cell><table:table-cell table:number-columns-repeated="16000"/>'
            '</table:table-row><table:table-row table:number-rows-repeated="1000000">'
            "<table:table-cell/></table:table-row></table:table>"
        )

    assert cells(repeated(2, 3)) == [["a b"] * 3] * 2
    with pytest.raises(TableError, match="30,000,000 cells"):
        cells(repeated(10**6, 10**4))


@each_kind
def test_a_workbook_that_is_cut_short(write):
    data = write({"A": [["ann", "Art"]] * 50})
    with pytest.raises(TableError, match="damaged"):
        cells(data[: len(data) // 2])


def test_an_xls_whose_sectors_run_in_a_circle():
    data = bytearray((FIXTURES / "libreoffice.xls").read_bytes())
    links = 512 * (1 + int.from_bytes(data[60:64], "little"))
    data[links + 4 : links + 8] = bytes(4)
    with pytest.raises(TableError, match="do not form a chain"):
        cells(bytes(data))

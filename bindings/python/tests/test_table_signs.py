"""A doubtful market gets a warning or a refusal with its remedy, and a clean one gets none."""

import pytest
from sheets import as_csv, command_refusal

RANKS = {"numbers": "ranks"}
LABELS = "name,Choice 1,Choice 2 / "
USUAL = "ann,Art,Law / bob,Law,Med / cy,Med,Art / dee,Art,Med / eli,Law,Art"


def warnings(folder, *tables, **options):
    notes = folder.read(*tables, lottery=1, **options).notes
    return {note.kind: note.text for note in notes if note.warning}


@pytest.mark.parametrize(
    ("tables", "options", "kind", "remedy"),
    [
        ([LABELS + "ann,Art,No preference / bob,Law,Art"], {}, "fillers", "--blank"),
        ([LABELS + "ann,3,0 / bob,4,3 / cy,4,0"], {}, "fillers", "--blank"),
        ([LABELS + "ann,Frei,Frei / bob,Art,Law"], {}, "many-repeats", "--blank"),
        (["Art,Law / Law,Med / Med,Art"], {"layout": "rows"}, "both-sides", "--number-from"),
        (["1,2 / 2,1"], {"layout": "rows"}, "nameless", "--number-from"),
        (["ann Art,Law / bob Law,Art"], {}, "joined", "--separator"),
        (["name,wishes / ann,Art then Law / bob,Law then Art"], {}, "joined", "--split"),
        (["id,wishes / a,8 / b,2 / c,4 / d,6 / e,7 / f,4 then 9"], {}, "joined", "--split"),
        (["1,2,3 / Dance,Yoga,Nets"], {}, "header", "--layout columns"),
        (["ann,3 / bob,,,2 / cy,,2", "2,bob,cy / 3,ann"], {}, "numbers", "--numbers"),
        (["ann Fine art Law / bob Law Fine art"], {}, "cut", "quotation marks"),
        (["Kind,Tag 1,Tag 2 / ann,2,1 / bob,1,2"], {}, "numbers", "--numbers"),
        (["ann,2,Art,Law / bob,1,Law / cy,2,Law,Art"], {}, "numbers", "--ignore"),
        (["ann,2,5,6 / bob,1,5 / cy,2,6,5"], {"layout": "rows"}, "numbers", "--ignore"),
        ([USUAL.replace(" / ", ",ok / ") + ",ok"], {}, "apart", "--ignore"),
        (["name,1,2 / a,p,q / b,r,s / c,t,u / d,v,w"], {}, "listed-once", "--seats"),
        ([LABELS + USUAL + " / fay,Mead,Art"], {}, "misspelt", "spell them alike"),
        ([LABELS + USUAL + " /  / Exported by,the office"], {}, "labels", "delete"),
        ([LABELS + USUAL + " / " + LABELS + "fay,Art"], {"header": 1}, "labels", "delete"),
        (["x,Art,Law / ann,1,2 / Capacity,2,2"], RANKS, "labels", "delete"),
        (["fay,2,1,3 / gus,1,3,2 / hal,1,2,3"], RANKS, "header", "--header 0"),
        (["s1,Lab 1,Lab 2 / s2,Lab 3,Lab 4 / s3,Lab 4,Lab 3"], {}, "header", "--header 0"),
        (['x,Art,Law / ann,"1,2","2,1" / bob,"1,1","2,2"'], RANKS, "ranks", "each side"),
        (["x,Art,Law / ann,0,1 / bob,1,2"], RANKS, "ranks", "--blank"),
        (
            ["x,A,B,cm / a,1,2,170 / b,2,1,180 / c,1,1,160"],
            {"numbers": "scores"},
            "scores",
            "--ignore",
        ),
        (["zoe,1,2 / name,Art,Law / ann,2,1"], RANKS | {"names": "name"}, "left-over", "--header"),
        (
            [
                "name,Top,Fine / ann,Art;Law,Med;Tea / bob,Law;Med,Art;Tea",
                None,
                "Art,1 / Law,1 / Med,1 / Tea,1",
            ],
            {},
            "tied-cells",
            "--listed",
        ),
        (["name,Current school,Wish / ann,Art,Law / bob,Law,Art"], {}, "order", "--listed"),
        (
            ["name,Lab 1,Rank 1,Lab 2,Rank 2 / a,X,2,Y,1 / b,Y,1,X,2", None, "X,1 / Y,1"],
            {},
            "order",
            "--choice",
        ),
        (["name,likes / a,X;Y / b,X;Y;Z / c,Y;Z / d,X;Z / e,X;Y;Z"], {}, "order", "--listed"),
        (["x,Art,Law / ann,99,1 / bob,1,99"], RANKS, "ranks", "--blank"),
        (
            ["Kind,Eins,Zwei,Drei / ann,Art,Law,Med / bob,Law,Med,Art / cy,Med,Art,Law"],
            {},
            "labels",
            "--layout",
        ),
        (
            ["pupil,school,n / a,X,1 / b,X,2 / c,X,3 / b,Y,1 / c,Y,2"],
            {"choice": "n"},
            "sides",
            "--names",
        ),
        (["id,wishes / a,4=1 > 5=2 / b,5=1 > 4=2"], {}, "order", "--listed"),
        (["a,1,2 / b,2,1", None, "2,1 / 1,1"], RANKS | {"header": 0}, "header", "add a header"),
        (["x,ann,bob / Art,1,1 / Law,2,3 / Med,3,2"], RANKS, "sides", "--layout columns"),
        (
            ["x,Art / ann,5", "school,pupil,place / Art,ann,1"],
            {"numbers": "scores", "choice": "place"},
            "order",
            "scores,ranks",
        ),
        (
            ["01,5,6 / 02,6,7 / 03,7 /  / 5,01 / 6,02,01 / 7,03,02"],
            {"layout": "rows"},
            "both-sides",
            "sheet of their own",
        ),
        (
            ["ann,1,2 / bob,2,1 / cy,1,2 / school,1st,2nd,3rd / 1,ann,bob,cy"],
            {},
            "left-over",
            "--header",
        ),
        (
            [
                "nr,ok,school,n / 1,y,X,1 / ,y,Y,2 / ,y,Z,3 / 2,y,X,1 / ,y,Y,2 / ,y,Z,3",
                None,
                "X,1 / Y,1 / Z,1",
            ],
            {"choice": "n"},
            "many-repeats",
            "--names",
        ),
        (["von,an,n / a,X,1 / a,Y,1"], {"choice": "n"}, "sides", "--names"),
        (["a,1,2 / b,1,3 / c,1,2 / d,1,4 / e,1,3"], {"header": 0}, "numbers", "count the choices"),
        (
            ["Choices 2026 / ,Student 1,Student 2,Student 3 / 1,1,1,2 / 2 / 3,,,1 / 4,,,3"],
            {},
            "numbers",
            "--numbers",
        ),
        (
            [
                "Name,Your wishes [1],Your wishes [2] / Student 1,Soil,Cells / Student 2,Glass,"
                " / Name,Your wishes [1],Your wishes [2] / Student 3,Chess, / Student 4,Cells,Soil"
            ],
            {},
            "labels",
            "'Your wishes [1]' is read as a proposer",
        ),
        (
            [
                ",a,b / X,1,2 / Y,2,1",
                "email,Project,Student,n / x@example.com,X,b,1 / x@example.com,X,a,2"
                " / y@example.com,Y,a,1 / y@example.com,Y,b,2",
            ],
            {"numbers": "ranks,", "choice": ",n"},
            "sides",
            "--layout",
        ),
        (["name,1 / a,X;Y / b,Y"], {}, "tied-cells", "Choice 1"),
        (["name,1,2 / a,Art; Film (old),Law / b,Law,Art; Film (old)"], {}, "joined", "--split"),
        (["a Art / b Art / c Law / d Law / e Art / f Med, Law / g Art"], {}, "joined", "'Med,'"),
        (["name,Your wishes [1] / a,X;Y / b,Y"], {}, "tied-cells", "Choice 1"),
        (
            [
                "wer,X,Y / a,1,2 / b,1,2",
                "was,email,wer,n / X,x@example.com,b,1 / X,x@example.com,a,2"
                " / Y,y@example.com,a,1 / Y,y@example.com,b,2",
            ],
            {"numbers": "ranks,", "choice": ",n"},
            "sides",
            "--layout",
        ),
        (["k,name,X,Y / 7,a,1,2"], RANKS, "numbers", "--ignore"),
        (["email,Who are you?,X / a@example.com,7,1"], RANKS, "numbers", "--names"),
        (["k,name,X,Y / 7,a,1,2 / 3,b,2,1 / 9,c,1,2 / 1,d,1,2"], RANKS, "numbers", "--ignore"),
        (
            ["t,form,kid,1 / 1,9a,ann,X / 2,9a,bob,Y / 3,9b,ann,Y"],
            {"latest": "t"},
            "namesakes",
            "--names",
        ),
        (["name,wishes / ann,1. 41 2. 52 / bob,1. 52 2. 41"], {}, "joined", "--split"),
        (["name,1,Reserve / ann,Art,Law / bob,Law,Art"], {}, "unused", "--listed"),
        (["ann,Art / bob,Law / cy,Art", "Art,bob / Law,ann,cy"], {}, "mostly-void", "--layout"),
        (["ann,Art,Law / bob,Law", None, "id,name / 7,Art / 8,Law"], {}, "seats", "--seats-column"),
    ],
)
def test_warnings(folder, tables, options, kind, remedy):
    found = warnings(folder, *tables, **options)
    assert remedy in found.get(kind, ""), found


@pytest.mark.parametrize(
    ("text", "remedy"),
    [
        (",Guest 1,Guest 2 / Talk 1,50,25 / Talk 2,75,50", "--numbers"),
        ("Name,Q [Lab 1],Q [Lab 2] / ann,1st choice,2nd choice / bob,2nd choice,", "--numbers"),
        ("Title words,P1,P2,P3 / S1,1,2,3 / S2,3,1,2 / S3,2,3,1", "--numbers"),
        ("Choice 1,Choice 2 / Art,Law / Med,Law", "--number-from"),
        ("2,1,3 / 2,3,1 / 1,2,3 / 3,1,2", "--number-from"),
        ("pupil_id,day,1st_choice,2nd_choice / S1,mon,Art,Law / S1,tue,Med,Art", "more than once"),
    ],
)
def test_refusals(folder, text, remedy):
    assert remedy in command_refusal(folder, text, lottery=1)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (USUAL, {}),
        (LABELS + USUAL + " / fay,Tea,Art", {}),
        (LABELS + "ann,Mon 9:00,Mon 10:00 / bob,Tue 9:00,Mon 9:00", {}),
        (LABELS + "ann,Lab 1,Lab 2 / bob,Lab 1,Lab 11", {}),
        (LABELS + 'ann,"Law, civil",Art / bob,Art,"Law, civil"', {}),
        (LABELS + "1,2,1 / 2,1,2 / 3,1", {}),
        ("Kind,Plek 1,Plek 2 / ann,410,520 / bob,520,410", {}),
        ("ann,410,520 / bob,520,410 / cy,410", {}),
        ("x,Art,Law,Med / ann,1.5,1.5,3 / bob,1,2,3", RANKS),
        ("x,Art,Law / ann,0,1 / bob,1,0", RANKS),
        ("from,to,n / a,X,1 / a,Y,1 / a,Z,3 / b,X,1 / b,Z,2 / c,Y,1", {"choice": "n"}),
        ("CamperID,P1_1,P1_2,P2_1 / 1001,Art,Law,Law / 1002,Law,Art,Med", {"listed": "P1_1,P1_2"}),
    ],
)
def test_a_clean_sheet_gets_no_warning(folder, text, options):
    assert warnings(folder, text, **options) == {}


def test_a_remedy_silences_its_warning(folder):
    text = LABELS + "ann,Art,None / bob,Law,Art"
    assert warnings(folder, text, blank="None") == {}
    assert warnings(folder, text, None, "Art,1 / Law,1 / None,1") == {}
    assert warnings(folder, "fay,2,1 / gus,1,2 / hal,1,2", header=1, **RANKS) == {}


def test_ids_after_the_names_are_no_column_of_the_grid(folder):
    rows = [["Email", "Bewerber", "Art", "Law"]]
    rows += [[f"u{at}@example.org", at, 7, at % 3] for at in range(1, 7)]
    tables = folder.read(as_csv(rows), numbers="scores", lottery=1)
    warnings = " ".join(note.text for note in tables.notes if note.warning)
    assert "column B ('Bewerber') is read as a receiver" in warnings


def test_verbose_tells_what_was_tried_before_a_refusal(folder, twosided):
    folder.write("a.csv", "pupil,Art,Law / ann,1,2 / bob,2,1")
    quiet, told = (twosided("match", "a.csv", *flag, status=1).err for flag in ([], ["-v"]))
    assert told.endswith(quiet)
    evidence = told.removesuffix(quiet)
    assert "a.csv: took " in evidence
    assert "a.csv: refused: " in evidence


def test_under_numbered_labels_the_names_in_a_cell_tie(folder):
    text = "id,1,2 / ann,Art;Law, / bob,Law;Art, / cy,Art;Med, / dee,Art,Kiln / eli,Med;Art,"
    lists = folder.lists(text)
    assert (lists["ann"], lists["bob"]) == (["Art", "Law"], ["Art", "Law"])
    assert lists["dee"] == ["Art", "Kiln"]


def test_one_list_of_several_shows_that_commas_part_the_choices(folder):
    lists = folder.lists("a: Lab 3 / b: Lab 4, Lab 5 / c: Lab 5 / d: Lab 3 / e: Lab 4 / f: Lab 3")
    assert (lists["a"], lists["b"]) == (["Lab 3"], ["Lab 4", "Lab 5"])


def test_numbered_lists_are_no_grid_under_their_longest_row(folder):
    rows = ["1,K22,K11,K18", "2,K11,K36,K22", "3,K36,K11,K22,K18", "4,K18,K11", "5,K11,K18"]
    lists = folder.lists(" / ".join(rows))
    assert [",".join([name, *choices]) for name, choices in lists.items()] == rows


def test_a_filler_is_not_cut_into_receivers(folder):
    sheets = LABELS + "ann,A,N/A / bob,N,A", None, "A,1 / N,1"
    assert "'N/A'" in command_refusal(folder, *sheets, lottery=1)


def test_one_agent_does_not_show_which_column_names_agents(folder):
    sheets = "form,from,to,n / 9b,s1,X,1 / 9b,s1,Y,2", None, "X,1 / Y,1"
    [warning] = (note for note in folder.read(*sheets, choice="n").notes if note.warning)
    assert "could each name the one proposer" in warning.text


def test_one_name_with_a_mark_does_not_make_its_column_one_of_lists(folder):
    rows = [["name", "wishes"], ["ann", "Age > 5"], *([f"p{at}", f"Lab {at}"] for at in range(20))]
    assert folder.lists(as_csv(rows))["ann"] == ["Age > 5"]


def test_the_names_of_agents_are_not_cut_into_ties(folder):
    lists = {f"{name}!": [name] for name in ["a=b", "Art", "Law", "Med", "Kiln"]}
    assert folder.lists(as_csv([["pupil", 1], *([a, *b] for a, b in lists.items())])) == lists

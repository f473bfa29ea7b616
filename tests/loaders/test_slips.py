"""Slips that must never pass in silence, least of all into an accepted sum."""

from unittest.mock import patch

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

import kb
from kb.analysis.accounts.account import account_of
from kb.common.remarks import Remarks
from kb.workbench.values import read_values
from loaders.corpus import read_corpus
from tests.parts import FIXTURES, explorer, kb_json, parsed, run_kb, tablet

SLIPS = FIXTURES / "inputs/slips"
BASE = (SLIPS / "base.atf").read_text()


def read(name):
    corpus = read_corpus([SLIPS / f"{name}.atf"])
    return list(corpus.tablets.values()), " ".join(map(str, corpus.problems))


def with_line(line):
    """A whole account, with this line between its entries and its total."""
    text = tablet(1, "M701 , 1(N01)", "M701 , 2(N01)", reverse=["M701 , 3(N01)"])
    corpus = parsed(text.replace("@reverse", f"{line}\n@reverse"))
    return corpus.tablets["X000001"], " ".join(map(str, corpus.problems))


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("indented-remark", "read 'rest broken' as a '$' remark"),
        ("to-be-completed", "unknown remark '(to be completed)'"),
        ("merge-conflict", "unresolved merge conflict"),
    ],
)
def test_these_tablets_are_not_whole(name, said):
    [found], problems = read(name)
    assert (account_of(found).is_whole, said in problems) == (False, True), problems


@pytest.mark.parametrize(
    "line",
    [
        "$ continued on the other fragment",
        "$ blank, not yet collated",
        "$ seal 1; rest broken",
        "# rest broken",
        "@qqq",
        "@column two",
        "=======",
        "3. M701 ($ more to come $) , 1(N01) ($ ditto $)",
    ],
)
def test_what_we_do_not_know_never_leaves_a_text_whole(line):
    assert not account_of(with_line(line)[0]).is_whole


@pytest.mark.parametrize(
    "line", ["$ rest blank", "$ single ruling", "$ seal 1 broken", "# the sign is broken"]
)
def test_a_known_remark_does(line):
    found, problems = with_line(line)
    assert (account_of(found).is_whole, problems) == (True, "")


@pytest.mark.parametrize("name", ["indented-remark", "tr-comma"])
def test_the_header_survives(name):
    [found], problems = read(name)
    assert (found.entries[0].role, "read '" in problems) == ("header", True)


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("face-as-remark", "read '$ reverse' as '@reverse'"),
        ("bare-column", "read '@column' as '@column 1'"),
        ("repeated-lang", "a stray '#atf: lang qpc'"),
    ],
)
def test_the_faces_survive(name, said):
    [found], problems = read(name)
    *entries, total = found.entries
    assert ({each.surface for each in entries}, total.surface) == ({"obverse"}, "reverse")
    assert said in problems


def test_a_stray_or_bad_tag_costs_no_line_its_face():
    for tag in ("@tablet", "@qqq"):
        text = tablet(1, "M701 , 1(N01)", reverse=["M701 , 1(N01)"]) + f"{tag}\n2. M702 , 1(N01)\n"
        corpus = parsed(text)
        assert corpus.tablets["X000001"].entries[-1].surface == "reverse"
        assert tag in str(corpus.problems[0])


def test_labels_that_repeat_or_start_again_are_reported(accounts):
    assert "the label '2.' repeats" in read("line-pasted-twice")[1]
    assert "Is a tag such as @reverse lost?" in with_line("1. M701 , 3(N01)")[1]
    assert with_line("$ n lines broken\n1'. M701 , 3(N01)")[1] == ""
    real = [p.about for each in accounts for p in each.tablet.problems if p.kind == "structure"]
    assert real == ["P008490:112"]


def test_neither_version_of_a_conflict_is_read():
    [found], _ = read("merge-conflict")
    assert [each.label for each in found.entries if each.surface == "obverse"] == ["1", "3"]


@pytest.mark.parametrize(
    ("name", "kept"),
    [
        ("doubtful-language", ["Example 1"]),
        ("id-suffix-and-lang-typo", ["Trial 14"]),
        ("proto-cuneiform-digit-after-comma", []),
    ],
)
def test_only_proto_elamite_is_kept(name, kept):
    assert [each.designation for each in read(name)[0]] == kept


def test_the_last_name_of_a_compound_with_a_sound_value_is_read():
    [found], problems = read("sound-value-compound")
    assert [each.tokens for each in found.entries] == [("M101+M102", "M288"), ("M295~wa",)]
    assert not any(n.restored for each in found.entries for n in each.numerals)
    assert problems == ""


def test_hidden_and_struck_notes(embedded_db, built):
    db = built(embedded_db, BASE)
    struck = run_kb("note", "import", SLIPS / "notes-struck-part.xlsx", "--db", db)
    assert (struck.returncode, "in the cell C2" in struck.stderr) == (1, True)
    hidden = run_kb("note", "import", SLIPS / "notes-hidden-row.xlsx", "--db", db)
    assert (hidden.returncode, "the hidden row 3" in hidden.stderr) == (1, True)
    assert kb_json("note", "list", "--db", db) == []


def test_every_way_to_hide_or_strike_is_named(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "values.xlsx"
    sheet = book.active
    for row in (("sign", "value", "source"), ("M701", "ku", "old")):
        sheet.append(row)
    sheet.column_dimensions["B"].hidden = True
    sheet["C2"].font = Font(strike=True)
    book.create_sheet("Drafts").sheet_state = "hidden"
    book.save(path)
    assert list(read_values(path, None, remarks := Remarks()).values()) == ["ku"]
    assert all(each in " ".join(remarks) for each in ("hidden column B", "[Drafts]: passed over"))
    sheet["B2"] = CellRichText(TextBlock(InlineFont(strike=True), "ku"), "ri")
    book.save(path)
    with pytest.raises(kb.KbError, match="cell B2"):
        read_values(path, None, Remarks())
    sheet["A2"].font = Font(strike=True)
    book.save(path)
    with pytest.raises(kb.KbError, match="cell A2"):
        read_values(path, None, Remarks())


def catalogued(db, name):
    done = run_kb("load", "--catalog", SLIPS / f"catalogue-{name}.csv", "--db", db)
    cypher = (
        "MATCH (t:Tablet) RETURN [t.provenience, t.museum_no, t.height, t.width] AS v ORDER BY t.id"
    )
    return [row["v"] for row in kb_json("query", cypher, "--db", db)], done.stderr


def test_a_catalogues_placeholders_are_no_values(embedded_db, built):
    assert catalogued(built(embedded_db, BASE), "placeholders")[0] == [
        ["Susa (mod. Shush)", "Zz 06395", None, None],
        ["Susa (mod. Shush) ?", None, 67, 44],
        [None, None, None, None],
    ]


def test_a_catalogues_doubts_are_kept(embedded_db, built):
    rows, said = catalogued(built(embedded_db, BASE), "uncertain-site")
    assert [row[0][-1] for row in rows] == ["?", ")", ")"]
    assert all(each in said for each in ("P910002 as retired", "P910003 as fake"))
    assert kb_json("show", "Zz 17", "--db", embedded_db)[0]["id"] == "P910002"


def test_publication_names_find_their_tablets(embedded_db, built, atf):
    rows, _ = catalogued(built(embedded_db, BASE), "by-name")
    assert [row[:2] for row in rows] == [["Susa", "Zz 1"], ["Malyan", "Zz 2"], [None, None]]
    table = atf("Publication;Site\nTRIAL I, 3;Sialk\nTrial 9, 9;Susa\n", "sites.csv")
    done = run_kb("load", "--catalog", table, "--db", embedded_db)
    assert ("rows used: 1" in done.stdout, "'Trial 9, 9'" in done.stderr) == (True, True)


def test_a_tablet_with_a_row_by_id_and_another_by_name_is_reported(embedded_db, built, atf):
    table = atf("id;Site\nP910003;Susa\nTrial 1, 3;Sialk\n", "sites.csv")
    done = run_kb("load", "--catalog", table, "--db", built(embedded_db, BASE))
    assert "'Trial 1, 3': P910003 has another row that differs" in done.stderr


def test_repairs_of_one_kind_make_one_message(embedded_db, built):
    lines = "".join(f"m70{n} , {n}N01\n" for n in range(1, 8))
    done = run_kb("try", "-", "--db", built(embedded_db), input=lines)
    assert done.stderr.count("Warning") == 2
    assert "and 3 more like it" in done.stderr


def test_only_file_arguments_have_wildcards(embedded_db, atf, tmp_path):
    for number in (1, 2):
        atf(tablet(number, "M701~a , 1(N01)"), f"{number}.atf")
    assert kb_json("load", tmp_path / "*.atf", "--db", embedded_db)[0]["tablets"] == 2
    with patch("kb.cli.app") as app:
        run_kb("concordance", "M701~*")
    app.assert_called_once_with(windows_expand_args=False)


def test_a_sign_without_a_drawing_says_so(embedded_db, built):
    with explorer(built(embedded_db)) as client:
        assert "No drawings are installed" in client.get("/sign/M701").text


def test_a_remark_that_starts_like_a_language_line_is_kept_with_its_tablet():
    remark = "at Langdon's suggestion"
    corpus = parsed(tablet(1, f"M701 , 1(N01)\n# {remark}", "M702 , 2(N01)"))
    [found] = corpus.tablets.values()
    assert ([each.comments for each in found.entries], corpus.problems) == ([(remark,), ()], [])

"""All sound values and words here are invented."""

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import kb
from kb.analysis.signs.patterns import Signs
from kb.analysis.signs.sequences import Occurrence
from kb.analysis.signs.sound_values import ValueSet
from kb.analysis.signs.spelling import spell_words
from kb.common.remarks import Remarks
from kb.evaluation.claim_controls import value_control
from kb.workbench.values import read_values, read_words
from loaders.files import File
from tests.parts import explorer, kb_json, run_kb, tablet

NAMES = tablet(1, "M701 M702 M703 , 1(N01)", "M704 M701~a M702? , 1(N01)")
VALUES = {Signs("M701", "~*"): "ku", Signs("M702"): "\u0161a"}
ROWS = "sign,value\nM701~*,ku\nM702,\u0161a\n"


@pytest.mark.parametrize(
    "data",
    [
        ROWS.encode(),
        ROWS.encode("utf-16"),
        ROWS.replace(",", ";").replace("\n", "\r\n").encode("utf-8-sig"),
        "My values\nValue\tSIGN\tsource\nku\tm701~*\tx\ns\u030ca\tM 702\ty\n\tM703\tz\n".encode(),
        b"M701~*, ku\n\nM702, " + "\u0161a\nM702,\u0161a".encode(),
    ],
)
def test_a_table_of_values_reads_alike_in_any_form(data):
    assert read_values(File("values.csv", data), None, Remarks()) == VALUES


def test_values_and_words_in_a_workbook_or_another_encoding(tmp_path):
    for name, rows in (("values", [line.split(",") for line in ROWS.split()]), ("words", [["ku"]])):
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(tmp_path / f"{name}.xlsx")
    assert read_values(tmp_path / "values.xlsx", None, Remarks()) == VALUES
    assert read_words(tmp_path / "words.xlsx", None, Remarks()) == ["ku"]
    assert read_values(File("values.csv", ROWS.encode("cp1250")), "cp1250", Remarks()) == VALUES


@pytest.mark.parametrize(
    "text",
    [
        "ku-\u0161a\nKU\u0160A\nri2-na\n",
        "# names\r\nku-\u0161a\r\n\r\nri2-na",
        "Word;meaning\nku-\u0161a;a man\nri2-na;a town\n",
        "ku-\u0161a\ta man\nri2-na\ta town, far away\n",
    ],
)
def test_a_list_of_words_reads_alike_in_any_form(text):
    assert read_words(File("words.txt", text.encode()), None, Remarks()) == ["ku-\u0161a", "ri2-na"]


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("sheep,ku", "is not a sign"),
        ("M703,ri/ru", "is not a sound value"),
        ("M703,12", "is not a sound value"),
        ("M702,na", "has the value"),
    ],
)
def test_a_bad_row_is_named_and_nothing_is_imported(row, said, embedded_db, built, atf):
    db = built(embedded_db, NAMES)
    done = run_kb("values", "import", atf(f"{ROWS}{row}\n", "set.csv"), "--db", db)
    assert (done.returncode, "set.csv:4" in done.stderr, said in done.stderr) == (1, True, True)
    assert kb_json("values", "list", "--db", db) == []


def test_sets_are_kept_apart_spell_lines_and_travel_with_the_notes(base, db, built, atf, caplog):
    built(db, NAMES)
    assert base.import_values(atf(ROWS, "First.csv")) == "first"
    base.import_values(atf(ROWS, "First.csv"))
    base.add_note("value", "M702", "na")
    base.add_note("value", "M701~a", "First: ri")
    assert (len(base.notes()), set(base.notes().status)) == (4, {"attached"})
    assert list(base.spell("X000001", "first").spelt_as_hypothesis) == [
        "ku-\u0161a M703",
        "M704 ri-\u0161a",
    ]
    assert base.concordance("M702", values="mine").spelt_as_hypothesis[0] == "M701 na M703"
    assert "are a hypothesis" in caplog.text
    with pytest.raises(kb.KbError, match="Name one of: first, mine"):
        base.spell("X000001")
    with explorer(db) as client:
        page = client.get("/tablet/X000001?values=first").text
        assert '<i class="sound">ku</i>' in page
        assert "are a hypothesis" in page
        assert "sound" not in client.get("/tablet/X000001").text
        assert client.get("/sign/M702?values=none").status_code == 404
    listed, sheet = kb_json("values", "list", "--db", db), atf("", "notes.csv")
    sheet.write_text(run_kb("note", "export", "--db", db).stdout, "utf-8")
    assert run_kb("values", "remove", "first", "--db", db).returncode == 0
    assert len(base.notes()) == 1
    run_kb("note", "import", sheet, "--db", db)
    assert kb_json("values", "list", "--db", db) == listed


def test_a_match_counts_its_tablets_as_the_list_of_sequences_does(embedded_db, built, atf):
    lines = ("M701 M702 , 1(N01)", "M701 M702 , 2(N01)", "M701 [M702] , 1(N01)")
    db = built(embedded_db, "".join(tablet(n, line) for n, line in enumerate(lines, 1)))
    options = ("--values", atf(ROWS, "v.csv"), "--words", atf("K\u00fa\u0161a", "w"))
    [match] = kb_json("test", "values spell words", *options, "--db", db)[0]["matches"]
    [row] = kb_json("ask", "recurring-sequences", "--db", db)
    assert [(each["tablets"], each["sure_tablets"]) for each in (match, row)] == [(3, 2)] * 2


def test_the_claim_lists_its_matches_and_warns_of_circularity(embedded_db, built, atf):
    db, values, words = built(embedded_db, NAMES), atf(ROWS, "v.csv"), atf("K\u00fa\u0161a", "w")
    options = ("--values", values, "--words", words, "--db", db)
    [verdict] = kb_json("test", "values spell words", *options)
    assert verdict["verdict"] == "undecided"
    assert [row["sequence"] for row in verdict["matches"]] == ["M701 M702"]
    assert "chosen to fit these words prove nothing" in verdict["sentence"]
    assert "--words" in run_kb("test", "values spell words", "--db", db).stderr
    assert "Only the claim" in run_kb("test", "M701 is S", *options).stderr


@pytest.mark.slow
def test_planted_values_are_found_and_random_ones_are_not(accounts):
    tablets = [each.tablet for each in accounts]
    row = value_control(tablets)
    assert (row.random, row.supported <= 5, row.found >= 98) == (100, True, True)


SOUNDS = st.text("ab", min_size=1, max_size=2)
SIGNS = ["M701", "M702", "M703"]


@given(
    st.lists(SOUNDS, min_size=3, max_size=3),
    st.sets(st.lists(st.sampled_from(SIGNS), min_size=2, max_size=3).map(tuple), max_size=6),
    st.lists(st.text("ab", min_size=1, max_size=5), min_size=1, max_size=8),
)
def test_a_string_matches_just_when_its_values_make_a_word(sounds, strings, words):
    value = dict(zip(SIGNS, sounds, strict=True))
    written = {each: [Occurrence("X000001", "X000001:2", 0, True)] for each in strings}
    found = spell_words(written, ValueSet("", {Signs(s): v for s, v in value.items()}), words)
    spelt = {each: "".join(map(value.get, each)) for each in strings}
    assert {(m.string, m.word) for m in found.matches} == {
        (string, word) for string, word in spelt.items() if word in words
    }

import pytest

import kb
from kb.notes.dates import parse_moment
from tests.parts import FORMS, SMALL, run_kb, tablet

HEADER, OLDER_ROW, OLDER_COPY = (FORMS / "notes-copied-row.csv").read_text("utf-8-sig").splitlines()


@pytest.fixture
def base(embedded_db):
    with kb.open(embedded_db) as opened:
        opened.load(FORMS / "base.atf")
        yield opened


@pytest.fixture
def imported(base, embedded_db, atf):
    """Gives what the command said."""

    def run(*lines):
        sheet = atf("\n".join(lines), "n.csv")
        return run_kb("note", "import", sheet, "--keep", "theirs", "--db", embedded_db).stderr

    return run


def in_force(base):
    notes = base.notes()
    return sorted(notes[notes.status == "attached"][["target", "text"]].itertuples(False, None))


def test_corrections_of_twin_lines_and_their_labels_are_kept_apart(embedded_db, built, atf):
    text = tablet(1, "M701 , 1(N14)", "M702 , 1(N14)", "M701 , 1(N14)")
    rows = ["label,X000001:4:num,D", "correction,X000001:4:num,1(N23)", "label,X000001:2:num,C"]
    with kb.open(built(embedded_db, text)) as base:
        base.add_note("correction", "X000001:3:num", "1(N39B)")
        base.import_notes(atf("\n".join(["kind,target,text", *rows]), "n.csv"))
        assert set(base.notes().status) == {"attached"}
        with pytest.raises(kb.KbError, match="no reading in C"):
            base.import_notes(atf("kind,target,text\nlabel,X000001:4:num,C", "more.csv"))


def test_a_typed_target_outranks_the_anchor_of_a_copied_row(base, imported, embedded_db):
    base.add_note("label", "X900001:6:num", "C")
    header, row = run_kb("note", "export", "--db", embedded_db).stdout.splitlines()
    imported(header, row, row.replace("X900001:6:num,C", "X900001:9:num,D"))
    assert in_force(base) == [("X900001:6:num", "C"), ("X900001:9:num", "D")]


@pytest.mark.parametrize(
    "rows", [(OLDER_ROW, OLDER_COPY), (OLDER_COPY,)], ids=["copied", "retyped"]
)
def test_an_older_anchor_that_disagrees_with_its_target_is_refused(rows, base, imported):
    said = imported(HEADER, *rows)
    assert all(each in said for each in ("X900001:6:num", "X900001:9:num", "clear its id"))
    assert base.notes().empty


def test_an_exported_correction_that_is_edited_to_an_amount_keeps_the_signs(
    base, imported, embedded_db
):
    base.add_note("correction", "X900002:4", "M054 , 1(N23)")
    sheet = run_kb("note", "export", "--db", embedded_db).stdout
    said = imported(sheet.replace('"M054 , 1(N23)"', "2(N23)"))
    assert "Now reads:      M054 M388 , 2(N23)" in said
    assert in_force(base) == [("X900002:4", "M054 M388 , 2(N23)")]


def test_an_older_export_follows_its_line_in_a_later_edition(base, imported, atf):
    base.load(atf((FORMS / "base.atf").read_text().replace("1. M157", "0. M001 ,\n1. M157")))
    imported(HEADER, OLDER_ROW)
    assert list(base.notes()[["target", "status"]].iloc[0]) == ["X900001:7:num", "moved"]


@pytest.mark.parametrize("systems", ["CD", "DC", "CDC"])
def test_of_one_date_the_later_row_wins_and_a_second_import_adds_nothing(systems, base, imported):
    header, row, _ = (FORMS / "notes-same-day.csv").read_text().splitlines()
    rows = [row.replace(",C,", f",{each},") for each in systems]
    assert ["2 new" in imported(header, *rows), "0 new" in imported(header, *rows)] == [True, True]
    assert in_force(base) == [("X900001:6:num", systems[-1])]


def test_a_spreadsheets_date_and_a_tablets_name_are_read(base, imported):
    imported((FORMS / "notes-spreadsheet-date.csv").read_text().replace("X900001", "example 1"))
    [note] = base.notes().itertuples()
    assert (note.target, note.created[:10]) == ("X900001", "2026-05-31")


@pytest.mark.parametrize(
    "text", ["5/31/26", "46173", "2026/05/31", "31 May 2026", "31-05-2026 09:30"]
)
def test_a_date_with_one_reading(text):
    assert parse_moment(text).date().isoformat() == "2026-05-31"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("03/04/2026", "2026-03-04 or 2026-04-03"),
        ("May 2026", "not a date"),
        ("soon", "not a date"),
    ],
)
def test_other_dates_are_refused(text, cause):
    with pytest.raises(kb.KbError, match=cause):
        parse_moment(text)


def test_one_bad_row_imports_nothing(embedded_db, atf):
    kb.open(embedded_db).load(atf(SMALL))
    sheet = atf("Kind;Target;Text\nLabel;X000003:2:num;c\nlabel;X000002:2:num;C\n", "n.csv")
    done = run_kb("note", "import", sheet, "--db", embedded_db)
    assert "n.csv:3: X000002:2:num has no reading in C" in done.stderr
    assert kb.open(embedded_db).notes().empty

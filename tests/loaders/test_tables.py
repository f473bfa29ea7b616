import csv
import io
import zipfile
from datetime import datetime

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from kb.notes.sheet import LAYOUT
from loaders.catalogue import read_catalogue
from loaders.delimited import records
from loaders.errors import InputError
from loaders.spreadsheet import guard, unguard
from loaders.tables import read_table
from tests.parts import FORMS, run_kb

EXPECTED = {"P000012": {"provenience": "An\u0161an, east"}, "P000013": {"provenience": "B"}}


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ('artifact_id,provenience\n12,"An\u0161an, east"\n13,B\n', "utf-8"),
        ('id_text,x,Provenience \r\nP000012,, "An\u0161an, east"\r\n,,\r\np13,,B', "utf-8-sig"),
        ("sep=;\nMy list;\n\nPROVENIENCE;Artifact ID\nAn\u0161an, east;12\nB;13.0\n", "utf-8"),
        ("id\tprovenience\n12\tAns\u030can, east\nid\tprovenience\n13\tB\n", "utf-16"),
        ("An\u0161an, east\tP000012\nB\tP000013\n", "utf-8"),
        ('P-Number;Find spot\n12;"An\u0161an,\veast" \n13;B\n\x1a', "utf-8"),
    ],
)
def test_catalogues_as_spreadsheets_save_them(text, encoding, tmp_path):
    (tmp_path / "c").write_bytes(text.encode(encoding))
    problems = []
    assert (read_catalogue(tmp_path / "c", problems), problems) == (EXPECTED, [])


def test_a_code_page_is_asked_for_and_not_guessed(tmp_path):
    (tmp_path / "c").write_bytes("id;provenience\n12;An\u0161an, east\n13;B".encode("cp1252"))
    with pytest.raises(InputError, match=r"c:2 is not valid utf-8.*--encoding"):
        read_catalogue(tmp_path / "c", [])
    assert read_catalogue(tmp_path / "c", [], "cp1252") == EXPECTED


def test_doubtful_cells_are_reported(atf):
    problems = []
    found = read_catalogue(
        atf("id;height;width;collections\n12;43,5;1.234;L\ntotal;1;1;\n"), problems
    )
    assert found == {"P000012": {"height": "43.5", "collection": "L"}}
    assert [problem.line for problem in problems] == [2, 3]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "is empty"),
        ("a,b\n1,2\n", "no header row"),
        ("id,colour\n12,red\n", "none of the columns"),
        ("id,provenience\n", "no row"),
        ("id,provenience\n12,Susa, east\n", ":2 has more cells"),
        ('id,provenience\n12,"Susa\n13,B\n', ":2 .*quot"),
        ('id,provenience\n12,"Susa\n13,B"\n', ":2 .*takes in the row on line 3"),
        ((FORMS / "catalogue-open-quote.csv").read_text(), ":2 opens a quote"),
        ("Name,Number\nEx 1,P000012\nEx 2,P000013\n", "no header row"),
    ],
)
def test_refusals(text, cause, atf):
    with pytest.raises(InputError, match=cause):
        read_catalogue(atf(text), [])


def test_each_column_is_read_by_its_heading():
    problems = []
    found = read_catalogue(FORMS / "catalogue-other-headings.csv", problems)
    assert found["X900002"] == {"designation": "Ex 2", "museum_no": "Zz 2", "provenience": "Yahya"}
    assert (len(found), problems) == (3, [])


def test_the_rows_used_are_counted(embedded_db):
    run_kb("load", FORMS / "base.atf", "--db", embedded_db)
    done = run_kb("load", "--catalog", FORMS / "catalogue-site-column.csv", "--db", embedded_db)
    assert done.stdout.splitlines()[2:] == ["Catalogue rows used: 2."]
    assert "Yahya" in run_kb("show", "Zz", "2", "--db", embedded_db).stdout


@pytest.mark.parametrize(
    ("text", "fields", "message"),
    [
        ("id,site,Height (cm),empty\n12,B,4,", {"provenience": "B"}, "column 'Height (cm)'"),
        ("Nummer;Site\nP000012;B", {"provenience": "B"}, "'Nummer' is not a tablet's id or name"),
        ("B;P000012;seen", {"provenience": "B"}, "column number 3"),
        ("id,site\n\x0712,B", {"provenience": "B"}, "control character U+0007 from the id"),
        ("id,site,Height (mm)\n12,#N/A,4", {"height": "4.0"}, "#N/A, a spreadsheet's error"),
    ],
)
def test_what_is_not_read_is_named(text, fields, message, atf):
    problems = []
    assert read_catalogue(atf(text), problems) == {"P000012": fields}
    assert [each.message.endswith(message) for each in problems] == [True]


def test_stray_quotes_stay_as_typed_where_they_can_hide_no_cell(atf):
    rows = read_table(FORMS / "notes-stray-quote.tsv", LAYOUT, [])
    assert [row.cells["text"] for row in rows] == [
        '"Barley" is a guess',
        '"open quote here',
        '2" wide',
    ]
    [row] = read_table(
        atf('kind,target,text\ncomment,M700,"One, two\nthree, four, five"'), LAYOUT, []
    )
    assert row.cells["text"] == "One, two\nthree, four, five"


@given(st.lists(st.text('"ab,;\t\n '), min_size=1, max_size=4), st.sampled_from(",;\t"))
def test_whatever_a_spreadsheet_quotes_comes_back(cells, delimiter):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator="\n").writerows([["a", *cells]] * 2)
    found = [each for each in records(text.getvalue(), delimiter) if each.cells]
    assert [[cell.strip() for cell in each.cells] for each in found] == [
        ["a", *map(str.strip, cells)]
    ] * 2


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name == "old" else "visible"
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_a_workbook_gives_every_shown_sheet_that_has_the_columns(tmp_path):
    path = workbook(
        tmp_path / "c.xlsx",
        about=[["Made in May"]],
        east=[["My list"], [], [None, "CDLI no.", "Site"], [None, 12.0, "An\u0161an,\neast"]],
        west=[["Site", "id"], ["B", "P000013"]],
        old=[["id", "site"], [12, "Wrong"]],
    )
    problems = []
    assert read_catalogue(path, problems) == EXPECTED
    assert list(map(str, problems)) == [
        f"{path}[about]: passed over the sheet: it lacks the columns",
        f"{path}[old]: passed over the sheet: it is hidden",
    ]


@pytest.mark.parametrize("merged", ["C3:C4", "C3:D4", "C3:C9999"])
def test_a_merged_cell_counts_in_each_of_its_rows(merged, tmp_path):
    rows = [["My list"], ["id", "period", "site"], [12, None, "A"], [13]]
    book = openpyxl.load_workbook(path := workbook(tmp_path / "c.xlsx", finds=rows))
    for cells in ("A1:C1", merged):
        book["finds"].merged_cells.add(cells)
    book.save(path)
    problems = []
    catalogue = read_catalogue(path, problems)
    assert catalogue == {"P000012": {"provenience": "A"}, "P000013": {"provenience": "A"}}
    assert problems == []


def test_a_sheet_that_is_merged_whole_is_refused(tmp_path):
    book = openpyxl.load_workbook(path := workbook(tmp_path / "c.xlsx", finds=[["id", "site"]]))
    book["finds"].merged_cells.add("A2:XFD1048576")
    book.save(path)
    with pytest.raises(InputError, match="limit of 2,000,000 merged cells"):
        read_catalogue(path, [])


def test_a_workbooks_dates_and_numbers_become_text(tmp_path):
    rows = [["kind", "target", "text", "date"], ["comment", 8014, 0.1 + 0.2, datetime(2026, 3, 4)]]
    [row] = read_table(workbook(tmp_path / "n.xlsx", notes=rows), LAYOUT, [])
    assert list(row.cells.values()) == ["comment", "8014", "0.3", "2026-03-04T00:00:00"]


def test_a_damaged_workbook_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "c.xlsx", "w") as archive:
        archive.writestr("[Content_Types].xml", "<")
        archive.writestr("xl/workbook.xml", "")
    with pytest.raises(InputError, match="Cannot read the workbook"):
        read_catalogue(tmp_path / "c.xlsx", [])


def test_what_a_spreadsheet_would_run_or_convert_is_guarded():
    texts = ["=1+1", "@top", "5/2", "007", "M288", "2(N01)"]
    assert list(map(guard, texts)) == ["'=1+1", "'@top", '="5/2"', '="007"', "M288", "2(N01)"]


@given(st.text("'=\"+-@/12 a"))
def test_guards_come_off_again(text):
    assert unguard(guard(text)) == text

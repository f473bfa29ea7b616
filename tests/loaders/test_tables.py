import pytest
from hypothesis import given
from hypothesis import strategies as st

from loaders.catalogue import read_catalogue
from loaders.errors import InputError
from loaders.spreadsheet import guard, unguard

EXPECTED = {"P000012": {"provenience": "An\u0161an, east"}, "P000013": {"provenience": "B"}}


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ('artifact_id,provenience\n12,"An\u0161an, east"\n13,B\n', "utf-8"),
        ('id_text,x,Provenience \r\nP000012,, "An\u0161an, east"\r\n,,\r\np13,,B', "utf-8-sig"),
        ("sep=;\nMy list;\n\nPROVENIENCE;Artifact ID\nAn\u0161an, east;12\nB;13.0\n", "utf-8"),
        ("id\tprovenience\n12\tAns\u030can, east\nid\tprovenience\n13\tB\n", "utf-16"),
        ("An\u0161an, east\tP000012\nB\tP000013\n", "utf-8"),
        ("An\u0161an,\u00a0east;P000012;seen\nB;P000013;\n", "utf-8"),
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
    ],
)
def test_refusals(text, cause, atf):
    with pytest.raises(InputError, match=cause):
        read_catalogue(atf(text), [])


def test_what_a_spreadsheet_would_run_or_convert_is_guarded():
    texts = ["=1+1", "@top", "5/2", "007", "M288", "2(N01)"]
    assert list(map(guard, texts)) == ["'=1+1", "'@top", '="5/2"', '="007"', "M288", "2(N01)"]


@given(st.text("'=\"+-@/12 a"))
def test_guards_come_off_again(text):
    assert unguard(guard(text)) == text

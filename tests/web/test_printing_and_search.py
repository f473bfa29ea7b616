import html
import shlex
from datetime import date
from xml.etree import ElementTree

import pytest

import kb
from tests.parts import explorer, run_kb, tablet, text_of

TABLETS = tablet(
    1, "M701 [M702] , 2(N39B)\n#tr.en: barley <for> the herdsmen", "M701 , 1(N14)"
).replace("Test 1", "MDP 06, 214").replace("@obverse", "@obverse\n$ erased & rewritten") + tablet(
    2, "M701 , 2(N01)"
).replace("Test 2", "Yahya 12")


@pytest.fixture
def small(embedded_db, built):
    return built(embedded_db, TABLETS)


def test_a_sheet_has_the_drawings_the_doubts_and_the_credit(small, tmp_path, glyphs):
    for kind in ("svg", "print"):
        done = run_kb(
            "export", kind, tmp_path / kind, "--in", "X000001", "--glyphs", glyphs, "--db", small
        )
        assert done.returncode == 0, done.stderr
    svg = ElementTree.parse(tmp_path / "svg").getroot()
    texts = {each.text: each.get("class") for each in svg.iterfind(".//{*}text")}
    assert (texts["0.4 C"], texts["[M702]"], texts["erased & rewritten"]) == (
        "certain",
        "word",
        "remark",
    )
    assert [style for text, style in texts.items() if text and text.startswith("6 C (")] == [
        "inferred"
    ]
    assert all(word in " ".join(filter(None, texts)) for word in ("CDLI", "LGPL", "MDP 06, 214"))
    [image] = svg.iterfind(".//{*}image")
    assert image.get("href").startswith("data:")
    assert len(svg.findall(".//{*}use")) == 2
    assert "0.4 C" in (tmp_path / "print").read_text("utf-8")
    assert "--in P008294" in run_kb("export", "svg", tmp_path / "none", "--db", small).stderr


@pytest.mark.parametrize(
    ("path", "command"),
    [
        ("/sign/M701~*?sort=before", "kb serve, at /sign/M701~*?sort=before"),
        ("/sign/M701", "kb show M701"),
        ("/test?claim=M701+is+C&in=X000001", "kb test 'M701 is C' --in X000001"),
        ("/question/sign-systems?sign=M701", "kb ask sign-systems -p sign=M701"),
        ("/totals?by=tablet", "kb totals --by tablet"),
        ("/console?q=RETURN+'a'", "kb query 'RETURN '\"'\"'a'\"'\"''"),
    ],
)
def test_a_citation_has_the_command_and_no_address_of_this_machine(small, path, command):
    with explorer(small) as client:
        footer = html.unescape(client.get(path).text.partition("<footer>")[2])
    assert f"made with {command}, {date.today().isoformat()}." in footer
    assert "localhost" not in footer
    assert "author = {{The proto-elamite-kb contributors}}," in footer
    if not command.startswith("kb serve"):
        assert run_kb(*shlex.split(command)[1:], "--db", small).returncode == 0


def test_a_tablet_is_cited_by_its_address_at_cdli(real_embedded):
    with explorer(real_embedded) as client:
        page, figure = (
            client.get(e).text for e in ("/tablet/P008014", "/print?in=P008014&format=svg")
        )
    assert "url = {https://cdli.earth/artifacts/8014}," in page
    assert "https://cdli.earth/artifacts/8014, made with kb export svg" in text_of(figure)
    assert "localhost" not in figure


@pytest.mark.parametrize(
    ("typed", "address"),
    [
        ("MDP VI, 214", "/tablet/X000001"),
        ("Tepe Yahya 12", "/tablet/X000002"),
        ("Anshan", "/tablet/X000002"),
        ("2(N01)", "/question/notation-places?notation=2%28N01%29"),
        ("N01", "/digit/N01"),
    ],
)
def test_search_leads_to_what_people_mean(typed, address, small, atf):
    with kb.open(small) as base, explorer(small) as client:
        base.load(catalog=atf("id,site\nX000002,An\u0161an\n", "sites.csv"))
        assert client.get("/search", query_string={"q": typed}).location == address


def test_search_finds_words_in_translations_remarks_and_notes(small):
    with kb.open(small) as base, explorer(small) as client:
        base.add_note("comment", "M701", "Perhaps barley.")
        for typed, found in {
            "Barley": [("M701", "comment"), ("X000001:3", "translation")],
            "herd barley": [("X000001:3", "translation")],
            "rewritten": [("X000001", "remark")],
            "arley": [],
        }.items():
            rows = client.get("/search", query_string={"q": typed, "format": "json"}).json
            assert [(row["about"], row["kind"]) for row in rows["remarks"]] == found

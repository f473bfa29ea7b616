"""What a page prints can be searched for, and what it links to is there."""

import csv
import html
import re
from urllib.parse import urldefrag, urlsplit

import pytest

import kb
from kb.analysis.names import ids
from kb.graph.model.kinds import FINDING_KINDS
from tests.parts import SMALL, explorer, kb_json, run_kb, tablet, text_of
from tests.web.addresses import PAGES

TWICE = tablet(5, "M801 M701 M802 M701 M703 , 2(N01)", "M803 M701 M804 , 1(N01)")
SPLIT = tablet(6, "M805 , 2(N01) M806 , 1(N01)", "M807 , 2(N14) [...] 3(N39B)")
_OF_A_KIND = 3


@pytest.fixture(scope="module")
def client(real_embedded):
    with explorer(real_embedded) as client:
        yield client


def rows_of(response):
    return list(csv.DictReader(response.text.lstrip("\ufeff").splitlines()))


def kind_of(address):
    """Links that differ only in an id or a value. A sequence may lack its page, so all count."""
    _, _, path, query, _ = urlsplit(address)
    section = path.split("/")[1]
    is_named = section in ("question", "sequence", "ratio", "rate")
    return path if is_named else section, tuple(re.findall(r"(\w+)=", query))


@pytest.mark.slow
def test_the_links_on_a_page_of_each_kind_lead_somewhere(real_embedded):
    with explorer(real_embedded, is_writable=True) as client:
        followed, by_kind = set(PAGES), {}
        for page in PAGES:
            for link in re.findall(r'<a [^>]*href="(/[^"]*)"', client.get(page).text):
                address = urldefrag(html.unescape(link)).url
                own = by_kind.setdefault(kind_of(address), [])
                if address not in followed and len(own) < _OF_A_KIND and "format=" not in address:
                    followed.add(address)
                    own.append(address)
                    answer = client.get(address, follow_redirects=True)
                    assert answer.status_code == 200, (page, address)
    assert len(followed) > 300


@pytest.mark.parametrize(
    ("typed", "address"),
    [
        ("M346#", "/sign/M346"),
        ("[M347?] M371#", "/sequence/M347%20M371"),
        ("M009 x M371", "/concordance?signs=M009+%2A+M371"),
        ("[...] |M702+M701|# M703 , 2(N45) 7(N14)", "/concordance?signs=M702%2BM701+M703"),
        ("MDP 26, no. 177", "/tablet/P008865"),
        ("MDP 26, 4758", "/tablet/P009196"),
    ],
)
def test_search_takes_what_we_print_and_scholars_cite(client, typed, address):
    assert client.get("/search", query_string={"q": typed}).location == address


def test_search_finds_saved_claims_and_sounds_and_claims_are_tested_again(db, built, atf):
    built(db, SMALL + TWICE)
    with kb.open(db) as base:
        base.add_note("claim", "M701 is a volume")
        base.import_values(atf("M803,la\nM701,a\n", "one.csv"))
        base.import_values(atf("M801,ko\n", "two.csv"))
    with explorer(db) as client:
        assert "/test?claim=M701+is+a+volume" in client.get("/search?q=is+a+volume").text
        assert "/concordance?signs=M803+M701" in client.get("/search?q=la-a").text
        assert 'href="/sign/M801"' in client.get("/search?q=ko").text
        [claim] = client.get("/test/saved?format=json").json["claims"]
        downloads = re.findall(r'href="([^"]*table=set[^"]*)"', client.get("/values").text)
        sets = [rows_of(client.get(html.unescape(each))) for each in downloads]
    assert (claim["claim"], claim["changed"]) == ("M701 is a volume", False)
    assert [[row["value"] for row in each] for each in sets] == [["a", "la"], ["ko"]]


def test_undo_after_restoring_a_set_removes_all_of_it(embedded_db, built, atf):
    built(embedded_db)
    with kb.open(embedded_db) as base, explorer(embedded_db, is_writable=True) as client:
        base.import_values(atf("M701,la\nM702,a\n", "one.csv"))
        page = client.get("/values").text
        for button in ("Remove the set", "Restore", "Undo"):
            [form] = (each for each in page.split("<form")[1:] if f">{button}</button>" in each)
            fields = dict(re.findall(r'name="(\w+)" value="([^"]*)"', form.partition("</form>")[0]))
            action, origin = re.search('action="([^"]+)', form)[1], {"Origin": "http://localhost"}
            page = client.post(action, data=fields, headers=origin, follow_redirects=True).text
        assert base.notes().empty


def test_a_concordance_has_a_row_for_each_hit_in_every_form(db, built):
    built(db, TWICE + SPLIT)
    hits = kb_json("concordance", "M701", "--db", db)
    assert [row["before"] for row in hits] == ["M801", "M801 M701 M802", "M803"]
    assert kb_json("concordance", "M805 M806", "--db", db) == []
    assert kb_json("concordance", "M805 * M806", "--db", db) == []
    assert kb_json("concordance", "M805", "--db", db)[0]["notation"] == "2(N01)"
    with explorer(db) as client:
        for sign, places in (("M701", 3), ("M807", 1)):
            page = client.get(f"/concordance?signs={sign}")
            download = client.get(f"/concordance?signs={sign}&format=csv")
            printed = run_kb("concordance", sign, "--db", db).stdout
            sizes = page.text.count('class="own"'), len(rows_of(download)), printed.count("X0000")
            assert sizes == (places,) * 3
        for tally in client.get("/concordance?signs=M701&format=json").json["tallies"]:
            found = client.get("/concordance", query_string={"signs": tally["pattern"]}).text
            assert found.count('class="own"') == tally["lines"]


def test_a_numeral_shows_its_own_digits_of_a_line_with_several(client):
    def digits(numeral):
        legend = client.get(f"/numeral/{numeral}").text.partition('<p class="legend">')[2]
        return re.findall(r"\d\(N\w+\)", text_of(legend.partition("</p>")[0]))

    assert digits("P008015:6:num") == ["1(N48)", "2(N34)", "1(N45)"]
    assert digits("P008015:6:num:2") == ["2(N14)", "3(N01)", "2(N39B)", "1(N30C)"]


def test_a_queried_sign_is_not_certain_on_its_page(client):
    sign = client.get("/sign/M346?format=json").json["sign"]
    verdict = client.get("/test?claim=M346+is+a+volume&format=json").json
    volumes = client.get("/sign/M346?show=volumes&format=json").json["concordance"]
    assert {ids.tablet_of(row["entry"]) for row in volumes} <= set(verdict["holds_on"])
    assert sign["volume_tablets"] == 3
    assert sign["profile"][0].startswith("It is probably counted")


def test_a_questions_download_is_whole(client):
    page = client.get("/question/sign-profiles?limit=5").text
    address = html.unescape(re.search(r'href="([^"]*format=csv[^"]*)"', page)[1])
    assert len(rows_of(client.get(address))) > 100
    assert len(client.get("/question/sign-profiles?limit=5&format=json").json) == 5


def test_reasons_call_lines_as_the_page_does(client):
    why = text_of(client.get("/numeral/P008294:38:num?format=fragment").text)
    assert re.search(r"1 certain count \( obv\. \d\.\w \)", why)
    assert "P008294:22" not in why


def test_after_a_merge_a_line_offers_an_assumption_that_reaches_it(embedded_db, built):
    built(embedded_db)
    with kb.open(embedded_db) as base, explorer(embedded_db, is_writable=True) as client:
        base.add_note("merge", "M702", "M703")
        assert "just after M702 is" in client.get("/note?target=X000003:3").text


@pytest.mark.parametrize(
    "path",
    [
        "/tablet/X000001:99",
        "/numeral/X000001:99:num",
        "/dossier?in=seal+PES0001",
        "/dossier?in=site+Susa",
        "/test?claim=values+spell+words",
        "/tablet/X000001?values=none",
        "/console?q=RETURN+$missing",
        "/console?q=MATCH+(n:Nothing)+RETURN+n",
        "/question/nothing",
    ],
)
def test_a_message_in_the_browser_points_to_no_command(db, built, path):
    built(db)
    with explorer(db) as client:
        said = re.findall(r'<p class="(?:notice|lead)[^>]*>(.*?)</p>', client.get(path).text, re.S)
    assert said
    assert not re.search(r"\bkb |--\w| -p ", text_of(" ".join(said)))


@pytest.mark.parametrize("kind", FINDING_KINDS)
def test_each_kind_of_finding_can_be_listed_alone(client, kind):
    page = client.get(f"/findings?kind={kind}")
    assert page.status_code == 200
    assert f"/findings?kind={kind}" in client.get("/findings").text

"""What the pages say of the real corpus."""

import csv
import html
import re
from itertools import pairwise

import pytest

import kb
from tests.parts import SMALL, explorer, tablet, text_of
from tests.web.addresses import A_GRAPH, PAGES


@pytest.fixture(scope="module")
def client(real_db):
    with explorer(real_db) as client:
        yield client


def data(client, path, **arguments):
    return client.get(path, query_string={**arguments, "format": "json"}).json


def rows(client, path):
    """The text of each of a tablet's rows."""
    page = client.get(path).text.partition('<div class="tablet')[2]
    found = re.split(r'<div class="row[^>]*>', re.split('<div class="heading"|<details', page)[0])
    return list(map(text_of, found[1:]))


def addresses(page, words):
    links = re.findall(r'<a [^>]*?href="([^"]+)"[^>]*>([^<]*)</a>', page)
    return [html.unescape(address) for address, text in links if text.strip() == words]


@pytest.fixture
def writable(real_db):
    with explorer(real_db, is_writable=True) as client:
        yield client


def test_every_page_has_a_json_form_and_every_table_downloads(writable):
    client = writable
    for path in PAGES:
        page = client.get(path).text
        [as_json] = addresses(page, "This page as JSON")
        answer = client.get(as_json)
        assert (answer.status_code, bool(answer.json)) == (200, True), path
        downloads = addresses(page, "CSV")
        assert len(downloads) == page.count(">CSV<"), path
        for address in downloads:
            table = client.get(address)
            assert (table.status_code, len(table.text.splitlines()) > 1) == (200, True), address
            assert "CDLI" in table.headers["X-Credit"]


def test_both_stores_give_the_same_pages(real_embedded, real_neo4j):
    def shown(client, path):
        page = re.search("<main.*</main>", client.get(path).text, re.S)[0]
        return re.sub(r'name="token" value=".*?"', "", page)

    with (
        explorer(real_embedded, is_writable=True) as embedded,
        explorer(real_neo4j, is_writable=True) as neo4j,
    ):
        ordered = [path for path in PAGES if path != A_GRAPH]
        assert [path for path in ordered if shown(embedded, path) != shown(neo4j, path)] == []


def place_of(row):
    return " ".join(row.split()[:2])


def test_losses_and_marks_stand_where_the_editor_put_them(client):
    found = rows(client, "/tablet/P008765")
    after_losses = [place_of(b) for a, b in pairwise(found) if a == "n lines broken"]
    assert after_losses == ["obv. 3'", "obv. 5'", "obv. 7'", "obv. 9'", "obv. 10'"]
    assert found[found.index("Reverse") - 1 :][:3] == ["rest broken", "Reverse", "beginning broken"]
    assert "8(N14) 4(N01)#" in rows(client, "/tablet/P008791")[3]
    assert "blank space" in rows(client, "/tablet/P008791")


def test_blank_faces_and_remarks_keep_their_places(embedded_db, atf):
    text = (
        "&X000001 = Test\n#Of the whole.\n@tablet\n@obverse\n1. M701# 1(N01)?\n$ seal 1\n@reverse\n"
    )
    with kb.open(embedded_db) as base, explorer(embedded_db) as client:
        base.load(atf(text))
        found = rows(client, "/tablet/X000001")
    assert found[2].startswith("obv. 1 M701# 1(N01)?")
    del found[2]
    assert found == [
        "Of the whole.",
        "Obverse",
        "seal 1",
        "Reverse",
        "nothing is transliterated here",
    ]


def test_the_search_box_holds_only_what_was_searched_for(client):
    assert 'name="q" value="no such"' in client.get("/search?q=no+such").text
    assert 'name="q" value=""' in client.get("/test?claim=M288+per+M388+is+1/2").text


def test_arithmetic_is_drawn_beside_its_lines(client):
    assert sum(row.endswith("ratio 4") for row in rows(client, "/tablet/P009343")) == 13
    by_rate = {place_of(row): row for row in rows(client, "/tablet/P008185")}
    assert any(row.endswith("11 for 11 + 11") for row in by_rate.values())
    assert by_rate["obv. 7'"].endswith("restored 15 in B, D or S; 11 in C")  # and so no witness
    assert "perhaps, by the rate: 11" in by_rate["obv. 11'"]
    assert "by the total: 9 or 1" in "".join(rows(client, "/tablet/P008896"))
    page = client.get("/tablet/P008014").text
    [total] = (each for each in data(client, "/tablet/P008014")["ties"] if each["kind"] == "sum")
    assert page.count('<i class="sum member') == len(total["terms"]) + 1 == 11


@pytest.mark.parametrize(
    ("typed", "place"),
    [
        ("MDP 6, 201", "/tablet/P008001"),
        ("mdp 17 112", "/tablet/P008310"),
        ("MDP 17, 43", "/tablet/P008241"),
        ("MDP26S 335", "/tablet/P008105"),
        ("MDP 06, 214 obv. 2", "/tablet/P008014#P008014:6"),
        ("MDP 6 214 reverse 99", "/tablet/P008014"),
        ("N39B", "/digit/N39B"),
        ("n39a", "/digit/N39B"),
        ("2(n39a)", "/question/notation-places?notation=2%28N39A%29"),
    ],
)
def test_search_by_name(client, typed, place):
    assert client.get("/search", query_string={"q": typed}).location == place


def test_search_by_part_of_a_name(client):
    assert [each["id"] for each in data(client, "/search", q="MDP 17, 43")["tablets"]] == [
        "P008241"
    ]
    volume = data(client, "/search", q="MDP 31")["tablets"]
    assert {each["designation"][:7] for each in volume} == {"MDP 31,"}
    assert len(data(client, "/search", q="P00880")["tablets"]) == 10
    assert data(client, "/search", q=" , ")["tablets"] == []


def test_search_by_museum_number(embedded_db, atf):
    catalogue = atf("id_text,museum_no\nX000002,Sb 15083 + Sb 22218\nX000003,Sb 150\n", "c.csv")
    with kb.open(embedded_db) as base, explorer(embedded_db) as client:
        base.load(atf(SMALL + tablet(4, "M701 , 1(N01)")), catalog=catalogue)
        found = [client.get(f"/search?q={q}").location for q in ("sb22218", "Sb 00150")]
    assert found == ["/tablet/X000002", "/tablet/X000003"]


def test_tablets_are_filtered_sorted_and_paged(client):
    def listed(**arguments):
        table = client.get("/tablets", query_string={**arguments, "format": "csv"}).text
        found = list(csv.DictReader(table.lstrip("\ufeff").splitlines()))
        assert len(found) == data(client, "/tablets", **arguments)["total"] > 0
        return found

    every = listed()
    assert len(every) == 1467
    assert [row["id"] for row in data(client, "/tablets", page=2)["tablets"]] == [
        row["id"] for row in every[50:100]
    ]
    longest = listed(volume="mdp 6", sort="lines", order="desc")
    assert longest[0]["id"] == "P008105"
    assert all("MDP 06" in row["volumes"] for row in longest)
    assert listed(sort="designation", volume="MDP 06")[0]["designation"] == "MDP 06, 201"
    assert {row["header"] for row in listed(header="m157", site="Site 1")} == {"M157"}
    assert {row["lines"] for row in listed(min_lines=3, max_lines=4)} == {"3", "4"}
    assert len(listed(system="D", certain="true")) < len(listed(system="D"))
    for bad in ("system=Q", "header=what", "min_lines=-1", "page=0"):
        assert client.get(f"/tablets?{bad}").status_code == 400


def test_signs_by_frequency_and_family(client):
    assert [each["id"] for each in data(client, "/signs")["signs"][:2]] == ["M288", "M388"]
    family = [
        s["id"] for s in data(client, "/signs", by="family")["signs"] if s["family"] == "M002"
    ]
    assert family == ["M002", "M002~b", "M002+M379"]


@pytest.mark.parametrize("sign", ["M288", "M263", "M376", "M218", "M036+1(N30D)"])
def test_every_count_of_a_sign_opens_as_many_places(client, sign):
    page = client.get(f"/sign/{sign}").text.partition('id="concordance"')[0]
    links = re.findall(r'href="([^"]+\?[^"]+)#concordance">([\d,]+)', page)
    assert len(links) > 8
    for address, count in links:
        found = re.search('id="found">(.*)', client.get(html.unescape(address)).text)[1]
        assert count in re.findall(r"[\d,]+", text_of(found)), address


def test_the_concordance_is_aligned_and_ordered(client):
    page = client.get("/sign/M347?with=m377~e&sort=before").text
    own = list(map(text_of, re.findall('<td class="own">(.*?)</td>', page, re.S)))
    assert len(own) == 30
    assert all("M347" in each and " " not in each for each in own)
    by_value = data(client, "/sign/M288", sort="value", system="C")["concordance"]
    values = [row["number"] for row in by_value]
    assert values == sorted(values, reverse=True)


def test_companions_no_better_than_chance_are_folded(client):
    page = client.get("/sign/M347").text
    shown, _, folded = page[
        page.index("Companions in") : page.index("What stands around")
    ].partition("<details>")
    companions = data(client, "/sign/M347")["sign"]["companions"]
    for each in companions:
        assert f'/sign/{each["sign"]}"' in (shown if each["q"] <= 0.05 else folded)
    assert len({each["q"] <= 0.05 for each in companions}) == 2


def test_questions_have_purposes_and_a_term_is_explained_once(client):
    assert "Other questions" not in client.get("/questions").text
    assert client.get("/sign/M288").text.count("<dfn>system</dfn>") == 1
    assert "<dfn>npmi</dfn>" in client.get("/question/co-occurring-signs?columns=all").text

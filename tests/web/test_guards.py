"""The console against a file and a server of the test's own."""

from contextlib import closing

import pytest

import kb
from kb.graph.opening import open_store
from kb.graph.results import Limits
from kb.queries.reader import Reader
from kb.web.app import create_app
from kb.web.glyphs import Glyphs
from kb.web.site import Site
from tests.parts import SMALL, http_server, tablet

MARKUP = "<script>alert(1)</script>"


@pytest.fixture
def client(base, db, atf):
    base.build(atf(SMALL.replace("Test 1", MARKUP) + f"# {MARKUP}\n4. {MARKUP} , 1(N01)\n"))
    with closing(open_store(db)) as store:
        site = Site(Reader(store), Glyphs(None), Limits(3, 150), Limits(3, 500), is_writable=True)
        yield create_app(site).test_client()


def console(client, query, **arguments):
    return client.get("/console", query_string={"q": query, **arguments})


def test_queries_cannot_write_read_files_or_reach_the_network(client, base, atf):
    secret = atf("top-secret\n", "secret.csv").as_uri()
    with http_server(lambda request: (200, {}, b"top-secret\n")) as (url, requests):
        for query in (
            "MATCH (n) DETACH DELETE n",
            "MATCH (n:Tablet) SET n.atf = '' RETURN n",
            "WITH 1 AS x CALL (x) { CREATE (:Tablet) } RETURN x",
            "CREATE INDEX FOR (n:Sign) ON (n.kind)",
            "CALL db.labels()",
            "WITH 1 AS x CALL `db`.`labels`() YIELD label RETURN label",
            "SHOW SETTINGS",
            f"RETURN `file`.`read`('{secret}')",
            f"RETURN `file.read`('{secret}')",
            *(
                f"WITH 1 AS x {load} FROM '{place}' AS line RETURN line"
                for place in (secret, url)
                for load in (
                    "LOAD CSV",
                    "load/**/csv",
                    "LOAD // c\nCSV",
                    "\\u004cOAD CSV",
                    "WHERE 'a' = 'a'LOAD CSV",
                )
            ),
        ):
            response = console(client, query)
            assert response.status_code == 400, query
            assert "top-secret" not in response.text
    assert requests == []
    assert base.status()["tablets"] == 3


def test_the_stores_refuse_even_without_the_check_on_the_text(base, db, atf):
    base.load(atf(SMALL))
    with http_server(lambda request: (200, {}, b"a\n")) as (url, requests):
        for place in (atf("a\n", "a.csv").as_uri(), url):
            query = f"LOAD CSV FROM '{place}' AS line RETURN line"
            with closing(open_store(db)) as store, pytest.raises(kb.KbError, match="LOAD CSV"):
                store.query(query, limits=Limits(30, 10))
    assert requests == []


def test_ordinary_queries_pass_the_guard(client):
    for query in (
        "MATCH (t:Tablet) WHERE t.atf CONTAINS 'LOAD CSV' RETURN t.id AS `call` // CALL x()",
        "MATCH (t:Tablet) CALL (t) { MATCH (t)-->(e) RETURN count(e) AS n } RETURN n",
        "MATCH (n:Numeral) WHERE n.restored OR (true) RETURN date(null)",
    ):
        assert console(client, query).status_code == 200, query


@pytest.mark.slow
def test_the_time_limit(client):
    slow = "UNWIND range(1, 100000) AS a UNWIND range(1, 100000) AS b RETURN sum(a * b % 7)"
    assert "over the limit of 3 seconds" in console(client, slow).text
    assert console(client, "RETURN 1 AS n", format="json").json == [{"n": 1}]


def test_a_cut_result_says_so_and_a_download_is_whole_or_refused(client):
    numbers = "UNWIND range(1, {}) AS n RETURN n".format
    assert "Only the first 150 rows" in console(client, numbers(400)).text
    assert len(console(client, numbers(400), format="csv").text.splitlines()) == 401
    assert console(client, numbers(400), format="json", sort="n", order="desc").json[0] == {
        "n": 400
    }
    assert "over 500 rows" in console(client, numbers(501), format="json").json["error"]


def test_only_known_hosts_and_only_reading(client):
    hosts = {"localhost:8765": 200, "[::1]:1": 200, "other.example": 400, "localhost.example": 400}
    assert {host: client.get("/", headers={"Host": host}).status_code for host in hosts} == hosts
    assert client.post("/console").status_code == 405
    assert client.get("/glyph/..%2Fstore.json").status_code == 404


def test_text_stays_text(client, base):
    base.add_note("comment", "X000003:2:num", MARKUP, author=MARKUP)
    paths = ("/tablet/X000001", "/tablet/X000003", "/numeral/X000003:2:num", f"/search?q={MARKUP}x")
    paths += ("/tablets", "/notes", "/findings", "/note?target=X000001:2", f"/test?claim={MARKUP}")
    for page in (
        *map(client.get, paths),
        console(client, "MATCH (t:Tablet) RETURN t", view="table"),
    ):
        assert "&lt;script&gt;" in page.text
        assert MARKUP not in page.text


def test_a_rebuild_shows_without_a_restart(client, base, atf):
    count = "MATCH (t:Tablet) RETURN count(t) AS n"
    assert console(client, count, format="json").json == [{"n": 3}]
    assert client.get("/tablet/X000009").status_code == 404
    base.load(atf(tablet(9, "M701 , 1(N01)")))
    assert "labels are stale" in client.get("/tablet/X000009").text
    assert client.get("/sign/M701").status_code == 200
    assert console(client, count, format="json").json == [{"n": 4}]

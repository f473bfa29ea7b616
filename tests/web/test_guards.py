"""The console against a file and a server of the test's own."""

import os
import re
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

import kb
from kb.graph.results import Limits
from kb.graph.stores.embedded import engine, starting
from kb.graph.stores.opening import open_store
from kb.jobs.workspace import Workspace
from kb.web.app import create_app
from kb.web.glyphs import Glyphs
from kb.web.site import Site
from tests.parts import SMALL, http_server, tablet

MARKUP = "<script>alert(1)</script>"


@pytest.fixture
def client(db, built):
    built(db, SMALL.replace("Test 1", MARKUP) + f"# {MARKUP}\n4. {MARKUP} , 1(N01)\n")
    with closing(Workspace(open_store(db))) as workspace:
        site = Site(workspace, Glyphs(None), Limits(3, 150), Limits(3, 500), is_writable=True)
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


# Sends Cypher straight to the engine, started by us or left to itself, and prints what it gives.
PAST_THE_REWRITER = """
import sys
from kb.graph.stores.embedded import starting
how, folder, *queries = sys.argv[1:]
engine = starting.arcadedb() if how == "ours" else __import__("arcadedb")
with engine.open_database(folder, read_only=True) as database:
    for query in queries:
        try:
            print(database.query("opencypher", query).to_list())
        except engine.ArcadeDBError as error:
            print("refused:", " ".join(str(error).split()))
"""


def test_the_engines_own_flags_refuse_files_and_addresses(embedded_db, built, atf):
    [folder] = Path(built(embedded_db)).glob("generations/*/graph")
    env = {name: value for name, value in os.environ.items() if "ISOLATE_ARGS" not in name}

    def loading(how, *places):
        queries = (f"LOAD CSV FROM '{place}' AS line RETURN line" for place in places)
        command = [sys.executable, "-c", PAST_THE_REWRITER, how, folder, *queries]
        return subprocess.check_output(command, text=True, env=env).splitlines()

    secret = atf("top-secret\n", "secret.csv").as_uri()
    assert "top-secret" in loading("left to itself", secret)[0]
    with http_server(lambda request: (200, {}, b"top-secret\n")) as (url, requests):
        of_file, of_address = loading("ours", secret, url)
    assert re.match("refused: .*allowFileUrls", of_file), of_file
    assert re.match("refused: .*allowRemoteUrls", of_address), of_address
    assert requests == []


def test_the_engine_itself_refuses_to_write(embedded_db, built):
    [folder] = Path(built(embedded_db)).glob("generations/*/graph")
    database = engine.open_graph(folder)._database
    with pytest.raises(starting.arcadedb().ArcadeDBError, match=r"(?i)read.?only"):
        database.command("opencypher", "MATCH (n:Tablet) SET n.atf = ''")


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
    assert client.get("/tablet/X000009?format=json").json["tablet"]["entries"][0]["numerals"][0][
        "basis"
    ]
    assert client.get("/sign/M701").status_code == 200
    assert console(client, count, format="json").json == [{"n": 4}]

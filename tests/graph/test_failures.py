"""Each failure of a server names its own cause."""

import socket
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from threading import Thread

import neo4j
import pytest

import kb
from kb.graph.stores.opening import open_store
from kb.graph.stores.server import connection
from tests.parts import cypher, run_kb


@contextmanager
def port_that_answers(greeting):
    """It sends `greeting` to each caller, and then stays silent."""
    callers = []

    def accept(listener):
        with suppress(OSError):
            while True:
                callers.append(listener.accept()[0])
                callers[-1].recv(20)
                callers[-1].sendall(greeting)

    with socket.create_server(("127.0.0.1", 0)) as listener:
        Thread(target=accept, args=[listener], daemon=True).start()
        yield f"bolt://127.0.0.1:{listener.getsockname()[1]}"
    for each in callers:
        each.close()


@pytest.mark.parametrize(
    "bolt", [b"\0\0\4\4", b"\0\0\1\5", b"\0\0\0\0"], ids=["4.4", "5.5", "no shared protocol"]
)
def test_an_old_server(bolt):
    with port_that_answers(bolt) as address:
        assert "older than 5.7. Upgrade" in run_kb("status", "--db", address).stderr


@pytest.mark.parametrize("greeting", [b"", b"\0\0\4\5"], ids=["at once", "after the handshake"])
def test_a_port_that_stays_silent(greeting, monkeypatch):
    monkeypatch.setattr(connection, "WAIT_SECONDS", 0.3)
    with port_that_answers(greeting) as address:
        assert "Nothing answered in" in run_kb("status", "--db", address).stderr


def test_an_expired_password_and_too_many_failed_logins(server, neo4j_db):
    cypher(neo4j_db, "CREATE OR REPLACE USER guest SET PASSWORD 'hunter22'", write=True)

    def said(password):
        login = {"NEO4J_USERNAME": "guest", "NEO4J_PASSWORD": password}
        return run_kb("status", "--db", server.address, env=login).stderr

    assert "has expired" in said("hunter22")
    assert "too many failed logins" in [said("mistyped") for _ in range(5)][-1]


def test_a_transaction_that_an_administrator_ends(neo4j_db):
    endless = "UNWIND range(1, 100000000) AS id MATCH (n {id: id}) RETURN count(n)"
    running = (
        "SHOW TRANSACTIONS YIELD transactionId AS id, currentQuery WHERE currentQuery = $query"
    )
    with ThreadPoolExecutor(1) as beside:
        query = beside.submit(cypher, neo4j_db, endless)
        while not (found := cypher(neo4j_db, running, query=endless)):
            time.sleep(0.05)
        cypher(neo4j_db, "TERMINATE TRANSACTION $id", id=found[0]["id"])
        with pytest.raises(kb.KbError, match="ended the transaction, at an administrator's word"):
            query.result()


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("RETURN date({year: -3000})", "Return it as text"),
        ("RETURN [{made: date({year: -3000})}]", "Return it as text"),
        ("USE neo4k RETURN 1", "neo4k. Check the name after USE"),
    ],
)
def test_a_query_that_fails_is_no_lost_server(query, cause, neo4j_db):
    with pytest.raises(kb.KbError, match=cause):
        cypher(neo4j_db, query)


def test_a_database_that_is_not_there(neo4j_db):
    said = run_kb("status", "--db", neo4j_db, env={"NEO4J_DATABASE": "Tablets"}).stderr
    assert "has no database 'Tablets'. Check NEO4J_DATABASE" in said


def test_writes_are_refused_though_read_mode_should_let_them_by(neo4j_db, built, monkeypatch):
    base = kb.open(built(neo4j_db))
    monkeypatch.setattr(neo4j, "READ_ACCESS", neo4j.WRITE_ACCESS)
    for query in (
        "CREATE (:Mine)",
        "/* first */ profile MATCH (n:Tablet) SET n.mine = 1",
        "CYPHER 5 PROFILE CREATE (:Mine)",
        "CALL { CREATE (:Mine) }",
        "MATCH (n) \\u0053ET n.mine = 1",
        "CALL db.createLabel('Mine')",
        "CREATE INDEX FOR (n:Mine) ON n.id",
        "CREATE USER mine SET PASSWORD 'long enough'",
    ):
        with pytest.raises(kb.KbError, match="read-only"):
            base.query(query)
    assert cypher(neo4j_db, "MATCH (n) WHERE n:Mine OR n.mine = 1 RETURN n") == []
    for query in ("SHOW DATABASES", "SHOW INDEXES", "CALL dbms.components()", "CALL db.labels()"):
        assert len(base.query(query)) > 0
    assert "Create" in base.query("EXPLAIN CREATE (:Mine)").attrs["plan"]
    with pytest.raises(kb.KbError, match="column 11"):
        base.query("MATCH (n) RETRUN n")


@pytest.mark.restarts_neo4j
def test_a_server_that_dies_in_a_job_leaves_the_graph_for_the_next(
    server, neo4j_db, built, monkeypatch
):
    monkeypatch.setattr("kb.graph.stores.server.connection._RETRY_SECONDS", 1)

    def kill_the_server(stage):
        if stage == "Writing":
            (process := server.local.running().process).kill()
            process.wait()

    with pytest.raises(kb.KbError, match="mended by running it again"):
        kb.open(built(neo4j_db)).build(sample=5, replace=True, progress=kill_the_server)
    server.start("--no-browser")
    with closing(open_store(neo4j_db)) as store:
        assert (len(store.tablets()), store.manifest().complete) == (3, True)
    assert kb.open(neo4j_db).build(sample=5, replace=True).tablets == 5

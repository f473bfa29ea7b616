"""Neo4j lets a job, or a reader, see a note go while it is at work on it."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

import kb
from kb.graph.server.connection import Connection
from tests.parts import SMALL


@pytest.fixture
def base(neo4j_db, atf):
    with kb.open(neo4j_db) as base:
        base.build(atf(SMALL))
        base.add_note("comment", "M701", "Stays.")
        base.add_note("label", "X000003:2:num", "S")
        yield base


def is_blocked(connection):
    statuses = connection.read("SHOW TRANSACTIONS YIELD status")
    return any(status.startswith("Blocked") for [status] in statuses)


def test_a_job_outlives_a_note_that_is_removed_as_it_is_linked(base, neo4j_db, monkeypatch):
    write = Connection.write

    def write_during_a_removal(connection, cypher, parameters=None):
        if not ("(a:Note" in cypher and "(b:Numeral" in cypher):
            return write(connection, cypher, parameters)
        with (
            ThreadPoolExecutor(1) as beside,
            closing(Connection(neo4j_db)) as other,
            other.session(write=True) as session,
            session.begin_transaction() as removal,
        ):
            removal.run("MATCH (n:Note {kind: 'label'}) DETACH DELETE n").consume()
            writing = beside.submit(write, connection, cypher, parameters)
            while not (writing.done() or is_blocked(other)):
                time.sleep(0.05)
        return writing.result()

    monkeypatch.setattr(Connection, "write", write_during_a_removal)
    base.label()
    assert (base.status()["complete"], base.status()["label"]) == (True, "stale")
    assert base.query("MATCH (n:Note)-->() RETURN n.text AS text").text.tolist() == ["Stays."]


def test_a_note_that_goes_while_it_is_read_is_not_given_in_part(base, monkeypatch):
    read, torn = Connection.read, []

    def read_during_a_removal(connection, cypher, parameters=None):
        rows = read(connection, cypher, parameters)
        if "n._anchor" in cypher and not torn:
            # No lock holds a reader still, so this is what the server gives in that instant.
            torn.append([None] * 6 + ["", None])
            return rows + torn
        return rows

    monkeypatch.setattr(Connection, "read", read_during_a_removal)
    assert base.notes().text.tolist() == ["Stays.", "S"]
    assert torn

"""Neo4j lets a job, or a reader, see a note go while it is at work on it."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

import kb
from kb.graph.stores.opening import open_store
from kb.graph.stores.server.connection import Connection
from kb.graph.stores.server.transaction import Transaction
from tests.parts import SMALL, store_only


@pytest.fixture
def base(neo4j_db, atf):
    with kb.open(neo4j_db) as base:
        base.build(atf(SMALL))
        store_only(neo4j_db, ("comment", "M701", "Stays."), ("label", "X000003:2:num", "S"))
        yield base


def is_blocked(connection):
    statuses = connection.read("SHOW TRANSACTIONS YIELD status")
    return any(status.startswith("Blocked") for [status] in statuses)


def test_a_job_outlives_a_note_that_is_removed_as_it_is_linked(base, neo4j_db, monkeypatch):
    create, removals = Transaction.create_edges, []

    def create_during_a_removal(transaction, kind, edges):
        if removals or kind != ("Note", "ABOUT", "Numeral"):
            return create(transaction, kind, edges)
        removals.append(beside.submit(remove, other))
        while not is_blocked(other):
            time.sleep(0.05)
        return create(transaction, kind, edges)

    def remove(connection):
        connection.write("MATCH (n:Note {kind: 'label'}) DETACH DELETE n")

    monkeypatch.setattr(Transaction, "create_edges", create_during_a_removal)
    with ThreadPoolExecutor(1) as beside, closing(open_store(neo4j_db).connection) as other:
        base.label()
        removals[0].result()
    assert base.query("MATCH (n:Numeral {basis: 'note'}) RETURN n").empty
    assert base.query("MATCH (n:Note)-->() RETURN n.text AS text").text.tolist() == ["Stays."]


def test_a_note_that_goes_while_it_is_read_is_not_given_in_part(base, monkeypatch):
    read, torn = Connection.read, []

    def read_during_a_removal(connection, cypher, parameters=None):
        rows = read(connection, cypher, parameters)
        if "n._anchor" in cypher and not torn:
            # No lock holds a reader still, so this is what the server gives in that instant.
            torn.append([None] * 6 + ["", None])
            [[notes]] = rows
            return [[notes + torn]]
        return rows

    monkeypatch.setattr(Connection, "read", read_during_a_removal)
    assert base.notes().text.tolist() == ["Stays.", "S"]
    assert torn


def test_a_job_outlives_a_note_that_is_removed_as_it_is_written(base, neo4j_db, monkeypatch):
    for_each, tries = Transaction.for_each, []

    def write_during_a_removal(transaction, rows, cypher, **parameters):
        if not cypher.startswith("MATCH (n:Note {id: row.id}) SET"):
            return for_each(transaction, rows, cypher, **parameters)
        tries.append(len(rows))
        if tries[1:]:
            return for_each(transaction, rows, cypher, **parameters)
        with other.session(write=True) as session, session.begin_transaction() as removal:
            removal.run("MATCH (n:Note {kind: 'label'}) DETACH DELETE n").consume()
            writing = beside.submit(for_each, transaction, rows, cypher)
            while not (writing.done() or is_blocked(other)):
                time.sleep(0.05)
        return writing.result()

    monkeypatch.setattr(Transaction, "for_each", write_during_a_removal)
    with ThreadPoolExecutor(1) as beside, closing(open_store(neo4j_db).connection) as other:
        base.label()
    assert (tries[0], "note" in base.last_report().bases) == (2, False)
    assert base.query("MATCH (n:Note)-->() RETURN n.text AS text").text.tolist() == ["Stays."]


def test_a_job_starts_again_after_a_collision(base, neo4j_db, monkeypatch):
    commit, tries = Transaction.commit, []

    def meet_a_deleted_node(transaction):
        tries.append(transaction)
        if len(tries) == 1:
            transaction.run("MATCH (n:Note) DETACH DELETE n RETURN n.text")
        commit(transaction)

    monkeypatch.setattr(Transaction, "commit", meet_a_deleted_node)
    assert base.label().bases["note"] == 1
    assert (len(tries), len(base.notes())) == (2, 2)

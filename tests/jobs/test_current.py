"""The graph is always what the stored tablets, notes and settings say."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

import kb
from kb.graph.stores.opening import open_store
from kb.jobs import running, workspace
from tests.parts import cypher, run_kb, store_only, whole_graph

BASIS = "MATCH (n:Numeral {id: 'X000003:2:num'}) RETURN n.basis AS seen"
ABOUT = "MATCH (:Note {kind: '%s', status: 'attached'})-[:ABOUT]->(x) RETURN x.id AS seen"
LABEL = ("label", "X000003:2:num", "S")
EFFECTS = [
    (LABEL, BASIS, "note"),
    (("assumption", "M701", "D"), BASIS, "assumption"),
    (
        ("correction", "X000003:4:num", "1(N39B)"),
        "MATCH (n:Numeral {id: 'X000003:4:num'}) RETURN n.exact AS seen",
        "0.2",
    ),
    (("merge", "M703", "M702"), "MATCH (s:Sign {id: 'M703'}) RETURN s.merged_into AS seen", "M702"),
    (("comment", "X000001:2", "A thought."), ABOUT % "comment", "X000001:2"),
    (("value", "M701", "ku"), ABOUT % "value", "M701"),
    (("dossier", "some", "sign M702"), "MATCH (n:Note) RETURN n.text AS seen", "sign M702"),
    (("claim", "M800 with M701", ""), "MATCH (n:Note) RETURN n.status AS seen", "attached"),
]


@pytest.fixture
def jobs(monkeypatch):
    """Has an item for each job that runs."""
    run, ran = running.run_job, []
    monkeypatch.setattr(running, "run_job", lambda *given: ran.append(given) or run(*given))
    return ran


def test_after_any_note_the_next_query_shows_its_effect_and_no_warning(db, built, jobs):
    before = whole_graph(built(db))
    for note, query, effect in EFFECTS:
        jobs.clear()
        added = run_kb("note", "add", *note, "--db", db)
        assert cypher(db, query) == [{"seen": effect}], "also for Neo4j's own clients"
        done = run_kb("query", query, "--format", "csv", "--db", db)
        assert (done.stdout, "Warning" in done.stderr) == (f"seen\n{effect}\n", False)
        assert len(jobs) == (note[0] in ("label", "assumption", "correction", "merge"))
        run_kb("note", "remove", added.stdout.strip(), "--db", db)
        assert whole_graph(db) == before


def test_notes_that_run_no_job_leave_the_graph_that_a_job_would(base, db, built):
    built(db)
    first = base.add_note("comment", "M701", "One.")
    base.add_note("comment", first, "About that.")
    base.add_note("value", "M702", "ku")
    base.add_note("value", "M702", "ka")
    base.remove_note(first)
    graph = whole_graph(db)
    assert sorted(each["status"] for each in graph[0]["Note"].values()) == [
        *("attached", "missing", "superseded")
    ]
    base.label()
    assert whole_graph(db) == graph


def test_an_import_runs_one_job(base, db, built, atf, jobs):
    built(db)
    jobs.clear()
    rows = "kind,target,text\nlabel,X000003:2:num,S\nlabel,X000003:3:num,S\nmerge,M703,M702\n"
    assert len(base.import_notes(atf(rows, "notes.csv"))) == 3
    assert (len(jobs), base.last_report().bases["note"]) == (1, 2)


def test_the_next_command_finishes_a_job_that_was_cut_off(db, built):
    store_only(built(db), LABEL)
    assert cypher(db, BASIS) != [{"seen": "note"}]
    done = run_kb("query", BASIS, "--format", "csv", "--db", db)
    assert (done.stdout, done.stderr) == ("seen\nnote\n", "")


def test_a_job_takes_in_a_note_that_is_saved_while_it_runs(base, db, built, caplog):
    def save(stage):
        if stage == "Writing":
            with kb.open(db) as other:
                other.add_note(*LABEL)

    built(db)
    base.label(progress=save)
    assert "Another job is running, and will take the notes in" in caplog.text
    assert cypher(db, BASIS) == [{"seen": "note"}]


def test_an_answer_waits_for_the_job_that_it_needs(embedded_db, built, monkeypatch):
    store_only(built(embedded_db), LABEL)
    waits, pause = [], time.sleep
    monkeypatch.setattr(time, "sleep", lambda seconds: waits.append(seconds) or pause(seconds))
    with closing(open_store(embedded_db)) as store, ThreadPoolExecutor(1) as beside:
        with store.job_lock():
            answer = beside.submit(lambda: kb.open(embedded_db).query(BASIS))
            while not (waits or answer.done()):
                pause(0.01)
        assert list(answer.result().seen) == ["note"]


def test_it_does_not_wait_for_ever(embedded_db, built, monkeypatch):
    store_only(built(embedded_db), LABEL)
    monkeypatch.setattr(workspace, "_LONGEST_WAIT", 0.2)
    with closing(open_store(embedded_db)) as store, store.job_lock():
        done = run_kb("query", BASIS, "--db", embedded_db)
    assert (done.stdout, "Another job is running" in done.stderr) == ("", True)


def test_a_note_whose_job_fails_is_kept_and_can_be_removed(embedded_db, built, monkeypatch):
    def fail(*given):
        raise kb.KbError("No room.")

    with kb.open(built(embedded_db)) as base:
        monkeypatch.setattr(running, "run_job", fail)
        with pytest.raises(kb.KbError, match=r"notes are changed, but the graph is not.*No room"):
            base.add_note(*LABEL)
        with pytest.raises(kb.KbError, match="No room"):
            base.query(BASIS)
        base.remove_note(*base.notes().id)
        assert list(base.query(BASIS).seen) != ["note"]

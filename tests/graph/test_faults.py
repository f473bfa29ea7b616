import contextlib
import json
import resource
import signal
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Thread
from urllib.parse import urlsplit

import pytest

import kb
from kb.graph.stores.opening import open_store
from kb.graph.stores.server.transaction import Transaction
from loaders import atomic
from tests.parts import SMALL, cypher, kb_process, run_kb, tablet, whole_graph

NEXT = SMALL.replace("M801", "M802").replace("&X000001", "&X000005") + tablet(4, "M702 , 1(N01)")


def with_notes(db, atf):
    base = kb.open(db)
    base.build(atf(SMALL))
    base.add_note("label", "X000003:2:num", "S")
    base.add_note("comment", "X000001", "on a tablet that goes")
    return base


def said(base):
    return base.notes()[["id", "kind", "text", "author", "created"]].to_dict("records")


def kill_build(db, source, function, nth):
    script = Path(__file__).with_name("killed_job.py")
    assert (
        subprocess.run([sys.executable, script, db, source, function, str(nth)]).returncode
        == -signal.SIGKILL
    )


def assert_mended_by_running_again(base, db, source, notes):
    assert said(base) == notes
    base.build(source, replace=True)
    fresh = kb.open(source.with_name("fresh"))
    fresh.load(source)
    run_kb("note", "export", source.with_name("notes.csv"), "--db", db)
    run_kb("note", "import", source.with_name("notes.csv"), "--db", source.with_name("fresh"))
    fresh.label()
    assert whole_graph(db) == whole_graph(source.with_name("fresh"))
    assert said(base) == notes


@pytest.mark.slow
@pytest.mark.parametrize(
    ("function", "nth"),
    [("add_labels", 1), ("flush", 1), ("NativeGraphBatch.new_edges", 3), ("Path.replace", 4)],
)
def test_a_killed_job_leaves_the_previous_embedded_graph(function, nth, embedded_db, atf):
    base = with_notes(embedded_db, atf)
    graph, notes = whole_graph(embedded_db), said(base)
    kill_build(embedded_db, atf(NEXT), function, nth)
    assert whole_graph(embedded_db) == graph
    assert_mended_by_running_again(base, embedded_db, atf(NEXT), notes)


@pytest.mark.parametrize(
    ("is_empty", "moments"),
    [
        (True, ["create_nodes 1", "create_nodes 6", "link_new_nodes 9", "commit 1"]),
        (False, ["create_nodes 1", "create_edges 2", "for_each 60", "commit 1"]),
    ],
)
def test_a_killed_job_leaves_neo4j_as_before_it_or_as_after_it(is_empty, moments, neo4j_db, atf):
    base = kb.open(neo4j_db) if is_empty else with_notes(neo4j_db, atf)
    before, notes = whole_graph(neo4j_db), [] if is_empty else said(base)
    for function, nth in map(str.split, moments):
        kill_build(neo4j_db, atf(NEXT), f"Transaction.{function}", nth)
        assert whole_graph(neo4j_db) == before
    kill_build(neo4j_db, atf(NEXT), "Draft._start_over", 1)  # just after the commit
    after = whole_graph(neo4j_db)
    assert_mended_by_running_again(base, neo4j_db, atf(NEXT), notes)
    assert before != after == whole_graph(neo4j_db)


@pytest.mark.parametrize("is_empty", [True, False])
def test_a_reader_sees_nothing_of_a_job_until_its_commit(is_empty, neo4j_db, atf, monkeypatch):
    """It looks after every statement of the job."""
    base = kb.open(neo4j_db) if is_empty else with_notes(neo4j_db, atf)
    run, seen = Transaction.run, []

    def look():
        cypher = "MATCH (n) RETURN n.id AS id, n._kb, COUNT { (n)--() } ORDER BY id"
        return reader.query(cypher).rows

    def run_and_look(*arguments, **parameters):
        answer = run(*arguments, **parameters)
        seen.append(look())
        return answer

    monkeypatch.setattr(Transaction, "run", run_and_look)
    with contextlib.closing(open_store(neo4j_db)) as reader:
        before = look()
        base.build(atf(NEXT), replace=True)
        assert (len(seen) > 20, look() != before) == (True, True)
    assert seen == [before] * len(seen)


@contextlib.contextmanager
def relay_that_fails(address, at):
    """Passes traffic to Neo4j until a message holds `at`, then drops every connection once."""
    port, sockets, armed = urlsplit(address).port, [], [True]

    def pump(source, target):
        with contextlib.suppress(OSError):
            while data := source.recv(65536):
                if armed and at in data:
                    armed.clear()
                    for each in sockets:
                        with contextlib.suppress(OSError):
                            each.shutdown(socket.SHUT_RDWR)
                target.sendall(data)

    def accept(listener):
        with contextlib.suppress(OSError):
            while True:
                ends = listener.accept()[0], socket.create_connection(("127.0.0.1", port))
                sockets.extend(ends)
                for direction in (ends, ends[::-1]):
                    Thread(target=pump, args=direction, daemon=True).start()

    with socket.create_server(("127.0.0.1", 0)) as listener:
        Thread(target=accept, args=[listener], daemon=True).start()
        yield address.replace(f":{port}", f":{listener.getsockname()[1]}")
    assert not armed


def test_a_job_that_loses_its_connection_stops_and_says_so(neo4j_db, atf):
    base = with_notes(neo4j_db, atf)
    graph, notes = whole_graph(neo4j_db), said(base)
    with (
        relay_that_fails(neo4j_db, b"CREATE (a)") as address,
        pytest.raises(kb.KbError, match="running it again"),
    ):
        kb.open(address).build(atf(NEXT), replace=True)
    assert whole_graph(neo4j_db) == graph
    assert_mended_by_running_again(base, neo4j_db, atf(NEXT), notes)


def test_a_passing_failure_is_retried(neo4j_db, atf):
    with_notes(neo4j_db, atf)
    with relay_that_fails(neo4j_db, b"MERGE (n:Note") as address:
        kb.open(address).add_note("comment", "M701", "kept")
    assert list(kb.open(neo4j_db).notes().text)[-1] == "kept"


@pytest.mark.slow
@pytest.mark.parametrize("most_bytes", [100, 100_000])
def test_a_disk_that_takes_no_more_leaves_the_previous_graph(most_bytes, embedded_db, atf):
    base = with_notes(embedded_db, atf)
    graph, notes = whole_graph(embedded_db), said(base)

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (most_bytes, most_bytes))

    done = kb_process("build", atf(NEXT), "--db", embedded_db, preexec_fn=limit)
    assert (done.returncode, "Traceback" in done.stderr) == (1, False)
    assert "check the free space" in done.stderr
    assert whole_graph(embedded_db) == graph
    assert_mended_by_running_again(base, embedded_db, atf(NEXT), notes)


def test_a_second_job_is_refused_while_readers_and_notes_go_on(base, db, atf):
    base.build(atf(SMALL))
    seen = []

    def meanwhile(stage):
        if stage == "Writing":
            seen.append(kb_process("label", "--db", db).stderr)
            seen.append(
                kb_process("note", "add", "comment", "M701", "meanwhile", "--db", db).returncode
            )
            seen.append(kb.open(db).status()["tablets"])

    base.build(atf(NEXT), progress=meanwhile)
    assert "Another job is running" in seen[0]
    assert seen[1:] == [0, 3]
    assert cypher(db, "MATCH (n:Note)-->() RETURN n.text AS text") == [{"text": "meanwhile"}]


@pytest.mark.slow
def test_a_reader_follows_rebuilds_by_another_process(base, db, atf):
    base.build(atf(SMALL))
    counts = set()
    with ThreadPoolExecutor() as pool:
        job = pool.submit(
            lambda: [kb_process("load", atf(tablet(n, "M700 ,")), "--db", db) for n in (6, 7, 8)]
        )
        while not job.done():
            counts.add(base.status()["tablets"])
    assert counts <= {3, 4, 5, 6}
    assert base.status()["tablets"] == 6


@pytest.mark.parametrize("damage", ["flipped", "deleted", "other engine"])
def test_a_damaged_graph_is_rebuilt_from_the_plain_files(damage, embedded_db, atf, caplog):
    with_notes(embedded_db, atf).close()
    graph, folder = whole_graph(embedded_db), Path(embedded_db)
    current = folder / "generations" / json.loads((folder / "store.json").read_text())["generation"]
    page = next(current.glob("graph/Numeral_0.*"))
    if damage == "flipped":
        page.write_bytes(page.read_bytes().replace(b"N14", b"N41"))
    elif damage == "deleted":
        page.unlink()
    else:
        record = current / "graph.json"
        record.write_text(json.dumps(json.loads(record.read_text()) | {"engine": "1.0"}))
    assert kb.open(embedded_db).status()["numerals"] == 9
    assert "Rebuilding" in caplog.text
    assert whole_graph(embedded_db) == graph


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("thesis.txt", "mine", "is not a store"),
        ("store.json", '{"shop": 1}', "is not a store"),
        ("store.json", '{"application": "proto-elamite-kb", "format": 99}', "format 99"),
    ],
)
def test_a_foreign_or_newer_folder_is_refused_untouched(name, content, cause, tmp_path):
    (tmp_path / name).write_text(content)
    base = kb.open(tmp_path)
    for use in (
        base.status,
        lambda: base.build(sample=3),
        lambda: base.add_note("comment", "M1", "x"),
    ):
        with pytest.raises(kb.KbError, match=cause):
            use()
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(name, content)]


def test_a_newer_neo4j_store_is_refused_untouched(neo4j_db, atf):
    base = with_notes(neo4j_db, atf)
    cypher(neo4j_db, "MATCH (b:Build) SET b.format = 99", write=True)
    graph = whole_graph(neo4j_db)
    with pytest.raises(kb.KbError, match="format 99"):
        base.build(atf(NEXT))
    assert whole_graph(neo4j_db) == graph


def with_virtual_memory(kilobytes):
    return lambda: resource.setrlimit(resource.RLIMIT_AS, (kilobytes * 1024,) * 2)


@pytest.mark.slow
def test_the_engine_works_within_a_limit_on_virtual_memory(embedded_db, atf):
    for command in (("build", atf(SMALL)), ("ask", "reading-distribution")):
        done = kb_process(*command, "--db", embedded_db, preexec_fn=with_virtual_memory(4_000_000))
        assert (done.returncode, done.stderr) == (0, "")


def test_an_engine_that_cannot_start_names_the_limit_and_starts_no_rebuild(embedded_db, atf):
    kb.open(embedded_db).build(atf(SMALL))
    done = kb_process(
        *("query", "RETURN 1", "--db", embedded_db),
        env={"ARCADEDB_NATIVE_ISOLATE_ARGS": "-XX:ReservedAddressSpaceSize=32g"},
        preexec_fn=with_virtual_memory(4_000_000),
    )
    assert done.stderr.startswith("Error: The embedded engine cannot start")
    assert "3,906 MB (ulimit -v)" in done.stderr


def test_a_rename_waits_for_a_file_that_windows_holds_open(tmp_path, monkeypatch):
    refusals, replace = [PermissionError] * 2, Path.replace

    def held_open(path, target):
        if refusals:
            raise refusals.pop()
        return replace(path, target)

    monkeypatch.setattr(atomic, "_WAITS", (0, 0))
    monkeypatch.setattr(Path, "replace", held_open)
    atomic.write_atomically(tmp_path / "file", b"new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"new"]

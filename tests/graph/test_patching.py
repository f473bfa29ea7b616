"""After a note, the embedded store changes a copy of its graph."""

import signal
import subprocess
import sys
from pathlib import Path

import pytest

import kb
from tests.parts import SMALL, store_only, whole_graph


@pytest.fixture
def base(embedded_db, atf):
    with kb.open(embedded_db) as opened:
        opened.build(atf(SMALL))
        yield opened


def current(db, name):
    return max(Path(db).glob(f"generations/*/{name}"), key=lambda path: path.stat().st_mtime_ns)


def test_a_patched_graph_is_the_one_that_would_be_written_whole(base, embedded_db):
    assert base.label().written == 0
    notes = [("assumption", "M701", "S"), ("label", "X000003:3:num", "B")]
    notes += [("correction", "X000001:2", "M702 M799 , 7(N14)"), ("correction", "X000002:3", "x")]
    steps = [lambda note=note: base.add_note(*note) for note in notes]
    for step in (*steps, lambda: base.remove_note(base.notes().id[0])):
        step()
        patched, graph = base.last_report().written, whole_graph(embedded_db)
        current(embedded_db, "rows.json").write_text("damaged")
        assert 0 < patched < base.label().written / 2
        assert whole_graph(embedded_db) == graph


def test_damage_is_not_copied(base, embedded_db):
    graph = whole_graph(embedded_db)
    base.query("RETURN 1")  # the graph is open, and was intact then
    current(embedded_db, "graph/schema.json").write_text("{}")
    assert base.label().written > 100
    assert whole_graph(embedded_db) == graph


@pytest.mark.slow
@pytest.mark.parametrize(("function", "nth"), [("execute", 16), ("Generation.complete", 1)])
def test_a_job_killed_while_patching_leaves_the_previous_graph(
    function, nth, base, embedded_db, atf
):
    graph = whole_graph(embedded_db)
    store_only(embedded_db, ("assumption", "M701", "S"))
    job = [sys.executable, Path(__file__).with_name("killed_job.py"), embedded_db, atf(SMALL)]
    assert subprocess.run([*job, function, str(nth)]).returncode == -signal.SIGKILL
    assert whole_graph(embedded_db) == graph
    assert base.label().bases["assumption"] == 2

"""Another version of the engine is judged by its answers, and not by its number."""

from pathlib import Path

import pytest

import kb
from kb.graph.stores.embedded import admission, engine, starting
from tests.cypher.recording import as_neo4j_answers
from tests.parts import SMALL, run_kb, whole_graph


@pytest.fixture
def other_version(monkeypatch, tmp_path):
    """Gives the engine another number, as a new process would find it."""
    monkeypatch.setenv("KB_CACHE", str(tmp_path / "cache"))

    def install(version):
        monkeypatch.setattr(starting.arcadedb(), "__version__", version)
        admission._admit.cache_clear()

    return install


def answer_wrongly(monkeypatch, mistake):
    """The real engine, given each query with a mistake that a new version might make."""
    rows = engine.Graph._rows
    monkeypatch.setattr(
        engine.Graph, "_rows", lambda graph, cypher, *rest: rows(graph, mistake(cypher), *rest)
    )


def test_the_recorded_answers_are_neo4js(neo4j_db):
    assert as_neo4j_answers(neo4j_db) == admission.RECORDING.read_text()


def test_the_installed_engine_gives_them():
    assert admission.first_fault() is None


def test_a_version_that_answers_rightly_is_checked_once(other_version, embedded_db, atf):
    kb.open(embedded_db).build(atf(SMALL))
    graph, said = whole_graph(embedded_db), []
    for version in ("27.1.0", "27.1.0", "27.2.0"):
        other_version(version)
        done = run_kb("query", "MATCH (t:Tablet) RETURN count(t)", "--db", embedded_db)
        assert done.stdout.split()[-1] == "3"
        said.append(f"{version} is new here. It passed" in done.stderr)
    assert said == [True, False, True]
    assert whole_graph(embedded_db) == graph


@pytest.mark.parametrize(
    ("mistake", "fault"),
    [
        (lambda cypher: cypher.replace(" DESC", ""), "another answer"),
        (lambda cypher: cypher.replace("OPTIONAL ", ""), "another answer"),
        (lambda cypher: cypher.replace("UNION", "ONION"), "refuses"),
        (lambda cypher: cypher.no_such_method(), "fails on a small graph"),
    ],
    ids=["order", "optional", "syntax", "interface"],
)
def test_a_version_that_answers_wrongly_is_refused_with_the_cure(
    mistake, fault, other_version, embedded_db, atf, monkeypatch, tmp_path
):
    kb.open(embedded_db).build(atf(SMALL))
    marker = Path(embedded_db, "store.json").read_text()
    other_version("27.1.0")
    answer_wrongly(monkeypatch, mistake)
    for command in (
        ("ask", "reading-distribution", "--db", embedded_db),
        ("label", "--db", embedded_db),
        ("build", atf(SMALL), "--db", tmp_path / "new"),
    ):
        done = run_kb(*command)
        assert (done.returncode, done.stdout) == (1, "")
        cure = f"--with arcadedb=={admission.COMPARED_VERSION}"
        assert all(each in done.stderr for each in ("27.1.0", fault, cure)), done.stderr
    assert Path(embedded_db, "store.json").read_text() == marker

"""Admitting a version of the engine: on a small graph, it must answer as Neo4j did."""

import hashlib
import json
import logging
import tempfile
from collections.abc import Iterator
from contextlib import closing, suppress
from functools import cache
from pathlib import Path
from typing import Any

from kb.common.errors import KbError, QueryError
from kb.common.release import VERSION
from kb.graph.results import Result
from kb.graph.stores.embedded import engine
from kb.graph.stores.embedded.starting import USE_NEO4J
from kb.graph.stores.embedded.writer import GraphWriter
from kb.graph.tables import Tables
from loaders.cache import cache_folder

# `python -m benchmarks.cypher` has compared this one with Neo4j at length, so it needs no check.
COMPARED_VERSION = "26.11.1.dev2"
RECORDING = Path(__file__).with_name("recorded_answers.json")

_log = logging.getLogger("kb")


def require_admitted_engine() -> None:
    if (version := engine.version()) != COMPARED_VERSION:
        _admit(version)


def has_admitted_engine() -> bool:
    try:
        require_admitted_engine()
    except KbError:
        return False
    return True


@cache
def _admit(version: str) -> None:
    # Another release may rewrite queries otherwise, or ask more of them.
    checked = hashlib.sha256(f"{version} {VERSION} ".encode() + RECORDING.read_bytes())
    passed = cache_folder() / "admitted-engines" / checked.hexdigest()[:16]
    if passed.exists():
        return
    if fault := first_fault():
        raise KbError(
            f"ArcadeDB {version} does not answer as Neo4j does, so it is not used: {fault}. "
            f"The store is unharmed. In the project's folder, run "
            f"`uv tool install --editable . --with arcadedb=={COMPARED_VERSION}`, or {USE_NEO4J}."
        )
    _log.warning("ArcadeDB %s is new here. It passed the check against Neo4j's answers.", version)
    with suppress(OSError):  # then the next command checks again
        passed.parent.mkdir(parents=True, exist_ok=True)
        passed.write_text(version, "utf-8")


def first_fault() -> str | None:
    """The first thing that the engine gets wrong, in words."""
    recording = json.loads(RECORDING.read_bytes())
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as work:
        folder, tables = Path(work, "graph"), small_graph(recording)
        try:
            with closing(GraphWriter(folder)) as writer:
                writer.start(tables)
                writer.finish(tables)
            return next(_wrong_answers(engine.Graph(folder), recording["answers"]), None)
        except Exception as error:  # a version that we have never seen can fail in any way
            return f"it fails on a small graph in {work} ({engine.reason_in(str(error))})"


def small_graph(recording: dict[str, Any]) -> Tables:
    tables = Tables()
    for label, properties in recording["nodes"]:
        tables.set(label, properties["id"], properties)
    labels = {properties["id"]: label for label, properties in recording["nodes"]}
    for start, edge_type, end, properties in recording["edges"]:
        tables.edges_of(labels[start], edge_type, labels[end]).append((start, end, properties))
    return tables


def values_of(result: Result) -> list[list[Any]]:
    return [list(row.values()) for row in result.rows]


def _wrong_answers(graph: engine.Graph, answers: list[Any]) -> Iterator[str]:
    for cypher, parameters, recorded in answers:
        try:
            answer = values_of(graph.query(cypher, parameters, None))
        except QueryError:
            yield f"it refuses `{cypher}`"
            continue
        # As JSON, since Python takes 1, 1.0 and true to be equal.
        if json.dumps(answer, sort_keys=True) != json.dumps(recorded, sort_keys=True):
            yield f"it gives another answer to `{cypher}`"

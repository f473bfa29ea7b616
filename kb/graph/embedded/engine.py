"""Starting ArcadeDB, and querying a graph read-only."""

import os
import re
import threading
from collections.abc import Mapping
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any
from weakref import WeakValueDictionary

from kb.errors import KbError, QueryError
from kb.graph import cypher_text, results
from kb.graph.model import NODES
from kb.graph.results import Node, Relationship, Result
from kb.graph.store import DamagedGraphError

_OPTIONS = (
    "-Darcadedb.opencypher.loadCsv.allowFileUrls=false",
    "-Darcadedb.opencypher.loadCsv.allowRemoteUrls=false",
)
# The engine writes these two on closing, even from a read-only open.
REWRITTEN_BY_READERS = ("last-tx-id.bin", "statistics.json")
_RID = r"#\d+:\d+"
_PATH = re.compile(rf"\({_RID}\)(?:-\[{_RID}\]->\({_RID}\))*")
_JAVA_NOISE = re.compile(r"^.*?(?:Exception|Error): |\s*\(caused by .*", re.S)

# The engine lets a process open a folder only once, so graphs are shared while in use.
_open_graphs: WeakValueDictionary[Path, "Graph"] = WeakValueDictionary()
_opening = threading.Lock()


@cache
def arcadedb() -> Any:
    os.environ.setdefault("ARCADEDB_LOG_CONSOLE", "0")
    variable = "ARCADEDB_NATIVE_ISOLATE_ARGS"
    os.environ[variable] = " ".join([*_OPTIONS, os.environ.get(variable, "")])
    try:
        import arcadedb as engine
    except ImportError:
        raise KbError(
            "The embedded engine is not installed; it has no build for some platforms, such as "
            "Intel Macs. Use Neo4j: run `kb neo4j start` and pass its address as --db."
        ) from None
    return engine


def version() -> str:
    return str(arcadedb().__version__)


def reason_in(message: str) -> str:
    """The engine's own words, without the names of Java classes."""
    return " ".join(_JAVA_NOISE.sub("", message).split())[:300].rstrip(".")


def open_graph(folder: Path) -> "Graph":
    with _opening:
        graph = _open_graphs.get(folder)
        if graph is None:
            graph = _open_graphs[folder] = Graph(folder)
        return graph


class Graph:
    """Closes when the last reference to it goes."""

    def __init__(self, folder: Path) -> None:
        engine = arcadedb()
        try:
            self._database = engine.open_database(str(folder), read_only=True)
        except engine.ArcadeDBError as error:
            raise DamagedGraphError("The graph cannot be opened.") from error

    def query(self, cypher: str, parameters: Mapping[str, Any], most_rows: int | None) -> Result:
        arguments = [dict(parameters)] if parameters else []
        try:
            with self._database.query("opencypher", cypher, *arguments) as cursor:
                stop = None if most_rows is None else most_rows + 1
                rows = cursor.to_list() if stop is None else list(islice(cursor.iter_dicts(), stop))
            shaped = [{key: self._shape(v) for key, v in row.items()} for row in rows[:most_rows]]
        except (arcadedb().ArcadeDBError, TypeError) as error:
            raise QueryError(_explain(str(error))) from None
        columns = list(rows[0]) if rows else cypher_text.columns(cypher)
        return Result(columns, shaped, len(shaped) < len(rows))

    def _shape(self, value: Any) -> Any:
        if isinstance(value, str):
            return self._path(value) if value[:2] == "(#" and _PATH.fullmatch(value) else value
        if isinstance(value, list):
            return [self._shape(each) for each in value]
        if not isinstance(value, dict):
            return value if value is None or isinstance(value, int | float) else str(value)
        if "@rid" not in value:
            return {key: self._shape(each) for key, each in value.items()}
        properties = {key: each for key, each in value.items() if key[0] != "@"}
        if value["@type"] in NODES:
            return Node.of([value["@type"]], properties)
        ends = self._select("@out.id AS a, @in.id AS b", value["@rid"])
        return Relationship.of(value["@type"], ends["a"], ends["b"], properties)

    def _path(self, text: str) -> results.Path:
        steps = [self._shape(self._select("*, @rid, @type", rid)) for rid in re.findall(_RID, text)]
        return results.Path(nodes=steps[::2], relationships=steps[1::2])

    def _select(self, fields: str, rid: object) -> Any:
        if re.fullmatch(_RID, str(rid)):
            for row in self._database.query("sql", f"SELECT {fields} FROM {rid}").to_list():
                return row
        raise QueryError(f"The result refers to {rid}, which is not in the graph.")


def _explain(message: str) -> str:
    if "NotIdempotent" in message or "ReadOnly" in message:
        return "The embedded graph is read-only. Use `kb note` to record things, or Neo4j to write."
    reason = reason_in(message)
    if "ParameterMissing" in message:
        return f"{reason}. Pass each with -p name=value."
    return f"{reason}. Mend the query; `kb schema` lists what the graph holds."

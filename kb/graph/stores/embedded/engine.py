"""Querying a graph read-only."""

import re
import threading
import time
from collections.abc import Collection, Mapping
from functools import lru_cache, partial
from itertools import islice
from pathlib import Path
from typing import Any
from weakref import WeakValueDictionary

from kb.common.errors import QueryError
from kb.graph import results
from kb.graph.cypher.hiding import hidden_from, without_bookkeeping
from kb.graph.cypher.parsing import parse
from kb.graph.model import NODES
from kb.graph.results import Node, Relationship, Result
from kb.graph.stores.embedded.rewriting import rewrite
from kb.graph.stores.embedded.rewriting.failing import message_in
from kb.graph.stores.embedded.starting import arcadedb
from kb.graph.stores.store import DamagedGraphError

# The engine writes these two on closing, even from a read-only open.
REWRITTEN_BY_READERS = ("last-tx-id.bin", "statistics.json")
_RID = r"#\d+:\d+"
_PATH = re.compile(rf"\({_RID}\)(?:-\[{_RID}\]->\({_RID}\))*")
_PLAIN = {str, int, float, bool, type(None)}
_JAVA_NOISE = re.compile(r"^.*?(?:Exception|Error): |\s*\(caused by .*", re.S)

# The engine lets a process open a folder only once, so graphs are shared while in use.
_open_graphs: WeakValueDictionary[Path, "Graph"] = WeakValueDictionary()
_opening = threading.Lock()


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
        statement = parse(sent := without_bookkeeping(cypher))
        rewritten, columns = rewrite(sent, parameters)
        plan = None
        if statement.get("EXPLAIN", "PROFILE"):
            plan = self._rows(f"EXPLAIN {rewritten}", parameters, None)[0]["executionPlanAsString"]
            plan = f"The embedded store runs this as:\n\n{rewritten}\n\n{plan.rstrip()}"
        if statement.get("EXPLAIN"):
            return Result(list(columns), [], plan=plan)
        started = time.perf_counter()
        rows = self._rows(rewritten, parameters, None if most_rows is None else most_rows + 1)
        if plan:
            plan += f"\n\nRows: {len(rows):,}, in {time.perf_counter() - started:.3f} seconds"
        # The engine gives a path as text, which must not be looked for where there is none.
        has_paths = _may_give_paths(sent)
        plain = _PLAIN - {str} if has_paths else _PLAIN
        shape = partial(self._shape, hidden=hidden_from(cypher), has_paths=has_paths)
        shaped = [
            {
                name: value if type(value := row[key]) in plain else shape(value)
                for name, key in columns.items()
            }
            for row in rows[:most_rows]
        ]
        return Result(list(columns), shaped, len(shaped) < len(rows), plan)

    def _rows(self, cypher: str, parameters: Mapping[str, Any], most: int | None) -> list[Any]:
        arguments = [dict(parameters)] if parameters else []
        try:
            with self._database.query("opencypher", cypher, *arguments) as cursor:
                return list(cursor.to_list() if most is None else islice(cursor.iter_dicts(), most))
        except (arcadedb().ArcadeDBError, TypeError, OverflowError) as error:
            cure = "Mend the query; `kb schema` lists what the graph holds."
            raise QueryError(message_in(str(error)) or f"{reason_in(str(error))}. {cure}") from None

    def _shape(self, value: Any, hidden: Collection[str] = (), has_paths: bool = False) -> Any:
        if isinstance(value, str):
            return self._path(value) if has_paths and _PATH.fullmatch(value) else value
        if isinstance(value, list):
            return [self._shape(item, hidden, has_paths) for item in value]
        if not isinstance(value, dict):
            return value if value is None or isinstance(value, int | float) else str(value)
        if "@rid" not in value:
            return {
                key: self._shape(item, hidden, has_paths)
                for key, item in value.items()
                if key not in hidden
            }
        properties = {key: item for key, item in value.items() if key[0] != "@"}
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


@lru_cache(maxsize=512)
def _may_give_paths(cypher: str) -> bool:
    statement = parse(cypher)
    named = (path.get("variable") for path in statement.walk("path", "pattern_comprehension"))
    return any(named) or any(statement.walk("shortest"))

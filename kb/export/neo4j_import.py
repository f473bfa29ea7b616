"""Files for `neo4j-admin database import full`. The result is a working store, notes included."""

from collections.abc import Iterable, Sequence

from kb.graph.model import EDGES, NODES, constraints
from kb.graph.model.declaration import Property
from kb.graph.tables import Tables

_TYPES = {"int": "long", "float": "double", "float[]": "double[]"}
_LIST_SEPARATOR = "\x1f"
# No hash equals this, so the first job on the new server checks every node.
_OWNED = "imported"


def files(tables: Tables) -> dict[str, bytes]:
    written, arguments = {}, ["--multiline-fields=true", "--array-delimiter=U+001F"]
    for label, rows in tables.nodes.items():
        properties = NODES[label].properties[1:]
        header = [f"id:ID({label})", "_kb", *_columns(properties)]
        lines = (
            [key, _OWNED, *(row.get(declared.name) for declared in properties)]
            for key, row in rows.items()
        )
        written[f"{label}.csv"] = _csv(header, lines)
        arguments.append(f"--nodes={label}={label}.csv")
    for edge_kind, edges in tables.edges.items():
        properties = EDGES[edge_kind.type].properties
        header = [f":START_ID({edge_kind.start})", f":END_ID({edge_kind.end})", "_kb:boolean"]
        lines = (
            [start, end, True, *((row or {}).get(declared.name) for declared in properties)]
            for start, end, row in edges
        )
        name = f"{'-'.join(edge_kind)}.csv"
        written[name] = _csv([*header, *_columns(properties)], lines)
        arguments.append(f"--relationships={edge_kind.type}={name}")
    written["import.args"] = "".join(f"{argument}\n" for argument in arguments).encode()
    schema = "".join(f"{statement};\n" for statement in constraints().values())
    written["schema.cypher"] = schema.encode()
    return written


def _columns(properties: Iterable[Property]) -> list[str]:
    return [
        f"{declared.name}:{_TYPES.get(declared.type, declared.type)}" for declared in properties
    ]


def _csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    lines = [",".join(header), *(",".join(map(_field, row)) for row in rows)]
    return "".join(f"{line}\n" for line in lines).encode()


def _field(value: object) -> str:
    """The importer tells an empty string from an absent property by its quotes."""
    if isinstance(value, list):
        value = _LIST_SEPARATOR.join(map(str, value))
    if isinstance(value, str):
        return '"' + value.replace('"', '""') + '"'
    return "" if value is None else str(value).lower()

"""The model in the form that `kb schema`, the explorer and the docs present."""

from typing import NamedTuple

from kb.graph.model import DECLARED, EDGES, NODES
from kb.graph.model.declaration import Property, is_public


class Section(NamedTuple):
    name: str
    pattern: str
    description: str
    properties: list[Property]


def sections() -> list[Section]:
    patterns = {label: f"(:{label})" for label in NODES} | {
        name: f"{_node(edge.starts)}-[:{name}]->{_node(edge.ends)}" for name, edge in EDGES.items()
    }
    return [
        Section(
            name,
            patterns[name],
            declared.description,
            [declared for declared in declared.properties if is_public(declared.name)],
        )
        for name, declared in DECLARED.items()
    ]


def _node(labels: tuple[str, ...]) -> str:
    return f"(:{'|'.join(labels)})" if labels else "()"


def schema_rows() -> list[dict[str, str | None]]:
    rows: list[dict[str, str | None]] = []
    for name, pattern, description, properties in sections():
        rows.append({"name": name, "property": None, "type": pattern, "description": description})
        rows += [
            {
                "name": name,
                "property": declared.name,
                "type": declared.type,
                "description": declared.description,
            }
            for declared in properties
        ]
    return rows

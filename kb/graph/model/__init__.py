"""Every node and relationship type, declared once.

Constraints, loading, exports, query warnings, `kb schema` and the reference page come from this.
"""

from collections.abc import Iterable

from kb.graph.model.declaration import EdgeType, NodeType, is_public
from kb.graph.model.edges import EDGE_TYPES
from kb.graph.model.nodes import NODE_TYPES

NODES = {node.label: node for node in NODE_TYPES}
EDGES = {edge.type: edge for edge in EDGE_TYPES}
DECLARED: dict[str, NodeType | EdgeType] = {**NODES, **EDGES}
PROPERTY_NAMES = sorted(
    {
        declared.name
        for owner in DECLARED.values()
        for declared in owner.properties
        if is_public(declared.name)
    }
)


def constraints(labels: Iterable[str] = NODES) -> dict[str, str]:
    """The schema as Neo4j takes it, by the name of each constraint."""
    names = {f"kb_{label.lower()}_id": label for label in labels}
    return {
        name: f"CREATE CONSTRAINT {name} IF NOT EXISTS FOR (n:{label}) REQUIRE n.id IS UNIQUE"
        for name, label in names.items()
    }

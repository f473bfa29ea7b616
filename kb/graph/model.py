"""Every node and relationship type, declared once.

Constraints, loading, exports, query warnings, `kb schema` and the reference page come from this.
"""

from kb.graph.declaration import EdgeType, NodeType, is_public
from kb.graph.edges import EDGE_TYPES
from kb.graph.nodes import NODE_TYPES

NODES = {node.label: node for node in NODE_TYPES}
EDGES = {edge.type: edge for edge in EDGE_TYPES}
DECLARED: dict[str, NodeType | EdgeType] = {**NODES, **EDGES}
PROPERTY_NAMES = sorted(
    {each.name for owner in DECLARED.values() for each in owner.properties if is_public(each.name)}
)


def constraints() -> list[str]:
    """The schema, as Neo4j takes it."""
    return [
        f"CREATE CONSTRAINT kb_{label.lower()}_id IF NOT EXISTS "
        f"FOR (n:{label}) REQUIRE n.id IS UNIQUE"
        for label in NODES
    ]

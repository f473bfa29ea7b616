"""The rows of the jobs that a run does not redo."""

from collections.abc import Collection

from kb.graph.model import EDGES, NODES
from kb.graph.tables import Tables
from kb.names import ids


def carry_over(old: Tables, new: Tables, jobs: Collection[str]) -> None:
    """Copy the results of `jobs` into `new`, except where they speak of a changed tablet."""
    unchanged = {
        tablet_id
        for tablet_id, row in new.nodes["Tablet"].items()
        if old.nodes["Tablet"].get(tablet_id, {}).get("_digest") == row["_digest"]
    }

    def is_outdated(label: str, node_id: str) -> bool:
        on_tablet = label in ("Tablet", "Entry", "Numeral", "Sum", "Finding")
        tablet = old.nodes[label][node_id].get("tablet", ids.tablet_of(node_id))
        return on_tablet and tablet not in unchanged

    for label, node in NODES.items():
        names = [each.name for each in node.properties if each.job in jobs]
        for node_id, row in old.nodes[label].items():
            if is_outdated(label, node_id):
                continue
            if row.get("job", node.job) in jobs:
                new.set(label, node_id, row)
            elif names and new.has(label, node_id):
                new.set(label, node_id, {name: row.get(name) for name in names})
    for edge_kind, edges in old.edges.items():
        new.edges[edge_kind] += [
            (start, end, properties)
            for start, end, properties in edges
            if new.has(edge_kind.start, start)
            and new.has(edge_kind.end, end)
            and old.nodes[edge_kind.start][start].get("job", EDGES[edge_kind.type].job) in jobs
            and not (is_outdated(edge_kind.start, start) or is_outdated(edge_kind.end, end))
        ]

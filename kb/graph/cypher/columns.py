"""The names that a query gives to its results."""

from kb.graph.cypher.parsing import parse
from kb.graph.cypher.tree import Tree


def named_items(projection: Tree) -> list[tuple[str, Tree]]:
    """An item without AS is named by its text."""
    return [
        (item.last.value if item.last.kind == "variable" else item.text, item)
        for item in projection.all("item")
    ]


def columns(cypher: str) -> list[str]:
    """Those that the last RETURN lists by name."""
    return [name for name, _ in named_items(parse(cypher)["query"].last.last)]

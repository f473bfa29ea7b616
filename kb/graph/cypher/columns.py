"""The names that a query gives to its results."""

from kb.graph.cypher.parsing import parse
from kb.graph.cypher.tree import Tree


def given_name(item: Tree) -> str | None:
    """That after AS, or of the variable in `n` or `n {.id}`."""
    named = item.last
    while named.kind in ("bracketed", "map_projection"):
        named = named.parts[0]
    return named.value if named.kind == "variable" else None


def named_items(projection: Tree) -> list[tuple[str, Tree]]:
    return [(given_name(item) or item.text, item) for item in projection.all("item")]


def columns(cypher: str) -> list[str]:
    """Those that the last RETURN lists by name."""
    return [name for name, _ in named_items(parse(cypher)["query"].last.last)]

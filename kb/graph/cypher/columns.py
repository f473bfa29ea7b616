"""The names that a query gives to its results."""

from kb.graph.cypher.parsing import parse
from kb.graph.cypher.tree import Edit, Tree, edited, quoted


def given_name(item: Tree) -> str | None:
    """That after AS, or of the variable in `n` or `n {.id}`."""
    named = item.last
    while named.kind in ("bracketed", "map_projection"):
        named = named.parts[0]
    return named.value if named.kind == "variable" else None


def named_items(projection: Tree) -> list[tuple[str, Tree]]:
    return [(given_name(item) or item.text, item) for item in projection.all("item")]


def returned(branch: Tree) -> dict[str, Tree]:
    """The expression of each column that its RETURN lists by name."""
    return {name.strip(): item.parts[0] for name, item in named_items(branch.last)}


def edited_under_its_names(statement: Tree, *edits: Edit) -> str:
    """A column that has no name but its own text keeps that name."""
    names = [
        (item.end, item.end, f" AS {quoted(name)}")
        for projection in statement.walk("return")
        for name, item in named_items(projection)
        if not item.get("AS") and any(item.start <= start < item.end for start, *_ in edits)
    ]
    return edited(statement.source, *edits, *names)


def columns(cypher: str) -> list[str]:
    """Those that the last RETURN lists by name."""
    return [name for name, _ in named_items(parse(cypher)["query"].last.last)]

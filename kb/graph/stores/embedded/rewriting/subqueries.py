"""Expressions that hold a pattern. Each becomes a subquery with a MATCH.

The engine matches a bare pattern by other means, which take a null node for any node.
"""

from kb.graph.cypher.tree import Tree
from kb.graph.stores.embedded.rewriting.clauses import query
from kb.graph.stores.embedded.rewriting.expressions import rewrites
from kb.graph.stores.embedded.rewriting.patterns import ELEMENTS
from kb.graph.stores.embedded.rewriting.scope import Code, Scope
from kb.graph.stores.embedded.rewriting.types import BOOLEAN, INTEGER, list_of

_RESULT = Tree("variable", "the result")


@rewrites("nested")
def _nested(tree: Tree, scope: Scope) -> Code:
    body = tree.get("query") or _query(tree["pattern"].parts, tree.all("where"))
    return _subquery(tree.parts[0].kind, body, tree, scope)


@rewrites("chain")
def _chain(tree: Tree, scope: Scope) -> Code:
    for element in tree.all(*ELEMENTS):
        if (variable := element.get("variable")) and variable.value not in scope.variables:
            raise variable.error(
                f"A pattern in a condition cannot bring in `{variable.value}`",
                "Put the pattern in EXISTS { }.",
            )
    return _subquery("EXISTS", _query([Tree("path", parts=tree.parts)], []), tree, scope)


@rewrites("pattern_comprehension")
def _pattern_comprehension(tree: Tree, scope: Scope) -> Code:
    named = tree.parts[: tree.parts.index(tree["chain"])]
    path = Tree("path", parts=(*named, *tree["chain"].parts))
    return _subquery("COLLECT", _query([path], tree.all("where"), tree.last), tree, scope)


@rewrites("shortest")
def _shortest(tree: Tree, scope: Scope) -> Code:
    paths = _subquery(
        "COLLECT", _query([Tree("path", parts=(_RESULT, tree))], [], _RESULT), tree, scope
    )
    return Code(f"head({paths.text})", paths.type.element) if tree.get("SHORTESTPATH") else paths


def _query(paths: "list[Tree] | tuple[Tree, ...]", where: list[Tree], *returned: Tree) -> Tree:
    match = Tree("match", parts=(Tree("pattern", parts=tuple(paths)), *where))
    returns = (Tree("return", parts=(Tree("item", parts=(value, _RESULT)),)) for value in returned)
    return Tree("query", parts=(Tree("branch", parts=(match, *returns)),))


def _subquery(keyword: str, body: Tree, place: Tree, scope: Scope) -> Code:
    inner = scope.inner(place.variables(), in_expression=True)
    text, columns = query(body, inner, needs_return=keyword == "COLLECT")
    # Without brackets, the engine takes `COUNT { } * 2` or `[COUNT { }]` for the subquery alone.
    enclosed = f"({keyword} {{ {text} }})"
    if keyword != "COLLECT":
        return Code(enclosed, BOOLEAN if keyword == "EXISTS" else INTEGER)
    if len(columns) != 1:
        raise place.error("COLLECT { } takes one column", "Return a list or a map.")
    [column] = columns.values()
    return Code(enclosed, list_of(column.type))

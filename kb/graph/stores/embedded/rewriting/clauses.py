"""A query, clause by clause."""

from collections.abc import Callable
from dataclasses import replace

from kb.common.errors import QueryError
from kb.graph.cypher.tree import Tree, called, keyword
from kb.graph.stores.embedded.rewriting import types
from kb.graph.stores.embedded.rewriting.expressions import condition, expression
from kb.graph.stores.embedded.rewriting.matching import matching
from kb.graph.stores.embedded.rewriting.projections import project
from kb.graph.stores.embedded.rewriting.scope import Code, Scope, listed

Columns = dict[str, Code]

_REFUSALS = {
    "writing": "The embedded graph is read-only. Record things with `kb note`, or use Neo4j.",
    "loading": "LOAD CSV is off on the embedded store. Pass the rows as a parameter, or use Neo4j.",
    "administering": "The embedded store has no SHOW, USE or other administration. `kb schema` "
    "lists the labels, and each has a unique, indexed `id`.",
}
# Each procedure's one column, and a query for it. Neo4j lists only the types that are in use.
_PROCEDURES = {
    "db.labels": ("label", "CALL db.labels() YIELD label RETURN label"),
    "db.relationshiptypes": ("relationshipType", "MATCH ()-[r]->() RETURN DISTINCT type(r)"),
}


def query(tree: Tree, scope: Scope, *, needs_return: bool = True) -> tuple[str, Columns]:
    for clause in tree.walk(*_REFUSALS):
        raise QueryError(_REFUSALS[clause.kind])
    return _union(tree, [(branch, scope) for branch in tree.all("branch")], needs_return)


def _union(
    tree: Tree, branches: list[tuple[Tree, Scope]], needs_return: bool
) -> tuple[str, Columns]:
    unions = {bool(union.get("ALL")) for union in tree.all("union")}
    if len(unions) > 1:
        raise tree["union"].error("UNION and UNION ALL are mixed", "Put one in a CALL () { }.")
    written = [_branch(branch, scope, needs_return) for branch, scope in branches]
    first, scope = written[0][1], branches[0][1]
    if any(outputs.keys() != first.keys() for _, outputs in written):
        raise tree["union"].error(
            "The parts of a UNION differ in their columns", "Name them alike."
        )
    columns = {
        name: scope.fresh(name, types.common(*(outputs[name].type for _, outputs in written)))
        for name in first
    }
    texts = []
    for clauses, outputs in written:
        items = (f"{outputs[name].text} AS {column.text}" for name, column in columns.items())
        texts.append("\n".join([*clauses, f"RETURN {', '.join(items) or '1 AS nothing'}"]))
    return ("\nUNION ALL\n" if True in unions else "\nUNION\n").join(texts), columns


def _branch(branch: Tree, scope: Scope, needs_return: bool) -> tuple[list[str], Columns]:
    clauses: list[str] = []
    for clause in branch.parts:
        if clause.kind == "return" and clause is branch.last:
            return clauses, project(clause, scope, clauses)
        if clause.kind not in _CLAUSES:
            raise clause.error(f"{clause.kind.upper()} cannot stand here", "Use WITH, then RETURN.")
        scope = _CLAUSES[clause.kind](clause, scope, clauses)
    if [part.kind for part in branch.parts] == ["procedure"]:
        return clauses, dict(scope.variables)
    if needs_return:
        raise branch.last.error("The query does not end with RETURN", "Add one.")
    return clauses, {}


def _with(clause: Tree, scope: Scope, clauses: list[str]) -> Scope:
    outputs = project(clause, scope, clauses)
    for name, code in scope.imported.items():
        if outputs.get(name, code) != code:
            scope.require_unused(name, clause)
    return scope.keeping(outputs)


def _unwind(clause: Tree, scope: Scope, clauses: list[str]) -> Scope:
    items, name = expression(clause.parts[1], scope), clause.last.value
    scope.require_unused(name, clause.last)
    item = scope.fresh(name, items.type.element if items.type.name == "list" else items.type)
    clauses.append(f"UNWIND {items.text} AS {item.text}")
    return scope.adding({name: item})


def _subquery(clause: Tree, scope: Scope, clauses: list[str]) -> Scope:
    body, imports = clause["query"], clause.get("imports")
    if imports:
        for variable in imports.all("variable"):
            scope.lookup(variable)  # which fails if it is unknown
    branches = []
    for branch in body.all("branch"):
        listing = imports or (branch.parts[0] if branch.parts[0].kind == "with" else Tree("none"))
        inner = scope.inner(scope.variables if listing.get("star") else listing.variables())
        # What a leading WITH imports, a later one may drop.
        branches.append((branch, inner if imports else replace(inner, imported={})))
    text, columns = _union(body, branches, needs_return=True)
    for name in columns:
        scope.require_unused(name, body)
    taken = listed(code for _, inner in branches for code in inner.variables.values())
    clauses.append(f"{keyword(clause, 'OPTIONAL')}CALL ({taken}) {{ {text} }}")
    return scope.adding(columns)


def _procedure(clause: Tree, scope: Scope, clauses: list[str]) -> Scope:
    if called(clause) not in _PROCEDURES or clause.last.kind not in ("dotted", "yield"):
        raise clause.error(
            "The embedded store has no procedures but db.labels() and db.relationshipTypes()",
            "`kb schema` describes the graph, and `MATCH (n) UNWIND keys(n) AS key "
            "RETURN DISTINCT labels(n), key` lists the properties in use.",
        )
    column, rows = _PROCEDURES[called(clause)]
    yielded = clause.get("yield") or Tree("yield")
    if any(output["key"].value != column for output in yielded.all("output")):
        raise yielded.error("The procedure has no such column", f"Write `YIELD {column}`.")
    name = yielded["output"].last.value if yielded.get("output") else column
    scope.require_unused(name, clause)
    scope = scope.adding({name: scope.fresh(name, types.STRING)})
    clauses.append(f"CALL () {{ {rows} AS {scope.variables[name].text} }}")
    if where := yielded.get("where"):
        test = condition(where.last, scope)
        clauses.append(f"WITH {listed(scope.variables.values())} WHERE {test}")
    return scope


_CLAUSES: dict[str, Callable[[Tree, Scope, list[str]], Scope]] = {
    "match": matching,
    "with": _with,
    "paging": _with,
    "unwind": _unwind,
    "subquery": _subquery,
    "procedure": _procedure,
}

"""WITH and RETURN, as a run of clauses that each do one thing.

In one clause the engine forgets a relationship that only ORDER BY uses, filters before it limits,
and takes `*` for a grouping key.
"""

from collections.abc import Mapping

from kb.graph.cypher.columns import given_name, named_items
from kb.graph.cypher.tree import Tree
from kb.graph.stores.embedded.rewriting.aggregates import aggregate, aggregates_in
from kb.graph.stores.embedded.rewriting.checks import bounded, require, require_orderable
from kb.graph.stores.embedded.rewriting.expressions import condition, expression
from kb.graph.stores.embedded.rewriting.scope import Code, Scope, listed


class _Step:
    """One WITH."""

    def __init__(self, scope: Scope, *kept: Code) -> None:
        self._scope = scope
        self._items = {code.text: code for code in kept}

    def hold(self, name: str, code: Code) -> Code:
        """A variable with this value."""
        if code.text not in self._items:
            is_variable = code.text.isidentifier() and code.text[-1].isdigit()
            self._items[code.text] = code if is_variable else self._scope.fresh(name, code.type)
        return self._items[code.text]

    @property
    def variables(self) -> list[Code]:
        return list(self._items.values())

    def written(self, keyword: str = "WITH") -> str:
        items = (
            text if text == held.text else f"{text} AS {held.text}"
            for text, held in self._items.items()
        )
        return f"{keyword} {', '.join(items) or '0 AS nothing'}"


def project(clause: Tree, scope: Scope, clauses: list[str]) -> dict[str, Code]:
    """Appends to `clauses`, and returns the variables that `clause` lists."""
    items = _items(clause, scope)
    imported = list(scope.imported.values())
    calls = [call for tree in items.values() for call in aggregates_in(tree)]
    before = _aggregate(clause, items, calls, scope, clauses) if calls else scope
    step = _Step(scope, *imported)
    outputs = {name: step.hold(name, expression(tree, before)) for name, tree in items.items()}
    if calls or clause.get("DISTINCT"):
        after = scope.keeping(outputs)
    else:
        after = scope.adding(outputs)
        for later in clause.all("order", "where"):
            for name in sorted(later.variables() & scope.variables.keys() - outputs.keys()):
                step.hold(name, scope.variables[name])
    clauses.append(step.written("WITH DISTINCT" if clause.get("DISTINCT") else "WITH"))
    aliases = {tree: outputs[name] for name, tree in items.items()}
    _page_and_filter(clause, after, aliases, step.variables, clauses)
    return outputs


def _items(clause: Tree, scope: Scope) -> dict[str, Tree]:
    items = {}
    for name, item in named_items(clause):
        if name in items:
            raise item.error(f"There are two columns named `{name}`", "Rename one with AS.")
        if clause.kind == "with" and not given_name(item):
            raise item.error("An expression in WITH needs a name", "Add `AS name`.")
        items[name] = item.parts[0]
    if clause.get("star") or clause.kind == "paging":
        kept = sorted(scope.variables.keys() - items.keys())
        if clause.kind == "return":
            kept = [name for name in kept if name not in scope.imported]
            if not (kept or items):
                raise clause.error("RETURN * has no variables to return", "Name what you match.")
        items = {name: Tree("variable", name) for name in kept} | items
    return items


def _aggregate(
    clause: Tree, items: Mapping[str, Tree], calls: list[Tree], scope: Scope, clauses: list[str]
) -> Scope:
    """Groups the rows, and returns a scope that knows each key and aggregate."""
    keys = {name: tree for name, tree in items.items() if not any(aggregates_in(tree))}
    # In a subquery expression, Neo4j adds what is imported to each WITH and each ordered RETURN.
    carries_imports = scope.in_expression and (clause.kind == "with" or clause.get("order"))
    is_grouped = keys or (scope.imported and carries_imports)
    step = _Step(scope, *(scope.imported.values() if is_grouped else ()))
    computed = {tree: step.hold(name, expression(tree, scope)) for name, tree in keys.items()}
    variables = {tree.value: code for tree, code in computed.items() if tree.kind == "variable"}
    steps: dict[str, Code] = {}
    computed |= {call: aggregate(call, scope, steps) for call in calls}
    listing = ", ".join(f"{text} AS {held.text}" for text, held in steps.items())
    if is_grouped:
        clauses.append(f"{step.written()}, {listing}")
    elif scope.imported:  # as keys they would turn the one row for no matches into none
        body = "\n".join([*clauses, f"RETURN {listing}"])
        clauses[:] = [f"CALL ({listed(scope.imported.values())}) {{ {body} }}"]
    else:
        clauses.append(f"WITH {listing}")
    return scope.keeping(variables).knowing(computed)


def _page_and_filter(
    clause: Tree, scope: Scope, aliases: Mapping[Tree, Code], kept: list[Code], clauses: list[str]
) -> None:
    def within(tree: Tree) -> Scope:
        """An item written again means its alias, unless an alias has taken one of its names."""
        taken = {
            name for name, item in named_items(clause) if item.parts[0] != Tree("variable", name)
        }
        return scope.knowing(
            {
                item: code
                for item, code in aliases.items()
                if item.variables().isdisjoint(taken) or (item == tree and item.kind != "variable")
            }
        )

    step, words = _Step(scope, *kept), []
    if order := clause.get("order"):
        keys = []
        for sorting in order.all("sorting"):
            code = expression(sorting.parts[0], within(sorting.parts[0]))
            code = require_orderable(sorting, code)
            key = step.hold("key", code).text
            keys.append(f"{key} DESC" if sorting.get("descending") else key)
        words.append(f"ORDER BY {', '.join(keys)}")
    for bound in clause.all("skip", "limit"):
        rows = require(bound.last, expression(bound.last, scope.inner([])), ["integer"])
        words.append(f"{bound.kind.upper()} {bounded(rows).text}")
    if words:
        clauses.append(" ".join([step.written(), *words]))
    if where := clause.get("where"):
        test = condition(where.last, within(where.last))
        clauses.append(f"{_Step(scope, *kept).written()} WHERE {test}")

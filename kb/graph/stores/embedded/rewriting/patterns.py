"""Patterns. Conditions move out to the WHERE, since the engine drops some that stand inside."""

from dataclasses import replace
from itertools import pairwise

from kb.common.errors import QueryError
from kb.graph.cypher.operators import COMPARISONS, conjuncts
from kb.graph.cypher.tree import Tree, quoted
from kb.graph.stores.embedded.rewriting.checks import require
from kb.graph.stores.embedded.rewriting.expressions import condition, expression, label_expression
from kb.graph.stores.embedded.rewriting.scope import Code, Scope
from kb.graph.stores.embedded.rewriting.types import PATH, Type, list_of

ELEMENTS = ("node", "relationship")
_EXPRESSIONS = ("where", "map")
_PLAIN_OPERATORS = (*COMPARISONS, "IN", "STARTS WITH", "ENDS WITH", "CONTAINS")


def bind(pattern: Tree, scope: Scope) -> Scope:
    """`scope` with the variables that `pattern` brings in."""
    repeated = {
        id(element)
        for group in pattern.walk("group", outside=_EXPRESSIONS)
        for element in group.walk(*ELEMENTS, outside=_EXPRESSIONS)
    }
    new: dict[str, Code] = {}
    for part in pattern.walk("path", *ELEMENTS, outside=_EXPRESSIONS):
        if not (variable := part.get("variable")):
            continue
        type = PATH if part.kind == "path" else Type(part.kind, labels=_labels(part))
        if id(part) in repeated or lengths(part):
            type = list_of(type)
        if type.name not in ELEMENTS:
            scope.require_unused(variable.value, variable)
        if bound := scope.variables.get(variable.value) or new.get(variable.value):
            require(variable, bound, [type.name])
        else:
            new[variable.value] = scope.fresh(variable.value, type)
    return scope.adding(new)


def variables_of(pattern: Tree) -> list[Tree]:
    elements = pattern.walk(*ELEMENTS, outside=_EXPRESSIONS)
    return [variable for element in elements for variable in element.all("variable")]


def lengths(repeated: Tree) -> tuple[int, int | None] | None:
    """The fewest and most times that a relationship or group repeats, if it does."""
    if not (times := repeated.get("hops", "quantifier")):
        return None
    least, most = (times.get("exactly", bound) for bound in ("least", "most"))
    fewest = 1 if times.kind == "hops" or times.get("plus") else 0
    return int(least.value) if least else fewest, int(most.value) if most else None


def _labels(element: Tree) -> frozenset[str]:
    labels = element.get("labels")
    if not labels or any(labels.walk("label_not", "label_any")):
        return frozenset()
    return frozenset(label.value for label in labels.walk("label"))


class Pattern:
    """Writes the elements of one MATCH, and gathers its conditions."""

    def __init__(self, outer: Scope, scope: Scope, is_repeated: bool = False) -> None:
        self._outer, self._is_repeated = outer, is_repeated
        self.scope = scope
        self.conditions: list[str] = []

    def path(self, path: Tree) -> str:
        variable = path.get("variable")
        text = f"{self.scope.lookup(variable).text} = " if variable else ""
        elements = path.all(*ELEMENTS, "group")
        if any(left.kind == right.kind == "node" for left, right in pairwise(elements)):
            raise path.error("Two nodes stand side by side", "Put a comma or `--` between them.")
        writers = {"node": self.node, "relationship": self.relationship, "group": self._group}
        return text + "".join(writers[element.kind](element) for element in elements)

    def node(self, node: Tree) -> str:
        return f"({self._inside(node)})"

    def relationship(self, relationship: Tree) -> str:
        times = lengths(relationship)
        if times is None:
            return arrow(relationship, self._inside(relationship))
        if relationship.get("hops") and relationship.get("where"):
            raise relationship.error(
                "A relationship with * takes no WHERE", "Write `-[r WHERE ...]->{1,3}`."
            )
        parts = tuple(
            part for part in relationship.parts if part.kind not in ("hops", "quantifier")
        )
        once = Tree("path", parts=(Tree("node"), replace(relationship, parts=parts), Tree("node")))
        if relationship.get("where", "map"):
            return self._repeated(once, None, times)
        return arrow(relationship, self._inside(relationship) + hops(times))

    def _group(self, group: Tree) -> str:
        path = group["path"]
        if not (times := lengths(group)) or path.get("variable", "selector", "shortest", "group"):
            raise group.error(
                "The embedded store takes brackets round a pattern only to repeat it",
                "Remove them, or write `((a)-[:NEXT]->(b)){1,3}`.",
            )
        return self._repeated(path, group.get("where"), times)

    def _repeated(self, path: Tree, where: Tree | None, times: tuple[int, int | None]) -> str:
        lists = (element.get("variable") for element in path.all(*ELEMENTS))
        singles = {
            variable.value: Code(code.text, code.type.element)
            for variable in lists
            if variable and (code := self.scope.lookup(variable))
        }
        inner = Pattern(self._outer, self._outer.adding(singles), is_repeated=True)
        try:
            text = inner.path(path)
            if where:
                inner.add_condition(where.last)
        except QueryError:
            used = path.variables() | (where.variables() if where else set())
            if beside := used & self.scope.variables.keys() - inner.scope.variables.keys():
                raise (path.get("relationship") or path).error(
                    f"A repeated part cannot use `{min(beside)}`, which its own MATCH binds",
                    "Bind it in an earlier MATCH.",
                ) from None
            raise
        least, most = times
        return f" ({text}{inner.where()}){{{least},{'' if most is None else most}}} "

    def _inside(self, element: Tree) -> str:
        variable, properties = element.get("variable"), element.get("map")
        name = self.scope.lookup(variable).text if variable else ""
        if self._is_repeated and element.kind == "relationship":
            # The engine would let the rest of the pattern use an unnamed one again.
            name = name or self.scope.fresh(element.kind, Type(element.kind)).text
        if properties and properties.parts:
            name = name or self.scope.fresh(element.kind, Type(element.kind)).text
            for entry in properties.parts:
                value = expression(entry.last, self.scope).text
                self._add(f"{name}.{quoted(entry['key'].value)} = ({value})", entry.last)
        if where := element.get("where"):
            self.add_condition(where.last)
        return name + labelled(element)

    def add_condition(self, tree: Tree) -> None:
        for conjunct in conjuncts(tree):
            self._add(condition(conjunct, self.scope), conjunct)

    def _add(self, text: str, source: Tree) -> None:
        """The engine tests as soon as the variables that it can see are bound: show it them all."""
        new = source.variables() & self.scope.variables.keys() - self._outer.variables.keys()
        hidden = () if _is_plain(source) else sorted(new)
        waits = "".join(f" OR {self.scope.variables[name].text} IS NULL" for name in hidden)
        self.conditions.append(f"({text}){waits}" if waits else text)

    def where(self) -> str:
        return where_all(self.conditions)


def where_all(conditions: list[str]) -> str:
    if not conditions:
        return ""
    return " WHERE " + " AND ".join(f"({condition})" for condition in conditions)


def _is_plain(tree: Tree) -> bool:
    """Whether the engine sees each variable in it, as it does not in `xs[0]` or a CASE."""
    if tree.kind == "property":
        return tree.parts[0].kind == "variable"
    if tree.kind == "binary" and tree.value in _PLAIN_OPERATORS:
        return all(_is_plain(part) and part.kind != "binary" for part in tree.parts)
    return tree.kind == "variable" or not tree.variables()


def labelled(element: Tree) -> str:
    labels = element.get("labels")
    return f":{label_expression(labels)}" if labels else ""


def hops(times: tuple[int, int | None]) -> str:
    return f"*{times[0]}..{'' if times[1] is None else times[1]}"


def arrow(relationship: Tree, inside: str) -> str:
    incoming, outgoing = (bool(relationship.get(way)) for way in ("incoming", "outgoing"))
    if incoming == outgoing:
        return f"-[{inside}]-"
    return f"<-[{inside}]-" if incoming else f"-[{inside}]->"

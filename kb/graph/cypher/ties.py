"""Where a query ties its column b to its column a. A shuffle would not keep to that."""

from collections.abc import Iterator
from typing import NamedTuple

from kb.graph.cypher.columns import returned
from kb.graph.cypher.facts import Facts, name_of
from kb.graph.cypher.operators import ORDERINGS, conjuncts
from kb.graph.cypher.parsing import parse
from kb.graph.cypher.tree import Edit, Tree, edited, is_aggregate

_UNEQUAL = ("<>", "!=")
# These stand on one tablet. Any other node, such as a sign, is itself a value that is shuffled.
_PLACES = {"Tablet", "Entry", "Numeral", "Sum", "Finding", "Note"}
_NO_SHUFFLE = "No shuffle could keep to that, so there is no honest test."
_LOOK_UP = "Leave it out, and look up those pairs in the result."


class Untied(NamedTuple):
    cypher: str  # which lists each pair both ways
    a_comes_first: bool | None  # if the query that was given put each pair in one order


def untied(cypher: str) -> Untied:
    """Raises QueryError for any tie but an order, which only lists each pair once."""
    facts, edits, a_comes_first = Facts(parse(cypher), {}), list[Edit](), None
    for branch in facts.statement["query"].all("branch"):
        sides = _Sides(facts, returned(branch))
        for place, cause, cure in _other_ties(facts, branch, sides):
            raise place.error(cause, f"{_NO_SHUFFLE} {cure}")
        conditions = (
            condition for where in branch.walk("where") for condition in conjuncts(where.last)
        )
        for tie in filter(sides.are_both_in, conditions):
            left, right = tie.parts if tie.kind == "binary" else (tie, tie)
            are_apart = not (sides.are_both_in(left) or sides.are_both_in(right))
            if are_apart and tie.value in ORDERINGS:
                edits.append((tie.start, tie.end, "true"))
                a_comes_first = tie.value.startswith("<") == ("a" in sides.named_in(left))
            elif not _says_they_differ(tie):
                raise tie.error(
                    f"The condition `{tie.text[:60]}` ties b to a",
                    f"{_NO_SHUFFLE} {_LOOK_UP}",
                )
    return Untied(edited(cypher, *edits), a_comes_first)


class _Sides:
    """The expressions whose values decide a alone, and those that decide b alone."""

    def __init__(self, facts: Facts, columns: dict[str, Tree]) -> None:
        self._facts = facts
        nodes = {name_of(node) for node in facts.statement.walk("node")}
        self._variables = {
            node for node in nodes if (owners := facts.owners_of(node)) and not owners & _PLACES
        }
        for unwind in facts.statement.walk("unwind"):
            # The items of a range are only places in a list.
            if not any(function.value == "range" for function in unwind.walk("dotted")):
                self._variables.add(unwind.last.value)
        of_a, of_b = (self._values_in(*filter(None, [columns.get(name)])) for name in "ab")
        self._own = {"a": of_a - of_b, "b": of_b - of_a}
        names = {name for tree in of_a | of_b for name in tree.variables()}
        # If both are read from one sign or seal, and from nothing else:
        self.only_node = (
            names.pop() if of_a and of_b and len(names) == 1 and names <= self._variables else None
        )

    def named_in(self, *trees: Tree) -> set[str]:
        values = self._values_in(*trees)
        return {name for name, its_values in self._own.items() if its_values & values}

    def are_both_in(self, *trees: Tree) -> bool:
        return len(self.named_in(*trees)) == len(self._own)

    def _values_in(self, *trees: Tree) -> set[Tree]:
        """Such as a sign, an item of an unwound list, or a numeral's object."""
        sources = (source for tree in trees for source in self._facts.sources_of(tree))
        parts = (part for source in sources for part in source.walk("variable", "property"))
        return {part for part in parts if part.kind == "property" or part.value in self._variables}


def _other_ties(facts: Facts, branch: Tree, sides: _Sides) -> Iterator[tuple[Tree, str, str]]:
    """Each with its cause and its cure."""
    if sides.only_node:
        yield (
            branch.last,
            "Both a and b are read from one node",
            "Take one from its line or tablet.",
        )
    for step in facts.steps:
        if not step.is_long and sides.are_both_in(
            *step.start.all("variable"), *step.end.all("variable")
        ):
            yield (
                step.relationship,
                "The nodes of a and b are joined",
                "Match each through its line.",
            )
    for node in branch.walk("node"):
        if sides.are_both_in(*node.all("variable", "map")):
            yield node, "This pattern ties b to a", _LOOK_UP
    for index, clause in enumerate(branch.parts):
        keys = [
            item.parts[0]
            for item in clause.all("item")
            if not any(map(is_aggregate, item.walk("call", "count_all")))
        ]
        is_by_pair = len(keys) < len(clause.all("item")) and all(map(sides.named_in, keys))
        is_narrowed = any(part.get("where", "limit") for part in branch.parts[index:])
        if is_by_pair and is_narrowed and sides.are_both_in(*keys):
            yield clause, "This chooses pairs by what they add up to", _LOOK_UP


def _says_they_differ(tie: Tree) -> bool:
    inner = tie.last if (tie.kind, tie.value) == ("unary", "NOT") else None
    while inner and inner.kind == "bracketed":
        inner = inner.last
    return inner.value == "=" if inner else tie.value in _UNEQUAL

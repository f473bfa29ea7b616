"""The variables that a clause can see, under the names that the engine gets."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from itertools import count
from typing import NamedTuple

from kb.graph.cypher.tree import Tree
from kb.graph.stores.embedded.rewriting.types import Type


class Code(NamedTuple):
    """An expression or a variable, as the engine will read it."""

    text: str
    type: Type


@dataclass
class Statement:
    parameters: Mapping[str, Type]
    numbers: "count[int]" = field(default_factory=lambda: count(1))
    never_null: set[Code] = field(default_factory=set)


@dataclass(frozen=True)
class Scope:
    statement: Statement
    variables: Mapping[str, Code] = field(default_factory=dict)
    imported: Mapping[str, Code] = field(default_factory=dict)  # these outlive a WITH
    computed: Mapping[Tree, Code] = field(default_factory=dict)  # what a variable already holds
    in_expression: bool = False  # directly inside EXISTS, COUNT or COLLECT

    def fresh(self, name: str, type: Type) -> Code:
        """A variable unlike any other, so that none can hide another."""
        return Code(f"{re.sub('[^A-Za-z]', '', name) or 'v'}{next(self.statement.numbers)}", type)

    def lookup(self, variable: Tree) -> Code:
        if variable.value in self.variables:
            return self.variables[variable.value]
        near = get_close_matches(variable.value, self.variables, n=1)
        cure = "After a WITH, or after grouping or DISTINCT, only what is listed there is left."
        raise variable.error(
            f"Variable `{variable.value}` not defined",
            f"Did you mean `{near[0]}`?" if near else cure,
        )

    def require_unused(self, name: str, place: Tree) -> None:
        if name in self.variables:
            raise place.error(f"Variable `{name}` already declared", "Choose another name.")

    def adding(self, variables: Mapping[str, Code]) -> "Scope":
        computed = {
            tree: code
            for tree, code in self.computed.items()
            if tree.variables().isdisjoint(variables)
        }
        return replace(self, variables={**self.variables, **variables}, computed=computed)

    def keeping(self, variables: Mapping[str, Code]) -> "Scope":
        return replace(self, variables={**self.imported, **variables}, computed={})

    def knowing(self, computed: Mapping[Tree, Code]) -> "Scope":
        return replace(self, computed={**self.computed, **computed})

    def inner(self, names: Iterable[str], *, in_expression: bool = False) -> "Scope":
        """The scope of a subquery that imports these names."""
        imported = {name: self.variables[name] for name in sorted(names) if name in self.variables}
        return Scope(self.statement, imported, imported, in_expression=in_expression)


def listed(variables: Iterable[Code]) -> str:
    return ", ".join(dict.fromkeys(variable.text for variable in variables))

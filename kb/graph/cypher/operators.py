"""From a flat run of operands and operators to a tree, by Cypher's precedence."""

from collections import deque
from collections.abc import Sequence

from kb.graph.cypher.tree import Tree

ORDERINGS = ("<", "<=", ">", ">=")
COMPARISONS = ("=", "<>", "!=", "<", "<=", ">", ">=")
_LOOSEST_FIRST = (
    ("OR",),
    ("XOR",),
    ("AND",),
    ("prefix NOT",),
    COMPARISONS,
    ("=~", "STARTS WITH", "ENDS WITH", "CONTAINS", "IN", "test"),
    ("+", "-", "||"),
    ("*", "/", "%"),
    ("^",),
    ("prefix +", "prefix -"),
    ("property", "slice", "index", "label_test"),
)
STRENGTH = {name: level for level, names in enumerate(_LOOSEST_FIRST) for name in names}


def nest(run: Sequence[Tree]) -> Tree:
    """Makes `unary` and `binary` trees, and gives each suffix its subject as its first part."""
    return _climb(deque(run), 0)


def _climb(run: deque[Tree], least: int) -> Tree:
    left = run.popleft()
    if left.kind == "prefix":
        operand = _climb(run, STRENGTH[f"prefix {left.value}"])
        left = _joined("unary", left.value, [operand], left, operand)
    compared: Tree | None = None
    while run and (strength := _strength(run[0])) >= least:
        mark = run.popleft()
        if mark.kind != "operator":
            left = _joined(mark.kind, mark.value, [left, *mark.parts], left, mark)
            continue
        right = _climb(run, strength + 1)
        if compared and mark.value in COMPARISONS:  # a < b < c is a < b AND b < c
            left = _binary("AND", left, _binary(mark.value, compared, right))
        else:
            left = _binary(mark.value, left, right)
        compared = right if mark.value in COMPARISONS else None
    return left


def _strength(mark: Tree) -> int:
    return STRENGTH[mark.value if mark.kind == "operator" else mark.kind]


def _binary(operator: str, left: Tree, right: Tree) -> Tree:
    return _joined("binary", operator, [left, right], left, right)


def _joined(kind: str, value: str, parts: list[Tree], first: Tree, last: Tree) -> Tree:
    return Tree(kind, value, tuple(parts), first.source, first.start, last.end)


def conjuncts(condition: Tree) -> list[Tree]:
    """The conditions that AND joins."""
    if condition.kind == "bracketed" or (condition.kind, condition.value) == ("binary", "AND"):
        return [conjunct for part in condition.parts for conjunct in conjuncts(part)]
    return [condition]

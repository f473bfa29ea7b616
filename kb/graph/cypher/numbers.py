"""Arithmetic and order that Cypher does otherwise than a reader expects."""

from collections.abc import Iterator

from kb.graph.cypher.facts import Facts
from kb.graph.cypher.operators import ORDERINGS
from kb.graph.cypher.tree import Tree, called

_WHOLE_ON_PURPOSE = ("tointeger", "floor", "range")
_GIVING_WHOLE = ("count", "size", "length", "tointeger")
_KEEPING_WHOLE = ("sum", "min", "max", "abs")


def lost_fractions(facts: Facts) -> Iterator[str]:
    around = (call for call in facts.statement.walk("call") if called(call) in _WHOLE_ON_PURPOSE)
    meant = {tree.last.start for tree in around}
    for division in facts.statement.walk("binary", outside=("index", "slice", "skip", "limit")):
        if division.value != "/" or division.start in meant:
            continue
        left, right = division.parts
        is_even = left.value.isdigit() and right.value.isdigit() and _divides(left, right)
        if _is_whole(facts, left) and _is_whole(facts, right) and not is_even:
            cure = f"{left.text}.0" if left.value.isdigit() else f"toFloat({left.text[:40]})"
            yield (
                f"{division.text[:60]} divides whole numbers, so the fraction is dropped. Write "
                f"{cure} / {right.text[:40]}, or put it in toInteger() if you mean that."
            )


def _divides(left: Tree, right: Tree) -> bool:
    return not int(right.value) or not int(left.value) % int(right.value)


def _is_whole(facts: Facts, tree: Tree) -> bool:
    match tree.kind:
        case "number":
            return tree.value.isdigit()
        case "parameter":
            return type(facts.value_of(tree)) is int
        case "count_all" | "nested":
            return tree.kind == "count_all" or bool(tree.get("COUNT"))
        case "call":
            keeps = called(tree) in _KEEPING_WHOLE and _is_whole(facts, tree.last)
            return keeps or called(tree) in _GIVING_WHOLE
        case "bracketed" | "binary" | "unary":
            return tree.value in "+-*/%" and all(_is_whole(facts, part) for part in tree.parts)
        case "property":
            read = facts.read(tree)
            return read is not None and {declared.type for declared in read.declared} == {"int"}
    source = facts.origin_of(tree)
    return source is not tree and _is_whole(facts, source)


def numbers_as_text(facts: Facts) -> Iterator[str]:
    """A first key decides an order. A later one only settles ties."""
    walk = facts.statement.walk
    ordered = [
        *(call.last for call in walk("call") if called(call) in ("min", "max")),
        *(order["sorting"].parts[0] for order in walk("order")),
        *(side for binary in walk("binary") if binary.value in ORDERINGS for side in binary.parts),
    ]
    for read in filter(None, map(facts.read, ordered)):
        if (numbers := {declared.as_number for declared in read.declared}) and all(numbers):
            yield as_text(read.key, min(numbers))


def as_text(key: str, number: str) -> str:
    return f"{key} is text, in which '99' comes after '100'. For a number, use {number}."

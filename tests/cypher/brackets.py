"""Taking needless brackets out of a query. They hide faults of the engine, and people omit them."""

from dataclasses import replace

from kb.graph.cypher.operators import STRENGTH
from kb.graph.cypher.parsing import parse_if_possible

_KEPT = 0.1
_TIGHTEST = max(STRENGTH.values()) + 1


def unbracketed(cypher, random):
    if not (statement := parse_if_possible(cypher)):
        return cypher
    needless = [each for each in _needless(statement) if random.random() > _KEPT]
    places = {place for each in needless for place in (each.start, each.end - 1)}
    text = "".join(letter for place, letter in enumerate(cypher) if place not in places)
    # Without its brackets, `[(a IN b)]` would be a comprehension.
    shorter = parse_if_possible(text)
    return text if shorter and _meaning(shorter) == _meaning(statement) else cypher


def _needless(tree):
    for place, part in enumerate(tree.parts):
        if part.kind == "bracketed" and _binds_by_itself(part.last, tree, place):
            yield part
        yield from _needless(part)


def _binds_by_itself(inner, outer, place):
    is_operand = outer.kind in ("binary", "unary") or place == 0
    if _strength(outer) == _TIGHTEST or not is_operand:
        return True
    is_on_the_left = place == 0 and outer.kind not in ("unary", "test")
    if is_on_the_left and _strength(outer) not in (STRENGTH["="], STRENGTH["IN"]):
        return _strength(inner) >= _strength(outer)
    return _strength(inner) > _strength(outer)


def _strength(tree):
    name = {"binary": tree.value, "unary": f"prefix {tree.value}"}.get(tree.kind, tree.kind)
    return STRENGTH.get(name, _TIGHTEST)


def _meaning(tree):
    if tree.kind == "bracketed":
        return _meaning(tree.last)
    return replace(tree, parts=tuple(map(_meaning, tree.parts)))

"""Refusing a value of the wrong type. The engine makes something of many that Neo4j refuses."""

import re
from collections.abc import Sequence

from kb.graph.cypher.tree import Tree, place
from kb.graph.stores.embedded.rewriting.failing import failure
from kb.graph.stores.embedded.rewriting.scope import Code
from kb.graph.stores.embedded.rewriting.types import ANY

_CURES = {
    "boolean": "Compare it with something, or test that it IS NOT NULL.",
    "path": "size() measures a string or a list.",
    "list": "Put it in [brackets], or look in a string with CONTAINS.",
}
_MOST = 2**30 - 1  # longer than any list or result, and two of them still fit in 32 bits
_CONVERT = "toString(), toInteger() and toFloat() convert a value."
_MAP_ORDER = "The embedded store orders maps differently from Neo4j"
_BY_VALUES = "Order by their values instead: `m.a, m.b`."


def require(tree: Tree, code: Code, names: Sequence[str]) -> Code:
    """`code`, with a check as it runs if its type is not known before."""
    if not names:
        return code
    cause = f"Type mismatch: expected {' or '.join(names)}"
    cure = _CURES.get(" ".join(names), _CONVERT)
    if not code.type.may_be(*names):
        raise tree.error(f"{cause} but was {code.type.name}", cure)
    kinds = ("LIST<ANY>" if name == "list" else name.upper() for name in names)
    test = " OR ".join(f"checked IS :: {kind}" for kind in kinds)
    return _checked(code, test, f"{cause} ({place(tree.source, tree.start)}). {cure}")


def require_orderable(tree: Tree, code: Code) -> Code:
    if code.type.holds("map"):
        raise tree.error(_MAP_ORDER, _BY_VALUES)
    return _checked(code, "NOT checked IS :: MAP NOT NULL", f"{_MAP_ORDER}. {_BY_VALUES}")


def bounded(code: Code) -> Code:
    """For a position or a length, which the engine would cut to 32 bits: 2^32 + 1 becomes 1."""
    if re.fullmatch(r"[-( ]*\d{1,9}\)*", code.text) or not code.type.may_be("integer"):
        return code
    # The engine is slow to parse a list that only names a value.
    name = code.text if re.fullmatch(r"\$?\w+", code.text) else "bound"
    case = f"CASE WHEN {name} > {_MOST} THEN {_MOST} WHEN {name} < -{_MOST} THEN -{_MOST} "
    case += f"ELSE {name} END"
    bound = case if name == code.text else f"head([bound IN [({code.text})] | {case}])"
    return Code(bound, code.type)


def _checked(code: Code, test: str, message: str) -> Code:
    if code.type != ANY:
        return code
    case = f"CASE WHEN {test} THEN checked ELSE {failure(message)} END"
    return Code(f"head([checked IN [({code.text})] | {case}])", ANY)

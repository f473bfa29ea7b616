"""The functions that have been compared with Neo4j's, and the cures for those that differ."""

from collections.abc import Callable
from difflib import get_close_matches
from typing import NamedTuple

from kb.graph.cypher.tree import AGGREGATES, Tree
from kb.graph.stores.embedded.rewriting import types as t
from kb.graph.stores.embedded.rewriting.checks import bounded, require
from kb.graph.stores.embedded.rewriting.failing import failure
from kb.graph.stores.embedded.rewriting.scope import Code, Scope
from kb.graph.stores.embedded.rewriting.types import Type
from loaders.wording import some


class _Signature(NamedTuple):
    parameters: tuple[str, ...]  # each the types that it takes; none for any
    gives: Type | Callable[..., Type]
    optional: int = 0


def _all(
    names: str, *parameters: str, gives: Type | Callable[..., Type], optional: int = 0
) -> dict[str, _Signature]:
    return dict.fromkeys(names.lower().split(), _Signature(parameters, gives, optional))


_NUMBER, _ELEMENT = "integer float", "node relationship"
_SIMPLE = f"{_NUMBER} string boolean"
_SIGNATURES = {
    **_all("pi e rand", gives=t.FLOAT),
    **_all("timestamp", gives=t.INTEGER),
    **_all("randomUUID", gives=t.STRING),
    **_all("ceil floor sqrt exp log log10 degrees radians haversin", _NUMBER, gives=t.FLOAT),
    **_all("sin cos tan cot asin acos atan", _NUMBER, gives=t.FLOAT),
    **_all("atan2", _NUMBER, _NUMBER, gives=t.FLOAT),
    **_all("round", _NUMBER, "integer", "string", gives=t.FLOAT, optional=2),
    **_all("abs", _NUMBER, gives=t.common),
    **_all("sign", _NUMBER, gives=t.INTEGER),
    **_all("isNaN", _NUMBER, gives=t.BOOLEAN),
    **_all("toUpper toLower upper lower trim normalize", "string", gives=t.STRING),
    **_all("ltrim rtrim btrim", "string", "string", gives=t.STRING, optional=1),
    **_all("left right", "string", "integer", gives=t.STRING),
    **_all("substring", "string", "integer", "integer", gives=t.STRING, optional=1),
    **_all("replace", "string", "string", "string", gives=t.STRING),
    **_all("split", "string", "string", gives=t.list_of(t.STRING)),
    **_all("char_length character_length", "string", gives=t.INTEGER),
    **_all("size", "string list", gives=t.INTEGER),
    **_all("isEmpty", "string list map", gives=t.BOOLEAN),
    **_all("reverse", "string list", gives=t.common),
    **_all("tail", "list", gives=t.common),
    **_all("head last", "list", gives=lambda items: items.element),
    **_all("range", "integer", "integer", "integer", gives=t.list_of(t.INTEGER), optional=1),
    **_all("coalesce", *[""] * 99, gives=t.common, optional=98),
    **_all("nullIf", "", "", gives=lambda first, second: first),
    **_all("toInteger", _SIMPLE, gives=t.INTEGER),
    **_all("toFloat", f"{_NUMBER} string", gives=t.FLOAT),
    **_all("toBoolean", "string boolean integer", gives=t.BOOLEAN),
    **_all("toString", f"{_SIMPLE} date", gives=t.STRING),
    **_all("toIntegerOrNull", "", gives=t.INTEGER),
    **_all("toFloatOrNull", "", gives=t.FLOAT),
    **_all("toBooleanOrNull", "", gives=t.BOOLEAN),
    **_all("toStringOrNull", "", gives=t.STRING),
    **_all("toIntegerList", "list", gives=t.list_of(t.INTEGER)),
    **_all("toFloatList", "list", gives=t.list_of(t.FLOAT)),
    **_all("toBooleanList", "list", gives=t.list_of(t.BOOLEAN)),
    **_all("toStringList", "list", gives=t.list_of(t.STRING)),
    **_all("id", _ELEMENT, gives=t.INTEGER),
    **_all("elementId", _ELEMENT, gives=t.STRING),
    **_all("keys", f"{_ELEMENT} map", gives=t.list_of(t.STRING)),
    **_all("properties", f"{_ELEMENT} map", gives=t.MAP),
    **_all("labels", "node", gives=t.list_of(t.STRING)),
    **_all("type", "relationship", gives=t.STRING),
    **_all("startNode endNode", "relationship", gives=t.NODE),
    **_all("length", "path", gives=t.INTEGER),
    **_all("nodes", "path", gives=t.list_of(t.NODE)),
    **_all("relationships", "path", gives=t.list_of(t.RELATIONSHIP)),
    **_all("date", "string map date", gives=t.DATE, optional=1),
}
_INSTEAD = {
    "datetime": "Times are stored as text that sorts in order: `n.created > '2026-03'`.",
    "exists": "Write `n.name IS NOT NULL`.",
    "valuetype": "Test for a type: `x IS :: INTEGER`.",
}
_NUMERIC_TEXT = r"'[-+]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][-+]?[0-9]+)?'"


def function(name: str, call: Tree, arguments: list[tuple[Tree, Code]], scope: Scope) -> Code:
    if name in AGGREGATES:
        raise call.error(
            f"`{call.text}` cannot be worked out here",
            "Aggregate in a WITH or RETURN, give the result a name with AS, and use that name.",
        )
    if name not in _SIGNATURES:
        near = get_close_matches(name, [*_SIGNATURES, *AGGREGATES], n=1, cutoff=0.8)
        cure = f"Did you mean {near[0]}()?" if near else "If Neo4j has it, use a Neo4j store."
        raise call.error(f"The embedded store has no function {name}()", _INSTEAD.get(name, cure))
    parameters, gives, optional = _SIGNATURES[name]
    if not len(parameters) - optional <= len(arguments) <= len(parameters):
        raise call.error(
            f"{name}() does not take {some(len(arguments), 'argument')}",
            "Check its brackets and commas.",
        )
    given = [
        require(tree, code, wanted.split())
        for (tree, code), wanted in zip(arguments, parameters, strict=False)
    ]
    if name in ("left", "right", "substring", "round"):
        given[1:] = map(bounded, given[1:])
    result = gives if isinstance(gives, Type) else gives(*(argument.type for argument in given))
    return Code(_written(name, given, scope), result)


def _written(name: str, given: list[Code], scope: Scope) -> str:
    texts = [f"({argument.text})" if " " in argument.text else argument.text for argument in given]
    may_be_text = bool(given) and given[0].type.may_be("string")
    match name, texts:
        case "tointegerlist" | "tobooleanlist", [items]:
            item = scope.fresh("item", given[0].type.element)
            converted = _written(name.replace("list", "ornull"), [item], scope)
            return f"[{item.text} IN {items} | {converted}]"
        case "tointeger" | "tointegerornull", [x] if may_be_text:  # it reads '1.d' and ' 1' as 1
            not_a_number = f"{x} IS :: STRING AND NOT {x} =~ {_NUMERIC_TEXT}"
            return f"{name}(CASE WHEN {not_a_number} THEN null ELSE {x} END)"
        case "toboolean" | "tobooleanornull", [x] if may_be_text:
            return f"{name}(CASE WHEN {x} IS :: STRING THEN trim({x}) ELSE {x} END)"
        case "ltrim" | "rtrim" | "btrim", [x, characters]:
            return f"(CASE WHEN {characters} = '' THEN {x} ELSE {name}({x}, {characters}) END)"
        case "nullif", [x, other]:
            return f"(CASE WHEN {x} = {other} THEN null ELSE {x} END)"
        case "round", [x, "0"]:  # with no places Neo4j rounds -2.5 up, as plain round() does
            return f"round({x})"
        case "round", [x, places, *mode] if not places.isdigit():
            negative = failure("round() takes no negative precision. Divide, round and multiply.")
            whole = "" if mode else f"WHEN {places} = 0 THEN round({x}) "
            plain = f"WHEN {places} >= 0 THEN round({', '.join(texts)})"
            return f"(CASE WHEN {places} < 0 THEN {negative} {whole}{plain} END)"
    return f"{name}({', '.join(argument.text for argument in given)})"

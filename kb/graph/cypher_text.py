"""What can be told from the text of a query: its columns, slips and reach."""

import re
from collections.abc import Callable, Iterator
from difflib import get_close_matches
from functools import cache

from kb.errors import QueryError
from kb.graph.declaration import is_public
from kb.graph.model import DECLARED, EDGES, NODES
from kb.release import VERSION, is_before

_OPAQUE = re.compile(r"""//[^\r\n]*|/\*.*?\*/|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|`[^`]*`""", re.S)
_PATTERN = re.compile(
    r"([(\[])\s*(\w*)\s*:([\w\s:|&!]+?)\s*(?:\*[\d.]*\s*)?(?:\{([^{}]*)\}|[)\]]|\bWHERE\b)", re.I
)
_LAST_RETURN = re.compile(r"\bRETURN\b(?!.*\bRETURN\b).*", re.I | re.S)
_BARE_NODE = re.compile(r"(?<![\w)])\s*\(\s*([A-Za-z_]\w*)\s*\)")
_ACCESS = re.compile(r"(?<![\w.$])([A-Za-z_]\w*)\.([A-Za-z_]\w*)\b(?!\s*[(.])")


@cache
def _properties(release: str) -> dict[str, list[str]]:
    """By label and relationship type, the names that `release` writes."""
    return {
        name: [each.name for each in declared.properties if not is_before(release, each.since)]
        for name, declared in DECLARED.items()
        if not is_before(release, declared.since)
    }


def _public_names(properties: dict[str, list[str]]) -> list[str]:
    return sorted({name for names in properties.values() for name in names if is_public(name)})


PROPERTY_NAMES = _public_names(_properties(VERSION))

_REACHES_OUT = re.compile(r"LOAD\W+CSV|(?<![^\W_])(?<![.$])CALL\b\s*(?![\s{(])", re.I)
_ADMINISTERS = re.compile(
    r"(?<![\w.$:])(?:(?:SHOW|TERMINATE)\s+(?!AS\b)[A-Z]|USE\s+(?!AS\b)[\w(])", re.I
)
_READING_START = re.compile(r"\s*(?:MATCH|OPTIONAL|WITH|UNWIND|RETURN|CALL)\b", re.I)
_NAMESPACED_CALL = re.compile(r"(\w+)\s*(?:\.\s*\w+\s*)+\(")
_KEYWORD_BEFORE_BRACKET = re.compile(r"\s(?:AND|OR|XOR|IN|MATCH|WHERE|WHEN|THEN|ELSE)\s*\($", re.I)
_HARMLESS_NAMESPACES = {
    "date",
    "datetime",
    "localdatetime",
    "time",
    "localtime",
    "duration",
    "point",
}


def masked(cypher: str) -> str:
    """`cypher` at the same length, with comments blank and strings and quoted names as `_`."""
    return _OPAQUE.sub(lambda m: (" " if m[0][0] == "/" else "_") * len(m[0]), cypher)


def is_complete(cypher: str) -> bool:
    return masked(cypher).rstrip().endswith(";")


def columns(cypher: str) -> list[str]:
    """The names that the last RETURN gives. An empty embedded result does not carry them."""
    text, depth, outer = masked(cypher), 0, []
    for character in text:
        depth -= character in ")]}"
        outer.append("_" if depth else character)
        depth += character in "([{"
    top = "".join(outer)
    returns = list(re.finditer(r"(?<![\w.$])RETURN\b(?:\s+DISTINCT\b)?", top, re.I))
    if not returns:
        return []
    start = returns[-1].end()
    tail = re.compile(r"(?<![\w.$])(?:ORDER\s+BY|SKIP|LIMIT)\b|;|\Z", re.I).search(top, start)
    names = []
    for item in re.compile("[^,]+").finditer(top, start, tail.start() if tail else len(top)):
        name = re.compile(r".*\sAS\s+(\S.*?)\s*\Z|\s*(\S.*?)\s*\Z", re.I | re.S).match(
            top, *item.span()
        )
        if name and name.lastindex:
            names.append(cypher[slice(*name.span(name.lastindex))].strip("`"))
    return [name for name in names if name != "*"]


def slips(cypher: str, users_names: Callable[[], set[str]]) -> list[str]:
    """Warnings for names that match nothing, which both engines pass over in silence."""
    text = masked(cypher)
    unknown = list(dict.fromkeys(_unknown_names(text, VERSION)))
    added = users_names() if unknown else set()
    warnings = []
    for name, what, known in unknown:
        if name not in added and name.strip("_"):
            by_lower = {each.lower(): each for each in known if is_public(each)}
            near = get_close_matches(name.lower(), by_lower, n=1)
            hint = f"Did you mean '{by_lower[near[0]]}'?" if near else "`kb schema` lists them."
            warnings.append(f"'{name}' is not a {what}. {hint}")
    return warnings


def added_after(cypher: str, release: str) -> list[str]:
    """The names that choose a query's rows, and that a graph written by `release` cannot have."""
    choosing = _LAST_RETURN.sub("", masked(cypher))
    then, now = (
        {name for name, _, _ in _unknown_names(choosing, each)} for each in (release, VERSION)
    )
    return sorted(then - now)


def _unknown_names(text: str, release: str) -> Iterator[tuple[str, str, tuple[str, ...]]]:
    properties = _properties(release)
    owners: dict[str, set[str]] = {name: set() for name in _BARE_NODE.findall(text)}
    uses = []
    for bracket, variable, written, inline in _PATTERN.findall(text):
        what, types = ("label", NODES) if bracket == "(" else ("relationship type", EDGES)
        declared = tuple(name for name in types if name in properties)
        names = set(re.findall(r"\w+", written))
        yield from ((name, what, declared) for name in sorted(names) if name not in declared)
        owners.setdefault(variable, set()).update(names)
        uses += [(names, key) for key in re.findall(r"(\w+)\s*:", inline)]
    uses += [
        (owners[variable], key) for variable, key in _ACCESS.findall(text) if variable in owners
    ]
    for names, key in uses:
        if names <= properties.keys():
            own = [each for name in sorted(names) for each in properties[name]]
            known = own if names else _public_names(properties)
            if key not in known:
                what = f"property of {' or '.join(sorted(names)) or 'any node'}"
                yield key, what, tuple(known)


def require_plain_reading(cypher: str) -> None:
    """Refuse what could reach files, the network or the server itself, even in a read."""
    # Neo4j expands these escapes before it parses, so they could hide a keyword or a quote.
    if "\\u" in cypher.lower():
        raise QueryError("Unicode escapes are not allowed here. Type the character itself.")
    text = masked(cypher)
    calls = (m for m in _NAMESPACED_CALL.finditer(text) if not _KEYWORD_BEFORE_BRACKET.search(m[0]))
    if (
        not _READING_START.match(text)
        or _REACHES_OUT.search(text)
        or _ADMINISTERS.search(text)
        or any(call[1].lower() not in _HARMLESS_NAMESPACES for call in calls)
        or re.search(r"_\s*\(", re.sub(r"\w*[^\W_]\w*", "a", text))
    ):
        raise QueryError(
            "Only plain reading is allowed here: no writes, LOAD CSV, procedures or "
            "administration. Start with MATCH, WITH, UNWIND or RETURN."
        )

"""What can be told from the text of a query: its columns, slips and reach."""

import re
from collections.abc import Callable, Iterator
from difflib import get_close_matches

from kb.errors import QueryError
from kb.graph.declaration import is_public
from kb.graph.model import DECLARED, EDGES, NODES

_OPAQUE = re.compile(r"""//[^\r\n]*|/\*.*?\*/|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|`[^`]*`""", re.S)
_PATTERN = re.compile(
    r"([(\[])\s*(\w*)\s*:([\w\s:|&!]+?)\s*(?:\*[\d.]*\s*)?(?:\{([^{}]*)\}|[)\]]|\bWHERE\b)", re.I
)
_BARE_NODE = re.compile(r"(?<![\w)])\s*\(\s*([A-Za-z_]\w*)\s*\)")
_ACCESS = re.compile(r"(?<![\w.$])([A-Za-z_]\w*)\.([A-Za-z_]\w*)\b(?!\s*[(.])")
_PROPERTIES = {
    name: [each.name for each in declared.properties] for name, declared in DECLARED.items()
}
PROPERTY_NAMES = sorted(
    {name for names in _PROPERTIES.values() for name in names if is_public(name)}
)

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
    unknown = list(dict.fromkeys(_unknown_names(text)))
    added = users_names() if unknown else set()
    warnings = []
    for name, what, known in unknown:
        if name not in added and name.strip("_"):
            by_lower = {each.lower(): each for each in known if is_public(each)}
            near = get_close_matches(name.lower(), by_lower, n=1)
            hint = f"Did you mean '{by_lower[near[0]]}'?" if near else "`kb schema` lists them."
            warnings.append(f"'{name}' is not a {what}. {hint}")
    return warnings


def _unknown_names(text: str) -> Iterator[tuple[str, str, tuple[str, ...]]]:
    owners: dict[str, set[str]] = {name: set() for name in _BARE_NODE.findall(text)}
    uses = []
    for bracket, variable, written, inline in _PATTERN.findall(text):
        what, declared = ("label", NODES) if bracket == "(" else ("relationship type", EDGES)
        names = set(re.findall(r"\w+", written))
        yield from ((name, what, tuple(declared)) for name in sorted(names) if name not in declared)
        owners.setdefault(variable, set()).update(names)
        uses += [(names, key) for key in re.findall(r"(\w+)\s*:", inline)]
    uses += [
        (owners[variable], key) for variable, key in _ACCESS.findall(text) if variable in owners
    ]
    for names, key in uses:
        if names <= _PROPERTIES.keys():
            known = [each for name in sorted(names) for each in _PROPERTIES[name]]
            if key not in (known if names else PROPERTY_NAMES):
                what = f"property of {' or '.join(sorted(names)) or 'any node'}"
                yield key, what, tuple(known if names else PROPERTY_NAMES)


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

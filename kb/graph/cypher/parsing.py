"""From text to a tree, by grammar.peg."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from kb.common.errors import QueryError
from kb.graph.cypher.operators import nest
from kb.graph.cypher.tree import Tree, place

if TYPE_CHECKING:
    from parsimonious import Grammar
    from parsimonious.nodes import Node

SPACE = r"(?:\s+|//[^\r\n]*|/\*(?s:.*?)\*/)*+"
TYPOGRAPHIC = re.compile("[\u2010-\u201f\u2212\u00ab\u00bb]")
_LEADING_SPACE = re.compile(SPACE)
_SHORTHAND = re.compile(r"""#.*|"(?:[^"\\]|\\.)*"|'([^']*)'|\b([A-Z]{2,})\b""")
_NAMES = ("variable", "key", "label")
_MOST_LEVELS = 300  # all that reads a tree does so by recursion
TOO_DEEP = (
    "The query is nested too deeply. Write IN [...] in place of a long run of OR, or name its "
    "parts with WITH."
)


def parse(cypher: str) -> Tree:
    """One statement. Raises QueryError at the place where it stops making sense."""
    return _parse("statement", cypher)


def parse_if_possible(cypher: str) -> Tree | None:
    """For advice on a query that Neo4j may understand where we do not."""
    try:
        return parse(cypher)
    except QueryError:
        return None


def parse_script(text: str) -> Tree:
    return _parse("script", text)


def parse_command(text: str) -> Tree:
    try:
        return _parse("known_command", text)
    except QueryError:
        raise QueryError(
            f"`{text.strip()[:40]}` is not understood ({place(text, _after_space(text, 0))}). "
            "The commands are `:param name => value`, `:param {name: value}`, `:param list`, "
            "`:param clear`, `:test` and `:exit`."
        ) from None


@lru_cache(maxsize=512)
def _parse(rule: str, text: str) -> Tree:
    from parsimonious import ParseError

    try:
        [tree] = _trees(_grammar()[rule].parse(text))
    except ParseError as error:
        raise _syntax_error(text, error.pos) from None
    except RecursionError:
        raise QueryError(TOO_DEEP) from None
    level = [tree]
    for _ in range(_MOST_LEVELS):
        level = [part for tree in level for part in tree.parts]
    if level:
        raise QueryError(TOO_DEEP)
    return tree


@cache
def _grammar() -> "Grammar":
    from parsimonious import Grammar

    tokens = {"_": SPACE}

    def spelled_out(match: re.Match[str]) -> str:
        mark, keyword = match.groups()
        if keyword:
            tokens[keyword] = rf"{SPACE}{keyword}\b"
        elif mark is not None:
            tokens[name := f"_x{mark.encode().hex()}"] = SPACE + re.escape(mark)
            return name
        return match[0]

    rules = _SHORTHAND.sub(spelled_out, Path(__file__).with_name("grammar.peg").read_text("utf-8"))
    return Grammar(
        rules + "".join(f'{name} = ~r"{pattern}"i\n' for name, pattern in tokens.items())
    )


def _trees(node: "Node") -> Iterator[Tree]:
    kind, source = node.expr_name, node.full_text
    parts = tuple(tree for child in node.children for tree in _trees(child))
    if not kind or kind.startswith("_"):
        yield from parts
    elif kind == "expression":
        yield nest(parts)
    else:
        start = _after_space(source, node.start)
        value = _value(kind, source[start : node.end], parts)
        yield Tree(kind, value, () if kind == "dotted" else parts, source, start, node.end)


def _value(kind: str, text: str, parts: tuple[Tree, ...]) -> str:
    if kind in (*_NAMES, "parameter"):
        name = text.removeprefix("$")
        return name[1:-1].replace("``", "`") if name.startswith("`") else name
    if kind == "dotted":
        return ".".join(part.value for part in parts).lower()
    if kind in ("operator", "test"):
        words = (part.value if part.kind == "type" else part.kind for part in parts)
        return " ".join(words) or text.upper()
    if parts:
        return text.upper() if kind == "type" else ""
    return text.upper() if kind in ("prefix", "type") or kind.isupper() else text


def _after_space(text: str, offset: int) -> int:
    space = _LEADING_SPACE.match(text, offset)
    return space.end() if space else offset


def _syntax_error(text: str, offset: int) -> QueryError:
    offset = _after_space(text, offset)
    cure = "Mend the query; `kb schema` lists what the graph holds."
    if not (words := text[offset:].split(maxsplit=1)):
        return QueryError(f"Syntax error: the query stops too soon. {cure}")
    if TYPOGRAPHIC.search(words[0]):
        cure = "A word processor has put in curly quotes or a long dash. Type ', \" and - instead."
    return QueryError(f"Syntax error at '{words[0][:20]}' ({place(text, offset)}). {cure}")

"""Refusing a query from its text: one that does more than read, or that Neo4j 5 cannot run."""

from kb.common.errors import QueryError
from kb.graph.cypher.parsing import parse, parse_if_possible
from kb.graph.cypher.tree import Tree, called

_NOT_READING = ("writing", "loading", "administering", "procedure")
TIMES_AND_POINTS = {
    *("date", "datetime", "localdatetime", "time", "localtime"),
    *("duration", "point"),
}


def require_plain_reading(cypher: str) -> None:
    """Refuse what could reach files, the network or the server itself, even in a read."""
    # Neo4j expands these escapes before it parses, so they could hide a keyword or a quote.
    if "\\u" in cypher.lower():
        raise QueryError("Unicode escapes are not allowed here. Type the character itself.")
    if not _reads_plainly(parse(cypher)):
        raise QueryError(
            "Only plain reading is allowed here: no writes, LOAD CSV, procedures or "
            "administration. Start with MATCH, WITH, UNWIND or RETURN."
        )


def is_plain_reading(cypher: str) -> bool:
    try:
        require_plain_reading(cypher)
    except QueryError:
        return False
    return True


def _reads_plainly(statement: Tree) -> bool:
    names = [called(call) for call in statement.walk("call")]
    namespaces = {name.partition(".")[0] for name in names if "." in name}
    return not (any(statement.walk(*_NOT_READING)) or namespaces - TIMES_AND_POINTS)


def require_no_old_form(cypher: str) -> None:
    """Neo4j 5 has dropped some forms of Neo4j 4, which older books and answers still show."""
    statement = parse_if_possible(cypher)
    if not statement:
        return
    for call in statement.walk("call"):
        name, argument = called(call), call.last
        if name in ("size", "length") and argument.kind == "chain":
            cure = f"COUNT {{ {argument.text} }}"
        elif name == "exists" and argument.kind == "property":
            cure = f"{argument.text} IS NOT NULL"
        else:
            continue
        raise QueryError(f"{call.text[:80]} is a form of Neo4j 4. Write {cure[:120]}.") from None

"""Telling from its text that a query only reads the graph."""

from kb.common.errors import QueryError
from kb.graph.cypher.parsing import parse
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

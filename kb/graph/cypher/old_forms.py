"""Forms of Neo4j 4 that Neo4j 5 has dropped, and that older books and answers still show."""

from kb.common.errors import QueryError
from kb.graph.cypher.parsing import parse_if_possible
from kb.graph.cypher.tree import called


def require_no_old_form(cypher: str) -> None:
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

"""Finding signs in a store's lines, always by the Cypher of the question `concordance`."""

from kb.analysis.signs.patterns import Pattern
from kb.graph.tables import Row
from kb.queries.parameters import EVERY_ROW
from kb.queries.questions import find_question
from kb.queries.reader import Reader


def matching(reader: Reader, pattern: Pattern, ending: str) -> list[Row]:
    """`ending` is Cypher that gets each line as `e`, and where the pattern begins as `starts`."""
    finding, limit, _ = find_question("concordance").cypher.rpartition("LIMIT $limit")
    cypher = f"{finding}{limit}\n{ending}"
    return reader.rows(cypher, signs=str(pattern), offset=0, limit=EVERY_ROW)

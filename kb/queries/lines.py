"""Finding signs in a store's lines, always by the Cypher of the question `concordance`."""

from kb.graph.tables import Row
from kb.queries.parameters import EVERY_ROW
from kb.queries.questions import find_question
from kb.queries.reader import Reader
from kb.signs.patterns import Pattern


def matching(reader: Reader, pattern: Pattern, ending: str) -> list[Row]:
    """`ending` is Cypher that gets each line as `e`, and where the pattern begins as `starts`."""
    cypher = find_question("concordance").ending_in(ending).cypher
    return reader.rows(cypher, signs=str(pattern), offset=0, limit=EVERY_ROW)

"""Finding signs in a store's lines, always by the Cypher of the question `concordance`."""

from kb.analysis.signs.patterns import Pattern
from kb.graph.tables import Row
from kb.queries.questions import find_question
from kb.queries.reader import Reader


def matching(reader: Reader, pattern: Pattern, ending: str) -> list[Row]:
    """`ending` is Cypher that gets each line as `e`, and where the pattern begins as `starts`.

    The lines come in no order.
    """
    finding, _, _ = find_question("concordance").cypher.partition("ORDER BY e.tablet")
    return reader.rows(finding + ending, signs=str(pattern))

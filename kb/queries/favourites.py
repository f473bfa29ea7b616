"""The named questions as queries that stand alone, for Neo4j Browser."""

import json
from textwrap import wrap

from kb.graph.cypher.parsing import parse
from kb.queries.questions import Question, questions


def favourites() -> dict[str, str]:
    return {name: _standing_alone(question) for name, question in questions().items()}


def _standing_alone(question: Question) -> str:
    """With the defaults written in: Browser shows no rows for a script that sets parameters."""
    values = {name: json.dumps(value) for name, value in question.arguments({}).items()}
    cypher = question.cypher
    for parameter in reversed(list(parse(cypher).walk("parameter"))):
        default = f"/* {parameter.value} */ {values[parameter.value]}"
        cypher = cypher[: parameter.start] + default + cypher[parameter.end :]
    comment = [question.title, *wrap(question.description, 90)]
    comment += [f"{parameter.name}: {parameter.description}" for parameter in question.parameters]
    return "".join(f"// {line}\n" for line in comment) + cypher

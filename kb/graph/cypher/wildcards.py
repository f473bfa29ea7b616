"""Names of signs and digits that Cypher reads otherwise than our own commands do."""

import re
from collections.abc import Iterator

from kb.graph.cypher.facts import Condition

_VARIANTS = re.compile(r"\b(M\d+)~\*")
_COMPOUNDS = re.compile(r"\b(M\d+[\w~@]*\+)\*")
# In a line's own text, a bare `*` is the editor's mark for a collated sign.
_ANY_SIGN = re.compile(r"(?<=\d) \*|^\* |\bM\d+\*$")
_NO_WILDCARD = "Cypher has no wildcard such as"
_SPECIAL = re.compile(r"(?<=\w)\+(?=[MX(]|\d+\()|(?<=\d)\((?=N\d)")


def misread_names(condition: Condition) -> Iterator[str]:
    values = condition.value if isinstance(condition.value, list) else [condition.value]
    for text in (value for value in values if isinstance(value, str)):
        is_a_line = condition.read.key in ("text", "atf", "amount", "correction")
        if match := _VARIANTS.search(text):
            yield f"{_NO_WILDCARD} {match[0]}. Ask for a Sign whose base = '{match[1]}'."
        elif match := _COMPOUNDS.search(text):
            yield f"{_NO_WILDCARD} {match[0]}. Write STARTS WITH '{match[1]}'."
        elif _ANY_SIGN.search(text) and not is_a_line:
            yield f"{_NO_WILDCARD} that in '{text[:40]}'. Write STARTS WITH, or =~ with .* in it."
        elif condition.operator == "=~" and (match := _SPECIAL.search(text)):
            yield (
                f"After =~, '{text[:40]}' is a regular expression, in which {match[0]} does not "
                "stand for itself. Write = or CONTAINS, or put the name between \\\\Q and \\\\E."
            )

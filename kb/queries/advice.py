"""Why a user's query may not mean what it says."""

from collections.abc import Mapping
from typing import Any

from kb.common.errors import KbError
from kb.graph.cypher import spelling
from kb.graph.cypher.misreadings import misreadings
from kb.graph.results import Result
from kb.queries.parameters import notation
from kb.queries.reader import Reader


def slips_in(reader: Reader, cypher: str, parameters: Mapping[str, Any]) -> list[str]:
    unknown = spelling.slips(cypher, reader.store.users_names)
    return unknown + misreadings(cypher, parameters, _Contents(reader))


def answer_with_advice(
    reader: Reader, cypher: str, parameters: Mapping[str, Any], write: bool = False
) -> Result:
    if not write:
        reader.remarks.add(*slips_in(reader, cypher, parameters))
    return reader.answer(cypher, parameters, write=write)


class _Contents:
    """What a store holds, as far as advice on a query needs it."""

    def __init__(self, reader: Reader) -> None:
        self._reader = reader

    def respelt(self, text: str, kind: str) -> str | None:
        if kind == "notations":
            return meant if (meant := notation(text)) != text else None
        try:
            meant = self._reader.identify(text) if text.strip() else text
        except KbError:
            return None
        return meant if meant != text and self._reader.has(meant) else None

    def values_of(self, label: str, key: str) -> list[str]:
        cypher = f"MATCH (n:{label}) WHERE n.{key} IS NOT NULL RETURN DISTINCT n.{key} AS value"
        return sorted(str(row["value"]) for row in self._reader.rows(cypher))

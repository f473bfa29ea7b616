"""What a store holds, as far as advice on a query needs it."""

from typing import TYPE_CHECKING

from kb.common.errors import KbError
from kb.queries.parameters import notation

if TYPE_CHECKING:
    from kb.queries.reader import Reader


class StoredContents:
    def __init__(self, reader: "Reader") -> None:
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

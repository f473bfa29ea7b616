"""How the ids on a page are cited."""

from collections.abc import Iterable
from typing import Any

from kb.analysis.names import citing, ids
from kb.queries.reader import Reader


def citations(reader: Reader, values: Iterable[Any]) -> dict[str, str]:
    """For each value that is the id of a tablet, line or numeral, how it is cited."""
    labels = {value: ids.label_of(value) for value in values if isinstance(value, str)}
    tablets = [key for key, label in labels.items() if label == "Tablet"]
    lines = {key: ids.entry_of(key) for key in labels if labels[key] in ("Entry", "Numeral", "Sum")}

    def looked_up(label: str, name: str, wanted: Iterable[str]) -> dict[str, str]:
        cypher = f"UNWIND $ids AS id MATCH (n:{label} {{id: id}}) RETURN id, n.{name} AS name"
        rows = reader.rows(cypher, ids=keys) if (keys := sorted(set(wanted))) else []
        return {row["id"]: row["name"] for row in rows if row["name"]}

    cited = looked_up("Entry", "citation", lines.values())
    return {key: cited[line] for key, line in lines.items() if line in cited} | {
        key: citing.short_name(key, name)
        for key, name in looked_up("Tablet", "designation", tablets).items()
    }

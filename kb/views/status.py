"""What a store holds."""

from typing import Any

from kb.credits import corpus_credit
from kb.queries.reader import Reader

_COUNTED = {"tablets": "Tablet", "entries": "Entry", "signs": "Sign", "numerals": "Numeral"}


def status(reader: Reader) -> dict[str, Any]:
    manifest = reader.manifest()
    counts = {
        name: reader.rows(f"MATCH (n:{label}) RETURN count(n) AS n")[0]["n"]
        for name, label in _COUNTED.items()
    }
    return {
        "store": reader.store.name,
        "format": manifest.format,
        "version": manifest.version,
        "outdated": manifest.is_outdated,
        "complete": manifest.complete,
        "synthetic": manifest.synthetic,
        "sources": dict(manifest.sources),
        **counts,
        "notes": len(reader.store.notes()),
        **reader.job_states(manifest),
        **manifest.settings._asdict(),
        "credit": corpus_credit(manifest.synthetic),
    }


def bases(reader: Reader) -> dict[str, int]:
    """How many numerals have each basis."""
    cypher = "MATCH (n:Numeral) WHERE n.basis IS NOT NULL RETURN n.basis AS basis, count(*) AS n"
    return {row["basis"]: row["n"] for row in reader.rows(f"{cypher} ORDER BY basis")}

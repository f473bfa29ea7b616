"""What a store holds."""

from kb.common.credits import corpus_credit
from kb.common.settings import Settings
from kb.graph.stores.manifest import Manifest
from kb.notes.note import digest
from kb.queries.reader import Reader
from kb.queries.record import Record

_CITED_DIGITS = 12
_COUNTED = {"tablets": "Tablet", "entries": "Entry", "signs": "Sign", "numerals": "Numeral"}


class Status(Record, frozen=True):
    store: str
    format: int
    version: str
    synthetic: bool
    sources: dict[str, str]
    tablets: int
    entries: int
    signs: int
    numerals: int
    notes: int
    method: str
    selection: str
    seed: int
    bootstrap: str
    credit: str


def status(reader: Reader) -> Status:
    manifest = reader.manifest
    counts = {
        name: reader.rows(f"MATCH (n:{label}) RETURN count(n) AS n")[0]["n"]
        for name, label in _COUNTED.items()
    }
    # A base or a part of a compound has a node even if it is never written by itself.
    written = reader.rows("MATCH (n:Sign) WHERE n.count > 0 RETURN count(n) AS n")
    counts["signs"] = written[0]["n"]
    facts = {
        "store": reader.store.name,
        "format": manifest.format,
        "version": manifest.version,
        "synthetic": manifest.synthetic,
        "sources": dict(manifest.sources),
        **counts,
        "notes": len(reader.corpus.notes),
        **manifest.settings._asdict(),
        "credit": corpus_credit(manifest.synthetic),
    }
    return Status.from_row(facts)


def edition(manifest: Manifest) -> str:
    """All that decides the labels, for a citation."""
    hashes = "+".join(sha[:_CITED_DIGITS] for sha in manifest.sources.values())
    parts = [f"proto-elamite-kb {manifest.version}", f"data {hashes}"]
    chosen = manifest.settings._asdict().items() - Settings()._asdict().items()
    parts += (f"{name} {value}" for name, value in sorted(chosen))
    if manifest.notes_digest != digest([]):
        parts.append(f"notes {manifest.notes_digest[:_CITED_DIGITS]}")
    return ", ".join(parts)


def bases(reader: Reader) -> dict[str, int]:
    """How many numerals have each basis."""
    cypher = "MATCH (n:Numeral) RETURN n.basis AS basis, count(*) AS n"
    return {row["basis"]: row["n"] for row in reader.rows(f"{cypher} ORDER BY basis")}

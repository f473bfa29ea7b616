"""What a job did to a store."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import NamedTuple

from kb.graph.stores.store import Store
from kb.graph.tables import Tables
from kb.names import ids
from loaders.records import TabletText


@dataclass(frozen=True)
class MovedLabel:
    """A numeral whose system or value is not what it was. None means that it had none."""

    numeral: str
    old_system: str | None
    old_value: str | None
    new_system: str | None
    new_value: str | None
    alternatives: str | None = field(default=None, compare=False)  # if the new value is undecided
    is_lower_bound: bool = field(default=False, compare=False)  # since it has lost digits


@dataclass(frozen=True)
class Report:
    """The size of the graph after a job, and what the job changed."""

    tablets: int
    entries: int
    numerals: int
    synthetic: bool
    bases: dict[str, int]  # how many numerals have each `basis`
    added: list[str]
    changed: list[str]
    removed: list[str]
    moved_labels: list[MovedLabel]
    new_findings: list[str]
    cleared_findings: list[str]
    written: int  # nodes and relationships
    catalogue_rows: int = 0  # those that were for a tablet in the store


class Snapshot(NamedTuple):
    """The results in a store before a job."""

    labels: Mapping[str, tuple[str | None, str | None]] = MappingProxyType({})
    findings: frozenset[str] = frozenset()

    @classmethod
    def of(cls, store: Store) -> "Snapshot":
        ours = store.ours("n")
        labelled = f"MATCH (n:Numeral) WHERE {ours} AND n.basis IS NOT NULL"
        # As one row, since Neo4j's driver is slow over many.
        [found] = store.query(f"{labelled} RETURN collect([n.id, n.system, n.exact]) AS rows").rows
        findings = store.query(f"MATCH (n:Finding) WHERE {ours} RETURN n.id AS id").rows
        labels = {numeral: (system, exact) for numeral, system, exact in found["rows"]}
        return cls(labels, frozenset(row["id"] for row in findings))


def compare(
    held: Mapping[str, TabletText], before: Snapshot, tables: Tables, written: int
) -> Report:
    tablets, numerals = tables.nodes["Tablet"], tables.nodes["Numeral"]
    changed = {key for key, row in tablets.items() if key in held and held[key].atf != row["atf"]}
    moved = []
    for key, row in numerals.items():
        now = (row.get("system"), row.get("exact"))
        # On a changed tablet the same id may be another line.
        if (
            "basis" in row
            and before.labels.get(key, now) != now
            and ids.tablet_of(key) not in changed
        ):
            doubts = row.get("alternatives"), row["damage"] != "none"
            moved.append(MovedLabel(key, *before.labels[key], *now, *doubts))
    findings = tables.nodes["Finding"].keys()
    return Report(
        tablets=len(tablets),
        entries=len(tables.nodes["Entry"]),
        numerals=len(numerals),
        synthetic=any(row["synthetic"] for row in tablets.values()),
        bases=dict(
            Counter(row["basis"] for row in numerals.values() if "basis" in row).most_common()
        ),
        added=sorted(tablets.keys() - held.keys()),
        changed=sorted(changed),
        removed=sorted(held.keys() - tablets.keys()),
        moved_labels=moved,
        new_findings=sorted(findings - before.findings),
        cleared_findings=sorted(before.findings - findings),
        written=written,
    )

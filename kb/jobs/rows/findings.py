"""Findings, as rows."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Literal

from kb.analysis.accounts.findings import Finding
from kb.analysis.names import ids
from kb.graph.tables import Tables
from kb.notes.assumptions import Reach

if TYPE_CHECKING:
    from kb.analysis.labelling.combine import Combined


def add_findings(
    tables: Tables, stage: Literal["load", "convert", "label"], findings: Iterable[Finding]
) -> None:
    for finding in findings:
        target = finding.about[0]
        finding_id, number = f"{finding.kind}:{target}", 1
        while tables.has("Finding", finding_id):
            number += 1
            finding_id = f"{finding.kind}:{target}#{number}"
        properties = {
            "kind": finding.kind,
            "job": stage,
            "tablet": ids.tablet_of(target),
            "target": target,
            "message": finding.message,
            "suggestion": finding.suggestion,
            "score": round(finding.score, 3),
            **finding.details,
        }
        tables.set("Finding", finding_id, properties)
        for about in finding.about:
            if label := ids.label_of(about):
                tables.edges_of("Finding", "ABOUT", label).append((finding_id, about, None))


def add_findings_of_labels(tables: Tables, combined: "Combined", assumed: Iterable[Reach]) -> None:
    """The only ones that a label or an assumption can raise or clear."""
    from kb.analysis.labelling.translations import translation_findings

    add_findings(tables, "label", (conflict.finding() for conflict in combined.conflicts))
    add_findings(tables, "label", translation_findings(combined.evidence.amounts, combined.labels))
    add_findings(tables, "label", (finding for reach in assumed for finding in reach.findings()))

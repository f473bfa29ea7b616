"""What notes would change, before they are saved."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from kb.accounts.account import amounts_of
from kb.accounts.findings import notation_findings
from kb.common.garbage_collection import garbage_collection_paused
from kb.graph.tables import Row, Tables
from kb.jobs.results import findings_of
from kb.jobs.rows.findings import add_findings, add_findings_of_labels
from kb.labelling.fitting import FittedCorpus, Labelling
from kb.notes.note import Note
from kb.notes.placing import Annotated, apply_notes
from kb.workbench.in_memory import StoreInMemory
from kb.workbench.merges import MergeEffects, merge_effects, newly_merged
from kb.workbench.moves import moves


class Preview(NamedTuple):
    moved: list[dict[str, Any]]
    raised: list[Row]  # findings
    cleared: list[Row]
    merge: MergeEffects


@garbage_collection_paused()
def preview(memory: StoreInMemory, added: Sequence[Note]) -> Preview:
    held, notes = memory.tablets(), memory.reader.store.notes()
    annotated = [apply_notes(held.tablets, each) for each in (notes, [*notes, *added])]
    fitted = [held.fitted_to(list(each.tablets.values())) for each in annotated]
    (before, old), (after, new) = (
        outcome_of(*each, fitted[0] is not fitted[1])
        for each in zip(fitted, annotated, strict=True)
    )
    names = newly_merged(*annotated)
    return Preview(
        moves(before, after, set(names.values())),
        raised=[row for key, row in new.items() if key not in old],
        cleared=[row for key, row in old.items() if key not in new],
        merge=merge_effects(held, names, *map(held.searches_of, fitted)),
    )


def outcome_of(
    fitted: FittedCorpus, annotated: Annotated, has_another_text: bool = True
) -> tuple[Labelling, dict[str, Row]]:
    """The labels, and the findings that could differ from those of the other side."""
    tables = Tables()
    labelling = fitted.labelling(annotated.labels)
    numerals = (each.numeral for each in amounts_of(fitted.accounts))
    add_findings(tables, "convert", notation_findings(numerals))
    if has_another_text:
        add_findings(
            tables, "label", findings_of(fitted.accounts, fitted.arithmetic, fitted.accounts)
        )
    add_findings_of_labels(tables, labelling.decisions.combined, annotated.assumed)
    return labelling, tables.nodes["Finding"]

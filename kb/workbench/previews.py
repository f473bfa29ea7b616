"""What a note would change, before it is saved."""

from typing import Any, NamedTuple

from kb.accounts.account import amounts_of
from kb.accounts.findings import notation_findings
from kb.graph.tables import Row, Tables
from kb.jobs.garbage_collection import garbage_collection_paused
from kb.jobs.results import findings_of
from kb.jobs.rows.findings import add_findings
from kb.labelling.fitting import Labelling
from kb.notes.note import Note
from kb.notes.placing import Annotated, apply_notes
from kb.workbench.in_memory import ParsedTablets, StoreInMemory
from kb.workbench.moves import moves


class Preview(NamedTuple):
    moved: list[dict[str, Any]]
    raised: list[Row]  # findings
    cleared: list[Row]


@garbage_collection_paused()
def preview(memory: StoreInMemory, note: Note) -> Preview:
    held, notes = memory.tablets(), memory.reader.store.notes()
    (before, old), (after, new) = (
        _outcome(held, apply_notes(held.tablets, each)) for each in (notes, [*notes, note])
    )
    return Preview(
        list(moves(before, after)),
        raised=[row for key, row in new.items() if key not in old],
        cleared=[row for key, row in old.items() if key not in new],
    )


def _outcome(held: ParsedTablets, annotated: Annotated) -> tuple[Labelling, dict[str, Row]]:
    """The labels, and all findings that a note could change."""
    fitted, tables = held.fitted_to(list(annotated.tablets.values())), Tables()
    labelling = fitted.labelling(annotated.labels)
    numerals = (each.numeral for each in amounts_of(fitted.accounts))
    add_findings(tables, "convert", notation_findings(numerals))
    combined = labelling.decisions.combined
    found = findings_of(fitted.accounts, fitted.arithmetic, combined, fitted.accounts)
    add_findings(tables, "label", found)
    add_findings(tables, "label", (f for each in annotated.assumed for f in each.findings()))
    return labelling, tables.nodes["Finding"]

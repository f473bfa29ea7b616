"""What a note would change, before it is saved."""

from typing import Any, NamedTuple

from kb import ids
from kb.graph.tables import Row, Tables
from kb.jobs.collector import collector_paused
from kb.jobs.labelling import Labelling
from kb.jobs.rows.converted import add_readings
from kb.jobs.rows.findings import add_findings
from kb.jobs.survey import findings_of
from kb.notes.note import Note
from kb.notes.placing import Annotated, apply_notes
from kb.workbench.desk import Desk, Transliterations
from kb.workbench.moves import moves


class Preview(NamedTuple):
    moved: list[dict[str, Any]]
    raised: list[Row]  # findings
    cleared: list[Row]


@collector_paused()
def preview(desk: Desk, note: Note) -> Preview:
    held, notes = desk.transliterations(), desk.reader.store.notes()
    (before, old), (after, new) = (
        _outcome(held, apply_notes(held.tablets, each), ids.tablet_of(note.target))
        for each in (notes, [*notes, note])
    )
    return Preview(
        list(moves(before, after)),
        raised=[row for key, row in new.items() if key not in old],
        cleared=[row for key, row in old.items() if key not in new],
    )


def _outcome(
    held: Transliterations, annotated: Annotated, tablet_id: str
) -> tuple[Labelling, dict[str, Row]]:
    """The labels, and all findings that a note about this tablet could change."""
    ground, tables = held.groundwork(list(annotated.tablets.values())), Tables()
    labelling = ground.labelling(annotated.labels)
    add_readings(tables, [each for each in ground.tablets if each.id == tablet_id])
    combined = labelling.verdicts.combined
    found = findings_of(ground.accounts, ground.arithmetic, combined, ground.accounts)
    add_findings(tables, "label", found)
    add_findings(tables, "label", (f for each in annotated.assumed for f in each.findings()))
    return labelling, tables.nodes["Finding"]

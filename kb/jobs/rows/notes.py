"""The notes' own rows."""

from collections.abc import Callable, Iterable

from kb.analysis.names import ids
from kb.graph.tables import Tables
from kb.notes.note import ABOUT_NO_NODE
from kb.notes.placing import Placed


def add_notes(tables: Tables, notes: Iterable[Placed], exists: Callable[[str, str], bool]) -> None:
    """A comment can be about anything. `exists` says if a label has a node with some id."""
    for placed in notes:
        note, target, status = placed
        label = ids.label_of(placed.about)
        if label and (tables.has if label == "Note" else exists)(label, placed.about):
            tables.edges_of("Note", "ABOUT", label).append((note.id, placed.about, None))
        elif placed.applies and note.kind not in ABOUT_NO_NODE:
            status = "missing"
        stored = note._asdict()
        hidden = {"_target": stored.pop("target"), "_anchor": stored.pop("anchor")}
        tables.set("Note", note.id, stored | hidden | {"target": target, "status": status})


def note_rows(notes: list[Placed], existing: Callable[[Iterable[str]], set[str]]) -> Tables:
    """By themselves. `existing` picks the ids of the graph's nodes out of some."""
    tables, present = Tables(), existing(placed.about for placed in notes)
    add_notes(tables, notes, lambda label, node_id: node_id in present)
    return tables

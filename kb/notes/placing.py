"""Apply notes to the tablets as they are now."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Literal, NamedTuple

from kb import ids
from kb.accounts.account import Noted
from kb.notes.anchors import find_entry
from kb.notes.assumptions import Assumption, Reach, assumed_labels, reaches
from kb.notes.corrections import completed
from kb.notes.note import Note, in_order
from kb.numerals.readings import read
from loaders.atf.tablet import correct
from loaders.records import Numeral, Tablet

Status = Literal["attached", "moved", "superseded", "changed", "missing", "no-reading"]

FLAGS: Mapping[str, str] = {
    "changed": "its line has changed",
    "missing": "what it is about is not in the store",
    "no-reading": "the numeral no longer has that reading",
}


class Placed(NamedTuple):
    note: Note
    target: str  # where it belongs now; for a changed line, the tablet
    status: Status

    @property
    def applies(self) -> bool:
        return self.status in ("attached", "moved")

    @property
    def about(self) -> str:
        """The id of a node."""
        is_assumption = self.note.kind == "assumption"
        return Assumption.of(self.note).subject.signs.name if is_assumption else self.target


class Annotated(NamedTuple):
    tablets: dict[str, Tablet]  # with corrections
    labels: dict[str, Noted]  # by numeral
    notes: list[Placed]
    assumed: list[Reach]


def apply_notes(tablets: Mapping[str, Tablet], notes: Iterable[Note]) -> Annotated:
    placed = [_place(note, tablets) for note in in_order(notes)]
    latest = {(each.note.kind, each.target): each for each in placed if each.applies}
    corrected, labels, assumptions = dict(tablets), {}, []
    for (kind, target), each in latest.items():
        if kind == "correction":
            tablet = corrected[ids.tablet_of(target)]
            entries = (
                correct(e, completed(e.body, each.note.text)) if e.id == target else e
                for e in tablet.entries
            )
            corrected[tablet.id] = replace(tablet, entries=tuple(entries))
    for index, each in enumerate(placed):
        if each.note.kind == "comment" or not each.applies:
            continue
        if latest[each.note.kind, each.target] is not each:
            placed[index] = each._replace(status="superseded")
        elif each.note.kind == "assumption":
            assumptions.append(Assumption.of(each.note))
        elif each.note.kind == "label":
            numeral = find_numeral(corrected[ids.tablet_of(each.target)], each.target)
            if numeral and each.note.text in read(numeral.digits).possible:
                labels[each.target] = Noted((each.note.text,), "note")
            else:
                placed[index] = each._replace(status="no-reading")
    assumed = reaches(assumptions, corrected.values())
    return Annotated(corrected, assumed_labels(assumed) | labels, placed, assumed)


def find_numeral(tablet: Tablet, numeral_id: str) -> Numeral | None:
    numerals = (numeral for entry in tablet.entries for numeral in entry.numerals)
    return next((numeral for numeral in numerals if numeral.id == numeral_id), None)


def is_on_tablet(target: str) -> bool:
    return ids.label_of(target) in ("Tablet", "Entry", "Numeral", "Sum")


def _place(note: Note, tablets: Mapping[str, Tablet]) -> Placed:
    if not is_on_tablet(note.target):
        return Placed(note, note.target, "attached")
    tablet = tablets.get(ids.tablet_of(note.target))
    if tablet is None:
        return Placed(note, note.target, "missing")
    if note.target == tablet.id:
        return Placed(note, note.target, "attached")
    entry = find_entry(tablet, note.anchor, note.line)
    if entry is None:
        return Placed(note, tablet.id, "changed")
    target = entry.id + note.target.removeprefix(ids.entry_of(note.target))
    return Placed(note, target, "attached" if target == note.target else "moved")

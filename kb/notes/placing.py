"""Apply notes to the tablets as they are now."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from kb.analysis.accounts.account import Noted, NotedGoods
from kb.analysis.names import ids
from kb.analysis.numerals.readings import read
from kb.analysis.signs.merging import Merge, merge_of, new_names, renamed, signs_of
from kb.notes.anchors import find_entry
from kb.notes.assumptions import Assumption, Reach, assumed_labels, reaches
from kb.notes.corrections import completed
from kb.notes.functions import FunctionAssumption, functions_assumed
from kb.notes.note import ABOUT_SIGNS, Note, Status, in_order
from kb.notes.subjects import parse_subject
from kb.notes.values import set_of
from loaders.atf.tablet import correct
from loaders.records import Numeral, Tablet

FLAGS: Mapping[str, str] = {
    "changed": "its line has changed",
    "missing": "what it is about is not in the store",
    "no-reading": "the numeral is gone, or no longer has that reading",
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
        is_about_signs = self.note.kind in ABOUT_SIGNS
        return parse_subject(self.target).signs.name if is_about_signs else self.target


class Annotated(NamedTuple):
    tablets: dict[str, Tablet]  # with corrections and merges
    evidence: dict[str, Tablet]  # with merges alone
    labels: dict[str, Noted]  # by numeral
    notes: list[Placed]
    assumed: list[Reach]
    merged: dict[str, str]  # the new name of each sign that is merged away
    goods: NotedGoods


def apply_notes(tablets: Mapping[str, Tablet], notes: Iterable[Note]) -> Annotated:
    placed = [_place(note, tablets) for note in in_order(notes)]
    latest = {rivalry(one): one for one in placed if one.applies}
    corrected, labels, assumptions, merges = dict(tablets), {}, [], []
    goods, functions = {}, []
    for (kind, target, _), winner in latest.items():
        if kind == "correction":
            tablet = corrected[ids.tablet_of(target)]
            entries = (
                correct(line, completed(line.body, winner.note.text)) if line.id == target else line
                for line in tablet.entries
            )
            corrected[tablet.id] = replace(tablet, entries=tuple(entries))
    for index, one in enumerate(placed):
        if one.note.kind == "comment" or not one.applies:
            continue
        if latest[rivalry(one)] is not one:
            placed[index] = one._replace(status="superseded")
        elif function := FunctionAssumption.of(one.note):
            functions.append(function)
        elif one.note.kind == "assumption":
            assumptions.append(Assumption.of(one.note))
        elif one.note.kind == "merge":
            merges.append(merge_of(one.target, one.note.text))
        elif one.note.kind == "goods":
            if find_numeral(corrected[ids.tablet_of(one.target)], one.target):
                goods[one.target] = one.note.text
            else:
                placed[index] = one._replace(status="no-reading")
        elif one.note.kind == "label":
            numeral = find_numeral(corrected[ids.tablet_of(one.target)], one.target)
            if numeral and one.note.text in read(numeral.digits).possible:
                labels[one.target] = Noted((one.note.text,), "note")
            else:
                placed[index] = one._replace(status="no-reading")
    # An assumption speaks of signs as they are written, so that no merge widens it unseen.
    assumed = reaches(assumptions, corrected.values())
    merged = new_names(merges, signs_of([*tablets.values(), *corrected.values()])) if merges else {}
    noted_goods = NotedGoods(
        {numeral: merged.get(sign, sign) for numeral, sign in goods.items()},
        functions_assumed(functions, signs_of(corrected.values())) if functions else {},
    )
    evidence = (
        {key: renamed(tablet, merged) for key, tablet in tablets.items()} if merged else tablets
    )
    for key, tablet in corrected.items():
        corrected[key] = evidence[key] if tablet is tablets[key] else renamed(tablet, merged)
    labels = assumed_labels(assumed) | labels
    return Annotated(corrected, dict(evidence), labels, placed, assumed, merged, noted_goods)


def merges_in(notes: Iterable[Note]) -> list[Merge]:
    """Those in force."""
    placed = apply_notes({}, (note for note in notes if note.kind == "merge")).notes
    return [merge_of(one.target, one.note.text) for one in placed if one.applies]


def rivalry(placed: Placed) -> tuple[str, str, str | None]:
    """Of the notes that agree in this, the latest stands."""
    note = placed.note
    return note.kind, placed.target, "function" if FunctionAssumption.of(note) else set_of(note)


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

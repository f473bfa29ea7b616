"""Adding, listing, removing and importing a store's notes."""

import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from kb import ids
from kb.errors import KbError, NotFoundError
from kb.notes.assumptions import Assumption, Reach
from kb.notes.note import Note
from kb.notes.placing import Placed, apply_notes, is_on_tablet
from kb.notes.sheet import read_sheet
from kb.notes.subjects import parse_system
from kb.notes.writing import anchored, parse_kind, parse_line, stamped
from kb.queries.reader import Reader
from loaders.atf.tablet import parse_tablet
from loaders.records import Tablet


def list_notes(reader: Reader) -> list[Placed]:
    reader.manifest()
    notes = reader.store.notes()
    placed = apply_notes(_tablets(reader, (note.target for note in notes)), notes).notes
    return [
        each
        if is_on_tablet(each.target) or _exists(reader, each.about)
        else each._replace(status="missing")
        for each in placed
    ]


def draft_note(reader: Reader, kind: str, target: str, text: str, author: str | None) -> Note:
    """Checked and anchored, but not stored."""
    reader.manifest()
    note = stamped(parse_kind(kind), ids.canonical(target), text, author, None)
    return _checked(reader, note, _tablets(reader, [note.target]), reader.store.notes())


def add_note(reader: Reader, kind: str, target: str, text: str, author: str | None) -> Note:
    note = draft_note(reader, kind, target, text, author)
    reader.store.add_notes([note])
    return note


def reach_of(reader: Reader, assumption: Note) -> Reach:
    """Where a stored assumption applies, and where the digits do not allow it."""
    wanted = Assumption.of(assumption)
    tablets = {text.id: parse_tablet(text) for text in reader.store.tablets()}
    assumed = apply_notes(tablets, reader.store.notes()).assumed
    return next(each for each in assumed if each.assumption.subject == wanted.subject)


def remove_notes(reader: Reader, note_ids: Sequence[str]) -> list[Note]:
    reader.manifest()
    held = {note.id: note for note in reader.store.notes()}
    if missing := [each for each in note_ids if each not in held]:
        raise NotFoundError(f"There is no note {missing[0]}. `kb note list` shows their ids.")
    reader.store.remove_notes(note_ids)
    return [held[each] for each in note_ids]


def import_notes(reader: Reader, path: str | Path, encoding: str | None) -> list[Note]:
    """Add the notes that the store lacks: all of them or, after any bad row, none."""
    reader.manifest()
    rows = read_sheet(path, encoding)
    held = reader.store.notes()
    tablets = _tablets(reader, (ids.canonical(row.cells["target"]) for row in rows))
    new: list[Note] = []
    # Corrections come first, since a label may be for a reading that one of them makes.
    for row in sorted(rows, key=lambda row: row.cells["kind"].lower() != "correction"):
        try:
            note = _imported(reader, row.cells, tablets, [*held, *new])
        except KbError as error:
            raise KbError(f"{row.place}: {error} No note was imported.") from None
        is_dated = bool(row.cells.get("created"))
        if not any(_same(note, other, is_dated) for other in (*held, *new)):
            taken = any(other.id == note.id for other in (*held, *new))
            fresh = stamped(note.kind, note.target, note.text, note.author, None)
            # An edited copy of a held note is a newer note, and the older one stays.
            new.append(note._replace(id=fresh.id, created=fresh.created) if taken else note)
    reader.store.add_notes(new)
    return new


def _same(a: Note, b: Note, dated: bool) -> bool:
    said = ((note.kind, note.target, note.text, note.author) for note in (a, b))
    return len(set(said)) == 1 and (not dated or a.id == b.id or b.created >= a.created)


def _imported(
    reader: Reader, cells: Mapping[str, str], tablets: Mapping[str, Tablet], earlier: list[Note]
) -> Note:
    kind, target = parse_kind(cells["kind"]), ids.canonical(cells["target"])
    note = stamped(kind, target, cells["text"], cells.get("author"), cells.get("created"))
    was_exported = bool(re.fullmatch(r"note-[0-9a-f]{8}", cells.get("id", "")))
    if was_exported:
        note = note._replace(id=cells["id"])
    anchor, line = cells.get("anchor", ""), cells.get("line", "")
    if kind == "assumption":
        return note if was_exported else _checked(reader, note, tablets, earlier)
    if not anchor and not (was_exported and kind == "comment" and ":" not in target):
        note = _checked(reader, note, tablets, earlier)
        if line and line != note.line:
            raise KbError(f"{target} now reads '{note.line}', not '{line}'. Check the target.")
        return note
    # An exported note is kept even if its line has since changed or gone.
    text = (
        note.text
        if kind == "comment"
        else (parse_system if kind == "label" else parse_line)(note.text)
    )
    note = note._replace(text=text, line=line, anchor=anchor)
    if (
        kind != "comment"
        and ids.label_of(target) != {"label": "Numeral", "correction": "Entry"}[kind]
    ):
        raise KbError(f"A {kind} cannot be about {target}. Clear its anchor cell.")
    same_tablet = [each for each in earlier if ids.tablet_of(each.target) == ids.tablet_of(target)]
    placed = next(
        each for each in apply_notes(tablets, [*same_tablet, note]).notes if each.note is note
    )
    if placed.status == "no-reading" != cells.get("status"):
        raise KbError(f"{target} has no reading in {note.text}. Choose one that `kb show` lists.")
    return note


def _checked(
    reader: Reader, note: Note, tablets: Mapping[str, Tablet], earlier: list[Note]
) -> Note:
    if is_on_tablet(note.target):
        if tablet := tablets.get(ids.tablet_of(note.target)):
            return anchored(note, tablet, earlier)
    elif note.kind in ("label", "correction"):
        raise KbError(f"A {note.kind} is about a numeral or line, such as P008791:7:num.")
    elif _exists(reader, Placed(note, note.target, "attached").about):
        return note
    raise NotFoundError(f"{note.target} is not in this store. Check the id with `kb show`.")


def _exists(reader: Reader, node_id: str) -> bool:
    if ids.label_of(node_id) == "Note":
        return any(note.id == node_id for note in reader.store.notes())
    return reader.has(node_id)


def _tablets(reader: Reader, targets: Iterable[str]) -> dict[str, Tablet]:
    wanted = set(map(ids.tablet_of, targets))
    return {text.id: parse_tablet(text) for text in reader.store.tablets(wanted)}

"""Notes from a table: typed there, exported, or exported and then edited."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime, timedelta
from itertools import chain
from operator import attrgetter

from kb.analysis.names import ids
from kb.common.errors import KbError
from kb.notes.anchors import Anchor, may_share_a_line
from kb.notes.claims import Saved
from kb.notes.corrections import parse_line
from kb.notes.note import ABOUT_SIGNS, Note
from kb.notes.placing import Placed, apply_notes
from kb.notes.sheet import LAYOUT
from kb.notes.subjects import parse_system
from kb.notes.writing import parse_kind, stamped
from kb.queries.reader import Reader
from kb.workbench.conflicts import Keep, chosen
from kb.workbench.notes import Written, checked, target_of
from kb.workbench.sheets import Source, blaming, rows_of
from loaders.atf.body import parse_body
from loaders.records import Tablet
from loaders.tables import Row

_EXPORTED_ID = re.compile(r"note-[0-9a-f]{8}")
_NONE_IMPORTED = "No note was imported."
_CLEAR = "To put the note on its target, clear its id, line and anchor cells."


def import_notes(reader: Reader, path: Source, encoding: str | None, keep: Keep | None) -> Written:
    """Add the notes that the store lacks: all of them or, after any bad row, none."""
    new = chosen(reader, notes_to_import(reader, path, encoding), keep)
    return Written(new, reader.workspace.change_notes(reader.remarks, add=new))


def notes_to_import(reader: Reader, path: Source, encoding: str | None) -> list[Note]:
    rows = rows_of(path, LAYOUT, encoding, reader.remarks)
    held, typed = reader.corpus.notes, _typed(reader, rows)
    tablets = reader.corpus.tablets_of(note.target for _, note in typed)
    known, drafts = list(held), [note for _, note in typed]
    taken_ids, by_target = {note.id for note in held}, defaultdict(list)
    for note in held:
        by_target[note.target].append(note)
    # Corrections come first, since a label may be for a reading that one of them makes.
    for row, draft in sorted(typed, key=lambda pair: pair[1].kind != "correction"):
        with blaming(row, _NONE_IMPORTED):
            note = _imported(reader, draft, row.cells, tablets, known)
            _require_one_target(note, chain(held, drafts))
        of_its_target, is_dated = by_target[note.target], bool(row.cells.get("created"))
        if any(_is_held_as(note, other, is_dated) for other in of_its_target):
            continue
        note = _after_rivals(_with_new_id(note) if note.id in taken_ids else note, of_its_target)
        known.append(note)
        of_its_target.append(note)
        taken_ids.add(note.id)
    return known[len(held) :]


def _typed(reader: Reader, rows: Sequence[Row]) -> list[tuple[Row, Note]]:
    """Of rows that say the same, the last stands for all, so that it outranks those between."""
    typed = []
    last = {tuple(row.cells.values()): row for row in rows}
    for row in rows:
        cells = row.cells
        if last[tuple(cells.values())] is not row:
            continue
        with blaming(row, _NONE_IMPORTED):
            target = target_of(reader, cells["kind"], cells["target"])
            said = (cells["text"], cells.get("author"), cells.get("created"))
            note = stamped(parse_kind(cells["kind"]), target, *said)
        typed.append((row, _as_exported(note, cells)))
    return typed


def _as_exported(note: Note, cells: Mapping[str, str]) -> Note:
    """With the row's id, line and anchor, unless they were copied from a row for another line."""
    written = cells.get("anchor", "")
    anchor = Anchor.parse(written)
    if anchor and anchor.entry_id not in (None, ids.entry_of(note.target)):
        return note
    note_id = cells["id"] if _EXPORTED_ID.fullmatch(cells.get("id", "")) else note.id
    return note._replace(id=note_id, line=cells.get("line", ""), anchor=written)


def _imported(
    reader: Reader,
    note: Note,
    cells: Mapping[str, str],
    tablets: Mapping[str, Tablet],
    earlier: Sequence[Note],
) -> Note:
    """An exported note is kept even if what it is about has since changed or gone."""
    if note.kind == "claim" and note.anchor:
        return note._replace(anchor=str(Saved.parse(note.anchor)))
    was_exported = note.id == cells.get("id")
    is_about_a_line = ids.label_of(note.target) in ("Entry", "Numeral", "Sum")
    if not is_about_a_line:
        note = note._replace(line="", anchor="")
        is_kept = was_exported and note.kind in (*ABOUT_SIGNS, "comment", "dossier")
        return note if is_kept else checked(reader, note, tablets, earlier)
    if not note.anchor:
        anchored = checked(reader, note, tablets, earlier)
        if note.line and parse_body(note.line).tidied != anchored.line:
            raise KbError(f"{note.target} reads '{anchored.line}', not '{note.line}'. {_CLEAR}")
        return anchored
    if not (anchor := Anchor.parse(note.anchor)):
        raise KbError(f"Its anchor is damaged. {_CLEAR}")
    if note.kind == "label":
        note = note._replace(text=parse_system(note.text))
    elif note.kind not in ("comment", "goods"):
        note = note._replace(text=parse_line(note.text))
    needed = "Entry" if note.kind == "correction" else "Numeral"
    if note.kind != "comment" and ids.label_of(note.target) != needed:
        raise KbError(f"An anchored {note.kind} cannot be about {note.target}. {_CLEAR}")
    tablet_id = ids.tablet_of(note.target)
    beside = [
        other
        for other in earlier
        if other.target.startswith(tablet_id) and may_share_a_line(other.anchor, note.anchor)
    ]
    all_placed = apply_notes(tablets, [*beside, note]).notes
    placed = next(placed for placed in all_placed if placed.note is note)
    if note not in beside:
        _require_expected(placed, anchor, tablets.get(tablet_id), cells.get("status"))
    return note


def _require_expected(
    placed: Placed, anchor: Anchor, tablet: Tablet | None, status: str | None
) -> None:
    note = placed.note
    # An older anchor does not name its line. With no line edited, it is the target that was.
    is_retyped = tablet and not anchor.entry_id and anchor.is_current(tablet)
    if is_retyped and placed.target != note.target and status in (None, "", "attached"):
        raise KbError(f"Its target is {note.target}, but its anchor is {placed.target}. {_CLEAR}")
    if placed.status == "no-reading" and status != "no-reading":
        fault = "is not a numeral" if note.kind == "goods" else f"has no reading in {note.text}"
        raise KbError(f"{note.target} {fault}. Choose one that `kb show` lists.")


def _require_one_target(note: Note, others: Iterable[Note]) -> None:
    """An older anchor does not name its line, but a row that was copied still has its id."""
    if not note.anchor.startswith("v1"):
        return
    for other in others:
        if other.id == note.id and ids.entry_of(other.target) != ids.entry_of(note.target):
            raise KbError(f"{note.id} is about both {note.target} and {other.target}. {_CLEAR}")


def _is_held_as(note: Note, held: Note, is_dated: bool) -> bool:
    what_is_said = attrgetter("kind", "target", "text", "author")
    if what_is_said(note) != what_is_said(held):
        return False
    return not is_dated or note.id == held.id or held.created >= note.created


def _with_new_id(note: Note) -> Note:
    """An edited copy of a held note is a new note."""
    fresh = stamped(note.kind, note.target, note.text, note.author, None)
    return note._replace(id=fresh.id, created=fresh.created)


def _after_rivals(note: Note, of_its_target: Sequence[Note]) -> Note:
    """Of two notes of one date, the later row wins."""
    second = note.created.partition(".")[0]
    rivals = [
        other.created
        for other in of_its_target
        if other.kind == note.kind
        and other.created.startswith(second)
        and other.created >= note.created
    ]
    if not rivals:
        return note
    later = datetime.fromisoformat(max(rivals)) + timedelta(microseconds=1)
    return note._replace(created=later.isoformat(timespec="microseconds"))

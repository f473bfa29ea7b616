"""Adding, listing and removing a store's notes."""

import logging
from collections.abc import Iterable, Mapping, Sequence
from functools import partial

from kb.common.errors import KbError, NotFoundError
from kb.names import ids
from kb.notes.assumptions import Assumption, Reach
from kb.notes.claims import is_a_query
from kb.notes.note import ABOUT_NO_NODE, ABOUT_SIGNS, Note
from kb.notes.placing import Placed, apply_notes, is_on_tablet
from kb.notes.writing import anchored, parse_kind, stamped
from kb.queries.reader import Reader
from kb.queries.selecting import lasting, select
from kb.workbench.claims.language import in_one_spelling
from kb.workbench.conflicts import conflicts_with
from loaders.atf.tablet import parse_tablet
from loaders.decoding import normalised
from loaders.records import Tablet

_log = logging.getLogger("kb")


def list_notes(reader: Reader) -> list[Placed]:
    reader.manifest()
    notes = reader.store.notes()
    placed = apply_notes(tablets_of(reader, (note.target for note in notes)), notes).notes
    return [
        each
        if is_on_tablet(each.target)
        or each.note.kind in ABOUT_NO_NODE
        or _exists(reader, each.about)
        else each._replace(status="missing")
        for each in placed
    ]


def draft_note(reader: Reader, kind: str, target: str, text: str, author: str | None) -> Note:
    """Checked and anchored, but not stored."""
    reader.manifest()
    note = stamped(parse_kind(kind), target_of(reader, kind, target), text, author, None)
    return checked(reader, note, tablets_of(reader, [note.target]), reader.store.notes())


def add_note(
    reader: Reader, kind: str, target: str, text: str, author: str | None, replace: bool
) -> Note:
    note = draft_note(reader, kind, target, text, author)
    for conflict in conflicts_with(reader, [note]):
        if note.kind == "dossier" and not replace:
            raise KbError(f"Nothing was saved: {conflict}. Choose another name, or add --replace.")
        _log.warning("This supersedes %s, by %s.", conflict.held.id, conflict.held.author)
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


def target_of(reader: Reader, kind: str, typed: str) -> str:
    kind = parse_kind(kind)
    if kind == "claim":
        return (
            normalised(typed).strip()
            if is_a_query(typed)
            else in_one_spelling(typed, partial(lasting, reader))
        )
    return typed if kind in (*ABOUT_SIGNS, "dossier") else reader.identify(typed)


def checked(reader: Reader, note: Note, tablets: Mapping[str, Tablet], earlier: list[Note]) -> Note:
    if note.kind == "claim":
        # SciPy is slow to import, and no other note needs it.
        from kb.jobs.kept import Kept
        from kb.workbench.in_memory import StoreInMemory
        from kb.workbench.notebook import with_verdict

        return with_verdict(StoreInMemory(reader, Kept(reader.store)), note)
    if note.kind == "dossier":
        note = note._replace(text=lasting(reader, note.text))
        select(reader, note.target, [*earlier, note])
        return note
    if is_on_tablet(note.target):
        if tablet := tablets.get(ids.tablet_of(note.target)):
            return anchored(note, tablet, earlier)
    elif note.kind in ("label", "correction"):
        raise KbError(f"A {note.kind} is about a numeral or line, such as P008791:7:num.")
    elif _exists(reader, Placed(note, note.target, "attached").about):
        if note.kind == "merge":
            require_a_name(reader, note.text)
        return note
    raise NotFoundError(f"{note.target} is not in this store. Check the id with `kb show`.")


def require_a_name(reader: Reader, sign: str) -> None:
    """Signs may be merged into their base even if that is never written itself."""
    if not reader.has(sign):
        raise NotFoundError(f"{sign} is not in this store. Check its name.")


def _exists(reader: Reader, node_id: str) -> bool:
    if ids.label_of(node_id) == "Note":
        return any(note.id == node_id for note in reader.store.notes())
    return reader.has(node_id)


def tablets_of(reader: Reader, targets: Iterable[str]) -> dict[str, Tablet]:
    wanted = set(map(ids.tablet_of, targets))
    return {text.id: parse_tablet(text) for text in reader.store.tablets(wanted)}

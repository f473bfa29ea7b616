"""Listing notes, and previewing, saving and undoing one."""

import base64
from dataclasses import asdict
from functools import partial
from typing import Any, NamedTuple
from urllib.parse import urlsplit

from flask import Blueprint, Response, redirect, request
from werkzeug.wrappers import Response as Redirect

from kb.analysis.names import ids
from kb.common.errors import KbError, NotFoundError
from kb.jobs.changes import MovedLabel
from kb.notes.note import Note, in_order
from kb.notes.placing import Placed
from kb.notes.sheet import listed, write_sheet
from kb.queries.nodes import node
from kb.views.remarks import FindingView, ListedNote
from kb.views.tablet import tablet_view
from kb.views.trial import trial_view
from kb.web.guards import MOST_FORM_BYTES
from kb.web.links import address_of, line_address
from kb.web.responses import as_download, cite, respond, with_citations
from kb.web.site import kept, remarks, require_writable, sent_file, site, wants
from kb.web.state import Effect, state
from kb.workbench.conflicts import conflicts_with
from kb.workbench.importing import import_notes, notes_to_import
from kb.workbench.notes import Written, draft_note, list_notes, remove_notes
from loaders.files import File

pages = Blueprint("notes", __name__)

_NOTHING = "nothing"  # stands for the first note of an import that had none


@pages.before_request
def guard_writing() -> None:
    if request.endpoint != "notes.listing":
        require_writable()


class LastAction(NamedTuple):
    saved: Note | None
    removed: list[Note] | None
    imported: list[Note] | None
    effect: Effect | None


@pages.app_template_global()
def last_action() -> LastAction:
    """A note is called saved only if the store gives it back."""
    note_id = request.args.get("done", "")
    saved = (note for note in site().reader.corpus.notes if note.id == note_id) if note_id else ()
    removed, imported = state().removed.get(note_id), state().imported.get(note_id)
    return LastAction(next(iter(saved), None), removed, imported, state().effects.get(note_id))


@pages.get("/notes")
def listing() -> Response:
    notes = list_notes(site().reader.workspace)[::-1]
    if wants("csv"):
        return as_download(Response(write_sheet(notes[::-1]), mimetype="text/csv"), "notes")
    rows = ListedNote.from_rows(map(listed, notes))
    cite(rows)
    held = {row.id for row in rows}
    removed = [notes for first, notes in state().removed.items() if first not in held]
    return respond("notes.html", {"notes": rows}, {"notes": lambda: rows}, removed=removed[::-1])


@pages.get("/note")
def compose() -> Response:
    """The forms for a target or, given a kind and text too, what that note would do."""
    reader, target = site().reader, request.args.get("target", "")
    if "kind" in request.args:
        note = draft_note(reader, request.args["kind"], target, _text(), site().author)
        return _preview([note], note=note)
    target = target and reader.identify(target)
    if (label := ids.label_of(target)) is None:
        raise NotFoundError("Name what the note is about, as in /note?target=P008791:7.")
    shown: dict[str, Any] = {"target": target, "label": label, "entry": None}
    shown["base"] = node(reader, label, target).get("base")
    if label in ("Entry", "Numeral"):
        entries = tablet_view(reader, ids.tablet_of(target)).entries
        entry = next(entry for entry in entries if entry.id == ids.entry_of(target))
        pending = [note for note in entry.notes if note.kind == "correction"]
        written = entry.atf.removeprefix(f"{entry.label}.").strip()
        shown |= {"entry": entry, "body": pending[-1].text if pending else written}
        # An assumption speaks of a sign as it is written, whatever a merge calls it.
        as_noted = reader.corpus.as_noted(entry.tablet)
        [line] = (line for line in as_noted.entries if line.id == entry.id)
        shown["as_written"] = {sign.name: sign.written or sign.name for sign in line.signs}
    cite([shown])
    return respond("note.html", {}, **shown)


def _text() -> str:
    return request.values.get("text", "")


def _preview(notes: list[Note], **shown: Any) -> Response:
    from kb.workbench.trials import Trial, preview

    with state().working:
        changes, effects = preview(site().reader.corpus, notes)
    ranked = sorted(changes.moved, key=partial(_rank, ids.tablet_of(notes[0].target)))
    moved, merge = list(map(asdict, ranked)), effects._asdict()
    goods = [move._asdict() for move in changes.goods]
    cite(moved, goods, changes.raised, changes.cleared, [note._asdict() for note in notes])
    data = changes._asdict() | {"moved": moved, "goods": goods}
    tables = {"moved": lambda: with_citations(moved, "numeral")}
    tables |= {name: rows.copy for name, rows in merge.items()}
    shown["conflicts"] = list(map(str, conflicts_with(site().reader, notes)))
    shown["trial"] = trial_view(Trial(moved=moved, moved_goods=goods, **merge))
    shown["findings"] = {
        "Cleared": FindingView.from_rows(changes.cleared),
        "Raised": FindingView.from_rows(changes.raised),
    }
    return respond("preview.html", data | merge, tables, **shown)


def _rank(tablet_id: str, move: MovedLabel) -> tuple[bool, ...]:
    """The note's own tablet first, and then the greatest changes."""
    return (
        ids.tablet_of(move.numeral) != tablet_id,
        move.old_measure == move.new_measure,
        move.old_value == move.new_value,
        move.old_system == move.new_system,
    )


@pages.post("/notes")
def save() -> Response | Redirect:
    kind, target = (request.form.get(name, "") for name in ("kind", "target"))
    draft = draft_note(site().reader, kind, target, _text(), site().author)
    is_a_name = draft.kind == "dossier" and "replace" not in request.form
    if is_a_name and conflicts_with(site().reader, [draft]):
        return _preview([draft], note=draft)
    with state().writing:
        # A second copy would stay in force after the first was undone.
        for latest in in_order(site().workspace.store.notes())[-1:]:
            if draft._replace(id=latest.id, created=latest.created) == latest:
                return _back_to(latest)
        return _after(_adding([draft]))


@pages.post("/notes/remove")
def remove() -> Redirect:
    note_id, removed = request.form.get("id", ""), state().removed
    with state().writing:
        if note_id in removed:  # restored since, or sent twice
            written = _removing([note for note in removed[note_id] if note.id == note_id])
        else:
            written = remove_notes(site().workspace, [note_id], remarks())
        removed[note_id] = written.notes
    return _after(written)


@pages.post("/notes/import")
def import_() -> Response | Redirect:
    """The preview sends the same file back, to be checked again against the notes as they are."""
    reader = site().reader
    if "sheet" in request.form:
        with state().writing:
            written = import_notes(reader, _sent_back(request.form["sheet"]), None, kept())
        state().imported.update({note.id: written.notes for note in written.notes[:1]})
        return _after(written)
    file = sent_file("notes")
    if len(file.data) > MOST_FORM_BYTES // 2:
        raise KbError("The file is too large to preview here. Use `kb note import FILE`.")
    notes = notes_to_import(reader, file, None)
    if not notes:
        raise KbError(f"{file.name} has no note that the store lacks, so nothing was imported.")
    sheet = base64.urlsafe_b64encode(file.data).decode()
    return _preview(notes, imported=notes, sheet=sheet)


def _sent_back(sheet: str) -> File:
    try:
        return File("the notes", base64.urlsafe_b64decode(sheet))
    except ValueError:
        raise KbError(
            "The form is damaged, so nothing was imported. Send the file again."
        ) from None


@pages.post("/notes/import/undo")
def undo_import() -> Redirect:
    if not (notes := state().imported.get(request.form.get("id", ""))):
        raise KbError("That import was not made since the explorer started. Remove its notes.")
    with state().writing:
        state().removed[notes[0].id] = notes
        return _after(_removing(notes))


@pages.post("/notes/restore")
def restore() -> Redirect:
    if not (notes := state().removed.get(request.form.get("id", ""))):
        raise KbError("That note was not removed since the explorer started. Write it again.")
    with state().writing:
        state().imported[notes[0].id] = notes
        return _after(_adding(notes))


def _adding(notes: list[Note]) -> Written:
    return Written(notes, site().workspace.change_notes(remarks(), add=notes))


def _removing(notes: list[Note]) -> Written:
    note_ids = [note.id for note in notes]
    return Written(notes, site().workspace.change_notes(remarks(), remove=note_ids))


def _after(written: Written) -> Redirect:
    first = next(iter(written.notes), None)
    state().effects[first.id if first else _NOTHING] = Effect(written.report, list(remarks()))
    return _back_to(first)


def _back_to(note: Note | None) -> Redirect:
    """The form's page, or else what the note is about."""
    about = Placed(note, note.target, "attached").about if note else ""
    address = line_address(about) if _is_a_line(about) else address_of(about)
    parts = urlsplit(address or "/notes")
    back = request.form.get("back", "")
    page = urlsplit(back) if _is_our_address(back) else parts
    query = "&".join(filter(None, (page.query, f"done={note.id if note else _NOTHING}")))
    fragment = parts.fragment if parts.path == page.path else ""
    return redirect(page._replace(query=query, fragment=fragment).geturl(), 303)


def _is_a_line(node_id: str) -> bool:
    return ids.label_of(node_id) in ("Entry", "Numeral", "Sum")


def _is_our_address(text: str) -> bool:
    return text.isprintable() and text.startswith("/") and not text.startswith(("//", "/\\"))

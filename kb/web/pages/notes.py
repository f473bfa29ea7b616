"""Listing notes, and previewing, saving and undoing one."""

import base64
from functools import partial
from typing import Any, NamedTuple
from urllib.parse import urlsplit

from flask import Blueprint, Response, g, redirect, request
from werkzeug.wrappers import Response as Redirect

from kb.common.errors import KbError, NotFoundError
from kb.names import ids
from kb.notes.note import Note, in_order
from kb.notes.placing import Placed
from kb.notes.sheet import listed, write_sheet
from kb.queries.nodes import node
from kb.views.remarks import FindingView, ListedNote
from kb.views.tablet import tablet_view
from kb.views.trial import trial_view
from kb.web.guards import MOST_FORM_BYTES
from kb.web.links import address_of, line_address
from kb.web.responses import as_download, cite, json_response, respond, with_citations
from kb.web.site import kept, require_writable, sent_file, site, wants, warnings_caught
from kb.web.state import state
from kb.workbench.conflicts import conflicts_with
from kb.workbench.importing import import_notes, notes_to_import
from kb.workbench.notes import draft_note, list_notes, remove_notes
from loaders.files import File

pages = Blueprint("notes", __name__)


@pages.before_request
def guard_writing() -> None:
    if request.endpoint != "notes.listing":
        require_writable()


@pages.before_app_request
def remember_activity() -> None:
    """Before the page reads the graph, so that one read during a job always waits for its end."""
    g.activity = state().relabelling.activity if site().is_writable else None


class LastAction(NamedTuple):
    saved: Note | None
    removed: list[Note] | None
    imported: list[Note] | None


@pages.app_template_global()
def last_action() -> LastAction:
    """A note is called saved only if the store gives it back."""
    note_id = request.args.get("done", "")
    saved = (each for each in site().reader.store.notes() if each.id == note_id) if note_id else ()
    removed, imported = state().removed.get(note_id), state().imported.get(note_id)
    return LastAction(next(iter(saved), None), removed, imported)


@pages.get("/notes")
def listing() -> Response:
    notes = list_notes(site().reader)[::-1]
    if wants("csv"):
        return as_download(Response(write_sheet(notes[::-1]), mimetype="text/csv"), "notes")
    rows = ListedNote.from_rows(map(listed, notes))
    cite(rows)
    return respond("notes.html", {"notes": rows}, {"notes": lambda: rows})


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
        entry = next(each for each in entries if each.id == ids.entry_of(target))
        pending = [n for n in entry.notes if n.kind == "correction"]
        written = entry.atf.removeprefix(f"{entry.label}.").strip()
        shown |= {"entry": entry, "body": pending[-1].text if pending else written}
    cite([shown])
    return respond("note.html", {}, **shown)


def _text() -> str:
    return request.values.get("text", "")


def _preview(notes: list[Note], **shown: Any) -> Response:
    from kb.workbench.previews import preview
    from kb.workbench.trials import Trial

    with state().store_in_memory() as memory:
        found = preview(memory, notes)
    found.moved.sort(key=partial(_rank, ids.tablet_of(notes[0].target)))
    cite(found.moved, found.raised, found.cleared, [each._asdict() for each in notes])
    data = found._asdict()
    merge = data.pop("merge")._asdict()
    tables = {"moved": lambda: with_citations(found.moved, "numeral")}
    tables |= {name: rows.copy for name, rows in merge.items()}
    shown["conflicts"] = list(map(str, conflicts_with(site().reader, notes)))
    shown["trial"] = trial_view(Trial(moved=found.moved, **merge))
    shown["findings"] = {
        "Cleared": FindingView.from_rows(found.cleared),
        "Raised": FindingView.from_rows(found.raised),
    }
    return respond("preview.html", data | merge, tables, **shown)


def _rank(tablet_id: str, move: dict[str, Any]) -> tuple[bool, ...]:
    """The note's own tablet first, and then the greatest changes."""
    same = (move[f"old_{name}"] == move[f"new_{name}"] for name in ("measure", "value", "system"))
    return ids.tablet_of(move["numeral"]) != tablet_id, *same


@pages.post("/notes")
def save() -> Response | Redirect:
    kind, target = (request.form.get(name, "") for name in ("kind", "target"))
    store = site().reader.store
    draft = draft_note(site().reader, kind, target, _text(), site().author)
    is_a_name = draft.kind == "dossier" and "replace" not in request.form
    if is_a_name and conflicts_with(site().reader, [draft]):
        return _preview([draft], note=draft)
    with state().writing:
        # A second copy would stay in force after the first was undone.
        for latest in in_order(store.notes())[-1:]:
            if draft._replace(id=latest.id, created=latest.created) == latest:
                return _after(latest)
        store.add_notes([draft])
    return _after(draft)


@pages.post("/notes/remove")
def remove() -> Redirect:
    note_id, removed = request.form.get("id", ""), state().removed
    with state().writing:
        if note_id in removed:  # restored since, or sent twice
            site().reader.store.remove_notes([note_id])
            removed[note_id] = [each for each in removed[note_id] if each.id == note_id]
        else:
            removed[note_id] = remove_notes(site().reader, [note_id])
    return _after(removed[note_id][0])


@pages.post("/notes/import")
def import_() -> Response | Redirect:
    """The preview sends the same file back, to be checked again against the notes as they are."""
    reader = site().reader
    if "sheet" in request.form:
        with state().writing, warnings_caught():
            added = import_notes(reader, _sent_back(request.form["sheet"]), None, kept())
        state().imported.update({each.id: added for each in added[:1]})
        return _after(added[0] if added else None)
    file = sent_file("notes")
    if len(file.data) > MOST_FORM_BYTES // 2:
        raise KbError("The file is too large to preview here. Use `kb note import FILE`.")
    with warnings_caught() as warnings:
        notes = notes_to_import(reader, file, None)
    if not notes:
        raise KbError(f"{file.name} has no note that the store lacks, so nothing was imported.")
    sheet = base64.urlsafe_b64encode(file.data).decode()
    return _preview(notes, imported=notes, sheet=sheet, warnings=warnings)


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
        site().reader.store.remove_notes([each.id for each in notes])
        state().removed[notes[0].id] = notes
    return _after(notes[0])


@pages.post("/notes/restore")
def restore() -> Redirect:
    if not (notes := state().removed.get(request.form.get("id", ""))):
        raise KbError("That note was not removed since the explorer started. Write it again.")
    site().reader.store.add_notes(notes)
    return _after(notes[0])


@pages.post("/relabel")
def relabel() -> Redirect:
    return _after(None)


@pages.get("/activity")
def activity() -> Response:
    return json_response(g.activity._asdict())


def _after(note: Note | None) -> Redirect:
    """Relabel, and go back to the form's page or else to what the note is about."""
    state().relabelling.start()
    about = Placed(note, note.target, "attached").about if note else ""
    address = line_address(about) if _is_a_line(about) else address_of(about)
    own = urlsplit(address or "/notes")
    back = request.form.get("back", "")
    page = urlsplit(back) if _is_our_address(back) else own
    query = "&".join(filter(None, (page.query, f"done={note.id if note else 'relabel'}")))
    fragment = own.fragment if own.path == page.path else ""
    return redirect(page._replace(query=query, fragment=fragment).geturl(), 303)


def _is_a_line(node_id: str) -> bool:
    return ids.label_of(node_id) in ("Entry", "Numeral", "Sum")


def _is_our_address(text: str) -> bool:
    return text.isprintable() and text.startswith("/") and not text.startswith(("//", "/\\"))

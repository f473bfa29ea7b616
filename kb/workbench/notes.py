"""Adding, listing and removing a store's notes."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from kb.analysis.names import ids
from kb.common.errors import KbError, NotFoundError
from kb.common.remarks import Remarks
from kb.corpus.corpus import Corpus
from kb.graph.stores.store import DamagedGraphError, existing
from kb.jobs.report import Report
from kb.jobs.workspace import Workspace
from kb.notes.assumptions import Assumption, Reach
from kb.notes.claims import is_a_query
from kb.notes.note import ABOUT_NO_NODE, ABOUT_SIGNS, Note
from kb.notes.placing import Placed, is_on_tablet
from kb.notes.writing import anchored, parse_kind, stamped
from kb.queries.reader import Reader
from kb.queries.selecting import lasting, select
from kb.workbench.claims.language import in_one_spelling
from kb.workbench.conflicts import conflicts_with
from loaders.decoding import normalised
from loaders.records import Tablet


class Written(NamedTuple):
    """Notes that were added or removed, with the report of the job if that took one."""

    notes: list[Note]
    report: Report | None


def list_notes(workspace: Workspace) -> list[Placed]:
    """It needs no graph, so that notes can be rescued from any store."""
    state = workspace.state()
    placed = state.corpus.placed_notes
    of_nodes = [
        one for one in placed if not (is_on_tablet(one.target) or one.note.kind in ABOUT_NO_NODE)
    ]
    missing = set()
    if of_nodes and state.is_current:
        with suppress(DamagedGraphError):
            present = existing(workspace.store, (one.about for one in of_nodes))
            missing = {one for one in of_nodes if one.about not in present}
    return [one._replace(status="missing") if one in missing else one for one in placed]


def draft_note(reader: Reader, kind: str, target: str, text: str, author: str | None) -> Note:
    """Checked and anchored, but not stored."""
    note = stamped(parse_kind(kind), target_of(reader, kind, target), text, author, None)
    return checked(reader, note, reader.corpus.tablets_of([note.target]), reader.corpus.notes)


def add_note(
    reader: Reader, kind: str, target: str, text: str, author: str | None, replace: bool
) -> Written:
    note = draft_note(reader, kind, target, text, author)
    for conflict in conflicts_with(reader, [note]):
        if note.kind == "dossier" and not replace:
            raise KbError(f"Nothing was saved: {conflict}. Choose another name, or add --replace.")
        reader.remarks.add(f"This supersedes {conflict.held.id}, by {conflict.held.author}.")
    return Written([note], reader.workspace.change_notes(reader.remarks, add=[note]))


def reach_of(corpus: Corpus, assumption: Note) -> Reach:
    """Where a stored assumption applies, and where the digits do not allow it."""
    subject = Assumption.of(assumption).subject
    return next(reach for reach in corpus.annotated.assumed if reach.assumption.subject == subject)


def remove_notes(workspace: Workspace, note_ids: Sequence[str], remarks: Remarks) -> Written:
    """It reads no graph first, in case one of them is what keeps a job from ending."""
    held = {note.id: note for note in workspace.state().corpus.notes}
    if missing := [note_id for note_id in note_ids if note_id not in held]:
        raise NotFoundError(f"There is no note {missing[0]}. `kb note list` shows their ids.")
    report = workspace.change_notes(remarks, remove=note_ids)
    return Written([held[note_id] for note_id in note_ids], report)


def target_of(reader: Reader, kind: str, typed: str) -> str:
    kind = parse_kind(kind)
    if kind == "claim" and is_a_query(typed):
        return normalised(typed).strip()
    if kind == "claim":
        return in_one_spelling(typed, partial(lasting, reader))
    return typed if kind in (*ABOUT_SIGNS, "dossier") else reader.identify(typed)


def checked(
    reader: Reader, note: Note, tablets: Mapping[str, Tablet], earlier: Sequence[Note]
) -> Note:
    if note.kind == "claim":
        # SciPy is slow to import, and no other note needs it.
        from kb.workbench.notebook import with_verdict

        return with_verdict(reader, note)
    if note.kind == "dossier":
        note = note._replace(text=lasting(reader, note.text))
        select(reader, note.target, [*earlier, note])
        return note
    if is_on_tablet(note.target):
        if tablet := tablets.get(ids.tablet_of(note.target)):
            if note.kind == "goods":
                require_a_name(reader, note.text)
            return anchored(note, tablet, earlier)
    elif note.kind in ("label", "goods", "correction"):
        what = "note of goods" if note.kind == "goods" else note.kind
        raise KbError(f"A {what} is about a numeral or line, such as P008791:7:num.")
    elif reader.has(Placed(note, note.target, "attached").about):
        if note.kind == "merge":
            require_a_name(reader, note.text)
        return note
    raise NotFoundError(f"{note.target} is not in this store. Check the id with `kb show`.")


def require_a_name(reader: Reader, sign: str) -> None:
    """Signs may be merged into their base even if that is never written itself."""
    if not reader.has(sign):
        raise NotFoundError(f"{sign} is not in this store. Check its name.")

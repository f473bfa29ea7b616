"""A new note, checked against the tablet that it is about."""

import getpass
import hashlib
import re
from collections.abc import Iterable
from datetime import UTC, datetime
from typing import cast, get_args

from kb.analysis.dossiers.selections import parse_dossier_name, parse_selection
from kb.analysis.names import ids
from kb.analysis.numerals.readings import read
from kb.analysis.numerals.systems import either
from kb.analysis.signs.merging import merge_of
from kb.analysis.signs.patterns import parse_signs
from kb.common.errors import KbError, NotFoundError
from kb.notes.anchors import anchor_of, may_share_a_line
from kb.notes.corrections import newly_typed, parse_line, with_notation
from kb.notes.dates import parse_moment
from kb.notes.functions import function_named
from kb.notes.note import Note, NoteKind
from kb.notes.placing import apply_notes, find_numeral
from kb.notes.subjects import parse_subject, parse_system, parse_system_or_measure
from kb.notes.values import set_and_value, value_text
from loaders.atf import names
from loaders.atf.typography import plain
from loaders.decoding import normalised
from loaders.records import Numeral, Tablet


def parse_kind(text: str) -> NoteKind:
    kind = plain(text).strip(" .").lower()
    if kind not in get_args(NoteKind):
        raise KbError(f"'{text}' is not a kind of note. Use {either(get_args(NoteKind))}.")
    return cast(NoteKind, kind)


def stamped(
    kind: NoteKind, target: str, text: str, author: str | None, created: str | None
) -> Note:
    """A note with its id, author and time, not yet checked or anchored."""
    text, author = normalised(text).strip(), normalised(author or "").strip() or _user()
    if not text and kind != "claim":
        raise KbError("The note is empty. Give its text.")
    if kind == "assumption" and (function := function_named(text)):
        target, text = str(parse_signs(target)), function
    elif kind == "goods":
        text = _one_sign(text)
    elif kind == "assumption":
        target, text = str(parse_subject(target)), parse_system_or_measure(text)
    elif kind == "merge":
        target, text = map(str, merge_of(target, text))
    elif kind == "value":
        target, text = str(parse_signs(target)), value_text(*set_and_value(text))
    elif kind == "dossier":
        target, text = parse_dossier_name(target), str(parse_selection(text))
    if re.search("[\ud800-\udfff]", text + author):
        raise KbError("The note is not valid Unicode. Set the terminal to UTF-8.")
    moment = parse_moment(created) if created else datetime.now(UTC)
    fields = (target, text, author, moment.isoformat(timespec="microseconds"))
    note_id = "note-" + hashlib.sha256(repr((kind, fields)).encode()).hexdigest()[:8]
    return Note(note_id, kind, *fields)


def anchored(note: Note, tablet: Tablet, earlier: Iterable[Note]) -> Note:
    """`note` tied to its line on `tablet`, which is as transliterated."""
    if note.kind == "comment" and note.target == tablet.id:
        return note
    entry = next((entry for entry in tablet.entries if entry.id == ids.entry_of(note.target)), None)
    if entry is None:
        raise NotFoundError(f"{note.target} is not a line. `kb show {tablet.id}` lists the ids.")
    note = note._replace(line=entry.body, anchor=anchor_of(tablet, entry))
    rewriting = (
        other
        for other in earlier
        if other.kind == "merge"
        or (other.kind == "correction" and may_share_a_line(other.anchor, note.anchor))
    )
    corrected = apply_notes({tablet.id: tablet}, rewriting).tablets[tablet.id]
    current = corrected.entries[tablet.entries.index(entry)]
    if note.target == entry.id and note.kind == "correction":
        return note._replace(text=newly_typed(current.body, parse_line(note.text)))
    if ids.label_of(note.target) in ("Entry", "Sum") and note.kind == "comment":
        return note
    numeral = find_numeral(corrected, f"{entry.id}:num" if note.target == entry.id else note.target)
    if numeral is None:
        raise NotFoundError(f"{note.target} is not a numeral. `kb show {tablet.id}` lists the ids.")
    if note.kind == "label":
        return note._replace(target=numeral.id, text=_system(note.text, numeral))
    if note.kind == "goods":
        if entry.role == "edge":
            raise KbError(
                f"{numeral.id} is a mark on an edge, outside the account, so it has no goods."
            )
        return note._replace(target=numeral.id)
    if note.kind == "correction":
        return note._replace(target=entry.id, text=with_notation(current, numeral, note.text))
    return note


def _one_sign(text: str) -> str:
    if not (sign := names.sign(plain(text).strip(" ."))):
        raise KbError(f"'{text[:40]}' is not a sign. Name the goods by one sign, such as M288.")
    return sign


def _system(text: str, numeral: Numeral) -> str:
    system, readings = parse_system(text), read(numeral.digits)
    if system not in readings.possible:
        reason = readings.ruled_out.get(system, f"@{numeral.modifier} does not go with {system}")
        raise KbError(
            f"{numeral.id} has no reading in {system}: {reason}. "
            "If the transliteration is wrong, add a correction first."
        )
    return system


def _user() -> str:
    try:
        return getpass.getuser()
    except (ImportError, KeyError, OSError):
        return "unknown"

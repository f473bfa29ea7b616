"""What editors, scholars and our own checks have said in words."""

import re
from collections import defaultdict
from collections.abc import Container, Sequence
from itertools import islice, product

from kb.analysis.names.citing import spelling
from kb.analysis.signs.sound_values import sound_of
from kb.notes.note import ABOUT_NO_NODE, ABOUT_SIGNS, Note
from kb.notes.subjects import parse_subject
from kb.notes.values import value_sets
from kb.queries.reader import Reader
from kb.queries.record import Record

_MOST_SPELLINGS = 20  # in one set


class FindingView(Record, frozen=True):
    kind: str
    target: str
    message: str
    id: str | None = None
    job: str | None = None
    tablet: str | None = None
    score: float | None = None
    suggestion: str | None = None
    # Of a lost amount:
    systems: Sequence[str] = ()
    values: Sequence[str] = ()
    notations: Sequence[str] = ()
    basis: str | None = None
    source: str | None = None
    sure: bool | None = None


class NoteView(Record, frozen=True):
    id: str
    kind: str
    text: str
    author: str
    created: str
    status: str = "attached"
    line: str = ""
    target: str | None = None


class ListedNote(NoteView, frozen=True, kw_only=True):
    remarks: str


class Remark(Record, frozen=True):
    about: str
    kind: str
    text: str


def notes_on(reader: Reader, targets: Container[str]) -> list[NoteView]:
    return NoteView.from_rows(
        note._asdict() for note in reader.corpus.notes if note.target in targets
    )


def remarks(reader: Reader) -> list[Remark]:
    """Translations, the editors' remarks and notes, each with the id that it is about."""
    rows = reader.rows(
        "MATCH (e:Entry) WHERE e.translation IS NOT NULL "
        "RETURN e.id AS about, 'translation' AS kind, e.translation AS text "
        "UNION MATCH (e:Entry) WHERE e.comments IS NOT NULL UNWIND e.comments AS text "
        "RETURN e.id AS about, 'remark' AS kind, text "
        "UNION MATCH (t:Tablet) UNWIND t.comments AS text "
        "RETURN t.id AS about, 'remark' AS kind, text"
    )
    all_remarks = [*Remark.from_rows(rows), *map(_of_note, reader.corpus.notes)]
    return sorted(all_remarks, key=lambda remark: (remark.about, remark.kind, remark.text))


def _of_note(note: Note) -> Remark:
    """Where its target is no line, that is part of what it says."""
    if note.kind in ABOUT_SIGNS:
        sign = parse_subject(note.target).signs.name
        return Remark(sign, note.kind, f"{note.target}: {note.text}")
    is_named = note.kind in ABOUT_NO_NODE
    return Remark(note.target, note.kind, f"{note.target}: {note.text}" if is_named else note.text)


def spellings_of(reader: Reader, text: str) -> list[Remark]:
    """The strings of signs that some set of sound values spells so, as `la-a`."""
    syllables = [sound_of(syllable) for syllable in re.split(r"[\s-]+", text.strip())]
    if len(syllables) < 2:
        return []
    spellings = []
    for name, values in value_sets(reader.corpus.notes).items():
        signs = defaultdict(list)
        for sign, value in values.values.items():
            signs[sound_of(value)].append(str(sign))
        strings = product(*(signs[syllable] for syllable in syllables))
        for string in islice(strings, _MOST_SPELLINGS):
            spellings.append(Remark(" ".join(string), "spelling", f"{text}, in the set '{name}'"))
    return spellings


def remarks_with(reader: Reader, text: str) -> list[Remark]:
    """Those that have all its words, or words that begin so. A number must be whole."""
    words = [f" {word} " if word.isdigit() else f" {word}" for word in spelling(text).split()]
    all_remarks = remarks(reader) if words else []
    said = [row for row in all_remarks if all(word in f" {spelling(row.text)} " for word in words)]
    return [*spellings_of(reader, text), *said]

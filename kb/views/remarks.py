"""What editors, scholars and our own checks have said in words."""

from collections.abc import Container, Sequence

from kb.analysis.names.citing import spelling
from kb.notes.note import ABOUT_SIGNS
from kb.queries.reader import Reader
from kb.queries.record import Record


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
    return NoteView.from_rows(n._asdict() for n in reader.corpus.notes if n.target in targets)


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
    notes = (each for each in reader.corpus.notes if each.kind not in ABOUT_SIGNS)
    found = [
        *Remark.from_rows(rows),
        *(Remark(each.target, each.kind, each.text) for each in notes),
    ]
    return sorted(found, key=lambda each: (each.about, each.kind, each.text))


def remarks_with(reader: Reader, text: str) -> list[Remark]:
    """Those that have all its words, or words that begin so. A number must be whole."""
    words = [f" {word} " if word.isdigit() else f" {word}" for word in spelling(text).split()]
    found = remarks(reader) if words else []
    return [row for row in found if all(word in f" {spelling(row.text)} " for word in words)]

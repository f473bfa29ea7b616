"""What editors and scholars have written in words, to be searched."""

from kb.citing import spelling
from kb.notes.note import ABOUT_SIGNS
from kb.queries.reader import Reader
from kb.views.numeral import View


def remarks(reader: Reader) -> list[View]:
    """Translations, the editors' remarks and notes, each with the id that it is about."""
    rows = reader.rows(
        "MATCH (e:Entry) WHERE e.translation IS NOT NULL "
        "RETURN e.id AS about, 'translation' AS kind, e.translation AS text "
        "UNION MATCH (e:Entry) WHERE e.comments IS NOT NULL UNWIND e.comments AS text "
        "RETURN e.id AS about, 'remark' AS kind, text "
        "UNION MATCH (t:Tablet) UNWIND t.comments AS text "
        "RETURN t.id AS about, 'remark' AS kind, text"
    )
    notes = (each for each in reader.store.notes() if each.kind not in ABOUT_SIGNS)
    rows += ({"about": each.target, "kind": each.kind, "text": each.text} for each in notes)
    return sorted(rows, key=lambda row: (row["about"], row["kind"], row["text"]))


def remarks_with(reader: Reader, text: str) -> list[View]:
    """Those that have all its words, or words that begin so. A number must be whole."""
    words = [f" {word} " if word.isdigit() else f" {word}" for word in spelling(text).split()]
    found = remarks(reader) if words else []
    return [row for row in found if all(word in f" {spelling(row['text'])} " for word in words)]

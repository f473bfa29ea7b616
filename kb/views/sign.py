"""A sign with its relatives, systems, companions and ratios."""

from typing import Any

from kb.questions import find_question
from kb.reader import Reader
from kb.views.tablet import View, node

_COMPANIONS = 15


def answer(reader: Reader, question: str, **given: Any) -> list[View]:
    asked = find_question(question)
    return reader.run(asked.cypher, asked.arguments(given)).rows


def sign_view(reader: Reader, sign_id: str) -> View:
    sign = node(reader, "Sign", sign_id)

    def related(pattern: str, start: str = sign_id) -> list[View]:
        cypher = f"MATCH (:Sign {{id: $id}}){pattern}(s:Sign) RETURN s.id AS id, s.count AS count"
        return reader.rows(f"{cypher} ORDER BY count DESC, id", id=start)

    notes = (note for note in reader.store.notes() if note.target == sign_id)
    return sign | {
        "variants": [
            each for each in related("<-[:VARIANT_OF]-", sign["base"]) if each["id"] != sign_id
        ],
        "parts": related("-[:HAS_PART]->"),
        "compounds": related("<-[:HAS_PART]-"),
        "systems": answer(reader, "sign-systems", sign=sign_id),
        "companions": answer(reader, "co-occurring-signs", sign=sign_id, limit=_COMPANIONS),
        "ratios": answer(reader, "recurring-ratios", sign=sign_id),
        "notes": [
            {key: getattr(note, key) for key in ("id", "kind", "text", "author", "created")}
            for note in notes
        ],
    }

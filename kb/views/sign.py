"""A sign with its relatives, systems, companions and ratios."""

from typing import Any

from kb.notes.assumptions import Assumption
from kb.numerals.wording import percent
from kb.queries.questions import find_question
from kb.queries.reader import Reader
from kb.queries.rendering import some
from kb.thresholds import DECIDED, SIGNIFICANT
from kb.views.numeral import View
from kb.views.tablet import node

_COMPANIONS = 15


def answer(reader: Reader, question: str, **given: Any) -> list[View]:
    asked = find_question(question)
    return reader.run(asked.cypher, asked.arguments(given)).rows


def sign_view(reader: Reader, sign_id: str) -> View:
    sign = node(reader, "Sign", sign_id)

    def related(pattern: str, start: str = sign_id) -> list[View]:
        cypher = f"MATCH (:Sign {{id: $id}}){pattern}(s:Sign) RETURN s.id AS id, s.count AS count"
        return reader.rows(f"{cypher} ORDER BY count DESC, id", id=start)

    notes = (
        note
        for note in reader.store.notes()
        if note.target == sign_id
        or (note.kind == "assumption" and Assumption.of(note).subject.signs.include(sign_id))
    )
    return sign | {
        "variants": [
            each for each in related("<-[:VARIANT_OF]-", sign["base"]) if each["id"] != sign_id
        ],
        "parts": related("-[:HAS_PART]->"),
        "compounds": related("<-[:HAS_PART]-"),
        "profile": _profile(sign),
        "systems": answer(reader, "sign-systems", sign=sign_id),
        "companions": answer(reader, "co-occurring-signs", sign=sign_id, limit=_COMPANIONS),
        "ratios": answer(reader, "recurring-ratios", sign=sign_id),
        "notes": [
            {key: getattr(note, key) for key in ("id", "kind", "text", "author", "created")}
            | ({"text": str(Assumption.of(note))} if note.kind == "assumption" else {})
            for note in notes
        ],
    }


def _profile(sign: View) -> list[str]:
    if "p_volume" not in sign:
        return []
    return [
        f"An amount after it is a volume with a chance of {percent(sign['p_volume'])}, inferred.",
        f"Certain by their digits: {some(sign['volumes'], 'volume')}, on {sign['volume_tablets']} "
        f"of its {some(sign['object_tablets'], 'tablet')}, and {some(sign['counts'], 'count')}.",
        f"Settled by arithmetic: {some(sign['arithmetic_volumes'], 'volume')} and "
        f"{some(sign['arithmetic_counts'], 'count')}.",
    ]


def amounts_of_sign(reader: Reader, sign_id: str) -> list[View]:
    """The amounts that the `magnitudes` question takes in by default."""
    return reader.rows(
        "MATCH (:Sign {id: $id})<-[:COUNTS]-(n:Numeral) WHERE n.value_confidence >= $decided "
        "AND n.damage = 'none' AND n.role = 'entry' AND n.modifier IS NULL "
        "AND NOT n.basis IN ['note', 'assumption'] "
        "RETURN n.value AS value, n.measure AS measure, "
        "n.value_confidence = 1 AND NOT (n.restored OR n.uncertain) AS certain",
        id=sign_id,
        decided=DECIDED,
    )


def links_among(reader: Reader, signs: list[str]) -> list[View]:
    """Those that beat chance."""
    return reader.rows(
        "UNWIND $signs AS id MATCH (a:Sign {id: id})-[c:CO_OCCURS]->(b:Sign) WHERE b.id IN $signs "
        "AND c.q <= $significant RETURN a.id AS source, b.id AS target ORDER BY source, target",
        signs=signs,
        significant=SIGNIFICANT,
    )

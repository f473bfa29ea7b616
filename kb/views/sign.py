"""A sign with its place, relatives, systems, sequences, companions and ratios."""

from typing import Any

from kb.notes.assumptions import Assumption
from kb.notes.note import ABOUT_SIGNS, Note
from kb.notes.subjects import parse_subject
from kb.numerals.wording import percent
from kb.queries.questions import find_question
from kb.queries.reader import Reader
from kb.queries.rendering import some
from kb.thresholds import DECIDED
from kb.views.numeral import View
from kb.views.tablet import node

_COMPANIONS, _SEQUENCES, _ALIKE, _NEIGHBOURS = 15, 8, 8, 6
_ROLES = {
    "as_header": "heads a tablet",
    "as_first": "opens an entry",
    "as_inside": "stands inside an entry",
    "as_object": "names what an entry counts",
}
_OF_A_RELATIVE = ", ".join(
    f"s.{name} AS {name}" for name in ("id", "count", "tablets", "merged_into", *_ROLES)
)


def answer(reader: Reader, question: str, **given: Any) -> list[View]:
    asked = find_question(question)
    return reader.run(asked.cypher, asked.arguments(given)).rows


def sign_view(reader: Reader, sign_id: str) -> View:
    sign = node(reader, "Sign", sign_id)

    def related(pattern: str, start: str = sign_id) -> list[View]:
        cypher = f"MATCH (:Sign {{id: $id}}){pattern}(s:Sign) RETURN {_OF_A_RELATIVE}"
        return reader.rows(f"{cypher} ORDER BY count DESC, id", id=start)

    def written(signs: list[View]) -> list[View]:
        """The graph also has the plain form of each variant, though it may never be written."""
        return [each for each in signs if each["count"] and each["id"] != sign_id]

    return sign | {
        "variants": written(related("<-[:VARIANT_OF]-", sign["base"])),
        "parts": related("-[:HAS_PART]->"),
        "compounds": written(related("<-[:HAS_PART]-")),
        "profile": _profile(sign),
        "systems": answer(reader, "sign-systems", sign=sign_id),
        "companions": answer(reader, "co-occurring-signs", sign=sign_id, limit=_COMPANIONS),
        "ratios": answer(reader, "recurring-ratios", sign=sign_id),
        "place": _place(sign),
        "sequences": answer(reader, "recurring-sequences", sign=sign_id, limit=_SEQUENCES),
        "alike": answer(reader, "similar-signs", sign=sign_id, limit=_ALIKE),
        "notes": [
            {key: getattr(note, key) for key in ("id", "kind", "author", "created")}
            | {"text": statement}
            for note in reader.store.notes()
            if (statement := _said_of(sign_id, note))
        ],
    }


def _said_of(sign_id: str, note: Note) -> str | None:
    if note.kind not in ABOUT_SIGNS:
        return note.text if note.target == sign_id else None
    is_named = parse_subject(note.target).signs.include(sign_id)
    if note.kind == "merge":
        return f"{note.target} = {note.text}" if is_named or note.text == sign_id else None
    if not is_named:
        return None
    return str(Assumption.of(note)) if note.kind == "assumption" else note.text


def _place(sign: View) -> str | None:
    counts = {name: sign[name] for name in _ROLES if sign.get(name)}
    if not counts:
        return None
    most = max(counts.values())
    usual = " and as often ".join(_ROLES[name] for name in counts if counts[name] == most)
    lead = "It mostly" if most * 2 > sign["tablets"] > 1 else "Most often it"
    if sign["tablets"] == 1:
        return f"On its one tablet it {' and '.join(_ROLES[name] for name in counts)}."
    return f"{lead} {usual}: on {most:,} of its {sign['tablets']:,} tablets."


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


def neighbours(reader: Reader, sign_id: str) -> list[View]:
    """On each side, the signs that make the best-ranked sequences of two with it."""
    found = reader.rows(
        "MATCH (s:Sequence) WHERE s.length = 2 AND (s.id STARTS WITH $id + ' ' "
        "OR s.id ENDS WITH ' ' + $id) RETURN s.id AS id, s.tablets AS tablets, s.q AS q "
        "ORDER BY s.rank",
        id=sign_id,
    )
    rows: list[View] = []
    for side, own in (("before", 1), ("after", 0)):
        pairs = ((row["id"].split(), row) for row in found)
        rows += [
            {"side": side, "sign": signs[1 - own], "tablets": row["tablets"], "q": row["q"]}
            for signs, row in pairs
            if signs[own] == sign_id
        ][:_NEIGHBOURS]
    return rows

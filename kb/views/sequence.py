"""A sequence with the longer and shorter ones around it, and its other spellings."""

from kb.queries.reader import Reader
from kb.queries.rendering import some
from kb.thresholds import SIGNIFICANT
from kb.views.numeral import View
from kb.views.tablet import node

_COLUMNS = (
    "s.id AS sequence, s.tablets AS tablets, s.sure_tablets AS sure_tablets, "
    "s.expected AS expected, s.q AS q, s.part_of AS part_of, s.p AS p, 'sequence ' + s.id AS claim"
)


def sequence_view(reader: Reader, sequence_id: str) -> View:
    sequence = node(reader, "Sequence", sequence_id)
    related = reader.rows(
        "MATCH (s:Sequence) WHERE s.id <> $id AND (' ' + s.id + ' ' CONTAINS ' ' + $id + ' ' "
        f"OR ' ' + $id + ' ' CONTAINS ' ' + s.id + ' ') RETURN {_COLUMNS} ORDER BY s.rank",
        id=sequence_id,
    )
    spellings = reader.rows(
        "MATCH (:Sequence {id: $id})-[r:HAS_SUBSTITUTE]->(s:Sign) RETURN r.spelling AS spelling, "
        "r.position AS position, s.id AS substitute, r.tablets AS tablets, r.example AS example "
        "ORDER BY tablets DESC, spelling",
        id=sequence_id,
    )
    return sequence | {
        "notes": [note._asdict() for note in reader.store.notes() if note.target == sequence_id],
        "summary": _summary(sequence),
        "longer": [each for each in related if len(each["sequence"]) > len(sequence_id)],
        "shorter": [each for each in related if len(each["sequence"]) < len(sequence_id)],
        "spellings": spellings,
    }


def _summary(sequence: View) -> str:
    said = f"It stands on {some(sequence['tablets'], 'tablet')}"
    if sequence["sure_tablets"] < sequence["tablets"]:
        said += f", and on {sequence['sure_tablets']:,} with no sign restored or queried"
    outcome = "more than chance" if sequence["q"] <= SIGNIFICANT else "no better than chance"
    return (
        f"{said}. Its signs and their usual places would put it on {sequence['expected']:.2g}, "
        f"so that is {outcome} (q = {sequence['q']:.2g})."
    )

"""A sequence with the longer and shorter ones around it, and its other spellings."""

from collections import defaultdict

from kb.common.thresholds import SIGNIFICANT
from kb.graph.tables import Row
from kb.queries.asking import answer
from kb.queries.nodes import node
from kb.queries.parameters import EVERY_ROW
from kb.queries.reader import Reader
from kb.queries.record import Record
from kb.views.remarks import NoteView, notes_on
from loaders.wording import some

_COLUMNS = (
    "s.id AS sequence, s.tablets AS tablets, s.sure_tablets AS sure_tablets, "
    "s.expected AS expected, s.q AS q, s.length AS length, s.part_of AS part_of, s.p AS p, "
    "'sequence ' + s.id AS claim"
)


class ListedSequence(Record, frozen=True):
    sequence: str
    tablets: int
    sure_tablets: int
    expected: float
    q: float
    length: int
    part_of: str | None
    p: float
    claim: str


class Spelling(Record, frozen=True):
    spelling: str
    position: int  # of the sign that differs
    substitute: str
    tablets: int
    example: str


class SequenceView(Record, frozen=True):
    id: str
    length: int
    tablets: int
    sure_tablets: int
    expected: float
    p: float
    q: float
    rank: int
    notes: list[NoteView]
    summary: str
    longer: list[ListedSequence]
    shorter: list[ListedSequence]
    spellings: list[Spelling]
    part_of: str | None = None


def sequences_with(reader: Reader, sign_id: str, fragments: bool = False) -> list[ListedSequence]:
    """By rank. No edge leads to them, so one list serves every sign's page."""

    def by_sign() -> dict[str, list[ListedSequence]]:
        having = defaultdict(list)
        rows = answer(reader, "recurring-sequences", fragments=True, limit=EVERY_ROW)
        for listed in ListedSequence.from_rows(rows):
            for sign in set(listed.sequence.split()):
                having[sign].append(listed)
        return having

    own = reader.long_list("sequences by sign", by_sign).get(sign_id, [])
    return [listed for listed in own if fragments or not listed.part_of]


def sequence_view(reader: Reader, sequence_id: str) -> SequenceView:
    sequence = node(reader, "Sequence", sequence_id)
    related = reader.rows(
        "MATCH (:Sequence {id: $id})<-[:HAS_SEQUENCE]-(:Entry)-[:HAS_SEQUENCE]->(s:Sequence) "
        "WITH DISTINCT s WHERE s.id <> $id AND (' ' + s.id + ' ' CONTAINS ' ' + $id + ' ' "
        f"OR ' ' + $id + ' ' CONTAINS ' ' + s.id + ' ') RETURN {_COLUMNS} ORDER BY s.rank",
        id=sequence_id,
    )
    spellings = reader.rows(
        "MATCH (:Sequence {id: $id})-[r:HAS_SUBSTITUTE]->(s:Sign) RETURN r.spelling AS spelling, "
        "r.position AS position, s.id AS substitute, r.tablets AS tablets, r.example AS example "
        "ORDER BY tablets DESC, spelling",
        id=sequence_id,
    )
    listed = ListedSequence.from_rows(related)
    return SequenceView.from_row(
        sequence,
        notes=notes_on(reader, [sequence_id]),
        summary=_summary(sequence),
        longer=[other for other in listed if len(other.sequence) > len(sequence_id)],
        shorter=[other for other in listed if len(other.sequence) < len(sequence_id)],
        spellings=Spelling.from_rows(spellings),
    )


def _summary(sequence: Row) -> str:
    said = f"It stands on {some(sequence['tablets'], 'tablet')}"
    if sequence["sure_tablets"] < sequence["tablets"]:
        said += f", and on {sequence['sure_tablets']:,} with no sign restored or queried"
    outcome = "more than chance" if sequence["q"] <= SIGNIFICANT else "no better than chance"
    return (
        f"{said}. Its signs and their usual places would put it on {sequence['expected']:.2g}, "
        f"so that is {outcome} (q = {sequence['q']:.2g})."
    )

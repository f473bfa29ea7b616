"""A sign with its place, relatives, systems, sequences, companions and ratios."""

from collections.abc import Sequence
from functools import partial

from kb.analysis.numerals.wording import percent
from kb.common.thresholds import DECIDED
from kb.graph.tables import Row
from kb.notes.assumptions import Assumption
from kb.notes.functions import FunctionAssumption
from kb.notes.note import ABOUT_SIGNS, Note
from kb.notes.subjects import parse_subject
from kb.queries.asking import answer
from kb.queries.nodes import node
from kb.queries.reader import Reader
from kb.queries.record import Record
from kb.views.arithmetic import ListedRatio
from kb.views.remarks import NoteView
from kb.views.sequence import ListedSequence, sequences_with
from loaders.wording import some

_COMPANIONS, _SEQUENCES, _ALIKE, _NEIGHBOURS = 15, 8, 8, 6
_ROLES = {
    "as_header": "heads a tablet",
    "as_first": "opens an entry",
    "as_inside": "stands inside an entry",
    "as_object": "stands just before an amount",
}
_USES = ("goods", "total", "holder", "header")
_FUNCTIONS = {
    "goods": "It names goods",
    "holder": "It belongs to the names of holders",
    "header": "It heads tablets",
    "mixed": "It has several functions",
}
_OF_A_RELATIVE = ", ".join(
    f"s.{name} AS {name}" for name in ("id", "count", "tablets", "merged_into", *_ROLES)
)


class SignUses(Record, frozen=True):
    """How often it is written, and on how many tablets it has each place."""

    id: str
    count: int
    tablets: int
    merged_into: str | None = None
    as_header: int = 0
    as_first: int = 0
    as_inside: int = 0
    as_object: int = 0


class InSystem(Record, frozen=True):
    system: str
    numerals: int
    certain: int
    inferred: int
    noted: int
    mean_confidence: float | None
    tablets: int
    example: str


class Companion(Record, frozen=True):
    sign: str
    entries: int
    tablets: int
    npmi: float
    q: float
    example: str
    sure_tablets: int
    expected: float
    p: float
    q_within: float
    why: str
    sequence: str | None
    claim: str


class Alike(Record, frozen=True):
    sign: str
    similarity: float
    shared: int
    strongest: list[str]


class Neighbour(Record, frozen=True):
    side: str  # before or after
    sign: str
    tablets: int
    q: float


class Amount(Record, frozen=True):
    value: float
    measure: str
    certain: bool


class SignView(SignUses, frozen=True, kw_only=True):
    kind: str
    base: str
    function: str
    function_assumed: bool
    function_in_words: str
    function_tablets: dict[str, int]  # as goods, in a total, in a holder and as the header
    variants: list[SignUses]
    parts: list[SignUses]
    compounds: list[SignUses]
    profile: list[str]
    systems: list[InSystem]
    companions: list[Companion]
    ratios: list[ListedRatio]
    place: str | None
    sequences: list[ListedSequence]
    alike: list[Alike]
    notes: list[NoteView]
    community: int | None = None
    # The figures of `profile`:
    p_volume: float | None = None
    witnesses_volume: Sequence[str] = ()
    witnesses_count: Sequence[str] = ()
    object_tablets: int = 0
    volume_tablets: int = 0
    volumes: int = 0
    counts: int = 0
    arithmetic_volumes: int = 0
    arithmetic_counts: int = 0


def sign_view(reader: Reader, sign_id: str) -> SignView:
    sign = node(reader, "Sign", sign_id)

    def related(pattern: str, start: str = sign_id) -> list[SignUses]:
        cypher = f"MATCH (:Sign {{id: $id}}){pattern}(s:Sign) RETURN {_OF_A_RELATIVE}"
        return SignUses.from_rows(reader.rows(f"{cypher} ORDER BY count DESC, id", id=start))

    def written(signs: list[SignUses]) -> list[SignUses]:
        """The graph also has the plain form of each variant, though it may never be written."""
        return [sign for sign in signs if sign.count and sign.id != sign_id]

    asked = partial(answer, reader, sign=sign_id)
    return SignView.from_row(
        sign,
        function_in_words=_function(sign),
        function_tablets={use: len(sign.get(f"{use}_lines", ())) for use in _USES},
        variants=written(related("<-[:VARIANT_OF]-", sign["base"])),
        parts=related("-[:HAS_PART]->"),
        compounds=written(related("<-[:HAS_PART]-")),
        profile=_profile(sign),
        systems=InSystem.from_rows(asked("sign-systems")),
        companions=Companion.from_rows(asked("co-occurring-signs", limit=_COMPANIONS)),
        ratios=ListedRatio.from_rows(asked("recurring-ratios")),
        place=_place(sign),
        sequences=sequences_with(reader, sign_id)[:_SEQUENCES],
        alike=Alike.from_rows(asked("similar-signs", limit=_ALIKE)),
        notes=[
            NoteView(note.id, note.kind, statement, note.author, note.created)
            for note in reader.corpus.notes
            if (statement := _said_of(sign_id, note))
        ],
    )


def _said_of(sign_id: str, note: Note) -> str | None:
    if note.kind not in ABOUT_SIGNS:
        return note.text if note.target == sign_id else None
    is_named = parse_subject(note.target).signs.include(sign_id)
    if note.kind == "merge":
        return f"{note.target} = {note.text}" if is_named or note.text == sign_id else None
    if not is_named:
        return None
    if note.kind == "assumption":
        return str(FunctionAssumption.of(note) or Assumption.of(note))
    return note.text


def _function(sign: Row) -> str:
    if said := _FUNCTIONS.get(sign["function"]):
        return f"{said}, as {'a note assumes' if sign['function_assumed'] else 'is inferred'}."
    return "Its function is unknown, since too few tablets show it."


def _place(sign: Row) -> str | None:
    counts = {name: sign[name] for name in _ROLES if sign.get(name)}
    if not counts:
        return None
    most = max(counts.values())
    usual = " and as often ".join(_ROLES[name] for name in counts if counts[name] == most)
    lead = "It mostly" if most * 2 > sign["tablets"] > 1 else "Most often it"
    if sign["tablets"] == 1:
        return f"On its one tablet it {' and '.join(_ROLES[name] for name in counts)}."
    return f"{lead} {usual}: on {most:,} of its {sign['tablets']:,} tablets."


def _profile(sign: Row) -> list[str]:
    if "p_volume" not in sign:
        return []
    return [
        _counted_or_measured(sign["p_volume"]),
        f"Certain by their digits: {some(sign['volumes'], 'volume')}, on {sign['volume_tablets']} "
        f"of its {some(sign['object_tablets'], 'tablet')}, and {some(sign['counts'], 'count')}.",
        f"Settled by arithmetic: {some(sign['arithmetic_volumes'], 'volume')} and "
        f"{some(sign['arithmetic_counts'], 'count')}.",
    ]


def _counted_or_measured(p_volume: float) -> str:
    if p_volume >= DECIDED:
        verdict, measure, p = "It is probably measured", "a volume", p_volume
    elif 1 - p_volume >= DECIDED:
        verdict, measure, p = "It is probably counted", "a count", 1 - p_volume
    else:
        measure, p = ("a volume", p_volume) if p_volume > 0.5 else ("a count", 1 - p_volume)
        verdict = "It may be counted or measured"
    return (
        f"{verdict}: we infer that an amount just after it is {measure} {percent(p)} of the time."
    )


def amounts_of_sign(reader: Reader, sign_id: str, by_goods: bool) -> list[Amount]:
    """The amounts that the `magnitudes` question takes in, by their goods or their object."""
    edge = "AMOUNT_OF" if by_goods else "COUNTS"
    rows = reader.rows(
        f"MATCH (:Sign {{id: $id}})<-[:{edge}]-(n:Numeral) WHERE n.value_confidence >= $decided "
        "AND n.damage = 'none' AND n.role = 'entry' AND n.modifier IS NULL AND NOT n.is_total "
        "AND NOT n.basis IN ['note', 'assumption'] AND NOT ($by_goods AND n.goods_basis = 'note') "
        "RETURN n.value AS value, n.measure AS measure, "
        "n.value_confidence = 1 "
        "AND NOT (n.restored OR n.uncertain OR n.corrected OR n.object_doubted) "
        "AND (NOT $by_goods OR n.goods_basis = 'written') AS certain",
        by_goods=by_goods,
        id=sign_id,
        decided=DECIDED,
    )
    return Amount.from_rows(rows)


def neighbours(reader: Reader, sign_id: str) -> list[Neighbour]:
    """On each side, the signs that make the best-ranked sequences of two with it."""
    listed = sequences_with(reader, sign_id, fragments=True)
    pairs = [(pair.sequence.split(), pair) for pair in listed if pair.length == 2]
    rows: list[Neighbour] = []
    for side, position in (("before", 1), ("after", 0)):
        rows += [
            Neighbour(side, signs[1 - position], pair.tablets, pair.q)
            for signs, pair in pairs
            if signs[position] == sign_id
        ][:_NEIGHBOURS]
    return rows

"""A tablet with its readings, and the sums, ratios, findings and notes at its lines."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from kb.analysis.names import citing, ids
from kb.analysis.numerals.readings import exact_units, parse_notation, read
from kb.analysis.numerals.wording import with_common_fractions
from kb.common.errors import NotFoundError
from kb.graph.tables import Row
from kb.notes.sheet import listed
from kb.queries.nodes import node, nodes, properties
from kb.queries.reader import Reader
from kb.queries.record import Record
from kb.views.goods import ShownGoods, holder_in_short
from kb.views.numeral import InRatio, NumeralView, SumView, explained
from kb.views.numeral_node import NumeralNode
from kb.views.reasons import NumeralInContext, Reasoning, cited_ids, reasons
from kb.views.remarks import FindingView, NoteView

NUMERALS = "MATCH (:Tablet {id: $id})-[:HAS_ENTRY]->(:Entry)-[:HAS_NUMERAL]->(n:Numeral)"


class EntryView(Record, frozen=True, kw_only=True):
    id: str
    tablet: str
    citation: str
    surface: str
    column: int
    label: str
    position: int
    role: str
    text: str
    sequence: str
    atf: str
    amount: str | None = None
    group: int | None = None
    holder: str | None = None
    holder_confidence: float | None = None
    holder_source: str | None = None
    break_before: str | None = None
    correction: str | None = None
    as_corrected: Sequence[str] = ()
    translation: str | None = None
    comments: Sequence[str] = ()
    numerals: list[NumeralView]
    findings: list[FindingView]
    notes: list[NoteView]

    @property
    def shown_goods(self) -> ShownGoods | None:
        return self.numerals[0].shown_goods if self.numerals else None

    @property
    def shown_holder(self) -> str | None:
        return holder_in_short(self.holder, self.holder_confidence)


class TabletView(Record, frozen=True, kw_only=True):
    id: str
    gist: str
    atf: str
    source: str
    line: int
    signs: list[str]
    sealed: bool
    synthetic: bool
    designation: str | None = None
    provenience: str | None = None
    museum_no: str | None = None
    collection: str | None = None
    period: str | None = None
    height: float | None = None
    width: float | None = None
    thickness: float | None = None
    url: str | None = None
    comments: Sequence[str] = ()
    header: str | None = None
    first_object: str | None = None
    grouped_by: str | None = None
    cluster: int | None = None
    cluster_name: str | None = None
    entries: list[EntryView]
    sums: list[SumView]
    findings: list[FindingView]
    notes: list[NoteView]

    @property
    def name(self) -> str:
        return citing.short_name(self.id, self.designation)

    @property
    def numerals(self) -> list[NumeralView]:
        return [numeral for entry in self.entries for numeral in entry.numerals]

    @property
    def decided_goods(self) -> list[str]:
        """Those of its entries, the commonest first."""
        goods = (
            numeral.shown_goods
            for numeral in self.numerals
            if numeral.decided and not numeral.is_total
        )
        signs = Counter(counted.sign for counted in goods if counted and counted.is_decided)
        return [sign for sign, _ in signs.most_common()]


class NumeralWithReasons(NumeralView, frozen=True, kw_only=True):
    entry: str
    citation: str
    atf: str
    as_corrected: Sequence[str] = ()
    findings: list[FindingView]
    notes: list[NoteView]
    reasons: list[Reasoning]
    written: str  # its line's whole amount, with the editor's marks


def tablet_view(reader: Reader, tablet_id: str) -> TabletView:
    tablet = node(reader, "Tablet", tablet_id)
    entries = properties(
        reader,
        "MATCH (:Tablet {id: $id})-[:HAS_ENTRY]->(n:Entry) RETURN n ORDER BY n.position",
        id=tablet_id,
    )
    in_order_of_id = f"{NUMERALS} RETURN n ORDER BY size(n.id), n.id"
    numerals = NumeralNode.from_rows(properties(reader, in_order_of_id, id=tablet_id))
    written = with_common_fractions if any(map(_has_no_decimal, numerals)) else str
    sum_rows = reader.rows(
        f"{NUMERALS}<-[:TOTAL]-(s:Sum)-[:TERM]->(term:Numeral) RETURN s, "
        "collect(DISTINCT n.id) AS totals, collect(DISTINCT term.id) AS terms "
        "ORDER BY size(s.id), s.id",
        id=tablet_id,
    )
    sums = []
    for row in sum_rows:
        stored = row["s"]["properties"]
        sums.append(SumView.from_row(stored, equation=written(stored["equation"]), **_members(row)))
    in_ratios = reader.rows(
        f"{NUMERALS}<-[seen:SEEN_IN]-(r:Ratio) WHERE r.strong RETURN n.id AS numeral, r.id AS id, "
        "seen.pair AS pair, seen.holds AS holds, seen.as_corrected AS as_corrected, "
        "r.pairs AS pairs, r.exceptions AS exceptions, r.q AS q ORDER BY id",
        id=tablet_id,
    )
    ratios, of_entry = InRatio.from_rows(in_ratios), defaultdict(list)
    for numeral in numerals:
        of_entry[ids.entry_of(numeral.id)].append(explained(numeral, sums, ratios, written))
    places = {entry["id"] for entry in entries}
    findings = _by_entry(_findings(reader, tablet_id), places)
    notes = _by_entry(_notes(reader, tablet_id), places)

    def remarks_on(entry_id: str | None) -> dict[str, Sequence[Record]]:
        return {
            "findings": FindingView.from_rows(findings[entry_id]),
            "notes": NoteView.from_rows(notes[entry_id]),
        }

    lines = [
        EntryView.from_row(entry, numerals=of_entry[entry["id"]], **remarks_on(entry["id"]))
        for entry in entries
    ]
    return TabletView.from_row(tablet, entries=lines, sums=sums, **remarks_on(None))


def _by_entry(remarks: list[Row], entries: set[str]) -> dict[str | None, list[Row]]:
    """Those that have no line are under None."""
    by_entry = defaultdict(list)
    for row in remarks:
        place = ids.entry_of(row["target"])
        is_placed = place in entries and row.get("status") not in ("changed", "missing")
        by_entry[place if is_placed else None].append(row)
    return by_entry


def _has_no_decimal(numeral: NumeralNode) -> bool:
    """Then all its tablet's fractions are written one way."""
    units = read(parse_notation(numeral.notation).digits).units
    return any("/" in exact_units(value) for value in units.values())


def _members(stored: Row) -> Row:
    totals = in_order(stored["totals"])
    return {"total_id": totals[0], "totals": totals, "terms": in_order(stored["terms"])}


def _findings(reader: Reader, tablet_id: str) -> list[Row]:
    """A digit of no system is one finding, which every line with that digit shows."""
    of_tablet = "MATCH (n:Finding {tablet: $id}) RETURN n ORDER BY n.score DESC, n.id"
    return properties(reader, of_tablet, id=tablet_id) + reader.rows(
        f"{NUMERALS}<-[:ABOUT]-(f:Finding {{kind: 'invalid-notation'}}) "
        "WHERE f.target <> n.id RETURN f.id AS id, f.kind AS kind, f.job AS job, f.score AS score, "
        "f.message AS message, n.tablet AS tablet, n.id AS target ORDER BY target",
        id=tablet_id,
    )


def _notes(reader: Reader, tablet_id: str) -> list[Row]:
    placed = reader.corpus.placed_notes
    return [listed(one) for one in placed if ids.tablet_of(one.note.target) == tablet_id]


def numeral_view(reader: Reader, numeral_id: str) -> NumeralWithReasons:
    return numeral_on(reader, tablet_view(reader, ids.tablet_of(numeral_id)), numeral_id)


def numeral_on(reader: Reader, tablet: TabletView, numeral_id: str) -> NumeralWithReasons:
    for view in numeral_views(reader, tablet, only=numeral_id):
        return view
    raise NotFoundError(
        f"There is no numeral {numeral_id}. `kb show {ids.tablet_of(numeral_id)}` lists the ids."
    )


def numeral_views(
    reader: Reader, tablet: TabletView, only: str | None = None
) -> Iterator[NumeralWithReasons]:
    on_tablet = tablet.numerals
    cited_by = {
        numeral.id: cited_ids(numeral) for numeral in on_tablet if only in (None, numeral.id)
    }
    found = nodes(reader, (key for keys in cited_by.values() for key in keys))
    for entry in tablet.entries:
        for numeral in (numeral for numeral in entry.numerals if numeral.id in cited_by):
            cited = {key: found[key] for key in cited_by[numeral.id] if key in found}
            yield NumeralWithReasons.from_row(
                numeral.as_row(),
                entry=entry.id,
                citation=entry.citation,
                atf=entry.atf,
                written=entry.amount or numeral.notation,
                as_corrected=entry.as_corrected,
                findings=entry.findings,
                notes=entry.notes,
                reasons=reasons(NumeralInContext.of(numeral, on_tablet, cited)),
            )


def in_order(numeral_ids: list[str]) -> list[str]:
    return sorted(numeral_ids, key=lambda numeral_id: (int(numeral_id.split(":")[1]), numeral_id))

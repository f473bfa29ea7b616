"""The sums, ratios and rates that tie a tablet's lines together, and its ties to other tablets."""

from collections.abc import Sequence

from kb.common.thresholds import SIGNIFICANT
from kb.queries.asking import answer
from kb.queries.reader import Reader
from kb.queries.record import Record
from kb.views.tablet import NUMERALS, TabletView, in_order


class Tie(Record, frozen=True):
    kind: str  # sum, ratio or rate
    id: str
    holds: bool
    numerals: list[str]
    exact: str | None = None
    q: float | None = None
    equation: str | None = None
    # Of a sum:
    terms: Sequence[str] = ()
    systems: Sequence[str] = ()


class Link(Record, frozen=True):
    numeral: str
    again_at: str
    kind: str
    entries: int | None
    chance: float
    q: float


class Parallel(Record, frozen=True):
    tablet: str
    score: float
    shared: list[str]
    designation: str | None = None


def ties(reader: Reader, tablet: TabletView) -> list[Tie]:
    """Only those that beat chance. Each holds or not as the lines are shown, corrected."""
    sums = [
        closed.as_row()
        | {"kind": "sum", "holds": closed.as_corrected != "breaks"}
        | {"numerals": [*closed.terms, *closed.totals]}
        for closed in tablet.sums
        if closed.accepted
    ]
    ratios = reader.rows(
        f"{NUMERALS}<-[seen:SEEN_IN]-(r:Ratio) WHERE (r.strong OR (seen.holds AND r.q <= $q)) "
        "AND coalesce(seen.as_corrected, '') <> 'gone' "
        "RETURN 'ratio' AS kind, r.id AS id, r.exact AS exact, r.q AS q, seen.pair AS pair, "
        "coalesce(seen.as_corrected = 'fits', seen.holds) AS holds, "
        "collect(n.id) AS numerals ORDER BY id, pair",
        id=tablet.id,
        q=SIGNIFICANT,
    )
    rates = reader.rows(
        f"{NUMERALS}<-[shown:SHOWN_BY]-(r:Rate) WHERE r.supported "
        "AND coalesce(shown.as_corrected, '') <> 'gone' "
        "RETURN 'rate' AS kind, r.id AS id, r.exact AS exact, r.q AS q, shown.place AS place, "
        "coalesce(shown.as_corrected = 'fits', true) AS holds, "
        "max(shown.equation) AS equation, collect(n.id) AS numerals "
        "ORDER BY id, place",
        id=tablet.id,
    )
    return [
        Tie.from_row(row, numerals=in_order(row["numerals"])) for row in (*sums, *ratios, *rates)
    ]


def links(reader: Reader, tablet_id: str) -> list[Link]:
    """As `linked-tablets` has them, but each from this tablet's side."""
    cypher = (
        f"{NUMERALS}-[c:CARRIED_TO]-(other:Numeral) RETURN n.id AS numeral, other.id AS again_at, "
        "c.kind AS kind, c.entries AS entries, c.chance AS chance, c.q AS q "
        "ORDER BY q, chance, numeral, again_at"
    )
    return Link.from_rows(reader.rows(cypher, id=tablet_id))


def parallels(reader: Reader, tablet_id: str) -> list[Parallel]:
    return Parallel.from_rows(answer(reader, "similar-tablets", tablet=tablet_id))

"""The sums, ratios and rates that tie a tablet's lines together, and its ties to other tablets."""

from collections.abc import Iterator

from kb.queries.reader import Reader
from kb.thresholds import SIGNIFICANT
from kb.views.numeral import View
from kb.views.tablet import NUMERALS, in_order


def ties(reader: Reader, tablet: View) -> list[View]:
    """Only those that beat chance. Each has a `kind`, its `numerals`, and whether it `holds`."""
    found = [*_sums(tablet), *_ratios(reader, tablet["id"]), *_rates(reader, tablet["id"])]
    return [each | {"numerals": in_order(each["numerals"])} for each in found]


def _sums(tablet: View) -> Iterator[View]:
    for each in (each for each in tablet["sums"] if each["accepted"]):
        yield each | {"kind": "sum", "holds": True, "numerals": [*each["terms"], *each["totals"]]}


def _ratios(reader: Reader, tablet_id: str) -> list[View]:
    return reader.rows(
        f"{NUMERALS}<-[seen:SEEN_IN]-(r:Ratio) WHERE r.strong OR (seen.holds AND r.q <= $q) "
        "RETURN 'ratio' AS kind, r.id AS id, r.exact AS exact, r.q AS q, seen.pair AS pair, "
        "seen.holds AS holds, collect(n.id) AS numerals ORDER BY id, pair",
        id=tablet_id,
        q=SIGNIFICANT,
    )


def _rates(reader: Reader, tablet_id: str) -> list[View]:
    return reader.rows(
        f"{NUMERALS}<-[shown:SHOWN_BY]-(r:Rate) WHERE r.supported "
        "RETURN 'rate' AS kind, r.id AS id, r.exact AS exact, r.q AS q, shown.place AS place, "
        "true AS holds, max(shown.equation) AS equation, collect(n.id) AS numerals "
        "ORDER BY id, place",
        id=tablet_id,
    )


def links(reader: Reader, tablet_id: str) -> list[View]:
    """As `linked-tablets` has them, but each from this tablet's side."""
    return reader.rows(
        f"{NUMERALS}-[c:CARRIED_TO]-(other:Numeral) RETURN n.id AS numeral, other.id AS again_at, "
        "c.kind AS kind, c.entries AS entries, c.chance AS chance, c.q AS q "
        "ORDER BY q, chance, numeral, again_at",
        id=tablet_id,
    )

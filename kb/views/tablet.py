"""A tablet with its readings, and the sums, ratios, findings and notes at its lines."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from kb import ids
from kb.errors import NotFoundError
from kb.notes.placing import apply_notes
from kb.notes.sheet import listed
from kb.numerals.wording import with_common_fractions
from kb.queries.reader import Reader
from kb.views.numeral import View, explained
from kb.views.reasons import NumeralInContext, cited_ids, reasons
from loaders.atf.tablet import parse_tablet
from loaders.records import TabletText

NUMERALS = "MATCH (:Tablet {id: $id})-[:HAS_ENTRY]->(:Entry)-[:HAS_NUMERAL]->(n:Numeral)"

_WITH_VALUES = ("shown", "all_readings", "readings_in_words", "alternatives", "equation")


def properties(reader: Reader, cypher: str, **parameters: Any) -> list[View]:
    """The properties of the node that `cypher` returns as `n`, for each row."""
    return [row["n"]["properties"] for row in reader.rows(cypher, **parameters)]


def node(reader: Reader, label: str, node_id: str) -> View:
    for found in properties(reader, f"MATCH (n:{label} {{id: $id}}) RETURN n", id=node_id):
        return found
    cure = (
        f"`kb show {ids.tablet_of(node_id)}` lists its ids"
        if label in ("Entry", "Numeral")
        else "Check the id"
    )
    raise NotFoundError(f"There is no {label.lower()} {node_id} in this store. {cure}.")


def tablet_view(reader: Reader, tablet_id: str) -> View:
    tablet = node(reader, "Tablet", tablet_id)
    entries = properties(
        reader,
        "MATCH (:Tablet {id: $id})-[:HAS_ENTRY]->(n:Entry) RETURN n ORDER BY n.position",
        id=tablet_id,
    )
    numerals = properties(reader, f"{NUMERALS} RETURN n ORDER BY size(n.id), n.id", id=tablet_id)
    sums = [
        row["s"]["properties"] | _members(row)
        for row in reader.rows(
            f"{NUMERALS}<-[:TOTAL]-(s:Sum)-[:TERM]->(term:Numeral) RETURN s, "
            "collect(DISTINCT n.id) AS totals, collect(DISTINCT term.id) AS terms "
            "ORDER BY size(s.id), s.id",
            id=tablet_id,
        )
    ]
    ratios = reader.rows(
        f"{NUMERALS}<-[seen:SEEN_IN]-(r:Ratio) WHERE r.strong RETURN n.id AS numeral, r.id AS id, "
        "seen.pair AS pair, seen.holds AS holds, r.pairs AS pairs, r.exceptions AS exceptions, "
        "r.q AS q ORDER BY id",
        id=tablet_id,
    )
    findings = properties(
        reader, "MATCH (n:Finding {tablet: $id}) RETURN n ORDER BY n.score DESC, n.id", id=tablet_id
    )
    findings += _findings_raised_elsewhere(reader, tablet_id)
    notes = _notes(reader, tablet)
    by_entry: dict[str, View] = {
        entry["id"]: entry | {"numerals": [], "findings": [], "notes": []} for entry in entries
    }
    view = tablet | {"entries": list(by_entry.values()), "sums": sums, "findings": [], "notes": []}
    for numeral in numerals:
        if entry := by_entry.get(ids.entry_of(numeral["id"])):
            entry["numerals"].append(explained(numeral, sums, ratios))
    for key, items in (("findings", findings), ("notes", notes)):
        for item in items:
            is_placed = item.get("status") not in ("changed", "missing")
            owner = by_entry.get(ids.entry_of(item["target"])) if is_placed else None
            (owner or view)[key].append(item)
    _write_fractions_one_way([n for entry in by_entry.values() for n in entry["numerals"]], sums)
    return view


def _findings_raised_elsewhere(reader: Reader, tablet_id: str) -> list[View]:
    """A digit of no system is one finding, which every line with that digit shows."""
    rows = reader.rows(
        "MATCH (n:Numeral {tablet: $id})<-[:ABOUT]-(f:Finding {kind: 'invalid-notation'}) "
        "WHERE f.target <> n.id RETURN f.id AS id, f.kind AS kind, f.job AS job, f.score AS score, "
        "f.message AS message, n.tablet AS tablet, n.id AS target ORDER BY target",
        id=tablet_id,
    )
    return list(rows)


def _write_fractions_one_way(numerals: list[View], sums: list[View]) -> None:
    """Decimals, unless some value on the tablet has none."""
    texts = [(each, key) for each in (*numerals, *sums) for key in _WITH_VALUES if each.get(key)]
    if any("/" in each["all_readings"] for each in numerals):
        for each, key in texts:
            each[key] = with_common_fractions(each[key])


def _members(found: View) -> View:
    totals = in_order(found["totals"])
    return {"total_id": totals[0], "totals": totals, "terms": in_order(found["terms"])}


def numeral_view(reader: Reader, numeral_id: str) -> View:
    tablet = tablet_view(reader, ids.tablet_of(numeral_id))
    for found in numeral_views(reader, tablet, only=numeral_id):
        return found
    raise NotFoundError(
        f"There is no numeral {numeral_id}. `kb show {ids.tablet_of(numeral_id)}` lists the ids."
    )


def numeral_views(reader: Reader, tablet: View, only: str | None = None) -> Iterator[View]:
    """Each of a tablet's numerals, with its reasons."""

    @cache
    def looked_up(node_id: str) -> list[View]:
        if (label := ids.label_of(node_id)) in (None, "Numeral"):
            return []
        return properties(reader, f"MATCH (n:{label} {{id: $id}}) RETURN n", id=node_id)

    numerals = [numeral for entry in tablet["entries"] for numeral in entry["numerals"]]
    for entry in tablet["entries"]:
        context = {key: entry.get(key) for key in ("citation", "atf", "findings", "notes")}
        for numeral in (each for each in entry["numerals"] if only in (None, each["id"])):
            cited = {key: found for key in cited_ids(numeral) for found in looked_up(key)}
            found = reasons(NumeralInContext(numeral, numerals, cited))
            yield {**numeral, **context, "entry": entry["id"], "reasons": found}


def in_order(numeral_ids: list[str]) -> list[str]:
    return sorted(numeral_ids, key=lambda each: (int(each.split(":")[1]), each))


def _notes(reader: Reader, tablet: View) -> list[View]:
    """From the store rather than the graph, so that a note shows before the next job."""
    notes = [note for note in reader.store.notes() if ids.tablet_of(note.target) == tablet["id"]]
    if not notes:
        return []
    parsed = parse_tablet(TabletText(tablet["id"], tablet["atf"], tablet["source"], tablet["line"]))
    return [listed(placed) for placed in apply_notes({parsed.id: parsed}, notes).notes]

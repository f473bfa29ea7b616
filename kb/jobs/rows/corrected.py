"""What corrections do to the sums, ratios and rates that were found without them."""

from collections import defaultdict
from collections.abc import Collection, Iterator

from kb.analysis.corrections import Corrected, Recheck
from kb.analysis.names import ids
from kb.graph.tables import Edge, EdgeKind, Tables

# For each type, the property that numbers the sets of amounts that go together.
_PLACES = {
    EdgeKind("Ratio", "SEEN_IN", "Numeral"): "pair",
    EdgeKind("Rate", "SHOWN_BY", "Numeral"): "place",
}


def add_rechecks(tables: Tables, corrected: Corrected) -> None:
    if not corrected.rechecks:
        return
    arithmetic = corrected.evidence.arithmetic
    telling = {
        *(ratio.id for ratio in arithmetic.ratios if ratio.strong or ratio.tested.is_found),
        *(rate.id for rate in arithmetic.rates if rate.supported),
    }
    said = defaultdict(list)
    for recheck in corrected.rechecks:
        label = ids.label_of(recheck.rule) or ""
        # A sign has several rates, and a line that never had this one does not break it.
        is_another_rate = label == "Rate" and not (recheck.held or recheck.holds)
        if label == "Sum" or (recheck.rule in telling and not is_another_rate):
            said[recheck.entry].append(recheck.in_words(f"the {label.lower()} {recheck.rule}"))
    for entry, sentences in said.items():
        tables.set("Entry", entry, {"as_corrected": sentences})
    for kind, number in _PLACES.items():
        tables.edges[kind] = list(_marked(tables.edges[kind], number, corrected.rechecks))


def _marked(edges: list[Edge], number: str, rechecks: list[Recheck]) -> Iterator[Edge]:
    outcomes = {(recheck.rule, recheck.entry): recheck.outcome for recheck in rechecks}
    of_place = {
        (rule, row[number]): outcome
        for rule, numeral, row in edges
        if row and (outcome := outcomes.get((rule, ids.entry_of(numeral))))
    }
    for rule, numeral, row in edges:
        if row and (rule, row[number]) in of_place:
            row = row | {"as_corrected": of_place[rule, row[number]]}
        yield rule, numeral, row


def mend_loose_edges(tables: Tables, corrected_entries: Collection[str]) -> None:
    """For numerals that a correction has removed. A ratio or rate keeps their lines in view."""
    if not corrected_entries:
        return
    numerals = tables.nodes["Numeral"]
    for kind in [edge_kind for edge_kind in tables.edges if edge_kind.end == "Numeral"]:
        kept = []
        for start, end, row in tables.edges[kind]:
            if end in numerals and tables.has(kind.start, start):
                kept.append((start, end, row))
            elif kind in _PLACES:
                tables.edges[kind._replace(end="Entry")].append((start, ids.entry_of(end), row))
        tables.edges[kind] = kept

"""The rows of what each tablet records, and of what the table of digits rests on."""

from collections import defaultdict
from collections.abc import Mapping

import msgspec

from kb.analysis.numerals.steps import DigitStep, step_up_to
from kb.analysis.numerals.systems import SYSTEMS, UNITS_PER_N01
from kb.analysis.totals.recording import Recorded
from kb.analysis.totals.terms import Counted
from kb.graph.tables import Tables


def set_records(tables: Tables, records: Mapping[str, Recorded]) -> None:
    for tablet, (gist, counted) in records.items():
        as_json = msgspec.json.encode(counted).decode()
        tables.set("Tablet", tablet, {"gist": gist, "_counted": as_json})


def add_what_tablets_record(tables: Tables) -> None:
    """Last, since notes can take these away, and a store that is being prepared only adds."""
    edges, decoder = tables.edges_of("Tablet", "RECORDS", "Sign"), msgspec.json.Decoder(Counted)
    for tablet, row in tables.nodes["Tablet"].items():
        terms, is_incomplete = decoder.decode(row["_counted"])
        is_lower_bound = is_incomplete or not all(term.is_decided for term in terms)
        alike = defaultdict(list)
        for term in terms:
            if term.is_decided:
                alike[term.goods[0].signs, term.value.unit].append(term)
        for (goods, unit), added in alike.items():
            properties = {
                "unit": unit,
                "amount": sum(term.value.units for term in added) / UNITS_PER_N01,
                "lines": len(added),
                "numerals": [term.numeral for term in added],
                "is_lower_bound": is_lower_bound,
            }
            if tables.has("Sign", goods):
                edges.append((tablet, goods, properties))


def add_witnesses_of_steps(tables: Tables, witnesses: Mapping[DigitStep, list[str]]) -> None:
    for system in SYSTEMS.values():
        for digit in system.digits:
            if step := step_up_to(digit, system.id):
                sums = sorted(witnesses[step]) or None
                tables.set("Digit", digit, {f"witnesses_{system.id}": sums})

"""Each numeral's readings, as rows."""

from collections.abc import Sequence
from functools import lru_cache

from kb.analysis.numerals.readings import Digits, exact, read
from kb.graph.tables import Row, Tables
from loaders.records import Tablet


def add_readings(tables: Tables, tablets: Sequence[Tablet]) -> None:
    numerals = [
        numeral for tablet in tablets for entry in tablet.entries for numeral in entry.numerals
    ]
    edges = tables.edges_of("Numeral", "READS_AS", "System")
    for numeral in numerals:
        properties, by_system = _rows(numeral.digits)
        tables.set("Numeral", numeral.id, properties)
        edges += [(numeral.id, system, reading) for system, reading in by_system.items()]


@lru_cache(maxsize=2**16)
def _rows(digits: Digits) -> tuple[Row, dict[str, Row]]:
    values = read(digits).values
    return (
        {"systems": list(values)} | {f"value_{key}": float(value) for key, value in values.items()},
        {key: {"value": float(value), "exact": exact(value)} for key, value in values.items()},
    )

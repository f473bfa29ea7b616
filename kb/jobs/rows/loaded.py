"""The rows of the text itself: tablets, entries, signs, digits and numerals."""

import json
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain, pairwise
from typing import get_args

from kb.analysis.accounts.account import header_of
from kb.analysis.accounts.findings import Finding
from kb.analysis.accounts.groups import grouping_of
from kb.analysis.dossiers.seals import seals_of
from kb.analysis.labelling.features import implicit_object
from kb.analysis.names import citing, ids
from kb.analysis.numerals.notation import impressions
from kb.analysis.numerals.readings import Digits, exact, read
from kb.analysis.numerals.systems import SYSTEMS
from kb.analysis.signs.places import SignRole, tablets_by_role
from kb.graph.tables import Row, Tables, present
from kb.jobs.rows.findings import add_findings
from loaders.atf.names import base, parts
from loaders.catalogue import SIZES
from loaders.records import Entry, Numeral, Tablet

_PROBLEM_SCORES = {"unreadable": 0.3, "structure": 0.3, "repair": 0.0}


def add_tablets(tables: Tables, tablets: Sequence[Tablet]) -> None:
    _add_systems(tables)
    _add_signs(tables, tablets)
    for tablet in tablets:
        _add_tablet(tables, tablet)
        name = citing.short_name(tablet.id, tables.nodes["Tablet"][tablet.id].get("designation"))
        cited = zip(tablet.entries, citing.places(tablet), strict=True)
        for position, (entry, place) in enumerate(cited):
            _add_entry(tables, entry, position, f"{name} {place}")
            _add_numerals(tables, entry)
        _add_groups(tables, tablet)
    _add_seals(tables, tablets)


def add_problems(tables: Tables, tablets: Sequence[Tablet]) -> None:
    problems = (problem for tablet in tablets for problem in tablet.problems)
    add_findings(
        tables,
        "load",
        (Finding(p.kind, (p.about,), str(p), _PROBLEM_SCORES[p.kind]) for p in problems),
    )


def _add_seals(tables: Tables, tablets: Sequence[Tablet]) -> None:
    seals = seals_of(tablets)
    for tablet in tablets:
        tables.set("Tablet", tablet.id, {"sealed": tablet.id in seals.sealed})
    for seal, aliases in seals.aliases.items():
        tables.set("Seal", seal, {"aliases": aliases or None})
    tables.edges_of("Tablet", "SEALED_WITH", "Seal").extend(
        (tablet, seal, {"uncertain": uncertain})
        for tablet, doubts in seals.on_tablet.items()
        for seal, uncertain in doubts.items()
    )


def _add_systems(tables: Tables) -> None:
    for system in SYSTEMS.values():
        tables.set("System", system.id, {"name": system.name, "measure": system.measure})
        for digit, rung in system.digits.items():
            tables.set("Digit", digit, {})
            properties = present(value=float(rung.value), max_count=rung.max_count)
            tables.edges_of("Digit", "DIGIT_OF", "System").append((digit, system.id, properties))


def _kind_of_sign(name: str) -> str:
    if "+" in name:
        return "compound"
    return "simple" if base(name) == name else "variant"


def _add_signs(tables: Tables, tablets: Sequence[Tablet]) -> None:
    on_tablets = [[sign for entry in tablet.entries for sign in entry.signs] for tablet in tablets]
    # A sign that corrections have taken away still has its place in the searches.
    originals = (entry.original for tablet in tablets for entry in tablet.entries)
    every = [*chain(*on_tablets), *(sign for entry in originals if entry for sign in entry.signs)]
    merged = {sign.written: sign.name for sign in every if sign.written}
    written = [
        [name for sign in signs for name in (sign.name, sign.written) if name]
        for signs in on_tablets
    ]
    roles = tablets_by_role(tablets)
    uses = Counter(name for names in written for name in names)
    spread = Counter(name for names in written for name in set(names))
    named = {
        related
        for name in {*merged, *(sign.name for sign in every)}
        for related in (name, *parts(name))
    }
    for name in sorted(named | set(map(base, named))):
        properties = {
            "kind": _kind_of_sign(name),
            "base": base(name),
            "count": uses[name],
            "tablets": spread[name],
            "merged_into": merged.get(name),
            **{f"as_{role}": roles[name, role] for role in get_args(SignRole)},
        }
        tables.set("Sign", name, properties)
        if base(name) != name:
            tables.edges_of("Sign", "VARIANT_OF", "Sign").append((name, base(name), None))
        tables.edges_of("Sign", "HAS_PART", "Sign").extend(
            (name, part, None) for part in parts(name)
        )


def _add_tablet(tables: Tables, tablet: Tablet) -> None:
    text = tablet.text
    catalogue = {
        key: float(value) if key in SIZES else value for key, value in text.catalogue.items()
    }
    properties = {
        "designation": tablet.designation or catalogue.get("designation"),
        "url": citing.cdli_address(text.id),
        "atf": text.atf,
        "source": text.source,
        "line": text.line,
        "comments": list(tablet.comments) or None,
        "header": header_of(tablet),
        "signs": sorted({sign.name for entry in tablet.entries for sign in entry.signs}),
        "first_object": implicit_object(tablet),
        "synthetic": text.synthetic,
        "_catalogue": json.dumps(dict(text.catalogue), sort_keys=True),
    }
    tables.set("Tablet", tablet.id, catalogue | properties)
    entries = [entry.id for entry in tablet.entries]
    tables.edges_of("Tablet", "HAS_ENTRY", "Entry").extend(
        (text.id, entry_id, None) for entry_id in entries
    )
    tables.edges_of("Entry", "NEXT", "Entry").extend(
        (above, below, None) for above, below in pairwise(entries)
    )


def _add_groups(tables: Tables, tablet: Tablet) -> None:
    if grouping := grouping_of(tablet):
        tables.set("Tablet", tablet.id, {"grouped_by": grouping.by})
        for number, group in enumerate(grouping.groups, 1):
            for entry in group:
                tables.set("Entry", entry.id, {"group": number})


def _add_entry(tables: Tables, entry: Entry, position: int, citation: str) -> None:
    properties = {
        "tablet": ids.tablet_of(entry.id),
        "citation": citation,
        "label": entry.label,
        "surface": entry.surface,
        "column": entry.column,
        "position": position,
        "text": entry.text,
        "amount": entry.amount or None,
        "sequence": " ".join(entry.tokens),
        "atf": entry.atf,
        "correction": entry.body if entry.original else None,
        "role": entry.role,
        "translation": entry.translation or None,
        "comments": list(entry.comments) or None,
        "break_before": entry.break_before or None,
    }
    tables.set("Entry", entry.id, properties)
    signs = tables.edges_of("Entry", "HAS_SIGN", "Sign")
    for sign in entry.signs:
        flags = present(**sign._asdict())
        signs.append((entry.id, flags.pop("name"), flags))


def numeral_row(entry: Entry, numeral: Numeral) -> Row:
    originals = entry.original.numerals if entry.original else ()
    original = next((before.notation for before in originals if before.id == numeral.id), None)
    notation = numeral.notation
    return {
        "id": numeral.id,
        "tablet": ids.tablet_of(entry.id),
        "object": numeral.counts,
        "object_doubted": entry.has_doubtful_object(numeral),
        "role": entry.role,
        "notation": notation,
        "original_notation": original if original != notation else None,
        "corrected": entry.is_corrected(numeral),
        "damage": numeral.damage,
        "modifier": numeral.modifier or None,
        "uncertain": numeral.uncertain,
        "restored": numeral.restored,
    }


def _add_numerals(tables: Tables, entry: Entry) -> None:
    for numeral in entry.numerals:
        tables.set("Numeral", numeral.id, numeral_row(entry, numeral))
        tables.edges_of("Entry", "HAS_NUMERAL", "Numeral").append((entry.id, numeral.id, None))
        if numeral.counts:
            tables.edges_of("Numeral", "COUNTS", "Sign").append((numeral.id, numeral.counts, None))
        digits = tables.edges_of("Numeral", "HAS_DIGIT", "Digit")
        for digit, count in impressions(numeral.digits).items():
            tables.nodes["Digit"].setdefault(digit, {"id": digit})
            digits.append((numeral.id, digit, {"count": count}))


def add_readings(tables: Tables, tablets: Sequence[Tablet]) -> None:
    entries = (entry for tablet in tablets for entry in tablet.entries)
    numerals = (numeral for entry in entries for numeral in entry.numerals)
    edges = tables.edges_of("Numeral", "READS_AS", "System")
    for numeral in numerals:
        properties, by_system = _reading_rows(numeral.digits)
        tables.set("Numeral", numeral.id, properties)
        edges += [(numeral.id, system, reading) for system, reading in by_system.items()]


@lru_cache(maxsize=2**16)
def _reading_rows(digits: Digits) -> tuple[Row, dict[str, Row]]:
    values = read(digits).values
    return (
        {"systems": list(values)} | {f"value_{key}": float(value) for key, value in values.items()},
        {key: {"value": float(value), "exact": exact(value)} for key, value in values.items()},
    )

"""The rows of the numerals' labels, with their reasons and all that those rest on."""

import math
import sys
from collections import defaultdict
from collections.abc import Container, Sequence

from kb.analysis.accounts.account import Amount
from kb.analysis.accounts.misses import misses
from kb.analysis.corrections import Corrected
from kb.analysis.labelling.bootstrap import Bootstrap
from kb.analysis.labelling.combine import Label
from kb.analysis.labelling.features import kind_of
from kb.analysis.labelling.fitting import FittedCorpus, Labelling, rows_reached
from kb.analysis.labelling.reasons import Reasons, reasons_of
from kb.analysis.numerals.readings import exact_units
from kb.analysis.numerals.systems import UNITS_PER_N01, VOLUME
from kb.analysis.numerals.wording import alternatives
from kb.analysis.results import Results
from kb.common.thresholds import DECIDED
from kb.graph.model import NODES
from kb.graph.tables import Row, Tables
from kb.jobs.rows.arithmetic import add_arithmetic, set_sums
from kb.jobs.rows.features import (
    add_evidence,
    add_features,
    add_hints,
    add_paper_edges,
    add_profiles,
    add_rules,
)
from kb.jobs.rows.rounding import by_system, doubted, names_by_system

_P = names_by_system("p")
# What a numeral's row loses before a note gives it another label.
_NO_LABEL = dict.fromkeys(
    declared.name
    for declared in NODES["Numeral"].properties
    if declared.is_inferred and not declared.name.startswith(("bootstrap", "goods"))
)


def add_labels(tables: Tables, results: Results, corrected: Corrected) -> None:
    """As the tablets give them by themselves."""
    fitted, labelling = corrected.fitted, corrected.fitted.without_notes
    amounts, design = labelling.model.mates.amounts, labelling.model.design
    cited = _set_labels(tables, labelling, range(len(amounts)), {})
    add_features(tables, labelling.model, range(len(design.names)))
    objects = {name for name in design.names if kind_of(name) == "OBJECT"}
    add_evidence(tables, corrected, cited | objects)
    _set_papers_labels(tables, fitted, fitted.paper)
    add_paper_edges(tables, fitted)
    add_profiles(tables, results.profiles)
    add_hints(tables, labelling.model.measure.hints)
    arithmetic = fitted.arithmetic._replace(sums=[*fitted.arithmetic.sums, *corrected.broken_sums])
    add_arithmetic(tables, arithmetic, labelling.labels_by_id())
    for total, attempts in misses(fitted.accounts, fitted.arithmetic.sums).items():
        tables.set("Numeral", total, {"misses": attempts})


def apply_labelling(tables: Tables, corrected: Corrected, noted: Labelling) -> None:
    """Set anew those rows of `add_labels` that a scholar's labels and assumptions reach."""
    fitted = corrected.fitted
    unnoted, model = fitted.without_notes, noted.model
    cited = _set_labels(tables, noted, rows_reached(unnoted, noted), _NO_LABEL)
    add_features(tables, model, _objects_noted(noted))
    add_evidence(
        tables, corrected, {f for f in cited if "tablets" not in tables.nodes["Feature"][f]}
    )
    if noted.paper:
        _set_papers_labels(tables, fitted, noted.paper)
    set_sums(tables, fitted.arithmetic.sums, noted.labels_by_id())


def _objects_noted(noted: Labelling) -> list[int]:
    """The columns of the only features whose weights and counts a note moves."""
    design, amounts = noted.model.design, noted.model.mates.amounts
    objects = {f"OBJECT={amount.numeral.counts}" for amount in amounts if amount.noted}
    return [column for column, name in enumerate(design.names) if name in objects]


def _set_labels(tables: Tables, labelling: Labelling, rows: Sequence[int], blank: Row) -> set[str]:
    """Returns the features that their reasons cite."""
    amounts, features = labelling.model.mates.amounts, set(labelling.model.design.names)
    alone, context, combined = labelling.decisions
    model_systems, cited = alone.systems(), set[str]()
    for row, reasons in zip(rows, reasons_of(amounts, context, combined, rows), strict=True):
        label = combined.labels[row]
        properties = blank | label_row(amounts[row], label) | _reasons(reasons, label, features)
        tables.set("Numeral", amounts[row].id, properties | {"model_system": model_systems[row]})
        cited.update(reason.source for reason in (*reasons.measure, *reasons.system))
    return cited & features


def _set_papers_labels(tables: Tables, fitted: FittedCorpus, paper: Bootstrap) -> None:
    amounts, prediction = fitted.model.mates.amounts, paper.prediction
    all_shares, systems = prediction.p.tolist(), prediction.systems()
    for amount, shares, system in zip(amounts, all_shares, systems, strict=True):
        row = by_system("bootstrap", shares) if amount.units else {}
        tables.set("Numeral", amount.id, row | {"bootstrap_system": system})
    add_rules(tables, fitted.paper_design, paper)


def label_row(amount: Amount, label: Label) -> Row:
    row: Row = {"basis": label.basis, "candidates": list(label.candidates), "decided": False}
    row |= _probabilities(amount, label) if amount.units else {}
    return row | {"system_decided": row.get("confidence", 0) >= DECIDED}


def _reasons(reasons: Reasons, label: Label, features: Container[str]) -> Row:
    row: Row = {}
    pulls: dict[str, float] = defaultdict(float)
    is_volume = label.system == VOLUME
    for of_reasons, of_odds, listed, sign in (
        ("measure_reasons", "measure_odds", reasons.measure, 1 if is_volume else -1),
        ("system_reasons", "system_odds", reasons.system, 0 if is_volume else 1),
    ):
        if listed:
            row[of_reasons] = [_named(kind, source) for kind, source, _ in listed]
            row[of_odds] = [float(f"{reason.odds:.5g}") for reason in listed]
        for _, source, odds in listed:
            if sign and source in features:
                pulls[source] += sign * math.log(odds)
    if reasons.system:
        row["counting_system"] = reasons.counting_system
    if pulls:
        row["features"] = sorted(pulls, key=lambda name: -abs(pulls[name]))
        row["feature_weights"] = [round(pulls[name], 2) for name in row["features"]]
    return row


def _named(kind: str, source: str) -> str:
    return sys.intern(f"{kind}:{source}") if source else kind  # so that rows share it


def _probabilities(amount: Amount, label: Label) -> Row:
    is_open = len(amount.units) > 1
    row: Row = {
        _P[key]: doubted(p) if is_open and key in amount.units else float(key in amount.units)
        for key, p in label.p.items()
    }
    if label.system:
        row |= {"system": label.system, "confidence": row[_P[label.system]]}
    if quantity := label.quantity:
        confidence = 1.0 if quantity.is_sure else doubted(quantity.confidence)
        row |= {
            "value": quantity.units / UNITS_PER_N01,
            "exact": exact_units(quantity.units),
            "measure": quantity.measure,
            "value_confidence": confidence,
            "decided": confidence >= DECIDED,
        }
    if is_open and not row.get("decided"):
        p = {key: row[_P[key]] for key in amount.units} if label.quantity else {}
        row["alternatives"] = alternatives(amount.numeral, p)
    return row

"""The rows that the label job writes: labels with their reasons, and all that they rest on."""

import math
from collections import defaultdict
from collections.abc import Container

from kb.accounts.account import Amount, amounts_of
from kb.graph.tables import Row, Tables, present
from kb.jobs.results import Results
from kb.jobs.rows.arithmetic import add_arithmetic
from kb.jobs.rows.dossiers import add_dossier_results
from kb.jobs.rows.features import add_features, add_profiles
from kb.jobs.rows.findings import add_findings
from kb.jobs.rows.rounding import by_system, doubted
from kb.jobs.rows.signs import add_sign_results
from kb.labelling.combine import Label
from kb.labelling.reasons import Reasons
from kb.numerals.readings import exact_units
from kb.numerals.systems import UNITS_PER_N01, VOLUME
from kb.numerals.wording import alternatives
from kb.thresholds import DECIDED


def add_labels(tables: Tables, results: Results) -> None:
    amounts = amounts_of(results.accounts)
    _add_numerals(tables, amounts, results)
    add_features(tables, amounts, results)
    add_profiles(tables, results)
    labels = {each.id: label for each, label in zip(amounts, results.combined.labels, strict=True)}
    add_arithmetic(tables, results.arithmetic, labels)
    for total, attempts in results.misses.items():
        tables.set("Numeral", total, {"misses": attempts})
    add_sign_results(tables, results.signs)
    add_dossier_results(tables, results.dossiers)
    add_findings(tables, "label", results.findings)


def _add_numerals(tables: Tables, amounts: list[Amount], results: Results) -> None:
    paper = results.bootstrap.prediction
    for amount, label, shares, paper_system, model_system, reasons in zip(
        amounts,
        results.combined.labels,
        paper.p.tolist(),
        paper.systems(),
        results.model_prediction.systems(),
        results.reasons,
        strict=True,
    ):
        row = label_row(amount, label) | (by_system("bootstrap", shares) if amount.units else {})
        row |= present(bootstrap_system=paper_system, model_system=model_system)
        tables.set("Numeral", amount.id, row | _reasons(reasons, label, results.evidence))


def label_row(amount: Amount, label: Label) -> Row:
    row: Row = {"basis": label.basis, "candidates": list(label.candidates), "decided": False}
    row |= _probabilities(amount, label) if amount.units else {}
    return row | {"system_decided": row.get("confidence", 0) >= DECIDED}


def _reasons(reasons: Reasons, label: Label, features: Container[str]) -> Row:
    row: Row = {}
    pulls: dict[str, float] = defaultdict(float)
    is_volume = label.system == VOLUME
    for name, listed, sign in (
        ("measure", reasons.measure, 1 if is_volume else -1),
        ("system", reasons.system, 0 if is_volume else 1),
    ):
        if listed:
            row[f"{name}_reasons"] = [
                f"{kind}:{source}" if source else kind for kind, source, _ in listed
            ]
            row[f"{name}_odds"] = [float(f"{each.odds:.5g}") for each in listed]
        for _, source, odds in listed:
            if sign and source in features:
                pulls[source] += sign * math.log(odds)
    if reasons.system:
        row["counting_system"] = reasons.counting_system
    if pulls:
        row["features"] = sorted(pulls, key=lambda name: -abs(pulls[name]))
        row["feature_weights"] = [round(pulls[name], 2) for name in row["features"]]
    return row


def _probabilities(amount: Amount, label: Label) -> Row:
    is_open = len(amount.units) > 1
    row: Row = {
        f"p_{key}": doubted(p) if is_open and key in amount.units else float(key in amount.units)
        for key, p in label.p.items()
    }
    if label.system:
        row |= {"system": label.system, "confidence": row[f"p_{label.system}"]}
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
        p = {key: row[f"p_{key}"] for key in amount.units} if label.quantity else {}
        row["alternatives"] = alternatives(amount.numeral, p)
    return row

"""The rows that the label job writes: labels, features, sums, ratios and co-occurrence."""

from collections.abc import Iterable, Iterator

import numpy as np
from scipy import sparse

from kb.accounts.account import Amount, amounts_of
from kb.accounts.ratios import Pair, Ratio
from kb.accounts.sums import Sum
from kb.graph.tables import Edge, Row, Tables, present
from kb.jobs.rows.findings import add_findings
from kb.jobs.survey import Survey
from kb.labelling.combine import Label
from kb.labelling.features import scale_of
from kb.numerals.readings import exact_units
from kb.numerals.systems import SYSTEM_IDS, UNITS_PER_N01

_PLACES = 4
_ALMOST_NONE = 10**-_PLACES


def add_labels(tables: Tables, survey: Survey) -> None:
    amounts = amounts_of(survey.accounts)
    _add_numerals(tables, amounts, survey)
    _add_features(tables, amounts, survey)
    labels = {each.id: label for each, label in zip(amounts, survey.combined.labels, strict=True)}
    for found in survey.arithmetic.sums:
        _add_sum(tables, found, labels[found.total.id])
    for ratio in survey.arithmetic.ratios:
        _add_ratio(tables, ratio)
    for a, b, entries, tablets, npmi, q, example in survey.co_occurrences:
        properties = {
            "entries": entries,
            "tablets": tablets,
            "npmi": round(npmi, 4),
            "q": _brief(q),
            "example": example,
        }
        tables.links("Sign", "CO_OCCURS", "Sign").append((a, b, properties))
    for sign, community in survey.communities.items():
        tables.set("Sign", sign, {"community": community})
    add_findings(tables, "label", survey.findings)


def _brief(probability: float) -> float:
    return float(f"{probability:.3g}")


def _doubted(probability: float) -> float:
    """Rounded, but never to certainty."""
    return min(max(round(probability, _PLACES), _ALMOST_NONE), 1 - _ALMOST_NONE)


def _by_system(prefix: str, values: Iterable[float]) -> Row:
    return {f"{prefix}_{key}": round(v, _PLACES) for key, v in zip(SYSTEM_IDS, values, strict=True)}


def _add_numerals(tables: Tables, amounts: list[Amount], survey: Survey) -> None:
    paper = survey.bootstrap.prediction
    for amount, label, shares, paper_system, model_system, features in zip(
        amounts,
        survey.combined.labels,
        paper.p.tolist(),
        paper.systems(),
        survey.model_prediction.systems(),
        survey.strongest_features,
        strict=True,
    ):
        row = {"basis": label.basis, "candidates": list(label.candidates)}
        if amount.units:
            row |= _by_system("bootstrap", shares) | _probabilities(amount, label)
        features = [(name, round(weight, 2)) for name, weight in features if abs(weight) >= 0.005]
        row |= present(
            bootstrap_system=paper_system,
            model_system=model_system,
            features=[name for name, _ in features] or None,
            feature_weights=[weight for _, weight in features] or None,
        )
        tables.set("Numeral", amount.id, row)


def _probabilities(amount: Amount, label: Label) -> Row:
    is_open = len(amount.units) > 1
    row: Row = {
        f"p_{key}": _doubted(p) if is_open and key in amount.units else float(key in amount.units)
        for key, p in label.p.items()
    }
    if label.system:
        row |= {"system": label.system, "confidence": row[f"p_{label.system}"]}
    if quantity := label.quantity:
        row |= {
            "value": quantity.units / UNITS_PER_N01,
            "exact": exact_units(quantity.units),
            "measure": quantity.measure,
            "value_confidence": 1.0 if quantity.is_sure else _doubted(quantity.confidence),
        }
    return row


def _add_features(tables: Tables, amounts: list[Amount], survey: Survey) -> None:
    model, paper = survey.model, survey.paper_design
    has = np.column_stack([np.ones(len(amounts)), model.possible.sum(axis=1) == 1])
    counts = model.design.unscaled().totals(has).astype(int).tolist()
    for name, (support, seeds), weights in zip(
        model.design.names, counts, model.weights.tolist(), strict=True
    ):
        kind, _, value = name.partition("=")
        row = {"kind": kind, "value": value, "support": support, "seeds": seeds}
        tables.set(
            "Feature", name, row | _by_system("weight", (w * scale_of(name) for w in weights))
        )
    rules = zip(
        paper.names, survey.bootstrap.is_rule.tolist(), survey.bootstrap.theta.tolist(), strict=True
    )
    for name, is_rule, theta in rules:
        tables.set("Feature", name, {"rule": is_rule} | _by_system("theta", theta))
    for label, owners, matrix in (
        ("Numeral", [amount.id for amount in amounts], paper.by_numeral),
        ("Tablet", [account.id for account in survey.accounts], paper.by_tablet),
    ):
        tables.links(label, "HAS_FEATURE", "Feature").extend(_cells(matrix, owners, paper.names))


def _cells(matrix: sparse.csr_array, rows: list[str], columns: list[str]) -> Iterator[Edge]:
    cells = zip(*(axis.tolist() for axis in matrix.nonzero()), strict=True)
    return ((rows[row], columns[column], None) for row, column in cells)


def _add_sum(tables: Tables, found: Sum, label: Label) -> None:
    system = max(found.systems, key=label.p.__getitem__)
    terms = " + ".join(exact_units(term.units[system]) for term in found.terms)
    properties = {
        "tablet": found.total.id.partition(":")[0],
        "kind": found.kind,
        "systems": list(found.systems),
        "total": found.total.units[system] / UNITS_PER_N01,
        "equation": f"{terms} = {exact_units(found.total.units[system])} in {system}",
        "chance": _brief(found.chance),
        "accepted": found.accepted,
        "restored": any(member.numeral.restored for member in found.members),
    }
    tables.set("Sum", found.id, properties)
    tables.links("Sum", "TOTAL", "Numeral").append((found.id, found.total.id, None))
    tables.links("Sum", "TERM", "Numeral").extend((found.id, term.id, None) for term in found.terms)


def _add_ratio(tables: Tables, ratio: Ratio) -> None:
    properties = {
        "exact": str(ratio.value),
        "value": float(ratio.value),
        "measures": [f"{of} per {per}" for of, per in ratio.measures],
        "tablets": len({pair.tablet for pair in ratio.pairs}),
        "pairs": len(ratio.pairs),
        "distinct_pairs": len({(p.of.numeral.digits, p.per.numeral.digits) for p in ratio.pairs}),
        "exceptions": len(ratio.exceptions),
        "q": _brief(ratio.q),
        "strong": ratio.strong,
    }
    tables.set("Ratio", ratio.id, properties)
    tables.links("Ratio", "OF", "Sign").append((ratio.id, ratio.of, None))
    tables.links("Ratio", "PER", "Sign").append((ratio.id, ratio.per, None))
    seen = tables.links("Ratio", "SEEN_IN", "Numeral")
    for number, pair in enumerate((*ratio.pairs, *ratio.exceptions)):
        for side, amount, system in zip(
            ("of", "per"), pair[1:], _shown_in(ratio, pair), strict=True
        ):
            value = amount.units[system] / UNITS_PER_N01 if system else None
            edge = present(pair=number, side=side, holds=number < len(ratio.pairs), value=value)
            seen.append((ratio.id, amount.id, edge))


def _shown_in(ratio: Ratio, pair: Pair) -> tuple[str | None, str | None]:
    readable = (
        (of, per) for of, per in ratio.systems() if of in pair.of.units and per in pair.per.units
    )
    return next(iter(ratio.fitting(pair) or readable), (None, None))

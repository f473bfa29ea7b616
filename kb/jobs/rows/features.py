"""What the classifiers have learnt, and the certain evidence behind it, as rows."""

from collections.abc import Collection, Iterable, Iterator, Mapping

import numpy as np
from scipy import sparse

from kb.analysis.accounts.account import amounts_of
from kb.analysis.corrections import Corrected
from kb.analysis.labelling.bootstrap import Bootstrap
from kb.analysis.labelling.design import Design
from kb.analysis.labelling.fitting import FittedCorpus
from kb.analysis.labelling.hints import Hints
from kb.analysis.labelling.joint import JointModel
from kb.analysis.labelling.profiles import Profile
from kb.analysis.labelling.witnesses import Evidence, evidence_of
from kb.analysis.numerals.systems import COUNTING
from kb.graph.tables import Edge, Row, Tables
from kb.jobs.rows.rounding import by_system, doubted


def add_profiles(tables: Tables, profiles: Mapping[str, Profile]) -> None:
    for sign, (p_volume, evidence, by_arithmetic) in profiles.items():
        row: Row = {"p_volume": doubted(p_volume), "object_tablets": evidence.tablets}
        for measure in ("volume", "count"):
            row[f"arithmetic_{measure}s"] = len(by_arithmetic[measure])
            row[f"_arithmetic_{measure}s"] = by_arithmetic[measure] or None
        tables.set("Sign", sign, row | _of_measures(evidence))


def add_hints(tables: Tables, hints: Hints) -> None:
    for measure, by_digit in (("volume", hints.volumes), ("count", hints.counts)):
        for digit, tablets in by_digit.items():
            tables.set("Digit", digit, {f"{measure}_tablets": tablets})


def _of_measures(evidence: Evidence) -> Row:
    return {
        "volume_tablets": evidence.volume_tablets,
        "volumes": evidence.certain["volume"],
        "counts": evidence.certain["count"],
        "witnesses_volume": evidence.witnesses["volume"] or None,
        "witnesses_count": evidence.witnesses["count"] or None,
    }


def _of_systems(evidence: Evidence) -> Row:
    return {f"certain_{key}": evidence.certain[key] for key in COUNTING} | {
        f"witnesses_{key}": evidence.witnesses[key] or None for key in COUNTING
    }


def add_features(tables: Tables, model: JointModel, columns: Iterable[int]) -> None:
    is_noted = np.array([bool(amount.noted) for amount in model.mates.amounts], bool)
    is_seed = (model.mates.possible.sum(axis=1) == 1) & ~is_noted
    has = np.column_stack([np.ones(len(is_noted)), is_seed, is_noted])
    counts, weights = model.design.totals(has).astype(int).tolist(), model.feature_weights.tolist()
    for column in columns:
        name, (support, seeds, noted) = model.design.names[column], counts[column]
        kind, _, value = name.partition("=")
        row = {"kind": kind, "value": value, "support": support, "seeds": seeds}
        if noted and kind == "OBJECT":
            row["noted"] = noted
        tables.set("Feature", name, row | by_system("weight", weights[column]))


def add_evidence(tables: Tables, corrected: Corrected, features: Collection[str]) -> None:
    """From the editors' text, but for a feature that only a correction brings."""
    only_as_corrected = set(features).difference(corrected.evidence.design.names)
    for fitted, wanted in ((corrected.evidence, features), (corrected.fitted, only_as_corrected)):
        if not wanted:
            continue
        for name, evidence in evidence_of(fitted.accounts, fitted.design, wanted).items():
            row = {"tablets": evidence.tablets} | _of_measures(evidence) | _of_systems(evidence)
            tables.set("Feature", name, row)


def add_rules(tables: Tables, design: Design, paper: Bootstrap) -> None:
    rules = zip(design.names, paper.is_rule.tolist(), paper.theta.tolist(), strict=True)
    for name, is_rule, theta in rules:
        tables.set("Feature", name, {"rule": is_rule} | by_system("theta", theta))


def add_paper_edges(tables: Tables, fitted: FittedCorpus) -> None:
    paper = fitted.paper_design
    for label, owners, matrix in (
        ("Numeral", [amount.id for amount in amounts_of(fitted.accounts)], paper.by_numeral),
        ("Tablet", [account.id for account in fitted.accounts], paper.by_tablet),
    ):
        tables.edges_of(label, "HAS_FEATURE", "Feature").extend(_cells(matrix, owners, paper.names))


def _cells(matrix: sparse.csr_array, rows: list[str], columns: list[str]) -> Iterator[Edge]:
    cells = zip(*(axis.tolist() for axis in matrix.nonzero()), strict=True)
    return ((rows[row], columns[column], None) for row, column in cells)

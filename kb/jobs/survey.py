"""Everything that the label job infers from a corpus, in the order that it is needed."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from kb.accounts import suspects
from kb.accounts.account import Account, account_of, amounts_of, with_labels
from kb.accounts.arithmetic import Arithmetic, arithmetic_of
from kb.accounts.findings import Finding
from kb.analysis.cooccurrence import CoOccurrence, co_occurrences, communities
from kb.labelling import joint
from kb.labelling.bootstrap import Bootstrap, bootstrap, paper_design
from kb.labelling.combine import Combined, combine, with_arithmetic
from kb.labelling.design import Design, Prediction
from kb.labelling.tuned import tuned
from kb.settings import Settings
from loaders.records import Tablet

_FEATURES_SHOWN = 4


class Survey(NamedTuple):
    accounts: list[Account]
    paper_design: Design
    bootstrap: Bootstrap
    model: joint.Joint
    model_prediction: Prediction
    strongest_features: list[list[tuple[str, float]]]
    arithmetic: Arithmetic
    combined: Combined
    co_occurrences: list[CoOccurrence]
    communities: dict[str, int]
    findings: list[Finding]


def survey(tablets: Sequence[Tablet], labels: Mapping[str, str], settings: Settings) -> Survey:
    """`labels` are scholars' notes: the classifiers learn from them, the arithmetic does not."""
    as_written = [account_of(tablet) for tablet in tablets]
    accounts = [with_labels(account, labels) for account in as_written]
    amounts = amounts_of(accounts)
    chosen = tuned()
    design = paper_design(accounts)
    paper = bootstrap(
        accounts, design, settings.selection, chosen.bootstrap[settings.selection], settings.seed
    )
    model = joint.fit(accounts, joint.joint_design(accounts), chosen.joint)
    prediction = joint.predict(model)
    arithmetic = arithmetic_of(as_written)
    if settings.method == "combined":
        combined = with_arithmetic(amounts, prediction, arithmetic)
    else:
        combined = combine(amounts, prediction if settings.method == "model" else paper.prediction)
    pairs = co_occurrences(tablets)
    return Survey(
        accounts,
        design,
        paper,
        model,
        prediction,
        joint.strongest_features(model, prediction, _FEATURES_SHOWN),
        arithmetic,
        combined,
        pairs,
        communities(pairs, settings.seed),
        list(_findings(as_written, accounts, arithmetic, combined)),
    )


def _findings(
    as_written: list[Account], noted: list[Account], arithmetic: Arithmetic, combined: Combined
) -> Iterator[Finding]:
    yield from suspects.broken_ratios(arithmetic.ratios)
    yield from suspects.totals_off_by_one(as_written, arithmetic.sums)
    for account in noted:
        yield from suspects.two_counting_systems(account)
    for amount, message in combined.conflicts:
        yield Finding("conflict", (amount.id,), f"Check the system. {message}", 0.45)

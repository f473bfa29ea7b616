"""Everything that the label job infers from a corpus, in the order that it is needed."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from kb.accounts import suspects
from kb.accounts.account import Account, account_of, amounts_of, with_labels
from kb.accounts.arithmetic import Arithmetic, arithmetic_of
from kb.accounts.findings import Finding
from kb.accounts.foreign import digit_values
from kb.analysis.cooccurrence import CoOccurrence, co_occurrences, communities
from kb.labelling import joint
from kb.labelling.bootstrap import Bootstrap, bootstrap, paper_design, settings_for
from kb.labelling.combine import Combined, combine
from kb.labelling.design import Design, Prediction
from kb.labelling.features import kind_of
from kb.labelling.profiles import Profile, profiles_of
from kb.labelling.reasons import Reasons, reasons_of
from kb.labelling.tuned import tuned
from kb.labelling.verdicts import verdicts
from kb.labelling.witnesses import Evidence, evidence_of
from kb.settings import Settings
from loaders.records import Tablet


class Survey(NamedTuple):
    accounts: list[Account]
    arithmetic: Arithmetic
    paper_design: Design
    bootstrap: Bootstrap
    model: joint.Joint
    model_prediction: Prediction
    combined: Combined
    reasons: list[Reasons]
    evidence: dict[str, Evidence]  # for each object, and each other feature that a reason cites
    profiles: dict[str, Profile]
    co_occurrences: list[CoOccurrence]
    communities: dict[str, int]
    findings: list[Finding]


def survey(tablets: Sequence[Tablet], labels: Mapping[str, str], settings: Settings) -> Survey:
    """`labels` are scholars' notes: the classifiers learn from them, the arithmetic does not."""
    as_written = [account_of(tablet) for tablet in tablets]
    arithmetic = arithmetic_of(as_written)
    weighed = arithmetic if settings.method == "combined" else Arithmetic()

    accounts = [with_labels(account, labels) for account in as_written]
    amounts = amounts_of(accounts)
    design = paper_design(accounts)
    form = settings_for(settings.bootstrap, settings.selection)
    paper = bootstrap(accounts, design, settings.selection, form, settings.seed)
    model = joint.fit(
        accounts, joint.joint_design(accounts), tuned().joint, weighed.all_constraints()
    )
    found = verdicts(model, weighed)
    context, combined = found.context, found.combined
    if settings.method == "bootstrap":
        context = joint.Inference(paper.prediction, [], [])
        combined = combine(amounts, paper.prediction, weighed, {})

    reasons = list(reasons_of(amounts, context, combined))
    cited = {reason.source for each in reasons for reason in (*each.measure, *each.system)}
    objects = {name for name in model.design.names if kind_of(name) == "OBJECT"}
    evidence = evidence_of(as_written, model.design, cited | objects)
    pairs = co_occurrences(tablets)
    return Survey(
        accounts,
        arithmetic,
        design,
        paper,
        model,
        found.alone,
        combined,
        reasons,
        evidence,
        profiles_of(model.groups, found, evidence, arithmetic.all_constraints()),
        pairs,
        communities(pairs, settings.seed),
        list(_findings(as_written, accounts, arithmetic, combined)),
    )


def _findings(
    as_written: list[Account], noted: list[Account], arithmetic: Arithmetic, combined: Combined
) -> Iterator[Finding]:
    yield from suspects.broken_ratios(arithmetic.ratios)
    yield from suspects.totals_off_by_one(as_written, arithmetic.sums)
    yield from digit_values(as_written, arithmetic.ratios)
    for account in noted:
        yield from suspects.two_counting_systems(account)
    for amount, message in combined.conflicts:
        yield Finding("conflict", (amount.id,), f"Check the system. {message}", 0.45)

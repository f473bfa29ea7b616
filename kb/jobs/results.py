"""Everything that the label job infers from a corpus, in the order that it is needed."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from kb.accounts import suspects
from kb.accounts.account import Account, Noted, amounts_of
from kb.accounts.arithmetic import Arithmetic
from kb.accounts.findings import Finding
from kb.accounts.foreign import digit_values
from kb.accounts.lost import restorations
from kb.accounts.misses import misses, totals_off_by_one
from kb.dossiers.carried_runs import carried_runs
from kb.dossiers.carried_totals import carried_totals
from kb.dossiers.clusters import Cluster, clusters
from kb.dossiers.contrast import Contrast, Described
from kb.dossiers.links import Link
from kb.dossiers.parallels import Parallel, parallels
from kb.dossiers.seals import seals_of
from kb.dossiers.traits import traits_of
from kb.labelling import joint
from kb.labelling.bootstrap import Bootstrap
from kb.labelling.combine import Combined
from kb.labelling.design import Design, Prediction
from kb.labelling.features import kind_of
from kb.labelling.fitting import FittedCorpus
from kb.labelling.profiles import Profile, profiles_of
from kb.labelling.reasons import Reasons, reasons_of
from kb.labelling.witnesses import Evidence, evidence_of
from kb.settings import Settings
from kb.signs.cooccurrence import CoOccurrence, co_occurrences, communities
from kb.signs.likeness import Contexts, Likeness, likenesses
from kb.signs.places import Places
from kb.signs.sequences import SignSequence, sequences, written_strings
from kb.signs.substitutions import Substitution, substitutions
from loaders.records import Tablet


class SignResults(NamedTuple):
    co_occurrences: list[CoOccurrence]
    communities: dict[str, int]
    sequences: list[SignSequence]
    substitutions: list[Substitution]
    likenesses: list[Likeness]


class DossierResults(NamedTuple):
    parallels: list[Parallel]
    links: list[Link]
    described: dict[str, Described]  # by tablet
    clusters: list[Cluster]


class Results(NamedTuple):
    accounts: list[Account]
    arithmetic: Arithmetic
    misses: dict[str, list[str]]  # by total that does not close, what was tried
    paper_design: Design
    bootstrap: Bootstrap
    model: joint.JointModel
    model_prediction: Prediction
    combined: Combined
    reasons: list[Reasons]
    evidence: dict[str, Evidence]  # for each object, and each other feature that a reason cites
    profiles: dict[str, Profile]
    signs: SignResults
    dossiers: DossierResults
    findings: list[Finding]


def results_of(
    tablets: Sequence[Tablet], labels: Mapping[str, Noted], settings: Settings
) -> Results:
    """`labels` are scholars' notes. They move other labels, but nothing given as evidence."""
    fitted = FittedCorpus.of(tablets, settings)
    accounts, model, paper, found = fitted.labelling(labels)
    reasons = list(reasons_of(amounts_of(accounts), found.context, found.combined))
    cited = {reason.source for each in reasons for reason in (*each.measure, *each.system)}
    objects = {name for name in model.design.names if kind_of(name) == "OBJECT"}
    evidence = evidence_of(fitted.accounts, model.design, cited | objects)
    constraints = fitted.arithmetic.all_constraints()
    signs = sign_results(tablets, settings.seed)
    return Results(
        accounts,
        fitted.arithmetic,
        misses(fitted.accounts, fitted.arithmetic.sums),
        fitted.paper_design,
        paper or fitted.paper,
        model,
        found.alone,
        found.combined,
        reasons,
        evidence,
        profiles_of(fitted.model.mates, fitted.decisions, evidence, constraints),
        signs,
        dossier_results(fitted, signs.sequences),
        list(findings_of(fitted.accounts, fitted.arithmetic, found.combined, fitted.accounts)),
    )


def sign_results(tablets: Sequence[Tablet], seed: int) -> SignResults:
    places, written = Places(tablets), written_strings(tablets)
    pairs, recurring = co_occurrences(tablets, places), sequences(written, places)
    return SignResults(
        pairs,
        communities(pairs, seed),
        recurring,
        list(substitutions(recurring, written)),
        list(likenesses(Contexts(tablets))),
    )


def dossier_results(fitted: FittedCorpus, recurring: Sequence[SignSequence]) -> DossierResults:
    accounts, arithmetic = fitted.accounts, fitted.arithmetic
    alike = list(parallels(accounts, arithmetic))
    traits = traits_of(accounts, arithmetic, recurring, seals_of(fitted.tablets))
    described = {each.id: Described.of(each, traits[each.id]) for each in fitted.tablets}
    return DossierResults(
        alike,
        [*carried_totals(accounts), *carried_runs(accounts)],
        described,
        clusters(alike, Contrast(described), fitted.settings.seed),
    )


def findings_of(
    as_written: list[Account], arithmetic: Arithmetic, combined: Combined, wanted: list[Account]
) -> Iterator[Finding]:
    """All those on the `wanted` tablets, and perhaps others."""
    yield from suspects.broken_ratios(arithmetic.ratios)
    yield from totals_off_by_one(as_written, arithmetic.sums)
    yield from digit_values(wanted, arithmetic.ratios)
    for account in wanted:
        yield from suspects.two_counting_systems(account)
    yield from (each.finding() for each in restorations(wanted, arithmetic))
    for amount, message in combined.conflicts:
        yield Finding("conflict", (amount.id,), f"Check the system. {message}", 0.45)

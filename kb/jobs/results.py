"""Everything that the label job infers from a corpus. Each part is worked out when first needed."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from kb.accounts import suspects
from kb.accounts.account import Account
from kb.accounts.arithmetic import Arithmetic
from kb.accounts.findings import Finding
from kb.accounts.foreign import digit_values
from kb.accounts.lost import restorations
from kb.accounts.misses import totals_off_by_one
from kb.common.settings import Settings
from kb.dossiers.carried_runs import carried_runs
from kb.dossiers.carried_totals import carried_totals
from kb.dossiers.clusters import Cluster, clusters
from kb.dossiers.contrast import Contrast, Described
from kb.dossiers.links import Link
from kb.dossiers.parallels import Parallel, parallels
from kb.dossiers.seals import seals_of
from kb.dossiers.traits import traits_of
from kb.labelling.combine import Combined
from kb.labelling.features import kind_of
from kb.labelling.fitting import FittedCorpus
from kb.labelling.profiles import Profile, profiles_of
from kb.labelling.witnesses import evidence_of
from kb.signs.cooccurrence import communities
from kb.signs.likeness import Contexts, Likeness, likenesses
from kb.signs.searching import SignSearch, search_signs
from kb.signs.sequences import written_strings
from kb.signs.substitutions import Substitution, substitutions
from loaders.records import Tablet


class SignResults(NamedTuple):
    search: SignSearch
    communities: dict[str, int]
    substitutions: list[Substitution]
    likenesses: list[Likeness]


class DossierResults(NamedTuple):
    parallels: list[Parallel]
    links: list[Link]
    described: dict[str, Described]  # by tablet
    clusters: list[Cluster]


class Results:
    """All of it is as the tablets say by themselves, without any label or assumption."""

    def __init__(self, fitted: FittedCorpus) -> None:
        self.fitted, self.accounts = fitted, fitted.accounts

    @property
    def arithmetic(self) -> Arithmetic:
        return self.fitted.arithmetic

    @property
    def combined(self) -> Combined:
        return self.fitted.without_notes.decisions.combined

    @cached_property
    def profiles(self) -> dict[str, Profile]:
        model = self.fitted.model
        objects = {name for name in model.design.names if kind_of(name) == "OBJECT"}
        evidence = evidence_of(self.accounts, model.design, objects)
        constraints = self.arithmetic.all_constraints()
        return profiles_of(model.mates, self.fitted.decisions, evidence, constraints)

    @cached_property
    def findings(self) -> list[Finding]:
        return list(findings_of(self.accounts, self.arithmetic, self.accounts))

    @cached_property
    def signs(self) -> SignResults:
        tablets = self.fitted.tablets
        search = search_signs(tablets, written := written_strings(tablets))
        return SignResults(
            search,
            communities(search.pairs, self.fitted.settings.seed),
            list(substitutions(search.sequences, written)),
            list(likenesses(Contexts(tablets))),
        )

    @cached_property
    def dossiers(self) -> DossierResults:
        accounts, tablets = self.accounts, self.fitted.tablets
        alike = list(parallels(accounts, self.arithmetic))
        traits = traits_of(
            accounts, self.arithmetic, self.signs.search.sequences, seals_of(tablets)
        )
        described = {each.id: Described.of(each, traits[each.id]) for each in tablets}
        return DossierResults(
            alike,
            [*carried_totals(accounts), *carried_runs(accounts)],
            described,
            clusters(alike, Contrast(described), self.fitted.settings.seed),
        )


def results_of(tablets: Sequence[Tablet], settings: Settings) -> Results:
    return Results(FittedCorpus.of(tablets, settings))


def findings_of(
    as_written: list[Account], arithmetic: Arithmetic, wanted: list[Account]
) -> Iterator[Finding]:
    """Those that need no label: all on the `wanted` tablets, and perhaps others."""
    yield from suspects.broken_ratios(arithmetic.ratios)
    yield from totals_off_by_one(as_written, arithmetic.sums)
    yield from digit_values(wanted, arithmetic.ratios)
    for account in wanted:
        yield from suspects.two_counting_systems(account)
    yield from (each.finding() for each in restorations(wanted, arithmetic))

"""What can be inferred from a corpus? Each part is worked out when it is first asked for.

>>> from kb.analysis.examples import tablets
>>> results = results_of(tablets([["M700 , 1(N39B)", "M700 , 2(N14)"]]), Settings())
>>> [(label.system, label.basis) for label in results.combined.labels]
[('C', 'notation'), ('C', 'mate')]
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from kb.analysis.accounts import suspects
from kb.analysis.accounts.account import Account
from kb.analysis.accounts.arithmetic import Arithmetic
from kb.analysis.accounts.carries import witnesses_of_steps
from kb.analysis.accounts.findings import Finding
from kb.analysis.accounts.foreign import digit_values
from kb.analysis.accounts.lost import restorations
from kb.analysis.accounts.misses import totals_off_by_one
from kb.analysis.accounts.rates import Rate
from kb.analysis.accounts.ratios import Ratio
from kb.analysis.dossiers.clusters import Cluster, clusters
from kb.analysis.dossiers.contrast import Contrast, Described
from kb.analysis.dossiers.links import Link, carried_runs, carried_totals
from kb.analysis.dossiers.parallels import Parallel, parallels
from kb.analysis.dossiers.seals import seals_of
from kb.analysis.dossiers.traits import traits_of
from kb.analysis.goods.functions import SignFunction, functions_of
from kb.analysis.goods.reading import GoodsModel, Labelled, TabletGoods
from kb.analysis.labelling.combine import Combined
from kb.analysis.labelling.features import kind_of
from kb.analysis.labelling.fitting import FittedCorpus
from kb.analysis.labelling.profiles import Profile, profiles_of
from kb.analysis.labelling.witnesses import evidence_of
from kb.analysis.numerals.steps import DigitStep
from kb.analysis.searches import Searches, SignSearch, search_signs
from kb.analysis.signs.cooccurrence import communities
from kb.analysis.signs.likeness import Contexts, Likeness, likenesses
from kb.analysis.signs.sequences import Substitution, substitutions, written_strings
from kb.analysis.totals.recording import Recorded, records_of
from kb.common.settings import Settings
from kb.common.thresholds import DECIDED
from loaders.records import Tablet


class SignResults(NamedTuple):
    communities: dict[str, int]
    substitutions: list[Substitution]
    likenesses: list[Likeness]


class DossierResults(NamedTuple):
    parallels: list[Parallel]
    links: list[Link]
    described: dict[str, Described]  # by tablet
    clusters: list[Cluster]


# The parts that take long and are plain data, so that a store can keep them: by name, their types.
KEPT_PARTS: dict[str, Any] = {
    "signs": SignSearch,
    "of_signs": SignResults,
    "dossiers": DossierResults,
    "goods": dict[str, TabletGoods],
}


class Results(Searches):
    """All of it is as the tablets say by themselves, without any label or assumption.

    `kept` gives one of the `KEPT_PARTS` by its name, if that was worked out before.
    """

    def __init__(
        self, fitted: FittedCorpus, kept: Callable[[str], Any] = lambda name: None
    ) -> None:
        self.accounts, self.tablets = fitted.accounts, fitted.tablets
        self.fitted, self._kept = fitted, kept

    @cached_property
    def signs(self) -> SignSearch:
        return self._kept("signs") or search_signs(self.tablets)

    @cached_property
    def ratios(self) -> Sequence[Ratio]:
        return self.arithmetic.ratios

    @cached_property
    def rates(self) -> Sequence[Rate]:
        return self.arithmetic.rates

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
        evidence = evidence_of(self.fitted.accounts, model.design, objects)
        constraints = self.arithmetic.all_constraints()
        return profiles_of(model.mates, self.fitted.decisions, evidence, constraints)

    @cached_property
    def goods_model(self) -> GoodsModel:
        return GoodsModel(Labelled(self.fitted))

    @cached_property
    def goods(self) -> dict[str, TabletGoods]:
        """By tablet."""
        return self._kept("goods") or self.goods_model.read(Labelled(self.fitted))

    @cached_property
    def functions(self) -> dict[str, SignFunction]:
        return functions_of(self.accounts, self.goods)

    @cached_property
    def step_witnesses(self) -> dict[DigitStep, list[str]]:
        """An accepted sum witnesses the steps of the system that its total is decided to be in."""
        labels = self.fitted.without_notes.labels_by_id()
        return witnesses_of_steps(
            (closed, system)
            for closed in self.arithmetic.accepted_sums()
            for system in closed.systems
            if labels[closed.total.id].p[system] >= DECIDED
        )

    @property
    def untested_steps(self) -> list[DigitStep]:
        return [step for step, sums in self.step_witnesses.items() if not sums]

    @cached_property
    def records(self) -> dict[str, Recorded]:
        """By tablet."""
        return records_of(Labelled(self.fitted), self.goods, self.untested_steps)

    @cached_property
    def findings(self) -> list[Finding]:
        return list(findings_of(self.accounts, self.arithmetic, self.accounts))

    @cached_property
    def of_signs(self) -> SignResults:
        return self._kept("of_signs") or SignResults(
            communities(self.signs.pairs, self.fitted.settings.seed),
            list(substitutions(self.signs.sequences, written_strings(self.tablets))),
            list(likenesses(Contexts(self.tablets))),
        )

    @cached_property
    def dossiers(self) -> DossierResults:
        return self._kept("dossiers") or self._find_dossiers()

    def _find_dossiers(self) -> DossierResults:
        accounts, tablets = self.accounts, self.tablets
        alike = list(parallels(accounts, self.arithmetic))
        traits = traits_of(accounts, self.arithmetic, self.signs.sequences, seals_of(tablets))
        described = {tablet.id: Described.of(tablet, traits[tablet.id]) for tablet in tablets}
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
    yield from suspects.broken_ratios(wanted, arithmetic.ratios)
    yield from totals_off_by_one(as_written, arithmetic.sums)
    yield from digit_values(wanted, arithmetic.ratios)
    for account in wanted:
        yield from suspects.two_counting_systems(account)
    yield from (restoration.finding() for restoration in restorations(wanted, arithmetic))

"""Labels in two steps: what the tablets say by themselves, and then what notes add."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from kb.analysis.accounts.account import Account, Noted, account_of, amounts_of, with_labels
from kb.analysis.accounts.arithmetic import Arithmetic, arithmetic_of
from kb.analysis.labelling import joint
from kb.analysis.labelling.bootstrap import Bootstrap, bootstrap, paper_design, settings_for
from kb.analysis.labelling.combine import Label, combine
from kb.analysis.labelling.decisions import Decisions, decide
from kb.analysis.labelling.design import Design, possible_systems
from kb.analysis.labelling.mates import left_by_mates
from kb.analysis.labelling.tuned import tuned
from kb.common.settings import Settings
from kb.common.thresholds import DECIDED
from loaders.records import Tablet


class Labelling(NamedTuple):
    accounts: list[Account]  # narrowed by the notes
    model: joint.JointModel
    paper: Bootstrap | None  # if it decides
    decisions: Decisions

    def labels_by_id(self) -> dict[str, Label]:
        return dict(zip(self.model.mates.row_of, self.decisions.combined.labels, strict=True))


class FittedCorpus:
    """All that no label or assumption can change. Each part is worked out when first needed."""

    def __init__(self, accounts: list[Account], settings: Settings) -> None:
        self.accounts, self.settings = accounts, settings
        self.tablets = [each.tablet for each in accounts]
        self.known_weights: joint.Weights | None = None

    @classmethod
    def of(
        cls, tablets: Iterable[Tablet], settings: Settings, like: Iterable["FittedCorpus"] = ()
    ) -> "FittedCorpus":
        """What the corpora `like` it know of a tablet by itself is not worked out again."""
        known = {id(each.tablet): each for corpus in like for each in corpus.accounts}
        return cls([known.get(id(each)) or account_of(each) for each in tablets], settings)

    @cached_property
    def arithmetic(self) -> Arithmetic:
        return arithmetic_of(self.accounts)

    @cached_property
    def paper_design(self) -> Design:
        return paper_design(self.accounts)

    @cached_property
    def paper(self) -> Bootstrap:
        return self._bootstrap(self.accounts)

    @cached_property
    def design(self) -> Design:
        return joint.joint_design(self.accounts)

    @cached_property
    def model(self) -> joint.JointModel:
        constraints = self._weighed.all_constraints()
        return joint.fit(self.accounts, self.design, tuned().joint, constraints, self.known_weights)

    @cached_property
    def decisions(self) -> Decisions:
        return decide(self.model, self._weighed)

    @cached_property
    def without_notes(self) -> Labelling:
        return self.labelling({})

    @cached_property
    def decided_values(self) -> dict[str, tuple[str, int]]:
        """By numeral, its measure and units."""
        labels = zip(
            amounts_of(self.accounts), self.without_notes.decisions.combined.labels, strict=True
        )
        quantities = ((amount.id, label.quantity) for amount, label in labels)
        return {key: (q.measure, q.units) for key, q in quantities if q and q.confidence >= DECIDED}

    def labelling(self, labels: Mapping[str, Noted]) -> Labelling:
        accounts = [with_labels(account, labels) for account in self.accounts]
        amounts = amounts_of(accounts)
        if is_noted := any(each.noted for each in amounts):
            constraints = self._weighed.all_constraints()
            model = joint.refit(self.model, accounts, tuned().joint, constraints)
            found = decide(model, self._weighed, left_by_mates(self.model.mates))
        else:
            model, found = self.model, self.decisions
        if self.settings.method != "bootstrap":
            return Labelling(accounts, model, None, found)
        paper = self._bootstrap(accounts) if is_noted else self.paper
        context = joint.Inference(paper.prediction, [], [])
        combined = combine(amounts, paper.prediction, self._weighed, {})
        return Labelling(accounts, model, paper, Decisions(found.alone, context, combined))

    @property
    def _weighed(self) -> Arithmetic:
        return self.arithmetic if self.settings.method == "combined" else Arithmetic()

    def _bootstrap(self, accounts: Sequence[Account]) -> Bootstrap:
        _, selection, seed, form = self.settings
        possible, settings = possible_systems(amounts_of(accounts)), settings_for(form, selection)
        return bootstrap(possible, self.paper_design, selection, settings, seed)

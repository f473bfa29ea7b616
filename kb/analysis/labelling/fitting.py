"""Which system is each numeral in: by the tablets alone, and then with a scholar's notes?

Here M700 has a fraction on eight tablets, so its plain amount on the first is a volume too:

>>> from kb.analysis.examples import tablets
>>> corpus = tablets([["M700 , 2(N14)"], *[["M700 , 1(N39B)"], ["M720 , 9(N01)"]] * 8])
>>> fitted = FittedCorpus.of(corpus, Settings())
>>> label = fitted.without_notes.labels_by_id()["X000001:2:num"]
>>> label.system, label.basis
('C', 'model')

A note overrules that. It changes no sum or ratio, and no weight but that of its own object:

>>> noted = fitted.labelling({"X000001:2:num": Noted(("S",), "note")})
>>> label = noted.labels_by_id()["X000001:2:num"]
>>> label.system, label.basis
('S', 'note')
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from kb.analysis.accounts.account import Account, Noted, account_of, amounts_of, with_labels
from kb.analysis.accounts.arithmetic import Arithmetic, arithmetic_of
from kb.analysis.labelling import joint
from kb.analysis.labelling.bootstrap import Bootstrap, bootstrap, paper_design, settings_for
from kb.analysis.labelling.combine import Label, combine
from kb.analysis.labelling.decisions import Decisions, decide
from kb.analysis.labelling.design import Design, Floats, possible_systems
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
        self.tablets = [account.tablet for account in accounts]
        self.known_weights: joint.Weights | None = None

    @classmethod
    def of(
        cls, tablets: Iterable[Tablet], settings: Settings, like: Iterable["FittedCorpus"] = ()
    ) -> "FittedCorpus":
        """What the corpora `like` it know of a tablet by itself is not worked out again."""
        known = {id(account.tablet): account for corpus in like for account in corpus.accounts}
        return cls([known.get(id(tablet)) or account_of(tablet) for tablet in tablets], settings)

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
        constraints = self._arithmetic_weighed.all_constraints()
        return joint.fit(self.accounts, self.design, tuned().joint, constraints, self.known_weights)

    @cached_property
    def decisions(self) -> Decisions:
        return decide(self.model, self._arithmetic_weighed)

    @cached_property
    def without_notes(self) -> Labelling:
        return self.labelling({})

    @cached_property
    def decided_values(self) -> dict[str, tuple[str, int]]:
        """By numeral, its measure and units."""
        return {
            numeral_id: (label.quantity.measure, label.quantity.units)
            for numeral_id, label in self.without_notes.labels_by_id().items()
            if label.quantity and label.quantity.confidence >= DECIDED
        }

    def labelling(self, labels: Mapping[str, Noted]) -> Labelling:
        accounts = [with_labels(account, labels) for account in self.accounts]
        amounts = amounts_of(accounts)
        if is_noted := any(amount.noted for amount in amounts):
            constraints = self._arithmetic_weighed.all_constraints()
            model = joint.refit(self.model, accounts, tuned().joint, constraints)
            decisions = decide(model, self._arithmetic_weighed, left_by_mates(self.model.mates))
        else:
            model, decisions = self.model, self.decisions
        if self.settings.method != "bootstrap":
            return Labelling(accounts, model, None, decisions)
        paper = self._bootstrap(accounts) if is_noted else self.paper
        context = joint.Inference(paper.prediction, [], [])
        combined = combine(amounts, paper.prediction, self._arithmetic_weighed, {})
        return Labelling(accounts, model, paper, Decisions(decisions.alone, context, combined))

    @property
    def _arithmetic_weighed(self) -> Arithmetic:
        return self.arithmetic if self.settings.method == "combined" else Arithmetic()

    def _bootstrap(self, accounts: Sequence[Account]) -> Bootstrap:
        _, selection, seed, form = self.settings
        possible, settings = possible_systems(amounts_of(accounts)), settings_for(form, selection)
        return bootstrap(possible, self.paper_design, selection, settings, seed)


def rows_reached(unnoted: Labelling, noted: Labelling) -> list[int]:
    """The numerals on any tablet where a note speaks, or where a step of a label has changed."""
    mates, tablet_of = noted.model.mates, noted.model.design.tablet_of
    if noted.paper:  # that classifier learns everything anew
        return list(range(len(mates.amounts)))
    differs = np.array([bool(amount.noted) for amount in mates.amounts], bool)
    differs |= unnoted.model.has_evidence != noted.model.has_evidence
    for before, after in zip(_probabilities(unnoted), _probabilities(noted), strict=True):
        differs |= (before != after).any(axis=1)
    return np.flatnonzero(np.isin(tablet_of, tablet_of[differs])).tolist()


def _probabilities(labelling: Labelling) -> list[Floats]:
    alone, context, combined = labelling.decisions
    steps = (*context.of_measure, *context.of_system)
    return [alone.p, *(step.p for step in steps), combined.prediction.p]

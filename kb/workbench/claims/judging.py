"""Any claim, against one corpus."""

from functools import cached_property

from kb.jobs.labelling import Groundwork
from kb.notes.assumptions import Assumption
from kb.workbench.claims.company import judge_company
from kb.workbench.claims.language import Claim, Company
from kb.workbench.claims.nature import Established, established, judge_nature
from kb.workbench.claims.proportion import Pairs, judge_proportion
from kb.workbench.claims.verdict import Verdict


class Judge:
    """Keeps what several claims need. No model is fitted."""

    def __init__(self, ground: Groundwork) -> None:
        self._ground = ground

    def __call__(self, claim: Claim) -> Verdict:
        if isinstance(claim, Assumption):
            return judge_nature(claim, self._ground.accounts, self._established)
        if isinstance(claim, Company):
            return judge_company(claim, self._ground.tablets)
        return judge_proportion(claim, self._ground.accounts, self._pairs)

    @cached_property
    def _established(self) -> Established:
        return established(self._ground.accounts, self._ground.arithmetic)

    @cached_property
    def _pairs(self) -> Pairs:
        return Pairs(self._ground.accounts)

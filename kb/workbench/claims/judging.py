"""Any claim, against one corpus."""

from functools import cached_property

from kb.labelling.fitting import FittedCorpus
from kb.notes.assumptions import Assumption
from kb.workbench.claims.language import Claim, SignPairClaim
from kb.workbench.claims.proportions import CorpusPairs, judge_proportion
from kb.workbench.claims.sign_pairs import judge_sign_pair
from kb.workbench.claims.systems import Established, established, judge_system
from kb.workbench.claims.verdict import Verdict


class Judge:
    """Keeps what several claims need. No model is fitted."""

    def __init__(self, fitted: FittedCorpus) -> None:
        self._fitted = fitted

    def __call__(self, claim: Claim) -> Verdict:
        if isinstance(claim, Assumption):
            return judge_system(claim, self._fitted.accounts, self._established)
        if isinstance(claim, SignPairClaim):
            return judge_sign_pair(claim, self._fitted.tablets)
        return judge_proportion(claim, self._fitted.accounts, self._pairs)

    @cached_property
    def _established(self) -> Established:
        return established(self._fitted.accounts, self._fitted.arithmetic)

    @cached_property
    def _pairs(self) -> CorpusPairs:
        return CorpusPairs(self._fitted.accounts)

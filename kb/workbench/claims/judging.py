"""Any claim, against one corpus."""

from collections.abc import Sequence
from functools import cached_property

from kb.errors import KbError
from kb.labelling.fitting import FittedCorpus
from kb.notes.assumptions import Assumption
from kb.signs.cooccurrence import co_occurrences
from kb.signs.likeness import Contexts
from kb.signs.places import Places
from kb.signs.sequences import Written, written_strings
from kb.signs.sound_values import ValueSet
from kb.workbench.claims.language import Claim, LikenessClaim, SignPairClaim, SpellingClaim
from kb.workbench.claims.likeness import judge_likeness
from kb.workbench.claims.proportions import CorpusPairs, judge_proportion
from kb.workbench.claims.sign_pairs import judge_sign_pair
from kb.workbench.claims.spelling import judge_spelling
from kb.workbench.claims.systems import Uses, established, judge_system
from kb.workbench.claims.verdict import Among, Verdict, with_search


class Judge:
    """Keeps what several claims need. No model is fitted."""

    def __init__(self, fitted: FittedCorpus) -> None:
        self._fitted = fitted

    def __call__(self, claim: Claim, among: Among = None) -> Verdict:
        if isinstance(claim, SpellingClaim):
            raise KbError(
                "This claim needs sound values and a list of words. Give --values and --words, "
                "or use the explorer's page of sound values."
            )
        if isinstance(claim, LikenessClaim):
            return judge_likeness(claim, self._contexts, among)
        if isinstance(claim, Assumption):
            return judge_system(claim, self._uses.among(among))
        if isinstance(claim, SignPairClaim):
            verdict = judge_sign_pair(claim, self._places, among)
            return with_search(verdict, self._q_of(claim)) if among is None else verdict
        fitted = self._fitted
        return judge_proportion(claim, fitted.accounts, self._pairs, fitted.arithmetic, among)

    def spelling(self, values: ValueSet, words: Sequence[str], among: Among = None) -> Verdict:
        return judge_spelling(self._written, values, words, among)

    def _q_of(self, claim: SignPairClaim) -> float | None:
        """The search covers two single signs anywhere in one entry."""
        if claim != SignPairClaim(claim.first, claim.second):
            return None
        return self._searched_pairs.get(frozenset(map(str, claim[:2])))

    @cached_property
    def _searched_pairs(self) -> dict[frozenset[str], float]:
        pairs = co_occurrences(self._fitted.tablets, self._places)
        return {frozenset(each[:2]): each.q for each in pairs}

    @cached_property
    def _written(self) -> Written:
        return written_strings(self._fitted.tablets)

    @cached_property
    def _contexts(self) -> Contexts:
        return Contexts(self._fitted.tablets)

    @cached_property
    def _places(self) -> Places:
        return Places(self._fitted.tablets)

    @cached_property
    def _uses(self) -> Uses:
        accounts = self._fitted.accounts
        return Uses(accounts, established(accounts, self._fitted.arithmetic))

    @cached_property
    def _pairs(self) -> CorpusPairs:
        return CorpusPairs(self._fitted.accounts)

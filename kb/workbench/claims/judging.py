"""Any claim about signs and amounts, against a corpus or some of its tablets."""

from collections.abc import Container, Iterator, Sequence
from fractions import Fraction
from functools import cached_property, partial

from kb.analysis.accounts.conversions import Conversions
from kb.analysis.accounts.ratios import NearAmounts
from kb.analysis.accounts.runs import run_series
from kb.analysis.numerals.steps import DigitStep
from kb.analysis.results import Results
from kb.analysis.searches import Searches
from kb.analysis.signs.cooccurrence import CoOccurrence
from kb.analysis.signs.likeness import Contexts
from kb.analysis.signs.patterns import name_among
from kb.analysis.signs.places import Places
from kb.analysis.signs.sequences import written_strings
from kb.analysis.signs.sound_values import ValueSet
from kb.common.thresholds import SIGNIFICANT
from kb.notes.assumptions import Assumption
from kb.workbench.claims.digit_steps import judge_step
from kb.workbench.claims.language import (
    HeaderClaim,
    LikenessClaim,
    ProportionClaim,
    SequenceClaim,
    SignPairClaim,
    SignsClaim,
    SizeClaim,
    signs_in,
)
from kb.workbench.claims.likeness import judge_likeness
from kb.workbench.claims.proportions import judge_proportion
from kb.workbench.claims.sign_pairs import judge_header, judge_sequence, judge_sign_pair
from kb.workbench.claims.sizes import judge_size
from kb.workbench.claims.spelling import judge_spelling
from kb.workbench.claims.systems import Uses, established, judge_system
from kb.workbench.claims.verdict import Verdict, without_figures


class Judge:
    """Keeps what several claims need. `with_q` is whether to look each up in the searches."""

    def __init__(self, corpus: Results, part: Searches | None = None, with_q: bool = True) -> None:
        self._corpus, self._part, self._with_q = corpus, part or corpus, with_q

    def among(self, tablets: Container[str], with_q: bool = True) -> "Judge":
        return Judge(self._corpus, self._part.among(tablets), with_q)

    def __call__(self, claim: SignsClaim) -> Verdict:
        if isinstance(claim, DigitStep):  # which shuffles nothing
            return judge_step(claim, self._part.accounts)
        is_of_signs = isinstance(claim, SignPairClaim | SequenceClaim)
        if self._part is not self._corpus and (cause := self._part.why_no_shuffle(is_of_signs)):
            return without_figures(claim, cause)
        match claim:
            case Assumption():
                return judge_system(claim, self._uses)
            case ProportionClaim():
                return self._proportion(claim)
            case SignPairClaim():
                return judge_sign_pair(claim, self._places, self._row_of(claim))
            case SequenceClaim():
                listed = self._part.signs.sequences if self._is_searched(claim) else ()
                q = next(
                    (sequence.q for sequence in listed if sequence.id == str(claim.pattern)), None
                )
                return judge_sequence(claim, self._places, q)
            case HeaderClaim():
                return judge_header(claim, self._places)
            case SizeClaim():
                return judge_size(claim, self._part.accounts, self._corpus)
            case LikenessClaim():
                return judge_likeness(claim, self._contexts)

    def spelling(self, values: ValueSet, words: Sequence[str]) -> Verdict:
        return judge_spelling(written_strings(self._part.tablets), values, words)

    def _is_searched(self, claim: SignsClaim) -> bool:
        return self._with_q and not any(signs.wildcard for signs in signs_in(claim))

    def _row_of(self, claim: SignPairClaim) -> CoOccurrence | None:
        """The search covers two single signs anywhere in one entry."""
        if not self._is_searched(claim) or claim != SignPairClaim(claim.first, claim.second):
            return None
        return self._pairs.get(tuple(sorted(map(str, claim[:2]))))

    def _proportion(self, claim: ProportionClaim) -> Verdict:
        accounts, is_turned = self._part.accounts, False
        if claim.per:
            groups = [signs for signs in (claim.of, claim.per) if signs.wildcard]
            near = NearAmounts(accounts, partial(name_among, groups)) if groups else self._near
            objects = near.in_order(str(claim.of), str(claim.per))
            series, is_turned = near.series(*objects), objects[0] != str(claim.of)
        elif claim.kind == "run":
            series = run_series(accounts, claim.of.include)
        else:
            series = self._conversions.series(claim.of.include)
        if not self._is_searched(claim):
            return judge_proportion(claim, series, is_turned, (), None)
        rivals = (value for value, q in _listed(claim, self._corpus) if q <= SIGNIFICANT)
        q = dict(_listed(claim, self._part)).get(claim.value)
        return judge_proportion(claim, series, is_turned, rivals, q)

    @cached_property
    def _pairs(self) -> dict[tuple[str, ...], CoOccurrence]:
        return {pair[:2]: pair for pair in self._part.signs.pairs}

    @cached_property
    def _contexts(self) -> Contexts:
        return Contexts(self._part.tablets)

    @cached_property
    def _places(self) -> Places:
        return Places(self._part.tablets)

    @cached_property
    def _uses(self) -> Uses:
        accounts = self._part.accounts
        return Uses(accounts, established(accounts, self._corpus.fitted.arithmetic))

    @cached_property
    def _near(self) -> NearAmounts:
        return NearAmounts(self._part.accounts)

    @cached_property
    def _conversions(self) -> Conversions:
        return Conversions(self._part.accounts)


def _listed(claim: ProportionClaim, searches: Searches) -> Iterator[tuple[Fraction, float]]:
    """Each value that a search lists for these very signs, with its q. The best comes first."""
    of, per = str(claim.of), str(claim.per)
    if not claim.per:
        for rate in searches.rates:
            if (rate.kind, rate.sign) == (claim.kind, of):
                yield rate.value, rate.q
        return
    for ratio in searches.ratios:
        if (ratio.of, ratio.per) == (of, per):
            yield ratio.value, ratio.q
        elif (ratio.per, ratio.of) == (of, per):
            yield 1 / ratio.value, ratio.q

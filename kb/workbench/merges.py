"""What treating signs as one would do to sequences, companions and ratios."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from kb.analysis.searches import Searches
from kb.analysis.signs.patterns import Signs
from kb.common.thresholds import SIGNIFICANT
from kb.corpus.corpus import Corpus
from kb.jobs.rows.rounding import brief
from kb.notes.placing import Annotated
from kb.workbench.claims.language import LikenessClaim
from kb.workbench.claims.testing import judge_of

Rows = list[dict[str, Any]]


class MergeEffects(NamedTuple):
    merged: Rows
    sequences: Rows
    companions: Rows
    ratios: Rows


class _Result(NamedTuple):
    id: str
    signs: tuple[str, ...]
    tablets: int
    q: float
    detail: str = ""  # what tells it from others of the same signs

    @property
    def gist(self) -> tuple[str, int, bool]:
        """Every q moves a little, which is no news."""
        return self.id, self.tablets, self.q <= SIGNIFICANT


def _newly_merged(before: Annotated, after: Annotated) -> dict[str, str]:
    """From each sign's name before to its name after."""
    written = before.merged.keys() | after.merged.keys()
    names = {before.merged.get(sign, sign): after.merged.get(sign, sign) for sign in written}
    return {old: new for old, new in sorted(names.items()) if old != new}


def merge_effects(before: Corpus, after: Corpus) -> MergeEffects:
    names = _newly_merged(before.annotated, after.annotated)
    if not names:
        return MergeEffects([], [], [], [])
    old, new = before.evidence, after.evidence
    pairs = _changes("pair", _companions(old), _companions(new), names, is_ordered=False)
    return MergeEffects(
        merged=[_merged(before, sign, into) for sign, into in names.items()],
        sequences=list(_changes("sequence", _sequences(old), _sequences(new), names)),
        companions=[row for row in pairs if min(row["old_q"] or 1, row["new_q"]) <= SIGNIFICANT],
        ratios=list(_changes("ratio", _ratios(old), _ratios(new), names)),
    )


def _merged(corpus: Corpus, sign: str, into: str) -> dict[str, Any]:
    """A merge always adds places to what is left, so only this test speaks for or against it."""
    verdict = judge_of(corpus, is_merged=False)(LikenessClaim(Signs(sign), Signs(into)))
    return {"sign": sign, "into": into, "used_alike": verdict.verdict, "why": verdict.sentence}


def _changes(
    kind: str,
    old: list[_Result],
    new: list[_Result],
    names: Mapping[str, str],
    is_ordered: bool = True,
) -> Iterator[dict[str, Any]]:
    """Each result with a merged sign, beside the surest of those that it takes the place of."""

    def key(result: _Result) -> tuple[str, ...]:
        signs = [names.get(sign, sign) for sign in result.signs]
        return *(signs if is_ordered else sorted(signs)), result.detail

    best = {
        key(earlier): earlier
        for earlier in sorted(old, key=lambda earlier: (-earlier.q, earlier.tablets))
    }
    for result in sorted(new, key=lambda later: (later.q, -later.tablets, later.id)):
        was = best.get(key(result))
        if set(names.values()).isdisjoint(result.signs) or (was and was.gist == result.gist):
            continue
        yield {
            kind: result.id,
            "was": was and was.id,
            "old_tablets": was and was.tablets,
            "new_tablets": result.tablets,
            "old_q": was and brief(was.q),
            "new_q": brief(result.q),
        }


def _sequences(searches: Searches) -> list[_Result]:
    return [
        _Result(sequence.id, sequence.signs, sequence.tablets, sequence.q)
        for sequence in searches.signs.sequences
    ]


def _companions(searches: Searches) -> list[_Result]:
    return [
        _Result(f"{pair.first} with {pair.second}", pair[:2], pair.tablets, pair.q)
        for pair in searches.signs.pairs
    ]


def _ratios(searches: Searches) -> list[_Result]:
    return [
        _Result(
            ratio.id,
            (ratio.of, ratio.per),
            len(ratio.holds_on),
            ratio.q,
            str(ratio.value),
        )
        for ratio in searches.ratios
    ]

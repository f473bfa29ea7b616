"""The twin test, which scores likeness with no labels.

A sign gets a new name on half of its tablets. A good measure finds that twin among all signs.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations
from random import Random
from typing import Any

from kb.analysis.chance.permutations import coin
from kb.analysis.signs.likeness import Contexts
from kb.analysis.signs.merging import renamed, signs_of
from kb.analysis.signs.patterns import Signs
from kb.evaluation.claim_controls import Control
from kb.evaluation.shuffling import shuffle_signs
from kb.workbench.claims.language import LikenessClaim
from kb.workbench.claims.likeness import judge_likeness
from loaders.records import Tablet

_FREQUENT, _VERY_FREQUENT = 20, 40  # tablets
_ROUNDS = 4  # a quarter of the signs at a time, so that most neighbours keep their names
_NEAR = 10


def twin_scores(tablets: Sequence[Tablet]) -> list[dict[str, Any]]:
    ranks: dict[str, list[int]] = {"held out": [], "tuned on": []}
    for contexts, signs in _with_twins(tablets, _FREQUENT):
        scores, index = contexts.scores(), {sign: i for i, sign in enumerate(contexts.signs)}
        for sign in signs:
            rank = len(index) + _NEAR  # a half that is too small to be ranked is a miss
            if sign in index and _twin(sign) in index:
                its_scores = scores[index[sign]]
                rank = int((its_scores >= its_scores[index[_twin(sign)]]).sum())
            ranks["held out" if coin("tuning", sign) else "tuned on"].append(rank)
    return [
        {
            "test": "twins",
            "of": name,
            "signs": len(of_signs),
            "twin_first": round(of_signs.count(1) / len(of_signs), 2),
            "in_first_ten": round(sum(rank <= _NEAR for rank in of_signs) / len(of_signs), 2),
        }
        for name, of_signs in ranks.items()
        if of_signs
    ]


def likeness_control(tablets: Sequence[Tablet], splits: int = 4, pairs: int = 200) -> Control:
    """How `like` judges pairs taken at random, and twins, which it should support."""
    twins = []
    for split in range(splits):
        for contexts, signs in _with_twins(tablets, _VERY_FREQUENT, split):
            twins += [(contexts, sign, _twin(sign)) for sign in signs]
    at_random = _random_pairs(tablets, pairs) + _random_pairs(shuffle_signs(tablets, 0), pairs)

    def verdicts(claims: list[tuple[Contexts, str, str]]) -> list[str]:
        return [
            judge_likeness(LikenessClaim(Signs(first), Signs(second)), contexts).verdict
            for contexts, first, second in claims
        ]

    return Control.of("A like B", verdicts(at_random), verdicts(twins))


def _random_pairs(tablets: Sequence[Tablet], most: int) -> list[tuple[Contexts, str, str]]:
    contexts = Contexts(tablets)
    pairs = list(combinations(_signs_on(tablets, _FREQUENT), 2))
    return [(contexts, *pair) for pair in Random(0).sample(pairs, min(most, len(pairs)))]


def _signs_on(tablets: Sequence[Tablet], least: int) -> list[str]:
    return sorted(name for name, count in signs_of(tablets).items() if count >= least)


def _with_twins(
    tablets: Sequence[Tablet], least: int, split: int = 0
) -> Iterator[tuple[Contexts, list[str]]]:
    frequent = _signs_on(tablets, least)
    for signs in filter(None, (frequent[start::_ROUNDS] for start in range(_ROUNDS))):
        parted = [
            renamed(
                tablet, {sign: _twin(sign) for sign in signs if coin(sign, tablet.id, toss=split)}
            )
            for tablet in tablets
        ]
        yield Contexts(parted), signs


def _twin(sign: str) -> str:
    return f"{sign}'"

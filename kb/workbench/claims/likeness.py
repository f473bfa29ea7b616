"""`M157 like M157~a`: are two signs used as alike as two halves of one sign are?

Their tablets are pooled and parted at random. The claim is contradicted if under 5% of those halves
are so unlike. If their places in the line alone explain the likeness, it is only a tendency.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from kb.analysis.chance.arrays import numbered
from kb.analysis.chance.permutations import all_permutations, stand_ins
from kb.analysis.chance.tails import permutation_p
from kb.analysis.signs.likeness import LEAST_TABLETS, Contexts
from kb.analysis.signs.patterns import Signs
from kb.common.thresholds import SIGNIFICANT
from kb.jobs.rows.rounding import brief
from kb.workbench.claims.language import LikenessClaim
from kb.workbench.claims.verdict import Verdict, with_remarks, without_figures, worded
from loaders.wording import some

_SHUFFLES = 399
_Scores = NDArray[np.float64]


def judge_likeness(claim: LikenessClaim, contexts: Contexts) -> Verdict:
    """Two signs on a few tablets always pass for halves of one, so to be supported they must also
    be closer to each other than to nearly every other sign."""
    rows = {signs: _rows(signs, contexts) for signs in claim}
    name, other = sorted(claim, key=lambda signs: (len(rows[signs]), signs))
    rarer, commoner = rows[name], rows[other]
    verdict = _with_places(claim, contexts, rarer, commoner)
    if verdict.tablets < LEAST_TABLETS:
        said = f"{name} is surely read on {some(verdict.tablets, 'tablet')}"
        return with_remarks(verdict, f"{said}, and the test needs {LEAST_TABLETS}.")
    score = float(_scores(contexts, [rarer], [commoner])[0])
    halves = _of_halves(contexts, rarer, commoner)
    in_its_places = _of_signs_in_its_places(contexts, rarer, commoner)
    compared = {
        "These two": round(score, 2),
        "Halves of one sign": round(float(np.median(halves)), 2),
        "Any sign in its places": round(float(np.median(in_its_places)), 2),
    }
    of_these, of_halves, of_places = (f"{score:.2f}" for score in compared.values())
    verdict = replace(verdict, compared=compared)
    said = f"their likeness is {of_these}, where two halves of one sign would have {of_halves}"
    if (p := brief(permutation_p(halves <= score))) < SIGNIFICANT:
        verdict = replace(verdict, verdict="contradicted", p=p)
        return worded(verdict, said, "They are used differently.")
    p = brief(permutation_p(_of_other_pairs(contexts, rarer, commoner) >= score))
    others = "of the pairs that either makes with another sign are as alike"
    if p >= SIGNIFICANT:
        said += f". But there is too little to tell, since {p:.0%} {others}"
        return worded(replace(verdict, p=p), said)
    verdict = replace(verdict, verdict="supported", p=p)
    said += f", and only {p:.1%} {others}"
    if permutation_p(in_its_places >= score) < SIGNIFICANT:
        return worded(
            replace(verdict, strength="rule"),
            said,
            f"Their places alone would give {of_places}.",
            "Signs that are used alike may still be two signs.",
        )
    return worded(
        replace(verdict, strength="tendency"),
        said,
        f"But any sign in the places of {name} would have {of_places}, so this may say no more "
        "than that the two stand in the same places.",
    )


def _rows(signs: Signs, contexts: Contexts) -> list[int]:
    names = filter(signs.include, contexts.rows_of)
    return [row for name in names for row in contexts.rows_of[name]]


def _with_places(
    claim: LikenessClaim, contexts: Contexts, rarer: list[int], commoner: list[int]
) -> Verdict:
    """A tablet is for the claim if the rarer sign has a neighbour there that the other has too."""
    known = {context for row in commoner for context in contexts.uses[row].neighbours}
    uses = [contexts.uses[row] for row in rarer]
    sharing = [use for use in uses if use.neighbours & known]
    apart = [use for use in uses if use.neighbours and not use.neighbours & known]
    holding = {use.tablet for use in sharing}
    return replace(
        without_figures(claim),
        supporting=[entry for use in sharing for entry in use.entries],
        against=[entry for use in apart for entry in use.entries],
        tablets=len({use.tablet for use in uses}),
        supporting_tablets=len(holding),
        holds_on=sorted(holding),
        fails_on=sorted({use.tablet for use in apart} - holding),
    )


def _scores(
    contexts: Contexts, first: Sequence[Sequence[int]], second: Sequence[Sequence[int]]
) -> _Scores:
    """Group by group, or of each group with a single one."""
    products = contexts.profiles(first) * contexts.profiles(second)
    return np.asarray(products.sum(axis=1), float).round(9)


def _of_halves(contexts: Contexts, rarer: list[int], commoner: list[int]) -> _Scores:
    """If all their uses were of one sign, parted at random into two of the same sizes."""
    rows = np.array(rarer + commoner)
    parted = rows[all_permutations(np.zeros_like(rows), _SHUFFLES)]
    return _scores(contexts, parted[:, : len(rarer)].tolist(), parted[:, len(rarer) :].tolist())


def _of_signs_in_its_places(contexts: Contexts, rarer: list[int], commoner: list[int]) -> _Scores:
    """If each use of the rarer were that of any sign that has the same places on its tablet."""
    strata = numbered(tuple(sorted(use.places)) for use in contexts.uses)
    return _scores(contexts, stand_ins(strata, np.array(rarer), _SHUFFLES).tolist(), [commoner])


def _of_other_pairs(contexts: Contexts, *both: list[int]) -> _Scores:
    these = {contexts.uses[row].sign for rows in both for row in rows}
    others = [contexts.rows_of[sign] for sign in contexts.signs if sign not in these]
    if not others:
        return np.empty(0)
    return np.concatenate([_scores(contexts, others, [rows]) for rows in both])

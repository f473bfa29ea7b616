"""`values spell words`: whether sound values spell more of a word list than other values would."""

from collections.abc import Sequence
from typing import Any

from kb.analysis.chance.tails import permutation_p
from kb.analysis.signs.sequences import Written, tablets_of
from kb.analysis.signs.sound_values import ValueSet
from kb.analysis.signs.spelling import Match, spell_words
from kb.common.thresholds import SIGNIFICANT
from kb.workbench.claims.language import SpellingClaim
from kb.workbench.claims.verdict import Outcome, Verdict, with_remarks, worded
from loaders.wording import some

_LEAST_WORDS = 2  # an idea often comes from one word, which then cannot be its own proof
_CIRCULAR = (
    "Values that were chosen to fit these words prove nothing: "
    "the test holds only for words that played no part in choosing them."
)


def judge_spelling(written: Written, values: ValueSet, words: Sequence[str]) -> Verdict:
    """It is never contradicted: the values may be right, and the words not on the tablets."""
    strings, signs, tablets, matches, by_chance = spell_words(written, values, words)
    p = permutation_p(by_chance >= len(matches))
    matched, expected = len({match.word for match in matches}), float(by_chance.mean())
    outcome: Outcome = "supported" if p < SIGNIFICANT and matched >= _LEAST_WORDS else "undecided"
    said = (
        f"of the {some(strings, 'string')} that the set '{values.name}' spells in full, "
        f"{len(matches):,} match, and give {matched:,} of your {some(len(words), 'word')}. With "
        f"the {some(signs, 'value')} dealt again among those signs, between signs of like "
        f"frequency, {expected:,.1f} would match"
    )
    places = [place for match in matches for place in match.occurrences]
    verdict = Verdict(
        str(SpellingClaim()),
        outcome,
        "",
        supporting=list(dict.fromkeys(place.entry for place in places)),
        against=[],
        tablets=tablets,
        supporting_tablets=len(tablets_of(places)),
        holds_on=sorted(tablets_of(places)),
        baseline=None,
        p=p,
        strength="tendency" if outcome == "supported" else None,
        compared={"These values": len(matches), "Dealt again": round(expected, 1)},
        matches=sorted(
            (_row(match, values, written) for match in matches),
            key=lambda row: -row["sure_tablets"],
        ),
    )
    if strings:
        return worded(verdict, said, _CIRCULAR)
    said = f"No two signs with a value in the set '{values.name}' follow each other."
    return with_remarks(verdict, said)


def _row(match: Match, values: ValueSet, written: Written) -> dict[str, Any]:
    return {
        "sequence": " ".join(match.string),
        "spelt": values.spell(match.string),
        "word": match.word,
        "tablets": len({place.tablet for place in written[match.string]}),
        "example": match.occurrences[0].entry,
        "sure_tablets": len(tablets_of(match.occurrences)),
    }

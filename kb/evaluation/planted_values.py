"""Whether `values spell words` finds invented values that do spell words, and no others."""

from collections import Counter
from collections.abc import Sequence
from random import Random

from kb.analysis.signs.patterns import Signs
from kb.analysis.signs.sequences import written_strings
from kb.analysis.signs.sound_values import ValueSet
from kb.evaluation.claim_controls import Control
from kb.workbench.claims.language import SpellingClaim
from kb.workbench.claims.spelling import judge_spelling
from loaders.records import Tablet

_SYLLABLES = [consonant + vowel for consonant in "hklmnprstz" for vowel in "aeiu"]
_SIGNS, _WORDS = 40, 100
_TRUE_WORDS = (0, 20, 10)  # at random, planted, and planted more weakly


def value_control(tablets: Sequence[Tablet], rounds: int = 100) -> Control:
    """The signs that most often have a neighbour are given syllables at random.

    Each word list has words of two to four random syllables. A planted list also has some strings
    of the corpus, as those values spell them.
    """
    written = written_strings(tablets)
    uses = Counter(
        sign
        for string, places in written.items()
        if len(string) == 2
        for sign in string * len(places)
    )
    signs = [sign for sign, _ in uses.most_common(_SIGNS)]
    strings = [string for string in written if set(string) <= set(signs)]

    def verdict(planted: int, random: Random) -> str:
        syllables = random.sample(_SYLLABLES, len(signs))
        values = ValueSet("invented", dict(zip(map(Signs, signs), syllables, strict=True)))
        true_strings = random.sample(strings, min(planted, len(strings)))
        words = [values.spell(string) for string in true_strings]
        while len(words) < _WORDS:
            words.append("-".join(random.choices(_SYLLABLES, k=random.randint(2, 4))))
        return judge_spelling(written, values, words).verdict

    verdicts = {
        true_words: [verdict(true_words, Random(seed)) for seed in range(rounds)]
        for true_words in _TRUE_WORDS
    }
    return Control.of(str(SpellingClaim()), *verdicts.values())

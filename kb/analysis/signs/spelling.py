"""The strings that sound values spell as given words, and as many as other values would."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kb.analysis.chance.exchange import all_deals
from kb.analysis.signs.sequences import Occurrence, Written
from kb.analysis.signs.sound_values import ValueSet, sound_of
from kb.analysis.signs.strings import String

_DEALS = 999
_BAND = 6  # signs of like frequency, among which values are dealt again


class Match(NamedTuple):
    string: String
    word: str
    occurrences: list[Occurrence]


class Spelt(NamedTuple):
    strings: int  # how many have a value for every sign
    signs: int  # how many values those use
    tablets: int  # how many have one of them
    matches: list[Match]
    by_chance: NDArray[np.intp]  # the number of matches in each deal


def spell_words(written: Written, values: ValueSet, words: Sequence[str]) -> Spelt:
    """Values go only to the signs that had one. So the same strings are spelt in every deal, and
    it gains nothing to have chosen signs that often stand together."""
    holders = {sign: values.holder_of(sign) for sign in {sign for s in written for sign in s}}
    sure = {
        string: [each for each in written[string] if each.is_sure]
        for string in sorted(written)
        if all(holders[sign] for sign in string)
    }
    strings = {s: [h for sign in s if (h := holders[sign])] for s in sure if sure[s]}
    # On how many tablets each stands in such a string.
    uses = {(holder, o.tablet) for s, own in strings.items() for holder in own for o in sure[s]}
    frequency = Counter(holder for holder, _ in uses)
    ranked = sorted(frequency, key=lambda holder: (-frequency[holder], holder))
    if not ranked:
        return Spelt(0, 0, 0, [], np.zeros(_DEALS, np.intp))
    lexicon = _Lexicon(words, [sound_of(values.values[each]) for each in ranked])
    deals, column = _deals(len(ranked)), {each: index for index, each in enumerate(ranked)}
    matches, by_chance = [], np.zeros(_DEALS, np.intp)
    for string, own in strings.items():
        found = lexicon.words_spelt(deals[:, [column[each] for each in own]])
        by_chance += found[1:] >= 0
        if found[0] >= 0:
            matches.append(Match(string, words[found[0]], sure[string]))
    return Spelt(len(strings), len(ranked), len({tablet for _, tablet in uses}), matches, by_chance)


def _deals(size: int) -> NDArray[np.intp]:
    """For each deal, the value that each sign gets. The first row is the values as given."""
    bands = np.arange(size) * max(1, size // _BAND) // size
    return np.vstack([np.arange(size), all_deals(bands, _DEALS)])


class _Lexicon:
    """The words' beginnings as the states of an automaton, so that all deals are read at once."""

    def __init__(self, words: Sequence[str], sounds: Sequence[str]) -> None:
        number = {sound_of(word): index for index, word in reversed(list(enumerate(words)))}
        beginnings = {word[:end] for word in number for end in range(1, len(word) + 1)}
        texts, state, steps = [""], {"": 1}, [[0] * len(sounds)]  # state 0 is no word's beginning
        for text in texts:  # which grows as beginnings are reached
            longer = [text + sound for sound in sounds]
            for each in longer:
                if each in beginnings and each not in state:
                    texts.append(each)
                    state[each] = len(texts)
            steps.append([state.get(each, 0) for each in longer])
        self._steps = np.array(steps, np.int32)
        self._words = np.array([-1, *(number.get(text, -1) for text in texts)])

    def words_spelt(self, rows: NDArray[np.intp]) -> NDArray[np.intp]:
        """For each row of values, the index of the word that it spells, or -1."""
        states = np.ones(len(rows), np.int32)
        for values in rows.T:
            states = self._steps[states, values]
        return self._words[states]

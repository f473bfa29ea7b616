"""Do a scholar's sound values spell more words of a list than other values would?

We spell every string whose signs all have a value, and count those that give a word. Then we
shuffle the values among those same signs, and count again. So the same strings are spelt each
time, and it gains nothing to have chosen signs that often stand together.

>>> from kb.analysis.examples import tablets
>>> from kb.analysis.signs.sequences import written_strings
>>> written = written_strings(tablets([["M801 M802 , 1(N01)", "M803 M801 , 1(N01)"]]))
>>> values = ValueSet("mine", {Signs("M801"): "ku", Signs("M802"): "ri", Signs("M803"): "na"})
>>> spelt = spell_words(written, values, ["kuri", "sima"])
>>> [(match.string, match.word) for match in spelt.matches]
[(('M801', 'M802'), 'kuri')]

With only three values, a shuffle spells as many words one time in three:

>>> round(float(spelt.by_chance.mean()), 1)
0.3
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from kb.analysis.chance.arrays import Ints
from kb.analysis.chance.permutations import all_permutations
from kb.analysis.signs.patterns import Signs, String
from kb.analysis.signs.sequences import Occurrence, Written, tablets_of
from kb.analysis.signs.sound_values import ValueSet, sound_of

_SHUFFLES = 999
_SIGNS_IN_A_STRATUM = 6  # values are shuffled among about so many signs of like frequency
_NO_WORD = -1


class Match(NamedTuple):
    string: String
    word: str
    occurrences: list[Occurrence]


class Spelt(NamedTuple):
    strings: int  # how many have a value for every sign
    signs: int  # how many values those use
    tablets: int  # how many have one of them
    matches: list[Match]
    by_chance: Ints  # the number of matches in each shuffle


class _Spellable(NamedTuple):
    """A string that is surely read somewhere, and has a value for each of its signs."""

    valued_as: list[Signs]  # for each sign, itself or the family whose value it has
    occurrences: list[Occurrence]  # the sure ones


def spell_words(written: Written, values: ValueSet, words: Sequence[str]) -> Spelt:
    spellable = _spellable(written, values)
    by_chance = np.zeros(_SHUFFLES, np.intp)
    if not spellable:
        return Spelt(0, 0, 0, [], by_chance)

    signs = _commonest_first(spellable)
    column_of = {sign: column for column, sign in enumerate(signs)}
    lexicon = _Lexicon(words, [sound_of(values.values[sign]) for sign in signs])
    assignments = _assignments(len(signs))

    matches = []
    for string, (valued_as, occurrences) in spellable.items():
        sounds = assignments[:, [column_of[sign] for sign in valued_as]]
        words_spelt = lexicon.words_spelt(sounds)
        as_given, in_shuffles = words_spelt[0], words_spelt[1:]
        by_chance += in_shuffles != _NO_WORD
        if as_given != _NO_WORD:
            matches.append(Match(string, words[as_given], occurrences))
    tablets = {place.tablet for string in spellable.values() for place in string.occurrences}
    return Spelt(len(spellable), len(signs), len(tablets), matches, by_chance)


def _spellable(written: Written, values: ValueSet) -> dict[String, _Spellable]:
    names = {name for string in written for name in string}
    valued_as = {name: signs for name in names if (signs := values.valued_as(name))}
    spellable = {}
    for string in sorted(written):
        if all(name in valued_as for name in string):
            sure = [occurrence for occurrence in written[string] if occurrence.is_sure]
            if sure:
                spellable[string] = _Spellable([valued_as[name] for name in string], sure)
    return spellable


def _commonest_first(spellable: Mapping[String, _Spellable]) -> list[Signs]:
    """By the number of tablets on which each stands in such a string."""
    on_tablets: set[tuple[Signs, str]] = set()
    for valued_as, occurrences in spellable.values():
        on_tablets.update(
            (sign, tablet) for sign in valued_as for tablet in tablets_of(occurrences)
        )
    frequency = Counter(sign for sign, _ in on_tablets)
    return sorted(frequency, key=lambda sign: (-frequency[sign], sign))


def _assignments(signs: int) -> Ints:
    """Rows of the sound that each sign gets: first as the scholar has it, then in each shuffle."""
    as_given = np.arange(signs)
    strata = as_given * max(1, signs // _SIGNS_IN_A_STRATUM) // signs
    return np.vstack([as_given, all_permutations(strata, _SHUFFLES)])


class _Lexicon:
    """The words as a finite automaton, so that a string is spelt in all shuffles at once.

    A state is a prefix of some word, and a sound leads from one prefix to a longer one.
    """

    _DEAD_END, _START = 0, 1

    def __init__(self, words: Sequence[str], sounds: Sequence[str]) -> None:
        index_of_word: dict[str, int] = {}
        for index, word in enumerate(words):
            index_of_word.setdefault(sound_of(word), index)
        prefixes = {word[:end] for word in index_of_word for end in range(1, len(word) + 1)}

        state_of, reached = {"": self._START}, [""]
        transitions = [[self._DEAD_END] * len(sounds)]
        for prefix in reached:  # a breadth-first search, so the list grows on the way
            continuations = [prefix + sound for sound in sounds]
            for longer in continuations:
                if longer in prefixes and longer not in state_of:
                    reached.append(longer)
                    state_of[longer] = len(reached)
            transitions.append([state_of.get(longer, self._DEAD_END) for longer in continuations])

        self._transitions = np.array(transitions, np.int32)  # states by sounds
        words_ending = [index_of_word.get(prefix, _NO_WORD) for prefix in reached]
        self._word_of_state = np.array([_NO_WORD, *words_ending])

    def words_spelt(self, rows_of_sounds: Ints) -> Ints:
        """For each row, the index of the word that it spells."""
        states = np.full(len(rows_of_sounds), self._START, np.int32)
        for next_sounds in rows_of_sounds.T:
            states = self._transitions[states, next_sounds]
        return self._word_of_state[states]

"""How often a claim passes when it is made at random, and how often a true one is found."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count, islice, product
from random import Random
from typing import NamedTuple

from kb.analysis.accounts.account import Account
from kb.analysis.accounts.carries import carries_across
from kb.analysis.labelling.fitting import FittedCorpus
from kb.analysis.numerals.steps import MOST_TIMES, STEPS
from kb.analysis.results import Results
from kb.analysis.signs.merging import signs_of
from kb.analysis.signs.patterns import Signs
from kb.analysis.signs.sequences import written_strings
from kb.analysis.signs.sound_values import ValueSet
from kb.common.settings import Settings
from kb.evaluation.held_out import sample_accounts
from kb.evaluation.invented_claims import ADDED, APART, Kind, stock_of
from kb.evaluation.shuffling import shuffle_numerals, shuffle_signs
from kb.workbench.claims.digit_steps import judge_step
from kb.workbench.claims.judging import Judge
from kb.workbench.claims.language import SpellingClaim, parse_claim_of_signs
from kb.workbench.claims.spelling import judge_spelling
from kb.workbench.claims.verdict import Verdict
from loaders.atf.tablet import parse_tablet
from loaders.records import Tablet, TabletText

_SHUFFLES = 4
_CLAIMS_OF_A_KIND = 100  # on each
_TABLETS = 40  # about the fifteenth commonest object has so many
_SHARES = (1.0, 0.8)  # of the planted tablets, those that follow the claim

_LEAST_WITNESSES = 5  # of a step that counts as planted

_SYLLABLES = [consonant + vowel for consonant in "hklmnprstz" for vowel in "aeiu"]
_SIGNS, _WORDS = 40, 100
_TRUE_WORDS = (0, 20, 10)  # at random, planted, and planted more weakly


class Control(NamedTuple):
    kind_of_claim: str
    random: int
    supported: int
    contradicted: int
    planted: int
    found: int
    found_if_weaker: int | None = None

    @classmethod
    def of(cls, kind: str, random: Sequence[str], *planted: Sequence[str]) -> "Control":
        """From the verdicts on random claims, on planted ones, and on weaker planted ones."""
        made, recovered = Counter(random), (verdicts.count("supported") for verdicts in planted)
        figures = made["supported"], made["contradicted"], len(planted[0])
        return cls(kind, len(random), *figures, next(recovered), next(recovered, None))


def claim_controls(accounts: Sequence[Account], rounds: int = 20) -> list[Control]:
    verdicts: dict[tuple[Kind, float | None], list[str]] = defaultdict(list)
    for seed in range(_SHUFFLES):
        for kind, verdict in _at_random(accounts, seed):
            verdicts[kind, None].append(verdict)
    fitted = FittedCorpus(list(accounts), Settings())
    for seed in range(rounds):
        for key, judged in _planted(fitted, Random(seed)):
            verdicts[key].append(judged.verdict)
    return [
        Control.of(kind.name, *(verdicts[kind, share] for share in (None, *_SHARES)))
        for kind in (*ADDED, *APART)
    ]


def _judge(fitted: FittedCorpus) -> Judge:
    return Judge(Results(fitted), with_q=False)


def _at_random(accounts: Sequence[Account], seed: int) -> Iterator[tuple[Kind, str]]:
    """On a corpus with its structure destroyed."""
    shuffled_amounts = [account.tablet for account in shuffle_numerals(accounts, seed)]
    in_place, anywhere = (
        FittedCorpus.of(shuffle_signs(shuffled_amounts, seed, keeps_places), Settings())
        for keeps_places in (True, False)
    )
    judges = {False: _judge(in_place), True: _judge(anywhere)}
    stock, random = stock_of(in_place.accounts), Random(seed)
    for kind in (*ADDED, *APART):
        drawn = (kind.drawn(stock, random) for _ in range(20 * _CLAIMS_OF_A_KIND))
        for claim in islice(dict.fromkeys(filter(None, drawn)), _CLAIMS_OF_A_KIND):
            yield kind, judges[kind.is_about_places](parse_claim_of_signs(claim)).verdict


def _planted(fitted: FittedCorpus, random: Random) -> Iterator[tuple[tuple[Kind, float], Verdict]]:
    """Each about signs of its own, which no real tablet has."""
    written = signs_of(fitted.tablets)
    unused = (name for number in range(999, 0, -1) if (name := f"M{number:03}") not in written)
    new_ids = (f"X{number}" for number in count(9_000_000))
    signs = {
        variant: {key: next(unused) for key in "abc"} for variant in product(ADDED + APART, _SHARES)
    }
    # Plantings on tablets of their own would be each other's background, so they are kept apart.
    for batch in (product(ADDED, _SHARES), *(product(APART, [share]) for share in _SHARES)):
        tablets, planted = list(fitted.tablets), list(batch)
        for kind, share in planted:
            for index in random.sample(range(size := len(fitted.tablets)), min(_TABLETS, size)):
                lines = kind.lines(random.random() < share, random).format(**signs[kind, share])
                if kind in ADDED:
                    tablets[index] = _with_lines(tablets[index].text, lines)
                else:
                    key = next(new_ids)
                    tablets.append(_with_lines(TabletText(key, f"&{key}", "planted", 1), lines))
        judge = _judge(FittedCorpus.of(tablets, fitted.settings, like=[fitted]))
        for kind, share in planted:
            claim = parse_claim_of_signs(kind.claim.format(**signs[kind, share]))
            yield (kind, share), judge(claim)


def _with_lines(text: TabletText, lines: str) -> Tablet:
    numbered = enumerate(lines.split("; "), 1)
    labelled = (line if line[0] in "@#" else f"{number}. {line}" for number, line in numbered)
    return parse_tablet(replace(text, atf="\n".join([text.atf, "@obverse", *labelled, ""])))


def step_control(accounts: Sequence[Account]) -> Control:
    """Every step gets every other number. The sample is written with the true steps."""
    altered = [
        judge_step(step._replace(times=times), accounts).verdict
        for step in STEPS
        for times in range(2, MOST_TIMES + 1)
        if times != step.times
    ]
    invented, _ = sample_accounts()
    planted = [
        judge_step(step, invented).verdict
        for step in STEPS
        if len({carry.total.tablet for carry in carries_across(step, invented)}) >= _LEAST_WITNESSES
    ]
    return Control.of("N14 is 6 N01 in C", altered, planted)


def value_control(tablets: Sequence[Tablet], rounds: int = 100) -> Control:
    """Does `values spell words` find invented values that do spell words, and no others?

    The signs that most often have a neighbour are given syllables at random.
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

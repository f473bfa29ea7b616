"""How often a claim passes when it is made at random, and how often a true one is found."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count, islice, product
from random import Random
from typing import NamedTuple

from kb.analysis.accounts.account import Account
from kb.analysis.labelling.fitting import FittedCorpus
from kb.analysis.results import Results
from kb.analysis.signs.merging import signs_of
from kb.common.settings import Settings
from kb.evaluation.invented_claims import ADDED, APART, Kind, stock_of
from kb.evaluation.shuffling import shuffle_numerals, shuffle_signs
from kb.workbench.claims.judging import Judge
from kb.workbench.claims.language import parse_claim_of_signs
from kb.workbench.claims.verdict import Verdict
from loaders.atf.tablet import parse_tablet
from loaders.records import Tablet, TabletText

_SHUFFLES = 4
_CLAIMS_OF_A_KIND = 100  # on each
_TABLETS = 40  # about the fifteenth commonest object has so many
_SHARES = (1.0, 0.8)  # of the planted tablets, those that follow the claim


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

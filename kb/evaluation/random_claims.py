"""How often a claim made at random is supported, on a corpus with its structure destroyed."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import permutations
from random import Random
from typing import Any

from kb.accounts.account import Account, amounts_of, header_of
from kb.accounts.ratios import near_pairs
from kb.evaluation.shuffling import shuffle_numerals, shuffle_signs
from kb.labelling.fitting import FittedCorpus
from kb.numerals.systems import SYSTEM_IDS
from kb.settings import Settings
from kb.workbench.claims.judging import Judge
from kb.workbench.claims.language import parse_claim

_SHUFFLES = 4
_CLAIMS_OF_A_KIND = 100  # on each
_RATIOS = ("1", "2", "3", "4", "1/2", "1/3", "1/4", "1/5", "5/2")


def false_support(accounts: Sequence[Account]) -> list[dict[str, Any]]:
    verdicts = Counter[tuple[str, str]]()
    for seed in range(_SHUFFLES):
        tablets = shuffle_signs([each.tablet for each in shuffle_numerals(accounts, seed)], seed)
        fitted = FittedCorpus.of(tablets, Settings())
        judge = Judge(fitted)
        for kind, claim in _claims(fitted, Random(seed)):
            verdicts.update([(kind, "all"), (kind, judge(parse_claim(claim)).verdict)])
    return [
        {"random_claims": kind, "made": made}
        | {outcome: verdicts[kind, outcome] for outcome in ("supported", "contradicted")}
        for (kind, verdict), made in verdicts.items()
        if verdict == "all"
    ]


def _claims(fitted: FittedCorpus, random: Random) -> Iterator[tuple[str, str]]:
    """Signs are drawn as often as they are written, so that most claims have evidence."""
    objects = [a.numeral.counts for a in amounts_of(fitted.accounts) if a.numeral.counts]
    signs = [s.name for t in fitted.tablets for entry in t.entries for s in entry.signs]
    headers = [header for each in fitted.tablets if (header := header_of(each))]
    pairs = [signs for each in fitted.accounts for signs, _ in near_pairs(each)]
    # Two signs taken at random seldom meet, and then have no order to test.
    entries = (entry.signs for each in fitted.tablets for entry in each.entries)
    met = [(a.name, b.name) for e in entries for a, b in permutations(e, 2) if a.name != b.name]
    has_two = len(set(signs)) > 1
    systems_and_measures, draw = (*SYSTEM_IDS, "a count", "a volume"), random.choice

    def two() -> tuple[str, str]:
        while len(set(pair := (draw(signs), draw(signs)))) < 2:
            pass
        return pair

    for _ in range(_CLAIMS_OF_A_KIND):
        if objects:
            yield "system or measure", f"{draw(objects)} is {draw(systems_and_measures)}"
            yield "rate", f"{draw(objects)} per run is {draw(_RATIOS)}"
        if headers:
            yield "header", f"header {draw(headers)} is {draw(systems_and_measures)}"
        if pairs:
            yield "ratio", "{} per {} is {}".format(*draw(pairs), draw(_RATIOS))
        if has_two:
            yield "in an entry", "{} with {}".format(*two())
            yield "within a distance", "{} with {} within {}".format(*two(), draw((1, 2)))
            yield "in order", "{} before {}".format(*draw(met) if met else two())
            yield "on a tablet", "{} with {} on a tablet".format(*two())

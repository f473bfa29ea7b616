"""Score each setting of `kb/analysis/goods/tuning.py` beside a lower and a higher one.

    python benchmarks/tune_goods.py CORPUS

It asks only about tablets with no accepted sum, which `kb evaluate` does not score. There are two
sets, which err in opposite ways. Totals that do not close often name a wider class than their
lines, and so favour goods that are carried. Sums that may close by chance were often found by
their lines' last sign, and so favour goods that are written. The settings are those with the best
mean score on the two, and a change must gain 0.004.
"""

import sys
from collections.abc import Iterator
from statistics import fmean

from kb.analysis.accounts.account import account_of, last_sign
from kb.analysis.accounts.sums import find_sums
from kb.analysis.goods.reading import GoodsModel, Labelled
from kb.analysis.goods.tuning import Tuning
from kb.evaluation.hidden_goods import Answer, Case, answers_to, cases_of_sums, with_totals_hidden
from loaders.corpus import read_corpus

CHANCES = (
    "first_line_writes",
    "later_line_writes",
    "is_carried",
    "is_of_total",
    "is_of_sum",
    "variety",
)


def under_open_totals(corpus: Labelled) -> Iterator[Case]:
    """The amounts of one measure, under totals that all name their goods."""
    for account in (each for each in corpus.accounts if not corpus.sums[each.id]):
        lines = corpus.lines([account])
        for measure in ("count", "volume"):
            totals = [each for each in lines if each.is_total and each.measure.name == measure]
            terms = {
                each.entry.id
                for each in lines
                if not each.is_total and each.measure.name == measure
            }
            signs = [sign for total in totals if (sign := last_sign(total.entry))]
            if len(terms) > 1 and 0 < len(signs) == len(totals):
                amounts = [each for each in account.amounts if each.entry.id in terms]
                yield Case(amounts, signs, [total.entry.id for total in totals])


def in_doubtful_sums(corpus: Labelled) -> list[Case]:
    sums = (found for found in find_sums(corpus.accounts) if found.kind != "subset")
    return cases_of_sums(found for found in sums if not corpus.sums[found.total.tablet])


def variants() -> Iterator[tuple[str, Tuning]]:
    """With each setting, or its odds, made 2.5 times smaller and larger."""
    yield "as it is", Tuning()
    for name, value in Tuning()._asdict().items():
        for factor in (0.4, 2.5):
            other = value * factor / (1 - value + value * factor if name in CHANCES else 1)
            yield f"{name} = {other:.2g}", Tuning(**{name: other})


def score(answers: list[Answer]) -> float:
    """Brier's: 1 for a sure answer that is right, -1 for one that is wrong, and 0 for none."""
    gains = [each.confidence * (2 * each.is_right - each.confidence) for each in answers]
    return fmean(gains, [each.weight for each in answers])


def main(source: str) -> None:
    accounts = list(map(account_of, read_corpus([source]).tablets.values()))
    corpus = with_totals_hidden(accounts, ())
    sets = {"open": list(under_open_totals(corpus)), "doubtful": in_doubtful_sums(corpus)}
    hidden = {name: with_totals_hidden(accounts, cases) for name, cases in sets.items()}
    for variant, tuning in variants():
        scores = {}
        for name, cases in sets.items():
            read = GoodsModel(hidden[name], tuning).read(hidden[name])
            scores[name] = score(list(answers_to(cases, read)))
        each = ", ".join(f"{name} {own:.3f}" for name, own in scores.items())
        print(f"{variant:28} {fmean(scores.values()):.3f} ({each})")


if __name__ == "__main__":
    main(sys.argv[1])

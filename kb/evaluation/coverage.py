"""How often does a total's 90% interval hold the truth? Invented corpora know it.

The truth is what the same tablets record when every system and all goods are known. So it has
the amounts whose goods we call unknown, and those count against us.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from random import Random
from typing import Any, NamedTuple

from kb.analysis.chance.intervals import COVERED, Draws
from kb.analysis.goods.carrying import Goods
from kb.analysis.goods.reading import Labelled
from kb.analysis.labelling.fitting import FittedCorpus
from kb.analysis.numerals.systems import SYSTEM_IDS
from kb.analysis.results import Results
from kb.analysis.totals.adding import UNKNOWN, Row, added_up, shares_by_row
from kb.analysis.totals.recording import records_of
from kb.analysis.totals.terms import Counted
from kb.common.settings import Settings
from kb.evaluation.held_out import sample_accounts
from loaders.sample import Sample

_CORPORA = 3
_TABLETS = 1_500  # in each, about as many as the real corpus has
_SIZES = (1, 5, 20, 100)  # of a selection, in tablets
_SELECTIONS = 25  # of each size, in each corpus


class Checked(NamedTuple):
    """One row of one selection."""

    selection: tuple[int, int, int]  # its corpus, its size and its number
    low: float
    high: float
    truth: int

    @property
    def size(self) -> int:
        return self.selection[1]


def coverage_scores(corpora: int = _CORPORA) -> list[dict[str, Any]]:
    """A row for all the selections, and for those of each size."""
    checked = [row for seed in range(1, corpora + 1) for row in _checked_rows(seed)]
    parts = {"any": checked} | {
        str(size): [row for row in checked if row.size == size] for size in _SIZES
    }
    return [
        {
            "test": "totals",
            "tablets": name,
            "selections": len({row.selection for row in of_size}),
            "totals": len(of_size),
            "interval": COVERED,
            "covered": round(
                sum(row.low <= row.truth <= row.high for row in of_size) / len(of_size), 3
            ),
            "truth_below": round(sum(row.truth < row.low for row in of_size) / len(of_size), 3),
            "truth_above": round(sum(row.truth > row.high for row in of_size) / len(of_size), 3),
        }
        for name, of_size in parts.items()
    ]


def _checked_rows(seed: int) -> Iterator[Checked]:
    accounts, sample = sample_accounts(_TABLETS, seed)
    results = Results(FittedCorpus(accounts, Settings()))
    inferred = {tablet: recorded.counted for tablet, recorded in results.records.items()}
    known, random, draws = _with_the_truth(results, sample), Random(seed), Draws()
    for size in _SIZES:
        for number in range(_SELECTIONS):
            chosen = random.sample(sorted(inferred), size)
            truth = Counter[Row]()
            for term in (term for tablet in chosen for term in known[tablet].terms):
                truth[Row("", term.goods[0].signs, term.value.unit)] += term.value.units
            for row, shares in shares_by_row({key: inferred[key] for key in chosen}).items():
                if row.goods != UNKNOWN:
                    figures = added_up(shares, draws)
                    yield Checked((seed, size, number), figures.low, figures.high, truth[row])


def _with_the_truth(results: Results, sample: Sample) -> Mapping[str, Counted]:
    labelled = Labelled(results.fitted)
    for numeral, system in sample.systems.items():
        p = {key: float(key == system) for key in SYSTEM_IDS}
        labelled.labels[numeral] = labelled.labels[numeral]._replace(p=p)
    goods = {numeral: Goods(sign, 1.0, "note", None) for numeral, sign in sample.goods.items()}
    read = {tablet: of_tablet._replace(goods=goods) for tablet, of_tablet in results.goods.items()}
    return {tablet: recorded.counted for tablet, recorded in records_of(labelled, read, ()).items()}

"""A corpus to label, and the numerals in it whose system is known."""

import zlib
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from kb.accounts.account import Account, account_of, amounts_of, masked
from kb.evaluation.metrics import Answers
from kb.labelling.design import Prediction
from kb.numerals.notation import write
from kb.numerals.readings import read
from kb.numerals.systems import SYSTEM_IDS
from loaders import sample
from loaders.corpus import Corpus

FOLDS = 5
_SAMPLE_SIZE = 1_500


class Trial(NamedTuple):
    accounts: Sequence[Account]
    truth: Mapping[str, str]  # by numeral
    fold: int | None = None

    def scorer(self) -> Callable[[Prediction], Answers]:
        ids = [amount.id for amount in amounts_of(self.accounts)]
        rows = np.array([row for row, each in enumerate(ids) if each in self.truth], np.intp)
        tablets = np.array(
            [zlib.crc32(ids[row].partition(":")[0].encode()) for row in rows], np.intp
        )
        truth = np.array([SYSTEM_IDS.index(self.truth[ids[row]]) for row in rows], np.intp)
        return lambda found: Answers(
            tablets, truth, Prediction(found.p[rows], found.has_evidence[rows])
        )


def reported_fold(tablet_id: str) -> int:
    return zlib.crc32(tablet_id.encode()) % FOLDS


def masked_trials(
    accounts: Sequence[Account], fold_of: Callable[[str], int] = reported_fold
) -> list[Trial]:
    """Hide the digits of each fold's tablets in turn, and ask for their unambiguous numerals."""
    trials = []
    for fold in sorted({fold_of(account.id) for account in accounts}):
        held_out = [account for account in accounts if fold_of(account.id) == fold]
        truth = {
            amount.id: next(iter(values))
            for amount in amounts_of(held_out)
            if len(values := read(amount.numeral.digits).values) == 1
            and amount.numeral.damage in ("none", "start")
        }
        shown = [masked(each) if fold_of(each.id) == fold else each for each in accounts]
        if truth:
            trials.append(Trial(shown, truth, fold))
    return trials


def sample_accounts(size: int = _SAMPLE_SIZE) -> tuple[list[Account], sample.Sample]:
    generated, corpus = sample.generate(write, size), Corpus()
    corpus.add_text(generated.atf, sample.SOURCE)
    return [account_of(tablet) for tablet in corpus.tablets.values()], generated


def sample_trial() -> Trial:
    """The ambiguous numerals of a synthetic corpus about as large as the real one."""
    accounts, generated = sample_accounts()
    ambiguous = (each.id for each in amounts_of(accounts) if len(each.units) > 1)
    return Trial(
        accounts, {key: generated.systems[key] for key in ambiguous if key in generated.systems}
    )

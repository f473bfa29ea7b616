"""A corpus to label, and the numerals in it whose system is known."""

import zlib
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from kb.analysis.accounts.account import Account, Amount, account_of, amounts_of, masked
from kb.analysis.accounts.ceilings import ceiling_of
from kb.analysis.accounts.sums import find_sums
from kb.analysis.labelling.design import Prediction
from kb.analysis.names import ids
from kb.analysis.numerals.notation import write
from kb.analysis.numerals.readings import read
from kb.analysis.numerals.systems import COUNTING, SYSTEM_IDS, VOLUME
from kb.evaluation.metrics import Answers
from loaders import sample
from loaders.corpus import Edition

FoldOf = Callable[[str], int]

FOLDS = 5
_SAMPLE_SIZE = 1_500

_PLAINEST = ("full", "object", "implicit")


class HeldOut(NamedTuple):
    accounts: Sequence[Account]
    truth: Mapping[str, str]  # by numeral
    fold: int | None = None
    # What the arithmetic may see, where sums on `accounts` would give the truth away.
    for_arithmetic: Sequence[Account] | None = None
    ways: tuple[int, ...] = (len(SYSTEM_IDS), 2)  # only 2 where the truth is just "a count"
    is_decisive: bool = False  # whether only numerals whose hidden digits decide are asked about
    parts: Mapping[str, Collection[str]] = MappingProxyType({})  # numerals also scored apart

    def scorer(self, only: Collection[str] | None = None) -> Callable[[Prediction], Answers]:
        asked = self.truth.keys() if only is None else self.truth.keys() & only
        names = [amount.id for amount in amounts_of(self.accounts)]
        rows = np.array([row for row, name in enumerate(names) if name in asked], np.intp)
        tablets = np.array(
            [zlib.crc32(ids.tablet_of(names[row]).encode()) for row in rows], np.intp
        )
        truth = np.array([SYSTEM_IDS.index(self.truth[names[row]]) for row in rows], np.intp)
        return lambda prediction: Answers(
            tablets,
            truth,
            prediction._replace(p=prediction.p[rows], has_evidence=prediction.has_evidence[rows]),
        )


def reported_fold(tablet_id: str) -> int:
    return zlib.crc32(tablet_id.encode()) % FOLDS


def masked_folds(accounts: Sequence[Account], fold_of: FoldOf = reported_fold) -> list[HeldOut]:
    """Hide the digits of each fold's tablets in turn, and ask for their unambiguous numerals."""
    truth = {
        amount.id: next(iter(values))
        for amount in amounts_of(accounts)
        if len(values := read(amount.numeral.digits).values) == 1
        and amount.numeral.damage in ("none", "start")
    }
    return [
        HeldOut(
            [masked(account) if fold_of(account.id) == fold else account for account in accounts],
            asked,
            fold,
            is_decisive=True,
        )
        for fold, asked in _by_fold(truth, fold_of)
    ]


def oversize_folds(accounts: Sequence[Account], fold_of: FoldOf = reported_fold) -> list[HeldOut]:
    """Hide the totals, and ask for the entries that they show to be counts."""

    def without_totals(account: Account) -> Account:
        return masked(
            account, {amount.id for amount in account.amounts if amount.entry.surface != "reverse"}
        )

    truth = dict.fromkeys(oversize(accounts), COUNTING[0])
    return [
        HeldOut(_hiding(accounts, asked, without_totals), asked, fold, ways=(2,))
        for fold, asked in _by_fold(truth, fold_of)
    ]


def witnessed_folds(accounts: Sequence[Account], fold_of: FoldOf = reported_fold) -> list[HeldOut]:
    """Hide all other digits on a tablet, and ask for the plain numerals that those explain."""
    by_numeral = witnessed(accounts)
    truth = {key: witness.system for key, witness in by_numeral.items()}
    strong = {key for key, witness in by_numeral.items() if witness.is_strong}
    return [
        HeldOut(
            _hiding(accounts, asked, lambda account: masked(account, but=truth)),
            asked,
            fold,
            for_arithmetic=_hiding(accounts, asked, masked),
            parts={"strongly": strong, "weakly": by_numeral.keys() - strong},
        )
        for fold, asked in _by_fold(truth, fold_of)
    ]


def hidden_folds(accounts: Sequence[Account]) -> list[HeldOut]:
    """Hide a fifth of all numerals in turn, and ask for those whose digits prove a measure."""
    folds = []
    for fifth in range(FOLDS):
        hidden = {
            amount.id: amount
            for amount in amounts_of(accounts)
            if reported_fold(amount.id) == fifth
        }
        truth = {
            key: amount.possible[0]
            for key, amount in hidden.items()
            if amount.measure and amount.in_account
        }
        seen = [
            masked(account, {amount.id for amount in account.amounts if amount.id not in hidden})
            for account in accounts
        ]
        if truth:
            folds.append(HeldOut(seen, truth, ways=(2,)))
    return folds


FOLDED_TESTS = {"masked": masked_folds, "oversize": oversize_folds, "witnessed": witnessed_folds}


def _by_fold(truth: Mapping[str, str], fold_of: FoldOf) -> list[tuple[int, dict[str, str]]]:
    folds: dict[int, dict[str, str]] = defaultdict(dict)
    for numeral_id, system in truth.items():
        folds[fold_of(ids.tablet_of(numeral_id))][numeral_id] = system
    return sorted(folds.items())


def _hiding(
    accounts: Sequence[Account], asked: Iterable[str], hide: Callable[[Account], Account]
) -> list[Account]:
    tablets = set(map(ids.tablet_of, asked))
    return [hide(account) if account.id in tablets else account for account in accounts]


def sample_accounts(size: int = _SAMPLE_SIZE, seed: int = 0) -> tuple[list[Account], sample.Sample]:
    generated, corpus = sample.generate(write, size, seed), Edition()
    corpus.add_text(generated.atf, sample.SOURCE)
    return [account_of(tablet) for tablet in corpus.tablets.values()], generated


def held_out_of_sample() -> HeldOut:
    """The ambiguous numerals of a synthetic corpus about as large as the real one."""
    accounts, generated = sample_accounts()
    ambiguous = (amount.id for amount in amounts_of(accounts) if len(amount.units) > 1)
    return HeldOut(
        accounts, {key: generated.systems[key] for key in ambiguous if key in generated.systems}
    )


def oversize(accounts: Sequence[Account]) -> Iterator[str]:
    """Numerals that must be counts: as volumes they would exceed totals that are certain."""
    for account in accounts:
        totals = (amount for amount in account.amounts if amount.entry.surface == "reverse")
        is_clear = all(total.is_comparable and total.possible == (VOLUME,) for total in totals)
        if is_clear and (ceiling := ceiling_of(account)) and ceiling.holds:
            yield from (amount.id for amount in ceiling.oversize)


class Witnessed(NamedTuple):
    system: str
    is_strong: bool  # by two certain numerals of its object, or by a sum of the plainest kinds


def witnessed(accounts: Sequence[Account]) -> dict[str, Witnessed]:
    """Fully ambiguous numerals, with the system that their mates or their sum show."""
    shown: list[tuple[Sequence[Amount], set[str], bool]] = []
    for account in accounts:
        by_object = defaultdict(list)
        for amount in account.amounts:
            if amount.numeral.counts and amount.in_account:
                by_object[amount.numeral.counts].append(amount)
        for mates in by_object.values():
            certain = [mate.possible[0] for mate in mates if len(mate.units) == 1]
            shown.append((mates, set(certain), len(certain) > 1))
    sums = (closed for closed in find_sums(accounts) if closed.accepted)
    shown += ((closed.members, set(closed.systems), closed.kind in _PLAINEST) for closed in sums)
    return {
        amount.id: Witnessed(min(systems), is_strong)
        for amounts, systems, is_strong in sorted(shown, key=lambda evidence: evidence[-1])
        if len(systems) == 1
        for amount in amounts
        if amount.possible == SYSTEM_IDS
    }

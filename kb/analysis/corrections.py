"""Does a corrected line fit the sums, ratios and rates that the editors' text has shown?

>>> from dataclasses import replace
>>> from kb.analysis.examples import tablet
>>> from kb.common.settings import Settings
>>> written = tablet("M700 , 2(N39B)", "M700 , 1(N39B)", "@reverse", "M700 , 4(N39B)")
>>> first, *others = written.entries
>>> mended = replace(tablet("M700 , 3(N39B)").entries[0], original=first)
>>> evidence = FittedCorpus.of([written], Settings())
>>> [recheck] = Corrected(evidence, [replace(written, entries=(mended, *others))]).rechecks
>>> print(recheck.in_words("the sum"))
As corrected, it now fits the sum.

A scholar may correct a line because of the very sum or ratio that it breaks. So every search, and
every weight of the model, comes from the text as it is transliterated. A corrected line is then
read by those, and is checked against them, but adds nothing to them.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property, partial
from operator import eq
from typing import Literal, NamedTuple

from kb.analysis.accounts.account import Account, Amount
from kb.analysis.accounts.arithmetic import Arithmetic
from kb.analysis.accounts.conversions import Conversions
from kb.analysis.accounts.proportions import Series
from kb.analysis.accounts.rates import Rate
from kb.analysis.accounts.ratios import Ratio
from kb.analysis.accounts.runs import run_series
from kb.analysis.accounts.sums import Sum, find_sums
from kb.analysis.labelling.fitting import FittedCorpus
from kb.analysis.labelling.joint import weights_for
from loaders.records import Tablet

AsCorrected = Literal["fits", "breaks", "gone"]
Fitting = Iterable[tuple[Sequence[Amount], bool]]  # amounts that go together, and whether they fit


class Recheck(NamedTuple):
    """What a correction does to one line's place in a sum, ratio or rate."""

    entry: str
    rule: str  # the id of that
    held: bool | None  # as transliterated; None if the line then had no part in it
    holds: bool | None  # as corrected

    @property
    def outcome(self) -> AsCorrected:
        if self.holds is None:
            return "gone"
        return "fits" if self.holds else "breaks"

    def in_words(self, rule: str) -> str:
        if self.holds is None:
            return f"As corrected, it has no part in {rule}."
        when = "still" if self.held == self.holds else "now"
        return f"As corrected, it {when} {self.outcome} {rule}."


def rechecks(rule: str, entries: Iterable[str], before: Fitting, after: Fitting) -> list[Recheck]:
    """For those of the `entries` that take part in the rule, before or after."""
    held, holds = _by_entry(before), _by_entry(after)
    return [
        Recheck(entry, rule, held.get(entry), holds.get(entry))
        for entry in entries
        if entry in held or entry in holds
    ]


def _by_entry(fitting: Fitting) -> dict[str, bool]:
    """A line fits if it does so with any of its partners."""
    fits: dict[str, bool] = defaultdict(bool)
    for amounts, is_fitting in fitting:
        for amount in amounts:
            fits[amount.entry.id] |= is_fitting
    return dict(fits)


class Corrected:
    """`tablets` are those of `evidence`, with the corrections in them."""

    def __init__(self, evidence: FittedCorpus, tablets: Sequence[Tablet]) -> None:
        self.evidence, self._tablets = evidence, tablets
        self._entries = {
            tablet.id: corrected
            for tablet in tablets
            if (corrected := [entry.id for entry in tablet.entries if entry.original])
        }

    @cached_property
    def fitted(self) -> FittedCorpus:
        """Ready to be labelled, with only the arithmetic that the corrections leave standing."""
        if not self._entries:
            return self.evidence
        fitted = FittedCorpus(self._accounts, self.evidence.settings)
        fitted.arithmetic = self._arithmetic()
        fitted.known_weights = weights_for(fitted.design, self.evidence.model)
        return fitted

    @cached_property
    def broken_sums(self) -> list[Sum]:
        """Those that are evidence as transliterated, and do not close as corrected."""
        closing = {closed.id for closed in self._sums if closed.is_sound}
        return [
            closed._replace(as_corrected="breaks")
            for closed in self.evidence.arithmetic.sums
            if closed.accepted and closed.total.tablet in self._entries and closed.id not in closing
        ]

    @cached_property
    def rechecks(self) -> list[Recheck]:
        if not self._entries:
            return []
        arithmetic = self.evidence.arithmetic
        entries = [entry for on_tablet in self._entries.values() for entry in on_tablet]
        checked = list(self._recheck_sums())
        for ratio in arithmetic.ratios:
            before = _places_of_ratio(ratio, self._as_written)
            after = _places_of_ratio(ratio, self._as_corrected)
            checked += rechecks(ratio.id, entries, before, after)
        for rate in arithmetic.rates:
            checked += rechecks(rate.id, entries, *self._places_of_rate(rate))
        return checked

    @cached_property
    def _accounts(self) -> list[Account]:
        return FittedCorpus.of(self._tablets, self.evidence.settings, [self.evidence]).accounts

    @cached_property
    def _as_written(self) -> list[Account]:
        """The accounts of the corrected tablets alone."""
        return [account for account in self.evidence.accounts if account.id in self._entries]

    @cached_property
    def _as_corrected(self) -> list[Account]:
        return [account for account in self._accounts if account.id in self._entries]

    @cached_property
    def _sums(self) -> list[Sum]:
        """On the corrected tablets. One that the editor's text lacks is no evidence."""
        if not self._entries:
            return []
        known = {_digits_of(closed): closed for closed in self.evidence.arithmetic.sums}
        return [
            known.get(_digits_of(closed)) or closed._replace(as_corrected="fits")
            for closed in find_sums(self._as_corrected, among=self.evidence.accounts)
        ]

    def _arithmetic(self) -> Arithmetic:
        known = self.evidence.arithmetic
        elsewhere = [closed for closed in known.sums if closed.total.tablet not in self._entries]
        sums = elsewhere + self._sums
        now = {
            amount.id: amount.numeral for account in self._accounts for amount in account.amounts
        }
        changed = {
            amount.id
            for account in self._as_written
            for amount in account.amounts
            if now.get(amount.id) != amount.numeral
        }
        # A rule no longer speaks for any amount that showed it with a changed one.
        void: set[tuple[str, str]] = set()
        for rule, amounts in _grounds(known):
            if any(amount.id in changed for amount in amounts):
                void.update((amount.id, rule) for amount in amounts)
        constraints = [
            constraint
            for constraint in known.constraints
            if changed.isdisjoint((constraint.amount.id, constraint.source))
            and (constraint.amount.id, constraint.source) not in void
        ]
        return known._replace(sums=sums, constraints=constraints)

    def _recheck_sums(self) -> Iterator[Recheck]:
        before = _sound_sums(self.evidence.arithmetic.sums, self._entries)
        after = _sound_sums(self._sums, self._entries)
        for sum_id, closed in (before | after).items():
            amounts = [*closed.totals, *closed.terms]
            if sum_id in before:
                amounts += [*before[sum_id].totals, *before[sum_id].terms]
            lines = {amount.entry.id for amount in amounts}
            held, holds = sum_id in before, sum_id in after
            corrected = self._entries[closed.total.tablet]
            its_lines = [entry for entry in corrected if entry in lines]
            if not its_lines and held != holds:
                # A line that a correction adds to a sum is in neither, and is what broke it.
                its_lines = corrected
            yield from (Recheck(entry, sum_id, held, holds) for entry in its_lines)

    def _places_of_rate(self, rate: Rate) -> tuple[Fitting, Fitting]:
        """Before and after."""
        is_sign, terms = partial(eq, rate.sign), rate.value.as_integer_ratio()
        if rate.kind == "run":
            before = run_series(self._as_written, is_sign)
            after = run_series(self._as_corrected, is_sign)
        else:
            before, after = (conversions.series(is_sign) for conversions in self._conversions)

        def places(series: Series) -> Fitting:
            return [
                ((pairing.amount, *pairing.against), terms in pairing.proportions())
                for pairing in series.pairings
            ]

        return places(before), places(after)

    @cached_property
    def _conversions(self) -> list[Conversions]:
        """Of whole corpora, since a tablet's equation needs what other tablets' goods hold."""
        return [Conversions(self.evidence.accounts), Conversions(self._accounts)]


def _places_of_ratio(ratio: Ratio, accounts: Sequence[Account]) -> Fitting:
    return [(pair.amounts, bool(ratio.fitting(pair))) for pair in ratio.pairs_in(accounts)]


def _sound_sums(sums: Iterable[Sum], tablets: Mapping[str, object]) -> dict[str, Sum]:
    return {
        closed.id: closed for closed in sums if closed.is_sound and closed.total.tablet in tablets
    }


def _digits_of(closed: Sum) -> object:
    """What makes it the same sum, whatever has become of its lines' signs."""
    amounts = (*closed.totals, *closed.terms)
    digits = tuple((amount.id, amount.numeral.digits) for amount in amounts)
    return closed.kind, closed.skips, digits


def _grounds(arithmetic: Arithmetic) -> Iterator[tuple[str, Sequence[Amount]]]:
    """Each rule, with each set of amounts in which it is seen."""
    yield from ((closed.id, (*closed.totals, *closed.terms)) for closed in arithmetic.sums)
    for ratio in arithmetic.ratios:
        yield from ((ratio.id, pair.amounts) for pair in ratio.pairs)
    for rate in arithmetic.rates:
        yield from ((rate.id, (place.volume, *place.counts)) for place in rate.places)

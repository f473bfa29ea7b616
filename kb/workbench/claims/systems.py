"""`M376 is S`: a system or a measure for a sign, or for the tablets under a header."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache, lru_cache, partial
from typing import NamedTuple

from kb.analysis.accounts.account import Account, Amount, amounts_of, header_of
from kb.analysis.accounts.arithmetic import Arithmetic
from kb.analysis.labelling.combine import MOST_DOUBT
from kb.analysis.numerals.systems import COUNTING, VOLUME, shared_measure
from kb.analysis.signs.places import Stratum, stratum_of
from kb.notes.assumptions import Assumption
from kb.notes.subjects import Subject, in_words, systems_of
from kb.workbench.claims.verdict import (
    Tally,
    Verdict,
    Witness,
    is_doubtful,
    places_in_words,
    with_remarks,
)
from loaders.wording import some

# Digits give away about one volume in two, and one count in eight.
VOLUMES_PER_COUNT_SHOWN = 4
# The share of telling tablets that would show each, for a sign that is counted half the time.
_EVEN_MIX = {
    "count": 1 / (1 + VOLUMES_PER_COUNT_SHOWN),
    "volume": VOLUMES_PER_COUNT_SHOWN / (1 + VOLUMES_PER_COUNT_SHOWN),
}
_PRIOR_TABLETS = 5  # how far a small stratum's rate is drawn to that of all tablets
_CAN_TELL = "where digits or arithmetic can tell"

Established = Mapping[str, frozenset[str]]


def established(accounts: Sequence[Account], arithmetic: Arithmetic) -> Established:
    """By numeral, the systems that digits and arithmetic leave. A restoration is no evidence."""
    by_digits = {
        amount.id: frozenset(amount.units)
        for amount in amounts_of(accounts)
        if amount.in_account and amount.units and not amount.numeral.restored
    }
    restored = {closed.id for closed in arithmetic.sums if closed.is_restored}
    left = dict(by_digits)
    for amount, systems, doubt, _, source in arithmetic.all_constraints():
        if doubt <= MOST_DOUBT and amount.id in left and source not in restored:
            left[amount.id] &= frozenset(systems)
    # Where pieces of arithmetic disagree, only the digits stand.
    return {key: systems or by_digits[key] for key, systems in left.items()}


class _Use(NamedTuple):
    """The amounts of one object, or under one header, on one tablet."""

    tablet: str
    stratum: Stratum
    sign: str | None
    systems: dict[str, frozenset[str]]  # by numeral
    doubtful: dict[str, frozenset[str]]  # likewise, where they would tell


class Uses:
    """What each tablet establishes of each object and header."""

    def __init__(self, accounts: Sequence[Account], known: Established) -> None:
        self._uses = cache(partial(_uses_in, accounts, known))
        self._telling = cache(self._find_telling)
        self.of = lru_cache(maxsize=1)(self._of)  # a verdict asks several times

    def _of(self, subject: Subject) -> list[_Use]:
        """One for each tablet, with the variants of a sign taken together."""
        merged: dict[str, _Use] = {}
        for use in self._uses(subject.is_header):
            if subject.signs.include(use.sign):
                of_tablet = merged.setdefault(use.tablet, use._replace(systems={}, doubtful={}))
                of_tablet.systems.update(use.systems)
                of_tablet.doubtful.update(use.doubtful)
        return list(merged.values())

    def tally(self, subject: Subject, said: str) -> Tally:
        """Chance is that of other signs on like tablets, and at least that of an even mix."""
        every = self._telling(subject.is_header, said)
        others = [(use, witness) for use, witness in every if not subject.signs.include(use.sign)]
        tried = Counter(use.stratum for use, _ in others)
        held = Counter(use.stratum for use, witness in others if witness.holds)
        overall = (held.total() + 1) / (tried.total() + 2)

        def chance(stratum: Stratum) -> float:
            usual = (held[stratum] + _PRIOR_TABLETS * overall) / (tried[stratum] + _PRIOR_TABLETS)
            return max(usual, _EVEN_MIX.get(said, 0.5))

        telling = _telling(self.of(subject), said)
        return Tally.of(
            [witness for _, witness in telling],
            [chance(use.stratum) for use, _ in telling],
            _CAN_TELL if said in _EVEN_MIX else "where it is counted and the system shows",
        )

    def _find_telling(self, is_header: bool, said: str) -> list[tuple[_Use, Witness]]:
        return _telling(self._uses(is_header), said)


def _uses_in(accounts: Sequence[Account], known: Established, is_header: bool) -> list[_Use]:
    uses = []
    for account in accounts:
        header, stratum = header_of(account.tablet), stratum_of(account.tablet)
        headed = account.tablet if is_header else None
        by_sign: dict[str | None, list[Amount]] = defaultdict(list)
        for amount in account.amounts:
            if amount.id in known and is_header:
                by_sign[header].append(amount)
            elif amount.id in known and amount.numeral.counts:
                by_sign[amount.numeral.counts].append(amount)
        for sign, amounts in by_sign.items():
            doubtful = [amount.id for amount in amounts if is_doubtful(amount, headed)]
            systems = {
                amount.id: known[amount.id] for amount in amounts if amount.id not in doubtful
            }
            telling = {key: known[key] for key in doubtful if shared_measure(known[key])}
            uses.append(_Use(account.id, stratum, sign, systems, telling))
    return uses


def _telling(uses: Iterable[_Use], said: str) -> list[tuple[_Use, Witness]]:
    """A counting system is set against the other counting systems only."""
    claimed, telling = frozenset(systems_of(said)), []
    for use in uses:
        shown = use.systems
        if said not in _EVEN_MIX:
            shown = {key: systems for key, systems in shown.items() if VOLUME not in systems}
        supporting = [key for key, systems in shown.items() if systems <= claimed]
        against = [key for key, systems in shown.items() if systems.isdisjoint(claimed)]
        if supporting or against:
            telling.append((use, Witness(supporting, against, not against)))
    return telling


def judge_system(claim: Assumption, uses: Uses) -> Verdict:
    said = "volume" if claim.system_or_measure == VOLUME else claim.system_or_measure
    judge = _judge_measure if said in _EVEN_MIX else _judge_counting_system
    verdict, its_uses = judge(claim, said, uses), uses.of(claim.subject)
    told = {*verdict.supporting, *verdict.against}
    silent = sum(bool(use.systems) and told.isdisjoint(use.systems) for use in its_uses)
    doubtful = {place: systems for use in its_uses for place, systems in use.doubtful.items()}
    claimed = frozenset(systems_of(said))
    against = [place for place, systems in doubtful.items() if systems.isdisjoint(claimed)]
    supporting = [place for place, systems in doubtful.items() if systems <= claimed]
    return with_remarks(
        replace(verdict, doubtful_supporting=supporting, doubtful_against=against),
        f"On {some(silent, 'other tablet')} the numerals do not tell." if silent else "",
        f"An editor's doubt keeps out {places_in_words(list(doubtful))}." if doubtful else "",
        f"It has doubtful counter-examples in {places_in_words(against)}." if against else "",
    )


def _judge_measure(claim: Assumption, said: str, uses: Uses) -> Verdict:
    other = "count" if said == "volume" else "volume"
    tally, rival = uses.tally(claim.subject, said), uses.tally(claim.subject, other)
    weighing = f"Volumes show themselves {VOLUMES_PER_COUNT_SHOWN} times as often as counts."
    if tally.tested.beats_chance:
        # Each count that shows stands for more that do not.
        exceptions = tally.failing * (VOLUMES_PER_COUNT_SHOWN if other == "count" else 1)
        fails = f"It is {in_words(other)} on {tally.failing:,}. {weighing}" if exceptions else ""
        return with_remarks(tally.verdict(claim, "supported", exceptions), fails)
    if rival.tested.beats_chance and tally.falls_short:
        favoured = f"The evidence favours {in_words(other)}, on {rival.tested.seen:,}."
        return with_remarks(tally.verdict(claim, "contradicted"), favoured)
    is_both = tally.failing and rival.failing
    as_volume, as_count = (tally, rival) if said == "volume" else (rival, tally)
    counted, measured = as_volume.failing, as_count.failing
    both = f"It is counted on {counted:,} and measured on {measured:,}. {weighing}"
    return with_remarks(tally.verdict(claim, "undecided"), both if is_both else "")


def _judge_counting_system(claim: Assumption, said: str, uses: Uses) -> Verdict:
    tally, counted = uses.tally(claim.subject, said), uses.tally(claim.subject, "count")
    volumes = [place for witness in counted.witnesses for place in witness.against]
    measured = f"It is measured, as a volume, on {some(counted.failing, 'tablet')}."
    rivals = {key: uses.tally(claim.subject, key) for key in COUNTING if key != said}
    favoured = [key for key, rival in rivals.items() if rival.tested.beats_chance]
    undecided = tally.verdict(claim, "undecided")
    if uses.tally(claim.subject, "volume").tested.beats_chance and counted.falls_short:
        verdict = counted._replace(what="it shows only counts").verdict(claim, "contradicted")
        verdict = replace(verdict, supporting=undecided.supporting)
        measured += " The evidence favours a volume."
    elif tally.tested.beats_chance:
        verdict = tally.verdict(claim, "supported", tally.failing + counted.failing)
    elif favoured and tally.falls_short:
        verdict = tally.verdict(claim, "contradicted")
        verdict = with_remarks(verdict, f"The evidence favours {favoured[0]}.")
    else:
        verdict = undecided
    verdict = replace(verdict, against=[*undecided.against, *volumes])
    return with_remarks(verdict, measured if volumes else "")

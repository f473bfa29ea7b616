"""`M288 per M388 is 1/2`, `M288 per run is 1/2` and `M263~a holds 1/15`."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from kb.analysis.accounts.proportions import Pairing, Series
from kb.workbench.claims.language import ProportionClaim
from kb.workbench.claims.verdict import (
    Tally,
    Verdict,
    by_tablet,
    is_doubtful,
    places_in_words,
    retested_in_words,
    with_remarks,
    with_search,
)

_WHERE = {
    "ratio": "with such a pair",
    "run": "where it follows a whole run of counts",
    "conversion": "that count it and total grain",
}


def judge_proportion(
    claim: ProportionClaim,
    series: Series,
    is_turned: bool,
    rivals: Iterable[Fraction],
    q: float | None,
) -> Verdict:
    """`is_turned` if the series has the claim's two sides the other way round.

    `rivals` are the values that our search has found for these very signs.
    """

    def sides(pairing: Pairing) -> list[str]:
        ids = [amount.id for amount in (pairing.amount, *pairing.against)]
        return ids[::-1] if is_turned else ids

    def tally_of(tried: Series, value: Fraction) -> Tally:
        proportion = tried.test(1 / value if is_turned else value)
        places = by_tablet(
            (sides(pairing)[0], pairing in proportion.fitting) for pairing in tried.pairings
        )
        witnesses = [place._replace(holds=place.tablet in proportion.holds_on) for place in places]
        if claim.kind == "conversion":  # whose other equations are only other ways to read it
            witnesses = [
                witness._replace(against=[]) if witness.holds else witness for witness in witnesses
            ]
        return Tally(witnesses, proportion.tested, _WHERE[claim.kind])

    tally = tally_of(series, claim.value)
    verdict = tally.judged(claim)
    if tally.tested.beats_chance and tally.failing > tally.tested.seen:
        verdict = with_remarks(verdict, "It recurs, but most tablets have something else.")
    if tally.tested.beats_chance and (doubtful := _doubtful(series.pairings)):
        # They do count, as in the lists of ratios and rates. This says how much rests on them.
        again = tally_of(series.keeping(lambda pairing: not _doubtful([pairing])), claim.value)
        verdict = with_remarks(
            verdict,
            f"An editor doubts the reading in {places_in_words(doubtful)}.",
            f"On sure readings alone {retested_in_words(again.judged(claim))}.",
        )
    if tally.tested.beats_chance:
        rivals = ()
    for rival in rivals:
        both = zip(tally.witnesses, tally_of(series, rival).witnesses, strict=True)
        telling = [ours for ours, theirs in both if ours.holds != theirs.holds]
        duel = Tally.at_even_odds(telling, f"that fit either it or {rival}", "were both as good,")
        if duel.falls_short:
            # What a search lists keeps the figures of its row.
            verdict = duel.judged(claim) if q is None else verdict
            verdict = with_remarks(verdict, f"The evidence favours {rival}.")
            break
    partners = {place: rest for place, *rest in map(sides, series.pairings)}
    return with_search(replace(verdict, partners=partners), q)


def _doubtful(pairings: Iterable[Pairing]) -> list[str]:
    amounts = (amount for pairing in pairings for amount in (pairing.amount, *pairing.against))
    return list(dict.fromkeys(amount.id for amount in amounts if is_doubtful(amount)))

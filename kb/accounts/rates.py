"""A volume for each thing counted, and what that says of the numerals that show it."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Literal, NamedTuple

from kb.accounts.account import Amount
from kb.accounts.constraint import Constraint
from kb.numerals.systems import COUNTING, VOLUME
from kb.significance import false_discovery_rates
from kb.thresholds import SIGNIFICANT


class RatePlace(NamedTuple):
    """A volume, and the counts that it may be for."""

    tablet: str
    volume: Amount
    counts: tuple[Amount, ...]
    value: Fraction  # the volume for each one counted
    equation: str
    chance: float = 1.0  # of this volume fitting by accident


class Rate(NamedTuple):
    kind: Literal["run", "conversion"]
    sign: str  # for a run, the object of the volumes; for a conversion, the counted good
    value: Fraction
    places: tuple[RatePlace, ...]
    tablets_tried: int
    q: float

    @property
    def id(self) -> str:
        return f"{self.kind}:{self.sign}:{self.value}"

    @property
    def tablets(self) -> set[str]:
        return {each.tablet for each in self.places}

    @property
    def supported(self) -> bool:
        return self.q <= SIGNIFICANT


def count_of(amount: Amount) -> int | None:
    """Its units as a count, if it is a witness and the counting systems agree on it."""
    readings = {units for system, units in amount.units.items() if system in COUNTING}
    return readings.pop() if amount.is_witness and len(readings) == 1 else None


def corrected(rates: Sequence[Rate], signs_tried: int) -> list[Rate]:
    """`rates`, whose `q` is still a p-value, corrected for all the signs that were tried."""
    found = zip(rates, false_discovery_rates([each.q for each in rates], signs_tried), strict=True)
    return sorted((rate._replace(q=q) for rate, q in found), key=lambda rate: (rate.q, rate.id))


def rate_constraints(rates: Iterable[Rate]) -> Iterator[Constraint]:
    for rate in (each for each in rates if each.supported):
        share = len(rate.tablets) / rate.tablets_tried
        for place in rate.places:
            # Small amounts fit so often by accident that they say little.
            doubt = min(1, place.chance / share)
            yield Constraint(place.volume, (VOLUME,), doubt, "rate", rate.id)
            yield from (Constraint(each, COUNTING, doubt, "rate", rate.id) for each in place.counts)

"""What does a rate, a volume for each thing counted, say of the numerals that show it?

`runs` and `conversions` find rates. Where a supported one holds, its volume must be in C and its
counts must not. Here that would be an accident one time in a hundred:

>>> from kb.analysis.examples import account
>>> count, volume = account("M720 , 4(N01)", "M700 , 2(N01)").amounts
>>> place = RatePlace("X000001", volume, (count,), "2 for 4", chance=0.01)
>>> rate = Rate("run", "M700", Fraction(1, 2), (place,), Tested(1, 1, 0.01, p=0.01, q=0.01))
>>> [(constraint.systems, constraint.doubt) for constraint in rate_constraints([rate])]
[(('C',), 0.01), (('B', 'D', 'S'), 0.01)]
"""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from typing import Literal, NamedTuple

from kb.analysis.accounts.account import Amount, Constraint, as_a_count
from kb.analysis.accounts.proportions import Pairing, Proportion
from kb.analysis.chance.tails import Tested
from kb.analysis.numerals.systems import COUNTING, VOLUME

RateKind = Literal["run", "conversion"]


class RatePlace(NamedTuple):
    """A volume, and the counts that it may be for."""

    tablet: str
    volume: Amount
    counts: tuple[Amount, ...]
    equation: str
    chance: float  # of this volume fitting by accident


class Rate(NamedTuple):
    kind: RateKind
    sign: str  # for a run, the object of the volumes; for a conversion, the counted good
    value: Fraction  # the volume for each one counted
    places: tuple[RatePlace, ...]
    tested: Tested

    @classmethod
    def of(
        cls, kind: RateKind, sign: str, proportion: Proportion, equation: Callable[[Pairing], str]
    ) -> "Rate":
        """One place among many on its tablet is most likely an accident, and is left out."""
        places = (
            RatePlace(pairing.tablet, pairing.amount, pairing.against, equation(pairing), chance)
            for pairing, chance in zip(proportion.fitting, proportion.chances, strict=True)
            if pairing.tablet in proportion.holds_on
        )
        return cls(kind, sign, proportion.value, tuple(places), proportion.tested)

    @property
    def q(self) -> float:
        return self.tested.q or 1.0

    @property
    def id(self) -> str:
        return f"{self.kind}:{self.sign}:{self.value}"

    @property
    def tablets(self) -> set[str]:
        return {place.tablet for place in self.places}

    @property
    def supported(self) -> bool:
        return self.tested.is_found


def count_of(amount: Amount) -> int | None:
    """Its units as a count, if it is a witness and the counting systems agree on it."""
    return as_a_count(amount) if amount.is_witness else None


def surest_first(rates: Iterable[Rate]) -> list[Rate]:
    return sorted(rates, key=lambda rate: (rate.q, rate.tested.p, rate.id))


def rate_constraints(rates: Iterable[Rate]) -> Iterator[Constraint]:
    for rate in (rate for rate in rates if rate.supported):
        share = len(rate.tablets) / rate.tested.tablets
        for place in rate.places:
            # Small amounts fit so often by accident that they say little.
            doubt = min(1, place.chance / share)
            yield Constraint(place.volume, (VOLUME,), doubt, "rate", rate.id)
            yield from (
                Constraint(count, COUNTING, doubt, "rate", rate.id) for count in place.counts
            )

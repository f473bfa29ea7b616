"""A volume for each thing counted, and what that says of the numerals that show it."""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from typing import Literal, NamedTuple

from kb.analysis.accounts.account import Amount, as_a_count
from kb.analysis.accounts.constraint import Constraint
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
        cls, kind: RateKind, sign: str, found: Proportion, equation: Callable[[Pairing], str]
    ) -> "Rate":
        """One place among many on its tablet is most likely an accident, and is left out."""
        places = (
            RatePlace(each.tablet, each.amount, each.against, equation(each), chance)
            for each, chance in zip(found.fitting, found.chances, strict=True)
            if each.tablet in found.holds_on
        )
        return cls(kind, sign, found.value, tuple(places), found.tested)

    @property
    def q(self) -> float:
        return self.tested.q or 1.0

    @property
    def id(self) -> str:
        return f"{self.kind}:{self.sign}:{self.value}"

    @property
    def tablets(self) -> set[str]:
        return {each.tablet for each in self.places}

    @property
    def supported(self) -> bool:
        return self.tested.is_found


def count_of(amount: Amount) -> int | None:
    """Its units as a count, if it is a witness and the counting systems agree on it."""
    return as_a_count(amount) if amount.is_witness else None


def surest_first(rates: Iterable[Rate]) -> list[Rate]:
    return sorted(rates, key=lambda rate: (rate.q, rate.tested.p, rate.id))


def rate_constraints(rates: Iterable[Rate]) -> Iterator[Constraint]:
    for rate in (each for each in rates if each.supported):
        share = len(rate.tablets) / rate.tested.tablets
        for place in rate.places:
            # Small amounts fit so often by accident that they say little.
            doubt = min(1, place.chance / share)
            yield Constraint(place.volume, (VOLUME,), doubt, "rate", rate.id)
            yield from (Constraint(each, COUNTING, doubt, "rate", rate.id) for each in place.counts)

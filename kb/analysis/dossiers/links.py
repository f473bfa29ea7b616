"""A total, or a run of entries, that comes again on another tablet."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from kb.analysis.chance.correction import false_discovery_rates

# What comes in more places than this is a formula, and links nothing.
MOST_PLACES = 6
_MOST_CHANCE = 0.1


class Link(NamedTuple):
    kind: Literal["total", "run"]
    source: str  # the total, or the run's first amount on the shorter tablet
    target: str
    entries: int
    chance: float  # that this total or run would come again by accident
    q: float = 1.0  # allows for all those that were tried


def unlikely(found: Sequence[Link], tried: int) -> Iterator[Link]:
    rates = false_discovery_rates([each.chance for each in found], tried)
    return (a._replace(q=q) for a, q in zip(found, rates, strict=True) if a.chance <= _MOST_CHANCE)

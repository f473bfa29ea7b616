"""A verdict's places, under their tablets."""

from collections import defaultdict
from typing import TYPE_CHECKING, NamedTuple

from kb import ids

if TYPE_CHECKING:
    from kb.workbench.claims.verdict import Verdict


class Place(NamedTuple):
    id: str
    supports: bool


class Group(NamedTuple):
    title: str
    tablets: dict[str, list[Place]]
    is_counted: bool = False  # whether these are the tablets of the verdict's figures


def groups_of(verdict: "Verdict") -> list[Group]:
    """A tablet is for or against as a whole, though some of its lines may say otherwise."""
    sure = _by_tablet(verdict.supporting, verdict.against)
    holding, failing = (
        {key: sure.pop(key, []) for key in each} for each in (verdict.holds_on, verdict.fails_on)
    )
    groups = [
        Group("For", holding, is_counted=True),
        Group("Against", failing, is_counted=True),
        Group("Doubtful counter-examples", _by_tablet([], verdict.doubtful_against)),
        Group("Doubtful examples", _by_tablet(verdict.doubtful_supporting, [])),
        Group("Outside that count", sure),
    ]
    return [each for each in groups if each.tablets or (each.is_counted and verdict.tablets)]


def _by_tablet(supporting: list[str], against: list[str]) -> dict[str, list[Place]]:
    found = defaultdict(list)
    for places, supports in ((supporting, True), (against, False)):
        for place in places:
            found[ids.tablet_of(place)].append(Place(place, supports))
    return dict(sorted(found.items()))

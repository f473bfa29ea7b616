"""Places that an editor has queried or restored, which are doubtful witnesses."""

from collections.abc import Sequence

from kb.analysis.accounts.account import Amount, heading_of, is_sure
from loaders.records import Tablet
from loaders.wording import first_of, some

_MOST_NAMED = 3


def is_doubtful(amount: Amount, headed: Tablet | None = None) -> bool:
    """In its digits, or in its sign: the one that it counts, or the header of `headed`."""
    if headed:
        signs = [heading[1]] if (heading := heading_of(headed)) else []
    else:
        signs = [each for each in amount.entry.signs if each.name == amount.numeral.counts][-1:]
    return not (amount.is_surely_read and all(map(is_sure, signs)))


def places_in_words(places: Sequence[str]) -> str:
    return f"{some(len(places), 'place')} ({first_of(places, _MOST_NAMED)})"

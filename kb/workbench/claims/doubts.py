"""Places that an editor has queried or restored, which are doubtful witnesses."""

from collections.abc import Sequence

from kb.analysis.accounts.account import Amount, heading_of, is_sure
from loaders.records import Tablet
from loaders.wording import first_of, some

_MOST_NAMED = 3


def is_doubtful(amount: Amount, headed: Tablet | None = None) -> bool:
    """In its digits, or in its sign: the one that it counts, or the header of `headed`."""
    if headed is None:
        return not (amount.is_surely_read and amount.has_sure_object)
    heading = heading_of(headed)
    return not (amount.is_surely_read and (heading is None or is_sure(heading[1])))


def places_in_words(places: Sequence[str]) -> str:
    return f"{some(len(places), 'place')} ({first_of(places, _MOST_NAMED)})"

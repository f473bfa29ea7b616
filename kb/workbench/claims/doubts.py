"""Places that an editor has queried or restored, which are doubtful witnesses."""

from collections.abc import Sequence

from kb.accounts.account import Amount
from kb.queries.rendering import some
from kb.signs.places import is_sure

_MOST_NAMED = 3


def is_doubtful(amount: Amount) -> bool:
    """In its digits, or in the sign that it counts."""
    signs = [each for each in amount.entry.signs if each.name == amount.numeral.counts][-1:]
    return not (amount.is_surely_read and all(map(is_sure, signs)))


def places_in_words(places: Sequence[str]) -> str:
    named = ", ".join(places[:_MOST_NAMED]) + (", ..." if len(places) > _MOST_NAMED else "")
    return f"{some(len(places), 'place')} ({named})"

"""Which lines of a tablet stand where totals do, and the words for whether one closes."""

from collections import Counter
from collections.abc import Iterable

from kb.accounts.account import has_amount, object_of
from loaders.records import Entry, Tablet

UNREAD = "No system reads"
UNCHECKED = "cannot be checked"


def closing(is_accepted: bool) -> str:
    return "closes" if is_accepted else "adds up, perhaps by chance"


def outcome_of_misses(attempts: Iterable[str]) -> str:
    """A sum that could not be made might have closed it."""
    is_open = any(each.startswith(UNREAD) for each in attempts)
    return UNCHECKED if is_open else "does not close"


def total_lines(tablet: Tablet) -> list[Entry]:
    """Those with the role of a summary, or else a last column that names each object once more."""
    lines = [each for each in tablet.entries if has_amount(each) and each.role != "edge"]
    if summaries := [each for each in lines if each.role == "summary"]:
        return summaries
    if not lines or lines[-1].surface != "reverse":
        return []
    place = (lines[-1].surface, lines[-1].column)
    last = [each for each in lines if (each.surface, each.column) == place]
    above = Counter(object_of(each) for each in lines if (each.surface, each.column) != place)
    objects = [sign for sign in map(object_of, last) if sign]
    repeated = sum(above[sign] > 1 for sign in objects)
    return last if len(set(objects)) == len(objects) and 2 * repeated > len(last) else []

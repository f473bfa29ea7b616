"""Which lines of a tablet stand where totals do."""

from collections import Counter

from kb.accounts.account import has_amount, object_of
from loaders.records import Entry, Tablet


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

"""Which lines of a tablet stand where totals do? The words for whether one closes are here too.

>>> from kb.analysis.examples import tablet
>>> invented = tablet("M801 M720 , 2(N01)", "M802 M720 , 1(N01)", "@reverse", "M720 , 3(N01)")
>>> [entry.atf for entry in total_lines(invented)]
['4. M720 , 3(N01)']
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import groupby

from kb.analysis.accounts.account import has_amount, object_of
from loaders.atf.names import family
from loaders.records import Entry, Tablet

UNREAD = "No system reads"
UNCHECKED = "cannot be checked"
_LEAST_OBJECTS = 3


def closing(is_accepted: bool) -> str:
    return "closes" if is_accepted else "adds up, perhaps by chance"


def outcome_of_misses(attempts: Iterable[str]) -> str:
    """A sum that could not be made might have closed it."""
    is_open = any(attempt.startswith(UNREAD) for attempt in attempts)
    return UNCHECKED if is_open else "does not close"


def total_lines(tablet: Tablet) -> list[Entry]:
    """Those with the role of a summary, or else a last column that lists the objects again."""
    lines = [entry for entry in tablet.entries if has_amount(entry) and entry.role != "edge"]
    if summaries := [line for line in lines if line.role == "summary"]:
        return summaries
    if not lines or lines[-1].surface != "reverse":
        return []
    place = (lines[-1].surface, lines[-1].column)
    last = [line for line in lines if (line.surface, line.column) == place]
    above = [line for line in lines if (line.surface, line.column) != place]
    return last if _names_each_column(last, above) or _only_repeats(last, above) else []


def _names_each_column(last: Sequence[Entry], above: Sequence[Entry]) -> bool:
    uses = Counter(map(object_of, above))
    objects = [sign for sign in map(object_of, last) if sign]
    recurring = sum(uses[sign] > 1 for sign in objects)
    return len(set(objects)) == len(objects) and 2 * recurring > len(last)


def _only_repeats(last: Sequence[Entry], above: Sequence[Entry]) -> bool:
    """It names no owner and nothing new. A total may leave out a variant, or a compound's owner."""
    known = {family(sign.name) for line in above for sign in line.signs}
    objects = [sign for sign, _ in groupby(filter(None, map(object_of, last)))]
    return (
        len(set(objects)) == len(objects) >= _LEAST_OBJECTS
        and known.issuperset(map(family, objects))
        and not any(line.signs[1:] for line in last)
    )

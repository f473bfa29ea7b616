"""What a sign does where it stands: heads a tablet, opens an entry, is inside one or is counted."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Literal

from kb.analysis.accounts.account import header_of
from loaders.records import Tablet

SignRole = Literal["header", "first", "inside", "object"]


def tablets_by_role(tablets: Iterable[Tablet]) -> Counter[tuple[str, SignRole]]:
    return Counter(each for tablet in tablets for each in set(_roles_on(tablet)))


def _roles_on(tablet: Tablet) -> Iterator[tuple[str, SignRole]]:
    """A sign whose role a break hides has none."""
    header = header_of(tablet)
    if header:
        yield header, "header"
    for entry in (each for each in tablet.entries if each.role != "edge"):
        counted = {numeral.counts for numeral in entry.numerals}
        last = len(entry.tokens) - 1
        yield from ((name, "object") for name in counted if name)
        for sign in entry.signs:
            if entry.role == "header" and sign == entry.signs[0] and sign.name == header:
                continue
            if sign.position == last and (entry.amount_lost or sign.name in counted):
                continue
            if sign.position == 0:
                yield sign.name, "first"
            elif "..." not in entry.tokens[sign.position - 1 : sign.position + 2]:
                yield sign.name, "inside"

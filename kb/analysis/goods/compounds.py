"""Which compounds hold an owner inside their goods, as on herd accounts?

Totals tell. If tablets with lines such as these mostly total M700 by itself, then M700 is the
goods, and the rest of each compound says whose they are:

>>> from kb.analysis.examples import goods_lines
>>> herds = ["|M700+M801| , 2(N01)", "|M700+M802| , 1(N01)", "@reverse", "M700 , 3(N01)"]
>>> with_owners = goods_with_owners(goods_lines(*herds, tablets=2))
>>> goods_in("M700+M801", with_owners), goods_in("M701+M801", with_owners)
('M700', 'M701+M801')
"""

from collections import Counter, defaultdict
from collections.abc import Iterable

from kb.analysis.accounts.account import last_sign
from kb.analysis.goods.lines import Line

_LEAST_TABLETS = 2


def goods_with_owners(lines: Iterable[Line]) -> frozenset[str]:
    totalled: dict[str, set[str]] = defaultdict(set)
    first_parts: dict[str, set[str]] = defaultdict(set)
    for line in lines:
        if not line.is_total:
            first_parts[line.tablet].update(first_part(sign.name) for sign in line.entry.signs)
        elif sign := last_sign(line.entry):
            totalled[line.tablet].add(sign)
    tried, held = Counter[str](), Counter[str]()
    for tablet, totals in totalled.items():
        tried.update(first_parts[tablet])
        held.update(first_parts[tablet] & totals)
    return frozenset(
        sign for sign, tablets in held.items() if tablets >= max(_LEAST_TABLETS, tried[sign] / 2)
    )


def goods_in(sign: str, with_owners: frozenset[str]) -> str:
    """What the sign would count: its first part, or all of it."""
    return first if (first := first_part(sign)) in with_owners else sign


def first_part(sign: str) -> str:
    """Empty unless other signs follow it. A digit inside a vessel gives its size, and no owner."""
    first, _, rest = sign.partition("+")
    return first if rest and "(" not in rest else ""

"""Which goods does an accepted sum add up?

Its terms and its total are taken to count one thing. Each sign in them is tried as that thing: it
must explain the lines that have it, and all other signs then belong to names. A line is judged by
what the sum's other lines say.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple


class Candidate(NamedTuple):
    """A sign in one of a sum's lines."""

    line: int
    goods: str
    chance: float  # that any goods of its measure would be these
    support: float  # how many times likelier its line is, if these are the sum's goods


def chances_by_other_lines(candidates: Sequence[Candidate]) -> Iterator[float]:
    """For each, the probability that it is the goods of the sum."""
    log_odds = {each.goods: math.log(each.chance) for each in candidates}
    of_lines: dict[int, dict[str, float]] = defaultdict(dict)
    for each in candidates:
        of_lines[each.line][each.goods] = math.log(each.support)
    for supports in of_lines.values():
        for goods, support in supports.items():
            log_odds[goods] += support
    for each in candidates:
        own = of_lines[each.line]
        without_line = {goods: odds - own.get(goods, 0) for goods, odds in log_odds.items()}
        # Against odds of 1 for goods that no line writes.
        greatest = max(0, *without_line.values())
        whole = math.exp(-greatest) + sum(math.exp(e - greatest) for e in without_line.values())
        yield math.exp(without_line[each.goods] - greatest) / whole

"""Is there a pattern in the order of a tablet's lines, or would any order show as much?

One pattern is the same objects in turn, again and again. We then cut where that best lines them up:

>>> in_turn = (Line("M720", has_name=True), Line("M721", False), Line("M722", False)) * 4
>>> cut_by_order((in_turn,)).before
'M720'

The other is a line without a name that closes each run of named ones:

>>> workers, ration = Line("M720", has_name=True), Line("M700", has_name=False)
>>> closing_objects(((workers, workers, ration) * 4,), totals=())
frozenset({'M700'})
"""

import math
import random
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice, pairwise
from typing import NamedTuple

from kb.common.thresholds import SIGNIFICANT

_LEAST_CLOSINGS = 3
_LEAST_REPEATS = 3
_SHUFFLES = 200
# A pattern must also hold for this share of the lines that it speaks of.
MOSTLY = 0.75


class Line(NamedTuple):
    object: str | None
    has_name: bool


Stretches = tuple[tuple[Line, ...], ...]  # lines are lost between one stretch and the next


class Cut(NamedTuple):
    """Where one group ends and the next begins."""

    before: str | None = None  # an object
    after: frozenset[str] = frozenset()  # objects
    before_names: bool = False

    def pieces(self, lines: Sequence[Line]) -> Iterator[slice]:
        starts = (index for index, pair in enumerate(pairwise(lines), 1) if self._parts(*pair))
        return (slice(*ends) for ends in pairwise([0, *starts, len(lines)]))

    def _parts(self, above: Line, below: Line) -> bool:
        if self.before:
            return below.object == self.before
        return below.has_name if self.before_names else above.object in self.after


@lru_cache(maxsize=2**12)
def closing_objects(stretches: Stretches, totals: tuple[Line, ...]) -> frozenset[str]:
    """Those that stand without a name, and after which a new name begins or the list ends."""
    whole_at_the_end = [stretches[-1]]
    if len(totals) > 1:  # several totals keep the order of their entries
        stretches = (*stretches, totals)
        whole_at_the_end.append(totals)
    # For each line, its object and whether a run ends with it.
    ends_run = [
        (above.object, below.has_name and below.object != above.object)
        for lines in stretches
        for above, below in pairwise(lines)
        if below.object or below.has_name  # or else a name may be lost
    ]
    ends_run += [(lines[-1].object, True) for lines in whole_at_the_end if lines]
    all_ends = sum(ends for _, ends in ends_run)
    named = Counter(line.object for lines in stretches for line in lines if line.has_name)

    def closes(sign: str, times: int) -> bool:
        ends = ends_run.count((sign, True))
        return (
            ends >= max(_LEAST_CLOSINGS, MOSTLY * times)
            and named[sign] <= (1 - MOSTLY) * times
            and _chance_of_drawing(ends, times, all_ends, len(ends_run)) <= SIGNIFICANT
        )

    uses = Counter(sign for sign, _ in ends_run)
    return frozenset(sign for sign, times in uses.items() if sign and closes(sign, times))


def _chance_of_drawing(least: int, drawn: int, marked: int, size: int) -> float:
    """The hypergeometric tail, without SciPy, which the load job does not otherwise need."""
    ways = (
        math.comb(marked, hits) * math.comb(size - marked, drawn - hits)
        for hits in range(least, drawn + 1)
    )
    return sum(ways) / math.comb(size, drawn)


@lru_cache(maxsize=2**12)
def cut_by_order(stretches: Stretches) -> Cut | None:
    """If the same objects follow each other again and again, the cut that best lines them up."""
    repeats = _repeats([[line.object for line in lines] for lines in stretches])
    if repeats < _LEAST_REPEATS or _is_chance(repeats, stretches):
        return None
    uses = Counter(line.object for lines in stretches for line in lines)
    recurring = [sign for sign, times in uses.items() if sign and times > 1]
    cuts = [
        *(Cut(before=sign) for sign in recurring),
        *(Cut(after=frozenset([sign])) for sign in recurring),
        Cut(before_names=True),
    ]
    best = max(cuts, key=lambda cut: _merit(_cut(cut, stretches)))
    return best if _lines_up(_cut(best, stretches)) else None


def _repeats(runs: Sequence[Sequence[str | None]]) -> int:
    """How often one object follows another that it has followed before."""
    steps = [step for objects in runs for step in pairwise(objects)]
    steps = [(above, below) for above, below in steps if above and below and above != below]
    return len(steps) - len(set(steps))


def _is_chance(repeats: int, stretches: Stretches) -> bool:
    objects, shuffler = [line.object for lines in stretches for line in lines], random.Random(0)
    as_many = 0
    for _ in range(_SHUFFLES):
        shuffler.shuffle(objects)
        shuffled = iter(objects)
        permuted = [list(islice(shuffled, len(stretch))) for stretch in stretches]
        as_many += _repeats(permuted) >= repeats
        if as_many > SIGNIFICANT * _SHUFFLES:
            return True
    return False


def _cut(cut: Cut, stretches: Stretches) -> list[Sequence[Line]]:
    return [lines[piece] for lines in stretches if lines for piece in cut.pieces(lines)]


def _merit(groups: list[Sequence[Line]]) -> int:
    """A good cut keeps repeated steps whole, starts at names, and leaves no line over."""
    objects = [[line.object for line in group] for group in groups]
    legible = [list(filter(None, of_group)) for of_group in objects]
    twice = sum(len(signs) - len(set(signs)) for signs in legible)
    left_over = sum(len(group) == 1 for group in groups)
    names = sum(group[0].has_name for group in groups if len(group) > 1)
    return _repeats(objects) + names - twice - 2 * left_over


def _lines_up(groups: list[Sequence[Line]]) -> bool:
    """Whether most lines either open a group, or have an object that half of the groups have."""
    rows = [group for group in groups if len(group) > 1]
    uses = Counter(sign for row in rows for sign in {line.object for line in row})
    columns = {sign for sign, times in uses.items() if sign and times >= max(2, len(rows) / 2)}
    openers = sum(row[0].object is not None for row in rows)
    cells = sum(len(columns & {line.object for line in row[1:]}) for row in rows)
    legible = sum(line.object is not None for group in groups for line in group)
    return len(rows) > 1 and openers + cells >= MOSTLY * legible

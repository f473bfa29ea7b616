"""Do some of these terms add up to a total?

>>> find_subset([3, 5, 9, 4], total=12)
[0, 1, 3]

The sums that can be reached are the set bits of one large integer. So the work grows with the
number of terms times the total, and never with 2 to the power of the terms.
"""

import math
from collections.abc import Callable, Sequence

# Totals above this many steps are not searched. The largest real numeral is a quarter of it.
MOST_STEPS = 2**25


def subset_totals(terms: Sequence[int]) -> Callable[[int], bool]:
    """A test for whether a positive number is the sum of some of `terms`."""
    step = math.gcd(*terms) or 1
    bits = _reachable([term // step for term in terms], min(sum(terms) // step, MOST_STEPS))
    table = bits.to_bytes(bits.bit_length() // 8 + 1, "little")

    def is_total(number: int) -> bool:
        steps, rest = divmod(number, step)
        return not rest and steps < 8 * len(table) and bool(table[steps // 8] >> steps % 8 & 1)

    return is_total


def find_subset(terms: Sequence[int], total: int) -> list[int] | None:
    """The indices of some of `terms` that add up to the positive `total`."""
    step = math.gcd(total, *terms)
    steps, target = [term // step for term in terms], total // step
    if target > min(sum(steps), MOST_STEPS) or not _reachable(steps, target) >> target:
        return None
    return _trace(steps, 0, target)


def _reachable(terms: Sequence[int], ceiling: int) -> int:
    mask = (2 << ceiling) - 1
    bits = 1
    for term in terms:
        if term <= ceiling:
            bits |= (bits << term) & mask
    return bits


def _trace(terms: Sequence[int], offset: int, target: int) -> list[int]:
    """Split the target between the two halves, so that only two bit sets are held at once."""
    if not target:
        return []
    if len(terms) == 1:
        return [offset]
    half = len(terms) // 2
    left, right = _reachable(terms[:half], target), _reachable(terms[half:], target)
    # Mirrored, bit n says whether the right half can make up the rest, if the left gives n.
    mirrored = int(f"{right:0{target + 1}b}"[::-1], 2)
    from_left = (left & mirrored).bit_length() - 1
    in_left = _trace(terms[:half], offset, from_left)
    in_right = _trace(terms[half:], offset + half, target - from_left)
    return in_left + in_right

"""Find a line again after its tablet has been edited.

Ids and labels both shift when a line is inserted, and a tablet may repeat one line many times.
So an anchor lists a checksum for every entry of the tablet, with a star on the line meant.
"""

import zlib
from difflib import SequenceMatcher
from itertools import takewhile
from operator import eq

from loaders.records import Entry, Tablet


def _checksums(tablet: Tablet) -> list[str]:
    bodies = ("".join(entry.body.split()) for entry in tablet.entries)
    return [f"{zlib.crc32(body.encode()):08x}" for body in bodies]


def anchor_of(tablet: Tablet, entry: Entry) -> str:
    pairs = zip(_checksums(tablet), tablet.entries, strict=True)
    return "v1 " + " ".join(checksum + "*" * (each.id == entry.id) for checksum, each in pairs)


def find_entry(tablet: Tablet, anchor: str) -> Entry | None:
    """The anchored line, or None if it has changed, gone, or cannot be told from its twins."""
    marked = anchor.split()[1:]
    before, after = [checksum.rstrip("*") for checksum in marked], _checksums(tablet)
    index = next((index for index, checksum in enumerate(marked) if "*" in checksum), None)
    if index is None:
        return None
    if before.count(before[index]) == after.count(before[index]) == 1:
        return tablet.entries[after.index(before[index])]
    if _among_repeats_that_changed_in_number(before, after, index):
        return None
    # Among identical lines, trust only a place that is the same from either end of the tablet.
    forward = _aligned(before, after, index)
    backward = _aligned(before[::-1], after[::-1], len(before) - 1 - index)
    if forward is None or backward is None or forward != len(after) - 1 - backward:
        return None
    return tablet.entries[forward]


def _among_repeats_that_changed_in_number(before: list[str], after: list[str], index: int) -> bool:
    """When `a a b` becomes `a a a b`, nothing tells which `a` is the new one."""
    shorter = min(len(before), len(after))
    same_start = _shared_length(before, after)
    same_end = _shared_length(before[::-1], after[::-1])
    overlaps = before != after and same_start + same_end > shorter
    return overlaps and shorter - same_end <= index < len(before) - (shorter - same_start)


def _shared_length(first: list[str], second: list[str]) -> int:
    return sum(takewhile(bool, map(eq, first, second)))


def _aligned(before: list[str], after: list[str], index: int) -> int | None:
    blocks = SequenceMatcher(None, before, after, autojunk=False).get_matching_blocks()
    return next((b + index - a for a, b, size in blocks if a <= index < a + size), None)

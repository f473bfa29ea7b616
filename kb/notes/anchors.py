"""Find a line again after its tablet has been edited.

Ids and labels both shift when a line is inserted, and a tablet may repeat one line many times.
So an anchor lists a checksum for every entry on the line's surface, with a star on the line meant:
`v2/P008791:7/obverse 5d0c11aa 9e2b7f03*`. One that starts `v1` lists the whole tablet.
"""

import re
import zlib
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from operator import add
from typing import NamedTuple
from urllib.parse import quote, unquote

from loaders.atf.body import parse_body
from loaders.records import Entry, Tablet

_ANCHOR = re.compile(r"(?:v1|v2/([^/ ]+)/(\S+))((?: [0-9a-f]{8})* [0-9a-f]{8}\*(?: [0-9a-f]{8})*)")
_CHECKSUM_LENGTH = 8

Checksums = tuple[str, ...]


class Anchor(NamedTuple):
    entry_id: str | None  # as it was then
    surface: str | None
    lines: Checksums
    at: int

    @classmethod
    def parse(cls, text: str) -> "Anchor | None":
        if not (match := _ANCHOR.fullmatch(" ".join(text.split()))):
            return None
        index = match[3].count(" ", 0, match[3].index("*")) - 1
        lines = tuple(match[3].replace("*", "").split())
        return cls(match[1], match[2] and unquote(match[2]), lines, index)

    def entries_of(self, tablet: Tablet) -> list[Entry]:
        return [entry for entry in tablet.entries if self.surface in (None, entry.surface)]

    def is_current(self, tablet: Tablet) -> bool:
        return self.lines == _checksums(self.entries_of(tablet))


def _checksum(body: str) -> str:
    return f"{zlib.crc32(''.join(body.split()).encode()):08x}"


def _checksums(entries: Sequence[Entry]) -> Checksums:
    return tuple(_checksum(entry.body) for entry in entries)


def anchor_of(tablet: Tablet, entry: Entry) -> str:
    beside = (line for line in tablet.entries if line.surface == entry.surface)
    marked = (_checksum(line.body) + ("*" if line.id == entry.id else "") for line in beside)
    return " ".join([f"v2/{entry.id}/{quote(entry.surface, safe='')}", *marked])


def may_share_a_line(anchor: str, other: str) -> bool:
    """A quick test, by the checksums of the lines meant. Those of `v1` may be out of date."""
    return "v1" in (anchor[:2], other[:2]) or _starred(anchor) == _starred(other)


def _starred(anchor: str) -> str:
    star = anchor.find("*")
    return anchor[star - _CHECKSUM_LENGTH : star]


def find_entry(tablet: Tablet, written: str, line: str = "") -> Entry | None:
    """The anchored line, or None if it has changed, gone, or cannot be told from another."""
    if not (anchor := Anchor.parse(written)):
        return None
    # The release that wrote `v1` mended fewer of a line's slips than this one.
    respelt = {} if anchor.entry_id else {_checksum(line): _checksum(parse_body(line).tidied)}
    before = tuple(respelt.get(line, line) for line in anchor.lines)
    entries = anchor.entries_of(tablet)
    after = _checksums(entries)
    if before == after:
        return entries[anchor.at]
    is_unique = before.count(before[anchor.at]) == 1
    is_only_reordered = sorted(before) == sorted(after)
    if anchor.surface and is_unique and is_only_reordered:
        return entries[after.index(before[anchor.at])]
    if (position := _follow(before, after, anchor.at)) is None:
        return None
    # With a new amount of the same signs in its old place, this may be another line's new text.
    is_replaced = anchor.at < len(after) and after[anchor.at] not in before
    is_rival = is_replaced and entries[anchor.at].tokens == entries[position].tokens
    return None if is_rival and Counter(before) - Counter(after) else entries[position]


@lru_cache(maxsize=2**10)
def _follow(before: Checksums, after: Checksums, index: int) -> int | None:
    line = before[index]
    position = _aligned(before, after, index) if line in after else None
    if position is None:
        return None
    if before.count(line) == after.count(line):
        return position if before[:index].count(line) == after[:position].count(line) else None
    # It has gained or lost a twin, so only neighbours that have none can vouch for it.
    old, new = ("", *before, "")[index : index + 3], ("", *after, "")[position : position + 3]
    are_unique = all(max(before.count(line), after.count(line)) < 2 for line in old[::2])
    return position if old == new and are_unique else None


def _aligned(before: Checksums, after: Checksums, index: int) -> int | None:
    """Where the line goes, if all the ways to keep the most lines in their order agree."""
    above = _most_kept(before[:index], after)
    below = _most_kept(before[:index:-1], after[::-1])[::-1]
    without_it = max(map(add, above, below))
    places = [
        place
        for place, line in enumerate(after)
        if line == before[index] and above[place] + 1 + below[place + 1] > without_it
    ]
    return places[0] if len(places) == 1 else None


def _most_kept(lines: Checksums, others: Checksums) -> list[int]:
    """The length of the longest common subsequence of `lines` and each start of `others`."""
    row = [0] * (len(others) + 1)
    for line in lines:
        last, row = row, [0]
        for place, other in enumerate(others):
            row.append(last[place] + 1 if line == other else max(last[place + 1], row[place]))
    return row

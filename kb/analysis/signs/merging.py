"""What if several signs were one? A merge renames them, and leaves each line's text as it is.

>>> from kb.analysis.examples import tablet
>>> invented = tablet("M700~a , 1(N01)", "M700~b , 2(N01)", "M701 , 3(N01)")
>>> names = new_names([parse_merge("M700~* = M700")], signs_of([invented]))
>>> [(entry.text, entry.tokens) for entry in renamed(invented, names).entries]
[('M700~a', ('M700',)), ('M700~b', ('M700',)), ('M701', ('M701',))]
"""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from kb.analysis.signs.patterns import Signs, parse_signs
from kb.common.errors import KbError
from loaders.atf.typography import plain
from loaders.records import Entry, Tablet


class Merge(NamedTuple):
    signs: Signs
    into: str

    def __str__(self) -> str:
        return f"{self.signs} = {self.into}"


def merge_of(signs: str, into: str) -> Merge:
    merged, kept = parse_signs(signs), parse_signs(into)
    if kept.wildcard:
        raise KbError(f"Signs are merged into one sign, not into {kept}. Write 'M263~* = M263'.")
    if merged == kept:
        raise KbError(f"{kept} cannot be merged into itself. Write 'M263~* = M263'.")
    return Merge(merged, kept.name)


def parse_merge(text: str) -> Merge:
    sides = plain(text).strip().strip("'\"").split("=")
    if len(sides) != 2:
        raise KbError(f"'{text[:60]}' is not a merge. Write 'M157~a = M157' or 'M263~* = M263'.")
    return merge_of(*sides)


def signs_of(tablets: Iterable[Tablet]) -> Counter[str]:
    """On how many of them each sign is written."""
    tablets_with = Counter[str]()
    for tablet in tablets:
        tablets_with.update(sorted({sign.name for entry in tablet.entries for sign in entry.signs}))
    return tablets_with


def new_names(merges: Iterable[Merge], written: Collection[str]) -> dict[str, str]:
    """For each sign that is merged away. A merge takes along what earlier ones have joined."""
    name = {sign: sign for sign in written}
    for signs, into in merges:
        kept = name.setdefault(into, into)
        joined = {now for sign, now in name.items() if signs.include(sign)}
        name = {sign: kept if now in joined else now for sign, now in name.items()}
    return {sign: now for sign, now in name.items() if now != sign and sign in written}


def renamed(tablet: Tablet, names: Mapping[str, str]) -> Tablet:
    """The very same object, if it has none of these signs."""
    entries = tuple(_renamed(entry, names) for entry in tablet.entries)
    return tablet if entries == tablet.entries else replace(tablet, entries=entries)


def _renamed(entry: Entry, names: Mapping[str, str]) -> Entry:
    if entry.original:
        entry = replace(entry, original=_renamed(entry.original, names))
    if names.keys().isdisjoint(entry.tokens):
        return entry
    return replace(
        entry,
        tokens=tuple(names.get(token, token) for token in entry.tokens),
        signs=tuple(
            sign._replace(name=names[sign.name], written=sign.name) if sign.name in names else sign
            for sign in entry.signs
        ),
        numerals=tuple(
            replace(numeral, counts=names.get(numeral.counts or "", numeral.counts))
            for numeral in entry.numerals
        ),
    )

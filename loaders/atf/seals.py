"""The seals that a transliteration's remarks mention."""

import re
from typing import NamedTuple

from loaders.records import Tablet

_SEALED = re.compile(r"\bseal(?:s|ed|ing)?\b|\bPES(?![a-wyz])", re.I)
_UNSEALED = re.compile(r"\b(?:no|not|without)\s+(?:\w+\s+)?seal", re.I)
_NUMBER = re.compile(r"\bPES[ ._-]{0,2}0*(\d{1,4})(?!\w)", re.I | re.A)
_DOUBT = re.compile(r"\?|\b(?:uncertain|probably|possibly|perhaps|maybe)\b", re.I)
_NEXT_SEAL = re.compile(r"[+;,&]|\band\b")


class Sealing(NamedTuple):
    numbers: tuple[str, ...]  # all of one seal, as in `PES0105 = PES0988`
    uncertain: bool


class Sealings(NamedTuple):
    is_sealed: bool
    identified: list[Sealing]


def seal_id(text: str) -> str | None:
    """`PES0334` from `pes 334`. PES numbers the published impressions of proto-Elamite seals."""
    match = _NUMBER.fullmatch(text.strip())
    return f"PES{int(match[1]):04}" if match and int(match[1]) else None


def sealings_of(tablet: Tablet) -> Sealings:
    """Doubt about an impression carries over to the number that the next remark gives it."""
    is_sealed, is_doubted, identified = False, False, []
    for remark in _remarks(tablet):
        if not _SEALED.search(remark) or _UNSEALED.search(remark):
            continue
        is_sealed = True
        if not (first := _NUMBER.search(remark)):
            is_doubted = bool(_DOUBT.search(remark)) and "PES" not in remark.upper()
            continue
        is_doubted = is_doubted or bool(_DOUBT.search(remark[: first.start()]))
        for part in _NEXT_SEAL.split(remark[first.start() :]):
            numbers = tuple(filter(None, (seal_id(match[0]) for match in _NUMBER.finditer(part))))
            if numbers:
                identified.append(Sealing(numbers, is_doubted or bool(_DOUBT.search(part))))
        is_doubted = False
    return Sealings(is_sealed, identified)


def _remarks(tablet: Tablet) -> list[str]:
    numbered = [(aside.number, aside.text) for aside in tablet.asides]
    for entry in tablet.entries:
        numbered += ((int(entry.id.partition(":")[2]), comment) for comment in entry.comments)
    return [text for _, text in sorted(numbered, key=lambda pair: pair[0])]

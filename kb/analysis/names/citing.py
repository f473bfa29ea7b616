"""How do scholars cite a tablet, and when do two citations name the same one?

>>> short_name("X000001", "MDP 99, 001 + 002")
'MDP 99, 001+'
>>> spelling("MDP VI, no. 0999") == spelling("mdp 06 999")
True
"""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from itertools import filterfalse, pairwise

from loaders.atf.tags import ROMAN
from loaders.records import Tablet

_WORD = re.compile(r"[^\W\d_]+|\d+")
_MOUND = ("tepe", "tappeh", "tell", "tall")  # which the names of sites may have or lack
_NUMBER = ("no", "nos", "nr", "number")
_UNITS = ("", *ROMAN[:9])
_ROMAN = {"x" * (number // 10) + _UNITS[number % 10]: str(number) for number in range(1, 40)}
_IN_A_VOLUME = re.compile(r"(?P<series>[^\d,]+) 0*(?P<volume>\d{1,4})(?P<part>[A-Z]?), ")


def pieces(designation: str) -> list[str]:
    """Each fragment of a join: `MDP 06, 201 + 202` has `MDP 06, 202`."""
    cited: list[str] = []
    for piece in filter(None, map(str.strip, re.split("[+;]", designation))):
        if cited and piece[0].isdigit():  # a bare number is in the volume of the piece before
            piece = re.sub(r"\d+\w?$", "", cited[-1]) + piece
        cited.append(piece)
    return cited


def volumes(designation: str) -> list[str]:
    """`MDP 06` however it is spelt; for a tablet outside the volumes, its series."""
    return list(dict.fromkeys(filter(None, map(_volume, pieces(designation)))))


def _volume(piece: str) -> str:
    if match := _IN_A_VOLUME.match(piece):
        return f"{match['series']} {int(match['volume']):02}{match['part']}"
    return re.sub(r"[\d,].*", "", piece).strip(" -.")


def without_its_part(piece: str) -> str:
    """`MDP 26, 4758` from `MDP 26S, 4758`, which is bound in that volume."""
    match = _IN_A_VOLUME.match(piece)
    return piece[: match.start("part")] + piece[match.end("part") :] if match else piece


def short_name(tablet_id: str, designation: str | None) -> str:
    """A join goes by its first fragment: `MDP 06, 201+`."""
    first, *rest = pieces(designation or "") or [tablet_id]
    return f"{first}+" if rest else first


def cdli_address(tablet_id: str) -> str | None:
    """Only a P number has one."""
    number = re.fullmatch(r"P0*(\d+)", tablet_id)
    return f"https://cdli.earth/artifacts/{number[1]}" if number else None


def places(tablet: Tablet) -> Iterator[str]:
    """For each entry, `obv. 2`; on a face with several columns, `rev. ii 10`."""
    in_columns = {entry.surface for entry in tablet.entries if entry.column > 1}
    for entry in tablet.entries:
        face = entry.surface.replace("obverse", "obv.").replace("reverse", "rev.")
        column = _roman(entry.column) if entry.surface in in_columns else ""
        yield " ".join(filter(None, (face, column, entry.label)))


def _roman(column: int) -> str:
    return ROMAN[column - 1] if 0 < column <= len(ROMAN) else f"col. {column}"


@lru_cache(maxsize=2**14)
def spelling(name: str) -> str:
    """`mdp 6 201` from `MDP VI, 0201`, and `ansan` from `Anshan`. search.js does the same."""
    decomposed = unicodedata.normalize("NFKD", name.lower())
    words = _WORD.findall("".join(filterfalse(unicodedata.combining, decomposed)))
    kept = [
        word
        for word, following in pairwise([*words, ""])
        if not ((word in _MOUND and following) or (word in _NUMBER and following.isdigit()))
    ]
    later_words = (_ROMAN.get(word) or _plain(word) for word in kept[1:])
    return " ".join([*map(_plain, kept[:1]), *later_words])


def _plain(word: str) -> str:
    """A short word may be a museum's mark, in which `Sh` is not `S`."""
    return (word.replace("sh", "s") if len(word) > 2 else word).lstrip("0") or "0"

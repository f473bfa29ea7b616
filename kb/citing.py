"""Tablets and lines as scholars cite them."""

import re
from collections.abc import Iterator

from loaders.atf.tags import ROMAN
from loaders.records import Tablet

_IN_A_VOLUME = re.compile(r"(?P<series>[^\d,]+) 0*(?P<volume>\d{1,4})(?P<part>[A-Z]?), ")


def pieces(designation: str) -> list[str]:
    """Each fragment of a join: `MDP 06, 201 + 202` has `MDP 06, 202`."""
    found: list[str] = []
    for piece in filter(None, map(str.strip, designation.split("+"))):
        is_bare = found and piece[0].isdigit()
        found.append(re.sub(r"\d+\w?$", "", found[-1]) + piece if is_bare else piece)
    return found


def volumes(designation: str) -> list[str]:
    """`MDP 06` however it is spelt; for a tablet outside the volumes, its series."""
    return list(dict.fromkeys(filter(None, map(_volume, pieces(designation)))))


def _volume(piece: str) -> str:
    if found := _IN_A_VOLUME.match(piece):
        return f"{found['series']} {int(found['volume']):02}{found['part']}"
    return re.sub(r"[\d,].*", "", piece).strip(" -.")


def short_name(tablet_id: str, designation: str | None) -> str:
    """A join goes by its first fragment: `MDP 06, 201+`."""
    first, *rest = pieces(designation or "") or [tablet_id]
    return f"{first}+" if rest else first


def places(tablet: Tablet) -> Iterator[str]:
    """For each entry, `obv. 2`; on a face with several columns, `rev. ii 10`."""
    in_columns = {each.surface for each in tablet.entries if each.column > 1}
    for entry in tablet.entries:
        face = entry.surface.replace("obverse", "obv.").replace("reverse", "rev.")
        column = _roman(entry.column) if entry.surface in in_columns else ""
        yield " ".join(filter(None, (face, column, entry.label)))


def _roman(column: int) -> str:
    return ROMAN[column - 1] if 0 < column <= len(ROMAN) else f"col. {column}"

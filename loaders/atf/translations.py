"""Translations: on a `#tr` line under their entry, or in a block below the transliteration."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from loaders.atf.lines import LABEL, Line
from loaders.atf.tags import ROMAN, Place, is_division, move

_INTERLINEAR = re.compile(r"tr(?:(?:[._,;-] ?|[: ])?(?:en|eng)\b ?[:.;]?| ?:) ?(.*)", re.I)
_OPENING = re.compile(r"@translation(?: (?:parallel|labell?ed|unitary))?(?: ([a-z]{2,3})\b)?", re.I)
_LABELLED = re.compile(r"@(?:(?:label\+?|span) (.*)|\((.*?)\)\+?)", re.I)
_SURFACES = {
    "o": "obverse",
    "r": "reverse",
    "e": "edge",
    "t.e": "top",
    "b.e": "bottom",
    "l.e": "left",
    "r.e": "right",
}


@dataclass
class Passage:
    """A block's words for one line or, from their first, for several."""

    line: Line
    language: str
    label: str
    surface: str | None
    column: int | None
    text: str

    def is_for(self, label: str, place: Place) -> bool:
        return (
            label == self.label
            and self.surface in (None, place.surface)
            and self.column in (None, place.column)
        )


def english(comment: Line) -> str | None:
    """What a `#tr.en:` line says. Without a language, `#tr:` is English too."""
    match = _INTERLINEAR.fullmatch(comment.content)
    if not match:
        return None
    if not comment.content.startswith(("tr.en:", "tr:")):
        comment.remarks.append(("repair", f"read '{comment.source[:40]}' as a '#tr.en:' line"))
    # The source has the translator's own quotation marks and accents.
    return (_INTERLINEAR.search(comment.source) or match)[1]


def passages(block: Iterable[Line]) -> list[Passage]:
    """Headings, notes and `$` lines translate no entry, and stay in the tablet's source."""
    return [passage for passage in _passages(block) if passage and passage.text]


def _passages(block: Iterable[Line]) -> Iterator[Passage | None]:
    language, place, is_parallel = "en", Place(), True
    passage: Passage | None = None
    for line in block:
        text = line.content
        label = LABEL.match(text) if is_parallel else None
        if not (label or re.match(r"[$#]|@(?![?\"]|[ib]\{)", text)):
            if passage:
                passage.text = f"{passage.text} {line.source}".strip()
            continue
        yield passage
        passage = None
        if label:
            words = "".join(line.source.split(maxsplit=1)[1:])
            passage = Passage(line, language, label[1] + label[2], *place[1:], words)
        elif opening := _OPENING.match(text):
            language, place, is_parallel = (opening[1] or "en").lower(), Place(), True
        elif match := _LABELLED.match(text):
            words = "" if match[1] else line.source.partition(")")[2].lstrip("+ ")
            passage = Passage(line, language, *_cited(match[1] or match[2]), words)
            is_parallel = False
        elif text.lower().startswith("@unit"):
            passage, is_parallel = Passage(line, language, text, None, None, ""), False
        elif text[0] == "@" and not is_division(text[1:]):
            place = move(place, text[1:], []) or place
    yield passage


def _cited(citation: str) -> tuple[str, str | None, int | None]:
    """The label, surface and column of `r ii 3' - r ii 4'`."""
    *place, label = re.split(" [-=] ", citation)[0].split() or [""]
    words = [word.lower().rstrip(".?!*'") for word in place]
    surface = next((_SURFACES[word] for word in words if word in _SURFACES), None)
    column = next((ROMAN.index(word) + 1 for word in words if word in ROMAN), None)
    return label.rstrip("."), surface, column

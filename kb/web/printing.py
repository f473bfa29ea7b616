"""Tablets as a clean transliteration, laid out once for both a printed page and an SVG figure."""

import textwrap
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from kb import citing
from kb.numerals.wording import percent, shown_label
from kb.queries.reader import Reader
from kb.views.layout import layout
from kb.views.lines import ShownWord, sides
from kb.views.numeral import NOTED, View
from kb.views.tablet import tablet_view
from kb.web.glyphs import Glyphs

WIDTH = 720
_SIGNS, _AMOUNT, _VALUE = 62, 400, 572  # where each column starts
_SIGN_SIZE, _DIGIT_SIZE, _LETTER, _LINE = 40, 26, 5.8, 14
_LEGEND = (
    "An upright value is certain from its digits. A slanted one is inferred, and has its "
    "probability. B, D and S are counting systems and C measures volume; values are in units of "
    "N01. # marks damage, ? doubt, [ ] a restoration and \u2265 lost digits."
)


class Text(NamedTuple):
    text: str
    x: float
    y: float
    style: str  # a class of print_parts.html


class Drawing(NamedTuple):
    name: str
    x: float
    y: float
    size: int
    is_restored: bool


class Strip(NamedTuple):
    """As wide as the sheet. A page may end only between two strips."""

    height: float
    texts: list[Text]
    drawings: list[Drawing]
    is_heading: bool = False


def strips_of(reader: Reader, tablet_ids: Iterable[str], glyphs: Glyphs) -> Iterator[Strip]:
    for tablet in (tablet_view(reader, each) for each in tablet_ids):
        name = citing.short_name(tablet["id"], tablet.get("designation"))
        facts = (tablet.get(key) for key in ("id", "provenience", "museum_no"))
        texts = [Text(name, 0, 36, "title"), Text(", ".join(filter(None, facts)), 0, 52, "quiet")]
        yield Strip(58, texts, [], is_heading=True)
        for row in layout(tablet, []):
            if row["kind"] == "line":
                yield _line(row, glyphs)
            elif row["kind"] == "face":
                yield Strip(26, [Text(row["text"], 0, 20, "face")], [], is_heading=True)
            else:
                yield _prose([row["text"]], _SIGNS, "remark")


def footer(lines: Iterable[str]) -> Strip:
    return _prose([" ", _LEGEND, *lines], 0, "quiet")


def _prose(paragraphs: Iterable[str], x: float, style: str) -> Strip:
    letters = int((WIDTH - x) / _LETTER)
    lines = [line for each in paragraphs for line in textwrap.wrap(each, letters) or [""]]
    texts = [Text(line, x, _LINE * number, style) for number, line in enumerate(lines, 1)]
    return Strip(_LINE * len(lines) + 5, texts, [])


def _line(entry: View, glyphs: Glyphs) -> Strip:
    signs, amount = sides(entry["body"])
    values = [each for numeral in entry["numerals"] for each in _value(numeral)]
    if "correction" in entry:
        values.append(("corrected by a note", "quiet"))
    parts = [_flowed(signs, _SIGNS, _AMOUNT, glyphs), _flowed(amount, _AMOUNT, _VALUE, glyphs)]
    height = max(_LINE * len(values) + 6, _LINE + 6, *(each.height for each in parts))
    top = (height - _LINE * len(values)) / 2 - 3
    texts = [Text(entry["label"], 0, height / 2 + 4, "quiet")]
    texts += (Text(t, _VALUE, top + _LINE * n, style) for n, (t, style) in enumerate(values, 1))
    texts += (text for each in parts for text in each.texts)
    return Strip(height, texts, [drawing for each in parts for drawing in each.drawings])


def _flowed(words: list[ShownWord], left: float, right: float, glyphs: Glyphs) -> Strip:
    """Each word under its drawing, going on below when the column is full."""
    row = _SIGN_SIZE + _LINE if glyphs else _LINE + 4
    texts, drawings, x, y = [], [], left, 0
    for word in words:
        names = glyphs.drawings(word.sign or word.digit or "")
        size = _SIGN_SIZE if word.sign else _DIGIT_SIZE
        step = size * 0.55  # a digit's impressions stand close together
        drawn = size + step * (len(names) - 1) if names else 0
        width = max(drawn, _LETTER * len(word.text)) + 6
        if x + width > right and x > left:
            x, y = left, y + row
        start, top = x + (width - drawn) / 2, y + (_SIGN_SIZE - size) / 2
        for index, name in enumerate(names):
            drawings.append(Drawing(name, start + step * index, top, size, word.is_restored))
        texts.append(Text(word.text, x + width / 2, y + row - 5, "word"))
        x += width
    return Strip(y + row if words else 0, texts, drawings)


def _value(numeral: View) -> list[tuple[str, str]]:
    name, confidence, doubt = shown_label(numeral)
    if not name or confidence is None:
        return [("edge mark" if numeral["role"] == "edge" else "no value", "quiet")]
    doubts = [(doubt, "quiet")] if doubt else []
    if numeral.get("alternatives"):
        options = textwrap.wrap(numeral["alternatives"], int((WIDTH - _VALUE) / _LETTER))
        return [("undecided", "inferred"), *((each, "quiet") for each in options), *doubts]
    text = f"{numeral.get('shown') or '?'} {name}"
    if numeral["basis"] in NOTED:
        return [(f"{text} (by a note)", "inferred"), *doubts]
    if confidence < 1:
        text += f" ({percent(confidence)})"
    return [(text, "certain" if confidence == 1 and not doubt else "inferred"), *doubts]

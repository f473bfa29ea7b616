"""Tablets as a clean transliteration, laid out once for both a printed page and an SVG figure."""

import textwrap
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from kb.analysis.numerals.wording import percent
from kb.queries.reader import Reader
from kb.views.layout import layout
from kb.views.lines import ShownWord, sides
from kb.views.numeral import NumeralView
from kb.views.tablet import EntryView, tablet_view
from kb.web.glyphs import Glyphs

WIDTH = 720
_SIGNS, _AMOUNT, _VALUE = 62, 400, 572  # where each column starts
_SIGN_SIZE, _DIGIT_SIZE, _LETTER, _LINE = 40, 26, 5.8, 14
_IN_A_VALUE = int((WIDTH - _VALUE) / _LETTER)  # letters
_LEGEND = (
    "An upright value is certain from its digits. A slanted one is inferred, and has its "
    "probability. B, D and S are counting systems and C measures volume; values are in units of "
    "N01. @b and @c mark marginal systems. "
    "# marks damage, ? doubt, [ ] a restoration and \u2265 lost digits. Goods are inferred: "
    "they are underlined, or faint and in brackets where the line leaves them out. The other signs "
    "say whose they are."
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
    for tablet in (tablet_view(reader, tablet_id) for tablet_id in tablet_ids):
        facts = ", ".join(filter(None, (tablet.id, tablet.provenience, tablet.museum_no)))
        texts = [Text(tablet.name, 0, 36, "title"), Text(facts, 0, 52, "quiet")]
        yield Strip(58, texts, [], is_heading=True)
        yield _prose([tablet.gist], 0, "remark")._replace(is_heading=True)
        for row in layout(reader.corpus, tablet):
            if row.entry:
                yield _line(row.entry, row.text, glyphs)
            elif row.kind == "face":
                yield Strip(26, [Text(row.text, 0, 20, "face")], [], is_heading=True)
            else:
                yield _prose([row.text], _SIGNS, "remark")


def footer(lines: Iterable[str]) -> Strip:
    return _prose([" ", _LEGEND, *lines], 0, "quiet")


def _prose(paragraphs: Iterable[str], x: float, style: str) -> Strip:
    letters = int((WIDTH - x) / _LETTER)
    lines = [line for paragraph in paragraphs for line in textwrap.wrap(paragraph, letters) or [""]]
    texts = [Text(line, x, _LINE * number, style) for number, line in enumerate(lines, 1)]
    return Strip(_LINE * len(lines) + 5, texts, [])


def _line(entry: EntryView, body: str, glyphs: Glyphs) -> Strip:
    signs, amount = sides(body)
    values = []
    for numeral in entry.numerals:
        if entry.numerals[1:]:  # say which digits each value is for
            values += [(piece, "quiet") for piece in textwrap.wrap(numeral.notation, _IN_A_VALUE)]
        values += _value(numeral)
    if entry.correction:
        values.append(("corrected by a note", "quiet"))
    styles = {}
    if (goods := entry.shown_goods) and goods.is_decided:
        place = goods.word_in(entry.text, entry.sequence.split())
        if place is None:
            styles[len(signs)] = "word carried"
            signs.append(ShownWord(f"({goods.sign})", goods.sign, None, is_restored=True))
        else:
            styles[place] = "word goods"
        values.append((f"of {goods.sign} ({goods.sureness})", "quiet"))
    parts = [
        _flowed(signs, _SIGNS, _AMOUNT, glyphs, styles),
        _flowed(amount, _AMOUNT, _VALUE, glyphs, {}),
    ]
    height = max(_LINE * len(values) + 6, _LINE + 6, *(part.height for part in parts))
    top = (height - _LINE * len(values)) / 2 - 3
    texts = [Text(entry.label, 0, height / 2 + 4, "quiet")]
    texts += (
        Text(text, _VALUE, top + _LINE * number, style)
        for number, (text, style) in enumerate(values, 1)
    )
    texts += (text for part in parts for text in part.texts)
    return Strip(height, texts, [drawing for part in parts for drawing in part.drawings])


def _flowed(
    words: list[ShownWord], left: float, right: float, glyphs: Glyphs, styles: dict[int, str]
) -> Strip:
    """Each word under its drawing, going on below when the column is full."""
    row = _SIGN_SIZE + _LINE if glyphs else _LINE + 4
    texts, drawings, x, y = [], [], left, 0
    for place, word in enumerate(words):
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
        texts.append(Text(word.text, x + width / 2, y + row - 5, styles.get(place, "word")))
        x += width
    return Strip(y + row if words else 0, texts, drawings)


def _value(numeral: NumeralView) -> list[tuple[str, str]]:
    amount, name, confidence, options, doubt, _ = printed = numeral.printed
    if not name or confidence is None:
        return [("edge mark" if numeral.role == "edge" else "no value", "quiet")]
    doubts = [(doubt, "quiet")] if doubt else []
    if options:
        lines = textwrap.wrap(options, _IN_A_VALUE)
        return [("undecided", "inferred"), *((line, "quiet") for line in lines), *doubts]
    text = f"{amount or '?'} {name}"
    if printed.is_given or confidence < 1:
        text += f" ({'by a note' if printed.is_given else percent(confidence)})"
    return [(text, "certain" if printed.kind == "certain" else "inferred"), *doubts]

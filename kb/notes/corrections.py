"""From what a scholar types to the whole line as it will read."""

import re

from kb.analysis.numerals.readings import parse_notation
from kb.common.errors import KbError, sentence
from kb.notes.note import Note
from loaders import limits
from loaders.atf.body import fields, parse_body
from loaders.atf.lines import LABEL
from loaders.atf.tokens import words
from loaders.atf.typography import plain
from loaders.records import Entry, Numeral

_MARKED_DIGIT = re.compile(r"(\(N[^()]+\))([#?]*)")


def parse_line(text: str) -> str:
    if len(text) > limits.LINE_CHARACTERS:
        raise KbError(f"The line is over the limit of {limits.LINE_CHARACTERS:,} characters.")
    text = " ".join(plain(text).split())
    label = LABEL.match(text) if text[:1].isdigit() else None
    body = parse_body(text[label.end() :] if label else text)
    for kind, message in body.remarks:
        if kind == "unreadable":
            raise KbError(f"{sentence(message)} Write the line as in ATF: 'M288 , 8(N14) 3(N01)'.")
    if not body.tidied:
        raise KbError("The correction is empty. To empty a line, give a comma alone.")
    return body.tidied


def completed(line: str, typed: str) -> str:
    """Signs alone keep the line's amount, and an amount alone its signs. A comma gives both."""
    kinds = {word.kind for word in words(typed)}
    has_digits = bool(kinds & {"digit", "lost-digit"})
    if "comma" in kinds or (has_digits and "sign" in kinds):
        return typed
    if has_digits or not kinds & {"sign", "lost-sign"}:
        return _with_amount(line, typed)
    amount = fields(line)[1]
    return f"{typed} , {_opened(amount)}".strip() if amount or "," in line else typed


def newly_typed(line: str, typed: str) -> str:
    """As `completed`, but an amount alone also keeps the editor's marks on its digits."""
    kinds = {word.kind for word in words(typed)}
    if "digit" in kinds and kinds.isdisjoint(("comma", "sign")):
        typed = _with_marks(typed, fields(line)[1].split())
    return completed(line, typed)


def as_it_reads(note: Note) -> str:
    """An imported or older correction may hold only the signs, or only the amount."""
    return completed(note.line, note.text) if note.kind == "correction" else note.text


def with_notation(entry: Entry, numeral: Numeral, typed: str) -> str:
    """The entry's line with a new notation in the place of one numeral."""
    parse_notation(typed)
    digits = [word for word in words(entry.body) if word.kind == "digit"]
    first = sum(len(numeral.digits) for numeral in entry.numerals[: entry.numerals.index(numeral)])
    written = [
        entry.body[word.start : word.end] for word in digits[first : first + len(numeral.digits)]
    ]
    notation = _with_marks(parse_line(typed), written)
    if len(entry.numerals) == 1 and parse_body(fields(entry.body)[1]).numerals:
        return _with_amount(entry.body, notation)
    before = entry.body[: digits[first].start].strip()
    after = entry.body[digits[first + len(numeral.digits) - 1].end :].strip()
    return f"{_closed(before)} {notation} {_opened(after)}".strip()


def _with_marks(notation: str, written: list[str]) -> str:
    """A new count of a digit leaves the clay as damaged as it was, unless marks are typed too."""
    if re.search("[#?]", notation):
        return notation
    marks = {match[1]: match[2] for word in written if (match := _MARKED_DIGIT.search(word))}
    return _MARKED_DIGIT.sub(lambda match: match[1] + marks.get(match[1], ""), notation)


def _with_amount(line: str, amount: str) -> str:
    signs = fields(line)[0]
    return f"{_closed(signs)} , {amount}".strip() if signs or "," in line else amount


def _closed(start: str) -> str:
    """A bracket that spanned the cut ends there, so that the new text is not called restored."""
    return start + "".join(
        closing for opening, closing in ("<>", "[]") if start.count(opening) > start.count(closing)
    )


def _opened(end: str) -> str:
    unopened = (left for left, right in ("[]", "<>") if end.count(right) > end.count(left))
    return "".join(unopened) + end

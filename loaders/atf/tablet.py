"""One tablet's text as entries."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from loaders.atf import states, translations
from loaders.atf.body import parse_body
from loaders.atf.labels import slip_between
from loaders.atf.lines import LANGUAGE, Line, logical_lines
from loaders.atf.tags import Place, is_division, move
from loaders.records import Aside, AsideKind, Entry, Numeral, Problem, Role, Tablet, TabletText

_HEADER = re.compile(r"\(?header\)?[.?]?", re.I)
_LANGUAGE = re.compile(LANGUAGE, re.I)
_SUBSCRIPT = re.compile(r"\(?subscript\)?[.?]?", re.I)
# A longer last column on the reverse is taken to continue the account.
_MOST_SUMMARY_LINES = 4


@dataclass
class _Draft:
    """An entry that may yet gain comments from the lines below it."""

    id: str
    line: Line
    place: Place
    break_before: str
    is_tagged_summary: bool
    comments: list[str]
    translation: str = ""

    def translate(self, text: str) -> None:
        self.translation = f"{self.translation} {text}".strip()


@dataclass
class _Reading:
    """What the lines have said so far."""

    tablet_id: str
    place: Place = field(default_factory=Place)
    drafts: list[_Draft] = field(default_factory=list)
    comments: list[str] = field(default_factory=list)
    asides: list[Aside] = field(default_factory=list)
    lost: list[str] = field(default_factory=list)  # since the last entry
    labels: dict[Place, str] = field(default_factory=dict)  # the last in each column
    commented: _Draft | None = None
    in_summary: bool = False

    def read(self, line: Line) -> None:
        if line.kind == "entry":
            self._entry(line)
        elif line.kind == "tag":
            self._tag(line)
        elif line.kind == "comment" and self.drafts and _LANGUAGE.match(line.content):
            line.remarks.append(("repair", f"passed over a stray '{line.source[:40]}'"))
        elif line.kind in ("comment", "link") and self.commented:
            if (english := translations.english(line)) is None:
                self.commented.comments.append(line.source.removeprefix("#").strip())
            else:
                self.commented.translate(english)
        elif line.kind not in ("id", "translation") and not line.content.startswith("atf:"):
            self._remark(line)

    def translate(self, passage: translations.Passage) -> None:
        owners = [draft for draft in self.drafts if passage.is_for(draft.line.label, draft.place)]
        if len(owners) != 1:
            message = f"no one line is '{passage.label[:20]}': its translation is kept as a remark"
            passage.line.remarks.append(("repair", message))
            self.comments.append(f"#tr.{passage.language}: {passage.text}")
        elif passage.language == "en":
            owners[0].translate(passage.text)
        else:
            owners[0].comments.append(f"tr.{passage.language}: {passage.text}")

    def _entry(self, line: Line) -> None:
        body, entry_id = parse_body(line.content), f"{self.tablet_id}:{line.number}"
        line.remarks += body.remarks
        if not self.lost and (slip := slip_between(self.labels.get(self.place, ""), line.label)):
            line.remarks.append(slip)
        self.labels[self.place] = line.label
        self.commented = _Draft(
            entry_id, line, self.place, "; ".join(self.lost), self.in_summary, list(body.comments)
        )
        self.drafts.append(self.commented)
        self.lost.clear()

    def _tag(self, line: Line) -> None:
        self.commented, tag = None, line.content.lower()
        self.in_summary = tag == "summary" or (self.in_summary and tag.startswith("column"))
        if is_division(tag):
            self.comments.append(line.source)
            self._aside(line, "remark", re.sub(r"^@(?:h\d|m ?=)?", "", line.source), self.place)
            return
        if not (place := move(self.place, line.content, line.remarks, self.place in self.labels)):
            self._lose("an unreadable tag", line, line.source, self.place)
            return
        if tag.startswith("frag"):
            self.labels.clear()
        self.place = place
        if tag != self.place.object:
            self._aside(line, "place", line.content, self.place)

    def _remark(self, line: Line) -> None:
        self.commented, text = None, line.source.lstrip("$# ")
        self.comments.append(line.source)
        if line.kind == "unreadable":
            self._lose("an unreadable line", line, text, self.place)
        elif line.kind == "state" and states.tells_of_loss(line.content, line.remarks):
            named = states.surface_named(line.content) or self.place.surface
            place = self.place if named == self.place.surface else Place(self.place.object, named)
            self._lose(line.content, line, text, place)
        else:
            self._aside(line, "remark", text, self.place)

    def _lose(self, words: str, line: Line, text: str, place: Place) -> None:
        self.lost.append(words)
        self._aside(line, "loss", text, place)

    def _aside(self, line: Line, kind: AsideKind, text: str, place: Place) -> None:
        self.asides.append(Aside(line.number, kind, text.strip(), place.name, place.column))


def parse_tablet(text: TabletText) -> Tablet:
    """Never raises: what cannot be read becomes a problem and stays in the tablet's source."""
    lines, reading = logical_lines(text.atf), _Reading(text.id)
    for line in lines:
        reading.read(line)
    for passage in translations.passages(line for line in lines if line.kind == "translation"):
        reading.translate(passage)
    summaries = _summary_ids(reading.drafts)
    return Tablet(
        text=text,
        designation=designation_of(lines[0].content) if lines else "",
        entries=tuple(_finish(draft, text.line, draft.id in summaries) for draft in reading.drafts),
        comments=tuple(reading.comments),
        asides=tuple(reading.asides),
        broken_surfaces=frozenset(
            aside.surface for aside in reading.asides if aside.kind == "loss"
        ),
        problems=tuple(_problems(text, lines)),
    )


def _problems(text: TabletText, lines: list[Line]) -> Iterator[Problem]:
    for line in lines:
        for kind, message in line.remarks:
            about = f"{text.id}:{line.number}" if line.kind == "entry" else text.id
            yield Problem(kind, text.source, text.line + line.offset, message, about)


def correct(entry: Entry, body: str) -> Entry:
    """`entry` with another body. The entry as transliterated stays as its `original`."""
    return replace(entry, original=entry.original or entry, **_body_fields(entry.id, body))


def designation_of(id_line: str) -> str:
    return re.sub(r"^\W*[PX]? ?\w+(?:[\w.]*(?=\s*=))?[\s=:#?!*-]*", "", id_line, flags=re.I)


def _summary_ids(drafts: list[_Draft]) -> set[str]:
    reverse = [draft for draft in drafts if draft.place.name == "reverse"]
    last_column = [draft.id for draft in reverse if draft.place.column == reverse[-1].place.column]
    return set(last_column) if len(last_column) <= _MOST_SUMMARY_LINES else set()


def _role(draft: _Draft, placed_as_summary: bool) -> Role:
    remarks = [draft.translation, *draft.comments]
    if draft.place.is_outside_the_account:
        return "edge"
    if any(map(_HEADER.fullmatch, remarks)):
        return "header"
    if any(map(_SUBSCRIPT.fullmatch, remarks)):
        return "subscript"
    is_total = draft.is_tagged_summary or draft.translation.lower().startswith("(total)")
    return "summary" if placed_as_summary or is_total else "entry"


def _finish(draft: _Draft, first_line: int, placed_as_summary: bool) -> Entry:
    return Entry(
        id=draft.id,
        label=draft.line.label,
        surface=draft.place.name,
        column=draft.place.column,
        role=_role(draft, placed_as_summary),
        line=first_line + draft.line.offset,
        atf=draft.line.source,
        translation=draft.translation,
        comments=tuple(draft.comments),
        break_before=draft.break_before,
        **_body_fields(draft.id, draft.line.content),
    )


def _body_fields(entry_id: str, content: str) -> dict[str, Any]:
    body = parse_body(content)
    return {
        "body": body.tidied,
        "text": body.text,
        "tokens": body.tokens,
        "signs": body.signs,
        "amount_lost": body.amount_lost,
        "numerals": tuple(
            Numeral(
                entry_id + numeral.id,
                numeral.digits,
                numeral.damage,
                numeral.counts,
                numeral.uncertain,
                numeral.restored,
            )
            for numeral in body.numerals
        ),
    }

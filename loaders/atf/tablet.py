"""One tablet's text as entries."""

import re
from dataclasses import dataclass, field, replace
from typing import Any

from loaders.atf.body import parse_body
from loaders.atf.lines import Line, logical_lines
from loaders.atf.tags import EDGES, Place, move
from loaders.records import Aside, Entry, Numeral, Problem, Role, Tablet, TabletText

_TRANSLATION = re.compile(r"tr[. ]?([a-z]{2})\b ?[:.;]? ?(.*)", re.I)
_HEADER = re.compile(r"\(?header\)?[.?]?", re.I)
_SUBSCRIPT = re.compile(r"\(?subscript\)?[.?]?", re.I)
_BROKEN = re.compile(r"broken|missing|gone|illegible|traces|not given", re.I)
# A longer last column on the reverse is taken to continue the account.
_MOST_SUMMARY_LINES = 4


@dataclass
class _Draft:
    """An entry that may yet gain comments from the lines below it."""

    id: str
    line: Line
    place: Place
    break_before: str
    comments: list[str] = field(default_factory=list)
    translation: str = ""


def parse_tablet(text: TabletText) -> Tablet:
    """Never raises: what cannot be read becomes a problem and stays in the tablet's source."""
    lines = logical_lines(text.atf)
    place = Place()
    drafts: list[_Draft] = []
    commented: _Draft | None = None
    comments: list[str] = []
    asides: list[Aside] = []
    lost: list[str] = []
    problems: list[Problem] = []
    for index, line in enumerate(lines):
        about = text.id
        if line.kind == "entry":
            about = f"{text.id}:{index}"
            drafts.append(commented := _Draft(about, line, place, "; ".join(lost)))
            lost.clear()
            line.remarks += parse_body(line.content).remarks
        elif line.kind == "tag":
            place, commented = move(place, line.content, line.remarks), None
            if line.content.lower() != place.object:
                asides.append(Aside(index, "place", line.content, place.name, place.column))
        elif line.kind in ("comment", "link") and commented:
            _attach_comment(commented, line)
        elif line.kind != "id" and not line.content.startswith("atf:"):
            commented = None
            comments.append(line.source)
            asides.append(_aside(index, line, place))
            if asides[-1].kind == "loss":
                lost.append(line.content if line.kind == "state" else "an unreadable line")
        problems += (
            Problem(kind, text.source, text.line + line.offset, message, about)
            for kind, message in line.remarks
        )
    summaries = _summary_ids(drafts)
    return Tablet(
        text=text,
        designation=_designation(lines[0].content) if lines else "",
        entries=tuple(_finish(draft, text.line, draft.id in summaries) for draft in drafts),
        comments=tuple(comments),
        asides=tuple(asides),
        broken_surfaces=frozenset(each.surface for each in asides if each.kind == "loss"),
        problems=tuple(problems),
    )


def correct(entry: Entry, body: str) -> Entry:
    """`entry` with another body. The entry as transliterated stays as its `original`."""
    return replace(entry, original=entry.original or entry, **_body_fields(entry.id, body))


def _aside(index: int, line: Line, place: Place) -> Aside:
    is_loss = line.kind == "unreadable" or (line.kind == "state" and _BROKEN.search(line.content))
    text = line.source.lstrip("$# ")
    return Aside(index, "loss" if is_loss else "remark", text, place.name, place.column)


def _designation(id_line: str) -> str:
    return re.sub(r"^\W*[PX]? ?\w+[\s=:#?!*-]*", "", id_line, flags=re.I)


def _attach_comment(draft: _Draft, line: Line) -> None:
    translation = _TRANSLATION.fullmatch(line.content)
    if translation and translation[1].lower() == "en":
        if not line.content.startswith("tr.en:"):
            line.remarks.append(("repair", f"read '{line.source[:40]}' as a '#tr.en:' line"))
        # The source has the translator's own quotation marks and accents.
        as_written = _TRANSLATION.search(line.source) or translation
        draft.translation = f"{draft.translation} {as_written[2]}".strip()
    else:
        draft.comments.append(line.source.removeprefix("#").strip())


def _summary_ids(drafts: list[_Draft]) -> set[str]:
    reverse = [draft for draft in drafts if draft.place.name == "reverse"]
    last_column = [draft.id for draft in reverse if draft.place.column == reverse[-1].place.column]
    return set(last_column) if len(last_column) <= _MOST_SUMMARY_LINES else set()


def _role(draft: _Draft, placed_as_summary: bool) -> Role:
    remarks = [draft.translation, *draft.comments]
    if draft.place.surface in EDGES or draft.place.surface.startswith("seal"):
        return "edge"
    if any(map(_HEADER.fullmatch, remarks)):
        return "header"
    if any(map(_SUBSCRIPT.fullmatch, remarks)):
        return "subscript"
    is_total = draft.translation.lower().startswith("(total)")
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
                f"{entry_id}:num" + (f":{number}" if number > 1 else ""),
                each.digits,
                each.damage,
                each.counts,
                each.uncertain,
                each.restored,
            )
            for number, each in enumerate(body.numerals, 1)
        ),
    }

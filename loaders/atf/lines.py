"""A tablet's physical lines as logical ones: joined, parted and sorted by kind."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal

from loaders import limits
from loaders.atf.body import parse_body
from loaders.atf.tags import is_bare_tag
from loaders.atf.tokens import Remark
from loaders.atf.typography import plain

LineKind = Literal["id", "tag", "state", "comment", "link", "entry", "unreadable"]

_KIND_BY_MARK: dict[str, LineKind] = {"@": "tag", "$": "state", "#": "comment", ">>": "link"}
_MARK = re.compile(r"[@$#]|>>")
_LABEL = re.compile(r"(\d[\w.'?]*?)\.('*)(?: |$)", re.A)
_MISTYPED_LABEL = re.compile(
    r"(\d+[a-z]?'*(?:\.[a-z]\d?'*)?)(?: ?[.:)](?!\.)| (?!\(|N\d)|(?=[|\[]))", re.I | re.A
)
_RUN_TOGETHER = re.compile(
    r"(?<=[ \])])(?=\d+[a-zA-Z]?'*\.(?:[a-zA-Z]\d?'*\.)? |\$ ?[a-z(]|#(?: ?header|tr\.|atf:))"
    r"|(?=@(?:tablet|obverse|reverse|column|top|bottom|left|right|edge|seal|envelope)\b)"
)
_STATE = re.compile(r"(?:(?:n|\d+) lines? |beginning |rest )?(?:broken|blank)\b", re.I)


@dataclass(slots=True)
class Line:
    kind: LineKind
    offset: int  # physical lines below the tablet's first
    source: str
    content: str
    label: str = ""
    remarks: list[Remark] = field(default_factory=list)


def logical_lines(atf: str) -> list[Line]:
    """The non-blank lines. An entry's index in this list is the number in its id."""
    lines: list[Line] = []
    for offset, physical in enumerate(atf.split("\n")):
        source = physical.strip()
        if len(source) > limits.LINE_CHARACTERS:
            remark = f"the line is over the limit of {limits.LINE_CHARACTERS:,} characters"
            lines.append(Line("unreadable", offset, source, "", "", [("unreadable", remark)]))
            continue
        text = " ".join(plain(source).split())
        if not text:
            continue
        found = list(_part(text, source, offset, is_first=not lines))
        if found[0].kind in ("entry", "tag") and plain(source) != source:
            found[0].remarks.append(("repair", "replaced typographic characters with plain ones"))
        if physical[0].isspace() and lines and _continues(lines[-1], found[0]):
            lines[-1].content += f" {found[0].content}"
            lines[-1].source += f"\n {found[0].source}"
            del found[0]
        lines += found
    return lines


def _continues(above: Line, line: Line) -> bool:
    """An indented line without a label goes on from the entry above, unless both are whole."""
    if above.kind != "entry" or line.kind != "entry" or line.label:
        return False
    within_limit = len(above.content) + len(line.content) <= limits.LINE_CHARACTERS
    return within_limit and not ("," in above.content and "," in line.content)


def _part(text: str, source: str, offset: int, is_first: bool) -> Iterator[Line]:
    if text.startswith(("#", "$")) and not text.startswith("#atf"):
        pieces = [text]  # free text, which may quote a label or a tag
    else:
        pieces = _pieces(text, is_first)
    for index, piece in enumerate(pieces):
        as_written = source if len(pieces) == 1 else piece
        if is_first and index == 0:
            line = Line("id", offset, as_written, piece)
        else:
            line = _classify(piece, as_written, offset)
        if index:
            line.remarks.append(("repair", f"'{piece[:40]}' ran on from the line before it"))
        yield line


def _pieces(text: str, is_first: bool) -> list[str]:
    pieces: list[str] = []
    for piece in filter(None, map(str.strip, _RUN_TOGETHER.split(text))):
        in_free_text = bool(pieces) and (pieces[-1][0] in "#$" or (is_first and len(pieces) == 1))
        if in_free_text and piece[0].isdigit() and "," not in piece:
            pieces[-1] += f" {piece}"
        else:
            pieces.append(piece)
    return pieces


def _classify(text: str, source: str, offset: int) -> Line:
    def line(kind: LineKind, content: str, label: str = "", repair: str = "") -> Line:
        return Line(kind, offset, source, content, label, [("repair", repair)] if repair else [])

    if label := _LABEL.match(text):
        return line("entry", text[label.end() :], label[1] + label[2])
    bare = text.lstrip("&@ ")
    if text[0] == "&" or (text[0] != "$" and _STATE.match(bare)):
        return line("state", bare, repair=f"read '{text[:40]}' as a '$' remark")
    if mark := _MARK.match(text):
        kind = _KIND_BY_MARK[mark[0]]
        if kind in ("state", "comment") and text[1:2] != " " and is_bare_tag(text[1:]):
            return line("tag", text[1:], repair=f"read '{text}' as '@{text[1:]}'")
        return line(kind, text[mark.end() :].strip())
    if is_bare_tag(text):
        return line("tag", text, repair=f"read '{text}' as '@{text}'")
    if (label := _MISTYPED_LABEL.match(text)) and _is_entry(rest := text[label.end() :].strip()):
        return line(
            "entry", rest, label[1], f"read the label '{label[0].strip()}' as '{label[1]}.'"
        )
    if _is_entry(text):
        return line("entry", text, repair="the entry has no label")
    return Line(
        "unreadable", offset, source, text, "", [("unreadable", f"'{text[:40]}' is not ATF")]
    )


def _is_entry(text: str) -> bool:
    body = parse_body(text)
    unread = sum(kind == "unreadable" for kind, _ in body.remarks)
    read = len(body.signs) + len(body.numerals)
    return read >= unread and bool(read or body.tokens)

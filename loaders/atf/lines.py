"""A tablet's physical lines as logical ones: joined, parted and sorted by kind."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal

from loaders import limits
from loaders.atf import inline
from loaders.atf.body import parse_body
from loaders.atf.states import is_bare_state, is_plainly_a_loss
from loaders.atf.tags import is_bare_tag
from loaders.atf.typography import plain
from loaders.records import Remark

LineKind = Literal["id", "tag", "state", "comment", "link", "entry", "translation", "unreadable"]

LABEL = re.compile(
    r"""
    (   \d[\w.'?!*+/-]*?                            # `2`, `5'` or `1.a1`;
      | (?![MN]\d) [a-z]{1,4} (?:[\d'+.-][\w.'+-]*?)?  # or `a` or `r1`, if an entry follows
    )
    \. ('*) (?:[ ]|$)                               # its full stop, and primes put after that
    """,
    re.I | re.A | re.VERBOSE,
)
# After the `#` of `#atf: lang`, however it is mistyped; but `# at Langdon's word` is prose.
LANGUAGE = r"(?!at lang\w)at\w{0,2}[:;.,]?\s*lang"
_KIND_BY_MARK: dict[str, LineKind] = {"@": "tag", "$": "state", "#": "comment"}
_MARK = re.compile(r"[@$#]|>>|<<(?!.*>>)|\|\|(?!M\d)|//|=[:{=]")
_MISTYPED_LABEL = re.compile(
    r"""
    ( \d+[a-z]?'* (?:\.[a-z]\d?'*)? )   # a label, and then
    (?: [ ]?[.:)] (?!\.)                # `2.M288`, `2:` or `2)`,
      | [ ] (?!\(|N\d)                  # a space, unless the number is a digit's count,
      | (?=[|\[])                       # or at once a compound or a bracket
    )
    """,
    re.I | re.A | re.VERBOSE,
)
# Where the next line starts, if a line break was lost.
_RUN_TOGETHER = re.compile(
    r"""
    (?<=[ \])]) (?=                                 # after a space or a closing bracket:
        \d+[a-zA-Z]?'*\. (?:[a-zA-Z]\d?'*\.)? [ ]   # a label,
      | \$[ ]?[a-z(]                                # a `$` remark,
      | \#(?:[ ]?header|tr\.|atf:)                  # or a known kind of comment;
    )
    | (?=@(?:tablet|obverse|reverse|column|top|bottom|left|right|edge|seal|envelope)\b)  # any tag
    """,
    re.VERBOSE,
)
_FREE_TEXT = re.compile(r"#(?!atf)|\$|@h\d")  # which may quote a label or a tag
_STANDARD_PRIMES = str.maketrans({"\u2032": "'", "\u2033": "''", "\u2034": "'" * 3})
_MERGE_MARK = re.compile(r"([<=>|])\1{6}(?: |$)")
_UNRESOLVED = "this marks an unresolved merge conflict, so neither version is read. Keep one"
_LONGEST_STATE = 5  # words; a longer indented line is prose that happens to start like one
_TRANSLATION_ENDS = re.compile(r"@(?:end translation|transliteration)", re.I)


@dataclass(slots=True)
class Line:
    kind: LineKind
    offset: int  # physical lines below the tablet's first
    source: str
    content: str
    label: str = ""
    remarks: list[Remark] = field(default_factory=list)
    number: int = 0  # in its id


def logical_lines(atf: str) -> list[Line]:
    """The non-blank lines. They are counted for ids, all but the continuation of an entry."""
    lines: list[Line] = []
    number = margin = 0
    is_translation = is_in_conflict = False
    for offset, physical in enumerate(atf.split("\n")):
        source = physical.strip()
        text = " ".join(plain(source[: limits.LINE_CHARACTERS + 1]).split())
        indent = len(physical) - len(physical.lstrip())
        is_translation |= text.lower().startswith("@translation")
        if len(source) > limits.LINE_CHARACTERS:
            remark = f"the line is over the limit of {limits.LINE_CHARACTERS:,} characters"
            gathered = [Line("unreadable", offset, source, "", "", [("unreadable", remark)])]
        elif not text:
            continue
        elif is_in_conflict:
            gathered = [Line("unreadable", offset, source, "")]
            is_in_conflict = not text.startswith(">>>>>>>")
        elif _MERGE_MARK.match(text):
            gathered = [Line("unreadable", offset, source, "", "", [("unreadable", _UNRESOLVED)])]
            is_in_conflict = text.startswith("<")
        elif is_translation:
            gathered = [Line("translation", offset, source, text)]
            is_translation = not _TRANSLATION_ENDS.match(text)
        else:
            gathered = list(_part(text, source, offset, is_first=not lines))
        if lines and indent > margin and _continues_remark(lines[-1], gathered[0]):
            lines[-1].content += f" {text}"
            lines[-1].source += f" {source}"
            number += len(gathered)
            continue
        margin = indent
        if lines and indent and _continues_entry(lines[-1], gathered[0]):
            lines[-1].content += f" {gathered[0].content}"
            lines[-1].source += f"\n {gathered[0].source}"
            del gathered[0]
        for line in gathered:
            line.number, number = number, number + 1
        lines += gathered
    return lines


def _continues_remark(above: Line, line: Line) -> bool:
    if above.kind not in ("comment", "state") or _MARK.match(line.source) or not line.content:
        return False
    if line.kind in ("state", "tag") and len(line.content.split()) <= _LONGEST_STATE:
        return False
    is_entry = line.kind == "entry" and _is_entry(line.content)
    return not (is_entry and (line.label or "," in line.content))


def _continues_entry(above: Line, line: Line) -> bool:
    """An indented line without a label goes on from the entry above, unless both are whole."""
    if above.kind != "entry" or line.kind != "entry" or line.label:
        return False
    within_limit = len(above.content) + len(line.content) <= limits.LINE_CHARACTERS
    return within_limit and not ("," in above.content and "," in line.content)


def _part(text: str, source: str, offset: int, is_first: bool) -> Iterator[Line]:
    pieces = [text] if _FREE_TEXT.match(text) else _pieces(text, is_first)
    for index, piece in enumerate(pieces):
        as_written = source if len(pieces) == 1 else piece
        if is_first and index == 0:
            line = Line("id", offset, as_written, piece)
        else:
            line = _classify(piece, as_written, offset)
        if index:
            line.remarks.append(("repair", f"'{piece[:40]}' ran on from the line before it"))
        elif line.kind in ("entry", "tag") and plain(source) != source.translate(_STANDARD_PRIMES):
            line.remarks.append(("repair", "replaced typographic characters with plain ones"))
        yield line


def _pieces(text: str, is_first: bool) -> list[str]:
    outside_remarks = inline.REMARK.sub(lambda match: "_" * len(match[0]), text)
    cuts = [0, *(match.start() for match in _RUN_TOGETHER.finditer(outside_remarks)), len(text)]
    pieces: list[str] = []
    for piece in filter(None, (text[start:end].strip() for start, end in pairwise(cuts))):
        in_free_text = bool(pieces) and (pieces[-1][0] in "#$" or (is_first and len(pieces) == 1))
        if in_free_text and piece[0].isdigit() and "," not in piece:
            pieces[-1] += f" {piece}"
        else:
            pieces.append(piece)
    return pieces


def _classify(text: str, source: str, offset: int) -> Line:
    def line(kind: LineKind, content: str, label: str = "", repair: str = "") -> Line:
        return Line(kind, offset, source, content, label, [("repair", repair)] if repair else [])

    if (label := LABEL.match(text)) and (text[0].isdigit() or _is_entry(text[label.end() :])):
        return line("entry", text[label.end() :], label[1] + label[2])
    bare = text.lstrip("&@ ")
    if text[0] == "&" or (text[0] != "$" and is_bare_state(bare)):
        return line("state", bare, repair=f"read '{text[:40]}' as a '$' remark")
    if mark := _MARK.match(text):
        kind = _KIND_BY_MARK.get(mark[0], "link")
        content = text[mark.end() :].strip()
        if kind in ("state", "comment") and is_bare_tag(content):
            return line("tag", content, repair=f"read '{text}' as '@{content}'")
        if kind == "comment" and is_plainly_a_loss(content):
            return line("state", content, repair=f"read '{text[:40]}' as a '$' remark")
        return line(kind, content)
    if is_bare_tag(text):
        return line("tag", text, repair=f"read '{text}' as '@{text}'")
    if (label := _MISTYPED_LABEL.match(text)) and _is_entry(rest := text[label.end() :].strip()):
        return line(
            "entry", rest, label[1], f"read the label '{label[0].strip()}' as '{label[1]}.'"
        )
    if _is_entry(text):
        return line("entry", text, repair="the entry has no label")
    message = f"'{text[:40]}' is not ATF: start an entry with a label, and a comment with #"
    return Line("unreadable", offset, source, text, "", [("unreadable", message)])


def _is_entry(text: str) -> bool:
    body = parse_body(text)
    unread = sum(kind == "unreadable" for kind, _ in body.remarks)
    read = len(body.signs) + len(body.numerals)
    return read >= unread and bool(read or body.tokens)

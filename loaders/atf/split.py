"""A file's text as one stretch of text for each tablet."""

import re
from collections.abc import Iterator
from itertools import takewhile

from loaders import limits
from loaders.atf import names
from loaders.atf.lines import LANGUAGE
from loaders.atf.typography import plain
from loaders.records import Problem, TabletText

_ID_LINE = re.compile(r"([&@$#%*]{0,2}) ?([PX] ?\d{1,7}|\d{4,7})(?!\w)[#?!*]*( ?=)?", re.I | re.A)
_OPENS_TABLET = re.compile(r"#atf|@tablet|@obverse", re.I)
_OPENS_SURELY = re.compile(r"#atf|@tablet", re.I)
# Files joined without a final line end put an id in the middle of a line.
_ID_RUN_ON = re.compile(r"(?<=[^\s&])[ \t]*(?=&[PX]\d{6} ?=)")
_CATALOGUE_FIELD = re.compile(r"[A-Z][A-Za-z ().'/-]{2,40}:(?: |$)|```")
_STRUCTURE = re.compile(
    rf"(?P<language>#\s?{LANGUAGE})"
    r"|(?P<tablet>@tablet)|(?P<obverse>@obverse)|(?P<reverse>@reverse)"
    r"|(?P<part>@(?:envelope|fragment|object|bulla|prism))|(?P<entry>\d\S*\. )"
    r"|(?P<translation>@translation)",
    re.I,
)
_LONGEST_OPENING = 30  # lines above a tablet's first entry
_NO_ID = "left out a tablet that has no '&' line. Give it one, such as '&X000001 = Its name'"


def split_tablets(text: str, source: str, problems: list[Problem]) -> Iterator[TabletText]:
    lines = _numbered_lines(text, source, problems)
    plain_lines = [plain(line[: limits.LINE_CHARACTERS]).strip() for _, line in lines]
    filled = [index for index, line in enumerate(plain_lines) if line]
    following = [plain_lines[index] for index in filled[1:]] + [""]
    starts = [
        index
        for index, below in zip(filled, following, strict=False)
        if _starts_tablet(plain_lines[index], below)
    ]
    if starts and filled[0] < starts[0]:
        first = lines[filled[0]][0]
        if _has_entries(plain_lines[: starts[0]]):
            problems.append(Problem("left-out", source, first, _NO_ID))
        else:
            message = "passed over the text above the first '&' line"
            problems.append(Problem("skipped", source, first, message))
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=False):
        if restart := _second_opening(plain_lines[start:end]):
            end = start + restart
            problems.append(Problem("left-out", source, lines[end][0], _NO_ID))
        stop = start + _length_without_catalogue(plain_lines[start:end])
        if stop < end:
            message = "passed over the catalogue text between tablets"
            problems.append(Problem("skipped", source, lines[stop][0], message))
        atf = "\n".join(line for _, line in lines[start:stop]).strip()
        if tablet := _tablet(atf, plain_lines[start], source, lines[start][0], problems):
            yield tablet


def _numbered_lines(text: str, source: str, problems: list[Problem]) -> list[tuple[int, str]]:
    lines = []
    for number, line in enumerate(text.split("\n"), 1):
        may_hide_id = "&" in line[1:] and len(line) <= limits.LINE_CHARACTERS
        pieces = _ID_RUN_ON.split(line) if may_hide_id else [line]
        if len(pieces) > 1:
            problems.append(Problem("repair", source, number, "a new tablet starts in mid-line"))
        lines += [(number, piece) for piece in pieces]
    return lines


def _starts_tablet(line: str, below: str) -> bool:
    if match := _ID_LINE.match(line):
        mark, number, equals = match.groups()
        if "&" in mark:
            return True
        if not mark and equals and not number.isdigit():
            return True
        return bool(equals and _OPENS_TABLET.match(below))
    if line.startswith("&"):  # otherwise a remark that was meant to start with `$`
        return bool((_OPENS_TABLET if "=" in line else _OPENS_SURELY).match(below))
    return False


def _second_opening(lines: list[str]) -> int | None:
    """Where another tablet starts without an id: the opening lines come again after entries."""
    seen: set[str] = set()
    for index, line in enumerate(lines):
        kind = (match := _STRUCTURE.match(line)) and match.lastgroup
        if kind != "language" and "translation" in seen:  # which repeats the text's tags
            continue
        is_repeated = {
            "language": kind == "language" and not _is_stray(lines, index),
            "tablet": "tablet" in seen or "part" not in seen,
            "obverse": seen >= {"obverse", "reverse"} and "part" not in seen,
        }
        if kind and "entry" in seen and is_repeated.get(kind) and _counts_anew(lines, index):
            return index
        seen.add(kind or "")
    return None


def _is_stray(lines: list[str], index: int) -> bool:
    """Whether a language line stands among the tags of a later face or column."""
    above = next(filter(None, reversed(lines[:index])), "")
    below = takewhile(lambda line: not line[:1].isdigit(), lines[index + 1 :])
    tags = [line for line in (above, *below) if line.startswith("@")]
    return bool(tags) and not any(map(_OPENS_TABLET.match, tags))


def _counts_anew(lines: list[str], start: int) -> bool:
    """A text may go back to its obverse, but then its columns or labels run on."""
    opening = lines[start : start + _LONGEST_OPENING]
    numbers = (match[1] for line in opening if (match := re.match(r"(?:@column )?(\d+)", line)))
    return next(numbers, "") == "1"


def _has_entries(lines: list[str]) -> bool:
    return any(re.match(r"\d\S*\. .*,", line) for line in lines)


def _length_without_catalogue(lines: list[str]) -> int:
    """CDLI's text export puts the next tablet's catalogue fields below this tablet."""
    length = len(lines)
    for index in range(len(lines) - 1, 0, -1):
        if _CATALOGUE_FIELD.match(lines[index]):
            length = index
        elif re.match(r"[@$#>]|\d\S*\. |.*\(N\d", lines[index]):
            break
    return length


def _tablet(
    atf: str, id_line: str, source: str, line: int, problems: list[Problem]
) -> TabletText | None:
    match = _ID_LINE.match(id_line)
    tablet_id = match and names.tablet_id(match[2])
    if not tablet_id:
        message = f"left out '{id_line[:40]}': an id is P or X and six digits, as in &X000001"
        problems.append(Problem("left-out", source, line, message))
        return None
    if sum(map(bool, atf.split("\n"))) > limits.TABLET_LINES:
        message = f"left out {tablet_id}: it is over the limit of {limits.TABLET_LINES:,} lines"
        problems.append(Problem("left-out", source, line, message))
        return None
    if id_line.partition("=")[0].rstrip() != f"&{tablet_id}":
        message = f"read the id in '{id_line[:40]}' as &{tablet_id}"
        problems.append(Problem("repair", source, line, message, tablet_id))
    return TabletText(tablet_id, atf, source, line)

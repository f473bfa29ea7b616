"""The editor's words on the state of the tablet, as in `$ rest of reverse missing`."""

import re
from difflib import get_close_matches

from loaders.atf.tags import EDGES, FACES
from loaders.records import Remark

_LOSSES = ("broken", "damaged", "destroyed", "effaced", "illegible", "missing", "traces")
_LOSS = re.compile(rf"\b(?:{'|'.join(_LOSSES)}|gone|lost|not given)\b", re.I)
_OF_A_PICTURE = re.compile(r"\W*(?:\w+ of (?:an? )?)?(?:seal|image)", re.I)
_SCOPE = (
    r"(?:(?:at least|at most|about) )?(?:(?:n|several|some|\d+(?:-\d+)?) )?"
    r"(?:(?:rest|start|beginning|middle|end)(?: of)? )?"
    rf"(?:(?:(?P<surface>{'|'.join(FACES + EDGES)})|tablet|surface|(?:column|line|case)s?) )?"
)
_HARMLESS = re.compile(
    rf"""
      blank | spaces? | vacat | empty | uninscribed | anepigraphic | no | linguistic | content
    | single | double | triple | rulings? | ruled | erasures? | erased | rewritten | sic
    | scribal | design | SD\w* | PES\w* | drawing | unbroken | intact
    | rest | start | beginning | middle | end | tablet | surface | (?:column|line|case)s?
    | {"|".join(FACES + EDGES)} | \d+ | n | several | some | about | at | least | most
    | to | an? | of | and | is | on | the
    """,
    re.I | re.VERBOSE,
)
_STRICT = re.compile(rf"\(?{_SCOPE}(?P<state>[a-z]+)[ ?!*)]*", re.I)
_BARE = re.compile(rf"{_SCOPE}(?:{'|'.join(_LOSSES)}|blank)\b", re.I)


def is_bare_state(text: str) -> bool:
    """Whether `text` is such a remark even without its `$`."""
    return bool(_BARE.match(text))


def is_plainly_a_loss(text: str) -> bool:
    """Whether a comment such as `rest broken` says just that, and so was meant as a `$` remark."""
    strict = _STRICT.fullmatch(text)
    return bool(strict and " " in text.strip(" ?!*") and strict["state"].lower() in _LOSSES)


def tells_of_loss(text: str, remarks: list[Remark]) -> bool:
    """Only a remark that we know leaves the text whole."""
    clauses = [clause for clause in re.split(r"[;,]", text) if not _OF_A_PICTURE.match(clause)]
    if any(map(_LOSS.search, clauses)):
        return True
    if all(_HARMLESS.fullmatch(word) for clause in clauses for word in re.findall(r"\w+", clause)):
        return False
    strict = _STRICT.fullmatch(text)
    meant = get_close_matches(strict["state"].lower(), _LOSSES, 1, 0.8) if strict else []
    message = f"took the unknown remark '{text[:40]}' for a loss. If it is none, start it with #"
    remarks.append(("repair", f"read '{text[:40]}' as {meant[0]}" if meant else message))
    return True


def surface_named(text: str) -> str | None:
    strict = _STRICT.fullmatch(text)
    return strict["surface"].lower() if strict and strict["surface"] else None

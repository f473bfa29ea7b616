"""The editor's words on the state of the tablet, as in `$ rest of reverse missing`."""

import re
from difflib import get_close_matches

from loaders.atf.tags import EDGES, FACES
from loaders.records import Remark

_LOSSES = ("broken", "damaged", "destroyed", "effaced", "illegible", "missing", "traces")
_LOSS = re.compile(rf"\b(?:{'|'.join(_LOSSES)}|gone|lost|not given)\b", re.I)
_OF_A_SEAL = re.compile(r"\W*(?:\w+ of (?:a )?)?seal", re.I)
_SCOPE = (
    r"(?:(?:at least|at most|about) )?(?:(?:n|several|some|\d+(?:-\d+)?) )?"
    r"(?:(?:rest|start|beginning|middle|end)(?: of)? )?"
    rf"(?:(?:(?P<surface>{'|'.join(FACES + EDGES)})|tablet|surface|(?:column|line|case)s?) )?"
)
_STRICT = re.compile(rf"\(?{_SCOPE}(?P<state>[a-z]+)[ ?!*)]*", re.I)
_BARE = re.compile(rf"{_SCOPE}(?:{'|'.join(_LOSSES)}|blank)\b", re.I)


def is_bare_state(text: str) -> bool:
    """Whether `text` is such a remark even without its `$`."""
    return bool(_BARE.match(text))


def tells_of_loss(text: str, remarks: list[Remark]) -> bool:
    if _LOSS.search(text):
        return not _OF_A_SEAL.match(text)
    strict = _STRICT.fullmatch(text)
    for meant in get_close_matches(strict["state"].lower(), _LOSSES, 1, 0.8) if strict else ():
        remarks.append(("repair", f"read '{text[:40]}' as {meant}"))
        return True
    return False


def surface_named(text: str) -> str | None:
    strict = _STRICT.fullmatch(text)
    return strict["surface"].lower() if strict and strict["surface"] else None

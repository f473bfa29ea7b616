"""What an id names, from its shape, and its one spelling from what a user typed."""

import re

from kb.numerals.systems import SYSTEM_IDS
from loaders.atf import names
from loaders.atf.typography import plain

_SHAPES = {
    "Tablet": r"[PX]\d{6,7}",
    "Entry": r"[PX]\d{6,7}:\d+",
    "Numeral": r"[PX]\d{6,7}:\d+:num(?::\d+)?",
    "Sum": r"[PX]\d{6,7}:\d+:num(?::\d+)?:sum",
    "Note": r"note-\w+",
    "Finding": r"[a-z-]+:[PX]\d.*",
    "Feature": r"[A-Z_]+=.+",
    "Rate": r"(?:run|conversion):[^:]+:\d+(?:/\d+)?",
    "Ratio": r"[^:]+:[^:]+:\d+(?:/\d+)?",
    "Digit": r"N\d\d[\w~]*",
    "System": "|".join(SYSTEM_IDS),
}
_SHAPE = re.compile("|".join(f"(?P<{label}>{shape})" for label, shape in _SHAPES.items()), re.A)


def label_of(node_id: str) -> str | None:
    if match := _SHAPE.fullmatch(node_id):
        return match.lastgroup
    return "Sign" if names.sign(node_id) == node_id else None


def canonical(text: str) -> str:
    """`M056~f` from `M56~F`, `P008014:6:num` from `p8014:6:NUM`; other text is left as it is."""
    text = plain(text).strip()
    tablet, colon, rest = text.partition(":")
    if tablet_id := names.tablet_id(tablet):
        return f"{tablet_id}{colon}{rest.lower()}"
    return names.sign(text) or text


def tablet_of(node_id: str) -> str:
    return node_id.partition(":")[0]


def entry_of(node_id: str) -> str:
    return ":".join(node_id.split(":")[:2])

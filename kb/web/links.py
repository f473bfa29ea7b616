"""Addresses for ids, and for other views of the current page."""

import re
from functools import lru_cache
from typing import Any
from urllib.parse import quote, urlencode

from flask import request

from kb.analysis.names import ids
from kb.notes.claims import is_a_query
from loaders.atf import names

_HAVE_PAGES = ("Tablet", "Seal", "Sign", "Sequence", "Digit", "Numeral", "Ratio", "Rate")
_PLACE = re.compile(r"\b([PX]\d{6,7}(?::\d+(?::num(?::\d+)?)?)?)")
_PLAIN_IN_A_PATH = ":~+@()/*"


def address_of(value: object) -> str | None:
    """The page about `value`, if it is an id that has one."""
    return _address_of(value) if isinstance(value, str) else None


@lru_cache(maxsize=2**14)
def _address_of(node_id: str) -> str | None:
    label = ids.label_of(node_id)
    if label in ("Entry", "Sum"):
        return line_address(node_id)
    if label == "Ratio" and not all(map(names.sign, node_id.split(":")[:2])):
        return None
    if label and label in _HAVE_PAGES:
        return f"/{label.lower()}/{quote(node_id, safe=_PLAIN_IN_A_PATH)}"
    return None


def pattern_address(pattern: str) -> str:
    """A sign or a family has a page of its own, which a static site has too."""
    if " " in pattern:
        return with_arguments("/concordance", signs=pattern)
    return f"/sign/{quote(pattern, safe=_PLAIN_IN_A_PATH)}"


def dossier_address(selection: str) -> str:
    return with_arguments("/dossier", **{"in": selection})


def claim_address(claim: str) -> str:
    if is_a_query(claim):
        return with_arguments("/console", q=claim, test=1)
    return with_arguments("/test", claim=claim)


def lines_address(question: str, sign: str, column: str) -> str:
    """The lines behind one count, for the same place and selection as this page has."""
    use = column.removesuffix("_tablets") if column.endswith("_tablets") else None
    shared = {name: request.args.get(name) or None for name in ("place", "in")}
    return with_arguments(f"/question/{question}", sign=sign, use=use, **shared)


def line_address(node_id: str) -> str:
    return f"/tablet/{ids.tablet_of(node_id)}#{ids.entry_of(node_id)}"


def with_ids(text: str) -> list[str]:
    """Prose and the ids of tablets or numerals in it, by turns."""
    return _PLACE.split(text)


def with_arguments(path: str, /, **arguments: Any) -> str:
    given = {key: value for key, value in arguments.items() if value is not None}
    query = urlencode(given, doseq=True)
    return f"{path}?{query}" if query else path


def this_page(**changes: Any) -> str:
    """The current address with some of its arguments changed; None removes one."""
    arguments = request.args.to_dict(flat=False) | {"done": None} | changes
    return with_arguments(quote(request.path, safe=_PLAIN_IN_A_PATH), **arguments)

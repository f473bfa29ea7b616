"""The explorer's sections. Each has a few first pages, of which the menu links to one."""

from typing import NamedTuple

from flask import request

from kb.web.links import at


class Section(NamedTuple):
    name: str
    pages: dict[str, str]  # titles by address
    is_current: bool


_SECTIONS = {
    "Tablets": {"/tablets": "All tablets", "/dossiers": "Dossiers", "/findings": "To check"},
    "Signs": {"/signs": "All signs", "/sequences": "Sequences"},
    "Totals": {"/totals": "Totals"},
    "Arithmetic": {"/ratios": "Ratios", "/rates": "Rates"},
    "Ask": {"/questions": "Questions", "/console": "Console"},
    "Test": {"/test": "Test a claim", "/try": "Try a tablet"},
    "Notes": {"/notes": "Notes"},
}


def menu() -> list[Section]:
    """Without those that a static site lacks."""
    return [
        Section(name, pages, request.path.startswith(tuple(p.removesuffix("s") for p in pages)))
        for name, pages in _SECTIONS.items()
        if all(map(at, pages))
    ]

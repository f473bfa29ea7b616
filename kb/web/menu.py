"""The explorer's sections. Each has a few first pages, of which the menu links to one."""

from typing import NamedTuple

from flask import request

from kb.web.site import site


class Section(NamedTuple):
    name: str
    pages: dict[str, str]  # titles by address
    is_current: bool


_SECTIONS = {
    "Tablets": {
        "/tablets": "All tablets",
        "/dossiers": "Dossiers",
        "/compare": "Side by side",
        "/findings": "To check",
    },
    "Signs": {
        "/signs": "All signs",
        "/sequences": "Sequences",
        "/concordance": "Concordance",
        "/values": "Sound values",
    },
    "Totals": {"/totals": "Totals"},
    "Arithmetic": {"/ratios": "Ratios", "/rates": "Rates"},
    "Ask": {"/questions": "Questions", "/console": "Console"},
    "Test": {"/test": "Test a claim", "/test/saved": "Saved claims", "/try": "Try a tablet"},
    "Notes": {"/notes": "Notes"},
}


def menu() -> list[Section]:
    """Without those that a static site lacks."""
    sections = []
    for name, pages in _SECTIONS.items():
        is_current = request.path.startswith(tuple(path.removesuffix("s") for path in pages))
        if present := {path: title for path, title in pages.items() if site().at(path)}:
            sections.append(Section(name, present, is_current))
    return sections

"""How a page is cited: in a sentence, and as BibTeX."""

import re
from datetime import date
from typing import NamedTuple

from flask import request

from kb.web.links import this_page
from kb.web.site import site

# A static page cannot know where it will be put, so panels.js writes that in.
ADDRESS_TO_FILL = "the address of this page"

_LATEX = {"~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "\\": r"\textbackslash{}"}


class Citation(NamedTuple):
    title: str
    address: str | None  # None for the answer to a form, which has none
    day: str
    edition: str
    credit: str

    @property
    def place(self) -> str:
        return f"{self.address}, {self.day}" if self.address else self.day

    @property
    def bibtex(self) -> str:
        key = "-".join(["pekb", *re.findall(r"[A-Za-z0-9]+", self.title)[:6]])
        fields = {
            "title": f"{{{_escaped(self.title)}}}",
            "howpublished": _escaped(self.edition),
            "url": self.address and self.address.replace("{", "%7B").replace("}", "%7D"),
            "urldate": self.day,
            "year": self.day[:4],
            "note": _escaped(self.credit),
        }
        lines = (f"  {name} = {{{value}}},\n" for name, value in fields.items() if value)
        return f"@misc{{{key},\n{''.join(lines)}}}"


def citation(title: str, edition: str, credit: str) -> Citation:
    address = None
    if site().publisher:
        address = ADDRESS_TO_FILL
    elif request.method == "GET":
        address = request.host_url.rstrip("/") + this_page()
    return Citation(title, address, date.today().isoformat(), edition, credit)


def _escaped(text: str) -> str:
    return re.sub(r"[\\~^{}#$%&_]", lambda found: _LATEX.get(found[0], "\\" + found[0]), text)

"""How a page is cited: in a sentence, and as BibTeX."""

import re
from datetime import date
from typing import NamedTuple
from urllib.parse import urlsplit

from flask import request

from kb.analysis.names import ids
from kb.analysis.names.citing import cdli_address
from kb.web.commands import command_of_this_page
from kb.web.links import this_page
from kb.web.site import site

# A static page cannot know where it will be put, so panels.js writes that in.
ADDRESS_TO_FILL = "the address of this page"

_AUTHOR = "The proto-elamite-kb contributors"
_THIS_MACHINE = ("localhost", "127.0.0.1", "::1")
_LATEX = {"~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "\\": r"\textbackslash{}"}


class Citation(NamedTuple):
    title: str
    address: str | None  # one that others can open
    command: str | None  # that makes the view
    day: str
    edition: str
    credit: str

    @property
    def place(self) -> str:
        made_by = self.command and f"made with {self.command}"
        return ", ".join(filter(None, (self.address, made_by, self.day)))

    @property
    def bibtex(self) -> str:
        key = "-".join(["pekb", *re.findall(r"[A-Za-z0-9]+", self.title)[:6]])
        fields = {
            "author": f"{{{_AUTHOR}}}",
            "title": f"{{{_escaped(self.title)}}}",
            "howpublished": _escaped(". ".join(filter(None, (self.edition, self.command)))),
            "url": self.address and self.address.replace("{", "%7B").replace("}", "%7D"),
            "urldate": self.address and self.day,
            "year": self.day[:4],
            "note": _escaped(self.credit),
        }
        lines = (f"  {name} = {{{value}}},\n" for name, value in fields.items() if value)
        return f"@misc{{{key},\n{''.join(lines)}}}"


def citation(title: str, edition: str, credit: str) -> Citation:
    """An address on this machine is no use to a reader, so it is never given."""
    on_a_tablet = request.path.startswith(("/tablet/", "/numeral/"))
    named = ids.canonical(request.path.split("/")[2]) if on_a_tablet else ""
    address, command = cdli_address(ids.tablet_of(named)), None
    if site().publisher:
        address = ADDRESS_TO_FILL
    elif request.method == "GET":  # the answer to a form cannot be made again
        command = command_of_this_page()
        if urlsplit(request.host_url).hostname not in _THIS_MACHINE:
            address = request.host_url.rstrip("/") + this_page()
    return Citation(title, address, command, date.today().isoformat(), edition, credit)


def _escaped(text: str) -> str:
    return re.sub(r"[\\~^{}#$%&_]", lambda match: _LATEX.get(match[0], "\\" + match[0]), text)

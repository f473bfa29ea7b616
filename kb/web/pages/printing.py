"""A tablet or a dossier for print, or as SVG."""

import re
import shlex
from datetime import date

from flask import Blueprint, Response, render_template, request

from kb.analysis.names.citing import cdli_address
from kb.common.credits import GLYPHS, corpus_credit
from kb.queries.rendering import fit_for_xml
from kb.queries.selecting import Selected, select
from kb.views.citations import citations
from kb.views.status import edition
from kb.web import printing
from kb.web.citation import Citation
from kb.web.responses import as_download
from kb.web.site import site, wants

pages = Blueprint("printing", __name__)


@pages.get("/print")
def sheet() -> Response:
    selection, is_svg = request.args.get("in", ""), wants("svg")
    text = render_sheet(select(site().reader, selection), is_svg)
    if not is_svg:
        return Response(text)
    name = "-".join(re.findall(r"[\w~]+", selection, re.A)[:6]) or "dossier"
    return as_download(Response(text, mimetype="image/svg+xml"), name)


def render_sheet(selected: Selected, is_svg: bool) -> str:
    reader, glyphs = site().reader, site().glyphs
    manifest = reader.manifest
    strips = list(printing.strips_of(reader, sorted(selected.tablets), glyphs))
    drawn = sorted({drawing.name for strip in strips for drawing in strip.drawings})
    title = citations(reader, [selected.text]).get(selected.text, selected.text)
    form = "svg" if is_svg else "print"
    command = shlex.join(["kb", "export", form, "FILE", "--in", selected.text])
    about = date.today().isoformat(), edition(manifest), corpus_credit(manifest.synthetic)
    cited = Citation(title, cdli_address(selected.text), command, *about)
    notes = [
        *reader.cautions,
        f"\u201c{title}\u201d, {cited.place}. {cited.edition}.",
        cited.credit,
        *([GLYPHS] if drawn else []),
    ]
    # A static site shares its drawings between pages. Any other sheet stands by itself.
    address = _shared_drawing if site().publisher else glyphs.data_address
    sheet = render_template(
        "print.svg" if is_svg else "print.html",
        title=title,
        is_a_dossier=len(selected.tablets) > 1,
        width=printing.WIDTH,
        strips=[*strips, printing.footer(notes)],
        images={name: (f"g{number}", address(name)) for number, name in enumerate(drawn)},
    )
    return fit_for_xml(sheet)


def _shared_drawing(name: str) -> str | None:
    return site().at(f"/glyph/{name}")

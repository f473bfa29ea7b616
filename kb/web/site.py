"""What every page needs: the store, and an answer as HTML or JSON."""

from typing import Any, NamedTuple

from flask import Response, current_app, render_template, request

from kb.credits import GLYPHS, corpus_credit
from kb.errors import KbError
from kb.graph.results import Limits
from kb.queries.reader import Reader
from kb.queries.rendering import to_json
from kb.web.glyphs import Glyphs


class Site(NamedTuple):
    reader: Reader
    glyphs: Glyphs
    page_limits: Limits = Limits(seconds=10, rows=10_000)
    download_limits: Limits = Limits(seconds=60, rows=500_000)


def site() -> Site:
    found: Site = current_app.extensions["kb"]
    return found


def wants(form: str) -> bool:
    return request.args.get("format") == form


def page_number() -> int:
    text = request.args.get("page", "1")
    if not (text.isdecimal() and len(text) < 8 and int(text) > 0):
        raise KbError(f"'{text[:20]}' is not a page. Pages are numbered from 1.")
    return int(text)


def json_response(value: object) -> Response:
    return Response(to_json(value), mimetype="application/json")


def respond(template: str, data: dict[str, Any], **presentation: Any) -> Response:
    """`data` is the page's JSON form; `presentation` only serves the template."""
    reader = site().reader
    about = {"cautions": reader.cautions(), "credit": corpus_credit(reader.manifest().synthetic)}
    if wants("json"):
        return json_response(data | about)
    glyph_credit = GLYPHS if site().glyphs else None
    return Response(
        render_template(template, **data, **about, **presentation, glyph_credit=glyph_credit)
    )

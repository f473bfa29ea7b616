"""The Flask application."""

import mimetypes
from collections.abc import Collection
from functools import partial
from typing import Any
from urllib.parse import unquote_plus

from flask import Flask, Response, render_template, request
from jinja2 import Undefined
from jinja2.utils import missing
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge
from werkzeug.local import LocalProxy

from kb.analysis.numerals.systems import SYSTEMS
from kb.analysis.numerals.wording import percent
from kb.common.errors import KbError, NotFoundError
from kb.common.thresholds import SIGNIFICANT
from kb.notes.values import value_sets
from kb.queries import rendering
from kb.queries.record import Record
from kb.views import lines
from kb.views.totals import in_figures
from kb.web import guards, links, responses, terms
from kb.web.citation import citation
from kb.web.keys import Keys
from kb.web.menu import menu
from kb.web.messages import for_a_browser
from kb.web.pages import (
    arithmetic,
    dossiers,
    findings,
    home,
    ideas,
    notes,
    printing,
    queries,
    sequences,
    signs,
    tablets,
    totals,
    values,
)
from kb.web.site import Site, chosen_values, remarks, site, stops_an_export, wants
from kb.web.state import ExplorerState
from loaders.files import without_folders
from loaders.wording import some

# Windows takes these from its registry, which often has them wrong; browsers then refuse the files.
_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_SECTIONS = (
    home,
    tablets,
    dossiers,
    printing,
    signs,
    sequences,
    totals,
    arithmetic,
    findings,
    ideas,
    values,
    notes,
    queries,
)
_SYSTEM_OPTIONS = [(key, f"{key}, {system.name}") for key, system in SYSTEMS.items()]
_FOR_TEMPLATES = (
    *(
        links.address_of,
        links.claim_address,
        links.dossier_address,
        links.line_address,
        links.lines_address,
        links.pattern_address,
        links.this_page,
    ),
    *(links.with_arguments, links.with_ids, responses.citation_of, responses.csv_address),
    *(
        chosen_values,
        citation,
        menu,
        responses.csv_name,
        terms.unexplained,
        lines.around,
        lines.sides,
        lines.unlike,
        lines.with_own_digits,
        lines.words,
        responses.link_to,
        responses.place_of,
    ),
)


class _Undefined(Undefined):
    """A record's fields are declared, so asking for another is a fault, and not an empty text."""

    def __init__(self, hint: str | None = None, obj: object = missing, **more: Any) -> None:
        if isinstance(obj, Record):
            raise TypeError(f"{type(obj).__name__} has no {more['name']}")
        super().__init__(hint, obj, **more)


def create_app(
    served: Site, hosts: Collection[str] = guards.LOOPBACK_NAMES, keys: Keys | None = None
) -> Flask:
    for suffix, kind in _TYPES.items():
        mimetypes.add_type(kind, suffix)
    app, state = Flask(__name__), ExplorerState()
    app.extensions.update({"kb": served, "kb-explorer-state": state})
    app.config["MAX_CONTENT_LENGTH"] = app.config["MAX_FORM_MEMORY_SIZE"] = guards.MOST_FORM_BYTES
    app.before_request(partial(guards.check_host, hosts))
    if keys:
        app.before_request(keys.check)
    app.before_request(partial(guards.check_post, state.token))
    app.after_request(guards.with_headers)
    for section in _SECTIONS:
        app.register_blueprint(section.pages)
    app.register_error_handler(KbError, _users_error)
    app.register_error_handler(HTTPException, _http_error)

    app.jinja_env.undefined = _Undefined
    app.jinja_env.policies["json.dumps_kwargs"] = {"sort_keys": True, "default": Record.as_row}
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    app.jinja_env.globals.update(
        {function.__name__: function for function in _FOR_TEMPLATES},
        at=served.at,
        wants=wants,
        warnings=LocalProxy(remarks),
        value_set_options=lambda: [(name, name) for name in value_sets(site().reader.corpus.notes)],
        glyphs=served.glyphs,
        is_live=served.publisher is None,
        is_writable=LocalProxy(lambda: site().is_writable),
        token=state.token,
        significant=SIGNIFICANT,
        systems=SYSTEMS,
        system_options=_SYSTEM_OPTIONS,
        system_or_measure_options=[("count", "a count"), ("volume", "a volume"), *_SYSTEM_OPTIONS],
    )
    app.jinja_env.filters.update(
        display=rendering.display,
        for_a_browser=for_a_browser,
        in_figures=in_figures,
        percent=percent,
        some=some,
        thousands="{:,}".format,
    )
    app.jinja_env.tests["starts_with"] = str.startswith
    return app


def _users_error(error: KbError) -> Response:
    if stops_an_export(error):
        page = unquote_plus(request.full_path).removesuffix("?")
        raise KbError(f"No site was written, since its page {page} failed. {error}") from None
    store = site().workspace.store.name
    message = str(error).replace(store, without_folders(store))
    return _error_page(message, 404 if isinstance(error, NotFoundError) else 400)


def _http_error(error: HTTPException) -> Response:
    if isinstance(error, RequestEntityTooLarge):
        return _error_page(f"A form may hold {guards.MOST_FORM_BYTES:,} bytes. Send less.", 413)
    return _error_page(error.description or error.name, error.code or 500)


def _error_page(message: str, status: int) -> Response:
    if wants("json"):
        response = responses.json_response({"error": message})
    else:
        # What a scholar wrote is shown again, so that a refused form loses nothing.
        sent = (request.form.get(name) for name in ("target", "text") if status != 413)
        typed = "\n".join(filter(None, sent))
        page = render_template("error.html", message=message, status=status, typed=typed)
        response = Response(page)
    response.status_code = status
    return response

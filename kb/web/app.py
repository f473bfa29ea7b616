"""The Flask application, and the checks that every request passes."""

from collections.abc import Collection
from urllib.parse import urlsplit

from flask import Flask, Response, render_template, request
from werkzeug.exceptions import HTTPException

from kb.errors import KbError, NotFoundError
from kb.numerals.wording import percent
from kb.queries import rendering
from kb.web import links
from kb.web.pages import pages
from kb.web.queries import queries
from kb.web.site import Site, json_response, wants

LOOPBACK_NAMES = ("localhost", "127.0.0.1", "::1")
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
        "base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
}


def create_app(site: Site, hosts: Collection[str] = LOOPBACK_NAMES) -> Flask:
    app = Flask(__name__)
    app.extensions["kb"] = site
    app.register_blueprint(pages)
    app.register_blueprint(queries)
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    app.jinja_env.globals.update(
        address_of=links.address_of,
        words=links.words,
        with_ids=links.with_ids,
        this_page=links.this_page,
        glyphs=site.glyphs,
    )
    app.jinja_env.filters.update(
        display=rendering.display, percent=percent, thousands="{:,}".format
    )

    @app.before_request
    def check_host() -> Response | None:
        """A page elsewhere could point its own name at this machine and read the answers."""
        if _host_name() in hosts:
            return None
        message = "This host name is not allowed. Start the explorer with --allow-host NAME.\n"
        return Response(message, 400, mimetype="text/plain")

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response

    @app.errorhandler(KbError)
    def users_error(error: KbError) -> Response:
        return _error_page(str(error), 404 if isinstance(error, NotFoundError) else 400)

    @app.errorhandler(HTTPException)
    def http_error(error: HTTPException) -> Response:
        return _error_page(error.description or error.name, error.code or 500)

    return app


def _host_name() -> str | None:
    try:
        return urlsplit(f"//{request.headers.get('Host', '')}").hostname
    except ValueError:
        return None


def _error_page(message: str, status: int) -> Response:
    if wants("json"):
        response = json_response({"error": message})
    else:
        response = Response(render_template("error.html", message=message, status=status))
    response.status_code = status
    return response

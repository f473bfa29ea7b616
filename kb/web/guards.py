"""The checks that keep other sites from reading or writing through a scholar's browser."""

import hmac
from collections.abc import Collection
from urllib.parse import urlsplit

from flask import Response, abort, request

LOOPBACK_NAMES = ("localhost", "127.0.0.1", "::1")
MOST_FORM_BYTES = 2**20
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
        "base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    # With no-referrer, browsers would send our own forms without their origin.
    "Referrer-Policy": "same-origin",
}


def check_host(hosts: Collection[str]) -> Response | None:
    """A page elsewhere could point its own name at this machine and read the answers."""
    try:
        if urlsplit(f"//{request.headers.get('Host', '')}").hostname in hosts:
            return None
    except ValueError:
        pass
    message = "This host name is not allowed. Start the explorer with --allow-host NAME.\n"
    return Response(message, 400, mimetype="text/plain")


def check_post(token: str) -> None:
    if request.method != "POST" or request.routing_exception:
        return
    if request.headers.get("Origin", "").partition("://")[2] != request.headers["Host"]:
        abort(403, "This form was not sent from the explorer's own pages, so nothing was done.")
    if not hmac.compare_digest(request.form.get("token", "").encode(), token.encode()):
        abort(403, "Nothing was done, as the form is out of date. Reload its page and try again.")


def with_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    return response

"""The key that keeps other users of this computer out of a scholar's notes, as Jupyter's does."""

import hmac
import os
import secrets
from contextlib import suppress
from datetime import timedelta

import platformdirs
from flask import Response, after_this_request, g, redirect, request
from werkzeug.datastructures import ImmutableMultiDict
from werkzeug.wrappers import Response as Redirect

from kb.common.errors import KbError
from kb.notes.note import digest
from kb.web.links import this_page
from kb.web.site import site, wants_data
from loaders.cache import APPLICATION

COOKIE = "kb-key"

_REMEMBERED_FOR = timedelta(days=365)
_LEAST_LENGTH = 32
_LOCKED = (
    "This store has notes, so it opens only with its key. Use the whole address that `kb serve` "
    "printed. To share it, start that with --read-only.\n"
)


def users_key() -> str:
    """The same at every start, so that bookmarks and open pages go on working."""
    path = platformdirs.user_state_path(APPLICATION) / "explorer-key"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with open(path, "a+", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
            if file.tell() < _LEAST_LENGTH:
                file.write(secrets.token_urlsafe())
            file.seek(0)
            return file.read().strip()
    except OSError as error:
        raise KbError(
            f"Cannot keep the explorer's key in {path}: {error.strerror}. Mend that, or start it "
            "with --read-only."
        ) from None


class Keys:
    def __init__(self, lasting: str) -> None:
        self.lasting = lasting
        # Other users can read a browser's command line, so that gets a key which works once.
        self.for_one_use = secrets.token_urlsafe()

    def check(self) -> Response | Redirect | None:
        """A visitor without the key can only read, and only a store that has no notes."""
        given = request.args.get("key", "")
        is_given = _is(given, self.lasting) or _is(given, self.for_one_use)
        if _is(given, self.for_one_use):
            self.for_one_use = secrets.token_urlsafe()
        if is_given:
            after_this_request(self._remembered)
        elif not _is(request.cookies.get(COOKIE, ""), self.lasting):
            g.site = site()._replace(is_writable=False)
            if _has_notes():
                return Response(_LOCKED, 403, mimetype="text/plain")
        if not given:
            return None
        # An address is cited and passed on, so the key must leave it.
        others = [item for item in request.args.items(multi=True) if item[0] != "key"]
        request.args = ImmutableMultiDict(others)
        return None if wants_data() else redirect("/" + this_page().lstrip("/\\"))

    def _remembered(self, response: Response) -> Response:
        response.set_cookie(COOKIE, self.lasting, _REMEMBERED_FOR, httponly=True, samesite="Lax")
        return response


def _is(given: str, key: str) -> bool:
    return hmac.compare_digest(given.encode(), key.encode())


def _has_notes() -> bool:
    with suppress(KbError):  # its message is not for a stranger either
        manifest, corpus, _ = site().workspace.state()
        return bool(corpus.notes) or manifest.notes_digest != digest([])
    return True

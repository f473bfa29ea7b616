"""Sets of sound values: listing, adding and removing them, and testing one against words."""

from itertools import groupby
from operator import attrgetter
from typing import Any

from flask import Blueprint, Response, redirect, request
from werkzeug.wrappers import Response as Redirect

from kb.analysis.signs.sound_values import DEFAULT_SET
from kb.common.errors import KbError
from kb.web.links import with_arguments
from kb.web.pages.ideas import verdict_page
from kb.web.responses import refused, respond
from kb.web.site import kept, remarks, require_writable, sent_file, site
from kb.web.state import Effect, state
from kb.workbench.claims.language import SpellingClaim
from kb.workbench.values import import_values, read_words, remove_values, stored_set, value_rows

pages = Blueprint("values", __name__)


def _shown() -> dict[str, Any]:
    return {"rows": value_rows(site().reader), "form": request.form}


@pages.get("/values")
def listing() -> Response:
    rows = value_rows(site().reader)
    sets = {f"set {name}": list(values).copy for name, values in groupby(rows, attrgetter("set"))}
    return respond("values.html", {"values": rows}, {"values": rows.copy, **sets}, **_shown())


@pages.post("/values")
def save() -> Response | Redirect:
    require_writable()
    name = request.form.get("name") or DEFAULT_SET
    try:
        with state().writing:
            import_values(site().reader, sent_file("values"), name, site().author, None, kept())
    except KbError as error:
        return refused("values.html", error, _shown())
    return _after_a_change()


@pages.post("/values/remove")
def remove() -> Redirect:
    require_writable()
    with state().writing:
        notes = remove_values(site().reader, request.form.get("id", ""))
        state().removed[notes[0].id] = notes
    return _after_a_change(notes[0].id)


def _after_a_change(done: str = "values") -> Redirect:
    state().effects[done] = Effect(None, list(remarks()))
    return redirect(with_arguments("/values", done=done), 303)


@pages.post("/values/test")
def test() -> Response:
    from kb.workbench.claims.testing import judge_claim

    try:
        values = stored_set(site().reader, request.form.get("set"))
        words = read_words(sent_file("words"), None, remarks())
        with state().working:
            verdict = judge_claim(site().reader, str(SpellingClaim()), spelt=(values, words))
    except KbError as error:
        return refused("values.html", error, _shown())
    return verdict_page(verdict, resent={"set": values.name, "words": "\n".join(words)})

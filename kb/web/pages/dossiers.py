"""Dossiers and seals, and tablets or editions side by side."""

from typing import Any

from flask import Blueprint, Response, g, redirect, request
from werkzeug.wrappers import Response as Redirect

from kb.analysis.dossiers.selections import EXAMPLES, KINDS, Joined, Term, parse_selection
from kb.analysis.names import ids
from kb.common.errors import KbError
from kb.queries.selecting import NO_SITES, saved_dossiers
from kb.views.comparison import comparison_view
from kb.views.dossier import dossier_view, tablets_of
from kb.views.ready_dossiers import offered, seal_view
from kb.web.links import with_arguments
from kb.web.responses import Tables, cite, refused, respond
from kb.web.site import choice, leave_out, sent_file, site
from kb.web.state import state
from kb.web.tables import page_slice, paging

pages = Blueprint("dossiers", __name__)

_TABLETS_PER_PAGE = 50
_FOR_FORMS: dict[str, Any] = {"kinds": list(KINDS), "examples": EXAMPLES, "no_sites": NO_SITES}


@pages.get("/dossiers")
def listing() -> Response:
    offers = offered(site().reader)._asdict()
    tables = {name: rows.copy for name, rows in offers.items()}
    return respond("dossiers.html", offers, tables, **_FOR_FORMS, typed="")


@pages.get("/dossier")
def dossier() -> Response | Redirect:
    typed = request.args.get("in", "")
    try:
        if "kind" in request.args:
            return redirect(with_arguments("/dossier", **{"in": _built_on(typed)}))
        return _dossier_page(typed) if typed.strip() else redirect("/dossiers")
    except KbError as error:
        return refused("dossiers.html", error, _FOR_FORMS | {"typed": typed})


def _built_on(typed: str) -> str:
    """The selection so far, with the part that the form adds."""
    value = request.args.get("value", "").replace('"', "")
    part = parse_selection(f'{choice("kind", KINDS)} "{value}"')
    join = choice("join", ("and", "or", "and not"))
    if join == "and not":
        part = Joined("not", (part,))
    if not typed.strip():
        return str(part)
    return str(Joined("or" if join == "or" else "and", (parse_selection(typed), part)))


@pages.get("/seal/<number>")
def seal(number: str) -> Response:
    view = seal_view(site().reader, ids.canonical(number))
    return _dossier_page(str(Term("seal", view.seal)), seal=view)


def _dossier_page(selection: str, **more: Any) -> Response:
    reader = site().reader
    against = request.args.get("against", "").strip() or None
    try:
        view = dossier_view(reader, selection, against)
    except KbError as error:
        view = dossier_view(reader, selection, None)  # which fails if the fault is the selection's
        leave_out(error)
    g.selection = view.selection
    shown = tablets_of(reader, view.tablets[page_slice(_TABLETS_PER_PAGE)])
    tables: Tables = {"marks": view.marks.copy, "tablets": lambda: tablets_of(reader, view.tablets)}
    if view.against:
        tables = {**tables, "against": view.against.marks.copy}
    return respond(
        "dossier.html",
        {"dossier": view, **more, **paging(len(view.tablets), _TABLETS_PER_PAGE)},
        tables,
        **_FOR_FORMS,
        rows=shown,
        typed=view.selection,
        means=saved_dossiers(reader.corpus.notes).get(view.selection),
    )


@pages.get("/compare")
def compare() -> Response:
    chosen = [typed for typed in request.args.getlist("tablet") if typed.strip()]
    if not chosen:
        return respond("compare.html", {}, chosen=chosen)
    try:
        if len(chosen) != 2:
            raise KbError(f"Choose two tablets to compare, and not {len(chosen)}.")
        view = comparison_view(site().reader, *chosen)
    except KbError as error:
        return refused("compare.html", error, {"chosen": chosen})
    return respond("compare.html", view.as_row(), {"lines": view.as_rows}, chosen=chosen)


@pages.post("/compare")
def compare_with_an_edition() -> Response:
    from kb.workbench.editions import compare_edition

    try:
        with state().working:
            changes = compare_edition(site().reader, sent_file("transliterations"), None)._asdict()
    except KbError as error:
        return refused("compare.html", error, {"chosen": []})
    tables = {name: rows for name, rows in changes.items() if name != "counts"}
    cite(*tables.values())
    downloads = {name: rows.copy for name, rows in tables.items()}
    return respond("edition.html", changes, downloads, parts_found=tables)

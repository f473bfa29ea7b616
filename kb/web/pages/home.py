"""The first page, and search."""

from flask import Blueprint, Response, redirect, request
from msgspec.structs import replace
from werkzeug.wrappers import Response as Redirect

from kb.analysis.names import ids
from kb.queries.naming import search
from kb.queries.parameters import meant_as_notation, sign_pattern
from kb.queries.questions import questions
from kb.views.catalogue import NamedTablet
from kb.views.remarks import remarks_with
from kb.views.status import bases, status
from kb.web.links import address_of, pattern_address, with_arguments
from kb.web.responses import cite, respond
from kb.web.site import site, wants
from loaders.atf.typography import plain
from loaders.files import without_folders

pages = Blueprint("home", __name__)

_MOST_MATCHES = 100


@pages.get("/")
def home() -> Response:
    reader = site().reader
    listed = [{"name": question.name, "title": question.title} for question in questions().values()]
    examples = reader.rows(
        "MATCH (s:Sign) WITH s ORDER BY s.count DESC, s.id LIMIT 1 "
        "MATCH (s)<-[:HAS_SIGN]-(e:Entry) WITH s, min(e.tablet) AS id MATCH (t:Tablet {id: id}) "
        "RETURN s.id AS sign, coalesce(t.designation, t.id) AS tablet"
    )
    by_basis = bases(reader)
    return respond(
        "home.html",
        {
            "status": replace(status(reader), store=without_folders(reader.store.name)),
            "bases": by_basis,
            "questions": listed,
        },
        {"bases": lambda: [{"basis": key, "numerals": count} for key, count in by_basis.items()]},
        example=(examples[0]["tablet"], examples[0]["sign"]) if examples else None,
    )


@pages.get("/search")
def find() -> Response | Redirect:
    text, reader = request.args.get("q", "").strip(), site().reader
    form = "json" if wants("json") else None
    node_id, pattern = ids.canonical(text), sign_pattern(text)
    is_a_search = pattern and ids.label_of(node_id) != "Sign"
    if written := meant_as_notation(text):
        return redirect(with_arguments("/question/notation-places", notation=written, format=form))
    if is_a_search and form:
        return redirect(with_arguments("/question/concordance", signs=pattern, format=form))
    if (address := address_of(node_id)) and (
        reader.has(node_id) or ids.label_of(node_id) == "Seal"
    ):
        return redirect(f"{address.partition('#')[0]}?format=json" if form else address)
    if pattern and is_a_search:
        return redirect(pattern_address(pattern))
    tablets, named, _ = search(reader.rows, plain(text))
    if (address := address_of(named)) and "format" not in request.args:
        return redirect(address)
    said = remarks_with(reader, plain(text))
    shown = NamedTablet.from_rows(tablets[:_MOST_MATCHES])
    cite(said[:_MOST_MATCHES])
    return respond(
        "search.html",
        {"q": text, "tablets": shown, "remarks": said[:_MOST_MATCHES]},
        {"tablets": lambda: tablets, "remarks": lambda: said},
        total=len(tablets),
        total_remarks=len(said),
    )

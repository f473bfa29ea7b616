"""The pages about the corpus: home, search, tablets, signs, ratios and findings."""

from flask import Blueprint, Response, abort, redirect, render_template, request, send_file, url_for
from werkzeug.wrappers import Response as Redirect

from kb import ids
from kb.queries.questions import find_question, questions, sign_pattern
from kb.thresholds import SIGNIFICANT
from kb.views.sign import amounts_of_sign, answer, links_among, sign_view
from kb.views.status import bases, status
from kb.views.tablet import node, numeral_view, tablet_view
from kb.web import charts
from kb.web.links import address_of
from kb.web.site import page_number, respond, site, wants

pages = Blueprint("pages", __name__)

_LINES_PER_PAGE = 50
_MOST_MATCHES = 100


@pages.get("/")
def home() -> Response:
    reader = site().reader
    listed = [{"name": each.name, "title": each.title} for each in questions().values()]
    examples = reader.rows(
        "MATCH (s:Sign) WITH s ORDER BY s.count DESC, s.id LIMIT 1 "
        "MATCH (s)<-[:HAS_SIGN]-(e:Entry) RETURN s.id AS sign, min(e.tablet) AS tablet"
    )
    data = {"status": status(reader), "bases": bases(reader), "questions": listed}
    return respond("home.html", data, example=examples[0] if examples else None)


@pages.get("/search")
def search() -> Response | Redirect:
    text = request.args.get("q", "").strip()
    node_id, reader = ids.canonical(text), site().reader
    address = address_of(node_id)
    pattern = None if address else sign_pattern(text)
    form = "json" if wants("json") else None
    if address and reader.has(node_id):
        return redirect(f"{address.partition('#')[0]}?format=json" if form else address)
    if pattern:
        return redirect(url_for("queries.question", name="concordance", signs=pattern, format=form))
    tablets = reader.rows(
        "MATCH (t:Tablet) WHERE $text <> '' AND any(field IN [t.id, t.designation, t.museum_no, "
        "t.provenience] WHERE toLower(field) CONTAINS $text) RETURN t.id AS id, t.designation AS "
        "designation, t.provenience AS provenience ORDER BY id LIMIT $limit",
        text=text.lower(),
        limit=_MOST_MATCHES,
    )
    return respond(
        "search.html", {"q": text, "tablets": tablets}, is_cut=len(tablets) == _MOST_MATCHES
    )


@pages.get("/tablet/<tablet_id>")
def tablet(tablet_id: str) -> Response:
    return respond("tablet.html", {"tablet": tablet_view(site().reader, ids.canonical(tablet_id))})


@pages.get("/numeral/<numeral_id>")
def numeral(numeral_id: str) -> Response:
    view = numeral_view(site().reader, ids.canonical(numeral_id))
    if wants("fragment"):
        return Response(render_template("why.html", numeral=view))
    return respond("numeral.html", {"numeral": view})


@pages.get("/sign/<sign_id>")
def sign(sign_id: str) -> Response:
    reader, page, sign_id = site().reader, page_number(), ids.canonical(sign_id)
    view = sign_view(reader, sign_id)
    offset = (page - 1) * _LINES_PER_PAGE
    lines = answer(reader, "concordance", signs=sign_id, offset=offset, limit=_LINES_PER_PAGE + 1)
    signs = [sign_id, *(each["sign"] for each in view["companions"])]
    network = {
        "nodes": [
            charts.network_node(each, "Sign", each)
            | {"focus": each == sign_id}
            | ({"image": url_for(".glyph", name=each)} if site().glyphs.path(each) else {})
            for each in signs
        ],
        "edges": [
            link | {"sure": link["q"] <= SIGNIFICANT, "aside": sign_id not in link.values()}
            for link in links_among(reader, signs)
        ],
    }
    data = {
        "sign": view,
        "histograms": charts.histograms(amounts_of_sign(reader, sign_id)),
        "concordance": lines[:_LINES_PER_PAGE],
        "page": page,
        "has_next": len(lines) > _LINES_PER_PAGE,
    }
    return respond("sign.html", data, network=network)


@pages.get("/ratios")
def ratios() -> Response:
    max_q = request.args.get("max_q", SIGNIFICANT)
    return respond(
        "ratios.html", {"ratios": answer(site().reader, "recurring-ratios", max_q=max_q)}
    )


@pages.get("/ratio/<path:ratio_id>")
def ratio(ratio_id: str) -> Response:
    view = node(site().reader, "Ratio", ratio_id)
    of, per, _ = ratio_id.split(":")
    pairs = answer(site().reader, "ratio-pairs", ratio=ratio_id)
    return respond("ratio.html", {"ratio": view | {"of": of, "per": per}, "pairs": pairs})


@pages.get("/findings")
def findings() -> Response:
    kind, page = request.args.get("kind", "all"), page_number()
    end = page * _LINES_PER_PAGE
    found = answer(site().reader, "suspected-errors", kind=kind, limit=end + 1)
    data = {
        "findings": found[end - _LINES_PER_PAGE : end],
        "kind": kind,
        "page": page,
        "has_next": len(found) > end,
    }
    return respond(
        "findings.html",
        data,
        kinds=find_question("suspected-errors").parameters[0].choices,
        first_rank=end - _LINES_PER_PAGE + 1,
    )


@pages.get("/glyph/<name>")
def glyph(name: str) -> Response:
    return send_file(site().glyphs.path(name) or abort(404), max_age=86_400)

"""Ratios and rates."""

from flask import Blueprint, Response, request

from kb.common.thresholds import SIGNIFICANT
from kb.names import ids
from kb.queries.asking import answer
from kb.queries.nodes import node
from kb.web.responses import cite, respond, with_citations
from kb.web.site import site

pages = Blueprint("arithmetic", __name__)


@pages.get("/ratios")
def ratios() -> Response:
    max_q = request.args.get("max_q", SIGNIFICANT)
    found = answer(site().reader, "recurring-ratios", max_q=max_q)
    return respond("ratios.html", {"ratios": found}, {"ratios": lambda: found})


@pages.get("/ratio/<path:ratio_id>")
def ratio(ratio_id: str) -> Response:
    ratio_id = ids.canonical(ratio_id)
    view = node(site().reader, "Ratio", ratio_id)
    of, per, _ = ratio_id.split(":")
    pairs = answer(site().reader, "ratio-pairs", ratio=ratio_id)
    cite(pairs)
    data = {"ratio": view | {"of": of, "per": per}, "pairs": pairs}
    return respond("ratio.html", data, {"pairs": lambda: with_citations(pairs, "of")})


@pages.get("/rates")
def rates() -> Response:
    found = answer(site().reader, "rates")
    return respond("rates.html", {"rates": found}, {"rates": lambda: found})


@pages.get("/rate/<path:rate_id>")
def rate(rate_id: str) -> Response:
    rate_id = ids.canonical(rate_id)
    view = node(site().reader, "Rate", rate_id)
    places = answer(site().reader, "rate-places", rate=rate_id)
    cite(places)
    tables = {"places": lambda: with_citations(places, "volume")}
    return respond("rate.html", {"rate": view, "places": places}, tables)

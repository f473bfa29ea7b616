"""Ratios and rates."""

from flask import Blueprint, Response, request

from kb.analysis.names import ids
from kb.common.thresholds import SIGNIFICANT
from kb.queries.asking import answer
from kb.views.arithmetic import ListedRate, ListedRatio, rate_view, ratio_view
from kb.web.responses import cite, respond, with_citations
from kb.web.site import site

pages = Blueprint("arithmetic", __name__)


@pages.get("/ratios")
def ratios() -> Response:
    max_q = request.args.get("max_q", SIGNIFICANT)
    listed = ListedRatio.from_rows(answer(site().reader, "recurring-ratios", max_q=max_q))
    return respond("ratios.html", {"ratios": listed}, {"ratios": lambda: listed})


@pages.get("/ratio/<path:ratio_id>")
def ratio(ratio_id: str) -> Response:
    view, pairs = ratio_view(site().reader, ids.canonical(ratio_id))
    cite(pairs)
    data = {"ratio": view, "pairs": pairs}
    return respond("ratio.html", data, {"pairs": lambda: with_citations(pairs, "of")})


@pages.get("/rates")
def rates() -> Response:
    listed = ListedRate.from_rows(answer(site().reader, "rates"))
    return respond("rates.html", {"rates": listed}, {"rates": lambda: listed})


@pages.get("/rate/<path:rate_id>")
def rate(rate_id: str) -> Response:
    view, places = rate_view(site().reader, ids.canonical(rate_id))
    cite(places)
    tables = {"places": lambda: with_citations(places, "volume")}
    return respond("rate.html", {"rate": view, "places": places}, tables)

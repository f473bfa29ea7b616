"""Totals, and the tablets and lines behind one of them."""

from typing import Any, cast, get_args

from flask import Blueprint, Response, request

from kb.analysis.totals.adding import UNKNOWN, Row
from kb.common.errors import KbError, NotFoundError
from kb.queries.counted import NONE, By
from kb.views.concordance import lines_of_numerals
from kb.views.totals import FIGURES, HOW_TO_READ, Total, Totals, shares_of_tablets
from kb.web.links import with_arguments
from kb.web.responses import cite, refused, respond, with_citations
from kb.web.site import choice, site
from kb.web.tables import page_slice, paging

pages = Blueprint("totals", __name__)

_PER_PAGE = 100
_IN_A_CHART = 10
_FOR_TEMPLATES: dict[str, Any] = {
    "groupings": [(grouping, grouping.capitalize()) for grouping in get_args(By)],
    "how_to_read": HOW_TO_READ,
}


@pages.get("/totals")
def listing() -> Response:
    try:
        totals = _asked()
    except KbError as error:
        return refused("totals.html", error, _FOR_TEMPLATES)
    shown = totals.figures(totals.rows[page_slice(_PER_PAGE)])
    cite(shown)
    return respond(
        "totals.html",
        {"by": totals.by, "totals": shown, "remarks": totals.remarks}
        | paging(len(totals.rows), _PER_PAGE),
        {"totals": lambda: totals.figures(totals.rows)},
        **_FOR_TEMPLATES,
        charts={
            unit: largest for unit in ("volume", "count") if (largest := _largest(totals, unit))
        },
        behind=_address_of_lines,
    )


@pages.get("/totals/lines")
def lines() -> Response:
    totals, figure = _asked(), choice("figure", FIGURES)
    row = Row(*(request.args.get(name, "") for name in Row._fields))
    if row not in totals.rows:
        raise NotFoundError("These tablets have no such total. Choose one on the page of totals.")
    [total], counted = totals.figures([row]), totals.lines(row, figure)
    tablets, shown = shares_of_tablets(counted), counted[page_slice(_PER_PAGE)]
    cite(tablets, [total])
    return respond(
        "total_lines.html",
        {
            "by": totals.by,
            "row": total,
            "tablets": tablets,
            "lines": shown,
            "remarks": totals.remarks,
        }
        | paging(len(counted), _PER_PAGE),
        {
            "lines": lambda: with_citations(counted, "numeral"),
            "tablets": lambda: with_citations(tablets, "tablet"),
            "total": lambda: [total],
        },
        **_FOR_TEMPLATES,
        figures=FIGURES,
        figure=figure,
        written=lines_of_numerals(site().reader, [line.numeral for line in shown]),
        behind=_address_of_lines,
    )


def _asked() -> Totals:
    goods, within = (request.args.get(name, "").strip() or None for name in ("goods", "in"))
    return Totals(site().reader, cast(By, choice("by", get_args(By))), goods, within)


def _largest(totals: Totals, unit: str) -> list[Total]:
    """Counts and volumes must never share an axis."""
    named = [row for row in totals.rows if row.unit == unit and {UNKNOWN, NONE}.isdisjoint(row)]
    return totals.figures(named[:_IN_A_CHART])


def _address_of_lines(total: Total, figure: str, narrowed_to: str | None = None) -> str:
    selections = [text for text in (request.args.get("in", "").strip(), narrowed_to) if text]
    if len(selections) > 1:
        selections = [f"({selection})" for selection in selections]
    return with_arguments(
        "/totals/lines",
        by=request.args.get("by") or None,
        group=total.group,
        goods=total.goods,
        unit=total.unit,
        figure=figure,
        **{"in": " and ".join(selections) or None},
    )

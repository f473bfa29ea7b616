"""The grid of signs, a sign, a digit, and their drawings."""

from flask import Blueprint, Response, abort, send_file

from kb import ids
from kb.numerals.systems import SYSTEM_IDS
from kb.queries.parameters import EVERY_ROW
from kb.thresholds import SIGNIFICANT
from kb.views import concordance
from kb.views.catalogue import by_family, sign_list
from kb.views.digit import digit_view
from kb.views.sign import amounts_of_sign, answer, links_among, sign_view
from kb.web import charts
from kb.web.responses import respond
from kb.web.site import choice, optional_sign, site
from kb.web.tables import page_slice, paging

pages = Blueprint("signs", __name__)

_SIGNS_PER_PAGE = 240
_LINES_PER_PAGE = 50
_PROFILE = (
    *("id", "p_volume", "object_tablets", "volume_tablets", "volumes", "counts"),
    *("arithmetic_volumes", "arithmetic_counts"),
)


@pages.get("/signs")
def listing() -> Response:
    by, signs = choice("by", ("frequency", "family")), sign_list(site().reader)
    rows = by_family(signs) if by == "family" else signs
    data = {"by": by, "signs": rows[page_slice(_SIGNS_PER_PAGE)]}
    starts = [row["family"] for row in rows[::_SIGNS_PER_PAGE]] if by == "family" else []
    return respond(
        "signs.html",
        data | paging(len(rows), _SIGNS_PER_PAGE),
        {"signs": lambda: rows},
        starts=starts,
    )


@pages.get("/sign/<sign_id>")
def sign(sign_id: str) -> Response:
    reader, sign_id = site().reader, ids.canonical(sign_id)
    wanted = concordance.LineFilter(
        choice("show", concordance.SHOWN),
        choice("system", ("", *SYSTEM_IDS, "none")),
        optional_sign("with"),
        choice("sort", concordance.ORDERS),
    )
    view, lines = sign_view(reader, sign_id), concordance.lines_of_sign(reader, sign_id, wanted)
    close = [sign_id, *(each["sign"] for each in view["companions"] if each["q"] <= SIGNIFICANT)]
    histograms = charts.histograms(amounts_of_sign(reader, sign_id))
    return respond(
        "sign.html",
        {
            "sign": view,
            "histograms": histograms,
            "concordance": lines[page_slice(_LINES_PER_PAGE)],
            **paging(len(lines), _LINES_PER_PAGE),
        },
        {
            "concordance": lambda: lines,
            "profile": lambda: [{key: view.get(key) for key in _PROFILE}],
            "systems": lambda: view["systems"],
            "amounts": lambda: charts.histogram_rows(histograms),
            "ratios": lambda: view["ratios"],
            "companions": lambda: answer(
                reader, "co-occurring-signs", sign=sign_id, limit=EVERY_ROW
            ),
        },
        network=close[1:] and charts.companions(close, links_among(reader, close), site().glyphs),
        tablets=len({ids.tablet_of(row["entry"]) for row in lines}),
        entries=len({row["entry"] for row in lines}),
        wanted=wanted,
        shown=concordance.SHOWN,
        orders=concordance.ORDERS,
    )


@pages.get("/digit/<name>")
def digit(name: str) -> Response:
    reader, name = site().reader, ids.canonical(name)
    view = digit_view(reader, name)
    lines = concordance.lines_of_digit(reader, name, page_slice(_LINES_PER_PAGE))
    return respond(
        "digit.html",
        {"digit": view, "concordance": lines, **paging(view["numerals"], _LINES_PER_PAGE)},
        {
            "concordance": lambda: concordance.lines_of_digit(reader, name, slice(0, EVERY_ROW)),
            "systems": lambda: view["systems"],
        },
    )


@pages.get("/glyph/<name>")
def glyph(name: str) -> Response:
    return send_file(site().glyphs.path(name) or abort(404), max_age=86_400)

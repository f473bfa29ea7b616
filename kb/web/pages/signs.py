"""The grid of signs, a sign, a digit, and their drawings."""

from flask import Blueprint, Response, abort, send_file

from kb.analysis.names import ids
from kb.analysis.signs.patterns import parse_pattern
from kb.queries.asking import answer
from kb.queries.parameters import EVERY_ROW
from kb.views import concordance
from kb.views.catalogue import by_family, sign_list
from kb.views.digit import ABOUT_STEPS, digit_view, numerals_with
from kb.views.sequence import sequences_with
from kb.views.sign import amounts_of_sign, neighbours, sign_view
from kb.web import charts
from kb.web.pages.sequences import LINES_PER_PAGE, concordance_of, pattern_page
from kb.web.responses import respond
from kb.web.site import choice, site
from kb.web.tables import for_all_pages, page_slice, paging, picked

pages = Blueprint("signs", __name__)

_SIGNS_PER_PAGE = 240
_PLACES = ("id", "count", "tablets", "as_header", "as_first", "as_inside", "as_object")
_PROFILE = (
    *("id", "p_volume", "object_tablets", "volume_tablets", "volumes", "counts"),
    *("arithmetic_volumes", "arithmetic_counts"),
)


@pages.get("/signs")
def listing() -> Response:
    by, signs = choice("by", ("frequency", "family")), sign_list(site().reader)
    rows = by_family(signs) if by == "family" else signs
    data = {"by": by, "signs": rows[page_slice(_SIGNS_PER_PAGE)]}
    starts = [row.family for row in rows[::_SIGNS_PER_PAGE]] if by == "family" else []
    return respond(
        "signs.html",
        data | paging(len(rows), _SIGNS_PER_PAGE),
        {"signs": lambda: rows},
        starts=starts,
    )


@pages.get("/sign/<sign_id>")
def sign(sign_id: str) -> Response:
    if sign_id.endswith("*"):
        return pattern_page(parse_pattern(sign_id))
    reader, sign_id = site().reader, ids.canonical(sign_id)
    view = for_all_pages("sign", lambda: sign_view(reader, sign_id))
    around = neighbours(reader, sign_id)
    data, tables, shown = concordance_of(parse_pattern(sign_id))
    by_goods = choice("by", ("goods", "object")) == "goods"
    histograms = for_all_pages(
        "amounts", lambda: charts.histograms(amounts_of_sign(reader, sign_id, by_goods))
    )
    return respond(
        "sign.html",
        data | {"sign": view, "histograms": histograms, "neighbours": around},
        {
            **tables,
            "places": lambda: [*picked([view], *_PLACES), *view.parts],
            "neighbours": lambda: around,
            "sequences": lambda: sequences_with(reader, sign_id),
            "likeness": lambda: answer(reader, "similar-signs", sign=sign_id),
            "profile": lambda: picked([view], *_PROFILE),
            "systems": lambda: view.systems,
            "amounts": lambda: charts.histogram_rows(histograms),
            "ratios": lambda: view.ratios,
            "companions": lambda: answer(
                reader, "co-occurring-signs", sign=sign_id, limit=EVERY_ROW
            ),
        },
        **shown,
        by_goods=by_goods,
        network=around and charts.neighbourhood(sign_id, around, site().glyphs),
    )


@pages.get("/digit/<name>")
def digit(name: str) -> Response:
    reader, name = site().reader, ids.canonical(name)
    numerals = for_all_pages("numerals", lambda: numerals_with(reader, name))
    view = for_all_pages("digit", lambda: digit_view(reader, name, numerals))

    def lines_of(wanted: list[str]) -> list[concordance.FoundLine]:
        by_numeral = concordance.lines_of_numerals(reader, wanted)
        return [by_numeral[numeral] for numeral in wanted]

    lines = lines_of(numerals[page_slice(LINES_PER_PAGE)])
    return respond(
        "digit.html",
        {"digit": view, "concordance": lines, **paging(view.numerals, LINES_PER_PAGE)},
        {
            "concordance": lambda: lines_of(numerals),
            "systems": lambda: view.systems,
            "steps": lambda: view.steps,
        },
        about_steps=ABOUT_STEPS,
    )


@pages.get("/glyph/<name>")
def glyph(name: str) -> Response:
    return send_file(site().glyphs.path(name) or abort(404), max_age=86_400)

"""The list of tablets, a tablet, and one of its numerals."""

from collections import Counter

from flask import Blueprint, Response, render_template, request

from kb.analysis.names import ids
from kb.analysis.numerals.systems import SYSTEM_IDS
from kb.queries.record import as_rows
from kb.views.catalogue import ListedTablet, TabletFilter, tablet_list
from kb.views.dossier import tablets_of
from kb.views.layout import layout
from kb.views.table import HOW_TO_READ, table_view
from kb.views.tablet import EntryView, TabletView, numeral_on, numeral_views, tablet_view
from kb.views.ties import links, parallels, ties
from kb.web.responses import Tables, cite, name_places, respond, with_citations
from kb.web.site import (
    choice,
    chosen_tablets,
    chosen_values,
    optional_sign,
    site,
    wants,
    whole_number,
)
from kb.web.tables import Rows, for_all_pages, page_slice, paging, picked, sorted_rows

pages = Blueprint("tablets", __name__)

_PER_PAGE = 50
_OF_A_LINE = ("citation", "id", "role", "break_before", "text", "atf", "correction")
_OF_A_HOLDER = ("holder", "holder_confidence")
_OF_A_NUMERAL = (
    *("notation", "damage", "all_readings", "exact", "measure", "decided", "value_confidence"),
    *("system", "confidence", "basis", "alternatives"),
    *("goods", "goods_confidence", "goods_basis"),
)


@pages.get("/tablets")
def listing() -> Response:
    wanted = TabletFilter(
        volume=request.args.get("volume", ""),
        site=request.args.get("site", ""),
        header=optional_sign("header"),
        min_lines=whole_number("min_lines") or 0,
        max_lines=whole_number("max_lines"),
        system=choice("system", ("", *SYSTEM_IDS)),
        certain=choice("certain", ("false", "true")) == "true",
    )
    every = for_all_pages("tablets", lambda: tablet_list(site().reader))
    columns = ("id", "designation", "site", "header", "lines")
    chosen = chosen_tablets()
    passing = [row for row in every if wanted.passes(row) and (not chosen or row.id in chosen)]
    rows = sorted_rows(as_rows(passing), columns, numbered=["designation"])
    shown = ListedTablet.from_rows(rows[page_slice(_PER_PAGE)])
    return respond(
        "tablets.html",
        {"tablets": shown, **paging(len(rows), _PER_PAGE)},
        {"tablets": lambda: rows},
        wanted=wanted,
        volumes=Counter(volume for row in every for volume in row.volumes),
        sites=Counter(row.site for row in every if row.site),
        headers=Counter(row.header for row in every if row.header),
    )


@pages.get("/tablet/<tablet_id>")
def tablet(tablet_id: str) -> Response:
    reader = site().reader
    tablet_id = reader.identify(tablet_id)
    view = tablet_view(reader, tablet_id)
    tied, linked, alike = ties(reader, view), links(reader, tablet_id), parallels(reader, tablet_id)
    cite(linked, alike)
    name_places(view)
    return respond(
        "tablet.html",
        {"tablet": view, "ties": tied, "parallels": alike, "links": linked},
        {
            "lines": lambda: _lines(view),
            "parallels": lambda: alike,
            "links": lambda: with_citations(linked, "again_at"),
        },
        belongs=tablets_of(reader, [tablet_id])[0],
        rows=layout(reader.corpus, view, tied),
        is_compact=choice("view", ("full", "compact")) == "compact",
        # With no server to ask, a page must carry its own reasons.
        reasons=list(numeral_views(reader, view)) if site().publisher else [],
    )


@pages.get("/tablet/<tablet_id>/table")
def table(tablet_id: str) -> Response:
    reader = site().reader
    view = tablet_view(reader, reader.identify(tablet_id))
    as_table = table_view(reader.corpus, view)
    tables = {"table": as_table.as_rows}
    name_places(view)
    return respond("table.html", {"table": as_table}, tables, tablet=view, how_to_read=HOW_TO_READ)


def _lines(tablet: TabletView) -> Rows:
    def spelt(entry: EntryView) -> dict[str, str]:
        values = chosen_values()
        return {"spelt_as_hypothesis": values.spell_text(entry.text)} if values else {}

    rows = []
    for entry in tablet.entries:
        [line] = picked([entry], *_OF_A_LINE)
        [holder] = picked([entry], *_OF_A_HOLDER)
        for amount in picked([*entry.numerals] or [{}], *_OF_A_NUMERAL):
            rows.append(line | amount | holder | spelt(entry))
    return rows


@pages.get("/numeral/<numeral_id>")
def numeral(numeral_id: str) -> Response:
    reader = site().reader
    numeral_id = reader.identify(numeral_id)
    on_tablet = tablet_view(reader, ids.tablet_of(numeral_id))
    view = numeral_on(reader, on_tablet, numeral_id)
    name_places(on_tablet)
    if wants("fragment"):
        return Response(render_template("why.html", numeral=view))
    steps = [
        {"question": reason.question, "evidence": step.text, "of": reason.of, "p": step.p}
        for reason in view.reasons
        for step in reason.steps
    ]
    tables: Tables = {"readings": view.readings.copy, "reasons": steps.copy}
    return respond("numeral.html", {"numeral": view}, tables)

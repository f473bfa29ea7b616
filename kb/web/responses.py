"""A page as HTML or JSON, or one of its tables as CSV."""

import re
import textwrap
from collections.abc import Callable, Mapping
from typing import Any

from flask import Response, g, render_template, request

from kb.analysis.names import ids
from kb.analysis.signs.sound_values import HYPOTHESIS
from kb.common.credits import GLYPHS, corpus_credit
from kb.common.errors import KbError, NotFoundError
from kb.graph.stores.store import existing
from kb.queries.record import as_rows
from kb.queries.rendering import fit_for_xml, to_json
from kb.views.citations import citations
from kb.views.status import edition
from kb.views.tablet import TabletView
from kb.web.links import address_of, this_page, with_arguments
from kb.web.site import chosen_values, site, stops_an_export, wants, wants_data
from kb.web.tables import Rows, Table, as_csv

Tables = Mapping[str, Callable[[], Table]]

_LONGEST_HEADER = 4_000
_FOUND = ("Sequence", "Ratio", "Rate")  # by a search of the whole corpus


def respond(
    template: str, data: dict[str, Any], tables: Tables | None = None, **presentation: Any
) -> Response:
    """`data` is the page's JSON form; `presentation` only serves the template."""
    reader, g.tables = site().reader, tables or {}
    if wants("csv"):
        return _table_download()
    manifest = reader.manifest
    about = {
        "cautions": _cautions(),
        "credit": corpus_credit(manifest.synthetic),
        "edition": edition(manifest),
    }
    if wants("json"):
        return json_response(data | about | {"warnings": list(reader.remarks)})
    glyph_credit = GLYPHS if site().glyphs else None
    page = render_template(template, **data, **about, **presentation, glyph_credit=glyph_credit)
    status = 400 if g.get("refusals") else 200
    return Response(fit_for_xml(page), status)  # its figures download as SVG


def _cautions() -> list[str]:
    values = chosen_values()
    return [*site().reader.cautions, *([HYPOTHESIS.format(values.name)] if values else [])]


def refused(template: str, error: KbError, shown: Mapping[str, Any]) -> Response:
    """The page again, with what was typed and why it will not do."""
    if wants_data() or stops_an_export(error):
        raise error
    response = respond(template, {}, **shown, error=str(error))
    response.status_code = 400
    return response


def json_response(value: object) -> Response:
    return Response(to_json(value), mimetype="application/json")


def as_download(response: Response, name: str) -> Response:
    """The file holds the rows alone, so the credit, cautions and remarks go in headers."""
    reader = site().reader
    manifest = reader.manifest
    file = f"{name}.{request.args['format']}"
    if manifest.synthetic:
        file = f"synthetic-{file}"
    response.headers["Content-Disposition"] = (
        f'{"inline" if wants("json") else "attachment"}; filename="{file}"'
    )
    response.headers["X-Credit"] = corpus_credit(manifest.synthetic)
    if said := " ".join([*_cautions(), *reader.remarks]):
        in_one_line = textwrap.shorten(re.sub(r"[^ -~\s]", "?", said), _LONGEST_HEADER)
        response.headers["X-Caution"] = in_one_line
    return response


def _table_download() -> Response:
    table = request.args.get("table") or next(iter(g.tables), "")
    if table not in g.tables:
        raise NotFoundError(
            f"There is no such table. This page has {', '.join(g.tables) or 'none'}."
        )
    page = re.findall(r"[\w~]+", request.path, re.A)
    name = "-".join(dict.fromkeys([*page[-4:], *re.findall(r"[\w~]+", table, re.A)]))
    return as_download(Response(_csv(table), mimetype="text/csv"), name)


def _csv(table: str) -> bytes:
    return as_csv(g.tables[table]())


def csv_address(table: str) -> str:
    if publisher := site().publisher:
        return publisher.attach(table, lambda: _csv(table))
    return this_page(format="csv", table=table, page=None)


def csv_name(table: str) -> str:
    """Empty where the server names the download."""
    publisher = site().publisher
    return publisher.name_of(table) if publisher else ""


def cite(*tables: Table) -> None:
    """Look up at once how the ids in these rows are cited, and which of them lack a page."""
    reader = site().reader
    rows = (row for table in tables for row in as_rows(table))
    values = [value for row in rows for value in row.values()]
    g.citations = citations(reader, values)
    rules = {value for value in values if isinstance(value, str) and ids.label_of(value) in _FOUND}
    g.absent = rules - existing(reader.store, rules)


def link_to(value: object) -> str | None:
    """Its page. A sequence, ratio or rate of a selection, or of one tablet, has none of its own."""
    label = ids.label_of(value) if isinstance(value, str) else None
    within = g.get("selection") or request.args.get("in", "").strip() or None
    if label not in _FOUND or site().publisher or not (within or value in g.get("absent", ())):
        return address_of(value)
    if label == "Sequence":
        return with_arguments("/concordance", signs=value, **{"in": within})
    return address_of(value) and with_arguments("/test", claim=value, **{"in": within})


def name_places(tablet: TabletView) -> None:
    """So that this page's prose calls the tablet's lines as its labels do, as in `obv. 5.b`."""
    g.places = {
        entry.id: entry.citation.removeprefix(f"{tablet.name} ") for entry in tablet.entries
    }


def place_of(node_id: str) -> str:
    places: dict[str, str] = g.get("places", {})
    return places.get(ids.entry_of(node_id), node_id)


def citation_of(value: object) -> str | None:
    cited: dict[str, str] = g.get("citations", {})
    return cited.get(value) if isinstance(value, str) else None


def with_citations(table: Table, column: str) -> Rows:
    rows = as_rows(table)
    cited = citations(site().reader, (row[column] for row in rows))
    return [{"citation": cited.get(row[column]), **row} for row in rows]

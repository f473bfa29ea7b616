"""A page as HTML or JSON, or one of its tables as CSV."""

import re
import textwrap
from collections.abc import Callable, Mapping
from typing import Any

from flask import Response, g, render_template, request

from kb.analysis.signs.sound_values import HYPOTHESIS
from kb.common.credits import GLYPHS, corpus_credit
from kb.common.errors import KbError, NotFoundError
from kb.queries.record import as_rows
from kb.queries.rendering import fit_for_xml, to_json
from kb.views.citations import citations
from kb.views.status import edition
from kb.web.links import this_page
from kb.web.site import chosen_values, site, wants, wants_data
from kb.web.tables import Rows, Table, as_csv

Tables = Mapping[str, Callable[[], Table]]

_LONGEST_HEADER = 4_000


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
    return Response(fit_for_xml(page))  # its figures download as SVG


def _cautions() -> list[str]:
    values = chosen_values()
    return [*site().reader.cautions, *([HYPOTHESIS.format(values.name)] if values else [])]


def refused(template: str, error: KbError, shown: Mapping[str, Any]) -> Response:
    """The page again, with what was typed and why it will not do."""
    if wants_data():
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
    name = "-".join(dict.fromkeys([*page[-4:], table]))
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
    """Look up at once how the ids in these rows are cited, for `citation_of`."""
    rows = (row for table in tables for row in as_rows(table))
    g.citations = citations(site().reader, (value for row in rows for value in row.values()))


def citation_of(value: object) -> str | None:
    found: dict[str, str] = g.get("citations", {})
    return found.get(value) if isinstance(value, str) else None


def with_citations(table: Table, column: str) -> Rows:
    rows = as_rows(table)
    cited = citations(site().reader, (row[column] for row in rows))
    return [{"citation": cited.get(row[column]), **row} for row in rows]

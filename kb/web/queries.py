"""The pages that run a visitor's query: named questions and the console."""

import json
import math
from collections.abc import Mapping
from typing import Any

from flask import Blueprint, Response, request

from kb.credits import corpus_credit
from kb.errors import KbError, QueryError
from kb.graph.cypher.guard import require_plain_reading
from kb.graph.reference import schema_rows, sections
from kb.graph.results import Result
from kb.queries.questions import find_question, questions
from kb.queries.rendering import cell, display
from kb.web.charts import drawing_of
from kb.web.site import json_response, page_number, respond, site, wants
from loaders.spreadsheet import spreadsheet_csv

queries = Blueprint("queries", __name__)

_ROWS_PER_PAGE = 100
_FIRST_QUERY = (
    "MATCH path = (:Sign)<-[:OF]-(r:Ratio)-[:PER]->(:Sign)\nWHERE r.q <= 0.05\nRETURN path"
)


@queries.get("/questions")
def listing() -> Response:
    listed = [
        each._asdict() | {"parameters": [parameter._asdict() for parameter in each.parameters]}
        for each in questions().values()
    ]
    return respond("questions.html", {"questions": listed})


@queries.get("/question/<name>")
def question(name: str) -> Response:
    asked = find_question(name)
    given = {each.name: request.args.get(each.name, each.default) for each in asked.parameters}
    shown: dict[str, Any] = {"question": asked, "given": given}
    try:
        arguments = asked.arguments(given)
        shown["arguments"] = json.dumps(arguments) if arguments else None
        if _wants_file():
            return _download(name, asked.cypher, arguments)
        result = site().reader.answer(asked.cypher, arguments, limits=site().page_limits)
        shown |= _table(result) | {"warnings": site().reader.remarks_on(asked, arguments, result)}
    except KbError as error:
        return _failed("question.html", error, shown)
    return respond("question.html", {}, **shown)


@queries.get("/console")
def console() -> Response:
    cypher, written = request.args.get("q", ""), request.args.get("parameters", "")
    shown: dict[str, Any] = {
        "cypher": cypher or _FIRST_QUERY,
        "parameters": written,
        "schema": sections(),
    }
    if not cypher.strip():
        return (
            json_response(schema_rows()) if wants("json") else respond("console.html", {}, **shown)
        )
    try:
        parameters = _parameters(written)
        require_plain_reading(cypher)
        if _wants_file():
            return _download("result", cypher, parameters)
        result = site().reader.answer(cypher, parameters, limits=site().page_limits)
        shown |= _table(result) | {"warnings": site().reader.slips(cypher)}
    except KbError as error:
        return _failed("console.html", error, shown)
    return respond("console.html", {}, **shown)


def _parameters(written: str) -> dict[str, Any]:
    try:
        parameters = json.loads(written or "{}", parse_constant=str)
    except (ValueError, RecursionError):
        parameters = None
    if not isinstance(parameters, dict):
        raise QueryError('The parameters are not a JSON object. Write them as {"sign": "M288"}.')
    return parameters


def _wants_file() -> bool:
    return wants("csv") or wants("json")


def _failed(template: str, error: KbError, shown: Mapping[str, Any]) -> Response:
    if _wants_file():
        raise error
    response = respond(template, {}, **shown, error=str(error))
    response.status_code = 400
    return response


def _download(name: str, cypher: str, parameters: Mapping[str, Any]) -> Response:
    reader, limits = site().reader, site().download_limits
    result = reader.answer(cypher, parameters, limits=limits)
    if result.truncated:
        raise QueryError(f"The result has over {limits.rows:,} rows. Narrow it, or use `kb query`.")
    rows, synthetic = _sorted(result), reader.manifest().synthetic
    if wants("json"):
        response = json_response(rows)
    else:
        cells = ([cell(row[column]) for column in result.columns] for row in rows)
        response = Response(spreadsheet_csv(result.columns, cells), mimetype="text/csv")
    file = f"{'synthetic-' * synthetic}{name}.{request.args['format']}"
    response.headers["Content-Disposition"] = (
        f'{"inline" if wants("json") else "attachment"}; filename="{file}"'
    )
    response.headers["X-Credit"] = corpus_credit(synthetic)
    if cautions := reader.cautions():
        response.headers["X-Caution"] = " ".join(cautions)
    return response


def _table(result: Result) -> dict[str, Any]:
    page, rows = page_number(), _sorted(result)
    end = page * _ROWS_PER_PAGE
    return {
        "columns": result.columns,
        "rows": rows[end - _ROWS_PER_PAGE : end],
        "row_count": len(rows),
        "truncated": result.truncated,
        "page": page,
        "has_next": len(rows) > end,
        "drawing": drawing_of(rows),
        "plan": result.plan,
    }


def _sorted(result: Result) -> list[dict[str, Any]]:
    """By the column that the address names; empty cells come last either way."""
    column = request.args.get("sort", "")
    if column not in result.columns:
        return result.rows

    def key(row: Mapping[str, Any]) -> tuple[float, str]:
        value = row[column]
        return (value, "") if isinstance(value, int | float) else (math.inf, display(value))

    filled = (row for row in result.rows if row[column] is not None)
    empty = [row for row in result.rows if row[column] is None]
    return sorted(filled, key=key, reverse=request.args.get("order") == "desc") + empty

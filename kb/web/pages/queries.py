"""The pages that run a visitor's query: named questions and the console."""

import json
from typing import Any

from flask import Blueprint, Response, request

from kb.common.errors import KbError, QueryError
from kb.graph.model.reference import schema_rows, sections
from kb.graph.results import Result
from kb.queries.advice import slips_in
from kb.queries.asking import Asked
from kb.queries.parameters import EVERY_ROW
from kb.queries.questions import by_purpose, find_question, questions
from kb.web.charts import drawing_of
from kb.web.responses import as_download, cite, json_response, refused, respond
from kb.web.site import site, wants, wants_data
from kb.web.tables import as_csv, page_slice, paging, sorted_rows

pages = Blueprint("queries", __name__)

_ROWS_PER_PAGE = 100
_LISTED = ("name", "title", "description", "cypher", "purpose")
_FIRST_QUERY = (
    "MATCH path = (:Sign)<-[:OF]-(r:Ratio)-[:PER]->(:Sign)\nWHERE r.q <= 0.05\nRETURN path"
)


@pages.get("/questions")
def listing() -> Response:
    listed = [
        {name: getattr(question, name) for name in _LISTED}
        | {"parameters": [parameter._asdict() for parameter in question.parameters]}
        for question in questions().values()
    ]
    return respond("questions.html", {"questions": listed}, purposes=by_purpose())


@pages.get("/question/<name>")
def question(name: str) -> Response:
    named, reader = find_question(name), site().reader
    given = {
        parameter.name: request.args.get(parameter.name, parameter.default)
        for parameter in named.parameters
    }
    if wants_data() and "limit" in given and "limit" not in request.args:
        given["limit"] = str(EVERY_ROW)
    shown: dict[str, Any] = {"question": named, "given": given}
    try:
        asked = Asked.of(reader, named, given, request.args.get("in", "").strip() or None)
        shown["arguments"] = json.dumps(asked.arguments) if asked.arguments else None
        if wants_data():
            return _download(name, asked.answer(reader, site().download_limits))
        result = asked.answer(reader, site().page_limits)
        shown |= _table(result)
        if named.leads and request.args.get("columns") != "all":
            shown |= {"columns": named.leads, "folded": len(result.columns) - len(named.leads)}
    except KbError as error:
        return refused("question.html", error, shown)
    return respond("question.html", {}, **shown)


@pages.get("/console")
def console() -> Response:
    cypher, written = request.args.get("q", ""), request.args.get("parameters", "")
    shown: dict[str, Any] = {
        "cypher": cypher or _FIRST_QUERY,
        "parameters": written,
        "schema": sections(),
        "names": {section.name: [p.name for p in section.properties] for section in sections()},
    }
    if not cypher.strip():
        return (
            json_response(schema_rows()) if wants("json") else respond("console.html", {}, **shown)
        )
    try:
        parameters = _parameters(written)
        if request.args.get("test"):
            return _tested(cypher, parameters, shown)
        reader = site().reader
        limits = site().download_limits if wants_data() else site().page_limits
        result = reader.read_plainly(cypher, parameters, limits)
        reader.remarks.add(*slips_in(reader, cypher, parameters))
        if wants_data():
            return _download("result", result)
        shown |= _table(result)
    except KbError as error:
        return refused("console.html", error, shown)
    return respond("console.html", {}, **shown)


def _tested(cypher: str, parameters: dict[str, Any], shown: dict[str, Any]) -> Response:
    from kb.workbench.tested_rows import judge_query

    test = judge_query(site().reader, cypher, parameters)
    if wants_data():
        return _download("test", test.as_result())
    # Each row carries its tablets, so that they follow it when the table is sorted.
    rows = [finding.row | {"on": finding.tablets} for finding in test.findings]
    table = _table(Result(list(test.findings[0].row), rows))
    table |= {"shuffled": test.shuffled, "can_save": not parameters}
    return respond("console.html", {}, **shown, **table)


def _parameters(written: str) -> dict[str, Any]:
    try:
        parameters = json.loads(written or "{}", parse_constant=str)
    except (ValueError, RecursionError):
        parameters = None
    if not isinstance(parameters, dict):
        raise QueryError('The parameters are not a JSON object. Write them as {"sign": "M288"}.')
    return parameters


def _download(name: str, result: Result) -> Response:
    if result.truncated:
        most = site().download_limits.rows
        raise QueryError(f"The result has over {most:,} rows. Narrow it, or use `kb query`.")
    rows = sorted_rows(result.rows, result.columns)
    if wants("json"):
        return as_download(json_response(rows), name)
    return as_download(Response(as_csv(rows, result.columns), mimetype="text/csv"), name)


def _table(result: Result) -> dict[str, Any]:
    rows = sorted_rows(result.rows, result.columns)
    shown = rows[page_slice(_ROWS_PER_PAGE)]
    cite(shown)
    return paging(len(rows), _ROWS_PER_PAGE) | {
        "columns": result.columns,
        "rows": shown,
        "truncated": result.truncated,
        "drawing": drawing_of(rows, site().glyphs),
        "plan": result.plan,
    }

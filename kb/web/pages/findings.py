"""The things to check."""

from flask import Blueprint, Response, request

from kb.queries.asking import answer
from kb.queries.parameters import EVERY_ROW
from kb.queries.questions import find_question
from kb.views.remarks import FindingView
from kb.web.responses import cite, respond, with_citations
from kb.web.site import site
from kb.web.tables import page_slice, paging, whole_list

pages = Blueprint("findings", __name__)

_PER_PAGE = 50


@pages.get("/findings")
def findings() -> Response:
    kind = request.args.get("kind", "all")
    reader = site().reader
    rows = whole_list(lambda: answer(reader, "suspected-errors", kind=kind, limit=EVERY_ROW))
    shown = FindingView.from_rows(rows[page_slice(_PER_PAGE)])
    cite(shown)
    return respond(
        "findings.html",
        {"findings": shown, "kind": kind, **paging(len(rows), _PER_PAGE)},
        {"findings": lambda: with_citations(rows, "target")},
        kinds=find_question("suspected-errors").parameters[0].choices,
        first_rank=page_slice(_PER_PAGE).start + 1,
    )

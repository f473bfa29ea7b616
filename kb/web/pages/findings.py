"""The things to check."""

from functools import partial

from flask import Blueprint, Response, request

from kb.queries.asking import answer
from kb.queries.parameters import EVERY_ROW
from kb.queries.questions import find_question
from kb.views.remarks import FindingView
from kb.web.responses import cite, respond, with_citations
from kb.web.site import site
from kb.web.tables import for_all_pages, page_slice, paging

pages = Blueprint("findings", __name__)

_PER_PAGE = 50


@pages.get("/findings")
def findings() -> Response:
    kind = request.args.get("kind", "all")
    reader = site().reader
    every = partial(answer, reader, "suspected-errors", kind=kind, limit=EVERY_ROW)
    rows = for_all_pages("findings", every)
    shown = FindingView.from_rows(rows[page_slice(_PER_PAGE)])
    cite(shown)
    return respond(
        "findings.html",
        {"findings": shown, "kind": kind, **paging(len(rows), _PER_PAGE)},
        {"findings": lambda: with_citations(rows, "target")},
        kinds=find_question("suspected-errors").parameters[0].choices,
        first_rank=page_slice(_PER_PAGE).start + 1,
    )

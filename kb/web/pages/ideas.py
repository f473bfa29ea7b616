"""Testing a claim, and trying a pasted tablet. Neither writes anything."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from flask import Blueprint, Response, redirect, request
from werkzeug.wrappers import Response as Redirect

from kb import ids
from kb.errors import KbError
from kb.notes.assumptions import Assumption
from kb.views.verdict import groups_of
from kb.web import charts
from kb.web.links import with_arguments
from kb.web.responses import cite, refused, respond, with_citations
from kb.web.site import site
from kb.web.state import state
from kb.web.tables import Rows, page_slice, paging
from kb.workbench.claims.language import EXAMPLES, parse_claim, split_off_selection
from kb.workbench.pasting import tablets_to_try

if TYPE_CHECKING:
    from kb.workbench.claims.verdict import Verdict

pages = Blueprint("ideas", __name__)

_PER_PAGE = 100
_FAVOURING = ("For", "Doubtful examples")
_MOST_PASTED = 20_000


@pages.get("/test")
def test() -> Response | Redirect:
    pieces = request.args.getlist("claim")  # a form sends the words one by one
    claim = " ".join(filter(None, map(str.strip, pieces)))
    if len(pieces) > 1:
        return redirect(with_arguments("/test", claim=claim))
    shown: dict[str, Any] = {"asked": claim, "examples": EXAMPLES}
    if not claim:
        return respond("test.html", {}, **shown)
    text, within = split_off_selection(claim, request.args.get("in", "").strip() or None)
    try:
        with state().store_in_memory() as memory:
            verdict = memory.test(text, within)
    except KbError as error:
        return refused("test.html", error, shown)
    parsed = parse_claim(text)
    assumption = parsed if isinstance(parsed, Assumption) else None
    return verdict_page(verdict, assumption=assumption, within=within)


def verdict_page(verdict: "Verdict", **shown: Any) -> Response:
    groups = groups_of(verdict)
    # Counter-examples come first, since they are what a scholar must look at.
    places = [
        {"place": place.id, "supports": place.supports, "tablet": tablet, "group": title}
        for title, tablets, _ in sorted(groups, key=lambda each: each.title in _FAVOURING)
        for tablet, own in tablets.items()
        for place in own
    ]
    rows = _with_lines(places[page_slice(_PER_PAGE)], verdict.partners)
    cite(rows, verdict.matches)
    tables = {
        "places": lambda: with_citations(_with_lines(places, verdict.partners), "place"),
        "matches": verdict.matches.copy,
    }
    return respond(
        "test.html",
        asdict(verdict),
        tables,
        **shown,
        **paging(len(places), _PER_PAGE),
        asked=verdict.claim,
        examples=EXAMPLES,
        rows=rows,
        sizes={each.title: len(each.tablets) for each in groups},
        chart=charts.verdict(verdict),
    )


def _with_lines(places: Rows, partners: Mapping[str, list[str]]) -> Rows:
    """Each place's line and, for a ratio or rate, the lines that it is set against."""
    named = {row["place"]: [row["place"], *partners.get(row["place"], ())] for row in places}
    found = site().reader.rows(
        "UNWIND $ids AS id MATCH (e:Entry {id: id}) RETURN id, e.atf AS line",
        ids=[ids.entry_of(each) for together in named.values() for each in together],
    )
    lines = {row["id"]: row["line"] for row in found}
    rows = []
    for row in places:
        own, *others = (lines.get(ids.entry_of(each)) for each in named[row["place"]])
        rows.append(row | {"line": own} | ({"set_against": others} if others else {}))
    return rows


@pages.route("/try", methods=["GET", "POST"])
def try_() -> Response:
    from kb.workbench.trials import try_out

    text = request.form.get("text", "")
    shown: dict[str, Any] = {"text": text, "most": _MOST_PASTED}
    if request.method != "POST":
        return respond("try.html", {}, **shown)
    problems: list[str] = []
    try:
        if len(text.replace("\r\n", "\n")) > _MOST_PASTED:
            raise KbError(f"The limit is {_MOST_PASTED:,} characters. For more, use `kb try FILE`.")
        tablets = tablets_to_try(None, text, None, problems.append)
        with state().store_in_memory() as memory:
            parts = asdict(try_out(memory, tablets))
    except KbError as error:
        return refused("try.html", error, shown | {"warnings": problems})
    cite(parts["parallels"], parts["links"])
    return respond(
        "try.html",
        parts,
        {name: rows.copy for name, rows in parts.items()},
        **shown,
        warnings=problems,
        tablets=tablets,
        replaced=[each.id for each in tablets if site().reader.has(each.id)],
        by_numeral={row["numeral"]: row for row in parts["labels"]},
    )

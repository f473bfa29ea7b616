"""Testing a claim, and trying a pasted tablet. Neither writes anything."""

from dataclasses import asdict
from typing import Any

from flask import Blueprint, Response, redirect, request
from werkzeug.wrappers import Response as Redirect

from kb.analysis.names import ids
from kb.common.errors import KbError
from kb.notes.assumptions import Assumption
from kb.views.trial import trial_view
from kb.views.verdict import FAVOURING, Group, Place, SavedClaim, cited_lines, verdict_view
from kb.web.links import with_arguments
from kb.web.responses import cite, refused, respond, with_citations
from kb.web.site import site
from kb.web.state import state
from kb.web.tables import Rows, page_slice, paging
from kb.workbench.claims.language import EXAMPLES, parse_claim, split_off_selection
from kb.workbench.claims.verdict import Verdict
from kb.workbench.pasting import tablets_to_try

pages = Blueprint("ideas", __name__)

_PER_PAGE = 100
_EXAMPLES, _MOST_FIRST = 4, 12  # of each group, and of all, before the rest are folded away
_MOST_PASTED = 20_000


@pages.get("/test")
def test() -> Response | Redirect:
    from kb.workbench.claims.testing import judge_claim

    pieces = request.args.getlist("claim")  # a form sends the words one by one
    claim = " ".join(filter(None, map(str.strip, pieces)))
    if len(pieces) > 1:
        within = request.args.get("in") or None
        return redirect(with_arguments("/test", claim=claim, **{"in": within}))
    shown: dict[str, Any] = {"asked": claim, "examples": EXAMPLES}
    if not claim:
        return respond("test.html", {}, **shown)
    text, within = split_off_selection(claim, request.args.get("in", "").strip() or None)
    try:
        with state().working:
            verdict = judge_claim(site().reader, text, within)
    except KbError as error:
        return refused("test.html", error, shown)
    parsed = parse_claim(text)
    assumption = parsed if isinstance(parsed, Assumption) else None
    return verdict_page(verdict, assumption=assumption, within=within)


@pages.get("/test/saved")
def saved() -> Response:
    from kb.workbench.notebook import judge_saved

    reader, claims, remark = site().reader, list[SavedClaim](), None
    if any(note.kind == "claim" for note in reader.corpus.notes):
        with state().working:
            result = judge_saved(reader)
        claims, remark = SavedClaim.from_rows(result.rows), result.remark
    return respond("saved.html", {"claims": claims, "remark": remark}, {"claims": claims.copy})


def verdict_page(verdict: Verdict, **shown: Any) -> Response:
    view, corpus = verdict_view(verdict), site().reader.corpus
    # Counter-examples come first, since they are what a scholar must look at.
    groups = sorted(view.groups, key=lambda group: group.title in FAVOURING)
    places = []
    for group in groups:
        for on_tablet in group.tablets.values():
            places += [(group, place) for place in on_tablet]
    paged = places[page_slice(_PER_PAGE)]
    examples = [(group, place) for group in groups for place in group.examples(_EXAMPLES)]
    first = examples[:_MOST_FIRST]
    cite(verdict.matches)
    return respond(
        "test.html",
        asdict(verdict),
        {"places": lambda: _as_rows(places), "matches": verdict.matches.copy},
        **shown,
        **paging(len(places), _PER_PAGE),
        asked=verdict.claim,
        examples=EXAMPLES,
        view=view,
        first_places=first,
        places=paged,
        lines=cited_lines(corpus, [place for _, place in (*first, *paged)]),
    )


def _as_rows(places: list[tuple[Group, Place]]) -> Rows:
    lines = cited_lines(site().reader.corpus, [place for _, place in places])
    rows = [
        {"place": place.id, "supports": place.supports, "tablet": ids.tablet_of(place.id)}
        | {"group": group.title, "line": lines[place.id].atf if place.id in lines else None}
        | (
            {"set_against": [lines[partner].atf for partner in place.partners]}
            if place.partners
            else {}
        )
        for group, place in places
    ]
    return with_citations(rows, "place")


@pages.route("/try", methods=["GET", "POST"])
def try_() -> Response:
    from kb.workbench.trials import try_out

    text = request.form.get("text", "")
    shown: dict[str, Any] = {"text": text, "most": _MOST_PASTED}
    if request.method != "POST":
        return respond("try.html", {}, **shown)
    try:
        if len(text.replace("\r\n", "\n")) > _MOST_PASTED:
            raise KbError(f"The limit is {_MOST_PASTED:,} characters. For more, use `kb try FILE`.")
        tablets = tablets_to_try(None, text, None, site().reader.remarks)
        with state().working:
            trial = try_out(site().reader, tablets)
    except KbError as error:
        return refused("try.html", error, shown)
    parts = trial.tables()
    cite(trial.parallels, trial.links)
    return respond(
        "try.html",
        parts,
        {name: rows.copy for name, rows in parts.items()},
        **shown,
        tablets=tablets,
        trial=trial_view(trial),
    )

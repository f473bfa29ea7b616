"""`sign M367 marks sign M362~a`: whether a dossier has something more often than other tablets."""

from dataclasses import replace

from kb.analysis.dossiers.contrast import LINES
from kb.common.errors import NotFoundError
from kb.queries.marks import sides_of
from kb.queries.reader import Reader
from kb.workbench.claims.language import MarkClaim
from kb.workbench.claims.sign_pairs import tally_of_mark
from kb.workbench.claims.verdict import Verdict, with_search, without_figures


def judge_mark(claim: MarkClaim, reader: Reader, within: str | None) -> Verdict:
    selection, against = claim.selection, claim.against
    if within is not None:
        against = against or f"not ({selection})"
        selection, against = f"({selection}) and ({within})", f"({against}) and ({within})"
    side, trait = sides_of(reader, selection, against)[0], f"{claim.kind} {claim.item}"
    if trait not in side.chosen.contrast.tablets_with:
        raise NotFoundError(f"None of these tablets has the {trait}. `kb dossier` lists marks.")
    if side.is_given(claim.item, side.selecting_signs) or not side.can_test(claim.kind):
        return without_figures(claim, "The tablets were selected by this very thing.")
    if not side.chosen.can_be_shuffled:
        return without_figures(claim, "No other tablet is of their site and length.")
    line = f" that have a {claim.kind}" if claim.kind in LINES else ""
    verdict = tally_of_mark(side.chosen, trait, f"of '{side.selected.text}'{line}").judged(claim)
    doubtful = [key for key in side.chosen.mark(trait).places if key not in verdict.holds_on]
    q = {f"{mark.kind} {mark.item}": mark.tested.q for mark in side.marks()}.get(trait)
    return with_search(replace(verdict, doubtful_supporting=doubtful), q)

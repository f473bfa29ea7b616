"""Saved claims: each with its verdict, and all tested again."""

from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from kb.analysis.chance.correction import false_discovery_rates
from kb.common.errors import KbError
from kb.common.thresholds import SIGNIFICANT
from kb.graph.results import Result
from kb.jobs.rows.rounding import brief
from kb.notes.claims import Saved, as_spans, is_a_query
from kb.notes.note import Note, in_order
from kb.queries.reader import Reader
from kb.workbench.claims.testing import judge_claim
from kb.workbench.tested_rows import judge_query
from loaders.wording import first_of, some

COLUMNS = (
    *("claim", "was", "verdict", "changed", "figure", "p", "q", "search_q"),
    *("new_tablets", "verdict_on_new", "p_on_new", "q_on_new", "remark", "id"),
)
_CANNOT = "cannot be tested"
_MOST_NAMED = 5


class _Outcome(NamedTuple):
    verdict: str
    p: float | None = None
    search_q: float | None = None
    found: Sequence[str] = ()  # the rows of a query that stand out
    figure: str = ""
    remarks: Sequence[str] = ()


def with_verdict(reader: Reader, note: Note) -> Note:
    outcome = _outcome(reader, note.target)
    tablets = as_spans(reader.corpus.texts)
    saved = Saved(outcome.verdict, tablets, list(outcome.found), list(outcome.remarks))
    reader.remarks.add(*outcome.remarks)
    said = ", ".join(filter(None, (outcome.verdict, _named(outcome.found), outcome.figure)))
    return note._replace(text=note.text or outcome.verdict, line=said, anchor=str(saved))


def judge_saved(reader: Reader) -> Result:
    """Of two notes of one claim, the later stands."""
    notes = in_order(note for note in reader.corpus.notes if note.kind == "claim")
    latest, tablets = {note.target: note for note in notes}.values(), reader.corpus.texts
    if not latest:
        raise KbError("No claim is saved. Save one as in: kb note add claim 'M305 with M388'")
    rows = [_again(reader, note, tablets) for note in latest]
    _add_q(rows, "p", "q")
    _add_q(rows, "p_on_new", "q_on_new")
    changed = sum(row["changed"] for row in rows)
    said = (
        f"Of {some(len(rows), 'saved claim')}, {changed:,} changed. q allows for how many are "
        "saved, but not for what you tried and did not save. Only the verdict on new tablets is "
        "free of hindsight."
    )
    return Result(
        list(COLUMNS), [{name: row.get(name) for name in COLUMNS} for row in rows], remark=said
    )


def _add_q(rows: list[dict[str, Any]], p_column: str, q_column: str) -> None:
    tested = [row for row in rows if row[p_column] is not None]
    rates = false_discovery_rates([row[p_column] for row in tested], len(rows))
    for row, rate in zip(tested, rates, strict=True):
        row[q_column] = brief(rate)


def _again(reader: Reader, note: Note, tablets: Collection[str]) -> dict[str, Any]:
    saved = Saved.parse(note.anchor)
    now, new = _tried(reader, note.target), saved.new_among(tablets)
    on_new = _tried(reader, note.target, new, saved.found) if new else None
    lost = [name for name in saved.found if name not in now.found]
    gained = [name for name in now.found if name not in saved.found]
    remarks = list(now.remarks)
    if now.verdict != _CANNOT:
        if lost:
            remarks.append(f"No longer found: {_named(lost)}.")
        if gained:
            remarks.append(f"Newly found: {_named(gained)}.")
        if on_new and on_new.remarks:
            remarks.append(f"On the new tablets: {' '.join(on_new.remarks)}")
    return {
        "claim": note.target,
        "was": saved.verdict,
        "verdict": now.verdict,
        "changed": now.verdict != saved.verdict or bool(lost or gained),
        "figure": now.figure,
        "p": now.p,
        "search_q": now.search_q,
        "new_tablets": len(new),
        "verdict_on_new": on_new and on_new.verdict,
        "p_on_new": on_new and on_new.p,
        "remark": " ".join(remarks),
        "id": note.id,
    }


def _tried(
    reader: Reader, claim: str, new: Sequence[str] = (), stood_out: Sequence[str] = ()
) -> _Outcome:
    """One claim that can no longer be tested must not hide the others."""
    try:
        return _on_new_tablets(reader, claim, new, stood_out) if new else _outcome(reader, claim)
    except KbError as error:
        first_sentence = str(error).partition(". ")[0][:120].rstrip(".")
        return _Outcome(_CANNOT, remarks=[f"{first_sentence}."])


def _outcome(reader: Reader, claim: str, within: str | None = None) -> _Outcome:
    if not is_a_query(claim):
        verdict = judge_claim(reader, claim, within)
        p = verdict.p if verdict.tablets else 1.0
        return _Outcome(verdict.verdict, p, verdict.q, (), verdict.figure, verdict.remarks)
    reader = reader.apart()
    findings = judge_query(reader, claim, {}).findings
    stand_out = [finding.name for finding in findings if finding.is_found]
    # A query is a whole search, so its least q is the chance of finding anything so clear.
    least = findings[0].row["q"]
    word = "supported" if stand_out else "undecided"
    return _Outcome(word, least, None, stand_out, f"q = {least:.2g}", reader.remarks)


def _on_new_tablets(
    reader: Reader, claim: str, new: Sequence[str], stood_out: Sequence[str]
) -> _Outcome:
    """Of a query, only the rows that stood out when it was saved are at stake."""
    if not is_a_query(claim):
        return _outcome(reader, claim, " ".join(new))._replace(remarks=())
    findings = judge_query(reader.apart(), claim, {}, among=set(new)).findings
    again = [finding for finding in findings if finding.name in stood_out]
    rates = false_discovery_rates([finding.row["p"] for finding in again], len(stood_out))
    holding = [finding.name for finding, q in zip(again, rates, strict=True) if q <= SIGNIFICANT]
    remarks = [f"found again are {_named(holding)}."] if holding else []
    return _Outcome(
        "supported" if holding else "undecided", brief(min(rates, default=1)), remarks=remarks
    )


def _named(names: Sequence[str]) -> str:
    return first_of(names, _MOST_NAMED, "; ")

"""Trying a tablet, an assumption or a merge against the corpus. Nothing is stored."""

import logging
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from kb.accounts.misses import misses
from kb.common.errors import KbError
from kb.common.garbage_collection import garbage_collection_paused
from kb.dossiers.carried_runs import carried_runs
from kb.dossiers.carried_totals import carried_totals
from kb.dossiers.parallels import parallels
from kb.graph.tables import Tables
from kb.jobs.results import findings_of
from kb.jobs.rows.arithmetic import add_arithmetic
from kb.jobs.rows.converted import add_readings
from kb.jobs.rows.findings import add_findings, add_findings_of_labels
from kb.jobs.rows.loaded import add_tablets
from kb.jobs.rows.rounding import brief
from kb.labelling.fitting import FittedCorpus, Labelling
from kb.notes.assumptions import Assumption
from kb.notes.note import Note, NoteKind
from kb.notes.placing import Annotated, apply_notes
from kb.signs.merging import Merge, parse_merge
from kb.workbench.claims.language import parse_assumption
from kb.workbench.in_memory import StoreInMemory
from kb.workbench.merges import merge_effects, newly_merged
from kb.workbench.moves import labels_by_id, moves, with_doubts
from kb.workbench.notes import require_a_name
from loaders.records import Tablet

Rows = list[dict[str, Any]]

_LAST = "9999"  # a time after that of every stored note
_OF_SUMS = (
    *("id", "equation", "systems", "chance", "accepted"),
    *("kind", "chance_alone", "skips", "restored"),
)
_OF_LABELS = (
    *("restored", "uncertain", "modifier", "decided", "system", "confidence", "basis"),
    *("measure", "value_confidence", "alternatives", "role"),
)

_log = logging.getLogger("kb")


@dataclass(frozen=True)
class Trial:
    """What a trial shows, each part as rows."""

    labels: Rows = field(default_factory=list)
    sums: Rows = field(default_factory=list)
    findings: Rows = field(default_factory=list)
    parallels: Rows = field(default_factory=list)
    links: Rows = field(default_factory=list)
    moved: Rows = field(default_factory=list)  # by the assumptions or merges, each with the reason
    against: Rows = field(default_factory=list)  # the numerals whose digits forbid one
    misses: Rows = field(default_factory=list)  # what was tried for totals that do not close
    merged: Rows = field(default_factory=list)  # each sign, and whether it is used like the other
    sequences: Rows = field(default_factory=list)  # those that the merges change
    companions: Rows = field(default_factory=list)
    ratios: Rows = field(default_factory=list)


@garbage_collection_paused()
def try_out(
    memory: StoreInMemory,
    tablets: Sequence[Tablet],
    assumed: Sequence[str] = (),
    merged: Sequence[str] = (),
) -> Trial:
    assumptions, merges = list(map(parse_assumption, assumed)), list(map(parse_merge, merged))
    if not (tablets or assumptions or merges):
        raise KbError(
            "There is nothing to try. Give a tablet, assume 'M376 is S' or merge 'M263~* = M263'."
        )
    held, notes = memory.tablets(), memory.reader.store.notes()
    memory.reader.warn_if_synthetic()
    if not tablets:
        for signs in [each.subject.signs for each in assumptions] + [m.signs for m in merges]:
            held.require(signs)
        for merge in merges:
            require_a_name(memory.reader, merge.into)
    for key in (tablet.id for tablet in tablets if tablet.id in held.tablets):
        _log.warning("%s takes the place of the store's tablet in this trial.", key)
    corpus = dict(sorted((held.tablets | {each.id: each for each in tablets}).items()))
    tried = _as_notes("assumption", assumptions) + _as_notes("merge", merges)
    old, new = apply_notes(corpus, notes), apply_notes(corpus, [*notes, *tried])
    unmerged, fitted = (held.fitted_to(list(each.tablets.values())) for each in (old, new))
    after, names = fitted.labelling(new.labels), newly_merged(old, new)
    trial = _of_tablets({each.id for each in tablets}, fitted, after) if tablets else Trial()
    if tried:
        trial.moved.extend(moves(unmerged.labelling(old.labels), after, set(names.values())))
        trial.against.extend(_against(new, assumptions))
    if merges and not names:
        _log.warning("The merge joins no two signs that are written here and not yet merged.")
    searches = map(held.searches_of, (unmerged, fitted))
    return replace(trial, **merge_effects(held, names, *searches)._asdict())


def _as_notes(kind: NoteKind, tried: Sequence[Assumption | Merge]) -> list[Note]:
    return [
        Note(f"trial-{kind}-{number:06}", kind, str(target), text, "", _LAST)
        for number, (target, text) in enumerate(tried)
    ]


def _against(annotated: Annotated, tried: Sequence[Assumption]) -> Iterator[dict[str, Any]]:
    for reach in (each for each in annotated.assumed if each.assumption in tried):
        for each in reach.against:
            yield {"numeral": each.id, "notation": each.notation, "claim": str(reach.assumption)}


def _of_tablets(ids: set[str], fitted: FittedCorpus, labelling: Labelling) -> Trial:
    """From the rows that the jobs would write for them."""
    accounts = [each for each in fitted.accounts if each.id in ids]
    combined, tables = labelling.decisions.combined, Tables()
    labels = {key: each for key, each in labels_by_id(labelling).items() if each[0].tablet in ids}
    for add in (add_tablets, add_readings):
        add(tables, [each.tablet for each in accounts])
    sums = [each for each in fitted.arithmetic.sums if each.total.tablet in ids]
    own_arithmetic = fitted.arithmetic._replace(sums=sums, ratios=(), rates=())
    add_arithmetic(tables, own_arithmetic, {key: label for key, (_, label) in labels.items()})
    add_findings(tables, "label", findings_of(fitted.accounts, fitted.arithmetic, accounts))
    add_findings_of_labels(tables, combined, ())
    links = [*carried_totals(fitted.accounts), *carried_runs(fitted.accounts)]
    return Trial(
        labels=[
            {"numeral": key, "text": amount.entry.text, "notation": amount.numeral.notation}
            | {"damage": row["damage"], "value": row.get("exact")}
            | {name: row.get(name) for name in _OF_LABELS}
            for key, (amount, label) in labels.items()
            for row in [with_doubts(amount, label)]
        ],
        sums=_picked(tables, "Sum", ids, *_OF_SUMS),
        findings=_picked(tables, "Finding", ids, "target", "kind", "suggestion", "message"),
        misses=[
            {"total": total, "tried": each}
            for total, attempts in misses(accounts, sums).items()
            for each in attempts
        ],
        parallels=[each._asdict() for each in parallels(fitted.accounts, fitted.arithmetic, ids)],
        links=[
            {"kind": kind, "numeral": a.id, "again_at": b.id, "entries": entries}
            | {"chance": brief(chance), "q": brief(q)}
            for kind, a, b, entries, chance, q in links
            if {a.tablet, b.tablet} & ids
        ],
    )


def _picked(tables: Tables, label: str, tablets: set[str], *names: str) -> Rows:
    rows = (row for row in tables.nodes[label].values() if row["tablet"] in tablets)
    return [{name: row.get(name) for name in names} for row in rows]

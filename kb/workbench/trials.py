"""Trying a tablet, an assumption, a merge or any notes against the corpus. Nothing is stored."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any, NamedTuple

from kb.analysis.accounts.account import Amount, amounts_of
from kb.analysis.accounts.findings import notation_findings
from kb.analysis.accounts.misses import misses
from kb.analysis.dossiers.links import carried_runs, carried_totals
from kb.analysis.dossiers.parallels import parallels
from kb.analysis.goods.reading import TabletGoods
from kb.analysis.labelling.combine import Label
from kb.analysis.names.ids import tablet_of
from kb.analysis.results import findings_of
from kb.analysis.signs.merging import Merge, parse_merge, signs_of
from kb.common.errors import KbError
from kb.common.garbage_collection import garbage_collection_paused
from kb.corpus.corpus import Corpus
from kb.graph.tables import Tables
from kb.jobs.changes import Changes
from kb.jobs.deriving import changes_from
from kb.jobs.rows.arithmetic import add_arithmetic
from kb.jobs.rows.findings import add_findings, add_findings_of_labels
from kb.jobs.rows.goods import goods_row, holder_row
from kb.jobs.rows.labelled import label_row
from kb.jobs.rows.loaded import add_problems, numeral_row
from kb.jobs.rows.rounding import brief
from kb.notes.assumptions import Assumption
from kb.notes.functions import FunctionAssumption
from kb.notes.note import WITH_EFFECTS, Note, NoteKind
from kb.notes.placing import Annotated
from kb.queries.reader import Reader
from kb.workbench.claims.language import parse_assumption
from kb.workbench.claims.testing import require_written
from kb.workbench.merges import MergeEffects, merge_effects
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
    gists: Rows = field(default_factory=list)  # each tablet in a sentence
    moved_goods: Rows = field(default_factory=list)  # by assuming a sign's function
    remarks: list[str] = field(default_factory=list)

    def tables(self) -> dict[str, Rows]:
        return {name: rows for name, rows in vars(self).items() if name != "remarks"}


class Preview(NamedTuple):
    """What notes would change, before they are saved."""

    changes: Changes
    merge: MergeEffects


@garbage_collection_paused()
def preview(corpus: Corpus, added: Sequence[Note]) -> Preview:
    if not any(note.kind in WITH_EFFECTS for note in added):
        return Preview(Changes([], [], []), MergeEffects([], [], [], []))
    after = corpus.changed(notes=[*corpus.notes, *added])
    return Preview(changes_from(corpus, after), merge_effects(corpus, after))


@garbage_collection_paused()
def try_out(
    reader: Reader,
    tablets: Sequence[Tablet],
    assumed: Sequence[str] = (),
    merged: Sequence[str] = (),
) -> Trial:
    stated = [FunctionAssumption.parse(text) or parse_assumption(text) for text in assumed]
    assumptions = [one for one in stated if isinstance(one, Assumption)]
    functions = [one for one in stated if isinstance(one, FunctionAssumption)]
    merges = list(map(parse_merge, merged))
    if not (tablets or stated or merges):
        raise KbError(
            "There is nothing to try. Give a tablet, assume 'M376 is S' or merge 'M263~* = M263'."
        )
    if not tablets:
        named = [assumption.subject.signs for assumption in assumptions] + [
            merge.signs for merge in merges
        ]
        require_written(reader.corpus, *named, *(function.signs for function in functions))
        _require_names_to_merge_into(reader, merges)
    before = _with_pasted(reader, tablets)
    tried = _as_notes("assumption", stated) + _as_notes("merge", merges)
    after = before.changed(notes=[*before.notes, *tried]) if tried else before
    trial = _of_tablets({tablet.id for tablet in tablets}, after) if tablets else Trial()
    if tried:
        changes = changes_from(before, after, with_findings=False, with_goods=bool(functions))
        trial.moved.extend(map(asdict, changes.moved))
        trial.moved_goods.extend(move._asdict() for move in changes.goods)
        trial.against.extend(_against(after.annotated, assumptions))
    effects = merge_effects(before, after)
    if merges and not effects.merged:
        reader.remarks.add("The merge joins no two signs that are written here and not yet merged.")
    return replace(trial, **effects._asdict(), remarks=list(reader.remarks))


def _require_names_to_merge_into(reader: Reader, merges: Sequence[Merge]) -> None:
    """The graph is slow to open, so it is asked only about those that no tablet has."""
    written = signs_of(reader.corpus.transliterated.values()) if merges else ()
    for merge in merges:
        if merge.into not in written:
            require_a_name(reader, merge.into)


def _with_pasted(reader: Reader, tablets: Sequence[Tablet]) -> Corpus:
    """They are read as they are typed, so the store's corrections of them are left out."""
    corpus, pasted = reader.corpus, {tablet.id: tablet for tablet in tablets}
    if not pasted:
        return corpus
    for key in sorted(pasted.keys() & corpus.texts.keys()):
        reader.remarks.add(f"{key} takes the place of the store's tablet in this trial.")
    notes = [
        note
        for note in corpus.notes
        if not (note.kind == "correction" and tablet_of(note.target) in pasted)
    ]
    return corpus.changed(notes=notes, tablets=pasted)


def _as_notes(
    kind: NoteKind, tried: Sequence[Assumption | FunctionAssumption | Merge]
) -> list[Note]:
    return [
        Note(f"trial-{kind}-{number:06}", kind, str(target), text, "", _LAST)
        for number, (target, text) in enumerate(tried)
    ]


def _against(annotated: Annotated, tried: Sequence[Assumption]) -> Iterator[dict[str, Any]]:
    for reach in (reach for reach in annotated.assumed if reach.assumption in tried):
        for numeral in reach.against:
            yield {
                "numeral": numeral.id,
                "notation": numeral.notation,
                "claim": str(reach.assumption),
            }


def _of_tablets(ids: set[str], corpus: Corpus) -> Trial:
    """From the rows that a job would write for them."""
    fitted, evidence, labelling = corpus.corrected.fitted, corpus.evidence, corpus.labelling
    accounts = [account for account in fitted.accounts if account.id in ids]
    amounts, labels = amounts_of(accounts), labelling.labels_by_id()
    sums = [closed for closed in fitted.arithmetic.sums if closed.total.tablet in ids]

    tables = Tables()
    add_problems(tables, [account.tablet for account in accounts])
    add_findings(tables, "convert", notation_findings(amount.numeral for amount in amounts))
    add_arithmetic(tables, fitted.arithmetic._replace(sums=sums, ratios=(), rates=()), labels)
    add_findings(tables, "label", findings_of(fitted.accounts, fitted.arithmetic, accounts))
    add_findings_of_labels(tables, labelling.decisions.combined, ())

    goods = corpus.goods.of(ids)
    noted = (amount for amount in labelling.model.mates.amounts if amount.tablet in ids)
    alike = parallels(evidence.accounts, evidence.arithmetic, ids)
    links = [*carried_totals(evidence.accounts), *carried_runs(evidence.accounts)]
    return Trial(
        gists=[
            {"tablet": tablet, "gist": recorded.gist}
            for tablet, recorded in corpus.goods.records_of(goods).items()
        ],
        labels=[_label_row(amount, labels[amount.id], goods[amount.tablet]) for amount in noted],
        sums=_picked(tables, "Sum", ids, *_OF_SUMS),
        findings=_picked(tables, "Finding", ids, "target", "kind", "suggestion", "message"),
        misses=[
            {"total": total, "tried": attempt}
            for total, attempts in misses(accounts, sums).items()
            for attempt in attempts
        ],
        parallels=[parallel._asdict() for parallel in alike],
        links=[
            {"kind": kind, "numeral": source, "again_at": target, "entries": entries}
            | {"chance": brief(chance), "q": brief(q)}
            for kind, source, target, entries, chance, q in links
            if tablet_of(source) in ids or tablet_of(target) in ids
        ],
    )


def _label_row(amount: Amount, label: Label, read: TabletGoods) -> dict[str, Any]:
    stored = numeral_row(amount.entry, amount.numeral) | label_row(amount, label)
    return {
        "numeral": amount.id,
        "text": amount.entry.text,
        "notation": amount.numeral.notation,
        "damage": stored["damage"],
        "value": stored.get("exact"),
        **{name: stored.get(name) for name in _OF_LABELS},
        **goods_row(read.goods.get(amount.id)),
        **holder_row(amount.entry.id, read.holders.get(amount.entry.id)),
    }


def _picked(tables: Tables, label: str, tablets: set[str], *names: str) -> Rows:
    rows = (row for row in tables.nodes[label].values() if row["tablet"] in tablets)
    return [{name: row.get(name) for name in names} for row in rows]

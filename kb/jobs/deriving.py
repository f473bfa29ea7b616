"""The graph's rows, from a corpus."""

from collections.abc import Callable
from typing import NamedTuple

from kb.analysis.accounts.account import amounts_of
from kb.analysis.accounts.findings import notation_findings
from kb.analysis.results import findings_of
from kb.corpus.corpus import Corpus
from kb.graph.stores.manifest import BUILD_ID, Manifest
from kb.graph.tables import Edge, EdgeKind, Row, Tables
from kb.jobs.changes import Changes, Outcome, changes_between, outcome_key
from kb.jobs.request import Progress, quietly
from kb.jobs.rows.corrected import add_rechecks, mend_loose_edges
from kb.jobs.rows.findings import add_findings, add_findings_of_labels
from kb.jobs.rows.goods import (
    add_amounts_of_goods,
    add_functions,
    goods_row,
    set_assumed_functions,
    set_goods,
)
from kb.jobs.rows.labelled import add_labels, apply_labelling, label_row
from kb.jobs.rows.loaded import add_problems, add_readings, add_tablets, numeral_row
from kb.jobs.rows.notes import add_notes
from kb.jobs.rows.patterns import add_dossier_results, add_sign_results
from kb.jobs.rows.totals import add_what_tablets_record, add_witnesses_of_steps, set_records

Prepare = Callable[[Tables], None]  # see `Store.prepare`


class _PlainRows(NamedTuple):
    nodes: dict[str, dict[str, Row]]
    edges: list[tuple[EdgeKind, list[Edge]]]


def manifest_of(corpus: Corpus, sources: dict[str, str]) -> Manifest:
    return Manifest(
        synthetic=any(text.synthetic for text in corpus.texts.values()),
        sources=sources,
        settings=corpus.settings,
        tablets_digest=corpus.tablets_digest,
    ).with_notes(corpus.notes)


def graph_rows(
    corpus: Corpus,
    manifest: Manifest,
    progress: Progress = quietly,
    prepare: Prepare = lambda tables: None,
) -> Tables:
    """The rows that no label or assumption can change, which are kept, and then the rest."""
    stages = iter(("Loading", "Converting", "Labelling"))
    tables = _kept_rows(corpus, lambda: progress(next(stages)), prepare).copy()
    for stage in stages:
        progress(stage)
    if corpus.annotated.labels:
        apply_labelling(tables, corpus.corrected, corpus.labelling)
    set_goods(tables, corpus.annotated.tablets, corpus.goods.reached_by_notes)
    set_records(tables, corpus.goods.records_of(corpus.goods.reached_by_notes))
    set_assumed_functions(tables, corpus.annotated.goods.functions.items())
    add_amounts_of_goods(tables)
    add_what_tablets_record(tables)
    add_findings_of_labels(tables, corpus.labelling.decisions.combined, corpus.annotated.assumed)
    tables.set("Build", BUILD_ID, manifest.properties())
    add_notes(tables, corpus.annotated.notes, tables.has)
    return tables


def save_rows(corpus: Corpus) -> None:
    """Keep those that `graph_rows` has just made for the next job."""
    if not corpus.cache.has("rows", corpus.text_key):
        tables = _kept_rows(corpus)
        plain = _PlainRows(tables.nodes, list(tables.edges.items()))
        corpus.cache.write("rows", corpus.text_key, plain)


def changes_from(
    before: Corpus, after: Corpus, with_findings: bool = True, with_goods: bool = True
) -> Changes:
    """What a job would report, from no more rows than that takes."""
    has_other_text = before.text_key != after.text_key
    wanted = has_other_text and with_findings, with_goods
    # With the same text, the labels before are worked out on the way to those after.
    earlier = (has_other_text and _of_last_job(before)) or _outcome(before, *wanted)
    changes = changes_between(earlier, _outcome(after, *wanted))
    if not with_findings:
        changes = changes._replace(raised=[], cleared=[])
    return changes if with_goods else changes._replace(goods=())


def _of_last_job(corpus: Corpus) -> Outcome | None:
    saved = corpus.cache.read("outcome", outcome_key(manifest_of(corpus, {})), Outcome)
    return saved and saved._replace(texts=corpus.texts)


def _outcome(corpus: Corpus, with_findings_of_text: bool, with_goods: bool) -> Outcome:
    tables = _findings_of_text(corpus).copy() if with_findings_of_text else Tables()
    labelling = corpus.labelling
    add_findings_of_labels(tables, labelling.decisions.combined, corpus.annotated.assumed)
    labels = labelling.decisions.combined.labels
    tables.nodes["Numeral"] = {
        amount.id: numeral_row(amount.entry, amount.numeral) | label_row(amount, label)
        for amount, label in zip(labelling.model.mates.amounts, labels, strict=True)
    }
    if with_goods:
        for tablet in (corpus.goods.as_corrected | corpus.goods.reached_by_notes).values():
            for key, goods in tablet.goods.items():
                tables.nodes["Numeral"][key] |= goods_row(goods)
    return Outcome.of_rows(corpus.texts, corpus.corrections, tables)


def _kept_rows(
    corpus: Corpus,
    next_stage: Callable[[], None] = lambda: None,
    prepare: Prepare = lambda tables: None,
) -> Tables:
    def read_or_made() -> Tables:
        return _saved_rows(corpus) or _unnoted_rows(corpus, next_stage, prepare)

    return corpus.cache.recall("rows", corpus.text_key, read_or_made, most=1)


def _saved_rows(corpus: Corpus) -> Tables | None:
    if not (plain := corpus.cache.read("rows", corpus.text_key, _PlainRows)):
        return None
    tables = Tables()
    tables.nodes.update(plain.nodes)
    tables.edges.update(plain.edges)
    return tables


def _unnoted_rows(corpus: Corpus, next_stage: Callable[[], None], prepare: Prepare) -> Tables:
    """The bulkiest go to the store first, so that it writes while the rest is worked out."""
    tables, tablets = Tables(), list(corpus.annotated.tablets.values())
    prepare(tables)  # it can lay out an empty graph meanwhile
    next_stage()
    add_tablets(tables, tablets)
    next_stage()
    add_readings(tables, tablets)
    next_stage()
    prepare(tables)
    add_labels(tables, corpus.evidence, corpus.corrected)
    set_goods(tables, corpus.annotated.tablets, corpus.goods.as_corrected)
    set_records(tables, corpus.goods.records_as_corrected())
    add_witnesses_of_steps(tables, corpus.evidence.step_witnesses)
    add_functions(tables, corpus.evidence.functions)
    add_rechecks(tables, corpus.corrected)
    mend_loose_edges(tables, corpus.corrections)
    prepare(tables)
    add_sign_results(tables, corpus.evidence)
    prepare(tables)
    add_dossier_results(tables, corpus.evidence.dossiers)
    mend_loose_edges(tables, corpus.corrections)
    findings = _findings_of_text(corpus)
    tables.nodes["Finding"].update(findings.nodes["Finding"])
    tables.edges.update({kind: list(edges) for kind, edges in findings.edges.items()})
    prepare(tables)
    return tables


def _findings_of_text(corpus: Corpus) -> Tables:
    """Those that need no label."""
    return corpus.cache.recall("findings", corpus.text_key, lambda: _findings(corpus))


def _findings(corpus: Corpus) -> Tables:
    tables, fitted = Tables(), corpus.corrected.fitted
    add_problems(tables, fitted.tablets)
    numerals = (amount.numeral for amount in amounts_of(fitted.accounts))
    add_findings(tables, "convert", notation_findings(numerals))
    add_findings(tables, "label", findings_of(fitted.accounts, fitted.arithmetic, fitted.accounts))
    return tables

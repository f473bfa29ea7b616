"""The one job: to make a store's graph what its tablets, notes and settings say."""

from collections import Counter

from kb.common.errors import KbError
from kb.common.remarks import Remarks
from kb.common.settings import Choices
from kb.corpus.cache import Cache
from kb.corpus.corpus import Corpus, in_memory
from kb.graph.stores.manifest import Manifest
from kb.graph.stores.store import DamagedGraphError, Store
from kb.graph.tables import Tables
from kb.jobs.changes import Changes, Outcome, changes_between, outcome_key
from kb.jobs.deriving import graph_rows, manifest_of, save_rows
from kb.jobs.intake import Intake
from kb.jobs.report import Report
from kb.jobs.request import Progress
from kb.notes.placing import FLAGS


def run_job(
    store: Store,
    cache: Cache,
    intake: Intake,
    choices: Choices,
    progress: Progress,
    remarks: Remarks,
) -> Report:
    """The caller holds the store's lock."""
    store.expect_graph()
    before = store.manifest()
    held = {text.id: text for text in store.tablets()}
    if not (texts := intake.merged_into(held, remarks)):
        raise KbError(f"{store.name} holds no tablets. Load some with `kb build`.")
    settings = (before or Manifest()).settings.changed(choices)
    corpus = Corpus(in_memory(texts), store.notes(), settings, cache, intake.edition.tablets)
    manifest = manifest_of(corpus, intake.sources_after(before or Manifest(), held))

    earlier = _outcome_of(store, cache, before) if before else Outcome({}, {}, {}, {})
    if before and cache.has("fit", corpus.evidence_key):
        # Only notes differ, so the store will mend its graph sooner than it would write another.
        tables = graph_rows(corpus, manifest, progress)
    else:
        tables = graph_rows(corpus, manifest, progress, store.prepare)
    corpus.save()
    save_rows(corpus)

    progress("Writing")
    remarks.add(*_unused_notes(tables))
    written = store.publish(list(texts.values()), tables, manifest)
    outcome = Outcome.of_rows(texts, corpus.corrections, tables)
    cache.write("outcome", outcome_key(manifest), outcome._replace(texts={}))
    changes = (
        changes_between(earlier._replace(texts=held), outcome) if earlier else Changes([], [], [])
    )
    numerals = tables.nodes["Numeral"].values()
    return Report(
        tablets=len(texts),
        entries=len(tables.nodes["Entry"]),
        numerals=len(numerals),
        synthetic=manifest.synthetic,
        bases=dict(Counter(row["basis"] for row in numerals).most_common()),
        added=sorted(texts.keys() - held.keys()),
        changed=[key for key, text in texts.items() if held.get(key, text).atf != text.atf],
        removed=sorted(held.keys() - texts.keys()),
        moved_labels=changes.moved,
        new_findings=[row["id"] for row in changes.raised],
        cleared_findings=[row["id"] for row in changes.cleared],
        written=written,
        catalogue_rows=len(intake.catalogue.keys() & texts.keys()),
        is_rebuilt=earlier is None,
        moved_goods=list(changes.goods),
        remarks=list(remarks),
    )


def _outcome_of(store: Store, cache: Cache, manifest: Manifest) -> Outcome | None:
    """Of the last job, without its texts. A half-written graph, or another release's, has none."""
    if manifest.is_outdated or not manifest.complete:
        return None
    try:
        return cache.read("outcome", outcome_key(manifest), Outcome) or Outcome.in_graph(store)
    except DamagedGraphError:
        return None


def _unused_notes(tables: Tables) -> list[str]:
    return [
        f"{row['id']} on {row['_target']} is kept but not used: {FLAGS[row['status']]}."
        for row in tables.nodes["Note"].values()
        if row["status"] in FLAGS
    ]

"""Running the jobs on a store.

The graph is a function of what the store holds: tablets, notes and settings. Every job derives
its part from those, keeps what later jobs said of unchanged tablets, and publishes the whole.
"""

import logging
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial

from kb.common.errors import KbError, no_store
from kb.common.garbage_collection import garbage_collection_paused
from kb.common.settings import Choices
from kb.graph.model.declaration import Job
from kb.graph.stores.manifest import BUILD_ID, Manifest
from kb.graph.stores.store import Store, damage_in
from kb.graph.stores.stored import read_tables
from kb.graph.tables import Tables
from kb.jobs.deriving import labelled_rows, unlabelled_rows
from kb.jobs.intake import Intake, read_intake
from kb.jobs.kept import Kept
from kb.jobs.report import Report, Snapshot, compare
from kb.jobs.request import Progress, Request
from kb.jobs.rows.carried import carry_over
from kb.jobs.rows.loaded import add_notes
from kb.notes.note import digest
from kb.notes.placing import FLAGS, apply_notes
from loaders.atf.tablet import parse_tablet
from loaders.corpus import Corpus

JOBS: tuple[Job, ...] = ("load", "convert", "label")

_log = logging.getLogger("kb")


def run(
    store: Store,
    request: Request,
    progress: Progress = lambda stage: None,
    kept: Kept | None = None,
) -> Report:
    """A program that runs several jobs passes one `kept`, which then holds their work in memory."""
    with garbage_collection_paused():
        progress("Reading")
        with ThreadPoolExecutor(1) as beside:  # a server that has just started is slow to answer
            held = beside.submit(store.manifest)
            intake = read_intake(request.sources, held.result)
        if held.result() is None and not intake.corpus.tablets:
            raise no_store(store.name)
        with store.job_lock():
            return _run_locked(store, kept or Kept(store), request, intake, progress)


def copy_without_notes(source: Store, manifest: Manifest, empty: Store) -> None:
    """Build the same tablets, with the same settings, in another store."""
    texts = source.tablets()
    corpus = Corpus({each.id: parse_tablet(each) for each in texts}, [], dict(manifest.sources))
    intake = Intake(corpus, {each.id: dict(each.catalogue) for each in texts if each.catalogue})
    request = Request("label", choices=Choices(*manifest.settings))
    with garbage_collection_paused(), empty.job_lock():
        _run_locked(empty, Kept(empty), request, intake, lambda stage: None)


def _run_locked(
    store: Store, kept: Kept, request: Request, intake: Intake, progress: Progress
) -> Report:
    before = store.manifest() or Manifest()
    settings = before.settings.changed(request.choices)
    held = {text.id: text for text in store.tablets()}
    texts = intake.merged_into(held)
    if not texts:
        raise KbError(f"{store.name} holds no tablets. Load some with `kb build`.")
    is_sound = _has_sound_graph(store, before)
    # Results that cannot be read back, were half written or are another release's are made again.
    is_reusable = is_sound and not before.is_outdated
    wanted = {request.through, *(() if is_reusable else before.jobs_run)}
    jobs = JOBS[: 1 + max(JOBS.index(job) for job in JOBS if job in wanted)]
    carried = [job for job in JOBS if job in before.jobs_run and job not in jobs]

    notes = store.notes()
    with ThreadPoolExecutor(1) as beside:
        snapshot = beside.submit(partial(Snapshot.of, store) if is_sound else Snapshot)
        annotated = apply_notes(kept.tablets(list(texts.values()), intake.corpus.tablets), notes)
        if "label" in jobs:
            tables = labelled_rows(store, kept, annotated, settings, progress)
        else:
            tables = unlabelled_rows(list(annotated.tablets.values()), jobs, progress)
    results_before = snapshot.result()
    kept.save_tablets()

    progress("Writing")
    still_current: list[str] = []
    if carried:
        old = read_tables(store)
        carry_over(old, tables, carried)
        if _tablet_digests(old) == _tablet_digests(tables):
            still_current = [job for job in carried if job in before.current_jobs]
    manifest = Manifest(
        synthetic=next(iter(texts.values())).synthetic,
        sources=intake.sources_after(before, held),
        settings=settings,
        current_jobs=(*jobs, *still_current),
        stale_jobs=tuple(job for job in carried if job not in still_current),
        notes_digest=digest(notes) if "label" in jobs else before.notes_digest,
    )
    tables.set("Build", BUILD_ID, manifest.properties())
    add_notes(tables, annotated.notes)
    for row in tables.nodes["Note"].values():
        if flag := FLAGS.get(row["status"]):
            _log.warning("%s on %s is kept but not used: %s.", row["id"], row["_target"], flag)
    written = store.publish(list(texts.values()), tables, manifest)
    report = compare(held, results_before, tables, written)
    return replace(report, catalogue_rows=len(intake.catalogue.keys() & texts.keys()))


def _has_sound_graph(store: Store, manifest: Manifest) -> bool:
    if not (manifest.complete and manifest.jobs_run):
        return False
    if damage := damage_in(store):
        _log.warning("%s Rebuilding it from the store's plain files.", damage)
    return not damage


def _tablet_digests(tables: Tables) -> dict[str, str]:
    return {key: row["_digest"] for key, row in tables.nodes["Tablet"].items()}

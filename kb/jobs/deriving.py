"""The graph's rows, from tablets with their notes."""

from typing import TYPE_CHECKING

from kb.common.settings import Settings
from kb.graph.model.declaration import Job
from kb.graph.stores.store import Store
from kb.graph.tables import Tables
from kb.jobs.kept import Kept
from kb.jobs.request import Progress
from kb.jobs.rows.converted import add_readings
from kb.jobs.rows.findings import add_findings, add_findings_of_labels
from kb.jobs.rows.loaded import add_tablets
from kb.notes.placing import Annotated
from loaders.records import Tablet

if TYPE_CHECKING:
    from kb.jobs.results import Results
    from kb.labelling.fitting import FittedCorpus


def unlabelled_rows(tablets: list[Tablet], jobs: tuple[Job, ...], progress: Progress) -> Tables:
    tables = Tables()
    progress("Loading")
    add_tablets(tables, tablets)
    if "convert" in jobs:
        progress("Converting")
        add_readings(tables, tablets)
    return tables


def labelled_rows(
    store: Store, kept: Kept, annotated: Annotated, settings: Settings, progress: Progress
) -> Tables:
    """The rows without labels and assumptions, which are kept, and then what those reach."""
    tablets = list(annotated.tablets.values())
    if tables := kept.rows(tablets, settings):
        for stage in ("Loading", "Converting", "Labelling"):
            progress(stage)
        fitted = kept.fitted(tablets, settings)
    else:
        store.prepare(Tables())  # it can lay out an empty graph meanwhile
        tables = unlabelled_rows(tablets, ("load", "convert"), progress)
        progress("Labelling")
        store.prepare(tables)
        fitted = kept.fitted(tablets, settings)
        results = _add_results(store, tables, fitted)
        kept.keep(fitted, results.signs.search, tables)
    # SciPy takes longer to import than the other jobs take to run.
    from kb.jobs.rows.labelled import apply_labelling

    labelling = fitted.labelling(annotated.labels) if annotated.labels else fitted.without_notes
    if annotated.labels:
        apply_labelling(tables, fitted, labelling)
    add_findings_of_labels(tables, labelling.decisions.combined, annotated.assumed)
    return tables


def _add_results(store: Store, tables: Tables, fitted: "FittedCorpus") -> "Results":
    """The bulkiest rows go to the store first, so that it writes while the rest is worked out."""
    from kb.jobs.results import Results
    from kb.jobs.rows.dossiers import add_dossier_results
    from kb.jobs.rows.labelled import add_labels
    from kb.jobs.rows.signs import add_sign_results

    results = Results(fitted)
    add_labels(tables, results)
    store.prepare(tables)
    add_sign_results(tables, results.signs)
    store.prepare(tables)
    add_dossier_results(tables, results.dossiers)
    add_findings(tables, "label", results.findings)
    store.prepare(tables)
    return results

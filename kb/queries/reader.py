"""Reading a store: queries that warn when their answer may mislead."""

import logging
import threading
from collections.abc import Mapping
from typing import Any

from kb.common import credits
from kb.common.errors import QueryError, no_store
from kb.common.release import VERSION, is_before
from kb.graph.cypher import spelling
from kb.graph.cypher.guard import require_plain_reading
from kb.graph.cypher.misreadings import misreadings
from kb.graph.cypher.parsing import TYPOGRAPHIC, parse
from kb.graph.results import Limits, Result
from kb.graph.stores.manifest import Manifest
from kb.graph.stores.store import DamagedGraphError, Store, damage_in
from kb.names import ids
from kb.notes.note import digest
from kb.notes.placing import merges_in
from kb.queries import naming
from kb.queries.contents import StoredContents

_log = logging.getLogger("kb")

_UPDATE = "Run `kb label` to bring the store up to date."


class Reader:
    def __init__(self, store: Store) -> None:
        self.store = store
        self.most_seconds: float | None = None  # for queries in selections and saved claims
        self._mending = threading.Lock()

    def manifest(self) -> Manifest:
        manifest = self.store.manifest()
        if manifest is None:
            raise no_store(self.store.name)
        return manifest

    def job_states(self, manifest: Manifest) -> dict[str, str]:
        states = dict.fromkeys(("load", "convert", "label"), "not run")
        states |= dict.fromkeys(manifest.current_jobs, "current")
        states |= dict.fromkeys(manifest.stale_jobs, "stale" if manifest.complete else "incomplete")
        if states["label"] == "current" and manifest.notes_digest != digest(self.store.notes()):
            states["label"] = "stale"
        return states

    def cautions(self) -> list[str]:
        """What a user should know before trusting any answer from this store."""
        manifest = self.manifest()
        states = self.job_states(manifest)
        cautions = [credits.SYNTHETIC] if manifest.synthetic else []
        if not manifest.complete:
            cautions.append(
                "The graph is incomplete: a job is running or was cut off. If it was, run `kb label`."
            )
        elif states["label"] == "stale":
            cautions.append("The labels are stale: tablets or notes have changed. Run `kb label`.")
        elif states["label"] == "not run":
            missing = "labels" if states["convert"] == "current" else "current readings or labels"
            cautions.append(f"There are no {missing} yet. Run `kb label`.")
        if merges := merges_in(self.store.notes()):
            listing = "; ".join(map(str, merges))
            cautions.append(f"Notes merge signs ({listing}), so counts and labels assume that.")
        return cautions + _outdated(manifest)

    def shows_notes(self) -> bool:
        """Those that were removed stay in the graph until the next job."""
        are_in_labels = self.manifest().notes_digest not in ("", digest([]))
        any_note = f"MATCH (n:Note) WHERE {self.store.ours('n')} RETURN n.id LIMIT 1"
        return bool(are_in_labels or self.store.notes() or self.rows(any_note))

    def warn(self) -> None:
        for caution in self.cautions():
            _log.warning("%s", caution)

    def warn_if_outdated(self) -> None:
        for caution in _outdated(self.manifest()):
            _log.warning("%s", caution)

    def warn_if_synthetic(self) -> None:
        if self.manifest().synthetic:
            _log.warning("%s", credits.SYNTHETIC)

    def slips(self, cypher: str, parameters: Mapping[str, Any]) -> list[str]:
        """Why a query may not mean what it says."""
        unknown = spelling.slips(cypher, self.store.users_names)
        return unknown + misreadings(cypher, parameters, StoredContents(self))

    def read_plainly(self, cypher: str, parameters: Mapping[str, Any], limits: Limits) -> Result:
        """A query that someone else may have written."""
        require_plain_reading(cypher)
        return self.answer(cypher, parameters, limits=limits)

    def identify(self, text: str) -> str:
        """The id of whatever `text` names, such as `MDP 17, 112 obv. 2` or a museum number."""
        if ids.label_of(typed := ids.canonical(text)):
            return typed
        self.manifest()
        return naming.identify(self.rows, typed)

    def has(self, node_id: str) -> bool:
        label = ids.label_of(node_id)
        return bool(label and self.rows(f"MATCH (n:{label} {{id: $id}}) RETURN n.id", id=node_id))

    def query(self, cypher: str, parameters: Mapping[str, Any], write: bool = False) -> Result:
        self.warn()
        return self.query_with_hints(cypher, parameters, write)

    def query_with_hints(self, cypher: str, parameters: Mapping[str, Any], write: bool) -> Result:
        for slip in [] if write else self.slips(cypher, parameters):
            _log.warning("%s", slip)
        return self.answer(cypher, parameters, write=write)

    def answer(
        self,
        cypher: str,
        parameters: Mapping[str, Any],
        *,
        write: bool = False,
        limits: Limits | None = None,
    ) -> Result:
        """A user's query. "None" is no answer where an older graph could not have had any."""
        try:
            if not write:
                self.store.require_reading(cypher, parameters)
            result = self.run(cypher, parameters, write=write, limits=limits)
        except QueryError:
            if TYPOGRAPHIC.search(cypher) and not write:
                parse(cypher)  # names that cause, where Neo4j does not
            raise
        if not (result.rows or write):
            release = self.manifest().version
            if names := spelling.added_after(cypher, release):
                raise QueryError(
                    f"This needs {', '.join(names)}, which release {release} did not write. "
                    + _UPDATE
                )
        return result

    def rows(self, cypher: str, **parameters: Any) -> list[dict[str, Any]]:
        return self.run(cypher, parameters).rows

    def run(
        self,
        cypher: str,
        parameters: Mapping[str, Any],
        *,
        write: bool = False,
        limits: Limits | None = None,
    ) -> Result:
        try:
            return self.store.query(cypher, parameters, write=write, limits=limits)
        except DamagedGraphError:
            self.mend()
        return self.store.query(cypher, parameters, write=write, limits=limits)

    def mend(self) -> None:
        """Opens the graph, and rebuilds it if it is damaged."""
        with self._mending:
            if damage_in(self.store):
                from kb.jobs.request import Request
                from kb.jobs.running import run

                run(self.store, Request("load"))


def _outdated(manifest: Manifest) -> list[str]:
    if not manifest.is_outdated:
        return []
    derived = "labels are" if "label" in manifest.jobs_run else "graph is"
    age = "an older" if is_before(manifest.version, VERSION) else "a newer"
    return [f"The {derived} from {age} release ({manifest.version}; this is {VERSION}). {_UPDATE}"]

"""All that one answer is made from: a current graph, its corpus, and the remarks that arise."""

import logging
from collections.abc import Callable, Mapping
from copy import copy
from typing import Any, Self, TypeVar

from kb.analysis.names import ids
from kb.common import credits
from kb.common.errors import QueryError
from kb.common.remarks import Remarks
from kb.corpus.cache import key_of
from kb.graph.cypher.guard import require_no_old_form, require_plain_reading
from kb.graph.cypher.parsing import TYPOGRAPHIC, parse
from kb.graph.results import Limits, Result
from kb.graph.stores.store import DamagedGraphError
from kb.jobs.workspace import Workspace
from kb.notes.placing import merges_in
from kb.queries import naming

_T = TypeVar("_T")

_MOST_LONG_LISTS = 16


class Reader:
    """Make one for each answer. If the graph is behind, that first brings it up to date.

    `most_seconds` bounds the queries in selections and saved claims.
    """

    def __init__(
        self, workspace: Workspace, remarks: Remarks, most_seconds: float | None = None
    ) -> None:
        self.workspace, self.store = workspace, workspace.store
        self.remarks, self.most_seconds = remarks, most_seconds
        self.manifest, self.corpus, _ = workspace.current(remarks)

    def apart(self) -> Self:
        """For a part of the answer that keeps its own remarks."""
        part = copy(self)
        part.remarks = Remarks()
        return part

    @property
    def cautions(self) -> list[str]:
        """What holds for every answer from this store."""
        return [*self._about_the_sample(), *self._about_merges()]

    def with_cautions(self) -> Self:
        self.remarks.add(*self._about_the_sample())
        self.remarks.add(*self._about_merges(), level=logging.INFO)  # which the user asked for
        return self

    def identify(self, text: str) -> str:
        """The id of whatever `text` names, such as `MDP 17, 112 obv. 2` or a museum number."""
        typed = ids.canonical(text)
        return typed if ids.label_of(typed) else naming.identify(self.rows, typed)

    def has(self, node_id: str) -> bool:
        label = ids.label_of(node_id)
        return bool(label and self.rows(f"MATCH (n:{label} {{id: $id}}) RETURN n.id", id=node_id))

    def read_plainly(self, cypher: str, parameters: Mapping[str, Any], limits: Limits) -> Result:
        """A query that someone else may have written."""
        require_plain_reading(cypher)
        return self.answer(cypher, parameters, limits=limits)

    def answer(
        self,
        cypher: str,
        parameters: Mapping[str, Any],
        *,
        write: bool = False,
        limits: Limits | None = None,
    ) -> Result:
        """A user's query."""
        try:
            if not write:
                self.store.require_reading(cypher, parameters)
            return self.run(cypher, parameters, write=write, limits=limits)
        except QueryError:
            if TYPOGRAPHIC.search(cypher) and not write:
                parse(cypher)  # names that cause, where Neo4j does not
            require_no_old_form(cypher)
            raise

    def long_list(self, name: object, make: Callable[[], _T]) -> _T:
        """What many pages need a part of is made once for each state of the graph."""
        key = key_of(self.manifest.properties(), name)
        return self.corpus.cache.recall("lists", key, make, _MOST_LONG_LISTS)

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
            self.workspace.mend(self.remarks)
        return self.store.query(cypher, parameters, write=write, limits=limits)

    def _about_the_sample(self) -> list[str]:
        return [credits.SYNTHETIC] if self.manifest.synthetic else []

    def _about_merges(self) -> list[str]:
        if not (merges := merges_in(self.corpus.notes)):
            return []
        listing = "; ".join(map(str, merges))
        return [f"Notes merge signs ({listing}), so counts, labels and tests assume that."]

"""The generation that a job is writing: a patched copy of the last one, or all new."""

from collections.abc import Sequence

from kb.graph.stores.embedded.generation import Generation
from kb.graph.stores.embedded.patching import Patch, digests_of
from kb.graph.stores.embedded.writer import GraphWriter
from kb.graph.stores.manifest import Manifest
from kb.graph.tables import Tables
from loaders.records import TabletText


class Draft:
    def __init__(self, generation: Generation, last: Generation | None) -> None:
        self.generation, self._last = generation, last
        self._writer: GraphWriter | None = None

    def prepare(self, tables: Tables) -> None:
        if self._writer:
            self._writer.start(tables)
        else:
            self._started(tables)

    def complete(self, tablets: Sequence[TabletText], tables: Tables, manifest: Manifest) -> int:
        """Returns how many nodes and relationships were written."""
        if self._writer:
            self._writer.start(tables)
        digests, last = digests_of(tables), self._last
        old = last.digests if last and not self._writer else None
        patch = Patch.between(old, digests, tables) if old else None
        if patch and last and last.copy_graph_to(self.generation):
            patch.apply(self.generation.folder / "graph")
            written = patch.size()
        else:
            (self._writer or self._started(tables)).finish(tables)
            written = tables.size()
        self.generation.complete(tablets, manifest, digests)
        return written

    def close(self) -> None:
        if self._writer:
            self._writer.close()

    def _started(self, tables: Tables) -> GraphWriter:
        self._writer = GraphWriter(self.generation.folder / "graph")
        self._writer.start(tables)
        return self._writer

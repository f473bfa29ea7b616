"""The generation that a job is writing: a patched copy of the last one, or all new."""

from collections.abc import Sequence

from kb.graph.stores.embedded.generation import Generation
from kb.graph.stores.embedded.patching import Digests, Patch, digests_of, with_notes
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
        digests = digests_of(tables)
        if patch := None if self._writer else self._patched(tables, digests):
            written = patch.size()
        else:
            (self._writer or self._started(tables)).finish(tables)
            written = tables.size()
        self.generation.complete(tablets, manifest, digests)
        return written

    def complete_with_notes(self, tables: Tables, manifest: Manifest) -> bool:
        """Returns whether the last graph could be patched."""
        if not (self._last and self._last.digests):
            return False
        if not self._patched(tables, digests := with_notes(self._last.digests, tables)):
            return False
        self.generation.complete(self._last.tablets.values(), manifest, digests)
        return True

    def close(self) -> None:
        if self._writer:
            self._writer.close()

    def _patched(self, tables: Tables, digests: Digests) -> Patch | None:
        last = self._last
        patch = Patch.between(last.digests, digests, tables) if last and last.digests else None
        if not (patch and last and last.copy_graph_to(self.generation)):
            return None
        patch.apply(self.generation.folder / "graph")
        return patch

    def _started(self, tables: Tables) -> GraphWriter:
        self._writer = GraphWriter(self.generation.folder / "graph")
        self._writer.start(tables)
        return self._writer

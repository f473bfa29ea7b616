"""One immutable state of an embedded store: its sources, its settings and its graph."""

import json
import shutil
import zlib
from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any

from kb.common.errors import KbError
from kb.graph.stores.embedded import engine
from kb.graph.stores.embedded.admission import require_admitted_engine
from kb.graph.stores.embedded.patching import Digests
from kb.graph.stores.manifest import Manifest
from kb.graph.stores.store import NOTE_FIELDS, DamagedGraphError
from kb.notes.note import Note, in_order
from loaders.atomic import flush, patiently, write_atomically
from loaders.records import TabletText


def write_json(path: Path, value: object, indent: int | None = 1) -> None:
    write_atomically(path, json.dumps(value, ensure_ascii=False, indent=indent).encode() + b"\n")


def read_json(path: Path) -> Any:
    try:
        return json.loads(patiently(path.read_bytes))
    except (OSError, ValueError) as error:
        reason = error.strerror if isinstance(error, OSError) else "it is not valid JSON"
        raise KbError(
            f"Cannot read {path}: {reason}. Restore it from a backup, or build a new store and "
            "copy notes.json into it."
        ) from None


class Generation:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def complete(self, tablets: Iterable[TabletText], manifest: Manifest, digests: Digests) -> None:
        """Add the plain files to a graph that has just been written, and put all on the disk."""
        graph = self.folder / "graph"
        sources = [
            {
                "id": text.id,
                "source": text.source,
                "line": text.line,
                "catalogue": text.catalogue,
                "atf": text.atf,
            }
            for text in tablets
        ]
        write_json(self.folder / "tablets.json", sources, indent=None)
        write_json(self.folder / "build.json", manifest.properties())
        write_json(self.folder / "rows.json", digests, indent=None)
        for path in (*graph.iterdir(), graph, self.folder.parent):
            flush(path)
        write_json(self.folder / "graph.json", self._fingerprint())

    @cached_property
    def manifest(self) -> Manifest:
        return Manifest.from_properties(read_json(self.folder / "build.json"))

    @cached_property
    def tablets(self) -> dict[str, TabletText]:
        return {row["id"]: TabletText(**row) for row in read_json(self.folder / "tablets.json")}

    @cached_property
    def graph(self) -> engine.Graph:
        """A damaged page would give wrong rows rather than an error, so every byte is checked."""
        require_admitted_engine()
        self._require_intact(self)
        return engine.open_graph(self.folder / "graph")

    @cached_property
    def notes(self) -> list[Note]:
        """The graph's copies, as they were at its job."""
        if self.digests and not self.digests["nodes"].get("Note"):
            return []
        result = self.graph.query(f"MATCH (n:Note) RETURN [{NOTE_FIELDS}] AS note", {}, None)
        return in_order(Note(*row["note"]) for row in result.rows)

    @cached_property
    def digests(self) -> Digests | None:
        """What its graph holds. Without them, the next job writes everything."""
        with suppress(KbError):
            if isinstance(stored := read_json(self.folder / "rows.json"), dict):
                return stored if stored.keys() == {"schema", "nodes", "edge_groups"} else None
        return None

    def copy_graph_to(self, other: "Generation") -> bool:
        """Whether there was an intact one to copy."""
        try:
            shutil.copytree(self.folder / "graph", other.folder / "graph")
            self._require_intact(other)
        except (OSError, DamagedGraphError):
            shutil.rmtree(other.folder / "graph", ignore_errors=True)
            return False
        return True

    def _require_intact(self, holder: "Generation") -> None:
        try:
            recorded = json.loads((self.folder / "graph.json").read_bytes())
            actual = holder._fingerprint()
        except (OSError, ValueError) as error:
            raise DamagedGraphError("The graph is missing or unreadable.") from error
        if recorded != actual:
            raise DamagedGraphError("The graph is damaged, or from another engine version.")

    def _fingerprint(self) -> dict[str, Any]:
        files = sorted((self.folder / "graph").glob("[!.]*"))
        stable = (path for path in files if path.name not in engine.REWRITTEN_BY_READERS)
        checksums = {path.name: zlib.crc32(path.read_bytes()) for path in stable}
        return {"engine": engine.version(), "checksums": checksums}

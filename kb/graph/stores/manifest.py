"""What a store says of itself: the Build node."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, count
from typing import Any, NamedTuple

from kb.common.errors import KbError
from kb.common.release import VERSION
from kb.common.settings import Settings
from kb.graph.migrations import build_of_today
from kb.notes.note import WITH_EFFECTS, Note, digest
from loaders.files import without_folders

FORMAT = 5
BUILD_ID = "build"


class Manifest(NamedTuple):
    version: str = VERSION
    complete: bool = True
    synthetic: bool = False
    sources: Mapping[str, str] = {}
    settings: Settings = Settings()
    tablets_digest: str = ""
    notes_digest: str = ""
    effects_digest: str = ""  # of the notes that can move something
    format: int = FORMAT

    @property
    def is_outdated(self) -> bool:
        """Whether another release derived the graph, with other methods and perhaps other names."""
        return (self.version, self.format) != (VERSION, FORMAT)

    def with_notes(self, notes: Sequence[Note]) -> "Manifest":
        with_effects = (note for note in notes if note.kind in WITH_EFFECTS)
        return self._replace(notes_digest=digest(notes), effects_digest=digest(with_effects))

    def has_the_tablets_of(self, other: "Manifest") -> bool:
        """And its settings. Of a graph that records no digest, that cannot be told."""
        is_same = (self.tablets_digest, self.settings) == (other.tablets_digest, other.settings)
        return is_same and bool(self.tablets_digest) and not self.is_outdated

    def properties(self) -> dict[str, Any]:
        return {
            "format": self.format,
            "version": self.version,
            "complete": self.complete,
            "synthetic": self.synthetic,
            "sources": list(self.sources),
            "source_hashes": list(self.sources.values()),
            **self.settings._asdict(),
            "_tablets_digest": self.tablets_digest,
            "_notes_digest": self.notes_digest,
            "_effects_digest": self.effects_digest,
        }

    @classmethod
    def from_properties(cls, build: Mapping[str, Any]) -> "Manifest":
        # neo4j-admin's importer drops empty lists.
        build = {"sources": [], "source_hashes": [], **build_of_today(build)}
        return cls(
            build["version"],
            build["complete"],
            build["synthetic"],
            by_file_name(zip(build["sources"], build["source_hashes"], strict=True)),
            Settings(*(build[name] for name in Settings._fields)),
            build["_tablets_digest"],
            build["_notes_digest"],
            build["_effects_digest"],
            build["format"],
        )


def by_file_name(sources: Iterable[tuple[str, str]]) -> dict[str, str]:
    """Their checksums. Of two that differ and have one name, the second is numbered."""
    named: dict[str, str] = {}
    for path, checksum in sources:
        name = without_folders(path)
        numbered = chain([name], (f"{name} ({number})" for number in count(2)))
        available = (name for name in numbered if named.get(name, checksum) == checksum)
        named[next(available)] = checksum
    return named


def check_format(stored_format: int, store: str) -> None:
    if stored_format > FORMAT:
        raise KbError(
            f"{store} has store format {stored_format}, and this release reads up to {FORMAT}. "
            "Upgrade proto-elamite-kb; the store has not been touched."
        )

"""What a store says of itself: the Build node."""

from collections.abc import Iterable, Mapping
from itertools import chain, count
from typing import Any, NamedTuple

from kb.common.errors import KbError
from kb.common.release import VERSION
from kb.common.settings import Settings
from kb.notes.note import Note
from loaders.files import without_folders

# Formats differ only in their kinds of note, so raising the number is the whole migration.
_FORMAT_THAT_ADDED = {"assumption": 2, "merge": 3, "value": 3, "dossier": 3, "claim": 4}
FORMAT = max(_FORMAT_THAT_ADDED.values())
BUILD_ID = "build"


class Manifest(NamedTuple):
    version: str = VERSION
    complete: bool = True
    synthetic: bool = False
    sources: Mapping[str, str] = {}
    settings: Settings = Settings()
    current_jobs: tuple[str, ...] = ()
    stale_jobs: tuple[str, ...] = ()
    notes_digest: str = ""
    format: int = FORMAT

    @property
    def jobs_run(self) -> set[str]:
        return {*self.current_jobs, *self.stale_jobs}

    @property
    def is_outdated(self) -> bool:
        """Whether another release derived the graph, with other methods and perhaps other names."""
        return self.version != VERSION

    def properties(self) -> dict[str, Any]:
        return {
            "format": self.format,
            "version": self.version,
            "complete": self.complete,
            "synthetic": self.synthetic,
            "sources": list(self.sources),
            "source_hashes": list(self.sources.values()),
            **self.settings._asdict(),
            "current_jobs": list(self.current_jobs),
            "stale_jobs": list(self.stale_jobs),
            "_notes_digest": self.notes_digest,
        }

    @classmethod
    def from_properties(cls, build: Mapping[str, Any]) -> "Manifest":
        # neo4j-admin's importer drops empty lists.
        build = {"sources": [], "source_hashes": [], "current_jobs": [], "stale_jobs": [], **build}
        return cls(
            build["version"],
            build["complete"],
            build["synthetic"],
            by_file_name(zip(build["sources"], build["source_hashes"], strict=True)),
            # A setting that an older store lacks has its default.
            Settings(**{name: build[name] for name in Settings._fields if name in build}),
            tuple(build["current_jobs"]),
            tuple(build["stale_jobs"]),
            build["_notes_digest"],
            build["format"],
        )


def by_file_name(sources: Iterable[tuple[str, str]]) -> dict[str, str]:
    """Their checksums. Of two that differ and have one name, the second is numbered."""
    named: dict[str, str] = {}
    for path, checksum in sources:
        name = without_folders(path)
        numbered = chain([name], (f"{name} ({number})" for number in count(2)))
        named[next(each for each in numbered if named.get(each, checksum) == checksum)] = checksum
    return named


def format_for(notes: Iterable[Note]) -> int:
    """The oldest that can hold them. An older release must refuse what it would misread."""
    return max(map(_format_of, notes), default=1)


def _format_of(note: Note) -> int:
    if note.kind == "dossier" and 'query "' in note.text:
        return 4
    return _FORMAT_THAT_ADDED.get(note.kind, 1)


def check_format(found: int, store: str) -> None:
    if found > FORMAT:
        raise KbError(
            f"{store} has store format {found}, and this release reads up to {FORMAT}. "
            "Upgrade proto-elamite-kb; the store has not been touched."
        )

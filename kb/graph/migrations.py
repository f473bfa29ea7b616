"""What earlier releases stored in another way.

Formats 1 to 5 differ only in their kinds of note, and so need no more than this. A graph needs no
migration, since a job makes it again. A note's anchor has a version of its own, since it also
travels in exported files: see `kb/notes/anchors.py`.
"""

from collections.abc import Mapping
from typing import Any

from kb.common.settings import Settings

# Release 0.1.0 locked a server through this label, which Neo4j goes on listing.
OLD_LOCK_LABEL = "KbLock"

# For a server's graph, before a job writes over it. Each may be run twice.
OLD_CONSTRAINTS = ("kb_lock",)
CLEARING_OLD_PROPERTIES = (
    "MATCH (n:Tablet) WHERE n._kb IS NOT NULL AND n._digest IS NOT NULL REMOVE n._digest",
    "MATCH (n:Build) WHERE n._kb IS NOT NULL REMOVE n.current_jobs, n.stale_jobs",
)


def build_of_today(stored: Mapping[str, Any]) -> dict[str, Any]:
    """The Build node's properties, with those that an earlier release did not write."""
    return {**Settings()._asdict(), "_tablets_digest": "", "_effects_digest": "", **stored}

"""What notes would change, before they are saved."""

from collections.abc import Sequence
from typing import NamedTuple

from kb.common.garbage_collection import garbage_collection_paused
from kb.corpus.corpus import Corpus
from kb.jobs.changes import Changes
from kb.jobs.deriving import changes_from
from kb.notes.note import WITH_EFFECTS, Note
from kb.workbench.merges import MergeEffects, merge_effects


class Preview(NamedTuple):
    changes: Changes
    merge: MergeEffects


@garbage_collection_paused()
def preview(corpus: Corpus, added: Sequence[Note]) -> Preview:
    if not any(note.kind in WITH_EFFECTS for note in added):
        return Preview(Changes([], [], []), MergeEffects([], [], [], []))
    after = corpus.changed(notes=[*corpus.notes, *added])
    return Preview(changes_from(corpus, after), merge_effects(corpus, after))

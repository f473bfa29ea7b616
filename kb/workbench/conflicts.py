"""New notes that would take the place of notes in use. The user chooses which stand."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from kb.common.errors import KbError
from kb.notes.note import Note
from kb.notes.placing import Placed, apply_notes, rivalry
from kb.queries.reader import Reader
from loaders.wording import first_of, some

Keep = Literal["mine", "theirs"]

_MOST_NAMED = 10


class Conflict(NamedTuple):
    held: Note
    new: list[Note]  # any of which would supersede it; the last would stand

    def __str__(self) -> str:
        held, new = self.held, self.new[-1]
        return (
            f"the {held.kind} on {held.target} is '{held.text[:60]}' ({held.author}), and would "
            f"become '{new.text[:60]}' ({new.author})"
        )


def conflicts_with(reader: Reader, new: Sequence[Note]) -> list[Conflict]:
    held = reader.corpus.notes
    tablets = reader.corpus.tablets_of(note.target for note in new)
    in_use = {placed.note for placed in apply_notes(tablets, held).notes if placed.applies}
    rivals: dict[object, list[Note]] = {}
    for placed in filter(_takes_part, apply_notes(tablets, [*held, *new]).notes):
        rivals.setdefault(rivalry(placed), []).append(placed.note)
    conflicts = []
    for oldest_first in rivals.values():
        for index, note in enumerate(oldest_first):
            later = oldest_first[index + 1 :]
            if note in in_use and later and _meaning(note) != _meaning(later[-1]):
                conflicts.append(Conflict(note, later))
    return conflicts


def _takes_part(placed: Placed) -> bool:
    return placed.note.kind != "comment" and placed.status not in ("changed", "missing")


def _meaning(note: Note) -> str:
    """A claim's anchor has its verdict, and the tablets that it was saved on."""
    return note.anchor if note.kind == "claim" else note.text


def chosen(reader: Reader, new: Sequence[Note], keep: Keep | None) -> list[Note]:
    """Those to import. Raises KbError if that takes a choice, and none was made."""
    if keep not in (None, "mine", "theirs"):
        raise KbError(f"Keep either mine or theirs, and not '{keep}'.")
    if not (conflicts := conflicts_with(reader, new)) or keep == "theirs":
        return list(new)
    listing = first_of(list(map(str, conflicts)), _MOST_NAMED, "\n  ")
    if keep is None:
        raise KbError(
            f"Nothing was imported, since it would supersede {some(len(conflicts), 'note')} in "
            f"use:\n  {listing}\nChoose which stand, with `--keep mine` or `--keep theirs`."
        )
    passed_over = {note for conflict in conflicts for note in conflict.new}
    reader.remarks.add(f"Passed over {some(len(passed_over), 'note')} that would supersede yours.")
    return [note for note in new if note not in passed_over]

"""What loading another edition would change. Nothing is stored."""

from collections.abc import Container, Iterator, Mapping
from difflib import ndiff
from operator import attrgetter
from typing import Any, NamedTuple

from kb.analysis.accounts.misses import misses
from kb.analysis.accounts.total_lines import UNCHECKED, closing, outcome_of_misses
from kb.analysis.dossiers.alignment import Aligned
from kb.analysis.labelling.fitting import FittedCorpus
from kb.common.errors import KbError
from kb.common.garbage_collection import garbage_collection_paused
from kb.common.remarks import Remarks
from kb.jobs.changes import Renumbering
from kb.jobs.deriving import changes_from
from kb.notes.placing import Annotated
from kb.queries.reader import Reader
from kb.workbench.sheets import Source
from loaders.corpus import read_corpus
from loaders.errors import InputError
from loaders.records import Tablet

Rows = list[dict[str, Any]]


class EditionChanges(NamedTuple):
    counts: dict[str, int]  # of tablets: added, changed, same, and not in the edition
    tablets: Rows
    lines: Rows
    values: Rows
    findings: Rows
    notes: Rows
    totals: Rows


@garbage_collection_paused()
def compare_edition(reader: Reader, source: Source, encoding: str | None) -> EditionChanges:
    before, edition = reader.corpus, _read(source, encoding, reader.remarks)
    held = before.transliterated
    taken = {
        key: tablet
        for key, tablet in edition.items()
        if key not in held or _words(tablet) != _words(held[key])
    }
    after, added = before.changed(tablets=taken), sorted(taken.keys() - held.keys())
    renumbering, changes = Renumbering(before.texts, after.texts), changes_from(before, after)
    changed = renumbering.aligned
    lines = {key: list(_lines(held[key], edition[key], changed[key])) for key in changed}

    def tablet_row(key: str, change: str, size: int) -> dict[str, Any]:
        designation = taken[key].designation
        return {"tablet": key, "designation": designation, "change": change, "lines": size}

    closings_before = _closings(before.corrected.fitted, changed)
    closings_after = _closings(after.corrected.fitted, changed)
    return EditionChanges(
        counts={
            "added": len(added),
            "changed": len(changed),
            "same": len(edition) - len(taken),
            "not_in_the_edition": len(held.keys() - edition.keys()),
        },
        tablets=[
            *(tablet_row(key, "changed", len(lines[key])) for key in changed),
            *(tablet_row(key, "added", len(taken[key].entries)) for key in added),
        ],
        lines=[row for of_tablet in lines.values() for row in of_tablet],
        values=[move.in_short() for move in changes.moved if move.changes_value],
        findings=[
            {"change": change} | {name: row[name] for name in ("target", "kind", "message")}
            for change, rows in (("cleared", changes.cleared), ("raised", changes.raised))
            for row in rows
        ],
        notes=list(_notes(before.annotated, after.annotated)),
        totals=list(_totals(closings_before, closings_after, renumbering)),
    )


def _read(source: Source, encoding: str | None, remarks: Remarks) -> dict[str, Tablet]:
    try:
        corpus = read_corpus([source], encoding)
    except InputError as error:
        raise KbError(str(error)) from None
    remarks.add(*(str(problem) for problem in corpus.problems if problem.kind != "repair"))
    if not corpus.tablets:
        raise KbError("No proto-Elamite tablet was found in the edition. Try `kb check` on it.")
    return corpus.tablets


def _words(tablet: Tablet) -> list[list[str]]:
    """Spaces and blank lines make no difference."""
    return [line.split() for line in tablet.text.atf.splitlines() if line.strip()]


def _lines(old: Tablet, new: Tablet, aligned: list[Aligned]) -> Iterator[dict[str, Any]]:
    def row(line: str, difference: str, was: str | None, now: str | None) -> dict[str, Any]:
        return {"line": line, "difference": difference, "in_store": was, "in_edition": now}

    for pair in aligned:
        left, right = pair
        if not left:
            yield row(old.id, "added", None, right.atf if right else None)
        elif not right:
            yield row(left.id, "removed", left.atf, None)
        elif pair.difference != "same":
            yield row(left.id, pair.difference, left.atf, right.atf)
        elif _place_of(left) != _place_of(right):
            yield row(
                left.id, "place", f"{left.surface} {left.atf}", f"{right.surface} {right.atf}"
            )
    for line in ndiff(_other_lines(old), _other_lines(new)):
        if line.startswith("-"):
            yield row(old.id, "remark", line[2:], None)
        elif line.startswith("+"):
            yield row(old.id, "remark", None, line[2:])


_place_of = attrgetter("label", "surface", "column")


def _other_lines(tablet: Tablet) -> list[str]:
    entries = {" ".join(entry.atf.split()) for entry in tablet.entries}
    return [line for line in map(" ".join, _words(tablet)) if line not in entries]


def _closings(fitted: FittedCorpus, tablets: Container[str]) -> dict[str, tuple[str, str]]:
    """For each of their totals that can be judged, whether it closes, and the arithmetic."""
    accounts = [account for account in fitted.accounts if account.id in tablets]
    sums = [closed for closed in fitted.arithmetic.sums if closed.total.tablet in tablets]
    closed = {
        total.id: (closing(closed.accepted), closed.equation(closed.systems[0]))
        for closed in sums
        if closed.is_sound
        for total in closed.totals
    }
    return closed | {
        total: (outcome_of_misses(attempts), " ".join(attempts))
        for total, attempts in misses(accounts, sums).items()
    }


def _totals(
    before: Mapping[str, tuple[str, str]],
    after: Mapping[str, tuple[str, str]],
    renumbering: Renumbering,
) -> Iterator[dict[str, Any]]:
    paired = {renumbering.old_id(key) or f"{key}, new": outcome for key, outcome in after.items()}
    for total in sorted(before.keys() | paired.keys()):
        was, old_sum = before.get(total, (UNCHECKED, None))
        now, new_sum = paired.get(total, (UNCHECKED, None))
        if was != now:
            yield {"total": total, "in_store": was, "in_edition": now, "sum": new_sum or old_sum}


def _notes(old: Annotated, new: Annotated) -> Iterator[dict[str, Any]]:
    for was, now in zip(old.notes, new.notes, strict=True):
        if was != now:
            yield {
                "note": was.note.id,
                "kind": was.note.kind,
                "target": was.target,
                "text": was.note.text,
                "new_status": now.status,
                "new_target": now.target if now.applies else None,
            }

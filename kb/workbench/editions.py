"""What loading another edition would change. Nothing is stored."""

from collections.abc import Container, Iterator, Mapping
from difflib import ndiff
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
    aligned = renumbering.aligned
    lines = {key: list(_lines(held[key], edition[key], aligned[key])) for key in aligned}
    closings = [_closings(each.corrected.fitted, aligned) for each in (before, after)]
    return EditionChanges(
        {
            "added": len(added),
            "changed": len(aligned),
            "same": len(edition) - len(taken),
            "not_in_the_edition": len(held.keys() - edition.keys()),
        },
        [
            {"tablet": key, "designation": taken[key].designation}
            | {"change": "changed" if key in lines else "added"}
            | {"lines": len(lines.get(key, taken[key].entries))}
            for key in (*aligned, *added)
        ],
        [row for own in lines.values() for row in own],
        [move.in_short() for move in changes.moved if move.changes_value],
        [
            {"change": change} | {name: row[name] for name in ("target", "kind", "message")}
            for change, rows in (("cleared", changes.cleared), ("raised", changes.raised))
            for row in rows
        ],
        list(_notes(before.annotated, after.annotated)),
        list(_totals(closings[0], closings[1], renumbering)),
    )


def _read(source: Source, encoding: str | None, remarks: Remarks) -> dict[str, Tablet]:
    try:
        corpus = read_corpus([source], encoding)
    except InputError as error:
        raise KbError(str(error)) from None
    remarks.add(*(str(each) for each in corpus.problems if each.kind != "repair"))
    if not corpus.tablets:
        raise KbError("No proto-Elamite tablet was found in the edition. Try `kb check` on it.")
    return corpus.tablets


def _words(tablet: Tablet) -> list[list[str]]:
    """Spaces and blank lines make no difference."""
    return [line.split() for line in tablet.text.atf.splitlines() if line.strip()]


def _lines(old: Tablet, new: Tablet, aligned: list[Aligned]) -> Iterator[dict[str, Any]]:
    def row(line: str, difference: str, was: str | None, now: str | None) -> dict[str, Any]:
        return {"line": line, "difference": difference, "in_store": was, "in_edition": now}

    for each in aligned:
        left, right = each
        difference = {"only left": "removed", "only right": "added"}.get(each.difference)
        if left and right and each.difference == "same":
            if (left.label, left.surface, left.column) != (
                right.label,
                right.surface,
                right.column,
            ):
                yield row(left.id, "place", *(f"{e.surface} {e.atf}" for e in (left, right)))
        else:
            texts = (entry.atf if entry else None for entry in each)
            yield row(left.id if left else old.id, difference or each.difference, *texts)
    for line in ndiff(_other_lines(old), _other_lines(new)):
        if line[0] in "-+":
            yield row(old.id, "remark", *((line[2:], None) if line[0] == "-" else (None, line[2:])))


def _other_lines(tablet: Tablet) -> list[str]:
    entries = {" ".join(each.atf.split()) for each in tablet.entries}
    return [line for line in map(" ".join, _words(tablet)) if line not in entries]


def _closings(fitted: FittedCorpus, tablets: Container[str]) -> dict[str, tuple[str, str]]:
    """For each of their totals that can be judged, whether it closes, and the arithmetic."""
    accounts = [each for each in fitted.accounts if each.id in tablets]
    sums = [each for each in fitted.arithmetic.sums if each.total.tablet in tablets]
    closed = {
        total.id: (closing(each.accepted), each.equation(each.systems[0]))
        for each in sums
        if each.is_sound
        for total in each.totals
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
    paired = {renumbering.old_id(key) or f"{key}, new": each for key, each in after.items()}
    for total in sorted(before.keys() | paired.keys()):
        (was, old_sum), (now, new_sum) = (
            each.get(total, (UNCHECKED, None)) for each in (before, paired)
        )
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

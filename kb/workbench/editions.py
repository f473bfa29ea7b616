"""What loading another edition would change. Nothing is stored."""

import logging
from collections.abc import Container, Iterator, Mapping
from difflib import ndiff
from typing import Any, NamedTuple

from kb.accounts.misses import misses
from kb.accounts.total_lines import UNCHECKED, closing, outcome_of_misses
from kb.common.errors import KbError
from kb.common.garbage_collection import garbage_collection_paused
from kb.dossiers.alignment import Aligned, align
from kb.graph.tables import Row
from kb.labelling.fitting import FittedCorpus, Labelling
from kb.names import ids
from kb.notes.placing import Annotated, apply_notes
from kb.numerals.wording import Printed
from kb.workbench.in_memory import StoreInMemory
from kb.workbench.moves import labels_by_id, with_doubts
from kb.workbench.previews import outcome_of
from kb.workbench.sheets import Source
from loaders.corpus import read_corpus
from loaders.errors import InputError
from loaders.records import Tablet

Rows = list[dict[str, Any]]

_log = logging.getLogger("kb")


class EditionChanges(NamedTuple):
    counts: dict[str, int]  # of tablets: added, changed, same, and not in the edition
    tablets: Rows
    lines: Rows
    values: Rows
    findings: Rows
    notes: Rows
    totals: Rows


@garbage_collection_paused()
def compare_edition(memory: StoreInMemory, source: Source, encoding: str | None) -> EditionChanges:
    held, edition = memory.tablets(), _read(source, encoding)
    added = sorted(edition.keys() - held.tablets.keys())
    aligned = {
        key: align(held.tablets[key].entries, tablet.entries)
        for key, tablet in sorted(edition.items())
        if key in held.tablets and _words(tablet) != _words(held.tablets[key])
    }
    lines = {key: list(_lines(held.tablets[key], edition[key], aligned[key])) for key in aligned}
    taken = {key: edition[key] for key in (*added, *aligned)}
    notes = memory.reader.store.notes()
    old, new = (apply_notes(dict(sorted((held.tablets | t).items())), notes) for t in ({}, taken))
    fitted = [held.fitted_to(list(each.tablets.values())) for each in (old, new)]
    (before, found_before), (after, found_after) = map(outcome_of, fitted, (old, new))
    renumbering = _Renumbering(aligned)
    return EditionChanges(
        {
            "added": len(added),
            "changed": len(aligned),
            "same": len(edition) - len(taken),
            "not_in_the_edition": len(held.tablets.keys() - edition.keys()),
        },
        [
            {"tablet": key, "designation": taken[key].designation}
            | {"change": "changed" if key in lines else "added"}
            | {"lines": len(lines.get(key, taken[key].entries))}
            for key in (*aligned, *added)
        ],
        [row for own in lines.values() for row in own],
        list(_values(before, after, renumbering)),
        list(_findings(found_before, found_after, renumbering)),
        list(_notes(old, new)),
        list(_totals(_closings(fitted[0], aligned), _closings(fitted[1], aligned), renumbering)),
    )


def _read(source: Source, encoding: str | None) -> dict[str, Tablet]:
    try:
        corpus = read_corpus([source], encoding)
    except InputError as error:
        raise KbError(str(error)) from None
    for problem in (each for each in corpus.problems if each.kind != "repair"):
        _log.warning("%s", problem)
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


class _Renumbering:
    """Ids count lines, so on a changed tablet the same id may be another line."""

    def __init__(self, aligned: Mapping[str, list[Aligned]]) -> None:
        self.changed = aligned.keys()
        pairs = (each for rows in aligned.values() for each in rows)
        self._old = {right.id: left.id if left else None for left, right in pairs if right}

    def old_id(self, new_id: str) -> str | None:
        entry = ids.entry_of(new_id)
        old = self._old.get(entry, entry)
        return old and old + new_id.removeprefix(entry)


def _values(
    before: Labelling, after: Labelling, renumbering: _Renumbering
) -> Iterator[dict[str, Any]]:
    """The store's numerals whose digits, value or measure would change, or come into doubt."""
    old, new = _shown_values(before), _shown_values(after)
    paired = {renumbering.old_id(key): value for key, value in new.items()}
    for key, (notation, value) in old.items():
        new_notation, new_value = paired.get(key, (None, None))
        if (notation, value) != (new_notation, new_value):
            why = "its tablet" if ids.tablet_of(key) in renumbering.changed else "other tablets"
            yield {
                "numeral": key,
                "notation": notation,
                "new_notation": new_notation if new_notation != notation else None,
                "old_value": value,
                "new_value": new_value,
                "through": why,
            }


def _shown_values(labelling: Labelling) -> dict[str, tuple[str, str]]:
    found = {}
    for amount, label in labels_by_id(labelling).values():
        row = with_doubts(amount, label)
        value = f"{Printed.of(row).amount}, a {row['measure']}" if row["decided"] else "undecided"
        found[amount.id] = amount.numeral.notation, value
    return found


def _findings(
    before: Mapping[str, Row], after: Mapping[str, Row], renumbering: _Renumbering
) -> Iterator[dict[str, Any]]:
    old = {(row["kind"], row["target"]): row for row in before.values()}
    new = {
        (row["kind"], renumbering.old_id(row["target"]) or key): row for key, row in after.items()
    }
    for change, own, other in (("cleared", old, new), ("raised", new, old)):
        for row in (own[key] for key in own if key not in other):
            yield {"change": change} | {name: row[name] for name in ("target", "kind", "message")}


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
    renumbering: _Renumbering,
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

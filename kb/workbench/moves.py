"""The labels that differ between two labellings of one corpus, and why."""

from collections.abc import Collection, Iterator
from typing import Any

from kb.accounts.account import Amount
from kb.graph.tables import Row
from kb.jobs.rows.labelled import label_row
from kb.labelling.combine import Label
from kb.labelling.fitting import Labelling
from kb.numerals.wording import Printed

_SHOWN = {name: name for name in ("system", "confidence", "measure", "value_confidence")} | {
    "value": "exact"
}
_OF_VALUE = ("exact", "measure", "decided")
_SAID = {"note": "labelled", "assumption": "assumed"}


def moves(
    before: Labelling, after: Labelling, merged: Collection[str] = ()
) -> list[dict[str, Any]]:
    """Changes of value first. `merged` are the signs that others have been merged into."""
    return sorted(_moves(before, after, merged), key=lambda row: not row["changes_value"])


def with_doubts(amount: Amount, label: Label) -> Row:
    """As much of the numeral's node as it takes to show its value."""
    numeral = amount.numeral
    marks = {name: getattr(numeral, name) for name in ("damage", "restored", "uncertain")}
    place = {"modifier": numeral.modifier or None, "role": amount.entry.role}
    return label_row(amount, label) | marks | place


def _in_words(row: Row) -> str:
    """A count may move between counting systems though none of them is decided."""
    printed = Printed.of(row)
    return printed.in_words + (f", perhaps {row['system']}" if printed.name == "count" else "")


def _moves(
    before: Labelling, after: Labelling, merged: Collection[str]
) -> Iterator[dict[str, Any]]:
    """Those newly noted, and any whose system or value changes, or becomes decided or not."""
    earlier, later = labels_by_id(before), labels_by_id(after)
    changed = {
        key: amount
        for key, (amount, _) in later.items()
        if key not in earlier or earlier[key][0].units != amount.units
    }
    causes = _Causes(changed, merged, before, after)
    for key, (amount, label) in later.items():
        if key not in changed and earlier[key][1] == label:
            continue
        old, new = with_doubts(*earlier[key]) if key in earlier else {}, with_doubts(amount, label)
        if key in changed or any(old.get(n) != new.get(n) for n in ("system", "exact", "decided")):
            yield {
                "numeral": key,
                "object": amount.numeral.counts,
                "notation": amount.numeral.notation,
                **{f"old_{name}": old.get(column) for name, column in _SHOWN.items()},
                **{f"new_{name}": new.get(column) for name, column in _SHOWN.items()},
                "decided": new["decided"],
                "changes_value": any(old.get(n) != new.get(n) for n in _OF_VALUE),
                "why": causes.of(amount),
                "old_shown": _in_words(old),
                "new_shown": _in_words(new),
            }


def labels_by_id(labelling: Labelling) -> dict[str, tuple[Amount, Label]]:
    both = zip(labelling.model.mates.amounts, labelling.decisions.combined.labels, strict=True)
    return {amount.id: (amount, label) for amount, label in both}


class _Causes:
    """A correction, a merge, or the ways in which `joint.refit` lets a note reach a numeral."""

    def __init__(
        self,
        changed: dict[str, Amount],
        merged: Collection[str],
        before: Labelling,
        after: Labelling,
    ) -> None:
        self._changed, self._merged = changed, merged
        self._on_tablet = {each.tablet: each for each in reversed(changed.values())}
        self._objects = {each.numeral.counts for each in changed.values()} - {None}
        amounts = after.model.mates.amounts
        self._listing = {a.tablet: a for a in amounts if a.numeral.counts in self._objects}
        self._is_the_papers = after.paper is not None
        self._said = _SAID[next((a.noted for a in changed.values() if a.noted), "assumption")]
        accounts = zip(before.accounts, after.accounts, strict=True)
        self._corrected = {new.id for old, new in accounts if old.tablet != new.tablet}

    def of(self, amount: Amount) -> str:
        return self._by_correction(amount) if self._corrected else self._by_label(amount)

    def _by_correction(self, amount: Amount) -> str:
        if amount.id in self._changed:
            return self._said if self._merged else "corrected"
        if amount.numeral.counts in self._merged:
            return f"{amount.numeral.counts} now has the evidence of all the merged signs"
        if amount.tablet in self._corrected:
            return "on a tablet with a merged sign" if self._merged else "on the corrected tablet"
        return "a close call, which moves when everything is worked out again"

    def _by_label(self, amount: Amount) -> str:
        said = self._said
        if amount.id in self._changed:
            return said if amount.noted else "its earlier assumption is replaced"
        if near := self._on_tablet.get(amount.tablet):
            return f"on one tablet with {near.id}, which is {said}"
        if amount.numeral.counts in self._objects:
            return f"{amount.numeral.counts} is {said} elsewhere"
        if listed := self._listing.get(amount.tablet):
            return f"its tablet lists {listed.numeral.counts}, which is {said} elsewhere"
        if self._is_the_papers:
            return f"the paper's classifier learns from the {said} numerals"
        return "it is linked to an object that notes label, whose weight moves with them"

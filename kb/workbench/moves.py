"""The labels that differ between two labellings of one corpus, and why."""

from collections.abc import Iterator
from typing import Any

from kb.accounts.account import Amount
from kb.jobs.labelling import Labelling
from kb.jobs.rows.labelled import label_row

_SHOWN = {name: name for name in ("system", "confidence", "measure", "value_confidence")} | {
    "value": "exact"
}


def moves(before: Labelling, after: Labelling) -> Iterator[dict[str, Any]]:
    """Those newly assumed, and any whose system or value changes, or becomes decided or not."""
    pairs = list(zip(before.model.groups.amounts, after.model.groups.amounts, strict=True))
    causes = _Causes([new for old, new in pairs if old.units != new.units], after)
    labels = zip(before.verdicts.combined.labels, after.verdicts.combined.labels, strict=True)
    for (old_amount, amount), (old_label, label) in zip(pairs, labels, strict=True):
        if old_label == label:
            continue
        old, new = label_row(old_amount, old_label), label_row(amount, label)
        differs = any(old.get(key) != new.get(key) for key in ("system", "exact", "decided"))
        if differs or old_amount.units != amount.units:
            yield {
                "numeral": amount.id,
                "object": amount.numeral.counts,
                "notation": amount.numeral.notation,
                **{f"old_{name}": old.get(key) for name, key in _SHOWN.items()},
                **{f"new_{name}": new.get(key) for name, key in _SHOWN.items()},
                "decided": new["decided"],
                "why": causes.of(amount),
            }


class _Causes:
    """The ways in which `joint.refit` lets a note reach another numeral."""

    def __init__(self, changed: list[Amount], labelling: Labelling) -> None:
        self._changed = {each.id for each in changed}
        self._on_tablet = {each.tablet: each for each in reversed(changed)}
        self._objects = {each.numeral.counts for each in changed} - {None}
        amounts = labelling.model.groups.amounts
        self._listing = {a.tablet: a for a in amounts if a.numeral.counts in self._objects}
        self._is_the_papers = labelling.paper is not None

    def of(self, amount: Amount) -> str:
        if amount.id in self._changed:
            return "assumed" if amount.noted else "its earlier assumption is replaced"
        if near := self._on_tablet.get(amount.tablet):
            return f"on one tablet with {near.id}, which is assumed"
        if amount.numeral.counts in self._objects:
            return f"{amount.numeral.counts} is assumed elsewhere"
        if listed := self._listing.get(amount.tablet):
            return f"its tablet lists {listed.numeral.counts}, which is assumed elsewhere"
        if self._is_the_papers:
            return "the paper's classifier learns from the assumed numerals"
        return "it is linked to an object that notes label, whose weight moves with the assumption"

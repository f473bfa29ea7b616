"""What differs between two states of a corpus. Jobs, previews, trials and editions all say this."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

from kb.analysis.dossiers.alignment import align
from kb.analysis.names import ids
from kb.analysis.numerals.wording import NOTED, Printed
from kb.common.thresholds import DECIDED
from kb.corpus.cache import key_of
from kb.graph.stores.manifest import Manifest
from kb.graph.stores.store import Store
from kb.graph.tables import Row, Tables
from loaders.atf.tablet import parse_tablet
from loaders.records import TabletText

_FINDING_KEYS = ("id", "kind", "job", "tablet", "target", "message", "suggestion", "score")
_SAID = {"note": "labelled", "assumption": "assumed"}
_detail: Any = partial(field, compare=False, kw_only=True)


class Labelled(NamedTuple):
    """As much of a Numeral node as it takes to show its value, and why that moved."""

    id: str
    notation: str
    object: str | None
    role: str
    damage: str
    modifier: str | None
    restored: bool
    uncertain: bool
    basis: str
    candidates: list[str]
    system: str | None
    confidence: float | None
    exact: str | None
    measure: str | None
    value_confidence: float | None
    decided: bool
    alternatives: str | None

    @property
    def value(self) -> tuple[Any, ...]:
        """One that stays undecided has not changed, whichever way it leans."""
        return self.notation, self.damage, (self.exact, self.measure) if self.decided else None

    @property
    def noted_as(self) -> list[str] | None:
        return self.candidates if self.basis in NOTED else None

    @property
    def in_words(self) -> str:
        """A count may move between counting systems though none of them is decided."""
        printed = Printed.of(self)
        is_open = printed.name == "count" and self.system
        return printed.in_words + (f", perhaps {self.system}" if is_open else "")


class Outcome(NamedTuple):
    """What a corpus comes to."""

    texts: Mapping[str, TabletText]
    corrections: Mapping[str, str]  # by entry
    numerals: Mapping[str, Labelled]
    findings: Mapping[str, Row]
    goods: Mapping[str, str] = {}  # by numeral, where they are decided

    @classmethod
    def of_rows(
        cls, texts: Mapping[str, TabletText], corrections: Mapping[str, str], tables: Tables
    ) -> "Outcome":
        numerals = {
            key: Labelled._make(map(row.get, Labelled._fields))
            for key, row in tables.nodes["Numeral"].items()
        }
        findings = {
            key: {name: row.get(name) for name in _FINDING_KEYS}
            for key, row in tables.nodes["Finding"].items()
        }
        goods = {
            key: row["goods"]
            for key, row in tables.nodes["Numeral"].items()
            if row.get("goods_confidence", 0) >= DECIDED
        }
        return cls(texts, corrections, numerals, findings, goods)

    @classmethod
    def in_graph(cls, store: Store) -> "Outcome":
        """Without the texts, which the store has."""

        def values(label: str, keys: tuple[str, ...], condition: str = "true") -> list[list[Any]]:
            listed = ", ".join(f"n.{key}" for key in keys)
            match = f"MATCH (n:{label}) WHERE {store.ours('n')} AND {condition}"
            # As one row, since Neo4j's driver is slow over many.
            return list(store.query(f"{match} RETURN collect([{listed}]) AS rows").rows[0]["rows"])

        corrected = values("Entry", ("id", "correction"), "n.correction IS NOT NULL")
        with_goods = values("Numeral", ("id", "goods"), f"n.goods_confidence >= {DECIDED}")
        return cls(
            {},
            {row[0]: row[1] for row in corrected},
            {row[0]: Labelled._make(row) for row in values("Numeral", Labelled._fields)},
            {
                row[0]: dict(zip(_FINDING_KEYS, row, strict=True))
                for row in values("Finding", _FINDING_KEYS)
            },
            {row[0]: row[1] for row in with_goods},
        )


def outcome_key(manifest: Manifest) -> bytes:
    """Under which the cache has the last job's."""
    return key_of(manifest.tablets_digest, manifest.effects_digest, manifest.settings)


@dataclass(frozen=True)
class MovedLabel:
    """A numeral whose system or value is not what it was. None means that it has none."""

    numeral: str
    old_system: str | None
    old_value: str | None
    new_system: str | None
    new_value: str | None
    object: str | None = _detail(default=None)
    notation: str = _detail(default="")
    old_confidence: float | None = _detail(default=None)
    old_measure: str | None = _detail(default=None)
    old_value_confidence: float | None = _detail(default=None)
    new_confidence: float | None = _detail(default=None)
    new_measure: str | None = _detail(default=None)
    new_value_confidence: float | None = _detail(default=None)
    decided: bool = _detail(default=False)
    alternatives: str | None = _detail(default=None)  # if the new value is undecided
    is_lower_bound: bool = _detail(default=False)  # since it has lost digits
    changes_value: bool = _detail(default=True)  # or else only its system, or who vouches for that
    old_shown: str = _detail(default="")  # with its doubt, in words
    new_shown: str = _detail(default="")
    why: str = _detail(default="")

    def in_short(self) -> Row:
        what = {"numeral": self.numeral, "object": self.object, "notation": self.notation}
        return what | {"from": self.old_shown, "to": self.new_shown, "why": self.why}


class MovedGoods(NamedTuple):
    """A numeral whose decided goods are not what they were."""

    numeral: str
    old: str  # a sign, or `undecided`
    new: str


class Changes(NamedTuple):
    moved: list[MovedLabel]  # those that change a value first
    raised: list[Row]  # findings
    cleared: list[Row]
    goods: Sequence[MovedGoods] = ()


class Renumbering:
    """Ids count lines, so on a tablet that is edited the same id may be another line."""

    def __init__(self, before: Mapping[str, TabletText], after: Mapping[str, TabletText]) -> None:
        self.aligned = {
            key: align(parse_tablet(before[key]).entries, parse_tablet(text).entries)
            for key, text in after.items()
            if key in before and before[key].atf != text.atf
        }
        pairs = (pair for lines in self.aligned.values() for pair in lines)
        self._old = {new.id: old.id if old else None for old, new in pairs if new}

    def old_id(self, new_id: str) -> str | None:
        """None if its line is new."""
        if not self._old:
            return new_id
        entry = ids.entry_of(new_id)
        old = self._old.get(entry, entry)
        return old and old + new_id.removeprefix(entry)


def changes_between(before: Outcome, after: Outcome) -> Changes:
    renumbering = Renumbering(before.texts, after.texts)
    pairs = list(_differing(before, after, renumbering))
    causes = _Causes(before, after, renumbering, pairs)
    moved = [_move(old, new, causes.of(old, new)) for old, new in pairs if _has_moved(old, new)]

    def old_finding_id(row: Row) -> str:
        return str(row["id"].replace(row["target"], renumbering.old_id(row["target"]) or "new"))

    staying = {old_finding_id(row) for row in after.findings.values()} & before.findings.keys()
    return Changes(
        sorted(moved, key=lambda move: not move.changes_value),
        raised=[
            row for _, row in sorted(after.findings.items()) if old_finding_id(row) not in staying
        ],
        cleared=[row for key, row in sorted(before.findings.items()) if key not in staying],
        goods=list(_moved_goods(before, after, renumbering)),
    )


def _moved_goods(before: Outcome, after: Outcome, renumbering: Renumbering) -> Iterator[MovedGoods]:
    """Of the numerals that both have."""
    for key in after.numerals:
        old_key = renumbering.old_id(key) or ""
        old, new = before.goods.get(old_key, "undecided"), after.goods.get(key, "undecided")
        if old != new and old_key in before.numerals:
            yield MovedGoods(key, old, new)


_Pair = tuple[Labelled | None, Labelled | None]  # a numeral before and after


def _differing(before: Outcome, after: Outcome, renumbering: Renumbering) -> Iterator[_Pair]:
    """On the tablets that both have."""
    left = dict(before.numerals)
    for key, new in after.numerals.items():
        old = left.pop(renumbering.old_id(key) or "", None)
        if old != new and (old or ids.tablet_of(key) in before.texts):
            yield old, new
    yield from (
        (old, None) for key, old in sorted(left.items()) if ids.tablet_of(key) in after.texts
    )


def _has_moved(old: Labelled | None, new: Labelled | None) -> bool:
    if not (old and new):
        return True
    return any(
        getattr(old, name) != getattr(new, name)
        for name in ("value", "exact", "system", "noted_as")
    )


def _move(old: Labelled | None, new: Labelled | None, why: str) -> MovedLabel:
    numeral = new or old
    assert numeral
    figures: dict[str, Any] = {
        f"{when}_{name}": getattr(side, name, None)
        for when, side in (("old", old), ("new", new))
        for name in ("system", "confidence", "measure", "value_confidence")
    }
    return MovedLabel(
        numeral.id,
        old_value=old.exact if old else None,
        new_value=new.exact if new else None,
        **figures,
        object=numeral.object,
        notation=numeral.notation,
        decided=bool(new and new.decided),
        alternatives=new.alternatives if new else None,
        is_lower_bound=numeral.damage != "none",
        changes_value=not (old and new and old.value == new.value),
        old_shown=old.in_words if old else "no amount",
        new_shown=new.in_words if new else "no amount",
        why=why,
    )


class _Causes:
    """An edit, a correction, a merge, or the ways in which `joint.refit` lets a note reach."""

    def __init__(
        self, before: Outcome, after: Outcome, renumbering: Renumbering, pairs: list[_Pair]
    ) -> None:
        self._edited, self._corrections = renumbering.aligned.keys(), after.corrections
        differing = before.corrections.items() ^ after.corrections.items()
        self._corrected = {entry for entry, _ in differing}
        self._retyped = {*self._edited, *map(ids.tablet_of, self._corrected)}
        same_text = [
            (old, new) for old, new in pairs if old and new
            if ids.tablet_of(new.id) not in self._retyped
        ]  # fmt: skip
        renamed = [new for old, new in same_text if old.object != new.object]
        self._merged = {numeral.object for numeral in renamed}
        self._with_merged = {ids.tablet_of(numeral.id) for numeral in renamed}
        noted = [new for old, new in same_text if old.noted_as != new.noted_as]
        self._noted_on = {ids.tablet_of(numeral.id): numeral for numeral in reversed(noted)}
        self._objects = {numeral.object for numeral in noted} - {None}
        self._listing = {
            ids.tablet_of(key): numeral.object
            for key, numeral in after.numerals.items()
            if numeral.object in self._objects
        }
        self._said = next(
            (_SAID[numeral.basis] for numeral in noted if numeral.noted_as), "no longer noted"
        )

    def of(self, old: Labelled | None, new: Labelled | None) -> str:
        numeral = new or old
        assert numeral
        tablet, entry = ids.tablet_of(numeral.id), ids.entry_of(numeral.id)
        if tablet in self._edited:
            return "its tablet is edited"
        if entry in self._corrected:
            return "corrected" if entry in self._corrections else "its correction is removed"
        if old and new and old.noted_as != new.noted_as:
            return _SAID.get(new.basis, "its label or assumption is removed")
        if tablet in self._retyped:
            return "on the corrected tablet"
        if numeral.object in self._merged:
            return f"a merge changes the evidence for {numeral.object}"
        if tablet in self._with_merged:
            return "on a tablet with a merged sign"
        return self._by_label(numeral, tablet)

    def _by_label(self, numeral: Labelled, tablet: str) -> str:
        if near := self._noted_on.get(tablet):
            return f"on one tablet with {near.id}, which is {self._said}"
        if numeral.object in self._objects:
            return f"{numeral.object} is {self._said} elsewhere"
        if listed := self._listing.get(tablet):
            return f"its tablet lists {listed}, which is {self._said} elsewhere"
        if self._noted_on:
            return f"the model's weights move with what is {self._said}"
        return "a close call, which moves when everything is worked out again"

"""What no label, assumption, comment, value or dossier can change, kept so as to be made once.

There are four parts: the parsed tablets, their arithmetic and fitted weights, their pairs and
sequences of signs, and the graph's rows without such notes. Each has a file in the store's cache.
"""

import threading
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from kb.common.settings import Settings
from kb.graph.stores.store import Store
from kb.graph.tables import Edge, EdgeKind, Row, Tables
from kb.jobs import cache
from loaders.atf.tablet import parse_tablet
from loaders.records import Tablet, TabletText

if TYPE_CHECKING:
    from kb.jobs.searches import CorpusSearches
    from kb.labelling.fitting import FittedCorpus
    from kb.signs.searching import SignSearch

# As written, as the notes have them, and as in the latest trial.
_MOST_FITTED = 3


class _PlainRows(NamedTuple):
    nodes: dict[str, dict[str, Row]]
    edges: list[tuple[EdgeKind, list[Edge]]]


class Kept:
    def __init__(self, store: Store) -> None:
        self._folder = store.cache_folder
        self._lock = threading.Lock()
        self._tablets: dict[str, Tablet] | None = None
        self._are_tablets_saved = True
        self._fitted: dict[bytes, FittedCorpus] = {}  # the least recently used first
        self._rows: tuple[bytes, Tables] | None = None

    def tablets(
        self, texts: Sequence[TabletText], just_parsed: Mapping[str, Tablet] | None = None
    ) -> dict[str, Tablet]:
        """As their editors give them. A text that is unchanged gives the very same object."""

        def parsed(text: TabletText) -> Tablet:
            if (known := held.get(text.id)) and known.text == text:
                return known
            self._are_tablets_saved = False
            fresh = just_parsed.get(text.id) if just_parsed else None
            return replace(fresh, text=text) if fresh else parse_tablet(text)

        with self._lock:
            path = self._folder / "tablets"
            held = self._tablets or cache.read(path, cache.key_of(), dict[str, Tablet]) or {}
            self._tablets = {text.id: parsed(text) for text in texts}
            self._are_tablets_saved &= held.keys() == self._tablets.keys()
            return self._tablets

    def fitted(self, tablets: Sequence[Tablet], settings: Settings) -> "FittedCorpus":
        """For these tablets, with any corrections and merges in them."""
        # SciPy takes longer to import than the other jobs take to run.
        from kb.jobs.plain_fit import PlainFit
        from kb.labelling.fitting import FittedCorpus

        key = _key(tablets, settings)
        with self._lock:
            if not (fitted := self._fitted.pop(key, None)):
                fitted = FittedCorpus.of(tablets, settings, like=self._fitted.values())
                if plain := cache.read(self._folder / "fit", key, PlainFit):
                    plain.restore(fitted)
            self._fitted = dict([*self._fitted.items(), (key, fitted)][-_MOST_FITTED:])
            return fitted

    def searches(self, fitted: "FittedCorpus") -> "CorpusSearches":
        from kb.jobs.searches import CorpusSearches
        from kb.signs.searching import SignSearch

        def signs() -> SignSearch | None:
            key = _key(fitted.tablets, fitted.settings)
            return cache.read(self._folder / "signs", key, SignSearch)

        return CorpusSearches(fitted, signs)

    def rows(self, tablets: Sequence[Tablet], settings: Settings) -> Tables | None:
        """A copy, which the caller may add to."""
        key = _key(tablets, settings)
        if not (self._rows and self._rows[0] == key):
            self._rows = None
            if not (plain := cache.read(self._folder / "rows", key, _PlainRows)):
                return None
            self._rows = key, Tables()
            self._rows[1].nodes.update(plain.nodes)
            self._rows[1].edges.update(plain.edges)
        return self._rows[1].copy()

    def keep(self, fitted: "FittedCorpus", signs: "SignSearch", tables: Tables) -> None:
        from kb.jobs.plain_fit import PlainFit

        key = _key(fitted.tablets, fitted.settings)
        self._rows = key, tables.copy()
        cache.write(self._folder / "fit", key, PlainFit.of(fitted))
        cache.write(self._folder / "signs", key, signs)
        cache.write(
            self._folder / "rows", key, _PlainRows(tables.nodes, list(tables.edges.items()))
        )

    def save_tablets(self) -> None:
        with self._lock:
            if not self._are_tablets_saved:
                cache.write(self._folder / "tablets", cache.key_of(), self._tablets)
                self._are_tablets_saved = True


def _key(tablets: Sequence[Tablet], settings: Settings) -> bytes:
    entries = [entry for tablet in tablets for entry in tablet.entries]
    corrections = [(each.id, each.body) for each in entries if each.original]
    merged = [(each.id, sign) for each in entries for sign in each.signs if sign.written]
    return cache.key_of([each.text for each in tablets], corrections, merged, settings)

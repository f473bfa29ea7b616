"""One state of a store's tablets, notes and settings."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from kb.analysis.names import ids
from kb.common.settings import Settings
from kb.corpus.cache import Cache, key_of
from kb.graph.stores.digests import digest
from kb.notes.note import Note
from kb.notes.placing import Annotated, Placed, apply_notes
from loaders.atf.tablet import parse_tablet
from loaders.records import Tablet, TabletText

# SciPy is slow to import, and most answers do without it.
if TYPE_CHECKING:
    from kb.analysis.corrections import Corrected
    from kb.analysis.labelling.fitting import Labelling
    from kb.analysis.results import Results
    from kb.corpus.goods import CorpusGoods

Texts = Callable[[Collection[str] | None], Sequence[TabletText]]  # those with some ids, or all


class Corpus:
    """It never changes. Each part is read or worked out when first needed.

    Corpora that share a `cache` share whatever does not depend on their differences. So a label
    costs no search, and a correction no fitting.
    """

    def __init__(
        self,
        texts: Texts,
        notes: Sequence[Note],
        settings: Settings,
        cache: Cache,
        parsed: Mapping[str, Tablet] | None = None,
    ) -> None:
        self.notes, self.settings, self.cache = notes, settings, cache
        self._read_texts, self._just_parsed = texts, parsed or {}

    def changed(
        self,
        *,
        notes: Sequence[Note] | None = None,
        tablets: Mapping[str, Tablet] | None = None,
        settings: Settings | None = None,
    ) -> "Corpus":
        """With other notes or settings, or with some tablets added or replaced."""
        texts = self._read_texts
        if tablets or "texts" in vars(self):
            added = {key: self._catalogued(tablet.text) for key, tablet in (tablets or {}).items()}
            texts = in_memory(self.texts | added)
        notes = self.notes if notes is None else notes
        return Corpus(texts, notes, settings or self.settings, self.cache, tablets)

    @cached_property
    def texts(self) -> dict[str, TabletText]:
        return {text.id: text for text in self._read_texts(None)}

    @cached_property
    def tablets_digest(self) -> str:
        return digest(list(self.texts.values()))

    @cached_property
    def transliterated(self) -> dict[str, Tablet]:
        """Every tablet, as its editor gives it."""
        self.read_saved_tablets()
        return {key: self._parsed(text) for key, text in self.texts.items()}

    def read_saved_tablets(self) -> None:
        """For work on most of them, since that is quicker than parsing each."""
        saved = self.cache.recall("tablets", key_of(), self._saved_tablets)
        self._known.update({key: saved[key] for key in saved.keys() - self._known.keys()})

    def tablets_of(self, node_ids: Iterable[str]) -> dict[str, Tablet]:
        """As transliterated, the tablets that these are on. The others are not read."""
        wanted = set(map(ids.tablet_of, node_ids))
        texts = in_memory(self.texts) if "texts" in vars(self) else self._read_texts
        return {text.id: self._parsed(text) for text in texts(wanted)} if wanted else {}

    @cached_property
    def annotated(self) -> Annotated:
        return apply_notes(self.transliterated, self.notes)

    def annotated_at(self, node_ids: Iterable[str]) -> Annotated:
        """The tablets that these are on, with the notes about those and about no tablet."""
        return apply_notes(self.tablets_of(node_ids), self.notes)

    def as_noted(self, tablet_id: str) -> Tablet:
        """With its corrections and merges."""
        return self.annotated_at([tablet_id]).tablets[tablet_id]

    @cached_property
    def placed_notes(self) -> list[Placed]:
        return self.annotated_at(note.target for note in self.notes).notes

    @cached_property
    def evidence(self) -> "Results":
        """What every list and test goes by: the editors' text, with merges and no other note."""
        return self._results(self.annotated.evidence, self.evidence_key)

    @cached_property
    def unmerged(self) -> "Results":
        """The same without the merges."""
        return self._results(self.transliterated, self._key_with({}))

    @cached_property
    def corrected(self) -> "Corrected":
        from kb.analysis.corrections import Corrected

        tablets = list(self.annotated.tablets.values())
        return self.cache.recall(
            "corrected", self.text_key, lambda: Corrected(self.evidence.fitted, tablets)
        )

    @cached_property
    def labelling(self) -> "Labelling":
        fitted, labels = self.corrected.fitted, self.annotated.labels
        return fitted.labelling(labels) if labels else fitted.without_notes

    @cached_property
    def goods(self) -> "CorpusGoods":
        from kb.corpus.goods import CorpusGoods

        return CorpusGoods(self.evidence, self.corrected.fitted, self.labelling, self.annotated)

    @cached_property
    def corrections(self) -> dict[str, str]:
        """By entry, the line as a note in force corrects it."""
        noted = (note.target for note in self.notes if note.kind == "correction")
        tablets = self.annotated_at(noted).tablets.values()
        return {
            entry.id: entry.body for tablet in tablets for entry in tablet.entries if entry.original
        }

    @cached_property
    def text_key(self) -> bytes:
        """For what depends on corrections and merges, but on no label or assumption."""
        return key_of(self.evidence_key, self.corrections)

    def save(self) -> None:
        """Keep on the disk what takes long to work out. Only a job may, under the store's lock."""
        from kb.analysis.results import KEPT_PARTS
        from kb.corpus.plain_fit import PlainFit

        if self.cache.recall("tablets", key_of(), self._saved_tablets) != self.transliterated:
            self.cache.write("tablets", key_of(), self.transliterated)
            self.cache.remember("tablets", key_of(), self.transliterated)
        if not self.cache.has("fit", self.evidence_key):
            self.cache.write("fit", self.evidence_key, PlainFit.of(self.evidence.fitted))
        for part in KEPT_PARTS:
            if not self.cache.has(part, self.evidence_key):
                self.cache.write(part, self.evidence_key, getattr(self.evidence, part))

    @cached_property
    def evidence_key(self) -> bytes:
        """For what depends on merges, but on no other note."""
        return self._key_with(self.annotated.merged)

    def _catalogued(self, text: TabletText) -> TabletText:
        """A tablet whose text is replaced keeps its catalogue fields."""
        return replace(text, catalogue=self.texts.get(text.id, text).catalogue)

    def _key_with(self, merged: Mapping[str, str]) -> bytes:
        return key_of(self.tablets_digest, sorted(merged.items()), self.settings)

    def _results(self, tablets: Mapping[str, Tablet], key: bytes) -> "Results":
        from kb.analysis.labelling.fitting import FittedCorpus
        from kb.analysis.results import KEPT_PARTS, Results
        from kb.corpus.plain_fit import PlainFit

        cache = self.cache

        def worked_out() -> Results:
            others = (results.fitted for results in cache.recalled("results"))
            fitted = FittedCorpus.of(tablets.values(), self.settings, like=others)
            if plain := cache.read("fit", key, PlainFit):
                plain.restore(fitted)
            return Results(fitted, lambda part: cache.read(part, key, KEPT_PARTS[part]))

        return cache.recall("results", key, worked_out)

    @property
    def _known(self) -> dict[str, Tablet]:
        """The latest that any corpus has parsed. An unchanged text gives the very same object."""
        return self.cache.recall("parsed", b"", dict)

    def _saved_tablets(self) -> dict[str, Tablet]:
        return self.cache.read("tablets", key_of(), dict[str, Tablet]) or {}

    def _parsed(self, text: TabletText) -> Tablet:
        if (known := self._known.get(text.id)) and known.text == text:
            return known
        if fresh := self._just_parsed.get(text.id):
            problems = tuple(replace(problem, source=text.source) for problem in fresh.problems)
            tablet = replace(fresh, text=text, problems=problems)
        else:
            tablet = parse_tablet(text)
        self._known[text.id] = tablet
        return tablet


def in_memory(texts: Mapping[str, TabletText]) -> Texts:
    return lambda wanted: [
        texts[key] for key in sorted(texts if wanted is None else texts.keys() & wanted)
    ]

"""A store's tablets in memory, so that a second test or trial takes a moment."""

import logging
import threading
from collections.abc import Callable, Collection, Sequence
from functools import cached_property, lru_cache

from kb.common.errors import KbError, NotFoundError
from kb.common.garbage_collection import garbage_collection_paused
from kb.common.settings import Settings
from kb.dossiers.selections import Term
from kb.jobs.kept import Kept
from kb.jobs.searches import CorpusSearches
from kb.labelling.fitting import FittedCorpus
from kb.queries.reader import Reader
from kb.queries.selecting import Selected, select
from kb.signs.merging import signs_of
from kb.signs.patterns import Signs
from kb.signs.sound_values import ValueSet
from kb.workbench.claims.archives import (
    Archives,
    archives_of,
    signs_that_it_goes_with,
    with_archives,
)
from kb.workbench.claims.judging import Judge
from kb.workbench.claims.language import (
    MarkClaim,
    ProportionClaim,
    SpellingClaim,
    parse_claim,
    signs_in,
    split_off_selection,
)
from kb.workbench.claims.marks import judge_mark
from kb.workbench.claims.verdict import Verdict, with_remarks
from loaders.records import Tablet, TabletText
from loaders.wording import some

_NEEDS_WORDS = (
    "This claim needs sound values and a list of words. Give --values and --words, "
    "or use the explorer's page of sound values."
)
_LISTS_DIFFER = (
    "A test leaves out your corrections and merges. The lists take them in, so their figures "
    "may differ."
)
_MOST_JUDGES = 8

_log = logging.getLogger("kb")


class ParsedTablets:
    """The tablets as their editors give them, with what has been worked out from them so far."""

    def __init__(self, kept: Kept, texts: list[TabletText], settings: Settings) -> None:
        self.texts, self.settings, self._kept = texts, settings, kept
        self.tablets = kept.tablets(texts)

    @cached_property
    def judge(self) -> Judge:
        return Judge(self.searches_of(self.fitted_to(list(self.tablets.values()))))

    @cached_property
    def judge_among(self) -> Callable[..., Judge]:
        """One claim after another is tested in the same selection, or without the same archive."""
        return lru_cache(_MOST_JUDGES)(self.judge.among)

    @cached_property
    def searches_of(self) -> Callable[[FittedCorpus], CorpusSearches]:
        """A preview needs those from before and after a merge, and so does each of its tables."""
        return lru_cache(2)(self._kept.searches)

    def fitted_to(self, tablets: Sequence[Tablet]) -> FittedCorpus:
        """For these tablets as notes correct them."""
        return self._kept.fitted(tablets, self.settings)

    def require(self, signs: Signs) -> None:
        if not any(map(signs.include, self._signs)):
            raise NotFoundError(f"{signs} is not written in this store. Check its name.")

    @cached_property
    def archives(self) -> Archives:
        return archives_of(list(self.tablets.values()))

    @cached_property
    def _signs(self) -> Collection[str]:
        return signs_of(self.tablets.values())


class StoreInMemory:
    def __init__(self, reader: Reader, kept: Kept) -> None:
        self.reader, self._kept = reader, kept
        self._held: ParsedTablets | None = None
        self._loading = threading.Lock()

    def tablets(self) -> ParsedTablets:
        """Those that the store holds now."""
        settings, texts = self.reader.manifest().settings, self.reader.store.tablets()
        with self._loading:
            if not self._held or (self._held.texts, self._held.settings) != (texts, settings):
                self._held = ParsedTablets(self._kept, texts, settings)
            return self._held

    @garbage_collection_paused()
    def test(
        self,
        text: str,
        within: str | None = None,
        spelt: tuple[ValueSet, Sequence[str]] | None = None,
    ) -> Verdict:
        """On the tablets as their editors give them: no note is evidence, not even a merge.

        `within` is a selection, and `spelt` the values and words of `values spell words`.
        """
        text, within = split_off_selection(text, within)
        claim = parse_claim(text)
        if isinstance(claim, SpellingClaim):
            if not spelt:
                raise KbError(_NEEDS_WORDS)
            return self._judged(self.tablets(), lambda judge: judge.spelling(*spelt), within)
        if spelt:
            raise KbError(f"Only the claim '{SpellingClaim()}' takes values and words.")
        if isinstance(claim, MarkClaim):
            self.reader.warn()
            return judge_mark(claim, self.reader, within)
        held = self.tablets()
        for signs in signs_in(claim):
            held.require(signs)
        by_signs = isinstance(claim, ProportionClaim)
        verdict = self._judged(held, lambda judge: judge(claim), within, by_signs)
        notes = self.reader.store.notes() if verdict.q else ()
        if any(each.kind in ("correction", "merge") for each in notes):
            _log.warning("%s", _LISTS_DIFFER)
        return verdict

    def _judged(
        self,
        held: ParsedTablets,
        verdict_of: Callable[[Judge], Verdict],
        within: str | None,
        by_signs: bool = False,
    ) -> Verdict:
        """`by_signs` is whether the tablets of some sign count as an archive too."""
        if within is None:
            self.reader.warn_if_synthetic()
            selected, verdict = Selected("", frozenset(held.tablets), []), verdict_of(held.judge)
        else:
            self.reader.warn()  # a selection is made in the graph, which follows the notes
            selected = select(self.reader, within)
            verdict = with_remarks(verdict_of(held.judge_among(selected.tablets)), _about(selected))
        if verdict.verdict != "supported":
            return verdict
        archives = held.archives | self._clusters()
        if by_signs:
            archives |= signs_that_it_goes_with(verdict, held.tablets.values())
        return with_archives(
            verdict,
            {term: own for term, own in archives.items() if term not in selected.terms},
            selected.tablets,
            lambda rest: verdict_of(held.judge_among(frozenset(rest), with_q=False)),
        )

    def _clusters(self) -> Archives:
        cypher = "MATCH (t:Tablet) WHERE t.cluster > 0 RETURN t.cluster AS n, collect(t.id) AS ids"
        return {Term("cluster", str(row["n"])): set(row["ids"]) for row in self.reader.rows(cypher)}


def _about(selected: Selected) -> str:
    said = (
        f"Nothing counts here but the {some(len(selected.tablets), 'tablet')} of "
        f"'{selected.text}', for chance as for the claim."
    )
    if any(term.kind in ("sign", "sequence", "cluster", "query") for term in selected.terms):
        said += " They were selected by their contents, which may itself favour the claim."
    return said

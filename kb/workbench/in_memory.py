"""A store's tablets in memory, so that a second test or trial takes a moment."""

import threading
from collections.abc import Callable, Sequence
from functools import cached_property, partial

from kb.errors import KbError, NotFoundError
from kb.garbage_collection import garbage_collection_paused
from kb.jobs.kept import Kept
from kb.labelling.fitting import FittedCorpus
from kb.queries.reader import Reader
from kb.queries.rendering import some
from kb.queries.selecting import Selected, select
from kb.settings import Settings
from kb.signs.merging import signs_of
from kb.signs.patterns import Signs
from kb.signs.sound_values import ValueSet
from kb.workbench.claims.archives import Archives, archives_of, with_archives
from kb.workbench.claims.judging import Judge
from kb.workbench.claims.language import SpellingClaim, parse_claim, signs_in
from kb.workbench.claims.verdict import Among, Verdict, with_remarks
from loaders.records import Tablet, TabletText


class ParsedTablets:
    """The tablets as their editors give them, with what has been worked out from them so far."""

    def __init__(self, kept: Kept, texts: list[TabletText], settings: Settings) -> None:
        self.texts, self.settings, self._kept = texts, settings, kept
        self.tablets = kept.tablets(texts)

    @cached_property
    def judge(self) -> Judge:
        return Judge(self.fitted_to(list(self.tablets.values())))

    def fitted_to(self, tablets: Sequence[Tablet]) -> FittedCorpus:
        """For these tablets as notes correct them."""
        return self._kept.fitted(tablets, self.settings)

    def require(self, signs: Signs) -> None:
        if not any(map(signs.include, self._signs)):
            raise NotFoundError(f"{signs} is not written in this store. Check its name.")

    @cached_property
    def _signs(self) -> set[str]:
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
        claim, held = parse_claim(text), self.tablets()
        judge: Callable[[Among], Verdict] = partial(held.judge, claim)
        if isinstance(claim, SpellingClaim):
            judge = partial(held.judge.spelling, *spelt) if spelt else judge
        elif spelt:
            raise KbError(f"Only the claim '{SpellingClaim()}' takes values and words.")
        else:
            for signs in signs_in(claim):
                held.require(signs)
        if within is None:
            self.reader.warn_if_synthetic()
            return with_archives(judge(None), self._archives(held), held.tablets, judge)
        self.reader.warn()  # a selection is made in the graph, which follows the notes
        selected = select(self.reader, within)
        verdict = with_remarks(judge(selected.tablets), _about(selected))
        archives = {t: own for t, own in self._archives(held).items() if t not in selected.terms}
        return with_archives(verdict, archives, selected.tablets, judge)

    def _archives(self, held: ParsedTablets) -> Archives:
        cypher = "MATCH (t:Tablet) WHERE t.cluster IS NOT NULL RETURN t.id AS id, t.cluster AS n"
        clusters = {row["id"]: row["n"] for row in self.reader.rows(cypher)}
        return archives_of(list(held.tablets.values()), clusters)


def _about(selected: Selected) -> str:
    said = (
        f"Only the {some(len(selected.tablets), 'tablet')} of '{selected.text}' count here, "
        "against the chance that the whole corpus gives."
    )
    if any(term.kind in ("sign", "sequence", "cluster") for term in selected.terms):
        said += " They were selected by their contents, which may itself favour the claim."
    return said

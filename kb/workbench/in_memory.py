"""A store's tablets in memory, so that a second test or trial takes a moment."""

import threading
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

from kb.errors import KbError, NotFoundError
from kb.labelling.fitting import FittedCorpus
from kb.queries.reader import Reader
from kb.settings import Settings
from kb.signs.merging import signs_of
from kb.signs.patterns import Signs
from kb.workbench.claims.judging import Judge
from kb.workbench.claims.language import SpellingClaim, parse_claim, signs_in
from kb.workbench.claims.verdict import Verdict
from kb.workbench.values import find_values, read_words
from loaders.atf.tablet import parse_tablet
from loaders.records import Tablet, TabletText


class ParsedTablets:
    """The tablets as their editors give them, with what has been worked out from them so far."""

    def __init__(self, texts: list[TabletText], settings: Settings) -> None:
        self.texts, self.settings = texts, settings
        self.tablets = {text.id: parse_tablet(text) for text in texts}
        self._uncorrected = self._latest = FittedCorpus.of(self.tablets.values(), settings)
        self.judge = Judge(self._uncorrected)

    def fitted_to(self, tablets: Sequence[Tablet]) -> FittedCorpus:
        """For these tablets as notes correct them."""
        for known in (self._uncorrected, self._latest):
            if known.tablets == tablets:
                return known
        self._latest = fitted = self._uncorrected.with_tablets(tablets)
        return fitted

    def require(self, signs: Signs) -> None:
        if not any(map(signs.include, self._signs)):
            raise NotFoundError(f"{signs} is not written in this store. Check its name.")

    @cached_property
    def _signs(self) -> set[str]:
        return signs_of(self.tablets.values())


class StoreInMemory:
    def __init__(self, reader: Reader) -> None:
        self.reader = reader
        self._held: ParsedTablets | None = None
        self._loading = threading.Lock()

    def tablets(self) -> ParsedTablets:
        """Those that the store holds now."""
        settings, texts = self.reader.manifest().settings, self.reader.store.tablets()
        with self._loading:
            if not self._held or (self._held.texts, self._held.settings) != (texts, settings):
                self._held = ParsedTablets(texts, settings)
            return self._held

    def test(
        self,
        text: str,
        values: str | Path | None = None,
        words: str | Path | None = None,
        encoding: str | None = None,
    ) -> Verdict:
        """On the tablets as their editors give them: no note is evidence, not even a merge."""
        claim, held = parse_claim(text), self.tablets()
        self.reader.warn_if_synthetic()
        if not isinstance(claim, SpellingClaim):
            if values or words:
                raise KbError(f"Only the claim '{SpellingClaim()}' takes values and words.")
            for signs in signs_in(claim):
                held.require(signs)
        elif words:
            chosen = find_values(self.reader, values, encoding)
            return held.judge.spelling(chosen, read_words(words, encoding))
        return held.judge(claim)

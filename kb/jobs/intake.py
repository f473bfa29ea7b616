"""What a load brings in, read in full before the store is touched."""

import hashlib
import logging
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from kb.errors import KbError
from kb.numerals.notation import write
from loaders import sample
from loaders.catalogue import Catalogue, read_catalogue
from loaders.corpus import Corpus, read_corpus
from loaders.records import Problem, TabletText

_log = logging.getLogger("kb")


@dataclass
class Intake:
    corpus: Corpus = field(default_factory=Corpus)
    catalogue: Catalogue = field(default_factory=dict)
    replaces: bool = False

    def merged_into(self, held: Mapping[str, TabletText]) -> dict[str, TabletText]:
        """A tablet whose text is replaced keeps the catalogue fields that it had."""
        incoming = {key: tablet.text for key, tablet in self.corpus.tablets.items()}
        texts = incoming if self.replaces else {**held, **incoming}
        if len({text.synthetic for text in texts.values()}) > 1:
            raise KbError(
                "Synthetic and real tablets cannot share a store. "
                "Name another with --db, or use --replace to drop what it holds."
            )
        if self.catalogue and not self.catalogue.keys() & texts.keys():
            _log.warning("No row of the catalogue is for a tablet in the store.")
        merged = {}
        for key, text in sorted(texts.items()):
            fields = {**(held[key].catalogue if key in held else {}), **self.catalogue.get(key, {})}
            merged[key] = replace(text, catalogue=fields) if fields != text.catalogue else text
        return merged


def read_intake(
    sources: Sequence[str | Path],
    *,
    sample_size: int | None,
    catalog: str | Path | None,
    replaces: bool,
    encoding: str | None,
) -> Intake:
    if sources and sample_size is not None:
        raise KbError(
            "The synthetic sample is never loaded with other sources. Give one or the other."
        )
    intake = Intake(read_corpus(sources, encoding)) if sample_size is None else _sample(sample_size)
    intake.replaces = replaces
    if catalog is not None:
        intake.catalogue |= read_catalogue(catalog, intake.corpus.problems, encoding)
    _report(intake.corpus.problems)
    if sources and not intake.corpus.tablets:
        raise KbError("No proto-Elamite tablet was found, so nothing was loaded. Try `kb check`.")
    return intake


def _sample(size: int) -> Intake:
    if not 0 < size <= sample.LARGEST_SIZE:
        raise KbError(f"The sample can have from 1 to {sample.LARGEST_SIZE:,} tablets.")
    generated, corpus = sample.generate(write, size), Corpus()
    corpus.add_text(generated.atf, sample.SOURCE)
    corpus.sources[sample.SOURCE] = hashlib.sha256(generated.atf.encode()).hexdigest()
    return Intake(corpus, {key: {"provenience": site} for key, site in generated.sites.items()})


def _report(problems: Sequence[Problem]) -> None:
    for problem in problems:
        _log.warning("%s", problem)
    if left_out := sum(problem.kind == "left-out" for problem in problems):
        _log.warning("Tablets left out: %d.", left_out)

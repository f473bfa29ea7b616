"""What a load brings in, read in full before the store is touched."""

import hashlib
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from kb.analysis.names import citing, ids
from kb.analysis.numerals.notation import write
from kb.common.errors import KbError
from kb.common.remarks import Remarks
from kb.graph.stores.manifest import Manifest, by_file_name
from kb.jobs.request import Sources
from loaders import sample
from loaders.atf.script import is_other_period
from loaders.atf.tablet import designation_of
from loaders.catalogue import Catalogue, read_catalogue
from loaders.corpus import Edition, read_corpus
from loaders.errors import InputError
from loaders.files import without_folders
from loaders.records import Problem, TabletText
from loaders.summaries import summed_up
from loaders.wording import first_of, some

_MOST_NAMED = 5


@dataclass
class Intake:
    edition: Edition = field(default_factory=Edition)
    catalogue: Catalogue = field(default_factory=dict)
    replaces: bool = False

    def merged_into(
        self, held: Mapping[str, TabletText], remarks: Remarks
    ) -> dict[str, TabletText]:
        """A tablet whose text is replaced keeps the catalogue fields that it had."""
        incoming = {key: tablet.text for key, tablet in self.edition.tablets.items()}
        texts = incoming if self.replaces else {**held, **incoming}
        if len({text.synthetic for text in texts.values()}) > 1:
            raise KbError(
                "Synthetic and real tablets cannot share a store. "
                "Name another with --db, or use --replace to drop what it holds."
            )
        self._require_all_read([text for key, text in held.items() if key not in texts])
        self._find_named_rows(texts, remarks)
        remarks.add(*self._doubts_of_catalogue(texts))
        merged = {}
        for key, text in sorted(texts.items()):
            fields = {**(held[key].catalogue if key in held else {}), **self.catalogue.get(key, {})}
            merged[key] = replace(text, source=without_folders(text.source), catalogue=fields)
        return merged

    def sources_after(self, before: Manifest, held: Collection[str]) -> dict[str, str]:
        """One that replaces some tablets is a new edition of any earlier source of its name."""
        given = by_file_name(self.edition.sources.items())
        if self.replaces:
            return given
        if self.edition.tablets.keys() & held:
            return {**before.sources, **given}
        return by_file_name([*before.sources.items(), *given.items()])

    def _require_all_read(self, dropped: Sequence[TabletText]) -> None:
        """A text that could not be read may be one of those that would go."""
        if not dropped:
            return
        files = {without_folders(tablet.source) for tablet in dropped}
        with_tablets = {tablet.text.source for tablet in self.edition.tablets.values()}
        for problem in self.edition.problems:
            is_of_no_tablet = problem.kind == "left-out" and not problem.about
            is_emptied = problem.kind == "skipped" and problem.source not in with_tablets
            if is_of_no_tablet or (is_emptied and without_folders(problem.source) in files):
                raise KbError(
                    f"Nothing was loaded. --replace would drop "
                    f"{first_of([tablet.id for tablet in dropped], _MOST_NAMED)}, and a text could "
                    f"not be read ({problem}). Mend it or delete it, and try again."
                )

    def _find_named_rows(self, texts: Mapping[str, TabletText], remarks: Remarks) -> None:
        """File the catalogue's rows that give a publication under their tablets' ids."""
        if not (named := [key for key in self.catalogue if ids.label_of(key) != "Tablet"]):
            return
        called = defaultdict(set)
        for key, text in texts.items():
            designation = designation_of(text.atf.partition("\n")[0])
            for name in (designation, *citing.pieces(designation)):
                called[citing.spelling(name)].add(key)
        unmatched = []
        for name in named:
            fields, tablets = self.catalogue.pop(name), called[citing.spelling(name)]
            if len(tablets) != 1:
                unmatched.append(name)
            elif self.catalogue.setdefault(key := min(tablets), fields) != fields:
                remarks.add(
                    f"Passed over the catalogue's row for '{name[:40]}': {key} has another row "
                    "that differs."
                )
        if unmatched:
            remarks.add(
                f"Passed over {some(len(unmatched), 'row')} of the catalogue, naming no one "
                f"tablet, such as '{unmatched[0][:40]}'."
            )

    def _doubts_of_catalogue(self, texts: Mapping[str, TabletText]) -> Iterator[str]:
        if self.catalogue and not self.catalogue.keys() & texts.keys():
            yield "No row of the catalogue is for a tablet in the store."
        for key, period in _periods(self.catalogue).items():
            if key in texts and is_other_period(period):
                yield f"{key} is kept, but the catalogue dates it to {period}. Check it."


def read_intake(sources: Sources, held: Callable[[], Manifest | None], remarks: Remarks) -> Intake:
    problems: list[Problem] = []
    try:
        path = sources.catalog
        catalogue = {} if path is None else read_catalogue(path, problems, sources.encoding)
        intake = _read(sources, held, _periods(catalogue))
    except InputError as error:
        raise KbError(str(error)) from None
    intake.catalogue |= catalogue
    held()  # a store that cannot be opened matters more than the sources' slips
    remarks.add(*_in_words([*intake.edition.problems, *problems]))
    if sources.paths and not intake.edition.tablets:
        raise KbError("No proto-Elamite tablet was found, so nothing was loaded. Try `kb check`.")
    return intake


def _periods(catalogue: Catalogue) -> dict[str, str]:
    return {key: fields["period"] for key, fields in catalogue.items() if "period" in fields}


def _read(
    sources: Sources, held: Callable[[], Manifest | None], periods: Mapping[str, str]
) -> Intake:
    paths = sources.paths
    if sources.sample is False:
        if sources.or_pinned and not paths:
            from loaders.pinned import fetch_corpus

            paths = (fetch_corpus(),)
        intake = Intake(read_corpus(paths, sources.encoding, periods), replaces=sources.replace)
    elif paths:
        raise KbError(
            "The synthetic sample is never loaded with other sources. Give one or the other."
        )
    else:
        intake = _sample(sample.DEFAULT_SIZE if sources.sample is True else sources.sample)
        # One sample takes the place of another, whatever their sizes.
        intake.replaces = sources.replace or (held() or Manifest()).synthetic
    return intake


def _sample(size: int) -> Intake:
    if not 0 < size <= sample.LARGEST_SIZE:
        raise KbError(f"The sample can have from 1 to {sample.LARGEST_SIZE:,} tablets.")
    generated, corpus = sample.generate(write, size), Edition()
    corpus.add_text(generated.atf, sample.SOURCE)
    corpus.sources[sample.SOURCE] = hashlib.sha256(generated.atf.encode()).hexdigest()
    return Intake(corpus, {key: {"provenience": site} for key, site in generated.sites.items()})


def _in_words(problems: Sequence[Problem]) -> Iterator[str]:
    yield from summed_up(problems)
    if left_out := sum(problem.kind == "left-out" for problem in problems):
        yield f"Tablets left out: {left_out}."

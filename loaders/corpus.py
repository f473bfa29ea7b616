"""From the sources that a user names to tablets, with every problem met on the way."""

import hashlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from loaders.atf.script import other_script
from loaders.atf.split import split_tablets
from loaders.atf.tablet import parse_tablet
from loaders.decoding import decode
from loaders.errors import InputError
from loaders.files import printable, read_files
from loaders.records import Problem, Tablet

SUFFIXES = (".atf", ".txt")


@dataclass
class Corpus:
    tablets: dict[str, Tablet] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    sources: dict[str, str] = field(default_factory=dict)  # the SHA-256 of each source's files

    def add_text(self, text: str, source: str) -> None:
        problems: list[Problem] = []
        texts = list(split_tablets(text, source, problems))
        if not texts and not problems:
            message = "no tablet here: a tablet starts with a line such as '&P008805 = MDP 26, 117'"
            problems.append(Problem("skipped", source, 0, message))
        for tablet in map(parse_tablet, texts):
            problems += self._add(tablet)
        self.problems += sorted(problems, key=lambda problem: problem.line)

    def _add(self, tablet: Tablet) -> Iterator[Problem]:
        source, line = tablet.text.source, tablet.text.line
        if reason := other_script(tablet):
            yield Problem("left-out", source, line, f"left out {tablet.id}: {reason}")
            return
        if earlier := self.tablets.get(tablet.id):
            place = f"{earlier.text.source}:{earlier.text.line}"
            message = f"{tablet.id} is also at {place}; this later text is kept"
            yield Problem("duplicate", source, line, message, tablet.id)
        self.tablets[tablet.id] = tablet
        yield from tablet.problems


def read_corpus(sources: Iterable[str | Path], encoding: str | None = None) -> Corpus:
    corpus = Corpus()
    for source in sources:
        passed_over: list[str] = []
        found, content = False, hashlib.sha256()
        for file in read_files(source, SUFFIXES, passed_over):
            found = True
            content.update(file.data)
            corpus.add_text(decode(file.data, file.name, encoding, corpus.problems), file.name)
        if not found:
            raise InputError(f"{source} holds no .atf or .txt file. Name the files themselves.")
        corpus.sources[printable(str(source))] = content.hexdigest()
        if passed_over:
            message = f"passed over {len(passed_over)} other file(s), such as {passed_over[0]}"
            corpus.problems.append(Problem("skipped", str(source), 0, message))
    return corpus

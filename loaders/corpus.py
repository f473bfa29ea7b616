"""From the sources that a user names to tablets, with every problem met on the way."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from loaders.atf import script
from loaders.atf.split import split_tablets
from loaders.atf.tablet import parse_tablet
from loaders.errors import InputError
from loaders.files import File, printable, read_files
from loaders.records import Problem, Tablet
from loaders.wording import first_of, some

SUFFIXES = (".atf", ".txt")
# Of the pinned files, joined in order of name: the bytes of their archive are not stable.
PINNED_SHA256 = "006c75ffe51cc738a3c5a5580c79b5e7a9ca7cda6398fbae4b649aba4f87bf23"
_MOST_NAMED = 5
_TRANSLATION = re.compile(r"^\s*@translation.*", re.I | re.M | re.S)


@dataclass
class Edition:
    """The tablets that some files give."""

    tablets: dict[str, Tablet] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    sources: dict[str, str] = field(default_factory=dict)  # the SHA-256 of each source's files

    def add_text(self, text: str, source: str) -> None:
        self.add_files([(text, source)], {})

    def add_files(self, files: Iterable[tuple[str, str]], periods: Mapping[str, str]) -> None:
        """A tablet's company is its file or, if nothing there tells, these files together."""
        tablets: list[Tablet] = []
        judgements: list[script.Judgement | None] = []
        problems: dict[str, list[Problem]] = {}
        for text, source in files:
            in_file = _parsed(text, source, problems.setdefault(source, []))
            tablets += in_file
            verdicts = [script.judge(tablet, periods.get(tablet.id, "")) for tablet in in_file]
            judgements += script.by_company(verdicts)
        _require_one_text(tablets)
        for tablet, judgement in zip(tablets, script.by_company(judgements), strict=True):
            problems[tablet.text.source] += self._add(tablet, *judgement or script.OURS)
        for of_file in problems.values():
            self.problems += sorted(of_file, key=lambda problem: problem.line)

    def _add(self, tablet: Tablet, objection: str | None, is_doubtful: bool) -> Iterator[Problem]:
        source, line = tablet.text.source, tablet.text.line
        earlier, about = self.tablets.get(tablet.id), tablet.id
        # ATF lets a translation stand apart, under a second copy of its tablet's `&` line.
        if not tablet.entries and (block := _TRANSLATION.search(tablet.text.atf)):
            if earlier:
                text = replace(earlier.text, atf=f"{earlier.text.atf}\n{block[0]}")
                self.tablets[tablet.id] = parse_tablet(text)
                return
            objection = "it is only a translation. Load it after its transliteration, in one go"
            about = ""  # no text of that tablet was judged
        if script.is_bare_seal(tablet):
            objection = "it is a seal with no text"
        if objection:
            yield Problem("left-out", source, line, f"left out {tablet.id}: {objection}", about)
            return
        if is_doubtful:
            message = (
                f"took {tablet.id} for proto-Elamite, though a text beside it is not. Check it"
            )
            yield Problem("repair", source, line, message, tablet.id)
        if earlier and _lines(earlier) != _lines(tablet):
            place = f"{earlier.text.source}:{earlier.text.line}"
            message = f"{tablet.id} is also at {place}; this later text is kept"
            yield Problem("duplicate", source, line, message, tablet.id)
        self.tablets[tablet.id] = tablet
        yield from tablet.problems


def _place(tablet: Tablet) -> str:
    return f"{tablet.text.source}:{tablet.text.line}"


def _require_one_text(tablets: Iterable[Tablet]) -> None:
    """The files of a folder, archive or wildcard are in no order that anyone chose."""
    copies: dict[str, dict[str, Tablet]] = defaultdict(dict)
    for tablet in tablets:
        if tablet.entries or not _TRANSLATION.search(tablet.text.atf):
            copies[tablet.id][tablet.text.source] = tablet
    differing = [
        f"{key} in {' and '.join(map(_place, by_text.values()))}"
        for key, by_text in copies.items()
        if len(by_text) > 1 and len(set(map(_lines, by_text.values()))) > 1
    ]
    if differing:
        raise InputError(
            f"Files differ on {first_of(differing, _MOST_NAMED, '; ')}. Remove the old copies, "
            "or name the files one by one, with the newest last."
        )


def _lines(tablet: Tablet) -> tuple[str, ...]:
    return tuple(" ".join(line.split()) for line in tablet.text.atf.split("\n") if line.strip())


def _parsed(text: str, source: str, problems: list[Problem]) -> list[Tablet]:
    texts = list(split_tablets(text, source, problems))
    if not texts and not problems:
        message = "no tablet here: a tablet starts with a line such as '&P008805 = MDP 26, 117'"
        problems.append(Problem("skipped", source, 0, message))
    return list(map(parse_tablet, texts))


def _in_full(name: str) -> str:
    """`.` and `..` say nothing once their folders are gone."""
    return str(Path(name).resolve()) if Path(name).name in ("", "..") else name


def read_corpus(
    sources: Iterable[str | Path | File],
    encoding: str | None = None,
    periods: Mapping[str, str] | None = None,
) -> Edition:
    corpus = Edition()
    for source in sources:
        name = source.name if isinstance(source, File) else str(source)
        passed_over: list[str] = []
        texts, content = [], hashlib.sha256()
        for file in read_files(source, SUFFIXES, passed_over):
            content.update(file.data)
            texts.append((file.text(encoding), file.name))
        if not texts:
            raise InputError(f"{name} holds no .atf or .txt file. Name the files themselves.")
        # Published figures rest on the pinned corpus, so no catalogue may thin it.
        is_pinned = content.hexdigest() == PINNED_SHA256
        corpus.add_files(texts, periods if periods and not is_pinned else {})
        corpus.sources[printable(_in_full(name))] = content.hexdigest()
        if passed_over:
            message = (
                f"passed over {some(len(passed_over), 'other file')}, such as {passed_over[0]}"
            )
            corpus.problems.append(Problem("skipped", name, 0, message))
    return corpus

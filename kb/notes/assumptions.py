"""An assumption labels every numeral of its subject whose digits allow it."""

from collections.abc import Collection, Iterable
from itertools import chain
from typing import NamedTuple

from kb.analysis.accounts.account import Noted
from kb.analysis.accounts.findings import Finding
from kb.analysis.numerals.readings import read
from kb.analysis.numerals.systems import either
from kb.notes.note import Note
from kb.notes.subjects import Subject, in_words, parse_subject, systems_of
from loaders.records import Numeral, Tablet
from loaders.wording import some


class Assumption(NamedTuple):
    subject: Subject
    system_or_measure: str  # a system, count or volume

    @classmethod
    def of(cls, note: Note) -> "Assumption":
        return cls(parse_subject(note.target), note.text)

    def __str__(self) -> str:
        return f"{self.subject} is {in_words(self.system_or_measure)}"


class Reach(NamedTuple):
    """The numerals that an assumption speaks of, by what their digits say to it."""

    assumption: Assumption
    narrowed: list[Numeral]
    agreeing: list[Numeral]
    against: list[Numeral]

    def summary(self) -> str:
        text = (
            f"Assuming that {self.assumption} labels {some(len(self.narrowed), 'numeral')}. The "
            f"digits of {len(self.agreeing):,} say so already, "
            f"and of {len(self.against):,} forbid it"
        )
        listing = (f"\n  {numeral.id}  {numeral.notation}" for numeral in self.against)
        return text + (":" + "".join(listing) if self.against else ".")

    def findings(self) -> Iterable[Finding]:
        for numeral in self.against:
            message = (
                f"It is assumed that {self.assumption}, but {numeral.notation} can only be "
                f"{either(read(numeral.digits).possible)}. The assumption is not applied here."
            )
            yield Finding("against-assumption", (numeral.id,), message, 0.45)


def reaches(assumptions: Iterable[Assumption], tablets: Collection[Tablet]) -> list[Reach]:
    """Where several speak of one numeral, the narrowest alone does."""
    reached, taken = [], set()
    for assumption in sorted(assumptions, key=lambda assumption: assumption.subject.breadth):
        reach, systems = (
            Reach(assumption, [], [], []),
            set(systems_of(assumption.system_or_measure)),
        )
        for numeral in chain.from_iterable(map(assumption.subject.numerals_on, tablets)):
            possible = set(read(numeral.digits).possible)
            if possible and numeral.id not in taken:
                taken.add(numeral.id)
                if possible <= systems:
                    reach.agreeing.append(numeral)
                else:
                    (reach.narrowed if possible & systems else reach.against).append(numeral)
        reached.append(reach)
    return reached


def assumed_labels(reached: Iterable[Reach]) -> dict[str, Noted]:
    return {
        numeral.id: Noted(systems_of(reach.assumption.system_or_measure), "assumption")
        for reach in reached
        for numeral in reach.narrowed
    }

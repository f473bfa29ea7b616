"""The other spellings of a sequence: written strings that differ from it by one sign."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from kb.analysis.signs.sequences import SignSequence, Written, tablets_of
from kb.analysis.signs.strings import String
from loaders.atf.names import base

_Frame = tuple[String, String]  # what stands before the sign that differs, and after it


class Substitution(NamedTuple):
    sequence: str
    position: int
    sign: str  # the one that stands there instead
    spelling: str
    tablets: int
    example: str  # an entry


def substitutions(sequences: Sequence[SignSequence], written: Written) -> Iterator[Substitution]:
    """One sign is no frame, so in a sequence of two only a variant may take a sign's place."""
    fillers: dict[_Frame, list[str]] = defaultdict(list)
    for string in written:
        for position, sign in enumerate(string):
            fillers[_frame(string, position)].append(sign)
    for sequence in sequences:
        for position, own in enumerate(sequence.signs):
            before, after = frame = _frame(sequence.signs, position)
            for sign in sorted(fillers[frame]):
                if sign != own and (len(sequence.signs) > 2 or base(sign) == base(own)):
                    found = written[spelling := (*before, sign, *after)]
                    evidence = len(tablets_of(found)), found[0].entry
                    yield Substitution(sequence.id, position, sign, " ".join(spelling), *evidence)


def _frame(string: String, position: int) -> _Frame:
    return string[:position], string[position + 1 :]

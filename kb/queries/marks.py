"""What marks a selection of a store's tablets, against the rest or against another selection."""

import json
from collections.abc import Sequence
from typing import NamedTuple

from kb.analysis.dossiers.contrast import Chosen, Contrast, Described, Mark
from kb.analysis.dossiers.selections import Term
from kb.analysis.names import ids
from kb.analysis.signs.patterns import Signs, parse_pattern
from kb.analysis.signs.places import Stratum
from kb.common.errors import KbError
from kb.graph.cypher.parsing import parse
from kb.queries.reader import Reader
from kb.queries.selecting import Selected, select

_OF_SIGNS = ("header", "sign", "sequence")


class Side(NamedTuple):
    selected: Selected
    against: Selected | None
    chosen: Chosen  # without the tablets that both sides have

    @property
    def terms(self) -> Sequence[Term]:
        return self.selected.terms + (self.against.terms if self.against else [])

    @property
    def selecting_signs(self) -> list[Signs]:
        named = [term.value for term in self.terms if term.kind in _OF_SIGNS]
        for query in (term.value for term in self.terms if term.kind == "query"):
            texts = (string.value[1:-1] for string in parse(query).walk("string"))
            named += (text for text in texts if ids.label_of(text) in ("Sign", "Sequence"))
        patterns = map(parse_pattern, named)
        return list(dict.fromkeys(signs for pattern in patterns for signs in pattern.named))

    @property
    def is_a_cluster(self) -> bool:
        return any(term.kind == "cluster" for term in self.terms)

    def marks(self) -> list[Mark]:
        signs = self.selecting_signs
        return self.chosen.search(lambda item: self.is_given(item, signs))

    def is_given(self, item: str, signs: Sequence[Signs]) -> bool:
        """Whether it follows from the selection itself."""
        words = item.replace(":", " ").split()
        return Term("seal", item) in self.terms or any(
            named.include(word) for named in signs for word in words
        )

    def can_test(self, kind: str) -> bool:
        """A cluster is made from the tablets' contents, and only its seals are independent."""
        return kind == "seal" or not self.is_a_cluster


def sides_of(reader: Reader, selection: str, against: str | None = None) -> list[Side]:
    selected = select(reader, selection)
    contrast = reader.long_list("traits of tablets", lambda: _contrast(reader))
    if against is None:
        return [Side(selected, None, contrast.of(selected.tablets))]
    other = select(reader, against)
    both_ways = ((selected, other), (other, selected))
    for part, whole in both_ways:
        if part.tablets <= whole.tablets:
            raise KbError(
                f"All of '{part.text}' is in '{whole.text}', so one side would be empty. "
                f"Compare it with '({whole.text}) and not ({part.text})'."
            )
    contrast = Contrast({key: contrast.tablets[key] for key in selected.tablets ^ other.tablets})
    return [
        Side(ours, theirs, contrast.of(ours.tablets - theirs.tablets)) for ours, theirs in both_ways
    ]


def _contrast(reader: Reader) -> Contrast:
    described = {}
    for row in reader.rows(
        "MATCH (t:Tablet) RETURN t.id AS id, t.provenience AS site, t._traits AS traits"
    ):
        length, traits = json.loads(row["traits"])
        described[row["id"]] = Described(Stratum(row["site"] or "", length), traits)
    return Contrast(described)

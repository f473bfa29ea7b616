"""The goods of a corpus as its notes have it. Only the tablets that they reach are read again."""

from functools import cached_property

from kb.analysis.goods.compounds import first_part
from kb.analysis.goods.reading import Labelled, TabletGoods
from kb.analysis.labelling.fitting import FittedCorpus, Labelling, rows_reached
from kb.analysis.names import ids
from kb.analysis.results import Results
from kb.analysis.totals.recording import Recorded, records_of
from kb.notes.placing import Annotated

Read = dict[str, TabletGoods]  # by tablet


class CorpusGoods:
    def __init__(
        self, evidence: Results, corrected: FittedCorpus, labelling: Labelling, annotated: Annotated
    ) -> None:
        self._evidence, self._corrected = evidence, corrected
        self._labelling, self._annotated = labelling, annotated

    @cached_property
    def as_corrected(self) -> Read:
        """Every tablet, with corrections and merges, and no other note."""
        evidence, tablets = self._evidence, self._annotated.tablets
        if self._corrected is evidence.fitted:
            return evidence.goods
        changed = {key for key in tablets if tablets[key] is not self._annotated.evidence[key]}
        return evidence.goods | evidence.goods_model.read(Labelled(self._corrected), only=changed)

    @cached_property
    def reached_by_notes(self) -> Read:
        """Those that a label, an assumption or a note of goods may change."""
        return self.of(self._reached())

    def of(self, tablets: set[str]) -> Read:
        if not tablets:
            return {}
        labelled = Labelled(self._corrected, self._labelling)
        return self._evidence.goods_model.read(labelled, self._annotated.goods, only=tablets)

    def records_as_corrected(self) -> dict[str, Recorded]:
        labelled, untested = Labelled(self._corrected), self._evidence.untested_steps
        return records_of(labelled, self.as_corrected, untested)

    def records_of(self, read: Read) -> dict[str, Recorded]:
        """For tablets that were read under the notes."""
        if not read:
            return {}
        labelled = Labelled(self._corrected, self._labelling)
        return records_of(labelled, read, self._evidence.untested_steps)

    def _reached(self) -> set[str]:
        annotated = self._annotated
        reached = set(map(ids.tablet_of, annotated.goods.of_numerals))
        if annotated.labels:
            amounts = self._labelling.model.mates.amounts
            rows = rows_reached(self._corrected.without_notes, self._labelling)
            reached.update(amounts[row].tablet for row in rows)
        if assumed := annotated.goods.functions.keys():
            for key, tablet in annotated.tablets.items():
                signs = (sign for entry in tablet.entries for sign in entry.signs)
                names = (
                    name
                    for sign in signs
                    for name in (sign.name, sign.written, first_part(sign.name))
                )
                if not assumed.isdisjoint(names):
                    reached.add(key)
        return reached

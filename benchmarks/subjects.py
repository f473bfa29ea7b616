"""What the benchmark asks about: a store's largest tablets and signs, and others drawn by lot."""

import random
from pathlib import Path
from typing import NamedTuple

import kb
from kb.analysis.names import ids
from loaders.spreadsheet import spreadsheet_csv

TESTED_QUERY = (
    "MATCH (s:Sign)<-[:HAS_SIGN]-(e:Entry)-[:HAS_NUMERAL]->(n:Numeral) "
    "WHERE n.object IS NOT NULL RETURN e.tablet AS tablet, s.id AS a, n.object AS b"
)
QUERY = "MATCH (n:Numeral) RETURN n.system AS system, count(*) AS numerals ORDER BY system"

_MOST_DRAWN = 200  # and so the notes in a file to import


class Subjects(NamedTuple):
    """Each list has the largest first. The others stand in an order drawn by lot."""

    tablets: list[str]
    signs: list[str]  # that stand before amounts
    numerals: list[str]  # with a reading in S and one in D
    lines: list[str]  # of the largest tablet
    grouped: str  # the largest tablet that can be shown as a table
    sequence: str
    ratio: str
    rate: str
    seal: str
    total: dict[str, str]  # the goods and unit of one
    atf: str  # of the largest tablet
    folder: Path  # for files

    @classmethod
    def of(cls, store: str, folder: Path) -> "Subjects":
        chance = random.Random(0)

        def listed(cypher: str) -> list[str]:
            found = list(base.query(cypher).id)
            return [*found[:1], *chance.sample(found[1:], min(len(found[1:]), _MOST_DRAWN))]

        def first(label: str, order: str) -> str:
            cypher = f"MATCH (n:{label}) RETURN n.id AS id ORDER BY n.{order}, id LIMIT 1"
            return next(iter(listed(cypher)), "")

        with kb.open(store) as base:
            tablets = listed(
                "MATCH (e:Entry) RETURN e.tablet AS id, count(*) AS n ORDER BY n DESC, id"
            )
            grouped = listed(
                "MATCH (t:Tablet)-[:HAS_ENTRY]->(e) WHERE t.grouped_by IS NOT NULL "
                "RETURN t.id AS id, count(e) AS n ORDER BY n DESC, id"
            )
            largest = f"MATCH (t:Tablet {{id: '{tablets[0]}'}})"
            return cls(
                tablets,
                listed(
                    "MATCH (s:Sign) WHERE s.as_object > 2 RETURN s.id AS id "
                    "ORDER BY s.count DESC, id"
                ),
                listed(
                    "MATCH (n:Numeral {notation: '1(N14)', damage: 'none', role: 'entry'}) "
                    "WHERE n.modifier IS NULL RETURN n.id AS id ORDER BY id"
                ),
                listed(f"{largest}-[:HAS_ENTRY]->(e) RETURN e.id AS id ORDER BY id"),
                grouped[0] if grouped else "",
                first("Sequence", "tablets DESC"),
                first("Ratio", "q"),
                first("Rate", "q"),
                first("Seal", "id"),
                base.totals().iloc[0][["goods", "unit"]].to_dict(),
                base.query(f"{largest} RETURN t.atf AS atf").atf[0],
                folder,
            )

    def numeral(self, number: int) -> str:
        return self.numerals[number % len(self.numerals)]

    def claim(self, turn: int) -> str:
        first, second = self.signs[0], self.signs[turn + 1]
        forms = (f"{first} is S", f"{first} with {second}", f"{first} per {second} is 1/2")
        return forms[turn % len(forms)]

    def correction(self, turn: int) -> tuple[str, str]:
        return ids.entry_of(self.numeral(turn)), f"{self.signs[0]} , {turn + 2}(N01)"

    def merge(self, turn: int) -> str:
        return f"{self.signs[turn + 1]} = {self.signs[0]}"

    def new_path(self, name: str) -> Path:
        return self.folder / f"{len(list(self.folder.iterdir()))}-{name}"

    def file(self, name: str, data: bytes) -> Path:
        path = self.new_path(name)
        path.write_bytes(data)
        return path

    def tablet_file(self) -> Path:
        return self.file("tablet.atf", self.atf.encode())

    def comments_file(self, text: str) -> Path:
        rows = (("comment", line, text) for line in self.lines)
        return self.file("notes.csv", spreadsheet_csv(("kind", "target", "text"), rows))

    def claims_file(self, text: str) -> Path:
        rows = (("claim", self.claim(turn), text) for turn in range(len(self.signs) - 1))
        return self.file("notes.csv", spreadsheet_csv(("kind", "target", "text"), rows))

    def values_file(self) -> Path:
        rows = zip(self.signs, ("ka", "la", "ma", "na", "pa", "ra"), strict=False)
        return self.file("values.csv", spreadsheet_csv(("sign", "value"), rows))

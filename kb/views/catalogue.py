"""All the tablets and all the signs, as lists to browse."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from kb.analysis.names import citing
from kb.analysis.names.citing import spelling
from kb.analysis.numerals.wording import NOTED
from kb.common.thresholds import DECIDED
from kb.queries.reader import Reader
from kb.queries.record import Record
from loaders.atf import names


class ListedTablet(Record, frozen=True):
    id: str
    designation: str | None
    site: str | None
    header: str | None
    volumes: list[str]
    lines: int
    certain_systems: list[str]
    inferred_systems: list[str]


class NamedTablet(Record, frozen=True):
    id: str
    designation: str | None
    provenience: str | None
    museum_no: str | None


class ListedSign(Record, frozen=True):
    id: str
    kind: str
    count: int
    tablets: int
    family: str


class TabletFilter(NamedTuple):
    """An empty field lets every tablet through."""

    volume: str = ""
    site: str = ""
    header: str = ""
    min_lines: int = 0
    max_lines: int | None = None
    system: str = ""
    certain: bool = False  # whether the system must be shown by digits

    def passes(self, row: ListedTablet) -> bool:
        systems = row.certain_systems + ([] if self.certain else row.inferred_systems)
        return (
            (not self.volume or spelling(self.volume) in map(spelling, row.volumes))
            and self.site in ("", row.site)
            and self.header in ("", row.header)
            and self.system in ("", *systems)
            and row.lines >= self.min_lines
            and (self.max_lines is None or row.lines <= self.max_lines)
        )


def tablet_list(reader: Reader) -> list[ListedTablet]:
    counted = reader.rows("MATCH (e:Entry) RETURN e.tablet AS id, count(*) AS lines")
    lines = {row["id"]: row["lines"] for row in counted}
    systems: dict[tuple[str, bool], set[str]] = defaultdict(set)
    for row in reader.rows(
        "MATCH (n:Numeral) WHERE n.confidence >= $decided AND NOT n.basis IN $noted "
        "RETURN DISTINCT n.tablet AS id, n.system AS system, "
        "n.basis = 'notation' AND NOT (n.restored OR n.uncertain OR n.corrected) AS certain",
        decided=DECIDED,
        noted=list(NOTED),
    ):
        systems[row["id"], row["certain"]].add(row["system"])
    return [
        ListedTablet.from_row(
            row,
            volumes=citing.volumes(row["designation"] or ""),
            lines=lines.get(row["id"], 0),
            certain_systems=sorted(systems[row["id"], True]),
            inferred_systems=sorted(systems[row["id"], False] - systems[row["id"], True]),
        )
        for row in reader.rows(
            "MATCH (t:Tablet) RETURN t.id AS id, t.designation AS designation, "
            "t.provenience AS site, t.header AS header ORDER BY id"
        )
    ]


def sign_list(reader: Reader) -> list[ListedSign]:
    """Those that are written, the commonest first. A compound goes with its first part."""
    rows = reader.rows(
        "MATCH (s:Sign) WHERE s.count > 0 RETURN s.id AS id, s.kind AS kind, s.count AS count, "
        "s.tablets AS tablets ORDER BY count DESC, id"
    )
    return [ListedSign.from_row(row, family=names.family(row["id"])) for row in rows]


def by_family(signs: Sequence[ListedSign]) -> list[ListedSign]:
    order = ("simple", "variant", "compound")
    return sorted(signs, key=lambda row: (row.family, order.index(row.kind), row.id))

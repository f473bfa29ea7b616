"""What rests on a sign that an editor restored or queried, or on a line that a note corrects."""

from typing import NamedTuple

from kb.queries.reader import Reader

_CYPHER = """
MATCH (e:Entry)-[h:HAS_SIGN]->(s:Sign) WHERE h.restored OR h.uncertain OR e.correction IS NOT NULL
MATCH (t:Tablet)-[:HAS_ENTRY]->(e)
RETURN t.id AS tablet, e.id AS entry, s.id AS sign,
       e.role = 'header' AND t.header = s.id AS is_the_header,
       [(e)-[:HAS_NUMERAL]->(n) WHERE n.object = s.id | n.id] AS numerals,
       EXISTS {
         (t)-[:HAS_ENTRY]->(line)-[:HAS_SIGN {restored: false, uncertain: false}]->(s)
         WHERE line.correction IS NULL
       } AS is_sure
"""


class Doubtful(NamedTuple):
    ids: set[str]  # entries with such a sign, numerals that count one, and tablets that one heads
    signs: set[tuple[str, str]]  # a tablet, and a sign that is nowhere surely on it


def doubtful_in(reader: Reader) -> Doubtful:
    found = Doubtful(set(), set())
    for row in reader.rows(_CYPHER):
        found.ids.update([row["entry"], *row["numerals"]])
        if row["is_the_header"]:
            found.ids.add(row["tablet"])
        if not row["is_sure"]:
            found.signs.add((row["tablet"], row["sign"]))
    return found

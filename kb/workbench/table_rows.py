"""The rows of a query or a DataFrame, checked and made ready for a test."""

import math
from collections import Counter
from collections.abc import Container, Hashable, Sequence
from numbers import Real
from typing import TYPE_CHECKING, Any, NamedTuple

from kb.analysis.names import ids
from kb.common.errors import KbError
from kb.graph.results import Node, Result
from kb.queries.reader import Reader
from kb.queries.rendering import display
from kb.queries.selecting import MOST_ROWS
from loaders.wording import some

if TYPE_CHECKING:
    import pandas as pd


EXAMPLE = (
    "MATCH (n:Numeral {basis: 'notation'}) RETURN n.tablet AS tablet, n.object AS a, n.system AS b"
)
_DOUBTFUL_SIGNS = """
MATCH (e:Entry)-[h:HAS_SIGN]->(s:Sign) WHERE h.restored OR h.uncertain OR e.correction IS NOT NULL
WITH e.tablet AS tablet, collect(h) AS uses
MATCH (t:Tablet {id: tablet})
WITH t, uses, [(t)-[:HAS_ENTRY]->(line)-[:HAS_SIGN {restored: false, uncertain: false}]->(s)
               WHERE line.correction IS NULL | s.id] AS sure
UNWIND uses AS h
WITH t, sure, startNode(h) AS e, endNode(h).id AS sign
RETURN t.id AS tablet, e.id AS entry, sign, e.role = 'header' AND t.header = sign AS is_the_header,
       [(e)-[:HAS_NUMERAL]->(n) WHERE n.object = sign | n.id] AS numerals, sign IN sure AS is_sure
"""


class Row(NamedTuple):
    tablet: str
    a: Hashable
    other: Any  # its `b`, or its `value`
    stratum: Hashable = ""


class TableRows(NamedTuple):
    rows: list[Row]
    columns: Sequence[str]  # those that the test uses
    left_out: list[str]  # in words

    @property
    def has_values(self) -> bool:
        return "value" in self.columns


class Doubtful(NamedTuple):
    """What rests on a sign that an editor restored or queried, or on a corrected line."""

    ids: set[str]  # entries with such a sign, numerals that count one, and tablets that one heads
    signs: set[tuple[str, str]]  # a tablet, and a sign that is nowhere surely on it


def doubtful_in(reader: Reader) -> Doubtful:
    doubtful = Doubtful(set(), set())
    for row in reader.rows(_DOUBTFUL_SIGNS):
        doubtful.ids.update([row["entry"], *row["numerals"]])
        if row["is_the_header"]:
            doubtful.ids.add(row["tablet"])
        if not row["is_sure"]:
            doubtful.signs.add((row["tablet"], row["sign"]))
    return doubtful


def columns_to_test(columns: Sequence[str]) -> list[str]:
    others = [name for name in ("b", "value") if name in columns]
    if len(others) != 1 or not {"tablet", "a"} <= set(columns):
        raise KbError(
            "A test needs the columns tablet and a, and either b or a numeric value. These are "
            f"{', '.join(map(str, columns)) or 'none'}. For example:\n  {EXAMPLE}"
        )
    optional = ["stratum"] if "stratum" in columns else []
    return ["tablet", "a", *others, *optional]


def from_frame(frame: "pd.DataFrame") -> Result:
    """With plain values, and None for every kind of missing one."""
    columns = columns_to_test(list(frame.columns))
    wanted = frame[columns].head(MOST_ROWS).astype(object)
    cells = wanted.where(wanted.notna(), None).itertuples(index=False)
    rows = [dict(zip(columns, row, strict=True)) for row in cells]
    return Result(columns, rows, truncated=len(frame) > MOST_ROWS)


def table_rows(
    result: Result, known: Container[str], doubtful: Container[tuple[str, Any]]
) -> TableRows:
    """`known` has the ids of the store's tablets, and `doubtful` the signs that one may lack."""
    columns = columns_to_test(result.columns)
    if result.truncated:
        raise KbError(
            f"A test takes at most {MOST_ROWS:,} rows. Narrow the query, or use RETURN DISTINCT."
        )
    rows, faults, unknown = [], Counter[str](), Counter[str]()
    for given in result.rows:
        cells = [_plain(given[name], name) for name in columns]
        if None in cells:
            faults[f"no {columns[cells.index(None)]}"] += 1
            continue
        tablet, a, other, *stratum = cells
        if tablet not in known:
            tablet = ids.canonical(str(tablet))
        if tablet not in known:
            unknown[tablet] += 1
        elif (tablet, a) in doubtful or (tablet, other) in doubtful:
            faults["a restored or queried sign"] += 1
        else:
            rows.append(Row(tablet, a, other, *stratum))
    left_out = [f"{some(times, 'row')} with {fault}" for fault, times in faults.items()]
    if unknown:
        named = ", ".join(tablet[:20] for tablet in sorted(unknown)[:3])
        left_out.append(
            f"{some(unknown.total(), 'row')} whose tablet is not in the store ({named})"
        )
    return TableRows(rows, columns, left_out)


def _plain(cell: Any, column: str) -> Any:
    """A node stands for its id."""
    if isinstance(cell, Node):
        cell = cell["properties"].get("id")
    if cell is None or (isinstance(cell, float) and math.isnan(cell)):
        return None
    if not isinstance(cell, Hashable) or isinstance(cell, tuple):
        raise KbError(
            f"The column {column} holds a list or map, such as {display([cell])[:40]}. Give each "
            "row one value: UNWIND makes a row of each item in a list."
        )
    if column == "value" and (isinstance(cell, bool) or not isinstance(cell, Real)):
        raise KbError(
            f"The column value must hold numbers, and has '{display(cell)[:40]}'. "
            "To test other things, call the column b."
        )
    return cell

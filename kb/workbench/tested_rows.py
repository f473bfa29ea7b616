"""Any query's rows against chance: which `a` go with which `b`, or with a larger `value`."""

import logging
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping
from statistics import median
from typing import Any, NamedTuple

import numpy as np

from kb.chance.exchange import Ints, numbered
from kb.chance.pairs import search_pairs
from kb.chance.ranks import LEAST_RANKED, Ranks
from kb.chance.rows import Rows
from kb.common.errors import KbError
from kb.common.thresholds import SIGNIFICANT
from kb.dossiers.selections import Term
from kb.graph.cypher.columns import columns as columns_of
from kb.graph.cypher.misreadings import doubts_about
from kb.graph.results import Limits, Result
from kb.jobs.rows.rounding import brief, figures
from kb.queries.reader import Reader
from kb.queries.rendering import display
from kb.queries.selecting import MOST_ROWS
from kb.signs.places import Stratum
from kb.workbench.claims.archives import Archives, main_archives
from kb.workbench.table_rows import Row, TableRows, columns_to_test, table_rows
from loaders.wording import some

_MOST_NAMED = 3

_log = logging.getLogger("kb")


class Finding(NamedTuple):
    row: dict[str, Any]
    tablets: list[str]

    @property
    def name(self) -> str:
        a, other = display(self.row["a"]), self.row.get("direction") or display(self.row.get("b"))
        return f"{a} with {other}" if "b" in self.row else f"{a} {other}"

    @property
    def is_found(self) -> bool:
        return bool(self.row["q"] <= SIGNIFICANT)


class QueryTest(NamedTuple):
    findings: list[Finding]  # the surest first
    shuffled: str  # what was, in a sentence
    warnings: list[str]

    def reported(self) -> Result:
        """With its warnings sent to the log."""
        for warning in self.warnings:
            _log.warning("%s", warning)
        return self.as_result()

    def as_result(self) -> Result:
        rows = [each.row | {"examples": each.tablets[:_MOST_NAMED]} for each in self.findings]
        return Result(list(rows[0]), rows, remark=self.shuffled)


def judge_query(
    reader: Reader,
    cypher: str,
    parameters: Mapping[str, Any],
    *,
    among: Collection[str] | None = None,
) -> QueryTest:
    """The query may only read, since it may come from a colleague's note."""
    if (named := columns_of(cypher)) and "*" not in cypher.rpartition("RETURN")[2]:
        columns_to_test(named)  # before it is run, which may take long
    slips = reader.slips(cypher, parameters)
    result = reader.read_plainly(cypher, parameters, Limits(reader.most_seconds, MOST_ROWS))
    try:
        found = judge_rows(reader, result, among)
    except KbError as error:
        raise KbError(" ".join([str(error), *slips])) from None
    doubts = doubts_about(cypher, columns_to_test(result.columns))
    return found._replace(warnings=[*slips, *doubts, *found.warnings])


def judge_rows(reader: Reader, result: Result, among: Collection[str] | None = None) -> QueryTest:
    strata, archives = _tablets_of(reader)
    table = table_rows(result, strata)
    own = [each for each in table.rows if among is None or each.tablet in among]
    warnings = [f"Left out of the test: {'; '.join(table.left_out)}."] if table.left_out else []
    if not own:
        raise KbError(" ".join(["There are no rows to test.", *warnings]))
    given = _numbered(each.stratum for each in own)[1].tolist()
    names, groups = _numbered(each.a for each in own)
    others, values = _numbered(each.other for each in own)
    piles = numbered(zip((strata[each.tablet] for each in own), given, strict=True))
    rows = Rows(numbered(each.tablet for each in own), piles, groups, values)
    _require_a_shuffle(rows, table, len(names), len(others))
    found = _by_value(own, rows, names) if table.has_values else _by_pair(own, rows, names, others)
    findings = sorted(found, key=lambda each: (each.row["q"], each.row["p"], -len(each.tablets)))
    tablets = {each.tablet for each in own}
    warnings += _about_archives(findings, archives, tablets)
    return QueryTest(findings, _what_was_shuffled(table, len(own), len(tablets)), warnings)


def _tablets_of(reader: Reader) -> tuple[dict[str, Stratum], Archives]:
    strata, archives = {}, defaultdict(set)
    for row in reader.rows(
        "MATCH (t:Tablet) RETURN t.id AS id, t.provenience AS site, "
        "COUNT { (t)-[:HAS_ENTRY]->() } AS lines, [(t)-[:SEALED_WITH]->(s) | s.id] AS seals"
    ):
        strata[row["id"]] = Stratum.of(site := row["site"] or "", row["lines"])
        for term in (Term("site", site.strip(" ?")), *(Term("seal", s) for s in row["seals"])):
            archives[term].add(row["id"])
    return strata, {term: own for term, own in archives.items() if term.value}


def _numbered(cells: Iterable[Hashable]) -> tuple[list[Any], Ints]:
    """The distinct cells, numbers in order of size, and the index of each cell among them."""
    listed: list[Any] = list(cells)
    names = sorted(set(listed), key=lambda e: (0, e) if isinstance(e, int | float) else (1, str(e)))
    index = {name: number for number, name in enumerate(names)}
    return names, np.array([index[each] for each in listed], np.intp)


def _require_a_shuffle(rows: Rows, table: TableRows, groups: int, values: int) -> None:
    for column, count in zip(table.columns[1:], (groups, values), strict=False):
        if count == 1:
            raise KbError(
                f"Every row has the same {column}, so a shuffle would change nothing. Return the "
                "rows that it should be set against too."
            )
    if rows.pile_sizes.max() == 1:
        raise KbError(
            "No two of these tablets are alike enough to be shuffled. Return the rows of more "
            "tablets, or use a coarser stratum."
        )


def _by_pair(own: list[Row], rows: Rows, names: list[Any], others: list[Any]) -> Iterator[Finding]:
    tablets = defaultdict(set)
    for each in own:
        tablets[each.a, each.other].add(each.tablet)
    for (group, value), tested in search_pairs(rows).items():
        a, b = names[group], others[value]
        row = {"a": a, "b": b, "tablets": tested.seen} | figures(tested)
        yield Finding(row, sorted(tablets[a, b]))


def _by_value(own: list[Row], rows: Rows, names: list[Any]) -> Iterator[Finding]:
    values: dict[Any, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for each in own:
        values[each.a][each.tablet].append(each.other)
    medians = {a: np.sort([*map(median, found.values())]) for a, found in values.items()}
    every, ranks = np.sort(np.concatenate([*medians.values()])), Ranks(rows)
    for a, ranked, p, q in zip(names, ranks.by_group(), *ranks.search(), strict=True):
        direction = "larger" if ranked.is_larger else "smaller"
        row = {
            "a": a,
            "tablets": len(medians[a]),
            "median": round(float(np.median(medians[a])), 4),
            "others": round(_median_without(every, medians[a]), 4),
            "direction": direction if ranked.tablets >= LEAST_RANKED else "too few to tell",
        }
        yield Finding(row | {"p": brief(p), "q": brief(q)}, sorted(values[a]))


def _median_without(every: Any, own: Any) -> float:
    """Both are sorted. Taking `own` out for each of many groups would be slow."""
    left = len(every) - len(own)
    others_below = every.searchsorted(own) - own.searchsorted(own)
    middles = np.array([(left - 1) // 2, left // 2])
    return float(every[middles + others_below.searchsorted(middles, "right")].mean())


def _about_archives(findings: list[Finding], archives: Archives, among: set[str]) -> list[str]:
    said = [
        f"The support for {each.name} comes mostly from {' and '.join(map(str, found.terms))}: "
        f"{len(found.tablets & {*each.tablets}):,} of its {len(each.tablets):,} tablets."
        for each in findings
        if each.is_found and (found := main_archives(set(each.tablets), archives, among))
    ]
    more = f"So does that for {some(len(said) - _MOST_NAMED, 'more row')}."
    return said[:_MOST_NAMED] + ([more] if said[_MOST_NAMED:] else [])


def _what_was_shuffled(table: TableRows, rows: int, tablets: int) -> str:
    stratum = " and stratum" if "stratum" in table.columns else ""
    return (
        f"The test has {some(rows, 'row')} on {some(tablets, 'tablet')}. In each shuffle a tablet "
        f"kept its a, and took every {table.columns[2]} from one other tablet of the same site"
        f"{stratum}, of about its length and with about as many rows."
    )

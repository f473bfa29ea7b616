"""Any query's rows against chance: which `a` go with which `b`, or with a larger `value`."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import filterfalse
from statistics import median
from typing import Any, NamedTuple

import numpy as np

from kb.analysis.chance.arrays import Ints, distinct, numbered
from kb.analysis.chance.pairs import Pairs
from kb.analysis.chance.ranks import LEAST_RANKED, Ranks
from kb.analysis.chance.rows import Rows
from kb.analysis.numerals.systems import listed
from kb.analysis.signs.places import Stratum
from kb.common.errors import KbError
from kb.common.thresholds import SIGNIFICANT
from kb.graph.cypher.columns import columns as columns_of
from kb.graph.cypher.guard import require_plain_reading
from kb.graph.cypher.misreadings import doubts_about
from kb.graph.cypher.sure_readings import DOUBTFUL, only_sure
from kb.graph.cypher.ties import untied
from kb.graph.results import Limits, Result
from kb.jobs.rows.rounding import brief, figures
from kb.queries.advice import slips_in
from kb.queries.reader import Reader
from kb.queries.rendering import display
from kb.queries.selecting import MOST_ROWS
from kb.workbench.alike import Traits, alike, tablets_of
from kb.workbench.claims.archives import Archives, main_archives
from kb.workbench.pair_rows import PairRows, is_with_itself, pair_rows
from kb.workbench.table_rows import Doubtful, Row, columns_to_test, doubtful_in, table_rows
from loaders.wording import first_of, some

_MOST_NAMED = 3
_ONLY_SURE = "Restored and queried readings are left out of a test."


class Finding(NamedTuple):
    row: dict[str, Any]
    tablets: list[str]

    @property
    def name(self) -> str:
        if "b" in self.row:
            return f"{display(self.row['a'])} with {display(self.row['b'])}"
        return f"{display(self.row['a'])} {self.row['direction']}"

    @property
    def is_found(self) -> bool:
        return bool(self.row["q"] <= SIGNIFICANT)


class QueryTest(NamedTuple):
    findings: list[Finding]  # the surest first
    shuffled: str  # what was, in a sentence

    def as_result(self) -> Result:
        rows = [
            finding.row | {"examples": finding.tablets[:_MOST_NAMED]} for finding in self.findings
        ]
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
    require_plain_reading(cypher)
    slips, doubtful = slips_in(reader, cypher, parameters), doubtful_in(reader)
    both_ways = untied(cypher)
    most_rows = MOST_ROWS if both_ways.cypher == cypher else 2 * MOST_ROWS
    result = reader.answer(
        only_sure(both_ways.cypher, bool(reader.corpus.corrections)),
        {**parameters, DOUBTFUL: dict.fromkeys(doubtful.ids, True)},
        limits=Limits(reader.most_seconds, most_rows),
    )
    try:
        test = _judge(reader, result, doubtful, among, both_ways.a_comes_first is not False)
    except KbError as error:
        left_out = [_ONLY_SURE] if doubtful.ids and not result.truncated else []
        raise KbError(" ".join([str(error), *left_out, *slips])) from None
    reader.remarks.add(*slips, *doubts_about(cypher, columns_to_test(result.columns)))
    if corrected := list(reader.corpus.corrections):
        reader.remarks.add(
            "A correction is no evidence, and a query cannot see what it replaces. So what notes "
            f"correct is left out: {first_of(corrected, _MOST_NAMED)}."
        )
    return test._replace(shuffled=f"{test.shuffled} {_ONLY_SURE}")


def judge_rows(reader: Reader, result: Result) -> QueryTest:
    return _judge(reader, result, doubtful_in(reader))


def _judge(
    reader: Reader,
    result: Result,
    doubtful: Doubtful,
    among: Collection[str] | None = None,
    ascending: bool = True,
) -> QueryTest:
    traits, archives = tablets_of(reader)
    table = table_rows(result, traits, doubtful.signs)
    warnings = [f"Left out of the test: {'; '.join(table.left_out)}."] if table.left_out else []
    rows, pairs = [row for row in table.rows if among is None or row.tablet in among], None
    if rows and not table.has_values:
        pairs = pair_rows(rows)
        rows = pairs.rows
    if not rows:
        raise KbError(" ".join(["There are no rows to test.", *warnings]))

    strata, left_out = alike(rows, table.columns, traits)
    encoded = _encoded(rows, strata, share_numbers=bool(pairs and pairs.never_equal))
    try:
        warnings += _about_the_shuffle(encoded.rows, table.columns)
    except KbError as error:
        raise KbError(" ".join([str(error), *warnings])) from None
    findings = list(_by_pair(pairs, encoded, ascending) if pairs else _by_value(rows, encoded))
    findings.sort(key=lambda finding: (finding.row["q"], finding.row["p"], -len(finding.tablets)))
    reader.remarks.add(*warnings, *_about_archives(findings, archives, set(strata)))

    size = some(len(rows), "distinct row" if pairs else "row")
    said = [f"The test has {size} on {some(len(strata), 'tablet')}."]
    if pairs and pairs.is_symmetric:
        said.append("Each pair is tested both ways, and listed once.")
    said += _what_was_shuffled(table.columns, left_out)
    return QueryTest(findings, " ".join(said))


class _Encoded(NamedTuple):
    """Rows as numbers for the engine of chance, and what the numbers stand for."""

    rows: Rows
    groups: list[Any]  # the distinct cells of `a`
    values: list[Any]  # those of `b` or `value`


def _encoded(rows: list[Row], strata: Mapping[str, Stratum], share_numbers: bool) -> _Encoded:
    """With `share_numbers`, a cell has the same number in both columns."""
    _, users_strata = _numbered(row.stratum for row in rows)
    both_strata = zip((strata[row.tablet] for row in rows), users_strata.tolist(), strict=True)
    firsts, seconds = [row.a for row in rows], [row.other for row in rows]
    shared = {*firsts, *seconds} if share_numbers else ()
    groups, group_of_row = _numbered(firsts, shared)
    values, value_of_row = _numbered(seconds, shared)
    tablet_of_row = numbered(row.tablet for row in rows)
    as_numbers = Rows(tablet_of_row, numbered(both_strata), group_of_row, value_of_row)
    return _Encoded(as_numbers, groups, values)


def _numbered(cells: Iterable[Hashable], also: Iterable[Any] = ()) -> tuple[list[Any], Ints]:
    """The distinct cells, numbers in order of size, and the index of each cell among them."""

    def numbers_first(cell: Any) -> tuple[int, Any]:
        return (0, cell) if isinstance(cell, int | float) else (1, str(cell))

    listed: list[Any] = list(cells)
    in_order = sorted({*listed, *also}, key=numbers_first)
    index_of = {cell: index for index, cell in enumerate(in_order)}
    return in_order, np.array([index_of[cell] for cell in listed], np.intp)


def _about_the_shuffle(rows: Rows, columns: Sequence[str]) -> list[str]:
    """Raises KbError if it would change nothing, unless a stratum of the user's own is why."""
    by_column = {columns[1]: rows.group_of_cell[rows.cell_of_row], columns[2]: rows.values}
    for column, numbers in by_column.items():
        if numbers.min() == numbers.max():
            raise KbError(
                f"Every row has the same {column}, so a shuffle would change nothing. Return the "
                "rows that it should be set against too."
            )
    if rows.stratum_sizes.max() == 1:
        raise KbError(
            "No two of these tablets are alike enough to be shuffled. Return the rows of more "
            "tablets, or use a coarser stratum."
        )
    strata = rows.stratum_of_block[rows.block_of_row]
    fixed = [
        f"Tablets that are alike, and have about as many rows, all have the same {column}. So a "
        "shuffle changes nothing, and finding nothing is no evidence."
        for column, numbers in by_column.items()
        if distinct(strata, numbers)[0].shape[1] == len(rows.stratum_sizes)
    ]
    if fixed and "stratum" not in columns:
        raise KbError(f"{fixed[0]} Return one row for each tablet, or more tablets.")
    return fixed[:1]


def _by_pair(pairs: PairRows, encoded: _Encoded, ascending: bool) -> Iterator[Finding]:
    tablets_with = defaultdict(set)
    for row in filterfalse(is_with_itself, pairs.rows):
        tablets_with[row.a, row.other].add(row.tablet)
    searched = {
        (encoded.groups[group], encoded.values[value]): tested
        for (group, value), tested in Pairs(encoded.rows, pairs.never_equal).search().items()
    }
    for a, b in sorted(tablets_with, key=str):
        tested = searched[a, b]
        if pairs.is_symmetric:
            if (a < b) != ascending:
                continue
            # Either may be the one that is shuffled, so the less sure result stands.
            tested = max(tested, searched[b, a], key=lambda one_way: (one_way.q, one_way.p))
        shown = {"a": a, "b": b, "tablets": tested.seen} | figures(tested)
        yield Finding(shown, sorted(tablets_with[a, b]))


def _by_value(rows: list[Row], encoded: _Encoded) -> Iterator[Finding]:
    values: dict[Any, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for row in rows:
        values[row.a][row.tablet].append(row.other)
    medians = {a: np.sort([*map(median, by_tablet.values())]) for a, by_tablet in values.items()}
    all_medians, ranks = np.sort(np.concatenate([*medians.values()])), Ranks(encoded.rows)
    for a, ranked, p, q in zip(encoded.groups, ranks.by_group(), *ranks.search(), strict=True):
        direction = "larger" if ranked.is_larger else "smaller"
        shown = {
            "a": a,
            "tablets": len(medians[a]),
            "median": round(float(np.median(medians[a])), 4),
            "others": round(_median_without(all_medians, medians[a]), 4),
            "direction": direction if ranked.tablets >= LEAST_RANKED else "too few to tell",
        }
        yield Finding(shown | {"p": brief(p), "q": brief(q)}, sorted(values[a]))


def _median_without(whole: Any, part: Any) -> float:
    """Both are sorted arrays. Taking the part out for each of many groups would be slow."""
    left = len(whole) - len(part)
    middles = np.array([(left - 1) // 2, left // 2])  # as indices of what is left
    left_below_each = whole.searchsorted(part) - part.searchsorted(part)
    taken_below_middles = left_below_each.searchsorted(middles, "right")
    return float(whole[middles + taken_below_middles].mean())


def _about_archives(findings: list[Finding], archives: Archives, among: set[str]) -> list[str]:
    said = []
    for finding in findings:
        supporting = set(finding.tablets)
        if finding.is_found and (main := main_archives(supporting, archives, among)):
            named = " and ".join(map(str, main.terms))
            said.append(
                f"The support for {finding.name} comes mostly from {named}: "
                f"{len(main.tablets & supporting):,} of its {len(supporting):,} tablets."
            )
    if len(said) > _MOST_NAMED:
        said[_MOST_NAMED:] = [f"So does that for {some(len(said) - _MOST_NAMED, 'more row')}."]
    return said


def _what_was_shuffled(columns: Sequence[str], left_out: Mapping[str, str]) -> Iterator[str]:
    kept = [trait for trait in Traits._fields if trait not in left_out] + list(columns[3:])
    alike_in = listed([*kept, "number of rows"], "and")
    yield (
        f"In each shuffle a tablet kept its a, and took each one's {columns[2]} from a tablet that "
        f"is alike in {alike_in}."
    )
    for trait, column in left_out.items():
        yield f"Its {trait} was ignored, since that fixes {column}."

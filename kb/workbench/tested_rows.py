"""Any query's rows against chance: which `a` go with which `b`, or with a larger `value`."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import filterfalse
from statistics import median
from typing import Any, NamedTuple

import numpy as np

from kb.analysis.chance.exchange import Ints, numbered
from kb.analysis.chance.pairs import Pairs
from kb.analysis.chance.ranks import LEAST_RANKED, Ranks
from kb.analysis.chance.rows import Rows, distinct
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
from kb.workbench.doubtful import Doubtful, doubtful_in
from kb.workbench.pair_rows import PairRows, is_with_itself, pair_rows
from kb.workbench.table_rows import Row, columns_to_test, table_rows
from loaders.wording import first_of, some

_MOST_NAMED = 3
_ONLY_SURE = "Restored and queried readings are left out of a test."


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
    require_plain_reading(cypher)
    slips, doubtful, both_ways = (
        slips_in(reader, cypher, parameters),
        doubtful_in(reader),
        untied(cypher),
    )
    result = reader.answer(
        only_sure(both_ways.cypher, bool(reader.corpus.corrections)),
        {**parameters, DOUBTFUL: dict.fromkeys(doubtful.ids, True)},
        limits=Limits(reader.most_seconds, MOST_ROWS * (1 if both_ways.cypher == cypher else 2)),
    )
    try:
        found = _judge(reader, result, doubtful, among, both_ways.a_comes_first is not False)
    except KbError as error:
        left_out = [_ONLY_SURE] if doubtful.ids and not result.truncated else []
        raise KbError(" ".join([str(error), *left_out, *slips])) from None
    reader.remarks.add(*slips, *doubts_about(cypher, columns_to_test(result.columns)))
    if corrected := list(reader.corpus.corrections):
        reader.remarks.add(
            "A correction is no evidence, and a query cannot see what it replaces. So what notes "
            f"correct is left out: {first_of(corrected, _MOST_NAMED)}."
        )
    return found._replace(shuffled=f"{found.shuffled} {_ONLY_SURE}")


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
    own = [each for each in table.rows if among is None or each.tablet in among]
    warnings = [f"Left out of the test: {'; '.join(table.left_out)}."] if table.left_out else []
    pairs = pair_rows(own) if own and not table.has_values else None
    if not (own := pairs.rows if pairs else own):
        raise KbError(" ".join(["There are no rows to test.", *warnings]))
    strata, left_out = alike(own, table.columns, traits)
    given = _numbered(each.stratum for each in own)[1].tolist()
    piles = numbered(zip((strata[each.tablet] for each in own), given, strict=True))
    firsts, seconds = [each.a for each in own], [each.other for each in own]
    both = {*firsts, *seconds} if pairs and pairs.never_equal else ()
    (names, groups), (others, values) = _numbered(firsts, both), _numbered(seconds, both)
    rows = Rows(numbered(each.tablet for each in own), piles, groups, values)
    try:
        warnings += _about_the_shuffle(rows, table.columns)
    except KbError as error:
        raise KbError(" ".join([str(error), *warnings])) from None
    found = (
        _by_pair(pairs, rows, names, others, ascending) if pairs else _by_value(own, rows, names)
    )
    findings = sorted(found, key=lambda each: (each.row["q"], each.row["p"], -len(each.tablets)))
    reader.remarks.add(*warnings, *_about_archives(findings, archives, set(strata)))
    shuffled = [
        f"The test has {some(len(own), 'distinct row' if pairs else 'row')} on "
        f"{some(len(strata), 'tablet')}.",
        *(
            ["Each pair is tested both ways, and listed once."]
            if pairs and pairs.is_symmetric
            else []
        ),
        _what_was_shuffled(table.columns, left_out),
    ]
    return QueryTest(findings, " ".join(shuffled))


def _numbered(cells: Iterable[Hashable], also: Iterable[Any] = ()) -> tuple[list[Any], Ints]:
    """The distinct cells, numbers in order of size, and the index of each cell among them."""
    listed: list[Any] = list(cells)
    names = sorted(
        {*listed, *also}, key=lambda e: (0, e) if isinstance(e, int | float) else (1, str(e))
    )
    index = {name: number for number, name in enumerate(names)}
    return names, np.array([index[each] for each in listed], np.intp)


def _about_the_shuffle(rows: Rows, columns: Sequence[str]) -> list[str]:
    """Raises KbError if it would change nothing, unless a stratum of the user's own is why."""
    cells = {columns[1]: rows.group[rows.card], columns[2]: rows.values}
    for column, own in cells.items():
        if own.min() == own.max():
            raise KbError(
                f"Every row has the same {column}, so a shuffle would change nothing. Return the "
                "rows that it should be set against too."
            )
    if rows.pile_sizes.max() == 1:
        raise KbError(
            "No two of these tablets are alike enough to be shuffled. Return the rows of more "
            "tablets, or use a coarser stratum."
        )
    piles = rows.pile[rows.block]
    fixed = [
        f"Tablets that are alike, and have about as many rows, all have the same {column}. So a "
        "shuffle changes nothing, and finding nothing is no evidence."
        for column, own in cells.items()
        if distinct(piles, own)[0].shape[1] == len(rows.pile_sizes)
    ]
    if fixed and "stratum" not in columns:
        raise KbError(f"{fixed[0]} Return one row for each tablet, or more tablets.")
    return fixed[:1]


def _by_pair(
    pairs: PairRows, rows: Rows, names: list[Any], others: list[Any], ascending: bool
) -> Iterator[Finding]:
    tablets = defaultdict(set)
    for each in filterfalse(is_with_itself, pairs.rows):
        tablets[each.a, each.other].add(each.tablet)
    searched = Pairs(rows, pairs.never_equal).search()
    found = {(names[group], others[value]): each for (group, value), each in searched.items()}
    for (a, b), own in sorted(tablets.items(), key=lambda each: str(each[0])):
        tested = found[a, b]
        if pairs.is_symmetric:
            if (a < b) != ascending:
                continue
            # Either may be the one that is dealt again, so the less sure result stands.
            tested = max(tested, found[b, a], key=lambda each: (each.q, each.p))
        yield Finding({"a": a, "b": b, "tablets": tested.seen} | figures(tested), sorted(own))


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


def _what_was_shuffled(columns: Sequence[str], left_out: Mapping[str, str]) -> str:
    kept = [*(each for each in Traits._fields if each not in left_out), *columns[3:]]
    said = [
        f"In each shuffle a tablet kept its a, and took each one's {columns[2]} from a tablet that "
        f"is alike in {', '.join(kept)}{' and ' * bool(kept)}number of rows.",
        *(
            f"Its {trait} was ignored, since that fixes {column}."
            for trait, column in left_out.items()
        ),
    ]
    return " ".join(said)

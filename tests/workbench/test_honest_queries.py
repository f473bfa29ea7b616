"""How a query is put must not make a discovery."""

import pytest

import kb
from tests.parts import FIXTURES, tablet
from tests.workbench.sign_pairs import IN_A_LINE, LINE, PAIR, WAYS, found, found_in_noise

FIGURES = ["tablets", "expected", "p", "q"]
COUNTED = "RETURN n.tablet AS tablet, n.object AS a, n.systems[0] AS b"


@pytest.fixture(scope="module")
def real(real_embedded):
    with kb.open(real_embedded) as base:
        yield base


def by_pair(frame):
    return {frozenset(row[:2]): row[2:] for row in frame[["a", "b", *FIGURES]].values.tolist()}


@pytest.fixture(scope="module")
def both_ways(real):
    return by_pair(real.query(WAYS["both ways"], test=True))


@pytest.mark.slow
@pytest.mark.parametrize("way", IN_A_LINE)
def test_a_pair_has_the_same_figures_however_it_is_listed(way, real_db, both_ways):
    with kb.open(real_db) as base:
        rows = base.query(WAYS[way], test=True)
    assert (len(rows), by_pair(rows)) == (len(both_ways), both_ways)


def test_they_agree_with_our_own_list(real, both_ways):
    for signs in (("M347", "M377~e"), ("M387", "M388")):
        verdict, (tablets, _, _, q) = real.test(" with ".join(signs)), both_ways[frozenset(signs)]
        assert (tablets, q <= 0.05) == (verdict.supporting_tablets, verdict.q <= 0.05)


def test_a_frame_that_lists_each_pair_once_is_tested_both_ways(real):
    rows = real.query(WAYS["both ways"])
    assert by_pair(real.test_rows(rows[rows.a > rows.b])) == by_pair(real.test_rows(rows))


@pytest.mark.slow
@pytest.mark.parametrize("way", sorted(WAYS.keys() - IN_A_LINE.keys()))
def test_other_ways_find_the_best_known_pair(way, real):
    assert frozenset(["M347", "M377~e"]) in by_pair(found(real.query(WAYS[way], test=True)))


@pytest.mark.slow
def test_no_way_finds_anything_in_a_shuffled_corpus(corpus_path, sites, tmp_path):
    """benchmarks/false_pairs.py takes twenty."""
    assert found_in_noise(corpus_path, sites, 0, tmp_path) == dict.fromkeys(WAYS, 0)


def test_a_value_does_not_go_with_itself(real):
    query = "MATCH (t:Tablet) UNWIND t.signs AS b RETURN t AS tablet, t.header AS a, b"
    rows = real.query(query, test=True)
    assert (len(rows) > 1000, (rows.a == rows.b).any()) == (True, False)


@pytest.mark.parametrize(
    ("column", "value", "trait"),
    [("t.provenience", "Yahya", "site"), ("COUNT { (t)-[:HAS_ENTRY]->() } > 1", True, "length")],
)
def test_a_stratum_that_fixes_a_column_is_left_out(column, value, trait, base, atf):
    odd = ["M136~q ,\n# header", *["M288 , 1(N01)"] * 4 * (trait == "length")]
    texts = (tablet(n, *(odd if n < 9 else [f"M{n % 3 + 1:03} ,\n# header"])) for n in range(1, 41))
    sites = (f"X{n:06},{'Yahya' if n < 9 and trait == 'site' else 'Susa'}\n" for n in range(1, 41))
    base.load(atf("".join(texts)), catalog=atf("id,provenience\n" + "".join(sites), "sites.csv"))
    rows = base.query(
        f"MATCH (t:Tablet) RETURN t AS tablet, {column} AS a, t.header AS b", test=True
    )
    assert found(rows)[["a", "b"]].values.tolist() == [[value, "M136~q"]]
    assert f"{trait} was ignored, since that fixes a" in rows.attrs["remarks"][0]


def test_what_only_the_editor_restored_is_no_evidence(base):
    base.build(FIXTURES / "inputs/all-restored.atf")
    query = "MATCH (n:Numeral) RETURN n.tablet AS tablet, n.object AS a, n.system AS b"
    for test in (lambda: base.query(query, test=True), lambda: base.test_rows(base.query(query))):
        with pytest.raises(kb.KbError, match="Every row has the same a"):
            test()


@pytest.mark.parametrize(
    ("doubtful", "query"),
    [
        ("[M346] , 1(N23)", f"MATCH (n:Numeral) {COUNTED}"),
        ("M346? , 1(N23)", f"MATCH (n:Numeral WHERE n.role <> 'edge') {COUNTED}"),
        ("M346 , [1(N23)]", f"MATCH (:Entry)-[:HAS_NUMERAL]->(n {{damage: 'none'}}) {COUNTED}"),
        (
            "[M346] , 1(N23)",
            "MATCH (e)-[:HAS_NUMERAL]->(:Numeral)-[:COUNTS]->(s) "
            "RETURN e.tablet AS tablet, s AS a, e.amount AS b",
        ),
        (
            "[M346] , 1(N23)",
            "MATCH (e:Entry) WHERE e.amount <> '' UNWIND split(e.sequence, ' ') AS a "
            "RETURN e.tablet AS tablet, a, e.amount AS b",
        ),
        (
            "[M346] , 1(N23)",
            "MATCH (n:Numeral)<--(e:Entry) UNWIND [(e)-[:HAS_SIGN]->(s) | s.id] AS a "
            "RETURN e.tablet AS tablet, a, n.notation AS b",
        ),
    ],
)
def test_nor_is_it_where_the_sign_is_sure_in_another_line(doubtful, query, base, atf):
    lines = [doubtful, "M288 , 2(N39B)", "M376 , 2(N08)"]
    base.build(atf("".join(tablet(n, "M346 ,", lines[n % 3]) for n in range(1, 25))))
    assert "M346" in str(base.query(query).a.tolist())
    assert set(base.query(query, test=True).a) == {"M288", "M376"}


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        (f"{LINE} WHERE x.base = y.base {PAIR}", "`x.base = y.base` ties b to a"),
        (f"{LINE} WHERE x.id < y.id AND 'M288' IN [x.id, y.id] {PAIR}", "ties b to a"),
        (f"{LINE} WHERE x.id = 'M288' OR y.id = 'M288' {PAIR}", "ties b to a"),
        (f"{LINE} MATCH (y {{base: x.base}}) {PAIR}", "ties b to a"),
        (f"{LINE}, (x)-[:CO_OCCURS]->(y) {PAIR}", "nodes of a and b are joined"),
        (f"{LINE} RETURN e.tablet AS tablet, x.id AS a, x.base AS b", "read from one node"),
        (
            f"{LINE} WITH x, y, collect(DISTINCT e.tablet) AS own WHERE size(own) > 3 "
            "UNWIND own AS tablet RETURN tablet, x AS a, y AS b",
            "chooses pairs by what they add up to",
        ),
        (
            "MATCH (m:Numeral), (n:Numeral {tablet: m.tablet}) WHERE m.tablet < 'P00806' "
            "AND m.system <> n.system RETURN m.tablet AS tablet, m.system AS a, n.system AS b",
            "Return the rows with equal values too",
        ),
    ],
)
def test_a_query_that_no_shuffle_could_keep_to_is_refused(query, cause, real):
    with pytest.raises(kb.KbError, match="No shuffle could keep to") as raised:
        real.query(query, test=True)
    assert cause in str(raised.value)

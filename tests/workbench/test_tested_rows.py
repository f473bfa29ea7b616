import json
import logging
from random import Random

import numpy as np
import pandas as pd
import pytest

import kb
from kb.analysis.chance.permutations import coin
from kb.workbench.table_rows import EXAMPLE
from tests.parts import explorer, run_kb
from tests.workbench.sign_pairs import found

LINES = "MATCH (t:Tablet)-[:HAS_ENTRY]->()-[:HAS_NUMERAL]->(n)"
SEALED = "MATCH (t:Tablet) UNWIND t.signs AS sign RETURN t AS tablet, t.sealed AS a, sign AS b"


@pytest.fixture(scope="module")
def real(real_embedded):
    with kb.open(real_embedded) as base:
        yield base


@pytest.fixture(scope="module")
def numerals(real):
    return real.query(
        f"{LINES} WHERE n.object IS NOT NULL RETURN t.id AS tablet, n.id AS id, "
        "n.object AS object, t.header AS header, n.system AS system, n.basis AS basis, "
        "n.value AS amount"
    )


def sure(query, base):
    """The same query without doubtful numerals, as a user might write it."""
    doubtful = base.query(
        "MATCH (n:Numeral)<-[:HAS_NUMERAL]-(e) WHERE n.restored OR n.uncertain OR EXISTS { "
        "(e)-[h:HAS_SIGN]->({id: n.object}) WHERE h.restored OR h.uncertain } RETURN n.id AS id"
    )
    return query.replace("RETURN", "WHERE NOT n.id IN $ids RETURN"), {"ids": list(doubtful.id)}


def test_objects_go_with_their_systems_on_both_stores(real_db, real):
    done = run_kb("query", EXAMPLE, "--test", "--format", "json", "--db", real_db)
    rows = json.loads(done.stdout)
    assert {("M288", "C"), ("M346", "D")} <= {(r["a"], r["b"]) for r in rows if r["q"] <= 0.05}
    assert list(rows[0])[:6] == ["a", "b", "tablets", "expected", "p", "q"]
    assert "from a tablet that is alike in site, length and number of rows" in done.stderr
    assert ("629 rows with no a" in done.stderr, "inferred" in done.stderr) == (True, False)
    assert rows == real.query(EXAMPLE, test=True).to_dict("records")
    assert rows == real.test_rows(real.query(*sure(EXAMPLE, real))[::-1]).to_dict("records")


@pytest.mark.slow
@pytest.mark.parametrize("hashed", ["tablet", "id"])
@pytest.mark.parametrize(
    ("noise", "column", "of"),
    [
        ("b", "a", "object"),
        ("a", "b", "system"),
        ("value", "a", "object"),
        ("a", "value", "amount"),
    ],
)
def test_at_most_one_run_in_ten_finds_anything_in_noise(noise, column, of, hashed, real, numerals):
    own = numerals[numerals.basis == "notation"]

    def finds(seed):
        hashes = [sum(coin(str(seed), key, toss=n) << n for n in range(3)) for key in own[hashed]]
        return not found(real.test_rows(own.assign(**{noise: hashes, column: own[of]}))).empty

    assert sum(map(finds, range(40))) <= 4


@pytest.mark.slow
@pytest.mark.parametrize("is_of_a_header", [False, True])
def test_a_link_planted_on_twelve_tablets_is_found(is_of_a_header, real, numerals):
    """Between two values that the corpus has anyway, in one row among a tablet's others."""
    if is_of_a_header:
        own = numerals.dropna(subset="header").rename(columns={"header": "a", "object": "b"})
    else:
        own = numerals[numerals.basis == "notation"].rename(columns={"object": "a", "system": "b"})
    own = own[["tablet", "a", "b"]]

    def on(column, least, most):
        tablets = own.groupby(column).tablet.nunique()
        return list(tablets[tablets.between(least, most)].index)

    def is_found(random):
        a = random.choice(on("a", 5, 80))
        b = random.choice(on("b", 5, 40)) if is_of_a_header else random.choice("BDS")
        chosen = random.sample(sorted(set(own.tablet)), 12)
        rows = own.assign(a=own.a.mask(own.tablet.isin(chosen) & is_of_a_header, a))
        rows = pd.concat([rows, pd.DataFrame({"tablet": chosen, "a": a, "b": b})])
        return (a, b) in set(found(real.test_rows(rows))[["a", "b"]].itertuples(False, None))

    assert sum(map(is_found, map(Random, range(20)))) >= 18


def test_values_are_larger_or_smaller_than_the_others(real):
    query = (
        "MATCH (n:Numeral {basis: 'notation', measure: 'volume', damage: 'none'}) "
        "RETURN n.tablet AS tablet, n.object AS a, n.value AS value"
    )
    rows, raw = real.query(query, test=True).set_index("a"), real.query(*sure(query, real)).dropna()
    assert (rows.direction["M288"], rows.q["M288"] < 0.001) == ("larger", True)
    assert set(rows[rows.tablets < 5].direction) == {"too few to tell"}
    medians = raw.groupby(["a", "tablet"]).value.median()
    for a in rows.index[:20]:
        assert (rows["median"][a], rows.others[a]) == pytest.approx(
            (medians[a].median(), medians.drop(a).median()), abs=1e-4
        )


def test_a_stratum_takes_away_what_it_explains(real):
    tablets = real.select("volume MDP 17")
    kind = np.arange(len(tablets)) % 2
    rows = pd.DataFrame({"tablet": tablets, "a": kind, "b": kind})
    assert len(found(real.test_rows(rows))) == 2
    controlled = real.test_rows(rows.assign(stratum=kind))
    assert found(controlled).empty
    assert "site, length, stratum and" in controlled.attrs["remarks"][0]


@pytest.mark.parametrize(
    ("query", "warning"),
    [
        (
            EXAMPLE.replace("'notation'", "'model'"),
            "column b comes from the inferred property system",
        ),
        (
            f"{LINES} WITH t, n.measure AS m RETURN t.id AS tablet, toUpper(m) AS a, t.header AS b",
            "column a comes from the inferred property measure",
        ),
        (f"{LINES} RETURN t AS tablet, t.header AS a, n.value AS value", "counts and volumes"),
        (SEALED, "The support for true with M153+M342 comes mostly from seal PES0329"),
    ],
)
def test_what_could_mislead_is_warned_of(query, warning, real, caplog):
    with caplog.at_level(logging.WARNING):
        real.query(query, test=True)
    assert warning in caplog.text


def test_unknown_tablets_and_missing_cells_are_reported(real, numerals, caplog):
    rows = numerals.rename(columns={"object": "a", "system": "b"}).dropna().head(200)
    odd = {"tablet": ["p8014", "P999999", None], "a": ["M288", "M288", "M288"], "b": ["C"] * 3}
    result = real.test_rows(pd.concat([rows, pd.DataFrame(odd)]).convert_dtypes())
    assert "1 row with no tablet; 1 row whose tablet is not in the store (P999999)" in caplog.text
    assert "on 35 tablets" in result.attrs["remarks"][0]


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("MATCH (t:Tablet) RETURN t.id", EXAMPLE),
        ("MATCH (t:Tablet) WITH t AS tablet, 1 AS a RETURN *", EXAMPLE),
        ("MATCH (t:Tablet) RETURN t AS tablet, t.id AS a, t.signs AS b", "UNWIND"),
        ("MATCH (t:Tablet) RETURN t AS tablet, t.id AS a, t.id AS value", "must hold numbers"),
        ("MATCH (t:Tablet) RETURN t AS tablet, 1 AS a, t.id AS b", "same a"),
        ("MATCH (t:Tablet) RETURN t AS tablet, t.id AS a, t.id AS b, t.id AS stratum", "shuffled"),
        ("MATCH (t:Tablet {id: 'x1'}) RETURN t AS tablet, 1 AS a, 1 AS b", "spells that 'X000001'"),
        ("CREATE (t:Tablet) RETURN t AS tablet, 1 AS a, 1 AS b", "Only plain reading"),
        ("UNWIND range(1, 9) AS n RETURN 'X000001' AS tablet, n AS a, n AS b", "at most 5 rows"),
    ],
)
def test_what_cannot_be_tested_gets_a_message_and_no_figure(query, message, db, built, monkeypatch):
    for module in ("table_rows", "tested_rows"):
        monkeypatch.setattr(f"kb.workbench.{module}.MOST_ROWS", 5)
    done = run_kb("query", query, "--test", "--db", built(db))
    assert (done.returncode, done.stdout, message in done.stderr) == (1, "", True), done.stderr


def test_the_shell_tests_the_last_query(real_embedded):
    done = run_kb("query", "--db", real_embedded, input=f"{EXAMPLE} LIMIT 900;\n:test\n")
    assert "In each shuffle a tablet kept its a" in done.stdout
    assert "there has been none" in run_kb("query", "--db", real_embedded, input=":test").stderr


def test_a_row_in_the_console_opens_its_tablets(real_db):
    with explorer(real_db) as client:
        asked = {"q": EXAMPLE, "test": 1}
        page, rows = (
            client.get("/console", query_string=asked | e) for e in ({}, {"format": "json"})
        )
    row = rows.json[0]
    assert f'<a href="/tablets?in={"+".join(row["examples"])}+' in page.text
    assert "Save as a claim" not in page.text


LONG = 'query "MATCH (t:Tablet) // long ones\nWHERE size(t.signs) > 40 AND t.id <> "and" RETURN t"'


def test_a_query_is_a_selection_wherever_one_is_taken(real_db):
    with kb.open(real_db) as base:
        long = base.query("MATCH (t:Tablet) WHERE size(t.signs) > 40 RETURN t.id AS id ORDER BY id")
        assert base.select(LONG) == list(long.id)
        assert base.select(f"not ({LONG}) and P008014") == ["P008014"]
        [row] = base.ask("sign-pairs", selection=LONG, limit=1).to_dict("records")
        assert base.test(row["claim"]).q == row["q"]
        marked = base.dossier("""query "MATCH (n:Numeral {object: 'M376'}) RETURN n.tablet" """)
    assert "M376" not in " ".join(marked["item"]).split()
    assert "A query selected them" in marked.attrs["remarks"][0]


@pytest.mark.parametrize(
    ("selection", "message"),
    [
        ('query "MATCH (s:Sign) RETURN s"', "must return tablets"),
        ('query "MATCH (t:Tablet) WHERE t.signs > 40 RETURN t"', "no tablet. signs is a list"),
        ("query MATCH (t:Tablet) RETURN t", "in double quotes"),
        ('query "MATCH (t:Tablet) DETACH DELETE t RETURN t"', "Only plain reading"),
    ],
)
def test_a_query_that_is_no_selection_says_why(selection, message, base, db, built):
    built(db)
    with pytest.raises(kb.KbError, match=message):
        base.add_note("dossier", "mine", selection)
    assert base.status()["tablets"] == 3

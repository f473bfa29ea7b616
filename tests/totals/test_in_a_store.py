import csv
import io
from collections import defaultdict

import pytest

import kb
from kb.common.errors import KbError
from tests.parts import SMALL, cypher, explorer, kb_json, run_kb, tablet, text_of

RECORDED = (
    "MATCH (:Tablet)-[r:RECORDS]->(s:Sign) "
    "RETURN s.id AS goods, r.unit AS unit, sum(r.amount) AS amount"
)


def recorded(db):
    return {(row["goods"], row["unit"]): row["amount"] for row in cypher(db, RECORDED)}


def decided(rows):
    named = (row for row in rows if row["goods"] != "unknown" and row["decided"])
    return {(row["goods"], row["unit"]): row["decided"] for row in named}


@pytest.mark.slow
def test_a_tablet_that_closes_in_full_contributes_exactly_its_total(real_db):
    contributed = defaultdict(float)
    for row in kb_json("totals", "--by", "tablet", "--db", real_db):
        contributed[row["tablet"], row["unit"]] += row["decided"]
    totals = cypher(
        real_db,
        "MATCH (:Sum {kind: 'full', accepted: true})-[:TOTAL]->(n:Numeral {decided: true}) "
        "WHERE n.modifier IS NULL RETURN n.tablet AS tablet, n.measure AS unit, n.value AS value",
    )
    assert len(totals) >= 30
    for each in totals:
        assert contributed[each["tablet"], each["unit"]] == pytest.approx(each["value"]), each


@pytest.mark.slow
def test_cypher_the_command_and_python_agree(real_db):
    rows = kb_json("totals", "--db", real_db)
    assert decided(rows) == pytest.approx(recorded(real_db))
    for row in rows:
        assert row["certain"] <= min(row["decided"], row["low"]) + 1e-9, row
        assert row["low"] <= row["estimate"] <= row["high"], row
    with kb.open(real_db) as base:
        grain, lines = (base.totals(goods="M288", lines=each) for each in (False, True))
        rest = base.totals(goods="M288", within="not P009050")
    assert grain.iloc[0].to_dict() == rows[0]
    assert (rows[0]["largest"], rows[0]["is_lower_bound"]) == ("P009050", True)
    assert rest.estimate[0] == pytest.approx(rows[0]["without_largest"], rel=1e-3)
    assert rest.untested_share[0] < rows[0]["untested_share"]
    volumes = lines[lines.unit == "volume"]
    assert volumes.estimate.sum() == pytest.approx(rows[0]["estimate"])
    assert volumes[volumes.is_decided].amount.sum() == pytest.approx(rows[0]["decided"])
    assert "no estimate of the economy" in grain.attrs["remarks"][0]


@pytest.mark.slow
@pytest.mark.parametrize("by", ["holder", "header", "site", "tablet"])
def test_the_groups_add_up_to_the_whole(real_db, by):
    chosen = ("--goods", "M346", "--db", real_db)
    whole, parts = kb_json("totals", *chosen), kb_json("totals", "--by", by, *chosen)
    assert by in parts[0]
    for unit in ("count", "volume"):
        assert sum(row["decided"] for row in parts if row["unit"] == unit) == pytest.approx(
            sum(row["decided"] for row in whole if row["unit"] == unit)
        )


@pytest.mark.slow
def test_each_figure_opens_its_lines(real_db):
    with explorer(real_db) as client:
        [row] = client.get("/totals?goods=M362&format=json").json["totals"][:1]
        behind = "/totals/lines?goods=M362&unit=count&format=csv&figure="
        for figure, column in (("certain", "amount"), ("decided", "amount"), ("estimate",) * 2):
            lines = csv.DictReader(
                io.StringIO(client.get(behind + figure).data.decode("utf-8-sig"))
            )
            assert sum(float(line[column]) for line in lines) == pytest.approx(
                row[figure], abs=0.01
            )
        for figure in ("tablets", "incomplete_tablets"):
            page = client.get(behind.replace("csv", "json") + figure).json
            assert len(page["tablets"]) == row[figure]


def test_a_note_moves_a_total_at_once_and_says_so(db):
    with kb.open(db) as base:
        base.build(sample=150)
        [before] = base.totals(goods="M700").query("unit == 'volume'").to_dict("records")
        moved = base.totals(goods="M700", lines=True).query("is_certain").iloc[0]
        base.add_note("goods", moved.numeral, "M701")
        after = base.totals()
    grain = after.query("goods == 'M700' and unit == 'volume'").iloc[0]
    assert grain.certain == pytest.approx(before["certain"] - moved.amount)
    assert "1 amount rests on your notes." in after.attrs["remarks"]
    assert decided(after.to_dict("records")) == pytest.approx(recorded(db))
    assert "1 amount rests on your notes." in run_kb("show", moved.tablet, "--db", db).stdout


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--goods", "M999"], "No amount in this store is likely to be of M999"),
        (["--goods", "grain"], "'grain' is not a sign"),
        (["--in", "X000004"], "No amount in 'X000004' can be read"),
        (["--in", "X000001 and X000002"], "No tablet fits all of"),
        (["--by", "site"], "No tablet has a find site"),
    ],
)
def test_nothing_to_add_up_is_a_message_and_no_zero(db, built, arguments, cause):
    built(db, SMALL + tablet(4, "M701 , [...]"))
    done = run_kb("totals", *arguments, "--db", db)
    assert (done.returncode, done.stdout) == (1, "")
    assert cause in done.stderr


def test_a_mistyped_question_keeps_its_page(db, built):
    built(db, SMALL)
    with explorer(db) as client:
        answer = client.get("/totals?goods=M999&in=X000001")
    assert answer.status_code == 400
    assert "is likely to be of M999" in text_of(answer.text)
    assert 'value="X000001"' in answer.text
    with kb.open(db) as base, pytest.raises(KbError, match="cannot go by 'owner'"):
        base.totals("owner")

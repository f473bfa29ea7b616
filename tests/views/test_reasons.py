"""For every numeral, the reasons as they are shown make the probability that is shown."""

import random
import re
from collections import defaultdict

import pytest

import kb
from kb.analysis.names import ids
from kb.analysis.numerals.systems import COUNTING, SYSTEMS
from kb.views.numeral import explained
from kb.views.numeral_node import NumeralNode
from kb.views.reasons import NumeralInContext, cited_ids, reasons
from kb.views.tablet import numeral_view
from tests.parts import reading, tablet, whole_graph


def numerals_with_reasons(graph):
    nodes, _ = graph
    every = {key: row for rows in nodes.values() for key, row in rows.items()}
    by_tablet = defaultdict(list)
    for row in nodes["Numeral"].values():
        by_tablet[row["tablet"]].append(explained(NumeralNode.from_row(row)))

    def reasons_of(numeral):
        cited = {
            key: every[key]
            for key in cited_ids(numeral)
            if ids.label_of(key) != "Numeral" and key in every
        }
        return reasons(NumeralInContext.of(numeral, by_tablet[numeral.tablet], cited))

    return [
        (each.as_row(), reasons_of(each), nodes["Numeral"][each.id])
        for numerals in by_tablet.values()
        for each in numerals
    ]


@pytest.fixture(scope="module")
def real(real_graph):
    return numerals_with_reasons(real_graph)


def assert_reasons_make_the_probability(numerals):
    inferred = [(each, found) for each, found, _ in numerals if 0 < each.get("confidence", 0) < 1]
    assert inferred
    for numeral, questions in inferred:
        ends = {each.of: each.steps[-1].p for each in questions}
        volume, system = ends.get("a volume", 0), numeral["system"]
        p = volume if system == "C" else (1 - volume) * ends.get(system, 1)
        assert p == pytest.approx(numeral["confidence"], abs=5e-4), numeral["id"]


def test_the_reasons_make_every_probability(real):
    assert_reasons_make_the_probability(real)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["combined", "model", "bootstrap"])
def test_they_do_so_for_each_method_and_with_notes(method, embedded_db):
    with kb.open(embedded_db) as base:
        base.build(sample=60)
        plain = base.query("MATCH (n:Numeral) WHERE size(n.systems) = 4 RETURN n.id AS id LIMIT 4")
        for numeral_id, system in zip(plain.id, "BCDS", strict=True):
            base.add_note("label", numeral_id, system)
        base.label(method=method)
    assert_reasons_make_the_probability(numerals_with_reasons(whole_graph(embedded_db)))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_they_do_so_on_random_tablets_full_of_damage(seed, embedded_db, atf):
    chance = random.Random(seed)
    signs = ["M700", "M700~a", "M701", "M702 M703", "|M700+M701|", "x", "", "M701 [...]"]
    amounts = [
        *("1(N01)", "2(N01)", "6(N01)", "8(N01)", "1(N14) 2(N01)", "1(N34)", "1(N51)", "1(N23)"),
        *("1(N39B)", "2(N01) 1(N24)", "1(N08)", "1(N02)", "2(N01@b)", "1(N01@c)", "[...]"),
        *("[...] 1(N01)", "1(N14) [...]", "1(N01) , 2(N14)", "3(N01)\n$ n lines broken"),
    ]

    def lines(most):
        count = chance.randint(0, most)
        return [f"{chance.choice(signs)} , {chance.choice(amounts)}" for _ in range(count)]

    texts = (tablet(n, "M700 ,", *lines(7), reverse=lines(2)) for n in range(1, 200))
    with kb.open(embedded_db) as base:
        base.load(atf("".join(texts)))
        plain = "MATCH (n:Numeral {notation: '2(N01)'}) RETURN n.id AS id ORDER BY id LIMIT 12"
        for numeral_id in base.query(plain).id:
            base.add_note("label", numeral_id, chance.choice("BCDS"))
    assert_reasons_make_the_probability(numerals_with_reasons(whole_graph(embedded_db)))


def test_the_value_is_the_likeliest_and_a_doubtful_one_is_shown_as_undecided(real):
    valued = [(each, stored) for each, _, stored in real if "value" in each]
    assert len(valued) > 8_000
    for numeral, stored in valued:
        shares = defaultdict(float)
        for key in numeral["systems"]:
            shares[SYSTEMS[key].measure, numeral[f"value_{key}"]] += numeral[f"p_{key}"]
        chosen = shares[numeral["measure"], numeral["value"]]
        assert chosen == pytest.approx(max(shares.values()), abs=5e-4), numeral["id"]
        assert chosen == pytest.approx(numeral["value_confidence"], abs=5e-4)
        assert stored["decided"] == (numeral["value_confidence"] >= 0.8)
        assert (numeral["shown"] == "undecided") != stored["decided"]
        assert numeral.get("alternatives") == stored.get("alternatives")
        assert ("alternatives" in stored) != stored["decided"]


def test_reasons_have_no_jargon_and_their_witnesses_are_other_tablets(real):
    for numeral, questions, _ in real:
        for step in (step for each in questions for step in each.steps):
            assert not re.search(
                r"[A-Z_]{4,}=|odds|None|feature|base rate|joint model", step.text
            ), step.text
            assert numeral["tablet"] not in step.text.partition("such as")[2]
            assert (step.kind == "slight") == step.text.startswith("Slighter")
        assert {each.of for each in questions} <= {"a volume", *COUNTING}


def test_a_reason_names_its_witnesses(real_db):
    with reading(real_db) as reader:
        text = numeral_view(reader, "P008014:6:num").reasons[0].steps[1].text
        certain = reader.rows(
            "MATCH (n:Numeral {object: 'M288'}) WHERE n.basis = 'notation' AND n.system = 'C' "
            "AND NOT (n.restored OR n.uncertain OR n.object_doubted) RETURN n.tablet AS tablet"
        )
    assert text.startswith(f"M288 is certainly a volume in {len(certain)} places, such as P")
    assert set(re.findall(r"P\d{6}", text)) <= {row["tablet"] for row in certain}

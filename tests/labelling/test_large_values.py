import re
from dataclasses import replace

import pytest

from kb.analysis.labelling.fitting import FittedCorpus
from kb.analysis.labelling.translations import translation_findings
from kb.common.settings import Settings
from tests.parts import SMALL, accounts_of, cypher, run_kb, tablet


@pytest.mark.slow
def test_the_largest_values_are_read_by_their_size_and_order(real_db):
    shown = run_kb("show", "P008227:5:num", "--db", real_db).stdout
    assert re.search("C is inferred, at >?9\\d%, from its size, the order of its digits", shown)
    assert "It is 420 as a volume and 3720 as a count." in shown
    assert "Its digits descend only as a volume" in shown
    huge = (
        "MATCH (n:Numeral {measure: 'count', basis: 'model', decided: true}) "
        "WHERE n.value >= 3600 AND n.value_C IS NOT NULL RETURN n.id"
    )
    assert cypher(real_db, huge) == []
    found = cypher(real_db, "MATCH (f:Finding {kind: 'translation'}) RETURN f.target AS id")
    assert {"id": "P008294:133:num"} in found
    assert len(found) == 3


def test_size_speaks_as_the_certain_numerals_teach():
    def p_volume(large):
        usual = [tablet(n, "M703 , 1(N14) 9(N01)", "M704 , 1(N14) 1(N39B)") for n in range(10, 20)]
        teaching = [tablet(n, f"M8{n} , {large}") for n in range(20, 40)]
        accounts = accounts_of(*usual, *teaching, tablet(99, "M705 , 2(N45)"))
        return (
            FittedCorpus(accounts, Settings()).without_notes.labels_by_id()["X000099:2:num"].p["C"]
        )

    assert p_volume("1(N45) 1(N39B)") > 0.9
    assert p_volume("1(N45) 9(N01)") < 0.1


@pytest.mark.parametrize(
    ("line", "translation", "message"),
    [
        ("M702 , 1(N23)", "100 sheep", None),
        ("M702 , 1(N23) [...]", "+130 sheep", None),
        ("M702 , 1(N51) 2(N23)", "(total) 1,200 sheep of M702", None),
        ("M701 , 2(N30C)", "1 unit of cheese", None),
        ("M702 , 1(N23)", "some sheep", None),
        ("M702 , 2(N23)", "2 sheep", "we read 200, but the editor translates \u201c2 sheep\u201d."),
        ("M702 , 2(N23) [...]", "150 sheep", "we read at least 200"),
        ("M701 , 1(N14)", "10 jars", "It is 10 in B, D or S."),
    ],
)
def test_a_translation_is_checked_against_our_value(line, translation, message):
    accounts = accounts_of(SMALL, tablet(9, line, "M701 , 1(N39B)"))
    combined = FittedCorpus(accounts, Settings()).decisions.combined
    amounts = [
        replace(each, entry=replace(each.entry, translation=translation))
        if each.id == "X000009:2:num"
        else each
        for each in combined.evidence.amounts
    ]
    found = [each.message for each in translation_findings(amounts, combined.labels)]
    assert [message in each for each in found] == ([True] if message else [])

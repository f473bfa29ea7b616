import pytest

import kb
from kb.analysis.accounts.arithmetic import arithmetic_of
from kb.analysis.accounts.lost import restorations
from kb.analysis.numerals.notation import spell
from kb.evaluation.hidden_amounts import restoration_scores
from tests.parts import accounts_of, cypher, tablet


def notations(found):
    return {system: spell(reading.digits) for system, reading in found.readings.items()}


def restored(*lines, total):
    accounts = accounts_of(tablet(1, *lines, reverse=[total]))
    return list(map(notations, restorations(accounts, arithmetic_of(accounts))))


@pytest.mark.parametrize(
    ("lines", "total", "expected"),
    [
        (("M701 , 2(N39B)", "M701 , [...]"), "M701 , 1(N01)", [{"C": "3(N39B)"}]),
        (("M701 , 1(N23)", "M701 , 2(N23)"), "M701 , [...]", [{"D": "3(N23)"}]),
        (("M701 , 1(N23)", "M701 , 1(N14) [...]"), "M701 , 1(N23) 2(N14)", [{"D": "2(N14)"}]),
        (
            ("M701 , 1(N23)", "M701 , [...] 1(N01)"),
            "M701 , 1(N23) 2(N14)",
            [],
        ),  # against its digits
        (("M701 , 2(N23)", "M701 , [...]"), "M701 , 1(N23)", []),  # nothing is left for it
        (("M701 , [...]", "M701 , 1(N23)", "M701 , [...]"), "M701 , 3(N23)", []),
        (("M701 , 1(N23)\n$ 2 lines broken", "M701 , [...]"), "M701 , 3(N23)", []),
    ],
)
def test_what_a_total_gives_back(lines, total, expected):
    assert restored(*lines, total=total) == expected


def test_real_restorations(accounts, real_results):
    found = {each.target: each for each in restorations(accounts, real_results.arithmetic)}
    by_total, by_rate = found["P008896:11"], found["P008490:127"]
    assert notations(by_total) == {"C": "1(N01)", **dict.fromkeys("BDS", "9(N01)")}
    assert (by_total.is_sure, by_rate.is_sure, by_rate.source) == (False, True, "run:M288:1/2")


def test_a_restoration_is_listed_and_is_no_evidence(real_db):
    with kb.open(real_db) as base:
        rows = base.ask("lost-amounts", tablet="p8896")
    assert list(zip(rows.systems, rows.notation, strict=True)) == [
        (["B", "D", "S"], "9(N01)"),
        (["C"], "1(N01)"),
    ]
    assert cypher(real_db, "MATCH (s:Sum {tablet: 'P008896', accepted: true}) RETURN s") == []


@pytest.mark.slow
def test_sure_restorations_of_hidden_amounts_are_right(accounts):
    short = [each for each in accounts if len(each.amounts) <= 40]  # a long one costs its square
    sure = restoration_scores(short)[0]
    assert sure["restorations"] == "sure"
    assert sure["right"] >= 0.9 * sure["offered"] > 20

"""What the table of digits rests on."""

import pytest

from kb.analysis.numerals.readings import parse_notation
from kb.analysis.numerals.steps import STEPS, step_up_to, units_resting_on
from kb.analysis.numerals.systems import UNITS_PER_N01
from kb.common.errors import KbError
from kb.evaluation.claim_controls import step_control
from kb.workbench.claims.digit_steps import judge_step
from kb.workbench.claims.language import parse_claim
from tests.parts import accounts_of, kb_json, run_kb, tablet


def carried(number, total):
    return tablet(number, "M701 , 4(N01) 1(N39B)", "M701 , 4(N01)", reverse=[f"M701 , {total}"])


def verdict(claim, *texts):
    return judge_step(parse_claim(claim), accounts_of(*texts)).verdict


def test_the_tablets_decide_a_step_even_against_our_table():
    by_seven = [carried(number, "1(N14) 1(N01) 1(N39B)") for number in range(4)]
    assert verdict("N14 is 7 N01 in C", *by_seven) == "supported"
    assert verdict("N14 is 6 N01 in C", *by_seven) == "contradicted"
    assert verdict("N14 is 7 N01 in C", by_seven[0]) == "undecided"
    assert verdict("N45 is 10 N14 in C", *by_seven) == "undecided"


def test_a_tablet_whose_digits_leave_its_system_open_is_no_witness():
    plain = [tablet(n, "M701 , 4(N01)", "M701 , 2(N01)", reverse=["1(N14)"]) for n in range(9)]
    assert verdict("N14 is 6 N01 in C", *plain) == "undecided"


@pytest.mark.parametrize(
    "typed", ["n14 = 6 n01 in capacity", "1(N14) is 6(N01) in C", "N01 is 1/6 N14 in c"]
)
def test_a_step_may_be_typed_in_several_ways(typed):
    assert str(parse_claim(typed)) == "N14 is 6 N01 in C"


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("N14 is 6 N01", "in one system"),
        ("N01 is 2 N08 in B", "We give B no N08"),
        ("N45 is 60 N01 in C", "from one digit to the next"),
        ("N14 is 2.5 N01 in C", "whole number"),
    ],
)
def test_what_is_no_step_is_refused(typed, cause):
    with pytest.raises(KbError, match=cause):
        parse_claim(typed)


def test_a_value_rests_on_every_step_between_its_digits_and_n01():
    digits = parse_notation("1(N34) 1(N14) 1(N39B) 1(N30C)").digits
    for digit, value in (("N45", 180), ("N14", 186), ("N24", 1 / 30), ("N48", 0)):
        resting = units_resting_on([step_up_to(digit, "C")], digits, "C")
        assert resting == pytest.approx(value * UNITS_PER_N01)


def test_altered_steps_fail_and_true_ones_are_found(accounts):
    control = step_control(accounts)
    assert control.random == 10 * len(STEPS)
    assert control.supported <= 0.05 * control.random
    assert control.found == control.planted >= 5


@pytest.mark.slow
def test_a_digit_shows_its_values_and_witnesses(real_db):
    [digit] = kb_json("show", "N51", "--db", real_db)
    assert [(each["system"], each["value"]) for each in digit["systems"]] == [
        ("B", "120"),
        ("D", "1000"),
    ]
    steps = {each["claim"]: each for each in digit["steps"]}
    assert "P008844" in steps["N51 is 10 N23 in D"]["tablets"]
    assert steps["N51 is 2 N34 in B"]["witnessed_by"] == "untested"
    assert "We give B no half" in run_kb("show", "N08", "--db", real_db).stdout
    for claim, outcome in (("N01 is 5 N39B in C", "Supported"), ("N51 is 2 N34 in B", "Undecided")):
        assert f"\n{outcome}" in run_kb("test", claim, "--db", real_db).stdout

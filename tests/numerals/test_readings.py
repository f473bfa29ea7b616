from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kb.analysis.accounts.findings import notation_findings
from kb.analysis.numerals.notation import neighbours, one_change_apart, spell, write
from kb.analysis.numerals.readings import exact, in_order, parse_notation, read, read_by
from kb.analysis.numerals.systems import PAPERS_TABLE, SYSTEMS


def readings(notation):
    return read(parse_notation(notation).digits)


@pytest.mark.parametrize(
    ("notation", "values"),
    [
        ("1(N45) 2(N14) 7(N01)", {"S": "3627"}),
        ("1(N45) 2(N14) 6(N01)", {"C": "78", "S": "3626"}),
        ("10(N01)", {"B": "10", "D": "10", "S": "10"}),
        ("11(N01)", {}),
        ("1(N51)", {"B": "120", "D": "1000"}),
        ("1(N1) 1(N8B)", {"S": "1.5"}),
        ("1(N08b)", {"S": "0.5"}),
        ("2(N01) 1(N30D)", {"C": "2 1/60"}),
        ("1(N02)", {}),
        ("2(N54G) 3(N51G) 6(N23)", {"D": "13600"}),
        ("4(N39A)", {"C": "0.8"}),
        ("1(N01) 1(N23)", {"D": "101"}),
    ],
)
def test_algorithm_one(notation, values):
    found = readings(notation)
    assert {system: exact(value) for system, value in found.values.items()} == values
    assert found.ruled_out.keys() == SYSTEMS.keys() - values.keys()


def test_a_modifier_narrows_the_label_but_not_the_readings():
    assert len(readings("2(N01@b)").values) == 4
    assert (readings("2(N01@b)").possible, readings("2(N01@c)").possible) == (("B", "C"), ("C",))


def test_the_papers_table_is_kept_uncorrected():
    def values(notation):
        return read_by(PAPERS_TABLE, parse_notation(notation).digits).values

    assert (values("1(N54G)"), values("1(N51G)"), values("1(N39A)")) == ({"D": 10_000}, {}, {})


@pytest.mark.parametrize("system", PAPERS_TABLE.systems.values(), ids=SYSTEMS)
def test_each_limit_is_the_radix(system):
    rungs = list(system.digits.values())
    assert [rung.value * rung.max_count for rung in rungs[:-1]] == [r.value for r in rungs[1:]]


@given(st.sampled_from(list(SYSTEMS)), st.integers(1, 500_000))
def test_notation_round_trip(system, steps):
    value = steps * next(iter(SYSTEMS[system].digits.values())).value
    digits = write(value, system)
    assert readings(spell(digits)).values[system] == value
    assert in_order(digits, system)
    assert all(one_change_apart(digits, other) for other in neighbours(digits, system))


def test_a_value_that_a_system_cannot_write():
    assert write(Fraction(1, 2), "D") is write(Fraction(0), "S") is None


@pytest.mark.parametrize(
    ("notation", "kind", "suggestion"),
    [
        ("1(N02)", "invalid-notation", None),
        ("3(N24)", "invalid-notation", "1(N39B) 1(N24)"),
        ("11(N01)", "invalid-notation", None),
        ("7(N01@c)", "invalid-notation", None),
        ("1(N01) 2(N14)", "digit-order", "2(N14) 1(N01)"),
    ],
)
def test_findings(notation, kind, suggestion):
    [finding] = notation_findings([parse_notation(notation)])
    assert (finding.kind, finding.suggestion) == (kind, suggestion)


def test_a_mixed_notation_that_the_first_release_stored_is_still_one_numeral():
    assert parse_notation("1(N14) 1(N14@b)").notation == "1(N14) 1(N14@b)"

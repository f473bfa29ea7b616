"""What an accountant would infer, on invented tablets and on the real ones."""

import pytest

from kb.analysis.accounts.account import amounts_of
from kb.analysis.results import results_of
from kb.common.settings import Settings
from kb.evaluation.held_out import oversize
from tests.parts import parsed, tablet

GRAIN = [tablet(n, "M700 , 1(N39B)", "M700 , 2(N01) 1(N24)") for n in range(100, 130)]
HERDS = [tablet(n, "M702 , 8(N01)", "M702 , 1(N23)") for n in range(130, 160)]


def labels_of(found):
    return dict(zip((a.id for a in amounts_of(found.accounts)), found.combined.labels, strict=True))


def results_with(*texts):
    return results_of(list(parsed(*GRAIN, *HERDS, *texts).tablets.values()), Settings())


def test_an_object_that_never_takes_a_fraction_is_counted_even_on_grain_tablets():
    found = results_with(
        *(tablet(n, "M700 , 1(N39B)", f"M701 , {n % 3 + 1}(N01)") for n in range(1, 31))
    )
    assert labels_of(found)["X000001:3:num"].quantity.measure == "count"
    assert found.profiles["M701"].p_volume < 0.2 < 0.9 < found.profiles["M700"].p_volume
    assert found.profiles["M700"].evidence.certain["volume"] == 90


def test_one_object_on_one_tablet_has_one_system():
    labels = labels_of(
        results_with(tablet(1, "M900 , 2(N01)", "M901 , 2(N01)", "M900 , 1(N39B)", "M901 , 1(N08)"))
    )
    found = [labels[f"X000001:{line}:num"] for line in (2, 3)]
    assert [(each.system, each.basis) for each in found] == [("C", "mate"), ("S", "mate")]


def test_an_entry_with_no_object_continues_the_one_before_but_not_across_a_break():
    def mixed(number, amounts, gap=""):
        return tablet(number, f"M700 , 1(N39B){gap}", amounts[0], f"M702 , 9(N01){gap}", amounts[1])

    taught = [mixed(n, ["x , 1(N24)", "x , 7(N01)"]) for n in range(10, 40)]
    plain = ["x , 2(N01)"] * 2
    labels = labels_of(
        results_with(*taught, mixed(1, plain), mixed(2, plain, "\n$ n lines broken"))
    )
    assert labels["X000001:3:num"].p["C"] > 0.5 > labels["X000001:5:num"].p["C"]
    assert labels["X000002:4:num"].p["C"] == pytest.approx(labels["X000002:7:num"].p["C"])


@pytest.fixture(scope="module")
def real(real_results):
    return labels_of(real_results)


def test_counted_vessels_are_not_volumes(real, accounts):
    for numeral_id in ("P009028:6:num", "P009028:10:num"):
        assert (real[numeral_id].quantity.measure, real[numeral_id].basis) == ("count", "total")
    too_large = [real[each].system for each in oversize(accounts)]
    assert too_large.count("C") <= 0.1 * len(too_large)


@pytest.mark.parametrize(
    ("signs", "least", "most"), [({"M263~a", "M263~b1", "M264~a"}, 0, 10 / 97), ({"M288"}, 0.95, 1)]
)
def test_the_share_of_volumes_after_a_sign(signs, least, most, real, accounts):
    systems = [
        real[each.id].system
        for each in amounts_of(accounts)
        if each.numeral.counts in signs and len(each.units) > 1
    ]
    assert len(systems) >= 97
    assert least <= systems.count("C") / len(systems) <= most


def test_a_sheep_account_stays_a_count_to_its_end(real):
    assert {label.system for key, label in real.items() if key.startswith("P008004")} == {"D"}

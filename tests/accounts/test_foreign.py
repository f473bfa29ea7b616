import pytest

from kb.analysis.accounts.foreign import digit_values
from kb.analysis.accounts.ratios import find_ratios
from tests.parts import accounts_of, tablet


def messages(*texts):
    accounts = accounts_of(*texts)
    return {each.about[0]: each.message for each in digit_values(accounts, find_ratios(accounts))}


def test_a_sum_fixes_a_digit_of_no_system():
    found = messages(tablet(1, ", 1(N39B)", ", 2(N29B)", reverse=[", 1(N39B) 1(N24)"]))
    assert "N29B is worth 0.05 in C" in found["X000001:3:num"]


@pytest.mark.parametrize(
    "obverse",
    [
        [", 1(N01)", ", 1(N02)", ", [...]"],
        [", 1(N01)\n$ n lines broken", ", 1(N02)"],
        [", 1(N91)", ", 1(N02)"],
        [", 4(N01)", ", 1(N02)"],
    ],
)
def test_no_value_from_a_sum_that_is_broken_open_or_impossible(obverse):
    assert messages(tablet(1, *obverse, reverse=[", 3(N01)"])) == {}


def test_a_strong_ratio_fixes_one_too():
    filler = [tablet(100 + n, f"M{800 + n} , 1(N01)", "M799 , 1(N01)") for n in range(200)]
    regular = [tablet(n, f"M700 , {n}(N01)", f"M701 , {n}(N23)") for n in range(1, 10)]
    found = messages(*filler, *regular, tablet(10, "M700 , 1(N02)", "M701 , 5(N23)"))
    assert "M701 is 100 times M700 here as elsewhere, N02 is worth 5" in found["X000010:2:num"]


def test_the_real_corpus_gives_a_value_for_n02(accounts):
    [found] = digit_values(accounts, find_ratios(accounts))
    assert (found.about[0], "N02 is worth 1 in" in found.message) == ("P008164:12:num", True)

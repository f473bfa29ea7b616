import pytest

from kb.analysis.accounts.ceilings import oversize_constraints
from tests.parts import accounts_of, tablet

ENTRIES = ("M700 , 6(N01)", "M701 , 1(N39B)", "M702 , 1(N01)")


def too_large(text):
    return [each.amount.id for each in oversize_constraints(accounts_of(text))]


def test_an_entry_cannot_exceed_its_total():
    [found] = oversize_constraints(accounts_of(tablet(1, *ENTRIES, reverse=[", 1(N01) 3(N39B)"])))
    assert (found.amount.id, found.systems) == ("X000001:2:num", ("B", "D", "S"))
    assert (found.basis, found.source) == ("total", "X000001:6:num")


@pytest.mark.parametrize(
    "reverse",
    [
        [", 3(N39B) [...]"],
        [", 3(N39B)", "M700 , [...]"],
        [", 3(N39B)\n$ rest broken"],
        [", 3(N39B)", ", 1(N14)"],  # together they leave room
        [", 2(N01)"],  # it may be a count
        [", 1(N24)"],  # it does not even cover the certain volume
        [", 3(N39B@b)"],
        [", 1(N39B)"] * 5,  # the account goes on
    ],
)
def test_only_whole_totals_of_volumes_are_a_ceiling(reverse):
    assert too_large(tablet(1, *ENTRIES, reverse=reverse)) == []

import pytest

from kb.analysis.accounts.suspects import two_counting_systems
from tests.parts import accounts_of, tablet


@pytest.mark.parametrize(
    ("second", "flagged"), [("1(N08)", 1), ("8(N01) 1(N34)", 1), ("1(N51)", 0), ("1(N39B)", 0)]
)
def test_two_counting_systems(second, flagged):
    [account] = accounts_of(tablet(1, ", 1(N23)", f", {second}"))
    assert len(list(two_counting_systems(account))) == flagged

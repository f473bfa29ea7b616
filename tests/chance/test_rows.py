import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kb.analysis.chance.arrays import numbered
from kb.analysis.chance.pairs import Pairs
from kb.analysis.chance.permutations import permutations
from kb.analysis.chance.ranks import Ranks
from kb.analysis.chance.rows import Rows

# Each row is a tablet, a stratum, a group and a value.
ROWS = st.lists(
    st.tuples(*(st.integers(0, most) for most in (7, 1, 2, 3))), min_size=1, max_size=40
)


def rows_of(listed):
    return Rows(*map(numbered, zip(*listed, strict=True)))


def random_rows(tablets=300):
    random = np.random.default_rng(0)
    own = np.repeat(np.arange(tablets), random.integers(1, 9, tablets))
    groups, noise = (random.integers(0, 4, len(own)) for _ in range(2))
    return Rows(own, own % 2, groups, noise + random.integers(0, 4, tablets)[own])


@settings(max_examples=40)
@given(ROWS)
def test_a_tablet_takes_all_its_values_from_one_tablet_of_its_stratum(listed):
    rows = rows_of(listed)
    for cells, taken in list(rows.shuffled())[:5]:
        donors = dict(
            ways := {*zip(rows.block_of_cell[cells], rows.block_of_row[taken], strict=True)}
        )
        assert len(ways) == len({*donors.values()}) == len(rows.block_sizes)
        assert all(
            rows.stratum_of_block[own] == rows.stratum_of_block[donor] for own, donor in ways
        )
        assert len({*zip(cells, taken, strict=True)}) == len(cells)


@settings(max_examples=25)
@given(ROWS, st.randoms())
def test_the_order_of_the_rows_changes_nothing(listed, random):
    first, second = rows_of(listed), rows_of(random.sample(listed, len(listed)))
    assert Pairs(first).search() == Pairs(second).search()
    assert Ranks(first).search() == Ranks(second).search()


def test_what_is_expected_is_the_mean_of_the_shuffles():
    rows = random_rows()
    pairs = Pairs(rows)
    for (group, value), tested in pairs.search().items():
        holders = np.unique(rows.cell_of_row[rows.values == value])
        orders = permutations(pairs.stratum_of_cell)
        seen = [(rows.group_of_cell[order][holders] == group).sum() for order in orders]
        assert tested.expected == pytest.approx(np.mean(seen), abs=1.5)


def test_ranks_are_scaled_by_their_spread_in_the_shuffles():
    rows = random_rows()
    z = np.array([Ranks(rows)._z_scores(*each) for each in rows.shuffled()])
    assert (z.mean(), z.std()) == pytest.approx((0, 1), abs=0.1)

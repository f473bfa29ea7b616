from kb.signs.cooccurrence import co_occurrences, communities
from tests.parts import parsed, tablet


def test_one_long_tablet_is_one_witness():
    filler = [
        tablet(100 + n, *(f"M{800 + (n + k) % 40} M{850 + n * k % 7} ," for k in range(9)))
        for n in range(60)
    ]
    spread = [tablet(n, "M702 M703 ,", *["M800 M850 ,"] * 8) for n in range(2, 12)]
    tablets = list(parsed(tablet(1, *["M700 M701 ,"] * 10), *spread, *filler).tablets.values())
    pairs = co_occurrences(tablets)
    repeated, independent = pairs[:2]
    assert (repeated.entries, repeated.tablets, independent.tablets) == (10, 1, 10)
    assert independent.q < 0.001 < 0.5 < repeated.q
    groups = communities(pairs, seed=0)
    assert groups["M702"] == groups["M703"] != groups["M800"]
    assert "M700" not in groups

import random
from dataclasses import replace

import pytest

from kb.analysis.searches import search_signs
from kb.analysis.signs.cooccurrence import communities
from kb.analysis.signs.places import Places
from kb.analysis.signs.windows import Windows
from kb.evaluation.controls import halves_control
from tests.parts import parsed, tablet

FILLER = [
    tablet(100 + n, *(f"M{800 + (n + k) % 40} M{850 + n * k % 7} ," for k in range(9)))
    for n in range(60)
]


def tablets_of(*texts):
    return list(parsed(*texts).tablets.values())


def test_one_long_tablet_is_one_witness():
    spread = [tablet(n, "M702 M703 ,", *["M800 M850 ,"] * 8) for n in range(2, 12)]
    pairs = search_signs(tablets_of(tablet(1, *["M700 M701 ,"] * 10), *spread, *FILLER)).pairs
    repeated, independent = pairs[:2]
    assert (repeated.entries, repeated.tablets, independent.tablets) == (10, 1, 10)
    assert independent.q < 0.001 < 0.5 < repeated.q
    groups = communities(pairs, seed=0)
    assert groups["M702"] == groups["M703"] != groups["M800"]
    assert "M700" not in groups


def test_signs_of_one_kind_of_tablet_are_told_from_signs_of_one_line():
    chance = random.Random(0)
    others = [f"M{810 + n} M{851 + n % 5} ," for n in range(8)]
    of_a_line = [tablet(n, "M702 M703 ,", *others) for n in range(1, 13)]
    of_a_kind = [
        tablet(n, *(f"M70{chance.choice('45')} M70{chance.choice('67')} ," for _ in range(9)))
        for n in range(20, 40)
    ]
    pairs = {
        each[:2]: each for each in search_signs(tablets_of(*of_a_line, *of_a_kind, *FILLER))[0]
    }
    line, kind = pairs["M702", "M703"], pairs["M704", "M706"]
    assert max(line.q, line.q_within, kind.q) < 0.05 < kind.q_within
    assert (line.why, kind.why) == ("together in the line", "same kind of tablet")
    assert (line.sequence, line.in_both_halves) == ("M702 M703", True)


def test_what_is_expected_is_what_the_rarer_signs_neighbours_would_be():
    lines = (["M701 M702", "M701 M703"], ["M701 M702", "M704 M703"], ["M704 M702", "M704 M702"])
    tablets = tablets_of(*(tablet(n, *own, "M704 M703") for n, own in enumerate(lines, 1)))
    [found] = Windows.for_pairs(Places(tablets)).test([("M701", "M702")])
    # Four of the nine last signs are M702. M701 has two neighbours on one tablet, and then one.
    assert found[:3] == (2, 2, pytest.approx(1 - (5 / 9) ** 2 + 4 / 9))


def test_the_real_corpus_has_its_pairs(real_results):
    pairs = {each[:2]: each for each in real_results.signs.pairs}
    assert sum(each.q <= 0.05 for each in pairs.values()) >= 90
    assert min(pairs, key=lambda pair: pairs[pair].tested.p) == ("M347", "M377~e")
    assert (pairs["M305", "M388"].q < 0.05, pairs["M305", "M388"].sequence) == (True, "M305 M388")


@pytest.mark.slow
def test_pairs_found_in_half_of_the_tablets_come_again_in_the_rest(accounts):
    [row] = halves_control([each.tablet for each in accounts])
    assert row["seen_again"] >= 0.45 * row["pairs_found_in_half"] > 50


@pytest.mark.slow
def test_no_pair_belongs_to_the_line_once_each_tablets_signs_are_dealt_again(accounts):
    def dealt(own, chance):
        def place(sign, entry):
            return (
                entry.role == "header",
                sign.position == 0,
                sign.position == len(entry.tokens) - 1,
            )

        piles = {}
        for entry in own.entries:
            for sign in entry.signs:
                piles.setdefault(place(sign, entry), []).append(sign)
        for pile in piles.values():
            chance.shuffle(pile)
        signs = (
            tuple(piles[place(s, e)].pop()._replace(position=s.position) for s in e.signs)
            for e in own.entries
        )
        return replace(own, entries=tuple(replace(e, signs=next(signs)) for e in own.entries))

    found = [
        search_signs([dealt(each.tablet, chance) for each in accounts]).pairs
        for chance in map(random.Random, range(3))
    ]
    assert sum(each.q_within <= 0.05 for pairs in found for each in pairs) <= 1
    assert all(any(each.q <= 0.05 for each in pairs) for pairs in found)


def test_the_order_of_the_tablets_changes_nothing(accounts):
    tablets = [each.tablet for each in accounts[::6]]
    assert search_signs(tablets) == search_signs(tablets[::-1])

from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kb
from kb.analysis.signs.places import Places, tablets_by_role
from kb.analysis.signs.sequences import sequences, substitutions, written_strings
from kb.evaluation.shuffling import shuffle_signs
from tests.parts import parsed, tablet


def tablets_of(*lines_of_each):
    texts = (tablet(number, *lines) for number, lines in enumerate(lines_of_each, 1))
    return list(parsed(*texts).tablets.values())


def found_in(tablets):
    return {each.id: each for each in sequences(written_strings(tablets), Places(tablets))}


def test_the_known_names_lead_the_real_corpus(real_db):
    with kb.open(real_db) as base:
        first = base.ask("recurring-sequences", min_length=3, limit=5).set_index("sequence")
        every = base.ask("recurring-sequences", fragments=True, limit=5000)
    assert first.tablets[["M377~e M347 M371", "M097~h M004 M218"]].tolist() == [17, 11]
    assert (first.q < 0.001).all()
    assert Counter(every.length) == {2: 724, 3: 174, 4: 41, 5: 9, 6: 2}


def test_signs_dealt_again_within_their_places_make_next_to_none(accounts):
    tablets = [each.tablet for each in accounts]
    dealt = [each for seed in range(3) for each in found_in(shuffle_signs(tablets, seed)).values()]
    assert len(dealt) > 1000
    assert sum(each.q <= 0.05 for each in dealt) <= 1


def test_a_loss_parts_a_string_and_one_tablet_is_no_recurrence():
    lines = ("M701 x M702 , 1(N01)", "M703 [...] M704 , 1(N01)", "M705 M706 , 1(N01)")
    assert list(found_in(tablets_of(lines, lines, ["M707 M708"] * 5))) == ["M705 M706"]


def test_a_restored_or_queried_sign_is_listed_and_is_no_evidence():
    [found] = found_in(tablets_of(["M701 M702"], ["M701? M702"], ["M701 [M702]"])).values()
    assert (found.tablets, found.tested.seen, found.q) == (3, 1, 1)


def test_a_fragment_is_folded_unless_it_recurs_by_itself():
    others = ([f"M{n} M{n + 1} M{n + 2} M{n + 3}"] for n in range(100, 300, 4))
    found = found_in(tablets_of(*[["M701 M702 M703"]] * 4, *[["M701 M702"]] * 2, *others))
    assert {key: each.part_of for key, each in found.items()} == {
        "M701 M702": None,
        "M702 M703": ("M701", "M702", "M703"),
        "M701 M702 M703": None,
    }


LINES = st.lists(st.sampled_from(["M701", "M702", "M703", "x"]), min_size=1, max_size=5)


@given(st.lists(st.lists(LINES.map(" ".join), min_size=1, max_size=3), min_size=1, max_size=5))
def test_every_string_on_two_tablets_is_found_with_its_tablets(lines_of_each):
    strings = Counter(
        string
        for lines in lines_of_each
        for string in {
            " ".join(words[start:end])
            for words in map(str.split, lines)
            for end in range(len(words) + 1)
            for start in range(end - 1)
        }
    )
    found = found_in(tablets_of(*lines_of_each))
    assert {key: each.tablets for key, each in found.items()} == {
        key: count for key, count in strings.items() if count > 1 and "x" not in key
    }
    assert all(0 < each.q <= 1 and each.tested.expected > 0 for each in found.values())


def test_two_signs_have_only_variants_as_other_spellings():
    tablets = tablets_of(*[["M701 M702 M703"]] * 2, ["M701 M709 M703"], ["M701 M702~a"])
    found = substitutions(list(found_in(tablets).values()), written_strings(tablets))
    assert sorted((each.sequence, each.spelling) for each in found) == [
        ("M701 M702", "M701 M702~a"),
        ("M701 M702 M703", "M701 M709 M703"),
    ]


@pytest.mark.parametrize(
    ("line", "roles"),
    [
        ("M701 M702 M703 , 1(N01)", {"M701": "first", "M702": "inside", "M703": "object"}),
        ("M701 , 1(N01)", {"M701": "object"}),
        ("[...] M701 M702 , [...]", {}),
        ("M701 M702 ,\n# header", {"M701": "header", "M702": "inside"}),
    ],
)
def test_each_use_has_one_role_unless_a_break_hides_it(line, roles):
    assert tablets_by_role(tablets_of([line])) == Counter(roles.items())


def test_places_and_substitutions_on_the_real_corpus(real_db):
    with kb.open(real_db) as base:
        [header] = base.ask("sign-places", place="header", limit=1).to_dict("records")
        replaced = base.ask("substitutions", sign="M240~e")
        unequal = base.query(
            "MATCH (s:Sign) WHERE s.as_object <> s.object_tablets RETURN s.id AS sign"
        )
    assert (header["sign"], header["as_header"]) == ("M157", 203)
    assert "M386~a M240~e M096" in set(replaced.spelling)
    assert unequal.empty

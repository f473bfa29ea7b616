"""Invented tablets, read by what the synthetic sample teaches: M700 is a volume, M720 a count."""

import random
from functools import cache

import pytest

from kb.analysis.accounts.account import NotedGoods, amounts_of
from kb.analysis.goods.reading import GoodsModel, Labelled
from kb.analysis.labelling.fitting import FittedCorpus
from kb.analysis.results import Results
from kb.common.settings import Settings
from kb.evaluation.held_out import sample_accounts
from tests.parts import SMALL, accounts_of, tablet

WRITTEN = "M801 M700 , 2(N01) 1(N39B)"
LEFT_OUT = ("M802 M803 , 1(N01) 2(N39B)", "M804 , 3(N01) 1(N39B)")
HERDS = [
    tablet(
        number,
        *(f"|M720+M8{number % 10}1| , 3(N01)", "M721 , 1(N23)", "M722 , 2(N01)"),
        *(f"|M720+M8{number % 10}2| M803 , 4(N01)", "M721 , 2(N23)", "M722 , 5(N01)"),
        reverse=["M720 , 7(N01)"],
    )
    .replace("\n2. ", "\n1.a. ")
    .replace("\n3. ", "\n1.b. ")
    .replace("\n5. ", "\n4.a. ")
    .replace("\n6. ", "\n4.b. ")
    for number in (911, 912, 913)
]
TABLETS = [
    tablet(901, WRITTEN, *LEFT_OUT, reverse=["M700 , 1(N14) 4(N39B)"]),
    tablet(902, WRITTEN, *LEFT_OUT),
    tablet(903, WRITTEN, *LEFT_OUT).replace("\n2. ", "\n$ n lines broken\n2. "),
    tablet(904, WRITTEN, "M802 M803 , 2(N23)", LEFT_OUT[0]),
    tablet(905, *LEFT_OUT),
    tablet(906, *LEFT_OUT, "M805 , 4(N01) 4(N39B)", reverse=["M701 , 1(N14) 3(N01) 2(N39B)"]),
    tablet(907, WRITTEN, "M802 M803 , 1(N01) 2(N39B) [...]", "M804 [M700] , 3(N01) 1(N39B)"),
    tablet(
        908,
        *(WRITTEN, LEFT_OUT[0], "M805 M702 , 1(N24)", "M806 M702 , 1(N30C)", LEFT_OUT[1]),
        reverse=["M700 , 1(N14) 4(N39B) 1(N24) 1(N30C)"],
    ),
    tablet(909, "M801 M700 , [...]", reverse=["M700? , 1(N39B)"]),
    *HERDS,
]


@cache
def corpus():
    invented, _ = sample_accounts(400)
    return Results(FittedCorpus([*invented, *accounts_of(*TABLETS)], Settings()))


def lines(number, noted=None):
    """The goods of each amount of a tablet, in its order."""
    found, key = corpus().goods, f"X{number:06}"
    if noted:
        found = corpus().goods_model.read(Labelled(corpus().fitted), noted, only={key})
    amounts = (each for each in amounts_of(corpus().accounts) if each.tablet == key)
    return [found[key].goods.get(amount.id) for amount in amounts]


def test_goods_that_are_written_once_are_carried_below():
    found = lines(902)
    assert [(each.sign, each.basis) for each in found] == [
        ("M700", "written"),
        ("M700", "carried"),
        ("M700", "carried"),
    ]
    assert {each.source.entry for each in found} == {"X000902:2"}


def test_lost_lines_add_doubt_and_a_sum_takes_it_away():
    summed, plain, broken = (lines(number)[2].confidence for number in (901, 902, 903))
    assert broken + 0.05 < plain < summed


def test_goods_pass_over_a_count_and_never_to_it():
    assert [each and each.sign for each in lines(904)] == ["M700", None, "M700"]


def test_where_nothing_tells_the_goods_are_unknown():
    assert lines(905) == [None, None]


def test_a_sum_gives_its_terms_the_goods_of_its_total():
    assert {(each.sign, each.basis, each.confidence > 0.8) for each in lines(906)[:3]} == {
        ("M701", "total", True)
    }


def test_a_term_that_surely_writes_other_goods_keeps_them():
    assert [each.sign for each in lines(908)] == ["M700", "M700", "M702", "M702", "M700", "M700"]


def test_a_compound_holds_its_owner_who_reaches_the_rest_of_the_group():
    herd = corpus().goods["X000911"]
    assert [each.sign for each in lines(911)] == [*["M720", "M721", "M722"] * 2, "M720"]
    assert [(each.signs, each.entry) for _, each in sorted(herd.holders.items())] == [
        *[("M811", "X000911:2")] * 3,
        *[("M812 M803", "X000911:5")] * 3,
    ]


@pytest.mark.parametrize(
    ("number", "gist"),
    [
        (901, "6.8 measures of M700 for 3 holders. The total agrees."),
        (903, "At least 6.8 measures of M700 for 3 holders. Part of the tablet is lost."),
        (904, "At least 3.6 measures of M700 for 2 holders. 1 more amount is undecided."),
        (905, "2 amounts whose goods or value cannot be decided."),
        (909, "No entry with an amount that can be read. In the total's place it has 0.2 measures "
              "of M700 (restored or queried). 1 amount is lost."),
        (907, "At least 6.8 measures of M700 for 3 holders. The editor restores or queries 1 of "
              "those amounts. Some digits are lost."),
    ],
)  # fmt: skip
def test_a_gist_says_what_is_decided_and_what_is_lost(number, gist):
    assert corpus().records[f"X{number:06}"].gist == gist


def test_a_note_sets_one_amount_and_is_carried_to_no_other():
    first, *others = lines(902, NotedGoods({"X000902:2:num": "M701"}))
    assert (first.sign, first.basis, others) == ("M701", "note", lines(902)[1:])


def test_what_an_assumption_changes_is_marked_as_noted():
    as_goods = lines(902, NotedGoods(functions={"M803": "goods"}))
    assert [(each.sign, each.basis) for each in as_goods[:2]] == [
        ("M700", "written"),
        ("M803", "note"),
    ]
    as_holder = lines(902, NotedGoods(functions={"M700": "holder"}))
    assert not any(each and each.sign == "M700" for each in as_holder)


def test_signs_get_the_functions_that_the_sample_gives_them():
    found = {sign: each.function for sign, each in corpus().functions.items()}
    assert [found[sign] for sign in ("M700", "M720", "M800", "M780")] == [
        "goods",
        "goods",
        "holder",
        "header",
    ]
    assert not any(found[sign] == "goods" for sign in found if sign >= "M780")


def test_a_tablet_is_read_the_same_by_itself_as_among_all():
    labelled, whole = Labelled(corpus().fitted), corpus().goods
    for key in random.Random(0).sample(sorted(whole), 25):
        [alone] = corpus().goods_model.read(labelled, only={key}).values()
        assert alone.holders.keys() == whole[key].holders.keys()
        assert {key: each.confidence for key, each in alone.goods.items()} == pytest.approx(
            {key: each.confidence for key, each in whole[key].goods.items()}
        )


def test_no_goods_come_from_a_line_of_the_other_measure():
    labels = Labelled(corpus().fitted).labels
    carried = [
        (labels[key].quantity.measure, labels[f"{goods.source.entry}:num"].quantity.measure)
        for each in corpus().goods.values()
        for key, goods in each.goods.items()
        if goods.basis != "written"
    ]
    assert len(carried) > 100
    assert all(own == of_source for own, of_source in carried)


def test_a_corpus_too_small_to_learn_from_has_unknown_goods_and_holders():
    labelled = Labelled(FittedCorpus(accounts_of(SMALL), Settings()))
    read = GoodsModel(labelled).read(labelled)
    assert [(each.goods, each.holders) for each in read.values()] == [({}, {})] * 3

"""Groups of lines, and the pairs that they allow."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kb.analysis.accounts.account import masked
from kb.analysis.accounts.groups import grouping_of
from kb.analysis.accounts.lost import restorations
from kb.analysis.accounts.pairing import partners, whole_runs
from kb.analysis.accounts.total_lines import total_lines
from kb.evaluation.controls import order_controls
from tests.parts import accounts_of, tablet


def closed_runs(found):
    return whole_runs(found, lambda sign: sign == "M700")


def account(*lines, reverse=()):
    """Each line is its signs, or a whole line of ATF if it has a comma."""
    texts = (
        [each if "," in each else f"{each} , 1(N01)" for each in face] for face in (lines, reverse)
    )
    [found] = accounts_of(tablet(1, *next(texts), reverse=next(texts)))
    return found


def labels(found):
    grouping = grouping_of(found.tablet)
    return grouping and (grouping.by, [" ".join(e.label for e in each) for each in grouping.groups])


def pairs(found):
    return sorted((int(a.entry.label), int(b.entry.label)) for a, b, _ in partners(found))


def test_the_editors_labels_in_each_spelling():
    written = ["1", "2a", "2b", "3.A'", "3.B'", "4", "4.a", "4.b1", "4.b2", "5", "5", "6a"]
    text = "&X000001 = Test\n@obverse\n" + "".join(f"{each}. M700 , 1(N01)\n" for each in written)
    assert labels(*accounts_of(text)) == ("labels", ["2a 2b", "3.A' 3.B'", "4 4.a 4.b1 4.b2"])


HERD = [line for n in range(3) for line in (f"M80{n} M700", "M701", "M702", "M703", "M704")]


def test_objects_that_repeat_in_order():
    assert labels(account(*HERD)) == ("order", ["1 2 3 4 5", "6 7 8 9 10", "11 12 13 14 15"])
    assert (1, 5) in pairs(account(*HERD))
    assert (5, 6) not in pairs(account(*HERD))


def test_a_closing_line_is_for_its_whole_run():
    lines = [
        "M700" if each == "." else f"M8{n:02} M9{n:02}" for n, each in enumerate("nn.n.n." * 2)
    ]
    found = account(*lines)
    assert labels(found) == ("closing line", ["1 2 3", "4 5", "6 7", "8 9 10", "11 12", "13 14"])
    assert pairs(found) == [(1, 2), (4, 5), (6, 7), (8, 9), (11, 12), (13, 14)]
    assert [len(run) for _, run in closed_runs(found)] == [2, 1, 1, 2, 1, 1]


def test_lines_that_lack_their_closing_line_are_no_part_of_the_next_run():
    def runs(*entries):
        lines = [
            line for n, each in enumerate(entries) for line in each.format(f"M9{n:02}").split(";")
        ]
        return labels(account(*lines))[1]

    closed, unclosed, named = "M800 {};M701;M700", "M800 {};M701", "M800 {}"
    whole = ["M800 {};M700", closed, "M800 {};M702;M703;M700", "M800 {};M704;M700"]
    assert runs(unclosed, *whole)[0] == "3 4"
    assert runs(named, *whole)[0] == "1 2 3", "two owners in a row may share one closing line"


@pytest.mark.parametrize(
    ("reverse", "are_totals"),
    [
        (["M700", "M701~a", "M701~a", "x", "M702"], True),
        (["M800 M700", "M701~a", "M701~a", "x", "M702"], False),
        (["M700", "M701~a", "M701~a", "x", "M709"], False),
        (["M700", "M701", "M700", "x", "M702"], False),
    ],
)
def test_a_long_last_column_has_totals_if_it_names_no_owner_and_nothing_new(reverse, are_totals):
    found = account("|M700+M801|", "M701", "|M700+M802|", "M702", reverse=reverse)
    assert len(total_lines(found.tablet)) == 5 * are_totals


@pytest.mark.parametrize(
    "lines",
    [
        [],
        ["M800 M700"] * 9,
        [f"M8{n:02} M7{n:02}" for n in range(12)],
        ["M700", "M701", "M700", "M701"],
        ["x"] * 8,
    ],
)
def test_no_structure_is_claimed_for_a_plain_list(lines):
    assert labels(account(*lines)) is None


def test_outside_any_group_a_line_without_a_name_goes_with_the_one_above():
    assert pairs(account("x", "M700", "M800 M701", "M700")) == [(3, 4)]


LINES = st.sampled_from(
    [
        "M700",
        "M701",
        "M800 M702",
        "M801 M700",
        "x",
        "M701 , [...]",
        "M700 , 2(N39B)\n$ 1 line broken",
    ]
)


@given(st.lists(LINES, max_size=5), st.integers(1, 5), st.lists(LINES, max_size=4))
def test_groups_need_no_digits_and_no_pair_leaves_its_group(cycle, times, rest):
    found = account(*cycle * times, *rest)
    assert labels(masked(found)) == labels(found)
    grouping = grouping_of(found.tablet)
    groups = grouping.groups if grouping else []
    number = {entry.id: at for at, group in enumerate(groups) for entry in group}
    assert len(number) == sum(map(len, groups))
    together = [pair[:2] for pair in partners(found)]
    together += [(end, other) for end, run in closed_runs(found) for other in run]
    assert all(number.get(a.entry.id) == number.get(b.entry.id) for a, b in together)


def test_real_groups(accounts):
    found = {each.id: labels(each) for each in accounts}
    assert found["P008844"] == ("closing line", ["1 2", "3 4", "5 6"])
    assert found["P008185"][1][:2] == ["5' 6' 7'", "8' 9' 10'"]
    assert found["P008349"] == ("order", ["2 3 4 5 6 7 8", "9 10 11 12 13 14 15"])
    assert found["P008294"][1][0] == "1 1.a 1.b 1.d 1.f"
    assert [found["P008279"][1][at] for at in (0, -1)] == ["7 8 9 10", "28 29 30"]
    assert [len(found[each][1]) for each in ("P008283", "P008295")] == [14, 14]
    assert found["P009043"][1] == ["2 3 4 5 6 7", "8 9 10 11 12 13 14"], "its reverse is no run"
    assert (found["P008014"], found["P008739"]) == (None, None)


def test_lines_in_a_random_order_seldom_make_groups(accounts):
    rows = order_controls(accounts, seeds=3)
    real, shuffled = (sum(row[name] for row in rows) for name in ("as_written", "shuffled_mean"))
    assert shuffled < real / 5


def test_no_finding_or_restoration_comes_from_the_wrong_pair(accounts, real_results):
    questioned = {each.about[0] for each in real_results.findings if each.kind == "broken-ratio"}
    assert "P008791:7:num" in questioned
    assert not {each.partition(":")[0] for each in questioned} & {"P008185", "P008077", "P008100"}
    restored = [
        e for e in restorations(accounts, real_results.arithmetic) if e.target == "P008185:24"
    ]
    assert [each.source for each in restored] == ["run:M288:1/2"]


def test_a_restored_amount_is_no_witness(real_results):
    arithmetic = real_results.arithmetic
    pairs = (pair for each in arithmetic.ratios for pair in (*each.pairs, *each.exceptions))
    places = (place for each in arithmetic.rates for place in each.places)
    amounts = [a for pair in pairs for a in pair.amounts]
    amounts += [a for place in places for a in (place.volume, *place.counts)]
    assert len(amounts) > 200
    assert [each.id for each in amounts if each.numeral.restored] == []


def test_a_name_does_not_upset_lines_that_pair_off():
    assert pairs(account("M701", "M700", "M701", "M800 M700")) == [(1, 2), (3, 4)]
    assert labels(account(*["M701", "M800 M700"] * 4)) == ("order", ["1 2", "3 4", "5 6", "7 8"])

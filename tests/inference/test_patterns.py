import pytest

from kb.analysis.cooccurrence import co_occurrences, communities
from kb.analysis.ratios import find_ratios
from kb.analysis.significance import false_discovery_rates
from kb.analysis.suspects import broken_ratios, two_counting_systems
from kb.evaluation.controls import planted_controls, shuffled_controls
from kb.evaluation.reproduce import reproduce
from tests.parts import accounts_of, parsed, tablet


def test_benjamini_hochberg():
    assert false_discovery_rates([0.04, 0.001, 0.03], 5) == pytest.approx([0.2 / 3, 0.005, 0.2 / 3])


def test_one_long_tablet_is_one_witness():
    filler = [
        tablet(100 + n, *(f"M{800 + (n + k) % 40} M{850 + n * k % 7} ," for k in range(9)))
        for n in range(60)
    ]
    spread = [tablet(n, "M702 M703 ,") for n in range(2, 12)]
    tablets = list(parsed(tablet(1, *["M700 M701 ,"] * 10), *spread, *filler).tablets.values())
    pairs = co_occurrences(tablets)
    repeated, independent = pairs[:2]
    assert (repeated.entries, repeated.tablets, independent.tablets) == (10, 1, 10)
    assert independent.q < 0.001 < 0.5 < repeated.q
    groups = communities(pairs, seed=0)
    assert groups["M702"] == groups["M703"] != groups["M800"]
    assert "M700" not in groups


def test_the_papers_ratios_and_its_slip_are_found_unprompted(accounts):
    ratios = find_ratios(accounts)
    assert {"M056~f:M288:5/2", "M288:M376:4", "M288:M367~i:2"} <= {
        each.id for each in ratios[:10] if each.q <= 0.05
    }
    suggestions = {each.about[0]: each.suggestion for each in broken_ratios(ratios)}
    assert suggestions["P008791:7:num"] == "8(N14) 3(N01) 1(N39B)"


def test_a_shuffled_corpus_has_next_to_nothing(accounts):
    rows = {row["found"]: row for row in shuffled_controls(accounts, seeds=3)}
    for name in ("significant ratios", "significant sign pairs"):
        assert rows[name]["shuffled_mean"] < 0.5 < 5 < rows[name]["as_written"]


def test_what_is_planted_in_the_sample_is_recovered():
    ratios, in_ratios, in_totals = planted_controls()
    assert (ratios["planted"], ratios["recovered"]) == (3, 3)
    assert in_ratios["recovered"] == in_ratios["planted"] > 0
    # A slip in a small total cannot be told from chance, so only the larger ones are flagged.
    assert in_totals["recovered"] > in_totals["planted"] / 4 > in_totals["false_alarms"]


@pytest.mark.parametrize(
    ("second", "flagged"), [("1(N08)", 1), ("8(N01) 1(N34)", 1), ("1(N51)", 0), ("1(N39B)", 0)]
)
def test_two_counting_systems(second, flagged):
    [account] = accounts_of(tablet(1, ", 1(N23)", f", {second}"))
    assert len(list(two_counting_systems(account))) == flagged


def test_reproduce_says_where_we_differ(accounts):
    rows = {(row.topic, row.claim): row for row in reproduce(accounts, 1, print)}
    assert rows["readings", "BDS"][2:5] == (292, 292, "same")
    assert rows["readings", "none"][2:5] == (27, 49, "differs")
    explained = rows["multi-system signs", "anywhere in the entry, counting systems only"]
    assert (explained.ours, explained.remark) == (12, "has 10 of the paper's 11; not M096")
    assert {row.verdict for row in rows.values() if row.topic == "ratios"} == {"same"}
    assert sum(topic == "magnitudes" for topic, _ in rows) == 3

import pytest
from scipy.stats import hypergeom

import kb
from kb.analysis.dossiers.clusters import stable_groups
from kb.analysis.dossiers.contrast import Contrast, Described
from kb.analysis.signs.places import Stratum
from kb.evaluation.dossier_controls import clusters_by_seal, mark_control
from tests.parts import kb_json, tablet


def test_what_sets_a_seal_apart(real_db):
    rows = kb_json("dossier", "seal PES0329", "--db", real_db)
    [mark] = (row for row in rows if (row["kind"], row["item"]) == ("sign", "M153+M342"))
    assert (mark["tablets"], mark["elsewhere"], len(mark["places"])) == (7, 13, 7)
    assert mark["q"] < 0.001
    assert "PES0329" not in {row["item"] for row in rows}
    assert len(kb_json("dossier", "seal PES0329", "--tablets", "--db", real_db)) == 9


def test_a_small_dossier_has_marks(real_results):
    contrast = Contrast(real_results.dossiers.described)
    marks = contrast.of(contrast.tablets_with["sign M362~a"]).search(lambda item: "M362~a" in item)
    assert "M367~a" in {each.item for each in marks if each.tested.is_found}


def test_what_selected_the_tablets_is_no_discovery(real_embedded):
    with kb.open(real_embedded) as base:
        assert base.dossier("volume Yahya")["item"][0] == "M136~q"
        for selection in ("header M157", "sign M376", "sequence M347 M371"):
            words = {word for item in base.dossier(selection)["item"] for word in item.split()}
            assert words
            assert words.isdisjoint(selection.split())
        assert "selected by this very" in base.test("M376 marks sign M376").sentence
        cluster = base.dossier("cluster 1")
    assert cluster[cluster.kind != "seal"].q.isna().all()
    assert "have no q" in cluster.attrs["remarks"][-1]


def test_two_dossiers_are_compared_both_ways(real_embedded):
    with kb.open(real_embedded) as base:
        found = base.dossier("sign M376", against="sign M297")
        with pytest.raises(kb.KbError, match="one side would be empty"):
            base.dossier("header M157", against="sign M157")
    assert set(found.dossier) == {"sign M376", "sign M297"}
    assert "C" in set(found[found.dossier == "sign M297"]["item"])
    assert "in both are left out" in found.attrs["remarks"][-1]


@pytest.mark.parametrize("strata", [("", 5, "", 1), ("Here", 1, "There", 1)])
def test_a_habit_of_long_tablets_or_of_a_site_marks_no_part_of_them(strata):
    having = {f"A{n}": Described(Stratum(*strata[:2]), {"sign M701": True}) for n in range(40)}
    lacking = {f"B{n}": Described(Stratum(*strata[2:]), {}) for n in range(400)}
    assert Contrast(having | lacking).of(list(having)[:15]).search() == []


def test_having_a_subscript_at_all_makes_no_sign_of_it_a_mark():
    closed = {n: Described(Stratum("", 1), {f"subscript M70{n % 2}": True}) for n in range(20)}
    others = {n: Described(Stratum("", 1), {}) for n in range(20, 400)}
    contrast = Contrast(closed | others)
    assert contrast.of(range(10)).search() == []
    [mark] = contrast.of(range(0, 20, 2)).search()
    assert (mark.item, mark.tested.expected, mark.tested.is_found) == ("M700", 5, True)


def test_the_chance_of_a_mark_is_that_of_drawing_without_replacement():
    tablets = {
        n: Described(Stratum("", 1), {"sign M701": True} if n < 30 else {}) for n in range(90)
    }
    [mark] = Contrast(tablets).of(range(10, 50)).search()
    assert mark.tested.p == pytest.approx(hypergeom.sf(19, 90, 30, 40))


def test_a_whole_site_is_set_against_the_others():
    here = {f"A{n}": Described(Stratum("Here", 1), {"sign M701": n < 6}) for n in range(10)}
    there = {f"B{n}": Described(Stratum("There", 1), {}) for n in range(100)}
    contrast = Contrast(here | there)
    [mark] = contrast.of(here).search()
    assert (len(mark.places), mark.tested.seen, mark.tested.q < 0.001) == (10, 6, True)
    assert contrast.sites_taken(here) == ["Here"]
    assert contrast.sites_taken([*here, *list(there)[:30]]) == []


def test_random_selections_have_next_to_no_marks(accounts, real_results):
    row = mark_control([each.tablet for each in accounts], real_results.dossiers, draws=20)
    assert (row.random, row.found) == (120, row.planted)
    assert row.supported <= 0.05 * row.random


def test_clusters_keep_a_seals_tablets_together_with_any_seed(accounts, real_results):
    found = real_results.dossiers
    rows = clusters_by_seal([each.tablet for each in accounts], found)
    sharing, others = (row["in_one_cluster"] / row["pairs"] for row in rows)
    assert sharing >= 5 * others > 0
    again = list(map(set, stable_groups(found.parallels, seed=1)))
    kept = sum(max(len(group & set(each.tablets)) for group in again) for each in found.clusters)
    assert kept >= 0.85 * sum(len(each.tablets) for each in found.clusters)


def test_a_verdict_names_the_seals_behind_it(real_embedded):
    with kb.open(real_embedded) as base:
        whole = base.test("M288 per M388 is 1/2")
        rest = base.test("M288 per M388 is 1/2", within="not (seal 329 or seal 334)")
        assert base.test("M376 is S").mostly_from == []
    assert whole.mostly_from == ["seal PES0329", "seal PES0334"]
    assert (whole.without_them, rest.p < 0.05) == ("supported", True)
    assert (
        f"beats chance, on {rest.supporting_tablets} of {rest.tablets} (p = {rest.p:.2g})"
        in whole.sentence
    )


@pytest.mark.parametrize(
    "claim",
    [
        "M288 is a volume",
        "M288 per run is 1/2",
        "M347 with M371",
        "M347 with M371 on a tablet",
        "M004 before M218",
        "M218 like M371",
    ],
)
def test_only_the_selected_tablets_bear_witness(claim, real_embedded):
    with kb.open(real_embedded) as base:
        verdict, chosen = base.test(claim, within="volume MDP 17"), base.select("volume MDP 17")
    assert verdict.supporting
    assert {each[:7] for each in verdict.supporting + verdict.against} <= set(chosen)


def test_a_claim_that_one_site_carries_is_said_to_fail_without_it(embedded_db, built, atf):
    others = "".join(tablet(n, f"M{n} M{n + 100} , 1(N01)") for n in range(100, 160))
    own = "".join(tablet(n, "M701 , 1(N23)") for n in range(1, 9))
    sites = "".join(f"X{n:06},{'Here' if n < 9 else 'There'}\n" for n in (*range(1, 9), 100))
    with kb.open(built(embedded_db, others + own)) as base:
        base.load(catalog=atf(f"id,site\n{sites}", "sites.csv"))
        verdict = base.test("M701 is D")
    assert (verdict.verdict, verdict.mostly_from) == ("supported", ["site Here"])
    assert verdict.without_them == "undecided"

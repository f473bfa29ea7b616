"""Lists and tests go by one text: the editors', with merges and without corrections."""

import re
import shutil

import pytest

import kb
from tests.parts import explorer, run_kb, tablet, text_of

RATIO, SLIP = "M056~f:M288:5/2", "P008791:7"
MENDED, MISTYPED = "8(N14) 3(N01) 1(N39B)", "8(N14) 4(N01) 1(N39B)"
SEARCHES = {
    "sign-pairs": {"limit": 120},
    "recurring-sequences": {"limit": 60},
    "recurring-ratios": {"max_q": 1},
    "rates": {},
}


def figures(base):
    return [base.ask(name, **given).to_dict("records") for name, given in SEARCHES.items()]


@pytest.fixture(scope="module")
def noted(real_embedded, tmp_path_factory):
    folder = tmp_path_factory.mktemp("noted")
    notes = folder / "notes.csv"
    notes.write_text(
        "kind;target;text\nmerge;M377~e;M377\nmerge;M263~*;M263\n"
        f"correction;{SLIP}:num;{MISTYPED}\ncorrection;P008014:6;M377 M347 ,\n"
    )
    with kb.open(shutil.copytree(real_embedded, folder / "store")) as base:
        base.import_notes(notes)
        yield base


@pytest.mark.parametrize("selection", [None, "volume MDP 26"])
def test_every_row_of_every_search_has_its_verdicts_figures(selection, noted, real_embedded):
    for name, given in SEARCHES.items():
        rows = noted.ask(name, selection=selection, **given)
        assert len(rows), name
        for row in rows.itertuples():
            verdict = noted.test(row.claim)
            assert (verdict.p, verdict.q) == (row.p, row.q), row.claim
            assert verdict.figure in ("", f"q = {row.q:.2g}"), row.claim
            assert (verdict.verdict == "supported") == (row.q <= 0.05), row.claim
            assert getattr(row, "verdict", verdict.verdict) == verdict.verdict


def test_a_mark_has_its_verdicts_figures(noted, real_embedded):
    marks = noted.dossier("sign M347")
    assert "M377" in list(marks["item"])
    for row in marks.head(10).itertuples():
        assert (noted.test(row.claim).p, noted.test(row.claim).q) == (row.p, row.q)


def test_a_merged_sign_is_tested_by_its_new_name(noted, real_embedded):
    verdict = noted.test("M377~e with M347")
    assert (verdict.claim, verdict.q < 1e-10) == ("M377 with M347", True)
    assert "merges M377~e into M377" in verdict.sentence
    assert "as they are written" in noted.test("M263~a like M263").sentence
    with pytest.raises(kb.KbError, match="into one"):
        noted.test("M377~e with M377")


@pytest.mark.slow
def test_no_correction_moves_a_search_and_each_says_if_it_fits(db, built, real_text):
    with kb.open(built(db, real_text("M056~f"))) as base:
        before, verdict = figures(base), base.test(RATIO)
        for line, outcome, said in (
            (f"M288 , {MISTYPED}", "breaks", "still breaks the ratio"),
            (f"M288 , {MENDED}", "fits", "now fits the ratio"),
            ("M288 ,", "gone", "has no part in the ratio"),
        ):
            base.add_note("correction", SLIP, line)
            again = base.test(RATIO)
            assert figures(base) == before
            assert (again.q, again.against) == (verdict.q, verdict.against)
            assert said.replace("ratio", "claim") in again.sentence
            pairs = base.ask("ratio-pairs", ratio=RATIO)
            [pair] = pairs[pairs.per.str.startswith(SLIP)].itertuples()
            assert (pair.holds, pair.as_corrected, pair.per_correction) == (False, outcome, line)
            findings = list(base.ask("suspected-errors", kind="broken-ratio").target)
            assert any(each.startswith("P008791") for each in findings) == (outcome == "breaks")
            assert said in run_kb("show", "P008791", "--db", db).stdout
            with explorer(db) as client:
                assert said in text_of(client.get("/tablet/P008791").text)
                assert "As a note corrects it" in client.get(f"/ratio/{RATIO}").text


def account(number, total):
    return tablet(number, "M701 , 7(N14)", "M701 , 3(N01) 2(N39B)", reverse=[f"M701 , {total}"])


def test_a_correction_neither_makes_a_sum_evidence_nor_takes_one_away(base, db, atf):
    totals = (f"{n % 9 + 1}(N14) {n % 5 + 1}(N01) {n % 4 + 1}(N39B)" for n in range(57))
    others = [account(number, total) for number, total in enumerate(totals, 3)]
    right, wrong = "7(N14) 3(N01) 2(N39B)", "7(N14) 4(N01) 2(N39B)"
    base.build(atf(account(1, right) + account(2, wrong) + "".join(others)))
    base.add_note("correction", "X000001:5:num", wrong)
    base.add_note("correction", "X000002:5:num", right)
    sums = base.ask("balanced-tablets", accepted_only=False).set_index("tablet")
    assert list(sums.loc["X000001", ["accepted", "as_corrected"]]) == [True, "breaks"]
    assert list(sums.loc["X000002", ["accepted", "as_corrected"]]) == [False, "fits"]
    for key, said in (("X000001", "now breaks the sum"), ("X000002", "now fits the sum")):
        assert said in run_kb("show", key, "--db", db).stdout
    base.add_note("correction", "X000002:5:num", "7(N14) 5(N01) 2(N39B)")
    assert re.search("X000002:5:num does not close", run_kb("show", "X000002", "--db", db).stdout)


def test_a_correction_moves_no_label_on_another_tablet(embedded_db, built, real_text):
    with kb.open(built(embedded_db, real_text("M056~f"))) as base:
        base.add_note("correction", SLIP, "M056~f , 3(N23)")
        assert {move.numeral[:7] for move in base.last_report().moved_labels} == {"P008791"}


def test_a_pasted_tablet_is_read_as_it_is_typed(embedded_db, built):
    pasted = tablet(3, "M701 , 1(N14)", "M702 , 2(N14)", "M703 , 11(N01)")
    with kb.open(built(embedded_db)) as base:
        base.add_note("correction", "X000003:4:num", "1(N39B)")
        assert base.trial(text=pasted).labels[-1]["notation"] == "11(N01)"


def test_a_tested_query_counts_no_corrected_line(noted, real_embedded):
    tested = noted.query(
        "MATCH (x:Sign)<-[:HAS_SIGN]-(e:Entry)-[:HAS_SIGN]->(y:Sign) WHERE x.id < y.id "
        "RETURN e.tablet AS tablet, x.id AS a, y.id AS b",
        test=True,
    )
    [listed] = noted.ask("co-occurring-signs", sign="M347").query("sign == 'M377'").sure_tablets
    assert list(tested.query("a == 'M347' and b == 'M377'").tablets) == [listed]
    assert any("P008014:6" in remark for remark in tested.attrs["remarks"])

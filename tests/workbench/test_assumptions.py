import pytest

import kb
from kb.analysis.accounts.account import Noted
from kb.analysis.labelling.fitting import FittedCorpus
from kb.common.settings import Settings
from tests.parts import SMALL, cypher, explorer, run_kb, tablet, whole_graph

HEADED = tablet(4, "M157 ,\n# header", "M701~a , 3(N01)", "M703 , 2(N01)", "M701 , 1(N48)")


@pytest.fixture
def base(base, db, built):
    built(db, SMALL + HEADED)
    return base


def labels(db):
    rows = cypher(db, "MATCH (n:Numeral) RETURN n.id AS id, n.basis AS b, n.candidates AS c")
    said = (row for row in rows if row["b"] in ("note", "assumption"))
    return {row["id"][6:-4]: (row["b"], "".join(row["c"])) for row in said}


def test_one_note_applies_where_the_digits_allow_and_is_undone_by_removing_it(base, db):
    graph = whole_graph(db)
    added = run_kb("note", "add", "assumption", "m701", "sexagesimal", "--db", db)
    assert "labels 3 numerals" in added.stderr
    assert "X000001:2:num  2(N39B)" in added.stderr
    assert labels(db) == dict.fromkeys(("1:4", "3:2", "4:6"), ("assumption", "S"))
    assert all(f"against-assumption:X000001:{line}:num" in added.stderr for line in (2, 3))
    assert cypher(db, "MATCH (:Note)-[:ABOUT]->(s) RETURN s.id AS id") == [{"id": "M701"}]
    base.remove_note(added.stdout.strip())
    assert whole_graph(db) == graph


def test_the_narrowest_and_then_the_latest_prevails(base, db):
    for target, text in (
        ("M701", "B"),
        ("header M157", "a count"),
        ("M701~*", "volume"),
        ("M701", "D"),
    ):
        base.add_note("assumption", target, text)
    base.add_note("label", "X000003:2:num", "S")
    assert list(base.notes().status) == ["superseded", *["attached"] * 4]
    assert labels(db) == {
        "1:4": ("assumption", "D"),
        "3:2": ("note", "S"),
        "4:4": ("assumption", "C"),
        "4:5": ("assumption", "BDS"),
    }


def test_noted_and_assumed_numerals_are_nowhere_evidence(base, db):
    def evidence():
        sign = cypher(db, "MATCH (s:Sign {id: 'M701'}) RETURN s")
        seeds = cypher(db, "MATCH (f:Feature) RETURN f.id, f.seeds, f.theta_C ORDER BY f.id")
        by_mates = cypher(db, "MATCH (n:Numeral {basis: 'mate'}) RETURN n.id")
        systems = base.ask("sign-systems", sign="M701")
        return sign, seeds, systems.certain.sum(), [each for each in by_mates if "2:" in str(each)]

    before = evidence()
    base.add_note("assumption", "M701", "S")
    base.add_note("label", "X000003:3:num", "B")
    assert evidence() == before
    assert base.ask("sign-systems", sign="M701").noted.sum() == 3
    sure = {"by": "object", "sign": "M701", "min_confidence": 1, "min_numerals": 1}
    assert list(base.ask("magnitudes", **sure).measure) == ["volume"]
    assert "count" in list(base.ask("magnitudes", with_notes=True, **sure).measure)
    shown = run_kb("show", "X000003:2:num", "--db", db).stdout
    assert "An assumption makes it S. That is taken as given, and is no evidence." in shown
    with explorer(db) as client:
        page = client.get("/tablet/X000003").text
        assert (page.count('<a class="value noted"'), '<a class="value certain"' in page) == (
            2,
            False,
        )
        assert "M701 is S" in client.get("/sign/M701").text


def test_assumptions_travel_in_a_sheet_and_outlive_their_sign(base, db, atf, tmp_path):
    base.add_note("assumption", "header M157", "count")
    base.add_note("assumption", "M703~*", "S")
    run_kb("note", "export", tmp_path / "notes.csv", "--db", db)
    other = kb.open(tmp_path / "other")
    other.load(atf(SMALL, "small.atf"))
    run_kb("note", "import", tmp_path / "notes.csv", "--db", tmp_path / "other")
    assert other.notes().drop(columns="status").equals(base.notes().drop(columns="status"))
    assert list(other.notes().status) == ["missing", "attached"]


@pytest.mark.parametrize(
    ("target", "text", "cause"),
    [
        ("M555", "S", "not in this store"),
        ("X000001:2:num", "S", "not a sign"),
        ("M701", "grain", "Use B, C, D, S, count or volume"),
    ],
)
def test_bad_assumptions_are_refused(target, text, cause, base):
    with pytest.raises(kb.KbError, match=cause):
        base.add_note("assumption", target, text)
    assert base.notes().empty


@pytest.mark.parametrize("sign", ["M376", "M346"])
def test_notes_reach_only_the_tablets_of_their_objects(sign, accounts):
    fitted = FittedCorpus(accounts, Settings())
    before = fitted.labelling({})
    labels = zip(before.model.mates.amounts, before.decisions.combined.labels, strict=True)
    own = [(amount, label) for amount, label in labels if amount.numeral.counts == sign]
    confirmed = {a.id: Noted((label.system,), "note") for a, label in own if label.system}
    after = fitted.labelling(confirmed)
    tablets = {amount.tablet for amount, _ in own}
    elsewhere = [each.tablet not in tablets for each in before.model.mates.amounts]
    old, new = (each.decisions.combined.prediction.p[elsewhere] for each in (before, after))
    assert new == pytest.approx(old, abs=1e-12)

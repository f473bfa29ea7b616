import pytest
from hypothesis import given
from hypothesis import strategies as st

import kb
from kb.notes.claims import Saved, as_spans
from tests.parts import kb_json, run_kb, tablet

QUERY = (
    "MATCH (n:Numeral) // each amount\n"
    'WHERE n.role = "entry"\n'
    "RETURN n.tablet AS tablet, n.object AS a, n.notation AS b"
)
IDS = st.sets(st.builds("{}{:0{}}".format, *map(st.sampled_from, ("PX", range(8, 14), (6, 7)))))


def tablets(first, *line):
    """Twelve with that line, among forty others."""
    others = (tablet(first + n, f"M{n + 100} M{n + 200} , {2 + n % 7}(N01)") for n in range(40))
    return "".join([*others, *(tablet(first + 40 + n, *line) for n in range(12))])


@given(IDS, IDS)
def test_a_saved_claim_knows_which_tablets_are_new(then, now):
    saved = Saved.parse(str(Saved("supported", as_spans(then))))
    assert saved.new_among(now) == sorted(now - then)


def test_saved_claims_are_tested_again_and_on_new_tablets_alone(base, db, built, atf):
    built(db, tablets(1, "M701 M702 , 1(N14)"))
    claims = ["M701 with M702", "M702 is a volume", "sign M702 marks sign M701", QUERY]
    assert run_kb("note", "add", "claim", "m701 with m702", "--db", db).returncode == 0
    for claim in claims[1:]:
        base.add_note("claim", claim)
    before = base.test_saved()
    assert list(before.claim) == claims
    assert (
        list(before.verdict) == list(before.was) == ["supported", "undecided", *["supported"] * 2]
    )
    assert (before.changed.any(), before.verdict_on_new.isna().all()) == (False, True)
    assert list(before.q[:2]) == [pytest.approx(4 * before.p[0] / before.p.rank()[0], 0.01), 1]

    volumes = "".join(tablet(300 + n, "M702 , 1(N39B)") for n in range(30))
    base.build(atf(tablets(101, "M701 M703 , 1(N14)") + volumes))
    rows = kb_json("test", "--saved", "--db", db)
    assert [row["new_tablets"] for row in rows] == [82] * 4
    assert [(row["verdict"], row["changed"], row["verdict_on_new"]) for row in rows] == [
        ("supported", False, "undecided"),
        ("supported", True, "supported"),
        ("supported", False, "undecided"),
        ("supported", True, "undecided"),
    ]
    assert "M703 with 1(N14)" in rows[3]["remark"]


def test_a_query_is_borne_out_by_new_tablets(embedded_db, built, atf):
    with kb.open(built(embedded_db, tablets(1, "M701 M702 , 1(N14)"))) as base:
        base.add_note("claim", QUERY)
        base.build(atf(tablets(101, "M701 M702 , 1(N14)")))
        [row] = base.test_saved().to_dict("records")
    assert (row["verdict_on_new"], row["q_on_new"] < 0.001) == ("supported", True)
    assert "found again are M702 with 1(N14)" in row["remark"]


def test_claims_are_exported_and_imported_whole(base, db, built, tmp_path):
    built(db, tablets(1, "M701 M702 , 1(N14)"))
    base.add_note("claim", QUERY, "Is 1(N14) a ration?")
    base.add_note("claim", "M701 with M702, in not X1")
    assert list(base.query("MATCH (n:Note) RETURN n.status AS s").s) == ["attached"] * 2
    sheet, other = tmp_path / "notes.csv", built(str(tmp_path / "other"))
    run_kb("note", "export", sheet, "--db", db)
    for store, new in ((db, 0), (other, 2), (other, 0)):
        assert f"Imported {new} new" in run_kb("note", "import", sheet, "--db", store).stderr
    assert (
        run_kb("note", "export", "--db", other).stdout
        == run_kb("note", "export", "--db", db).stdout
    )
    assert [row["was"] for row in kb_json("test", "--saved", "--db", other)] == ["supported"] * 2


def test_an_imported_query_can_only_read_and_hides_no_other_claim(base, db, built, atf):
    built(db)
    anchor = '"{""verdict"":""supported"",""tablets"":""X000001-000003""}"'
    writing = "MATCH (t:Tablet) DETACH DELETE t RETURN 1 AS tablet"
    sheet = f"kind,target,text,anchor\nclaim,{writing},x,{anchor}\nclaim,M701 is C,typed,\n"
    assert run_kb("note", "import", atf(sheet, "notes.csv"), "--db", db).returncode == 0
    again = base.test_saved()
    assert sorted(again.verdict) == ["cannot be tested", "undecided"]
    assert "Only plain reading" in "".join(again.remark)
    assert base.status()["tablets"] == 3
    damaged = run_kb("note", "import", atf(sheet.replace("X000001-", "?"), "bad.csv"), "--db", db)
    assert "clear its anchor cell" in damaged.stderr


@pytest.mark.parametrize(
    ("claim", "message"),
    [
        ("M701 likes M702", "Cannot read the claim"),
        ("M555 is S", "not written in this store"),
        ("values spell words", "needs sound values"),
        ("MATCH (t:Tablet) RETURN t.id", "needs the columns"),
    ],
)
def test_what_cannot_be_tested_is_not_saved(claim, message, embedded_db, built):
    with kb.open(built(embedded_db)) as base:
        with pytest.raises(kb.KbError, match=message):
            base.add_note("claim", claim)
        with pytest.raises(kb.KbError, match="No claim is saved"):
            base.test_saved()

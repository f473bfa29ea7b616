import pytest

import kb
from tests.parts import SMALL, cypher, kb_json, run_kb, tablet, whole_graph

NEW = tablet(
    9,
    "M701 , 4(N01)",
    "M701 , 3(N01) 1(N39B)",
    "M702 , 12(N01)",
    reverse=["M701 , 1(N14) 1(N01) 1(N39B)"],
)


@pytest.fixture
def base(base, db, built):
    built(db)
    return base


def test_a_trial_stores_nothing_and_foretells_the_labels(base, db, atf):
    graph = whole_graph(db)
    trial = base.trial(atf(NEW, "new.atf"), assume="M702 is a count")
    assert (whole_graph(db), len(base.notes())) == (graph, 0)
    assert [each["equation"] for each in trial.sums] == ["4 + 3.2 = 7.2 in C"]
    assert [each["kind"] for each in trial.findings] == ["invalid-notation"]
    base.add_note("assumption", "M702", "count")
    base.build(atf(NEW, "new.atf"))
    stored = cypher(
        db,
        "MATCH (n:Numeral {tablet: 'X000009'}) RETURN n.id AS numeral, n.system AS system, "
        "n.exact AS value, n.basis AS basis, n.confidence AS confidence ORDER BY numeral",
    )
    assert [{key: each[key] for key in stored[0]} for each in trial.labels] == stored


def test_an_assumption_lists_what_the_label_job_would_move(base, db):
    [trial] = kb_json("try", "--assume", "M701 is S", "--db", db)
    assert [each["numeral"] for each in trial["against"]] == ["X000001:2:num", "X000001:3:num"]
    why = {each["numeral"]: each["why"] for each in trial["moved"]}
    assert why["X000001:4:num"] == why["X000003:2:num"] == "assumed"
    base.add_note("assumption", "M701", "S")
    foretold = {(each["numeral"], each["new_system"], each["new_value"]) for each in trial["moved"]}
    moved = {
        (each.numeral, each.new_system, each.new_value) for each in base.last_report().moved_labels
    }
    assert set() < moved == foretold
    assert base.trial(assume=["M701 is S"]).moved == []


def test_bare_lines_can_be_pasted_and_their_faults_have_their_own_line_numbers(base, db):
    done = run_kb("try", "-", "--db", db, input="1. M701 , 2(N01)\n2. M702 , seven\n")
    assert "X999999:1:num" in done.stdout
    assert (":2: " in done.stderr, ":2: " in done.stdout) == (True, True)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({}, "nothing to try"),
        ({"text": "A letter."}, "No proto-Elamite line"),
        ({"file": "no such file"}, "no such file"),
        ({"assume": "M701 with M702"}, "tested, but not assumed"),
        ({"assume": "M555 is S"}, "not written in this store"),
    ],
)
def test_what_cannot_be_tried(given, cause, embedded_db, atf):
    base = kb.open(embedded_db)
    base.load(atf(SMALL))
    with pytest.raises(kb.KbError, match=cause):
        base.trial(**given)


def test_an_unpublished_tablet_among_the_real_ones(real_db):
    with kb.open(real_db) as base:
        trial = base.trial(text="1. M056~f , 1(N34) 3(N14)\n2. M288 , [...]")
    [finding] = trial.findings
    assert (finding["kind"], finding["suggestion"]) == ("lost-amount", "6(N14)")
    assert all("sign M056~f" in each["shared"] for each in trial.parallels[:3])
    assert (trial.labels[0]["value"], trial.labels[0]["measure"]) == ("90", "count")


def test_the_sign_most_worth_checking_settles_what_is_promised(real_embedded):
    with kb.open(real_embedded) as base:
        best = base.ask("worth-checking").iloc[0]
        moved = base.trial(assume=f"{best.target} is a volume").moved
    settled = [
        each for each in moved if each["decided"] and (each["old_value_confidence"] or 0) < 0.8
    ]
    assert sum(each["why"] == "assumed" for each in settled) == best.same_object
    assert len(settled) > best.same_object + best.nearby / 10

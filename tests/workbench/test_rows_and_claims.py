"""A list, a verdict and a page give the same figures."""

import re

import pytest

import kb
from kb.queries.questions import questions
from tests.parts import explorer, kb_json, run_kb, tablet

EVERY = 10**6
# Each search, and the column that has the tablets on which its claim holds.
SEARCHES = [
    ("sign-pairs", {}, "sure_tablets"),
    ("co-occurring-signs", {"sign": "M347"}, "sure_tablets"),
    ("recurring-sequences", {"fragments": True}, "sure_tablets"),
    ("recurring-ratios", {"max_q": 1}, "tablets"),
    ("rates", {}, "tablets"),
]


def require_the_same(base, rows, column):
    assert rows
    for row in rows:
        verdict = base.test(row["claim"])
        is_listed = isinstance(row[column], list)
        holding = verdict.holds_on if is_listed else verdict.supporting_tablets
        assert (holding, verdict.p, verdict.q) == (row[column], row["p"], row["q"]), row["claim"]
        assert verdict.expected in (row["expected"], None)
        assert verdict.q_within == row.get("q_within")
        assert len(verdict.holds_on) + len(verdict.fails_on) == verdict.tablets
        if not is_listed:
            doubtful = {each[:7] for each in verdict.doubtful_supporting}
            assert len(doubtful.union(verdict.holds_on)) == row["tablets"], row["claim"]


@pytest.fixture(scope="module")
def real(real_embedded):
    with kb.open(real_embedded) as base:
        yield base


@pytest.mark.slow
@pytest.mark.parametrize("selection", [None, "seal PES0329 or sign M347 or sign M056~f"])
@pytest.mark.parametrize(("name", "given", "column"), SEARCHES)
def test_every_row_of_every_search_is_its_claims_verdict(name, given, column, selection, real):
    rows = real.ask(name, selection=selection, limit=EVERY, **given).to_dict("records")
    require_the_same(real, rows, column)


@pytest.mark.parametrize("given", [{}, {"against": "seal PES0334"}])
def test_so_is_every_mark_of_a_dossier(given, real):
    rows = real.dossier("seal PES0329", max_q=1, **given).to_dict("records")
    require_the_same(real, rows, "sure_tablets")


@pytest.mark.parametrize("selection", [None, "volume MDP 17"])
def test_one_signs_companions_are_its_rows_of_the_pairs(selection, real):
    own = real.ask("co-occurring-signs", selection=selection)
    assert list(own)[:6] == ["sign", "entries", "tablets", "npmi", "q", "example"]
    pairs = real.ask("sign-pairs", selection=selection, sign="M288", limit=25)
    assert own.equals(pairs.rename(columns={"b": "sign"})[list(own)])


def test_a_row_can_be_pasted_into_the_command_and_opens_its_page(real_db):
    [row] = kb_json("ask", "sign-pairs", "--in", "volume MDP 17", "--limit", 1, "--db", real_db)
    assert row["claim"].endswith(", in volume MDP 17")
    for more in ([], ["--in", "volume MDP 17"]):
        [verdict] = kb_json("test", row["claim"], *more, "--db", real_db)
        assert (verdict["p"], verdict["q"]) == (row["p"], row["q"])
    with explorer(real_db) as client:
        listed = client.get("/question/sign-pairs?in=volume+MDP+17&limit=1")
        page = client.get("/test", query_string={"claim": row["claim"], "format": "json"})
    assert f"/test?claim={row['a']}+with" in listed.text
    assert page.json["q"] == row["q"]


@pytest.mark.parametrize("name", [name for name, q in questions().items() if q.in_a_selection])
def test_a_selection_gives_the_same_rows_on_both_stores(name, real, real_neo4j):
    selection = "volume MDP 17 or seal PES0329 or P008805 P008793 P008389"
    with kb.open(real_neo4j) as neo4j:
        embedded, server = (each.ask(name, selection=selection) for each in (real, neo4j))
    assert embedded.equals(server)
    assert not embedded.equals(real.ask(name))


@pytest.mark.parametrize("name", questions())
def test_a_selection_of_all_tablets_changes_nothing_and_any_question_takes_a_limit(
    name, embedded_db, built, real_text
):
    with kb.open(built(embedded_db, real_text("M056~f", "M347", "M340"))) as base:
        whole = base.ask(name).drop(columns="claim", errors="ignore")
        assert len(base.ask(name, limit=1)) == min(1, len(whole))
        if questions()[name].in_a_selection:
            selected = base.ask(name, selection="sign M347 or not sign M347")
            assert selected.drop(columns="claim", errors="ignore").equals(whole)
        else:
            with pytest.raises(kb.KbError, match="takes no selection"):
                base.ask(name, selection="sign M347")


def test_what_cannot_be_shuffled_gets_a_message_and_no_figure(db, built):
    built(db, tablet(1, "M701 M702 ,") + tablet(2, *["M701 M702 ,"] * 9) + tablet(3, "M703 ,"))
    for selection, cause in (
        ("X000001", "takes more than one"),
        ("sign M701", "cannot be shuffled"),
        ("sign M701 and sign M703", "No tablet fits"),
    ):
        asked = run_kb("ask", "sign-pairs", "--in", selection, "--db", db)
        assert (asked.returncode, asked.stdout, cause in asked.stderr) == (1, "", True)
        tested = run_kb("test", "M701 with M702", "--in", selection, "--db", db)
        assert (cause in tested.stdout + tested.stderr, "p =" in tested.stdout) == (True, False)
    dossier = run_kb("dossier", "X000002", "--db", db).stdout
    assert ("cannot be shuffled" in dossier, "Nothing stands" in dossier) == (True, False)


def test_a_verdict_counts_tablets_and_puts_the_lines_under_them(real_embedded):
    said = run_kb("test", "M305 with M388", "--db", real_embedded).stdout
    assert "on 27 of the 61 tablets" in said
    assert re.search(r"For: 27 tablets\s+place.*\n.*\nP008003:16 +MDP 06, 203 .* M305 ", said)
    assert "Against: 34 tablets" in said
    assert re.search(r"P008137:6 .* P008137:8, P008137:10", said)
    assert "belong together in the line" in said
    assert "the sequence M305 M388" in said
    said = run_kb("test", "M376 is S", "--db", real_embedded).stdout
    assert re.search(r"Doubtful counter-examples: 1 tablet\s+place.*\n.*\nP008890:8:num", said)


def test_a_rate_of_a_few_tablets_says_which_they_are(real):
    local, usual = real.test("M288 per run is 2/5"), real.test("M288 per run is 1/2")
    assert (local.strength, local.mostly_from) == ("local", ["sign M056~f"])
    assert local.sentence.startswith("Supported only for the tablets of sign M056~f: ")
    assert usual.strength == "tendency"

"""Every way in shows an answer's remarks, and a verdict is the same in all of them."""

import shutil

import pytest

import kb
from tests.parts import explorer, kb_json, run_kb, text_of

SLIPPED = "query \"MATCH (t:Tablet) WHERE t.heder = 'M157' OR size(t.signs) > 1 RETURN t\""
CURE = "Did you mean 'header'?"
CIRCULAR = "MATCH (n:Numeral) RETURN n.tablet AS tablet, n.object AS a, n.system AS b"


@pytest.fixture
def real(real_embedded, tmp_path):
    return str(shutil.copytree(real_embedded, tmp_path / "store"))


def test_a_slip_in_a_selection_is_shown_wherever_it_is_used(db, built):
    built(db)
    for command in (["ask", "sign-places", "--in"], ["dossier"], ["test", "M701 is C", "--in"]):
        done = run_kb(*command, SLIPPED, "--db", db)
        assert CURE in done.stdout + done.stderr, command
    with kb.open(db) as base:
        for frame in (base.ask("sign-places", selection=SLIPPED), base.dossier(SLIPPED)):
            assert CURE in " ".join(frame.attrs["remarks"])
        assert CURE in " ".join(base.test("M701 is C", within=SLIPPED).remarks)
    with explorer(db) as client:
        for path, more in (
            ("/tablets", {}),
            ("/dossier", {}),
            ("/question/sign-places", {}),
            ("/concordance", {"signs": "M701"}),
            ("/test", {"claim": "M701 is C"}),
        ):
            assert CURE in text_of(client.get(path, query_string={"in": SLIPPED, **more}).text), (
                path
            )
        data = client.get("/tablets", query_string={"in": SLIPPED, "format": "json"})
        table = client.get("/tablets", query_string={"in": SLIPPED, "format": "csv"})
    assert CURE in data.json["warnings"][0]
    assert CURE in table.headers["X-Caution"]


def test_a_jobs_report_and_a_trial_keep_their_remarks(embedded_db, atf):
    text = "&X000001 = Test\n1. m701 , 1(N01)\n"
    with kb.open(embedded_db) as base:
        assert "m701" in " ".join(base.build(atf(text)).remarks)
        assert "takes the place of" in " ".join(base.trial(text=text).remarks)


def test_a_saved_query_keeps_the_warning_that_it_is_circular(real, tmp_path):
    doubt = "may have learnt the very link"
    assert doubt in run_kb("note", "add", "claim", CIRCULAR, "--db", real).stderr
    assert doubt in kb_json("note", "list", "--db", real)[0]["remarks"]
    assert doubt in kb_json("test", "--saved", "--db", real)[0]["remark"]
    assert doubt in run_kb("note", "export", "--db", real).stdout
    with explorer(real) as client:
        assert doubt in client.get("/notes").text


def test_a_verdict_has_one_word_and_one_figure(real):
    claim = "M263~a holds 1/15"
    with kb.open(real) as base, explorer(real) as client:
        verdict = base.test(claim)
        word, figure = verdict.verdict, verdict.figure
        assert (word, figure, verdict.p < 0.05) == ("undecided", f"q = {verdict.q:.2g}", True)
        base.add_note("claim", claim)
        assert list(base.notes().line) == [f"{word}, {figure}"]
        assert base.test_saved()[["verdict", "figure"]].to_numpy().tolist() == [[word, figure]]
        [row] = base.ask("rates").query("claim == @claim").itertuples()
        assert (row.verdict, row.q) == (word, verdict.q)
        pages = [f"/test?claim={claim}", "/rate/conversion:M263~a:1/15", "/notes"]
        texts = [text_of(client.get(page).text) for page in pages]
    for text in (*texts, run_kb("test", claim, "--db", real).stdout):
        assert (word in text.lower(), figure in text) == (True, True)

import pytest

from kb.queries.script import is_complete
from tests.parts import FORMS, run_kb


@pytest.fixture
def run(db, built, atf):
    built(db)
    return lambda text, *more: run_kb(
        "query", "--db", db, "--format", "csv", "--file", atf(text, "q.cypher"), *more
    )


def test_statements_comments_and_parameters(run):
    done = run(
        "// first; of three\n:param sign => 'M70' + 1\n"
        "MATCH (s:Sign {id: $sign}) /* ; */ RETURN s.id AS `a;b`;\n"
        ":param {n: $given + 1,\n  text: '}; // :x'};\n"
        "RETURN $n AS n, $text AS text;;\n:param clear\n:param given: [1]\n:params\n"
        ":exit\nRETURN 'not run'\n",
        *("-p", "given=4"),
    )
    assert done.stdout == "a;b\nM701\n\nn,text\n5,}; // :x\n\nname,value\ngiven,[1]\n"
    assert "replaces the value given with -p" in done.stderr


def test_an_error_names_its_line_in_the_file_and_stops_there(run):
    done = run("RETURN 1 AS a;\n\nRETURN nothing;\nRETURN 2 AS b")
    assert (done.returncode, done.stdout) == (1, "a\n1\n")
    assert "line 3, column 8" in done.stderr


@pytest.mark.parametrize(
    ("text", "phrase"),
    [
        ("RETURN 1 AS a;\n:begin\n", "`:begin` is not understood (line 2"),
        (":param day => date()\nRETURN $day", "cannot hold a time"),
        ("// nothing\n;", "empty"),
    ],
)
def test_what_cannot_be_taken_runs_nothing(text, phrase, run):
    done = run(text)
    assert (done.returncode, done.stdout, phrase in done.stderr) == (1, "", True)


@pytest.mark.parametrize(
    ("name", "output"),
    [
        ("comment-after-semicolon", "n\n12\n"),
        ("two-statements", "tablets\n2\n\nsigns\n12\n"),
        ("param-line", "id\nM288\n"),
        ("curly-quotes", ""),
    ],
)
def test_files_as_people_copy_them(name, output, base, db):
    base.load(FORMS / "base.atf")
    done = run_kb("query", "--db", db, "--format", "csv", "--file", FORMS / f"{name}.cypher")
    assert (done.stdout, "curly" in done.stderr.lower()) == (output, not output)


def test_the_shell_waits_for_the_end_of_a_statement():
    ended = ["RETURN 1;", "RETURN 1; // done", ":param a => 1", ":param {a: 1,\nb: 2}"]
    open_ = ["", "RETURN 1", "RETURN ';", "RETURN 1 // ;", "RETURN 1; RETURN", ":param {a: 1,"]
    assert [text for text in ended + open_ if is_complete(text)] == ended

import csv
import io
import json
import os
import pty
import re
import select
import subprocess
import sys
from importlib.metadata import version

import pytest
import typer

from kb.cli import app
from kb.queries.questions import questions
from tests.parts import CLEAN, SMALL, free_port, kb_json, kb_process, run_kb


def assert_short_error(done, *phrases):
    assert (done.returncode, done.stdout) == (1, "")
    assert len(done.stderr.splitlines()) <= 2
    assert all(phrase in done.stderr for phrase in phrases), done.stderr


def test_the_version_is_the_installed_one():
    assert kb_process("--version").stdout == f"proto-elamite-kb {version('proto-elamite-kb')}\n"


def test_read_needs_no_store():
    rows = kb_json("read", "1(N45) 2(N14) 7(N01)")
    assert [(row["system"], row["exact"], row["ruled_out"]) for row in rows] == [
        ("B", None, "N45 is not a digit of B"),
        ("C", None, "7(N01) is over C's limit of 6"),
        ("D", None, "N45 is not a digit of D"),
        ("S", "3627", None),
    ]


def test_build_from_standard_input_leaves_only_the_store(tmp_path):
    done = kb_process("build", "-", input=SMALL, cwd=tmp_path, env={"KB_DB": ""})
    assert (done.stdout.splitlines()[0], done.stderr) == ("3 tablets, 9 entries, 9 numerals.", "")
    assert [path.name for path in tmp_path.iterdir()] == ["kb-data"]


def test_every_format(real_embedded):
    def output(form):
        query = "RETURN $text AS text, $n + 1 AS n, null AS nothing, [1, 2] AS list"
        return run_kb(
            "query", query, "-p", "text=a|b,c", "-p", "n=2", "--db", real_embedded, "--format", form
        ).stdout

    assert json.loads(output("json")) == [
        {"text": "a|b,c", "n": 3, "nothing": None, "list": [1, 2]}
    ]
    for form, delimiter in (("csv", ","), ("tsv", "\t")):
        assert list(csv.reader(io.StringIO(output(form)), delimiter=delimiter))[1] == [
            "a|b,c",
            "3",
            "",
            "[1, 2]",
        ]
    assert output("markdown").splitlines()[2] == r"| a\|b,c | 3 |  | 1, 2 |"
    assert output("table").splitlines()[2].split() == ["a|b,c", "3", "1,", "2"]


@pytest.mark.parametrize(
    ("typed", "phrases"),
    [
        ("p8805", ["MDP 26, 117", "111.5", "44.6", "CDLI"]),
        ("M56~F", ["M056~f", "Base: M056", "M056~f:M288:5/2"]),
        (
            "P008014:6:num",
            ["the sum fits no other system", "= 25.6 in C", "M288 is certainly a volume"],
        ),
        ("P008760", ["undecided", "a count of 50 ("]),
        ("P008460:9:num", ["We start from how often", "and then B"]),
        ("M263~a", ["0 volumes, on 0 of its 21 tablets"]),
        ("P008012:8:num", ["over C's limit of 6", "a count of 9, is sure though"]),
        ("P008014:18:num:sum", ["equation"]),
    ],
)
def test_show(typed, phrases, real_db):
    shown = run_kb("show", typed, "--db", real_db).stdout
    assert all(phrase in shown for phrase in phrases), shown


@pytest.mark.parametrize(
    ("arguments", "phrase"),
    [
        (["query", "MATCH (n RETURN n"], "Mend the query"),
        (["query", "RETURN $x"], "-p name=value"),
        (["query", "-f", "absent.cypher"], "no file"),
        (["ask", "sign-system"], "Did you mean sign-systems?"),
        (["ask", "sign-systems", "-p", "sign=wheat"], "a sign such as"),
        (["ask", "sign-systems", "-p", "sing=M1"], "It takes sign"),
        (["show", "P1"], "no tablet P000001"),
        (["load", "absent.atf"], "no file"),
        (["note", "remove", "note-0"], "kb note list"),
    ],
)
def test_mistakes_get_a_short_message(arguments, phrase, real_db):
    assert_short_error(run_kb(*arguments, "--db", real_db), phrase)


@pytest.mark.parametrize("command", ["status", "label", "serve", "evaluate"])
def test_a_missing_store_is_named_and_not_created(command, tmp_path):
    assert_short_error(kb_process(command, "--db", tmp_path / "none"), "kb build")
    assert not any(tmp_path.iterdir())


def test_a_wrong_password_and_an_unreachable_server(neo4j_db):
    place = neo4j_db.partition("@")[2]
    for address, env, cure in (
        (f"bolt://{place}", {"NEO4J_PASSWORD": "hunter22"}, "NEO4J_PASSWORD"),
        (f"bolt://someone:hunter22@{place}", {}, "NEO4J_PASSWORD"),
        (f"bolt://neo4j:hunter22@127.0.0.1:{free_port()}", {}, "kb neo4j start"),
        ("bolt://neo4j:hunter22@127.0.0.1:port", {}, "bolt://host:7687"),
        (neo4j_db, {"NEO4J_DATABASE": "other"}, "NEO4J_DATABASE"),
    ):
        done = run_kb("status", "--db", address, env=env)
        assert_short_error(done, cure)
        assert "hunter22" not in done.stderr


@pytest.mark.parametrize(
    ("name", "codes"),
    [("clean", [0, 0]), ("mistyped-tags", [0, 1]), ("with-proto-cuneiform", [1, 1])],
)
def test_check_fails_on_losses_and_strictly_on_anything(name, codes):
    assert [
        run_kb("check", CLEAN.with_stem(name), *flag).returncode for flag in ([], ["--strict"])
    ] == codes


def test_check_gives_the_line_of_a_bad_numeral(atf):
    assert [(row["line"], row["kind"]) for row in kb_json("check", atf(SMALL))] == [(15, "numeral")]


def test_evaluate_takes_a_users_own_labels(embedded_db, atf):
    run_kb("load", atf(SMALL), "--db", embedded_db)
    labels = atf("System;Numeral\nc;x3:2\nD;X000003:3:num\n", "labels.csv")
    rows = kb_json(
        "evaluate", "--test", "expert", "--labels", labels, "--seeds", 2, "--db", embedded_db
    )
    assert {(row["test"], row["numerals"]) for row in rows} == {("own labels", 2)}
    assert len(rows) == 12


def test_light_commands_import_nothing_heavy():
    heavy = {"numpy", "pandas", "neo4j", "arcadedb", "rich"}
    code = f"import sys, kb.cli; print(*{heavy} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b""


@pytest.mark.parametrize(
    ("command", "shown"),
    [(("test", "M701 is S"), "Testing"), (("query", "RETURN 1 AS n"), "Asking")],
)
def test_a_terminal_shows_progress_apart_from_the_answer(embedded_db, built, command, shown):
    ours, theirs = pty.openpty()
    arguments = [sys.executable, "-m", "kb", *command, "--db", built(embedded_db)]
    env = os.environ | {"TERM": "xterm"}
    done = subprocess.run(arguments, stdout=subprocess.PIPE, stderr=theirs, env=env, text=True)
    assert done.stdout == run_kb(*command, "--db", embedded_db).stdout
    assert shown in os.read(ours, 4096).decode(errors="replace")
    for end in (ours, theirs):
        os.close(end)


def test_the_shell_completes_remembers_and_survives_errors(real_embedded):
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "kb", "query", "--db", real_embedded]
    env = os.environ | {"TERM": "xterm", "PROMPT_TOOLKIT_NO_CPR": "1"}

    def type_and_await(keys, *expected):
        os.write(ours, keys.encode())
        seen = ""
        for text in expected:
            while text not in seen:
                assert select.select([ours], [], [], 60)[0], seen
                seen += os.read(ours, 4096).decode(errors="replace")
            seen = seen.partition(text)[2]

    with subprocess.Popen(command, stdin=theirs, stdout=theirs, stderr=theirs, env=env) as shell:
        try:
            type_and_await("", "kb>")
            type_and_await("RETURN (;\r", "Error:", "kb>")
            type_and_await("MATCH (n:Nume", "Nume")
            type_and_await("\t", "ral")
            type_and_await(")\rRETURN count(n);\r", "8409", "kb>")
            type_and_await("\x1b[A", "count")
            type_and_await("\r", "8409", "kb>")
            os.write(ours, b"exit\r")
            assert shell.wait(60) == 0
        finally:
            shell.kill()


def test_help_has_every_command_under_one_use_and_ask_every_question():
    listed = re.findall(r"^  (\w[\w-]*)  ", run_kb("--help").stdout, re.M)
    assert sorted(listed) == sorted(typer.main.get_command(app).commands)
    asked = re.findall(r"^  (\S+)  ", run_kb("ask").stdout, re.M)
    assert (asked[0], sorted(asked)) == ("multi-system-signs", list(questions()))

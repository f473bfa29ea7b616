"""What `--db` may name. Only the tests with a server connect to anything."""

import logging
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kb
from kb.graph.stores.opening import open_store
from kb.graph.stores.server.addresses import parse_address
from kb.graph.stores.server.failures import explained
from kb.graph.stores.server.login import login_in, login_to
from tests.parts import SMALL, cypher, kb_process, run_kb

AURA = "1a2b3c4d.databases.neo4j.io"


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("written", "offered"),
    [
        ("localhost:7687", "bolt://localhost:7687"),
        ("localhost", "bolt://localhost:7687"),
        ("10.0.0.5", "bolt://10.0.0.5:7687"),
        ("[::1]:7688/", "bolt://[::1]:7688"),
        ("neo4j:hunter22@db.example:7687", "bolt://db.example:7687"),
        (AURA, f"neo4j+s://{AURA}:7687"),
        ("localhost:7474/browser/", "bolt://localhost:7687"),
        ("http://localhost:7474/browser/", "bolt://localhost:7687"),
        ("HTTP://neo4j:hunter22@localhost:7474", "bolt://localhost:7687"),
        (
            "http://127.0.0.1:4100/browser/?dbms=bolt://neo4j@127.0.0.1:7699",
            "bolt://127.0.0.1:7699",
        ),
        (f"https://example.org/browser/?connectURL=neo4j%2Bs://{AURA}", f"neo4j+s://{AURA}:7687"),
        (f"https://{AURA}/browser/", f"neo4j+s://{AURA}:7687"),
        ("bolt+routing://neo4j:hunter22@db.example:7688", "neo4j://db.example:7688"),
        (Path("bolt://neo4j:hunter22@localhost:7687"), "bolt://localhost:7687"),
        ("postgres://neo4j:hunter22@localhost", "bolt://localhost:7687"),
        ("bolt://neo4j:hunter22@localhost:port", "bolt://host:7687"),
        ("bolt://neo4j:hunter22", "bolt://host:7687"),
    ],
    ids=str,
)
def test_an_address_that_cannot_work_is_refused_with_one_that_can(written, offered):
    with pytest.raises(kb.KbError) as raised:
        open_store(written)
    assert offered in str(raised.value)
    assert "hunter22" not in str(raised.value)
    assert list(Path().iterdir()) == []


@pytest.mark.parametrize("name", ["localhost:7687", "localhost", "notes.txt"])
def test_a_folder_of_such_a_name_can_be_made_and_then_opens(name, built):
    built(name)
    assert kb.open(name).status()["tablets"] == 3


@pytest.mark.parametrize(
    "name", ["./localhost:7687", "C:1234", "run:2026/store", "me@home", "v1.2"]
)
def test_other_names_are_folders(name):
    assert open_store(name).manifest() is None


@given(st.text(st.characters(exclude_characters="%", exclude_categories=["Cs"]), min_size=1))
def test_a_password_in_an_address_may_hold_any_mark(password):
    for each in (password, f"1/browser?{password}"):
        address, *login = parse_address(f"neo4j+s://me:{each}@db.example:7688")
        assert (str(address), login) == ("neo4j+s://db.example:7688", ["me", each])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_file_that_aura_hands_out(encoding, monkeypatch):
    monkeypatch.setenv("NEO4J_PASSWORD", "of another server")
    lines = [
        "# Wait 60 seconds before connecting, or log in to see that it's ready",
        f"NEO4J_URI=neo4j+s://{AURA}",
        "NEO4J_USERNAME=1a2b3c4d",
        'NEO4J_PASSWORD="hunter22_-"',
        "NEO4J_DATABASE=tablets",
        "AURA_INSTANCENAME=Free instance",
        "A line of someone's own",
    ]
    Path("aura.txt").write_bytes("\r\n".join(lines).encode(encoding))
    login = login_in(Path("aura.txt"))
    assert str(login.address) == f"neo4j+s://{AURA}:7687"
    assert (login.user, login.password, login.database) == ("1a2b3c4d", "hunter22_-", "tablets")
    assert "hunter22" not in repr(login)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("NEO4J_AUTH=me/hunter/22", ("me", "hunter/22")),
        ("NEO4J_AUTH=none", ("neo4j", "")),
        ("NEO4J_PASSWORD=hunter22\nNEO4J_AUTH=neo4j/${NEO4J_PASSWORD}", ("neo4j", "hunter22")),
        ("NEO4J_USER=me\nNEO4J_PASSWORD = 'hunter22'", ("me", "hunter22")),
    ],
)
def test_a_file_without_an_address_means_the_server_of_compose(text, expected, monkeypatch):
    monkeypatch.delenv("KB_DB")
    Path(".env").write_text(text)
    login = login_in(Path(".env"))
    assert (str(login.address), (login.user, login.password)) == ("bolt://localhost:7687", expected)
    assert open_store(None).name == "kb-data"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "Cannot read login.txt"),
        (b"hunter22", "sets no NEO4J_URI"),
        (b"NEO4J_AUTH=hunter22", "user/password"),
        (b'\n\nNEO4J_PASSWORD="hunter22', "login.txt:3: write NAME=value"),
        (b"NEO4J_PASSWORD=hunter22\nNEO4J_URI: bolt://db.example", "login.txt:2: write NAME=value"),
        (b"NEO4J_PASSWORD=hunter22\xe9", "plain text in UTF-8"),
        (
            b"NEO4J_URI=db.example:7687",
            "NEO4J_URI: That looks like a server. Use bolt://db.example",
        ),
    ],
)
def test_a_file_that_cannot_be_used_says_why(content, cause):
    if content:
        Path("login.txt").write_bytes(content)
    with pytest.raises(kb.KbError, match=cause) as raised:
        open_store("login.txt")
    assert "hunter22" not in str(raised.value)


def test_a_file_opens_a_server_and_no_log_has_its_password(server, neo4j_db, atf, caplog):
    password = server.local.password_file.read_text()
    Path("login.txt").write_text(f"NEO4J_URI={server.address}\nNEO4J_AUTH=neo4j/{password}\n")
    with caplog.at_level(logging.DEBUG), kb.open("login.txt") as base:
        base.build(atf(SMALL))
        assert password not in caplog.text + repr(base)
    done = kb_process("ask", "reading-distribution", "--db", "login.txt")
    assert ("BCDS" in done.stdout, done.stderr) == (True, "")


@pytest.mark.parametrize(
    ("password", "hint"),
    [
        ("hunter22 ", "The password ends with a space"),
        ("hunter22\r", "The password ends with a carriage return"),
        ("\thunter22", "The password starts with a tab"),
        ('"hunter22"', "The password has quotes around it"),
        ("hunter23", "the password in NEO4J_PASSWORD"),
        ("", "Set NEO4J_PASSWORD"),
    ],
)
def test_a_refused_password_gets_a_hint(password, hint, server, neo4j_db):
    create = "CREATE OR REPLACE USER $user SET PASSWORD 'hunter22' CHANGE NOT REQUIRED"
    cypher(neo4j_db, create, write=True, user=(user := f"user{password.encode().hex()}"))
    login = {"NEO4J_USERNAME": user, "NEO4J_PASSWORD": password}
    said = run_kb("status", "--db", server.address, env=login).stderr
    assert ("refused the login" in said, hint in said, "hunter2" in said) == (True, True, False)


def test_an_aura_instance_that_cannot_be_reached_may_be_paused_or_deleted():
    login = login_to("neo4j+s://example.databases.neo4j.io")
    said = str(explained(OSError("no such host"), login, was_reached=False))
    assert ("resume it" in said, "with your notes" in said) == (True, True)
    assert "kb neo4j start" not in said


def test_a_refused_login_from_composes_file_names_how_compose_reads_it(tmp_path):
    path = tmp_path / ".env"
    path.write_text("NEO4J_PASSWORD=pa$$word1\n")
    said = login_in(path).why_refused()
    assert ("reads a $" in said, "in the shell" in said, "word1" in said) == (True, True, False)
    path.write_text("NEO4J_URI=bolt://127.0.0.1:1\nNEO4J_PASSWORD=hunter22\n")
    assert "Compose" not in login_in(path).why_refused()

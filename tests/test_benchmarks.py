"""The benchmark leaves nothing out. What it measures is no matter for a test."""

from pathlib import Path
from urllib.parse import urlsplit

import pytest
import typer

import kb
from benchmarks.commands import GOALS, commands
from benchmarks.methods import methods
from benchmarks.pages import addresses
from benchmarks.subjects import Subjects
from kb.cli import app
from tests.parts import explorer


@pytest.fixture(scope="module")
def subjects(real_embedded):
    return Subjects.of(real_embedded, Path())


def names_of(group, prefix="kb"):
    for name, command in group.commands.items():
        if hasattr(command, "commands"):
            yield from names_of(command, f"{prefix} {name}")
        else:
            yield f"{prefix} {name}"


def test_every_command_is_timed_but_those_that_download_or_serve(subjects):
    rows = ["kb build", *dict(commands("", subjects, is_real=True))]
    names = names_of(typer.main.get_command(app))
    left_out = {name.split()[1] for name in names if not any(r.startswith(name) for r in rows)}
    assert left_out == {"fetch", "neo4j", "serve"}
    assert GOALS.keys() <= set(rows)


def test_every_method_is_timed_but_those_that_only_connect(real_embedded, subjects):
    with kb.open(real_embedded) as base:
        rows = {name.removeprefix("base.").split(",")[0] for name, _ in methods(base, subjects)}
    public = {name for name in vars(kb.KnowledgeBase) if not name.startswith("_")}
    assert public - rows == {"close", "py2neo"}


@pytest.mark.slow
def test_every_kind_of_page_is_timed(real_embedded, subjects):
    with explorer(real_embedded, is_writable=True) as client:
        routes = client.application.url_map
        for address in addresses(subjects).values():
            assert client.get(address).status_code == 200, address
    paths = [urlsplit(each).path for each in addresses(subjects).values()]
    timed = {routes.bind("").match(path)[0] for path in paths}
    kinds = {rule.endpoint for rule in routes.iter_rules() if "GET" in rule.methods}
    assert kinds - timed == {"static", "signs.glyph"}

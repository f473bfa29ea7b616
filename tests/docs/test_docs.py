"""The references are current, and every example runs."""

import inspect
import re
import shlex
import shutil
import tomllib
from itertools import chain

import nbclient
import nbformat
import pytest
from packaging.requirements import Requirement

import kb
from docs.generate import commands, generated
from tests.parts import ROOT, cypher, run_kb

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.S | re.M)


def is_printed(shown, output):
    """A line that ends in `...` need only begin so."""
    words = shown.removesuffix("...").split()
    length = len(words) if shown.endswith("...") else None
    return not words or any(line.split()[:length] == words for line in output.splitlines())


def test_the_references_are_current():
    assert [
        path.name for path, text in generated().items() if path.read_text("utf-8") != text
    ] == [], "run `make docs`"


def test_the_manual_is_short():
    written = set(PAGES[1:]) - generated().keys()
    assert len(written) <= 12
    assert sum(len(page.read_text("utf-8").split()) for page in written) < 12_000


def test_every_command_option_and_method_is_documented():
    for name, command in commands():
        assert command.help, name
        assert all(each.help for each in command.params), name
    methods = (item for item in inspect.getmembers(kb.KnowledgeBase) if item[0][0] != "_")
    assert [name for name, method in methods if not method.__doc__] == []


def test_links_lead_somewhere_and_the_readme_lists_every_page():
    linked = {
        page: {
            (page.parent / path).resolve()
            for path in re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8"))
        }
        for page in PAGES
    }
    assert [path for paths in linked.values() for path in paths if not path.exists()] == []
    assert set(PAGES[1:]) <= linked[PAGES[0]]


def test_links_to_headings_find_them():
    def anchors(page):
        headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)
        return {re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings}

    links = [
        (page.parent / path if path else page, anchor)
        for page in PAGES
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#([^)]+)", page.read_text("utf-8"))
    ]
    assert links
    assert [(page.name, anchor) for page, anchor in links if anchor not in anchors(page)] == []


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if re.search("^```(sh|console|python)", page.read_text("utf-8"), re.M)],
    ids=lambda page: page.name,
)
def test_examples_run_and_print_what_is_shown(page, real_embedded, tmp_path, monkeypatch):
    """`sh` blocks must succeed; `console` blocks must also print their lines. `text` is not run."""
    monkeypatch.setenv("KB_DB", str(shutil.copytree(real_embedded, tmp_path / "store")))
    monkeypatch.chdir(tmp_path)
    (tmp_path / "tests").symlink_to(ROOT / "tests")
    examples = [line for block in blocks(page, "sh") for line in block.splitlines()]
    examples += [each for block in blocks(page, "console") for each in block.split("$ ")[1:]]
    for example in examples:
        command, *shown = example.strip().splitlines()
        done = run_kb(*shlex.split(command, comments=True)[1:])
        assert done.returncode == 0, (command, done.stderr)
        assert [line for line in shown if not is_printed(line, done.stdout)] == []
    for code in blocks(page, "python"):
        exec(code, {})


@pytest.mark.parametrize(
    "query", blocks(ROOT / "docs/cypher.md", "cypher"), ids=lambda query: query[:40]
)
def test_the_recipes_on_both_stores(query, real_embedded, real_neo4j):
    rows = cypher(real_embedded, query)
    assert rows
    assert rows == cypher(real_neo4j, query)


def test_the_notebook(real_embedded, monkeypatch):
    monkeypatch.setenv("KB_DB", real_embedded)
    notebook = nbclient.execute(nbformat.read(ROOT / "examples/tour.ipynb", 4))
    assert "image/png" in notebook.cells[-2].outputs[0].data
    assert "CDLI" in notebook.cells[-1].outputs[0].text


def test_the_constraints_give_a_version_of_every_library_and_no_address():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    needed = chain(project["dependencies"], *project["optional-dependencies"].values())
    lines = (ROOT / "constraints.txt").read_text().splitlines()
    assert [line for line in lines if not re.fullmatch(r"[\w-]+==[\w.]+", line)] == []
    versions = dict(line.split("==") for line in lines)
    for each in map(Requirement, needed):
        assert each.name == project["name"] or versions[each.name] in each.specifier, each

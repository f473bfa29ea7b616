"""The editor's marks of doubt reach every place where a line is shown."""

import re
from collections import Counter
from itertools import groupby

import pytest

import kb
from kb.analysis.accounts.account import has_amount
from kb.analysis.accounts.groups import grouping_of
from kb.analysis.names import ids
from kb.cli.layouts import print_view, view_of
from kb.views.lines import around, spaced
from kb.views.sign import sign_view
from kb.web.glyphs import Glyphs
from kb.web.printing import strips_of
from loaders.atf.body import parse_body
from loaders.records import AMOUNT
from tests.parts import explorer, reading, run_kb, text_of

# Between them they have a line without a comma, a lost amount, and two amounts in one line.
TABLETS = ("P008195", "P008959", "P008295", "P008279")


def marks(text):
    return Counter(re.findall(r"[#?!*\[\]<>]|\.\.\.", text))


@pytest.fixture(scope="module")
def entries(accounts):
    return {entry.id: entry for each in accounts for entry in each.tablet.entries}


def test_every_real_line_keeps_its_marks_in_the_graph(entries, real_graph):
    for key, row in real_graph[0]["Entry"].items():
        assert marks(f"{row['text']} {row.get('amount', '')}") == marks(entries[key].body), key


def test_every_real_line_keeps_its_marks_wherever_a_concordance_cuts_it(entries):
    for entry in entries.values():
        for start, token in enumerate(entry.tokens):
            parts = list(map(spaced, around(entry.text, start, 1)))
            assert marks(" ".join(parts)) == marks(entry.text), entry.id
            assert parse_body(parts[1]).tokens == (token,) or token == AMOUNT, entry.id


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("M701# <<M709>> [M702? M703]", ["M701# <<M709>>", "[M702?", "M703]"]),
        ("M701 M702!(M709) M703", ["M701", "M702!(M709)", "M703"]),
        ("M701? , 1(N01) M702#", ["M701? ,", "1(N01)", "M702#"]),
    ],
)
def test_words_that_are_not_read_do_not_put_the_count_out(text, expected):
    assert list(map(spaced, around(text, 1, 1))) == expected


def assert_shown_with_marks(db, entries, capsys):
    with explorer(db) as client, reading(db) as reader:
        for tablet, own in groupby(entries, lambda each: ids.tablet_of(each.id)):
            print_view(view_of(reader, tablet), "table")
            printed = capsys.readouterr().out
            page = client.get(f"/tablet/{tablet}").text
            for entry in own:
                row = re.search(rf"^{entry.id}\b.*", printed, re.M)[0]
                assert (entry.text in row, entry.amount in row) == (True, True), entry.id
                line = page.partition(f'id="{entry.id}">')[2].partition('<div class="values">')[0]
                drawn = text_of(re.sub('<small class="of-goods".*?</small>', "", line))
                assert marks(drawn) == marks(f"{entry.label} {entry.body}"), entry.id


@pytest.mark.slow
def test_show_and_the_pages_have_every_real_lines_marks(entries, real_embedded, capsys):
    assert_shown_with_marks(real_embedded, entries.values(), capsys)


@pytest.mark.slow
def test_tables_and_figures_have_every_real_lines_marks(accounts, real_embedded):
    """These views have legends and prose too, so each marked word is looked for by itself."""
    with explorer(real_embedded) as client, reading(real_embedded) as reader:
        for tablet in (each.tablet for each in accounts):
            strips = strips_of(reader, [tablet.id], Glyphs(None))
            figure = " ".join(text.text for strip in strips for text in strip.texts)
            assert not marked_words(tablet.entries) - Counter(figure.split()), tablet.id
            if grouping_of(tablet):
                lines = [e for e in tablet.entries if has_amount(e) and e.role != "edge"]
                address = f"/tablet/{tablet.id}/table"
                for view in (
                    text_of(client.get(address).text),
                    client.get(f"{address}?format=csv").text,
                    run_kb("show", tablet.id, "--table", "--db", real_embedded).stdout,
                ):
                    shown = Counter(re.findall(r'[^\s,;:"]+', view))
                    assert not marked_words(lines) - shown, tablet.id


def marked_words(entries):
    words = (word for entry in entries for word in entry.body.replace(",", " ").split())
    return Counter(filter(marks, words))


def test_so_they_do_on_neo4j(entries, real_neo4j, capsys):
    own = [each for key, each in entries.items() if key.startswith(TABLETS)]
    assert_shown_with_marks(real_neo4j, own, capsys)


def test_a_numerals_page_and_a_verdict_have_them_too(entries, real_db):
    with explorer(real_db) as client:
        numeral = client.get("/numeral/P008890:8:num").text.partition('<p class="legend">')[2]
        verdict = text_of(client.get("/test?claim=M376+is+S").text)
    assert all(word in numeral for word in entries["P008890:8"].amount.split())
    assert entries["P008890:8"].body.replace(" , ", " ") in verdict


def test_a_concordance_has_each_lines_marks(entries, real_db):
    with kb.open(real_db) as base:
        for row in base.concordance("M371").fillna({"amount": ""}).itertuples():
            shown = " ".join((row.before, row.match, row.after, row.amount))
            assert marks(shown) == marks(entries[row.entry].body)
    printed = run_kb("concordance", "M377~e M347 M371", "--db", real_db).stdout
    with explorer(real_db) as client:
        page = client.get("/sequence/M377~e M347 M371").text
    for shown in (printed, page):
        assert ("[M371?" in shown, entries["P008959:7"].amount in shown) == (True, True)


def test_a_sign_lists_only_relatives_that_are_written(real_db):
    with reading(real_db) as reader:
        compounds = {each.id for each in sign_view(reader, "M362").compounds}
    assert ("M362+M026~h" in compounds, "M362+M026" in compounds) == (True, False)

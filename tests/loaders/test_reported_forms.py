"""Forms that other editors and their tools write."""

import pytest

from kb.analysis.numerals.readings import read
from kb.common.errors import KbError
from kb.common.remarks import Remarks
from kb.workbench.values import read_values
from loaders.catalogue import read_catalogue
from loaders.errors import InputError
from loaders.files import File
from tests.parts import parsed, run_kb, tablet


@pytest.mark.parametrize("digit", ["n+3(N01)", "3+n(N01)", "[x+3(N01)]"])
def test_a_count_of_at_least_so_many_is_a_lower_bound_and_no_sign(digit):
    [entry] = parsed(tablet(1, f"M701 , 2(N14) {digit}")).tablets["X000001"].entries
    [numeral] = entry.numerals
    assert (entry.tokens, entry.amount_lost) == (("M701",), True)
    assert (numeral.notation, numeral.damage) == ("2(N14) 3(N01)", "end")


@pytest.mark.parametrize(("written", "usual"), [("N39~b", "N39B"), ("N30~c", "N30C")])
def test_a_digit_may_be_spelt_as_a_variant(written, usual):
    lines = parsed(tablet(1, f"2({written})", f"2({usual})")).tablets["X000001"].entries
    first, second = (read(each.numerals[0].digits).values for each in lines)
    assert first == second != {}


def test_blank_space_is_no_loss_and_two_edges_are_two():
    rest = (
        "$ at least 2 lines blank\n$ 2 to 3 lines blank\n@edge a\n1. 1(N34)\n@edge b\n1. 1(N34)\n"
    )
    found = parsed(tablet(1, "M701 , 1(N01)") + rest).tablets["X000001"]
    assert (found.problems, found.broken_surfaces) == ((), frozenset())
    assert [(e.surface, e.role) for e in found.entries[1:]] == [
        ("edge a", "edge"),
        ("edge b", "edge"),
    ]


def values_in(text):
    remarks = Remarks()
    found = read_values(File("values.csv", text.encode()), None, remarks)
    return {str(signs): value for signs, value in found.items()}, " ".join(remarks)


def test_a_published_table_may_give_a_sign_its_own_name_or_share_a_value():
    values, said = values_in('sign,value\nM701,M701\n"M702, M702~A",ti\n')
    assert values == {"M702": "ti", "M702~a": "ti"}
    assert "no value was read for M701" in said


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("My values\n\n| sign | value |\n|:---|---|\n| M701 | ti |\n", "a Markdown table"),
        ('[\n  {"sign": "M701", "value": "ti"}\n]', "JSON"),
        ("<table><tr><td>M701</td></tr></table>", "HTML or XML"),
        ("% values\n\\begin{tabular}{ll}\nM701 & ti\n\\end{tabular}", "LaTeX"),
    ],
)
def test_a_format_that_we_do_not_read_is_named(text, name, atf):
    with pytest.raises(KbError, match=f"is {name}, which we do not read"):
        values_in(text)
    with pytest.raises(InputError, match=f"is {name}, which we do not read"):
        read_catalogue(atf(text, "catalogue.txt"), [])


@pytest.mark.parametrize(
    ("query", "cure"),
    [
        ("MATCH (a:Tablet) RETURN size((a)-->())", "COUNT { (a)-->() }"),
        ("MATCH (a:Tablet) WHERE exists(a.header) RETURN a", "a.header IS NOT NULL"),
    ],
)
def test_a_form_of_neo4j_4_gets_its_new_one(db, built, query, cure):
    built(db)
    assert cure in run_kb("query", query, "--db", db).stderr

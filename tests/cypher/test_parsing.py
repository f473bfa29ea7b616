import pytest

from kb.common.errors import QueryError
from kb.graph.cypher.columns import columns
from kb.graph.cypher.guard import require_plain_reading
from kb.graph.cypher.parsing import parse
from kb.graph.cypher.spelling import slips


def bracketed(tree):
    if tree.kind in ("binary", "unary"):
        *left, right = map(bracketed, tree.parts)
        return f"({' '.join([*left, tree.value, right])})"
    return tree.text


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("a OR b AND NOT c = d", "(a OR (b AND (NOT (c = d))))"),
        ("1 - 2 - 3 * -x.y ^ 2", "((1 - 2) - (3 * ((- x.y) ^ 2)))"),
        ("a < b <= c", "((a < b) AND (b <= c))"),
        ("a = b STARTS /* x */ WITH c + d", "(a = (b STARTS WITH (c + d)))"),
    ],
)
def test_operators_bind_as_in_neo4j(written, meant):
    assert bracketed(parse(f"RETURN {written}")["query"].last.last["item"].last) == meant


def test_a_keyword_in_text_or_a_name_is_no_keyword():
    query = "MATCH (set {delete: 'CREATE (x)'}) // DROP\nRETURN set.load  AS `a``b`, size( set.id )"
    require_plain_reading(query)
    assert columns(query) == ["a`b", "size( set.id )"]


@pytest.mark.parametrize(
    ("query", "phrase"),
    [
        ("MATCH (n)\nRETRN n", "'RETRN' (line 2, column 1)"),
        ("MATCH (n) RETURN", "stops too soon"),
        (f"RETURN {'(' * 500}1{')' * 500}", "nested too deeply"),
    ],
    ids=["slip", "cut", "deep"],
)
def test_a_syntax_error_has_its_place(query, phrase):
    with pytest.raises(QueryError) as raised:
        parse(query)
    assert phrase in str(raised.value)


@pytest.mark.parametrize(
    ("query", "hint"),
    [
        ("MATCH (n:Numerals) RETURN n", "Did you mean 'Numeral'?"),
        ("MATCH (n:Numeral) RETURN n {.sytem}", "Did you mean 'system'?"),
        ("MATCH (n) WHERE EXISTS { (n)-[:HAS_SIGNS]->() } RETURN n", "Did you mean 'HAS_SIGN'?"),
        ("RETURN 1 != 2", "Write <>."),
        ("MATCH (n:Sign) WITH {sytem: 'n.x'} AS n RETURN n.sytem", None),
    ],
)
def test_spelling_hints(query, hint):
    assert [each.endswith(hint) for each in slips(query, set)] == ([True] if hint else [])

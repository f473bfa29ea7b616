import pytest

from loaders.atf import names
from loaders.atf.body import parse_body
from tests.parts import parsed, tablet


@pytest.mark.parametrize(
    ("body", "tokens", "numerals"),
    [
        ("M157 ,", "M157", []),
        ("M700 M701 , 2(N14) 1(N01)", "M700 M701", [("2(N14) 1(N01)", "none", "M701")]),
        ("|M700+1(N30D)| , 1(N01)", "M700+1(N30D)", [("1(N01)", "none", "M700+1(N30D)")]),
        ("M700 x , 1(N01)#?", "M700 x", [("1(N01)", "none", None)]),
        ("M700 [...] , 1(N01)", "M700 ...", [("1(N01)", "none", None)]),
        ("M700 , [...] 1(N01)", "M700", [("1(N01)", "start", "M700")]),
        ("M700 , 1(N14) n(N01)", "M700", [("1(N14)", "end", "M700")]),
        ("M700 , x 1(N14) 1(n)", "M700", [("1(N14)", "both", "M700")]),
        (
            "M700 , 1(N14) [...] 2(N01)",
            "M700",
            [("1(N14)", "end", "M700"), ("2(N01)", "start", "M700")],
        ),
        (
            "M700 , 8(N14) , 9(N01)",
            "M700",
            [("8(N14)", "none", "M700"), ("9(N01)", "none", "M700")],
        ),
        ("M700 1(N1@b)", "M700", [("1(N01@b)", "none", "M700")]),
        ("x 1(N01)", "x", [("1(N01)", "start", None)]),
        ("M700~aM701 , 1(N01)", "x", [("1(N01)", "none", None)]),
        ("MXXX , n", "x", []),
        ("M700 <<M701>> , 1(N14) <<1(N01)>>", "M700", [("1(N14)", "none", "M700")]),
        ("M700!(M701) , 2(N01)!(3(N01))", "M700", [("2(N01)", "none", "M700")]),
        ("M700 , 1(N14) <<2(N01)", "M700", [("1(N14)", "end", "M700")]),
        ("M700 , 1(N14) 2(N0l1)", "M700", [("1(N14)", "end", "M700")]),
        ("M700 , 1(N14) 1000(N01)", "M700", [("1(N14)", "end", "M700")]),
        ("m700~F , 1 (n14)2(N01)", "M700~f", [("1(N14) 2(N01)", "none", "M700~f")]),
        ("| M700 + M701 ~ a | , (2N01)", "M700+M701~a", [("2(N01)", "none", "M700+M701~a")]),
        ("M700 , 1(N14)[. . .]", "M700", [("1(N14)", "end", "M700")]),
    ],
)
def test_body(body, tokens, numerals):
    found = parse_body(body)
    assert " ".join(found.tokens) == tokens
    assert [(each.notation, each.damage, each.counts) for each in found.numerals] == numerals


def test_flags_stack_and_brackets_span_the_comma():
    body = parse_body("M700?# [M701 M702 , 1(N01)]")
    assert [sign[2:] for sign in body.signs] == [(True, True, False), *[(False, False, True)] * 2]
    assert body.numerals[0].restored


@pytest.mark.parametrize(
    ("typed", "sign", "base"),
    [
        ("M56~F", "M056~f", "M056"),
        ("M006@g~1", "M006@g~1", "M006"),
        ("|m175+M131~D|", "M175+M131~d", "M175+M131"),
        ("M036+1(n30d)", "M036+1(N30D)", "M036+1(N30D)"),
    ],
)
def test_sign_names(typed, sign, base):
    assert (names.sign(typed), names.base(sign)) == (sign, base)


def test_roles_places_and_comments():
    lines = (
        "&X000001 = T\n@obverse\n1. M700 ,\n# header\n2. M701 , 1(N01)\n#tr.en: one\n>>Q1 1\n"
        "3. M702 ,\n#tr.en: (subscript)\n@reverse\n@column 2\n1. M701 , 1(N01)\n$ seal 1\n"
        "@top\n1. 1(N34)\n@envelope\n@reverse\n1. M701 , 1(N01)\n@seal 1\n1. M703\n"
    )
    [found] = parsed(lines).tablets.values()
    assert [(each.role, each.surface, each.column) for each in found.entries] == [
        ("header", "obverse", 1),
        ("entry", "obverse", 1),
        ("subscript", "obverse", 1),
        ("summary", "reverse", 2),
        ("edge", "top", 1),
        ("entry", "envelope reverse", 1),
        ("edge", "seal 1", 1),
    ]
    assert (found.entries[1].translation, found.entries[1].comments) == ("one", (">>Q1 1",))
    assert (found.comments, found.problems) == (("$ seal 1",), ())


def test_an_unreadable_line_is_kept_and_reported_and_the_rest_is_read():
    corpus = parsed(tablet(1, "M700 , 1(N01)"), "what is this\n2. M700 , 2(N01)\n")
    assert [str(each) for each in corpus.problems] == ["test.atf:4: 'what is this' is not ATF"]
    found = corpus.tablets["X000001"]
    assert "what is this" in found.text.atf
    assert [entry.id for entry in found.entries] == ["X000001:2", "X000001:4"]


def test_lost_lines_are_kept_on_the_entry_below_them():
    text = "&X000001\n@obverse\n$ beginning broken\n1. M700 ,\n$ blank space\n2. M700 ,\n"
    text += "$ rest broken\n@reverse\n$ 2 lines broken\n1. M700 ,\n"
    assert [entry.break_before for entry in parsed(text).tablets["X000001"].entries] == [
        "beginning broken",
        "",
        "rest broken; 2 lines broken",
    ]

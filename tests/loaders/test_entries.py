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
        (
            "M700 , 1(N14) 2(N01@b) [...] 1(N24)",
            "M700",
            [("1(N14)", "none", "M700"), ("2(N01@b)", "end", "M700"), ("1(N24)", "start", "M700")],
        ),
        ("M700... , 1(N14)@b...", "M700 ...", [("1(N14@b)", "end", None)]),
        ("M700<M701 , 1(N01)", "x", [("1(N01)", "none", None)]),
        ("M700 ; 2N14 3n1", "M700", [("2(N14) 3(N01)", "none", "M700")]),
        ("M700^1^ (# 2. sic, $ x #) , 1(N01)^2^", "M700", [("1(N01)", "none", "M700")]),
        ("M700 , 1(N14) ($ rest broken $)", "M700", [("1(N14)", "end", "M700")]),
        ("[(...)] <(M700)> , [(1(N14))]", "... M700", [("1(N14)", "none", "M700")]),
        ("|M700+a<M701<M701~B| <M702> , 1(N01)", "M700+M701~b M702", [("1(N01)", "none", "M702")]),
        ("M700 , 1(N14)[. . .]", "M700", [("1(N14)", "end", "M700")]),
    ],
)
def test_body(body, tokens, numerals):
    found = parse_body(body)
    assert " ".join(found.tokens) == tokens
    assert [(each.notation, each.damage, each.counts) for each in found.numerals] == numerals


def test_parting_modified_digits_moves_no_other_id():
    numerals = parse_body("M700 , 1(N14) 2(N01@b) [...] 1(N24)").numerals
    assert [each.id for each in numerals] == [":num", ":num:3", ":num:2"]


@pytest.mark.parametrize(
    ("slip", "meant"),
    [
        *(("l(N01)", "1(N01)"), ("2(N01", "2(N01)"), ("2N01)", "2(N01)"), ("2(01)", "2(N01)")),
        *(("N14", "1(N14)"), ("n(NO1)", None), ("1(NN)", None), ("?", "x, or n")),
        *(("M28B", "M288"), ("MO56~f", "M056~f"), ("M2o8", "M208"), ("288", "M288")),
        *(
            ("M288M056", "M288 M056"),
            ("xx", "x x"),
            ("|M288xM056|", "|M288+M056|"),
            ("1(N14)+2(N01)", "1(N14) 2(N01)"),
            ("2(N01).", "2(N01)"),
            ("\u041c288", "M288"),
            ("\u00d7", "x"),
        ),
    ],
)
def test_a_slip_is_never_taken_for_the_editors_mark_of_loss(slip, meant):
    [(kind, message)] = parse_body(f"M700 , {slip}").remarks
    assert (kind, message.partition("is it ")[2]) == ("unreadable", f"{meant}?" if meant else "")


def test_a_bracket_without_its_pair_is_reported():
    assert "do not pair" in parse_body("[M700 , 1(N01)").remarks[0][1]


def test_flags_stack_and_brackets_span_the_comma():
    body = parse_body("M700?# [M701 M702 , 1(N01)]")
    assert [sign[2:5] for sign in body.signs] == [(True, True, False), *[(False, False, True)] * 2]
    assert body.numerals[0].restored


@pytest.mark.parametrize(
    ("typed", "sign", "base"),
    [
        ("M56~F", "M056~f", "M056"),
        ("M 56f", "M056~f", "M056"),
        ("M263-B1", "M263~b1", "M263"),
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
    [problem] = corpus.problems
    assert str(problem).startswith("test.atf:4: 'what is this' is not ATF: start an entry with")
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

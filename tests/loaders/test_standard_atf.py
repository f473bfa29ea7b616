"""The forms in Oracc's and CDLI's documentation, and those of print."""

import pytest

from loaders.corpus import read_corpus
from tests.parts import FORMS, parsed, tablet

TWO_FACES = tablet(1, "M700 , 1(N01)", "M701 , 2(N01)", reverse=["M700 , 3(N01)"])


def form(name):
    [found] = read_corpus([FORMS / f"{name}.atf"]).tablets.values()
    return found


def only(text):
    [found] = parsed(text).tablets.values()
    return found


def amounts(found):
    return [(e.surface, e.tokens, n.notation, n.damage) for e in found.entries for n in e.numerals]


@pytest.mark.parametrize(
    ("name", "numerals"),
    [("heading", 3), ("inline-remark", 3), ("labels", 5), ("note-continuation", 3)],
)
def test_standard_files_have_no_damage_and_no_problem(name, numerals):
    found = form(name)
    assert (found.problems, found.broken_surfaces) == ((), frozenset())
    assert [damage for *_, damage in amounts(found)] == ["none"] * numerals
    assert not any(
        e.amount_lost or e.surface == "unknown" or "x" in e.tokens for e in found.entries
    )


def test_labels_remarks_and_continuations_are_kept():
    assert [e.label for e in form("labels").entries] == ["109a", "2'", "3''", "a+1", "4-5"]
    assert form("inline-remark").entries[0].comments == ("erasure",)
    first, second, _ = form("note-continuation").entries
    assert first.comments[-1] == "note: a remark that runs on to a second line"
    assert second.id == "X900001:8"


@pytest.mark.parametrize(
    "line",
    [
        *("@h2 See 2. M700", "@m=division paragraph 1", "@date", "@colophon", "@catchline"),
        *("@signatures", "@witnesses", "@obverse?", "@obverse!*", "@column 1'"),
        *("$ 3 lines blank", "$ double ruling", "$ (image 1 = a triangle)", "$ seal 1", "$"),
        *("$ (seal impression illegible)", "$ (the edge is unbroken)", "$ reverse blank"),
        *("#note: ^1^ See o 1.\n  1. below, and @reverse", "#lem: X; n", "#project: pe"),
        *("=: M701 M700", ">>Q000001 1", "<<Q000001 1", "||A 1", "// cf. Test 2"),
    ],
)
def test_a_standard_line_between_entries_changes_none(line):
    found = only(TWO_FACES.replace("2. M701", f"{line}\n2. M701"))
    assert amounts(found) == amounts(only(TWO_FACES))
    assert (found.problems, found.broken_surfaces) == ((), frozenset())


@pytest.mark.parametrize(
    ("state", "surface"),
    [
        *((f"2 lines {each}", "obverse") for each in ("effaced", "damaged", "illegible", "borken")),
        ("at least 3-5 cases missing", "obverse"),
        ("several lines traces", "obverse"),
        ("(corner lost)", "obverse"),
        ("start of reverse missing", "reverse"),
    ],
)
def test_a_state_breaks_the_surface_that_it_is_about(state, surface):
    found = only(TWO_FACES.replace("@reverse", f"$ {state}\n@reverse"))
    assert found.broken_surfaces == {surface}
    assert [each.kind for each in found.problems] == (["repair"] if "borken" in state else [])


def test_effaced_lines_are_lost():
    assert [e.break_before for e in form("lines-effaced").entries] == ["", "2 lines effaced", ""]


def test_the_summary_tag_marks_totals():
    found = only(TWO_FACES.replace("2. M701", "@summary\n2. M701"))
    assert [entry.role for entry in found.entries] == ["entry", "summary", "summary"]


def test_a_block_translates_the_lines_and_adds_none():
    assert [entry.translation for entry in form("translation-block").entries] == [
        *("Household", "Barley, 2 measures", "Barley, 6 measures", "Total, 8 measures")
    ]


@pytest.mark.parametrize(
    "block",
    [
        "@translation parallel en\n@tablet\n@obverse\n1. One,\n  two\n$ blank\n@reverse\n1. Three",
        "@translation labeled\n@h1 A\n@label o 1 - o 2\nOne,\ntwo\n\n@note Hm.\n@(r 1) Three",
        "@translation unitary en\n@unit 1\n@span o 1\nOne, two\n@unit 2\n@span r i 1\nThree",
    ],
    ids=["parallel", "labelled", "unitary"],
)
@pytest.mark.parametrize("apart", ["", "&X000001 = Test 1\n"])
def test_each_style_of_translation_below_its_text_or_apart(block, apart):
    corpus = parsed(TWO_FACES, apart, block)
    found = corpus.tablets["X000001"]
    assert [entry.translation for entry in found.entries] == ["One, two", "", "Three"]
    assert (amounts(found), corpus.problems) == (amounts(only(TWO_FACES)), [])


def test_translations_that_are_not_english_or_fit_no_line_stay_as_remarks():
    found = only(TWO_FACES + "@translation labeled de project\n@(o 2) Zwei\n@(1) Eins")
    assert (found.entries[1].comments, found.comments) == (("tr.de: Zwei",), ("#tr.de: Eins",))
    assert "no one line is '1'" in found.problems[0].message


def test_a_translation_alone_replaces_no_tablet():
    corpus = parsed("&X000001 = Test 1\n@translation parallel en project\n1. One")
    assert (corpus.tablets, corpus.problems[0].kind) == ({}, "left-out")


@pytest.mark.parametrize("mark", ["#tr.en:", "#tr:", "#tr-en:", "#tr_en", "#TR. EN:"])
def test_each_spelling_of_an_interlinear_translation(mark):
    assert only(tablet(1, f"M700 ,\n{mark} (header)")).entries[0].role == "header"
    assert form("tr-hyphen").entries[0].role == "header"


def test_the_forms_of_print():
    found = form("as-printed")
    assert [each[1:3] for each in amounts(found)] == [
        (("M288",), "2(N14) 3(N01)"),
        (("M056~f",), "2(N14)"),
        (("M288",), "1(N14) 2(N01)"),
    ]
    assert found.entries[2].body == "M288# , 1(N14)# 2(N01)"
    assert only(tablet(1, "\u2308M700 M701? , 1(N01)\u2309")).entries[0].body == (
        "M700# M701#? , 1(N01)#"
    )


def test_a_sound_value_is_passed_over():
    entry = form("sound-values").entries[1]
    assert (entry.tokens, entry.numerals[0].restored) == (("M305", "M263~b"), False)


def test_every_sign_shows_beside_two_commas_and_modified_digits_stand_apart():
    first, second, third = form("two-commas").entries
    assert (first.text, second.text) == ("[...] , [...] M001 M288", "[M001 , M124 ...]")
    assert [(each.id, each.notation, each.damage) for each in third.numerals] == [
        ("X900001:6:num", "3(N39B)", "none"),
        ("X900001:6:num:2", "1(N39B@b)", "none"),
    ]


def test_a_mistyped_digit_is_reported_with_the_likely_one():
    problems = form("mistyped-digits").problems
    assert [(each.kind, each.message.rpartition(" ")[2]) for each in problems] == [
        ("unreadable", f"{meant}?") for meant in ("2(N01)", "3(N39B)", "1(N14)", "3(N39B)")
    ]


def test_a_tablet_that_lost_its_id_is_reported_and_joins_no_other():
    corpus = read_corpus([FORMS / "lost-id-line.atf"])
    assert len(corpus.tablets["X900001"].entries) == 4
    assert [(each.kind, each.line) for each in corpus.problems] == [("left-out", 11)]


@pytest.mark.parametrize(
    ("opening", "is_apart"),
    [
        *(("@tablet\n@obverse", True), ("@obverse", True), ("@obverse\n@column 2", False)),
        *(("@fragment b\n@obverse", False), ("@envelope\n@obverse", False)),
    ],
)
def test_only_a_fresh_start_is_taken_for_another_tablet(opening, is_apart):
    corpus = parsed(TWO_FACES, f"{opening}\n1. M702 , 1(N01)\n")
    assert len(corpus.tablets["X000001"].entries) == 4 - is_apart
    assert len(corpus.problems) == is_apart
